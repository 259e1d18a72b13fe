package expr

import (
	"context"
	"math/big"

	"github.com/dss-workbench/workbench/rat"
)

// number is a rational or, if ext is set, a + b·√r.
type number struct {
	rational rat.Rat
	ext      *extension
}

// extension is a + b·√r, where a, b and r use only roots that were taken before this one.
// Nothing here needs √r to lie outside their field, so radicands are never factored.
type extension struct {
	a, b number
	root *root
}

type root struct {
	level    int // from 1, in the order taken
	radicand number
	bounds   interval // the last that were computed
}

func rational(x rat.Rat) number { return number{rational: x} }

func integer(n int) number { return rational(rat.Int(n)) }

func (x number) isPlainZero() bool { return x.ext == nil && x.rational.IsZero() }

func extend(a, b number, r *root) number {
	if b.isPlainZero() {
		return a
	}
	return number{ext: &extension{a, b, r}}
}

// over writes x as a + b·√r, for a root that is no earlier than any in x.
func (x number) over(r *root) (a, b number) {
	if x.ext != nil && x.ext.root == r {
		return x.ext.a, x.ext.b
	}
	return x, number{}
}

func latestRoot(x, y number) *root {
	if x.ext == nil || y.ext != nil && y.ext.root.level > x.ext.root.level {
		return y.ext.root
	}
	return x.ext.root
}

// calculator does the arithmetic of one evaluation, and keeps it within the limits.
type calculator struct {
	ctx   context.Context
	at    int // where in the source an error is reported
	work  int
	roots []*root
}

// pollEvery is the number of steps between looks at the context.
const pollEvery = 1 << 14

func (c *calculator) spend(steps int) {
	before := c.work
	if c.work += steps; c.work > MaxWork {
		fail(c.at, "this takes more than the limit of %d steps for one instance; use shorter ranges, smaller numbers or fewer roots", MaxWork)
	}
	if before/pollEvery != c.work/pollEvery && c.ctx.Err() != nil {
		fail(c.at, "%w", c.ctx.Err())
	}
}

// spendOnBits charges for one operation on long numbers, whose cost is about quadratic.
func (c *calculator) spendOnBits(bits int) {
	if bits > MaxBits {
		fail(c.at, "a number here would pass the limit of %d bits; use smaller numbers", MaxBits)
	}
	words := bits / 64
	c.spend(30 + 8*words + words*words/16)
}

// charged accounts for an operation that gave x.
func (c *calculator) charged(x rat.Rat) number {
	if _, _, small := x.Frac(); small {
		c.spend(1)
	} else {
		c.spendOnBits(bitLength(x))
	}
	return rational(x)
}

func bitLength(x rat.Rat) int {
	value := x.Big()
	return max(value.Num().BitLen(), value.Denom().BitLen())
}

// operate applies op, and charges for the operands too, since long ones can give a short result.
func (c *calculator) operate(op func(x, y rat.Rat) rat.Rat, x, y number) number {
	c.charged(x.rational)
	c.charged(y.rational)
	return c.charged(op(x.rational, y.rational))
}

func (c *calculator) add(x, y number) number {
	switch {
	case x.isPlainZero():
		return y
	case y.isPlainZero():
		return x
	case x.ext == nil && y.ext == nil:
		return c.operate(rat.Rat.Add, x, y)
	}
	c.spend(4)
	r := latestRoot(x, y)
	xa, xb := x.over(r)
	ya, yb := y.over(r)
	return extend(c.add(xa, ya), c.add(xb, yb), r)
}

func (c *calculator) sub(x, y number) number { return c.add(x, c.mul(integer(-1), y)) }

func (c *calculator) mul(x, y number) number {
	switch {
	case x.isPlainZero() || y.isPlainZero():
		return number{}
	case x.ext == nil && y.ext == nil:
		return c.operate(rat.Rat.Mul, x, y)
	}
	c.spend(4)
	r := latestRoot(x, y)
	xa, xb := x.over(r)
	ya, yb := y.over(r)
	return extend(c.add(c.mul(xa, ya), c.mul(c.mul(xb, yb), r.radicand)), c.add(c.mul(xa, yb), c.mul(xb, ya)), r)
}

// norm returns (a + b·√r)(a − b·√r), which is free of √r.
func (c *calculator) norm(x *extension) number {
	return c.sub(c.mul(x.a, x.a), c.mul(c.mul(x.b, x.b), x.root.radicand))
}

func (c *calculator) quo(x, y number) number {
	if c.sign(y) == 0 {
		fail(c.at, "division by zero")
	}
	if y.ext == nil {
		return c.mul(x, c.operate(rat.Rat.Quo, integer(1), y))
	}
	norm := c.norm(y.ext)
	if c.sign(norm) == 0 { // then b·√r is a, since y is not 0
		return c.quo(x, c.add(y.ext.a, y.ext.a))
	}
	return c.quo(c.mul(x, extend(y.ext.a, c.mul(integer(-1), y.ext.b), y.ext.root)), norm)
}

// sign settles most cases by bounds. The rest, such as equality, it settles by squaring.
func (c *calculator) sign(x number) int {
	if x.ext == nil {
		return x.rational.Sign()
	}
	if bounds := c.bounds(x, firstPrecision); bounds.low.Sign() > 0 {
		return 1
	} else if bounds.high.Sign() < 0 {
		return -1
	}
	a, b := c.sign(x.ext.a), c.sign(x.ext.b)
	switch {
	case a == 0:
		return b
	case b == 0 || a == b:
		return a
	}
	return a * c.sign(c.norm(x.ext))
}

func (c *calculator) compare(x, y number) int {
	if x.ext == nil && y.ext == nil {
		return c.charged(x.rational).rational.Cmp(c.charged(y.rational).rational)
	}
	return c.sign(c.sub(x, y))
}

func (c *calculator) sqrt(x number) number {
	switch c.sign(x) {
	case -1:
		fail(c.at, "square root of a negative number")
	case 0:
		return number{}
	}
	factor := integer(1)
	if x.ext == nil {
		// √(p/q) is √(pq)/q, so that whole radicands stand for all rational ones.
		value := x.rational.Big()
		whole := new(big.Int).Mul(value.Num(), value.Denom())
		c.spendOnBits(whole.BitLen())
		c.spendOnBits(whole.BitLen())
		factor = rational(rat.Int(1).Quo(rat.FromBigInt(value.Denom())))
		if floor := new(big.Int).Sqrt(whole); new(big.Int).Mul(floor, floor).Cmp(whole) == 0 {
			return c.mul(factor, rational(rat.FromBigInt(floor)))
		}
		x = rational(rat.FromBigInt(whole))
	}
	for _, known := range c.roots {
		if c.sameForm(known.radicand, x) {
			return extend(number{}, factor, known)
		}
	}
	if len(c.roots) == MaxRoots {
		fail(c.at, "this takes more than the limit of %d different square roots", MaxRoots)
	}
	c.roots = append(c.roots, &root{level: len(c.roots) + 1, radicand: x})
	return extend(number{}, factor, c.roots[len(c.roots)-1])
}

func (c *calculator) sameForm(x, y number) bool {
	if x.ext == nil || y.ext == nil {
		return x.ext == y.ext && c.compare(x, y) == 0
	}
	return x.ext.root == y.ext.root && c.sameForm(x.ext.a, y.ext.a) && c.sameForm(x.ext.b, y.ext.b)
}

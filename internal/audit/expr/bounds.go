package expr

import (
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// firstPrecision is the number of binary places that bounds start with.
const firstPrecision = 128

// interval holds a number between low/2^precision and high/2^precision.
type interval struct {
	low, high *big.Int
	precision uint
}

var bigOne = big.NewInt(1)

// bounds encloses x. Every rounding is outwards, so the enclosure is rigorous.
func (c *calculator) bounds(x number, precision uint) interval {
	if x.ext == nil {
		value := x.rational.Big()
		low := new(big.Int).Lsh(value.Num(), precision)
		c.spendOnBits(max(low.BitLen(), value.Denom().BitLen()))
		low.Div(low, value.Denom())
		return interval{low, new(big.Int).Add(low, bigOne), precision}
	}
	a, b, r := c.bounds(x.ext.a, precision), c.bounds(x.ext.b, precision), c.rootBounds(x.ext.root, precision)
	c.spendOnBits(b.high.BitLen() + r.high.BitLen())
	products := []*big.Int{
		new(big.Int).Mul(b.low, r.low), new(big.Int).Mul(b.low, r.high),
		new(big.Int).Mul(b.high, r.low), new(big.Int).Mul(b.high, r.high),
	}
	slices.SortFunc(products, (*big.Int).Cmp)
	low, high := products[0], products[3]
	low.Rsh(low, precision).Add(low, a.low)
	high.Rsh(high, precision).Add(high, bigOne).Add(high, a.high)
	return interval{low, high, precision}
}

func (c *calculator) rootBounds(r *root, precision uint) interval {
	if r.bounds.precision != precision {
		square := c.bounds(r.radicand, precision)
		c.spendOnBits(square.high.BitLen() + int(precision))
		low, high := new(big.Int), new(big.Int).Lsh(square.high, precision)
		if square.low.Sign() > 0 {
			low.Sqrt(low.Lsh(square.low, precision))
		}
		r.bounds = interval{low, high.Sqrt(high).Add(high, bigOne), precision}
	}
	return r.bounds
}

func (c *calculator) floor(x number) rat.Rat {
	if x.ext == nil {
		return c.charged(x.rational).rational.Floor()
	}
	for precision := uint(firstPrecision); ; precision *= 2 {
		bounds := c.bounds(x, precision)
		if new(big.Int).Sub(bounds.high, bounds.low).BitLen() >= int(precision) {
			continue
		}
		candidate := rat.FromBigInt(new(big.Int).Rsh(bounds.high, precision))
		if c.compare(x, rational(candidate)) < 0 {
			return candidate.Sub(rat.Int(1))
		}
		return candidate
	}
}

const (
	shownPlaces = 9
	longestForm = 120 // characters of an irrational number's exact form
)

// format writes a rational exactly, and anything else in roots, if that is short, and in decimals.
func (c *calculator) format(x number) string {
	if x.ext == nil {
		return x.rational.String()
	}
	if whole := c.floor(x); c.compare(x, rational(whole)) == 0 {
		return whole.String()
	}
	scale := c.power(integer(10), shownPlaces)
	rounded := c.floor(c.add(c.mul(x, scale), rational(rat.New(1, 2))))
	decimal := "≈ " + rounded.Quo(scale.rational).Decimal(shownPlaces)
	if form, short := exactForm(x, longestForm); short {
		return form + " " + decimal
	}
	return decimal
}

// exactForm writes x as an expression, unless that takes more than room characters.
func exactForm(x number, room int) (form string, fits bool) {
	if x.ext == nil {
		form = x.rational.String()
		return form, len(form) <= room
	}
	if room -= len("sqrt()"); room < 0 {
		return "", false
	}
	var parts [3]string
	for i, part := range []number{x.ext.a, x.ext.b, x.ext.root.radicand} {
		if parts[i], fits = exactForm(part, room); !fits {
			return "", false
		}
		room -= len(parts[i])
	}
	a, b := parts[0], parts[1]
	form = "sqrt(" + parts[2] + ")"
	switch {
	case x.ext.b.ext != nil:
		form = "(" + b + ")*" + form
	case b == "-1":
		form = "-" + form
	case b != "1":
		form = b + "*" + form
	}
	switch {
	case a == "0":
		return form, true
	case form[0] == '-':
		return a + " - " + form[1:], true
	}
	return a + " + " + form, true
}

package expr

import (
	"math/big"

	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/rat"
)

// maxWhole bounds indices and the ends of ranges, so that arithmetic on them cannot overflow.
const maxWhole = 1_000_000_000

func (c *calculator) unary(name string, x number) number {
	switch name {
	case "sqrt":
		return c.sqrt(x)
	case "abs":
		return c.mul(integer(c.sign(x)), x)
	case "floor":
		return rational(c.floor(x))
	case "ceil":
		return rational(c.floor(c.sub(number{}, x)).Neg())
	}
	n := c.whole(x, "the argument of "+name)
	if n < 0 || n > MaxExponent {
		fail(c.at, "%s takes a number from 0 to the limit of %d, not %d", name, MaxExponent, n)
	}
	c.spend(30 * n)
	if name == "harmonic" {
		return c.charged(combin.Harmonic(n))
	}
	return c.charged(rat.FromBigInt(new(big.Int).MulRange(1, int64(n))))
}

func (c *calculator) binary(name string, x, y number) number {
	switch name {
	case "+", "sum":
		return c.add(x, y)
	case "-":
		return c.sub(x, y)
	case "*", "prod":
		return c.mul(x, y)
	case "/":
		return c.quo(x, y)
	case "%", "mod":
		return c.sub(x, c.mul(y, rational(c.floor(c.quo(x, y)))))
	case "^":
		return c.raise(x, y)
	case "binomial":
		return c.binomial(c.whole(x, "n in binomial(n, k)"), c.whole(y, "k in binomial(n, k)"))
	}
	if (c.compare(x, y) < 0) == (name == "min") {
		return x
	}
	return y
}

// whole returns x, which must be a whole number of moderate size to play the given role.
func (c *calculator) whole(x number, role string) int {
	floor := c.floor(x)
	if c.compare(x, rational(floor)) != 0 {
		fail(c.at, "%s must be a whole number, not %.40s; round it with floor or ceil", role, c.format(x))
	}
	n, ok := floor.Int64()
	if !ok || n < -maxWhole || n > maxWhole {
		fail(c.at, "%s is past the limit of ±%d", role, maxWhole)
	}
	return int(n)
}

// raise takes whole exponents and halves, since only those keep a number exact.
func (c *calculator) raise(base, exponent number) number {
	if c.compare(c.unary("abs", exponent), integer(MaxExponent)) > 0 {
		fail(c.at, "the exponent is past the limit of ±%d", MaxExponent)
	}
	doubled := c.add(exponent, exponent)
	if c.compare(doubled, rational(c.floor(doubled))) != 0 {
		fail(c.at, "an exponent must be a whole number or a half, not %.40s; raise both sides to a power that clears it", c.format(exponent))
	}
	n := c.whole(doubled, "the exponent")
	if n%2 == 0 {
		n /= 2
	} else {
		base = c.sqrt(base)
	}
	if n < 0 {
		return c.quo(integer(1), c.power(base, -n))
	}
	return c.power(base, n)
}

func (c *calculator) power(base number, n int) number {
	if n == 0 {
		return integer(1)
	}
	half := c.power(base, n/2)
	if n%2 == 0 {
		return c.mul(half, half)
	}
	return c.mul(c.mul(half, half), base)
}

func (c *calculator) binomial(n, k int) number {
	switch factors := min(k, n-k); {
	case n < 0:
		fail(c.at, "binomial(n, k) needs n ≥ 0, not %d", n)
	case factors < 0:
		return number{}
	case factors > MaxExponent:
		fail(c.at, "binomial(%d, %d) is past the limit of %d on the smaller of k and n−k", n, k, MaxExponent)
	default:
		c.spend(10*factors + factors*factors/64)
	}
	return c.charged(rat.FromBigInt(combin.Binomial(n, k)))
}

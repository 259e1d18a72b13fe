// Package rat provides the exact rational number used throughout the workbench.
//
// A Rat is an immutable value. It computes in machine words while its numerator
// and denominator fit, detects overflow, and then continues in math/big.
package rat

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// Rat is an exact rational number. The zero value is 0.
type Rat struct {
	_ [0]func() // forbids ==, which would compare pointers; use Equal

	num      int64
	denLess1 int64    // denominator − 1, so that the zero value is 0/1
	large    *big.Rat // set only when the value does not fit the words above
}

// Int returns n.
func Int[T int | int32 | int64](n T) Rat {
	if int64(n) == math.MinInt64 {
		return Rat{large: new(big.Rat).SetInt64(int64(n))}
	}
	return Rat{num: int64(n)}
}

// New returns num/den. Like integer division, it panics if den is 0.
func New[T int | int32 | int64](num, den T) Rat { return Int(num).Quo(Int(den)) }

// FromBig returns the value of x, which it does not retain.
func FromBig(x *big.Rat) Rat { return adopt(new(big.Rat).Set(x)) }

// FromBigInt returns the value of x, which it does not retain.
func FromBigInt(x *big.Int) Rat { return adopt(new(big.Rat).SetInt(x)) }

// adopt takes ownership of x and keeps the representation canonical.
func adopt(x *big.Rat) Rat {
	if num := x.Num(); num.BitLen() < 64 {
		if x.IsInt() {
			return Rat{num: num.Int64()}
		}
		if den := x.Denom(); den.IsInt64() {
			return Rat{num: num.Int64(), denLess1: den.Int64() - 1}
		}
	}
	return Rat{large: x}
}

// view returns x as a big.Rat that must not be modified.
func (x Rat) view() *big.Rat {
	if x.large != nil {
		return x.large
	}
	z := new(big.Rat).SetInt64(x.num)
	z.Denom().SetInt64(x.denLess1 + 1) // already in lowest terms, so skip SetFrac's gcd
	return z
}

// whole returns an integer x as a big.Int that must not be modified. It spares a denominator's arithmetic.
func (x Rat) whole() *big.Int {
	if x.large != nil {
		return x.large.Num()
	}
	return big.NewInt(x.num)
}

// Big returns x as a new big.Rat.
func (x Rat) Big() *big.Rat {
	if x.large != nil {
		return new(big.Rat).Set(x.large)
	}
	return x.view()
}

// Frac returns x in lowest terms with den > 0, if both parts fit an int64.
func (x Rat) Frac() (num, den int64, ok bool) { return x.num, x.denLess1 + 1, x.large == nil }

// Int64 returns x, if it is an integer that fits an int64.
func (x Rat) Int64() (n int64, ok bool) { return x.num, x.large == nil && x.denLess1 == 0 }

// Float64 returns a float64 next to x, or an infinity if x is out of range.
func (x Rat) Float64() float64 {
	if x.large != nil {
		f, _ := x.large.Float64()
		return f
	}
	return float64(x.num) / float64(x.denLess1+1)
}

// Add returns x + y.
func (x Rat) Add(y Rat) Rat {
	if x.large == nil && y.large == nil {
		if z, ok := addWords(x, y); ok {
			return z
		}
	}
	switch {
	case x.IsZero():
		return y
	case y.IsZero():
		return x
	case x.IsInt() && y.IsInt():
		sum := new(big.Rat)
		sum.Num().Add(x.whole(), y.whole())
		return adopt(sum)
	}
	return addLarge(x, y)
}

func addWords(x, y Rat) (Rat, bool) {
	if x.denLess1|y.denLess1 == 0 {
		sum, ok := add64(x.num, y.num)
		return Rat{num: sum}, ok
	}
	if x.num == 0 {
		return y, true
	}
	if y.num == 0 {
		return x, true
	}
	xDen, yDen := x.denLess1+1, y.denLess1+1
	common := gcd(xDen, yDen)
	left, leftOK := mul64(x.num, yDen/common)
	right, rightOK := mul64(y.num, xDen/common)
	num, numOK := add64(left, right)
	if !leftOK || !rightOK || !numOK {
		return Rat{}, false
	}
	if num == 0 {
		return Rat{}, true
	}
	shared := gcd(num, common)
	den, ok := mul64(xDen/common, yDen/shared)
	return Rat{num: num / shared, denLess1: den - 1}, ok
}

// Sub returns x − y.
func (x Rat) Sub(y Rat) Rat { return x.Add(y.Neg()) }

// Mul returns x · y.
func (x Rat) Mul(y Rat) Rat {
	if x.IsZero() || y.IsZero() {
		return Rat{}
	}
	if x.large == nil && y.large == nil {
		if z, ok := mulWords(x, y); ok {
			return z
		}
	}
	if x.IsInt() && y.IsInt() {
		product := new(big.Rat)
		product.Num().Mul(x.whole(), y.whole())
		return adopt(product)
	}
	return mulLarge(x, y)
}

func mulWords(x, y Rat) (Rat, bool) {
	if x.denLess1|y.denLess1 == 0 {
		product, ok := mul64(x.num, y.num)
		return Rat{num: product}, ok
	}
	xDen, yDen := x.denLess1+1, y.denLess1+1
	first, second := gcd(x.num, yDen), gcd(y.num, xDen)
	num, numOK := mul64(x.num/first, y.num/second)
	den, denOK := mul64(xDen/second, yDen/first)
	return Rat{num: num, denLess1: den - 1}, numOK && denOK
}

// Quo returns x / y. Like integer division, it panics if y is 0.
func (x Rat) Quo(y Rat) Rat {
	switch {
	case y.large != nil:
		return x.Mul(Rat{large: new(big.Rat).Inv(y.large)})
	case y.num > 0:
		return x.Mul(Rat{num: y.denLess1 + 1, denLess1: y.num - 1})
	case y.num < 0:
		return x.Mul(Rat{num: -y.denLess1 - 1, denLess1: -y.num - 1})
	}
	panic("rat: division by zero")
}

// Neg returns −x.
func (x Rat) Neg() Rat {
	if x.large != nil {
		return Rat{large: new(big.Rat).Neg(x.large)}
	}
	return Rat{num: -x.num, denLess1: x.denLess1}
}

// Abs returns |x|.
func (x Rat) Abs() Rat {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// Floor returns the greatest integer that is at most x.
func (x Rat) Floor() Rat {
	if x.large != nil {
		return FromBigInt(new(big.Int).Div(x.large.Num(), x.large.Denom()))
	}
	den := x.denLess1 + 1
	if x.num%den < 0 {
		return Rat{num: x.num/den - 1}
	}
	return Rat{num: x.num / den}
}

// Ceil returns the least integer that is at least x.
func (x Rat) Ceil() Rat { return x.Neg().Floor().Neg() }

// Sign returns −1, 0 or +1.
func (x Rat) Sign() int {
	if x.large != nil {
		return x.large.Sign()
	}
	return cmp.Compare(x.num, 0)
}

// IsZero reports whether x is 0.
func (x Rat) IsZero() bool { return x.num == 0 && x.large == nil }

// IsInt reports whether x is an integer.
func (x Rat) IsInt() bool {
	if x.large != nil {
		return x.large.IsInt()
	}
	return x.denLess1 == 0
}

// Cmp returns −1 if x < y, 0 if x = y and +1 if x > y.
func (x Rat) Cmp(y Rat) int {
	sign := x.Sign()
	switch {
	case sign != y.Sign():
		return cmp.Compare(sign, y.Sign())
	case x.large != nil && y.large != nil && x.IsInt() && y.IsInt():
		return x.large.Num().Cmp(y.large.Num())
	case x.large != nil || y.large != nil:
		return cmpLarge(x, y)
	}
	leftHigh, leftLow := bits.Mul64(abs(x.num), uint64(y.denLess1+1))
	rightHigh, rightLow := bits.Mul64(abs(y.num), uint64(x.denLess1+1))
	if leftHigh != rightHigh {
		return sign * cmp.Compare(leftHigh, rightHigh)
	}
	return sign * cmp.Compare(leftLow, rightLow)
}

// Equal reports whether x = y.
func (x Rat) Equal(y Rat) bool { return x.Cmp(y) == 0 }

// Min returns the smaller of x and y.
func Min(x, y Rat) Rat {
	if y.Cmp(x) < 0 {
		return y
	}
	return x
}

// Max returns the larger of x and y.
func Max(x, y Rat) Rat {
	if y.Cmp(x) > 0 {
		return y
	}
	return x
}

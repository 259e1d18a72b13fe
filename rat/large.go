package rat

import (
	"math/big"
	"math/bits"
	"sync"
)

// big.Rat cancels a sum or product by one greatest common divisor of its full length. The operands
// are in lowest terms already, so shorter ones do (Knuth, "The Art of Computer Programming", 4.5.1),
// and where one side is a machine word, a single division does.

// scratch holds the intermediate numbers of one operation.
type scratch struct {
	words            [4]big.Int
	first, second    big.Int
	left, right, rem big.Int
	quotient         big.Int
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

var one = big.NewInt(1)

// parts returns x's numerator and denominator, which must not be modified. A small x is written to room.
func (x Rat) parts(room []big.Int) (num, den *big.Int) {
	switch {
	case x.large == nil:
		return room[0].SetInt64(x.num), room[1].SetInt64(x.denLess1 + 1)
	case x.large.IsInt():
		return x.large.Num(), one
	}
	return x.large.Num(), x.large.Denom()
}

// newFraction returns a number, and its two parts to be set in lowest terms.
func newFraction() (z *big.Rat, num, den *big.Int) {
	z = new(big.Rat).SetInt64(0)
	return z, z.Num(), z.Denom()
}

// gcd sets z to the greatest common divisor of two numbers that are not 0.
func (s *scratch) gcd(z, a, b *big.Int) *big.Int {
	if len(a.Bits()) < len(b.Bits()) {
		a, b = b, a
	}
	if b.BitLen() >= bits.UintSize {
		if a.CmpAbs(b) == 0 {
			return z.Abs(a)
		}
		return z.GCD(nil, nil, a, b)
	}
	word := uint(b.Bits()[0])
	var rem uint
	for i := len(a.Bits()) - 1; i >= 0 && word > 1; i-- {
		_, rem = bits.Div(rem, uint(a.Bits()[i]), word)
	}
	return z.SetInt64(gcd(int64(rem), int64(word)))
}

// over returns a divided by one of its divisors. The result is a itself or z.
func (s *scratch) over(z, a, divisor *big.Int) *big.Int {
	if divisor.BitLen() == 1 {
		return a
	}
	z.QuoRem(a, divisor, &s.rem)
	return z
}

func addLarge(x, y Rat) Rat {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	xNum, xDen := x.parts(s.words[:2])
	yNum, yDen := y.parts(s.words[2:])
	common := s.gcd(&s.first, xDen, yDen)
	s.left.Mul(xNum, s.over(&s.quotient, yDen, common))
	xRest := s.over(&s.quotient, xDen, common)
	sum := s.left.Add(&s.left, s.right.Mul(yNum, xRest))
	if sum.Sign() == 0 {
		return Rat{}
	}
	shared := s.gcd(&s.second, sum, common)
	z, num, den := newFraction()
	num.Set(s.over(num, sum, shared))
	den.Mul(xRest, s.over(&s.right, yDen, shared))
	return adopt(z)
}

// mulLarge needs factors that are not 0.
func mulLarge(x, y Rat) Rat {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	xNum, xDen := x.parts(s.words[:2])
	yNum, yDen := y.parts(s.words[2:])
	first := s.gcd(&s.first, xNum, yDen)
	second := s.gcd(&s.second, yNum, xDen)
	z, num, den := newFraction()
	num.Mul(s.over(&s.left, xNum, first), s.over(&s.right, yNum, second))
	den.Mul(s.over(&s.left, xDen, second), s.over(&s.right, yDen, first))
	return adopt(z)
}

func cmpLarge(x, y Rat) int {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	xNum, xDen := x.parts(s.words[:2])
	yNum, yDen := y.parts(s.words[2:])
	return s.left.Mul(xNum, yDen).Cmp(s.right.Mul(yNum, xDen))
}

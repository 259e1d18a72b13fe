package padic

import "math/big"

// marginBits is how much shorter than the modulus a fraction must be to be taken for more than chance.
const marginBits = 32

// reconstruct returns the shortest fraction that equals residue modulo modulus, up to its sign, unless
// none is markedly short. It stands before the largest quotient of Euclid's algorithm (Monagan,
// "Maximal Quotient Rational Reconstruction").
func reconstruct(residue, modulus *big.Int) (num, den *big.Int, ok bool) {
	e := &euclid{}
	e.r[0].Set(modulus)
	e.r[1].Mod(residue, modulus)
	e.t[1].SetInt64(1)
	if e.r[1].Sign() == 0 {
		return new(big.Int), big.NewInt(1), true
	}
	for largest := marginBits; e.r[1].Sign() != 0 && e.r[0].BitLen() > largest; {
		if gap := e.r[0].BitLen() - e.r[1].BitLen(); gap > largest {
			largest = gap
			num, den = new(big.Int).Set(&e.r[1]), new(big.Int).Abs(&e.t[1])
		}
		if !e.leap() {
			e.step()
		}
	}
	return num, den, den != nil
}

// euclid holds two successive remainders r, each congruent to its t times the residue.
type euclid struct {
	r, t                   [2]big.Int
	first, second, product big.Int
	word                   big.Int
}

func (e *euclid) step() {
	quotient, _ := e.first.QuoRem(&e.r[0], &e.r[1], &e.second)
	e.r[0].Set(&e.r[1])
	e.r[1].Set(&e.second)
	e.second.Sub(&e.t[0], e.product.Mul(quotient, &e.t[1]))
	e.t[0].Set(&e.t[1])
	e.t[1].Set(&e.second)
}

// leap takes at once all the steps that the leading bits decide (Lehmer's method), and reports
// whether there were any. It stops before a quotient that could pass the margin.
func (e *euclid) leap() bool {
	const leadingBits = 62
	shift := uint(max(e.r[0].BitLen()-leadingBits, 0))
	x, y := e.first.Rsh(&e.r[0], shift).Int64(), e.first.Rsh(&e.r[1], shift).Int64()
	a, b, c, d := int64(1), int64(0), int64(0), int64(1)
	for y+c > 0 && y+d > 0 {
		q := (x + a) / (y + c)
		if q != (x+b)/(y+d) || q >= 1<<(marginBits-1) {
			break
		}
		a, c = c, a-q*c
		b, d = d, b-q*d
		x, y = y, x-q*y
	}
	if b == 0 {
		return false
	}
	for _, pair := range []*[2]big.Int{&e.r, &e.t} {
		e.first.Mul(&pair[0], e.word.SetInt64(a))
		e.second.Mul(&pair[0], e.word.SetInt64(c))
		pair[0].Add(&e.first, e.product.Mul(&pair[1], e.word.SetInt64(b)))
		pair[1].Add(&e.second, e.product.Mul(&pair[1], e.word.SetInt64(d)))
	}
	return true
}

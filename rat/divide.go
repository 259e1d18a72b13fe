package rat

import "math/big"

const (
	// From a divisor of longDivisor bits on, a product and a remainder cost far less than a greatest common divisor.
	longDivisor = 192
	// batchSize is how many numbers share one.
	batchSize = 24
)

// DivideAll divides each value by divisor, in place. For many values and a long integer
// divisor it is several times as fast as Quo. It panics as Quo does.
func DivideAll(values []Rat, divisor Rat) {
	if n, ok := divisor.Int64(); ok && n == 1 {
		return
	}
	batched := divisor.IsInt() && divisor.Sign() > 0 && divisor.large != nil && divisor.whole().BitLen() >= longDivisor
	batch := make([]*Rat, 0, batchSize)
	for i := range values {
		if !batched || values[i].large == nil {
			values[i] = values[i].Quo(divisor)
		} else if batch = append(batch, &values[i]); len(batch) == batchSize {
			divideBatch(batch, divisor.whole())
			batch = batch[:0]
		}
	}
	if len(batch) > 0 {
		divideBatch(batch, divisor.whole())
	}
}

// divideBatch uses that whatever a numerator shares with the divisor, the product of the numerators
// shares too. That part is mostly short, or nearly the same for all, and Euclid's algorithm is quick in both cases.
func divideBatch(batch []*Rat, divisor *big.Int) {
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	product := s.right.SetInt64(1)
	for _, x := range batch {
		s.quotient.QuoRem(s.left.Mul(product, x.large.Num()), divisor, product)
	}
	suspect := divisor
	if product.Sign() != 0 {
		suspect = s.gcd(&s.first, product, divisor)
	}
	for _, x := range batch {
		xNum, xDen := x.parts(nil)
		shared := s.gcd(&s.second, xNum, suspect)
		z, num, den := newFraction()
		num.Set(s.over(num, xNum, shared))
		den.Mul(xDen, s.over(&s.left, divisor, shared))
		*x = adopt(z)
	}
}

package vipr

import (
	"math/big"
	"slices"
)

// term is a non-zero coefficient. Vectors of terms are sorted by variable.
type term struct {
	variable int
	value    *big.Rat
}

// constraint is "terms ≥ rhs" if sense is +1, "=" if it is 0, and "≤" if it is −1.
type constraint struct {
	name  []byte
	terms []term
	sense int
	rhs   *big.Rat
	// assumptions are the sorted indices of the assumed constraints on which this one rests.
	assumptions []int
	// lastUse is the index of the last constraint that may refer to this one, or −1.
	lastUse int
}

// allows reports whether a left-hand side that compares so with rhs meets the sense.
func allows(sense, comparison int) bool { return comparison == 0 || comparison == sense }

func (c *constraint) isAbsurd() bool { return len(c.terms) == 0 && !allows(c.sense, -c.rhs.Sign()) }

func (c *constraint) dominates(other *constraint) bool {
	return c.isAbsurd() ||
		(c.sense == other.sense || c.sense == 0) && allows(other.sense, c.rhs.Cmp(other.rhs)) && sameTerms(c.terms, other.terms)
}

func sameTerms(a, b []term) bool {
	return slices.EqualFunc(a, b, func(x, y term) bool {
		return x.variable == y.variable && (x.value == y.value || x.value.Cmp(y.value) == 0)
	})
}

// sum adds up products. It keeps integer ones apart, which spares them a greatest common divisor.
type sum struct {
	whole    big.Int
	fraction big.Rat
}

func (s *sum) addProduct(a, b *big.Rat, scratch *big.Int) {
	if a.IsInt() && b.IsInt() {
		s.whole.Add(&s.whole, scratch.Mul(a.Num(), b.Num()))
		return
	}
	s.fraction.Add(&s.fraction, new(big.Rat).Mul(a, b))
}

func (s *sum) bits() int {
	if s.fraction.Sign() == 0 {
		return s.whole.BitLen()
	}
	return s.whole.BitLen() + s.fraction.Num().BitLen() + s.fraction.Denom().BitLen()
}

func (s *sum) total() *big.Rat {
	total := new(big.Rat).SetInt(&s.whole)
	if s.fraction.Sign() != 0 {
		total.Add(total, &s.fraction)
	}
	return total
}

// clearDenominators returns the values times a positive factor that makes them integers,
// or times 1 where that would take too much memory.
func clearDenominators(values []term) (scaled []term, factor *big.Rat) {
	multiple := big.NewInt(1)
	for _, t := range values {
		if !t.value.IsInt() {
			common := new(big.Int).GCD(nil, nil, multiple, t.value.Denom())
			multiple.Mul(multiple, common.Quo(t.value.Denom(), common))
		}
		if multiple.BitLen() > maxSumBits/4 || int64(multiple.BitLen())*int64(len(values)) > maxStepBits/4 {
			return values, big.NewRat(1, 1)
		}
	}
	scaled = make([]term, len(values))
	for i, t := range values {
		times := new(big.Int).Quo(multiple, t.value.Denom())
		scaled[i] = term{t.variable, new(big.Rat).SetInt(times.Mul(times, t.value.Num()))}
	}
	return scaled, new(big.Rat).SetInt(multiple)
}

// brief shortens a number for a message.
func brief(x *big.Rat) string {
	if text := x.RatString(); len(text) <= 60 {
		return text
	}
	return "about " + new(big.Float).SetRat(x).Text('g', 20)
}

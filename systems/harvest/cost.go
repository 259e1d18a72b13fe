package harvest

import (
	"fmt"
	"math/big"

	"github.com/dss-workbench/workbench/rat"
)

const (
	maxChannelBits = 500
	maxPrecision   = 1 << 12
	// leastOrder also keeps the stand-in of a short trace close enough to print.
	leastOrder = 1 << 20
)

// ChannelCost returns the paper's cost v = 2^(2b) − 1 of sending b units in one slot.
//
// Unless 2b is whole, v is irrational, and the result is a rational stand-in that decides
// every question about these traces and battery capacities as v does. Each such question
// compares a multiple of 1/D, where D is their common denominator, with j·v for a whole j up
// to the number of slots. So it is enough that no fraction with such a j as its denominator
// lies between D·v and D times the stand-in, which integer square roots prove.
func ChannelCost(b rat.Rat, energy []Trace, batteries ...rat.Rat) (rat.Rat, error) {
	if b.Sign() <= 0 || b.Cmp(rat.Int(maxChannelBits)) > 0 {
		return rat.Rat{}, fmt.Errorf("a node would send b = %v in a slot, and 2^(2b) − 1 needs b above 0 and at most %d; the paper measures b in Mbit", b, maxChannelBits)
	}
	exponent := b.Add(b)
	whole, _ := exponent.Floor().Int64()
	power := new(big.Int).Lsh(big.NewInt(1), uint(whole))
	if exponent.IsInt() {
		return rat.FromBigInt(power).Sub(rat.Int(1)), nil
	}
	grain, order := big.NewInt(1), leastOrder
	Arrivals(batteries...).extendDenominator(grain, maxPrecision)
	for _, trace := range energy {
		trace.extendDenominator(grain, maxPrecision)
		order = max(order, trace.Len()+1)
	}
	inGrains := func(root rat.Rat) rat.Rat {
		return root.Mul(rat.FromBigInt(power)).Sub(rat.Int(1)).Mul(rat.FromBigInt(grain))
	}
	for precision := uint(128); precision <= maxPrecision && grain.BitLen() < maxPrecision; precision *= 2 {
		low, high := enclosePowerOfTwo(exponent.Sub(exponent.Floor()), precision)
		below, belowOK := fareyMediant(inGrains(low), order)
		above, aboveOK := fareyMediant(inGrains(high), order)
		if belowOK && aboveOK && below.Equal(above) {
			return below.Quo(rat.FromBigInt(grain)), nil
		}
	}
	return rat.Rat{}, fmt.Errorf("comparing 2^(2b) − 1 with these arrivals is %w of %d bits; round the arrivals to fewer digits", ErrLimit, maxPrecision)
}

// enclosePowerOfTwo returns low ≤ 2^x ≤ high for 0 ≤ x < 1. It multiplies the roots
// 2^(1/2), 2^(1/4), ... that the binary digits of x select, always rounding outward.
func enclosePowerOfTwo(x rat.Rat, precision uint) (low, high rat.Rat) {
	one := big.NewInt(1)
	unit := new(big.Int).Lsh(one, precision)
	digits := x.Mul(rat.FromBigInt(unit)).Floor().Big().Num()
	bound := func(slack *big.Int) rat.Rat {
		product := new(big.Int).Set(unit)
		root := new(big.Int).Lsh(unit, 1)
		times := func() { product.Add(product.Rsh(product.Mul(product, root), precision), slack) }
		for place := int(precision) - 1; place >= 0; place-- {
			root.Add(root.Sqrt(root.Lsh(root, precision)), slack)
			if digits.Bit(place) == 1 {
				times()
			}
		}
		if slack.Sign() > 0 {
			times() // the digits cut off are worth less than the last root
		}
		return rat.FromBigInt(product).Quo(rat.FromBigInt(unit))
	}
	return bound(new(big.Int)), bound(one)
}

// fareyMediant returns the simplest fraction in the gap around x > 0 between fractions with
// denominators up to order. It fails if x is itself such a fraction.
func fareyMediant(x rat.Rat, order int) (mediant rat.Rat, ok bool) {
	limit := rat.Int(order)
	// Consecutive convergents of the continued fraction of x.
	lastNum, lastDen, num, den := rat.Int(1), rat.Int(0), x.Floor(), rat.Int(1)
	for rest := x.Sub(num); !rest.IsZero(); {
		inverse := rat.Int(1).Quo(rest)
		term := inverse.Floor()
		rest = inverse.Sub(term)
		if steps := limit.Sub(lastDen).Quo(den).Floor().Add(rat.Int(1)); steps.Cmp(term) <= 0 {
			return lastNum.Add(steps.Mul(num)).Quo(lastDen.Add(steps.Mul(den))), true
		}
		lastNum, lastDen, num, den = num, den, lastNum.Add(term.Mul(num)), lastDen.Add(term.Mul(den))
	}
	return rat.Rat{}, false
}

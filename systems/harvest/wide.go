package harvest

import (
	"math/big"
	"math/bits"

	"github.com/dss-workbench/workbench/rat"
)

// maxWideBits bounds the common denominator, and the arrivals over it.
const maxWideBits = 512

// wideUnits holds arrivals that outgrow a machine word, such as 17-digit floats, as long
// integers over one denominator. Adding those needs no greatest common divisor.
type wideUnits struct {
	words []big.Word
	width int
	per   *big.Int
}

// widen returns nil if the values need more than maxWideBits.
func widen(values []rat.Rat) *wideUnits {
	w := &wideUnits{per: big.NewInt(1)}
	var num, den, factor, rest big.Int
	split := func(x rat.Rat) {
		if n, d, small := x.Frac(); small {
			num.SetInt64(n)
			den.SetInt64(d)
			return
		}
		large := x.Big()
		num.Set(large.Num())
		den.Set(large.Denom())
	}
	wholeBits := 0
	for _, value := range values {
		split(value)
		wholeBits = max(wholeBits, num.BitLen()-den.BitLen()+1)
		if factor.QuoRem(w.per, &den, &rest); rest.Sign() != 0 {
			extendToMultiple(w.per, &den)
		}
		if wholeBits+w.per.BitLen() > maxWideBits {
			return nil
		}
	}
	w.width = (wholeBits + w.per.BitLen() + bits.UintSize - 1) / bits.UintSize
	w.words = make([]big.Word, w.width*len(values))
	for index, value := range values {
		split(value)
		factor.QuoRem(w.per, &den, &rest)
		copy(w.words[index*w.width:][:w.width], rest.Mul(&factor, &num).Bits())
	}
	return w
}

// extendToMultiple sets common to the least common multiple of itself and den.
func extendToMultiple(common, den *big.Int) {
	shared := new(big.Int).GCD(nil, nil, common, den)
	common.Mul(common, shared.Quo(den, shared))
}

// addTo adds the arrivals at the indices [from, to) to sum.
func (w *wideUnits) addTo(sum *big.Int, from, to int) *big.Int {
	var view big.Int
	for index := from; index < to; index++ {
		sum.Add(sum, view.SetBits(w.words[index*w.width:][:w.width]))
	}
	return sum
}

// inUnits returns an amount of energy as a fraction of the units.
func (w *wideUnits) inUnits(energy rat.Rat) *big.Rat { return energy.Mul(rat.FromBigInt(w.per)).Big() }

package harvest

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// Trace is one node's energy arrivals, slot by slot. [New] reports a trace that is not valid.
type Trace struct {
	// Either units holds the arrivals times per, and their sum fits an int64, or exact holds them.
	units []int64
	per   int64
	exact []rat.Rat
	// wide, if not nil, holds exact once more, in a form that is quicker to add up.
	wide    *wideUnits
	problem error
}

// Arrivals returns the trace of the given values.
func Arrivals(values ...rat.Rat) Trace {
	if slot := slices.IndexFunc(values, func(x rat.Rat) bool { return x.Sign() < 0 }); slot >= 0 {
		return Trace{exact: values, problem: negativeArrival(slot, values[slot])}
	}
	if units, per, ok := overOneDenominator(values); ok {
		return Scaled(units, per)
	}
	return Trace{exact: slices.Clone(values), wide: widen(values)}
}

// Scaled returns the trace whose arrivals are units[l]/per. It keeps units, so a long
// trace costs no second copy; the caller must not change them afterwards.
func Scaled(units []int64, per int64) Trace {
	if per <= 0 {
		return Trace{units: units, problem: fmt.Errorf("the denominator %d must be above 0", per)}
	}
	var sum, signs int64
	for slot, value := range units {
		if value < 0 {
			return Trace{units: units, problem: negativeArrival(slot, rat.New(value, per))}
		}
		sum += value
		signs |= sum
	}
	if signs >= 0 {
		return Trace{units: units, per: per}
	}
	exact := make([]rat.Rat, len(units))
	for slot, value := range units {
		exact[slot] = rat.New(value, per)
	}
	return Trace{exact: exact, wide: widen(exact)}
}

func negativeArrival(index int, value rat.Rat) error {
	return fmt.Errorf("slot %d has the arrival %v; energy cannot be negative", index+1, value)
}

func overOneDenominator(values []rat.Rat) (units []int64, per int64, ok bool) {
	common := rat.Int(1)
	for _, value := range values {
		_, den, small := value.Mul(common).Frac()
		if !small {
			return nil, 0, false
		}
		common = common.Mul(rat.Int(den))
	}
	units = make([]int64, len(values))
	for slot, value := range values {
		units[slot], ok = value.Mul(common).Int64()
		if !ok {
			return nil, 0, false
		}
	}
	per, ok = common.Int64()
	return units, per, ok
}

// Len returns the number of slots.
func (t Trace) Len() int { return len(t.units) + len(t.exact) }

// at returns the arrival at an index that counts from 0.
func (t Trace) at(index int) rat.Rat {
	switch {
	case t.exact != nil:
		return t.exact[index]
	case t.per == 1:
		return rat.Int(t.units[index])
	}
	return rat.New(t.units[index], t.per)
}

// total returns the sum of the arrivals in the first slots.
func (t Trace) total(slots int) rat.Rat {
	if t.wide != nil {
		return rat.FromBig(new(big.Rat).SetFrac(t.wide.addTo(new(big.Int), 0, slots), t.wide.per))
	}
	if t.exact != nil {
		var sum rat.Rat
		for _, value := range t.exact[:slots] {
			sum = sum.Add(value)
		}
		return sum
	}
	var sum int64
	for _, value := range t.units[:slots] {
		sum += value
	}
	return rat.New(sum, t.per)
}

// inUnits returns an amount of energy as a fraction of the trace's units, if machine words hold both.
func (t Trace) inUnits(energy rat.Rat) (num, den int64, ok bool) {
	if t.exact != nil {
		return 0, 0, false
	}
	return energy.Mul(rat.Int(t.per)).Frac()
}

// extendDenominator makes common a multiple of every arrival's denominator,
// and gives up once it is longer than maxBits.
func (t Trace) extendDenominator(common *big.Int, maxBits int) {
	switch {
	case t.wide != nil:
		extendToMultiple(common, t.wide.per)
	case t.per > 0:
		extendToMultiple(common, big.NewInt(t.per))
	default:
		for index := 0; index < len(t.exact) && common.BitLen() <= maxBits; index++ {
			extendToMultiple(common, t.exact[index].Big().Denom())
		}
	}
}

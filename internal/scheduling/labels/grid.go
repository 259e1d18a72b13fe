package labels

import (
	"slices"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// mostUnits bounds a capacity, so that a charge plus an arrival fits a word.
const mostUnits = 1 << 61

// grid is a system with each node's energy in whole units of its own.
type grid struct {
	k, slots int
	nodes    []node
}

type node struct {
	cost, capacity int64
	// arrivals is indexed by slot, and has an empty slot at each end.
	arrivals []int64
}

// collect returns a charge after the arrival of a slot.
func (n *node) collect(charge int64, slot int) int64 {
	return min(charge+n.arrivals[slot], n.capacity)
}

// newGrids returns the system rounded down, whose schedules are valid, and rounded up, whose bounds are.
// They are one grid if words hold the system exactly.
func newGrids(system *harvest.System) (poor, rich *grid) {
	poor = &grid{k: system.K(), slots: system.Slots()}
	rich = &grid{k: system.K(), slots: system.Slots()}
	exact := true
	energy := make([]rat.Rat, system.Slots())
	for i := 1; i <= system.N(); i++ {
		cost := system.Cost(i)
		// A charge that pays for every slot is as good as any larger one.
		enough := cost.Mul(rat.Int(system.Slots()))
		capacity := enough
		if battery, finite := system.Battery(i); finite {
			capacity = rat.Min(battery, enough)
		}
		for l := range energy {
			energy[l] = system.Energy(i, l+1)
		}
		scale, whole := commonDenominator(energy, cost, capacity)
		if !whole {
			exact = false
			scale = rat.Int(int64(mostUnits)).Quo(rat.Max(capacity, cost).Quo(cost)).Floor().Quo(cost)
		}
		down := inUnits(energy, cost, capacity, scale, rat.Rat.Floor)
		up := down
		if !whole {
			up = inUnits(energy, cost, capacity, scale, rat.Rat.Ceil)
		}
		poor.nodes = append(poor.nodes, down)
		rich.nodes = append(rich.nodes, up)
	}
	if exact {
		rich = poor
	}
	return poor, rich
}

// commonDenominator returns what makes all the amounts whole, unless that takes them past mostUnits.
func commonDenominator(energy []rat.Rat, cost, capacity rat.Rat) (scale rat.Rat, ok bool) {
	common := int64(1)
	for _, amount := range slices.Concat(energy, []rat.Rat{cost, capacity}) {
		_, den, small := amount.Frac()
		if small && common%den != 0 {
			_, missing, _ := rat.New(common, den).Frac()
			common, small = rat.Int(common).Mul(rat.Int(missing)).Int64()
		}
		if !small {
			return scale, false
		}
	}
	scale = rat.Int(common)
	return scale, rat.Max(cost, capacity).Mul(scale).Cmp(rat.Int(int64(mostUnits))) <= 0
}

func inUnits(energy []rat.Rat, cost, capacity, scale rat.Rat, round func(rat.Rat) rat.Rat) node {
	convert := func(amount rat.Rat) int64 {
		units, small := round(amount.Mul(scale)).Int64()
		if !small {
			return mostUnits
		}
		return min(units, mostUnits)
	}
	n := node{cost: convert(cost), capacity: convert(capacity), arrivals: make([]int64, len(energy)+2)}
	for l, amount := range energy {
		if !amount.IsZero() {
			n.arrivals[l+1] = convert(amount)
		}
	}
	return n
}

// charges returns what each node holds between two slots: nothing at the start, and later a full battery at most.
func (g *grid) charges(after int) []int64 {
	charges := make([]int64, len(g.nodes))
	for i := 0; i < len(charges) && after > 0; i++ {
		charges[i] = g.nodes[i].capacity
	}
	return charges
}

// until returns g with the slots after the deadline dropped.
func (g *grid) until(deadline int) *grid { return &grid{k: g.k, slots: deadline, nodes: g.nodes} }

package harvest

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/dss-workbench/workbench/rat"
)

// Opportunities holds the matrices B and G of the paper's Algorithm 4, at two bits an entry,
// and answers O1, O2 and F1 from them by the exact condition: M files fit by slot T if and only if
//
//	Σ_i min(G_i(T−M+m), m) ≥ k·m   for m = 1..M.
type Opportunities struct {
	n, k, slots int
	// blocks holds 64 slots of every node, then the next 64, so that a pass over slots stays in cache.
	blocks []block
	// earliest[m-1] is the least deadline by which m files fit.
	earliest []int
}

type block struct {
	marks  uint64 // bit l%64 is B(l)
	before int    // G just before the block
}

// Opportunities computes B and G in time O(nT). It needs unlimited batteries.
func (s *System) Opportunities(ctx context.Context) (*Opportunities, error) {
	if s.HasBattery() {
		return nil, ErrFiniteBattery
	}
	o, err := s.markOpportunities(ctx)
	if err != nil {
		return nil, err
	}
	// G never falls, so each file may take the first slot at which its inequality holds.
	for slot := 1; slot <= o.slots; slot++ {
		if o.enough(slot, len(o.earliest)+1) {
			o.earliest = append(o.earliest, slot)
		}
	}
	return o, nil
}

// markOpportunities marks the slots in which each node would transmit if it did so whenever it could.
func (s *System) markOpportunities(ctx context.Context) (*Opportunities, error) {
	o := &Opportunities{n: s.N(), k: s.k, slots: s.slots, blocks: make([]block, s.N()*(s.slots/64+1))}
	for i, node := range s.nodes {
		if num, den, ok := node.energy.inUnits(node.cost); ok && !node.finite {
			o.markInWords(i, node.energy.units[:s.slots], uint64(num), uint64(den))
		} else if node.energy.wide != nil && !node.finite {
			o.markWide(i, node.energy.wide, node.cost)
		} else {
			o.markExactly(ctx, i, node)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	for at := o.n; at < len(o.blocks); at++ {
		last := o.blocks[at-o.n]
		o.blocks[at].before = last.before + bits.OnesCount64(last.marks)
	}
	return o, nil
}

// markInWords cannot overflow: the arrivals' sum and the cost are each below 2^63,
// and the debt never passes the income by more than one cost.
func (o *Opportunities) markInWords(i int, units []int64, costNum, costDen uint64) {
	whole, part := costNum/costDen, costNum%costDen
	// The next transmission needs debt + debtPart/costDen in all, rounded up by starting at costDen − 1.
	var income, marks uint64
	debt, debtPart := whole, part+costDen-1
	if debtPart >= costDen {
		debt, debtPart = debt+1, debtPart-costDen
	}
	for index, arrival := range units {
		slot := index + 1
		if slot%64 == 0 {
			o.blocks[(slot/64-1)*o.n+i].marks, marks = marks, 0
		}
		// Masks stand in for branches, which real traces make unpredictable.
		income += uint64(arrival)
		_, short := bits.Sub64(income, debt, 0)
		paid := short - 1
		marks |= (paid & 1) << (slot % 64)
		debtPart += part & paid
		_, under := bits.Sub64(debtPart, costDen, 0)
		debtPart -= costDen & (under - 1)
		debt += whole&paid + (1 - under)
	}
	o.blocks[len(units)/64*o.n+i].marks = marks
}

func (o *Opportunities) markWide(i int, energy *wideUnits, cost rat.Rat) {
	price := energy.inUnits(cost)
	num, den := price.Num(), price.Denom()
	var stored, arrival, scaled big.Int
	for slot := 1; slot <= o.slots; slot++ {
		energy.addTo(arrival.SetInt64(0), slot-1, slot)
		if stored.Add(&stored, scaled.Mul(&arrival, den)).Cmp(num) >= 0 {
			stored.Sub(&stored, num)
			o.mark(i, slot)
		}
	}
}

func (o *Opportunities) mark(i, slot int) { o.blocks[slot/64*o.n+i].marks |= 1 << (slot % 64) }

func (o *Opportunities) markExactly(ctx context.Context, i int, node node) {
	var stored rat.Rat
	for slot := 1; slot <= o.slots && (slot&pollMask != 0 || ctx.Err() == nil); slot++ {
		stored = stored.Add(node.energy.at(slot - 1))
		if node.finite {
			stored = rat.Min(stored, node.battery)
		}
		if stored.Cmp(node.cost) >= 0 {
			stored = stored.Sub(node.cost)
			o.mark(i, slot)
		}
	}
}

// B reports whether the node gains a transmission opportunity in the slot.
func (o *Opportunities) B(node, slot int) bool {
	return o.blocks[slot/64*o.n+node-1].marks>>(slot%64)&1 == 1
}

// G returns the most transmissions that the node can make by the slot, which may be 0.
func (o *Opportunities) G(node, slot int) int { return o.blocks[slot/64*o.n+node-1].upTo(slot) }

func (b block) upTo(slot int) int { return b.before + bits.OnesCount64(b.marks<<(63-uint(slot)%64)) }

// enough reports whether the nodes can make the k·files transmissions of that many files by the slot.
func (o *Opportunities) enough(slot, files int) bool {
	supply := 0
	for _, b := range o.blocks[slot/64*o.n:][:o.n] {
		supply += min(b.upTo(slot), files)
	}
	return supply >= o.k*files
}

// MostFiles solves O1: the most files that fit by the last slot.
func (o *Opportunities) MostFiles() int { return len(o.earliest) }

// LeastTime solves O2: the earliest deadline by which that many files fit, if they do.
func (o *Opportunities) LeastTime(files int) (deadline int, ok bool) {
	if files < 1 || files > len(o.earliest) {
		return 0, files == 0
	}
	return o.earliest[files-1], true
}

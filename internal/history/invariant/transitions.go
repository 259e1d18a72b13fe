package invariant

import (
	"slices"

	"github.com/dss-workbench/workbench/internal/history/script"
)

// cut is the least cost, from the start, of the cuts that have these counts of nodes on the source's
// side. The counts are runes so that they make a string, and script.MaxNodes keeps them valid ones.
type cut struct {
	slots []rune
	cost  costs
}

// through returns every cut that an op can make of the given ones, which it may change.
func (c *checker) through(op script.Op, cuts []cut) []cut {
	switch op.Kind {
	case script.Split, script.Transmit, script.Receive, script.Keep:
		next := &table{index: make(map[string]int, len(cuts)), cuts: make([]cut, 0, len(cuts))}
		for _, before := range cuts {
			c.branch(op, before, next)
		}
		return next.cuts
	}
	for _, before := range cuts {
		recount(op, before.slots)
	}
	return cuts
}

// recount applies an op that leaves the cut no choice.
func recount(op script.Op, slots []rune) {
	switch op.Kind {
	case script.Merge:
		slots[op.Other], slots[op.Slot] = slots[op.Other]+slots[op.Slot], 0
	case script.Drop:
		slots[op.Slot] = 0
	case script.Tally:
		senders := rune(-op.Spare)
		if op.FromSource {
			senders++
		}
		for _, slot := range op.Slots {
			senders += slots[slot]
		}
		slots[op.Slot] = max(senders, 0)
	case script.Sort:
		sortAt(slots, op.Slots)
	}
}

// sortAt makes the counts at some places rise.
func sortAt(counts []rune, places []int) {
	sorted := make([]rune, 0, 32)
	for _, place := range places {
		sorted = append(sorted, counts[place])
	}
	slices.Sort(sorted)
	for i, place := range places {
		counts[place] = sorted[i]
	}
}

func (c *checker) branch(op script.Op, before cut, next *table) {
	slots := before.slots
	onSource := int(slots[op.Slot])
	onCollector := op.Size - onSource
	switch op.Kind {
	case script.Split:
		for moved := max(0, op.Moved-onCollector); moved <= min(op.Moved, onSource); moved++ {
			slots[op.Slot], slots[op.Other] = rune(onSource-moved), rune(moved)
			next.add(slots, before.cost)
		}
	case script.Transmit:
		next.add(slots, before.cost)
		slots[op.Slot] = 0
		next.add(slots, before.cost.plus(c.prices[op.Amount].times(onSource)))
	case script.Keep:
		next.addMoves(before, op.Slot, c.prices[op.Amount], onSource)
	case script.Receive:
		senders := int(slots[op.Other])
		if op.Last {
			slots[op.Other] = 0
		}
		if senders == 0 {
			next.add(slots, before.cost)
			return
		}
		slots[op.Slot] = rune(op.Size)
		if op.Amount == script.Unlimited || onCollector == 0 {
			next.add(slots, before.cost)
		} else {
			next.addMoves(before, op.Slot, c.prices[op.Amount].times(senders), onCollector)
		}
	}
}

// table keeps the least cost for each list of counts.
type table struct {
	index map[string]int
	cuts  []cut
}

// addMoves adds the cuts that have from 0 to most more of a slot's nodes on the collector's side, at a price for each.
func (t *table) addMoves(from cut, slot int, price costs, most int) {
	t.add(from.slots, from.cost)
	for range most {
		from.slots[slot]--
		from.cost = from.cost.plus(price)
		t.add(from.slots, from.cost)
	}
}

func (t *table) add(slots []rune, cost costs) {
	if i, found := t.index[string(slots)]; found {
		t.cuts[i].cost = t.cuts[i].cost.least(cost)
		return
	}
	t.index[string(slots)] = len(t.cuts)
	t.cuts = append(t.cuts, cut{append([]rune(nil), slots...), cost})
}

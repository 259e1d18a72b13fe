package ilp

import (
	"context"
	"fmt"
	"iter"
	"strconv"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

const (
	// longestDirectSum is the most slots for which rows sum Δ as the paper does. Longer
	// programs keep running totals, so that their size stays linear.
	longestDirectSum = 64
	maxHarvestRows   = 1_000_000
)

// addEnergy adds (6b) for one node, from its cumulative arrivals alone, and its battery's rows.
// Every right-hand side is rounded down exactly, so a solver sees only small whole numbers.
func (h *Harvest) addEnergy(ctx context.Context, node int) error {
	slots, cost := h.system.Slots(), h.system.Cost(node)
	harvested := make([]rat.Rat, slots+1) // in transmissions
	for l := 1; l <= slots; l++ {
		harvested[l] = harvested[l-1].Add(h.system.Energy(node, l).Quo(cost))
	}
	sent := h.sentBetween(node)
	energy := h.Program.Family("energy", "by each slot, a node spends no more than it has harvested")
	for last, limit := range bindingLimits(1, slots, func(l int) rat.Rat { return harvested[l] }) {
		energy.Require(model.LE(sent(1, last), whole(limit)), node, last)
	}
	capacity, finite := h.system.Battery(node)
	if !finite {
		return ctx.Err()
	}
	// Unrolling charge = min(B, charge + E) − v·Δ ≥ 0 gives one row for each window of slots.
	battery := h.Program.Family("battery", "in a window of slots, a node spends no more than a full battery and the later arrivals")
	full := capacity.Quo(cost)
	for first := 1; first <= slots; first++ {
		// A battery can overflow only where energy arrives, and only once more than it holds has come.
		if h.system.Energy(node, first).IsZero() || harvested[first].Cmp(full) <= 0 {
			continue
		}
		head := full.Sub(harvested[first])
		for last, limit := range bindingLimits(first, slots, func(l int) rat.Rat { return head.Add(harvested[l]) }) {
			battery.Require(model.LE(sent(first, last), whole(limit)), node, first, last)
		}
		if h.Program.NumRows() > maxHarvestRows {
			return fmt.Errorf("%w: finite batteries over %d slots need more than the limit of %d rows; use fewer or longer slots",
				model.ErrTooLarge, slots, maxHarvestRows)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// bindingLimits yields each slot l with ⌊budget(l)⌋, for a budget that never falls, on the
// transmissions from first to l. It skips a limit that follows from the next slot's,
// or from an earlier one and Δ ≤ 1.
func bindingLimits(first, last int, budget func(l int) rat.Rat) iter.Seq2[int, int] {
	floor := func(l int) int {
		limit, _ := rat.Min(budget(l), rat.Int(last)).Floor().Int64()
		return int(limit)
	}
	return func(yield func(l, limit int) bool) {
		implied, limit := 0, floor(first)
		for l := first; l <= last && limit <= implied+last-l; l++ {
			next := limit + 1
			if l < last {
				next = floor(l + 1)
			}
			if limit <= implied && limit < next && !yield(l, limit) {
				return
			}
			implied, limit = min(implied+1, limit), next
		}
	}
}

// sentBetween returns the expression for a node's transmissions in a window of slots.
func (h *Harvest) sentBetween(node int) func(first, last int) model.Side {
	p, send := h.Program, h.send[node-1]
	if len(send) <= longestDirectSum {
		all := model.Sum(send...)
		return func(first, last int) model.Side { return all[first-1 : last] }
	}
	total := h.perSlot("sent_"+strconv.Itoa(node)+"_", func(name string) model.Var {
		return p.Add(model.Variable{Name: name, Lower: model.At(rat.Int(0)), Upper: model.At(rat.Int(len(send))), Integer: true})
	})
	h.totals = append(h.totals, total)
	between := func(first, last int) model.Side {
		if first == 1 {
			return total[last-1]
		}
		return model.Total(total[last-1], total[first-2].Times(rat.Int(-1)))
	}
	running := p.Family("running", "sent is the running total of a node's transmissions")
	for l := 1; l <= len(send); l++ {
		running.Require(model.EQ(between(l, l), send[l-1]), node, l)
	}
	return between
}

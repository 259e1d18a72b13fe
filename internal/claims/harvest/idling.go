package harvest

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// Section II has k nodes send whenever k can pay, whereas O1 and O2 let any slot stay silent.

// able lists the nodes, from 0, that can pay in a slot after their earlier transmissions.
func (c network) able(slot int, sent []int) (able []int) {
	for i, n := range c.nodes {
		charge := -int64(n.cost * sent[i])
		for _, arrival := range n.energy[:slot] {
			charge += arrival
		}
		if charge >= int64(n.cost) {
			able = append(able, i)
		}
	}
	return able
}

// firstIdleSlot returns the first in which a schedule has files left and stays silent though k nodes can pay, or 0.
func (c network) firstIdleSlot(schedule harvest.Schedule) int {
	sent := make([]int, len(c.nodes))
	slot := 1
	for _, file := range schedule {
		for ; slot < file.Slot; slot++ {
			if len(c.able(slot, sent)) >= c.k {
				return slot
			}
		}
		for _, node := range file.Nodes {
			sent[node-1]++
		}
		slot++
	}
	return 0
}

// leastDelayWithoutIdling tries every schedule that never idles. It returns never if none carries the files.
func (c network) leastDelayWithoutIdling(ctx context.Context, files int) (int, error) {
	known := map[string]int{}
	var from func(slot, left int, sent []int) int
	from = func(slot, left int, sent []int) int {
		if left == 0 {
			return 0
		}
		if slot+left-1 > c.slots() || ctx.Err() != nil {
			return never
		}
		able := c.able(slot, sent)
		if len(able) < c.k {
			return from(slot+1, left, sent)
		}
		key := fmt.Sprint(slot, sent)
		if least, ok := known[key]; ok {
			return least
		}
		least := never
		for senders := range choose(able, c.k) {
			after := slices.Clone(sent)
			for _, i := range senders {
				after[i]++
			}
			if rest := from(slot+1, left-1, after); rest != never {
				least = min(least, slot+rest)
			}
		}
		known[key] = least
		return least
	}
	least := from(1, files, make([]int, len(c.nodes)))
	return least, ctx.Err()
}

func judgeWithoutIdling(ctx context.Context, t *trial) (finding, error) {
	return t.gravest(t.most, func(files int) (finding, error) {
		least, err := t.leastDelayWithoutIdling(ctx, files)
		if err != nil || least == never {
			return finding{outcome: audit.Outside}, err
		}
		for _, read := range t.forwardReadings(ctx, files) {
			run, err := read(harvest.Best)
			if err != nil || delayOf(run) > least {
				return finding{outcome: audit.Failed}, err
			}
		}
		return finding{outcome: audit.Passed}, nil
	})
}

package labels

import (
	"cmp"
	"slices"

	"github.com/dss-workbench/workbench/systems/harvest"
)

// greedy sends a file whenever k nodes can pay, from those whose charges pay for the most.
func (g *grid) greedy(files int) harvest.Schedule {
	charges := g.charges(0)
	reserve := make([]float64, len(g.nodes))
	schedule := harvest.Schedule{}
	var able []int
	for slot := 1; slot <= g.slots && len(schedule) < files; slot++ {
		able = able[:0]
		for i := range g.nodes {
			n := &g.nodes[i]
			charges[i] = n.collect(charges[i], slot)
			if charges[i] >= n.cost {
				able = append(able, i)
				reserve[i] = float64(charges[i]) / float64(n.cost)
			}
		}
		if len(able) < g.k {
			continue
		}
		slices.SortFunc(able, func(a, b int) int { return cmp.Or(cmp.Compare(reserve[b], reserve[a]), a-b) })
		senders := make([]int, g.k)
		for at, i := range able[:g.k] {
			charges[i] -= g.nodes[i].cost
			senders[at] = i + 1
		}
		slices.Sort(senders)
		schedule = append(schedule, harvest.Transmission{Slot: slot, Nodes: senders})
	}
	return schedule
}

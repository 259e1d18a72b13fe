package scheduling

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// solveGreedily returns an answer whose status is only a guess unless it is certified.
func solveGreedily(ctx context.Context, q Question) (*Answer, error) {
	wanted := q.Files
	if q.Goal == ilp.MostFiles {
		wanted = q.System.Slots()
	}
	schedule, err := greedy(ctx, q.System, wanted)
	if err != nil {
		return nil, err
	}
	answer := newAnswer(Greedy)
	answer.Status = Infeasible
	if q.Goal == ilp.MostFiles || len(schedule) == q.Files {
		answer.Status = statusOf(q.Goal)
		answer.Schedule = schedule
	}
	return answer, finish(ctx, q, answer)
}

// candidate is a node that can pay for a transmission.
type candidate struct {
	node int
	// room is the number of slots until its battery would overflow.
	room int
	// reserve is the number of transmissions that its charge pays for.
	reserve float64
}

// greedy sends a file whenever k nodes can, from those whose batteries would overflow soonest.
// Floating point only ranks the nodes; whether one can pay is decided exactly.
func greedy(ctx context.Context, system *harvest.System, files int) (harvest.Schedule, error) {
	harvested := runningTotals(ctx, system)
	charge := make([]rat.Rat, system.N())
	schedule := harvest.Schedule{}
	var able []candidate
	for slot := 1; slot <= system.Slots() && len(schedule) < files && ctx.Err() == nil; slot++ {
		able = able[:0]
		for i := range charge {
			node := i + 1
			capacity, _ := system.Battery(node)
			charge[i] = rat.Min(capacity, charge[i].Add(system.Energy(node, slot)))
			if charge[i].Cmp(system.Cost(node)) < 0 {
				continue
			}
			stored := charge[i].Float64()
			later := harvested[i][slot:]
			full := later[0] + capacity.Float64() - stored
			room := sort.Search(len(later), func(t int) bool { return later[t] > full })
			able = append(able, candidate{node, room, stored / system.Cost(node).Float64()})
		}
		if len(able) < system.K() {
			continue
		}
		senders := mostUrgent(able, system.K())
		for _, node := range senders {
			charge[node-1] = charge[node-1].Sub(system.Cost(node))
		}
		schedule = append(schedule, harvest.Transmission{Slot: slot, Nodes: senders})
	}
	return schedule, ctx.Err()
}

// runningTotals returns what each node has harvested by each slot, from slot 0.
func runningTotals(ctx context.Context, system *harvest.System) [][]float64 {
	totals := make([][]float64, system.N())
	for i := 0; i < len(totals) && ctx.Err() == nil; i++ {
		totals[i] = make([]float64, system.Slots()+1)
		for slot := 1; slot <= system.Slots(); slot++ {
			totals[i][slot] = totals[i][slot-1] + system.Energy(i+1, slot).Float64()
		}
	}
	return totals
}

// mostUrgent returns, in rising order, the k nodes with the least room, and then the most reserve.
func mostUrgent(able []candidate, k int) []int {
	slices.SortFunc(able, func(a, b candidate) int {
		return cmp.Or(a.room-b.room, cmp.Compare(b.reserve, a.reserve), a.node-b.node)
	})
	nodes := make([]int, k)
	for i := range nodes {
		nodes[i] = able[i].node
	}
	slices.Sort(nodes)
	return nodes
}

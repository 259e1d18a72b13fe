package scheduling

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// longestEasy is about the most slots for which a program with finite batteries is reliably quick.
const longestEasy = 64

// solveWithBatteries solves the 0–1 program, with a greedy schedule at hand. That shortens the
// horizon, settles a long question if it meets Hall's bound, and is the answer left after a stop.
func solveWithBatteries(ctx context.Context, q Question) (*Answer, error) {
	schedule, err := greedy(ctx, q.System, q.Goal, q.Files)
	if err != nil {
		return nil, err
	}
	quick := newAnswer(Greedy)
	if quick.Status = Infeasible; q.Goal == ilp.MostFiles || len(schedule) == q.Files {
		quick.Status, quick.Schedule = statusOf(q.Goal), schedule
	}
	if err := finish(ctx, q, quick); err != nil {
		return nil, err
	}
	if q.Method == Auto && q.System.Slots() > longestEasy && quick.Certified() {
		return quick, nil
	}
	if q.Goal == ilp.MostFiles {
		if quick.AtMost, err = mostByHall(ctx, q.System, len(schedule)); err != nil {
			return nil, err
		}
	}
	answer, err := solveWithin(ctx, q, horizon(q, quick.Schedule))
	switch {
	case answer != nil || err == nil || quick.Status == Infeasible && !quick.Certified():
		return answer, err
	case q.Method == Auto && errors.Is(err, model.ErrTooLarge):
		err = nil
	case ctx.Err() == nil:
		return nil, err
	}
	if !quick.Certified() {
		quick.Status = Feasible
	}
	return quick, err
}

// horizon returns a slot by which an optimal schedule ends, given any schedule of the files.
func horizon(q Question, known harvest.Schedule) int {
	switch {
	case q.Goal == ilp.MostFiles || len(known) == 0:
		return q.System.Slots()
	case q.Goal == ilp.LeastDelay:
		return min(q.System.Slots(), known.Delay()-q.Files*(q.Files-1)/2)
	}
	return known.Time()
}

func solveWithin(ctx context.Context, q Question, deadline int) (_ *Answer, err error) {
	if q.System, err = q.System.Until(deadline); err != nil {
		return nil, err
	}
	return solveBy(ctx, q, ILP)
}

// mostByHall returns the most files that Hall's condition allows, given a number that fits.
func mostByHall(ctx context.Context, system *harvest.System, fitting int) (most int, err error) {
	most = fitting + sort.Search(system.Slots()-fitting, func(more int) bool {
		var proof *harvest.Shortage
		if err == nil {
			proof, err = shortage(ctx, system, fitting+more+1, system.Slots())
		}
		return proof != nil
	})
	return most, err
}

// greedy sends a file whenever k nodes can, from those whose batteries would overflow soonest.
// Floating point only ranks the nodes; whether one can pay is decided exactly.
func greedy(ctx context.Context, system *harvest.System, goal ilp.Goal, files int) (harvest.Schedule, error) {
	type candidate struct {
		node, overflows int
		charge          float64
	}
	harvested := make([][]float64, system.N())
	for i := 0; i < len(harvested) && ctx.Err() == nil; i++ {
		harvested[i] = make([]float64, system.Slots()+1)
		for l := 1; l <= system.Slots(); l++ {
			harvested[i][l] = harvested[i][l-1] + system.Energy(i+1, l).Float64()
		}
	}
	schedule, charge := harvest.Schedule{}, make([]rat.Rat, system.N())
	var able []candidate
	for l := 1; l <= system.Slots() && ctx.Err() == nil && (goal == ilp.MostFiles || len(schedule) < files); l++ {
		able = able[:0]
		for i := range charge {
			capacity, _ := system.Battery(i + 1)
			if charge[i] = rat.Min(capacity, charge[i].Add(system.Energy(i+1, l))); charge[i].Cmp(system.Cost(i+1)) >= 0 {
				stored, later := charge[i].Float64(), harvested[i][l:]
				full := later[0] + capacity.Float64() - stored
				overflows := sort.Search(len(later), func(t int) bool { return later[t] > full })
				able = append(able, candidate{i + 1, overflows, stored / system.Cost(i+1).Float64()})
			}
		}
		if len(able) < system.K() {
			continue
		}
		slices.SortFunc(able, func(a, b candidate) int {
			return cmp.Or(a.overflows-b.overflows, cmp.Compare(b.charge, a.charge), a.node-b.node)
		})
		nodes := make([]int, system.K())
		for at := range nodes {
			nodes[at] = able[at].node
			charge[nodes[at]-1] = charge[nodes[at]-1].Sub(system.Cost(nodes[at]))
		}
		slices.Sort(nodes)
		schedule = append(schedule, harvest.Transmission{Slot: l, Nodes: nodes})
	}
	return schedule, ctx.Err()
}

// describeBatteries fills in Overflows, and MostFiles if there is no schedule.
func describeBatteries(ctx context.Context, q Question, answer *Answer) (err error) {
	schedule := answer.Schedule
	if !answer.Scheduled() {
		q.Goal = ilp.MostFiles
		if answer.MoreMayFit = q.System.Slots() > longestEasy || answer.Method == Greedy; answer.MoreMayFit {
			schedule, err = greedy(ctx, q.System, q.Goal, 0)
		} else {
			schedule, _, err = q.solveILP(ctx, true)
		}
		if err == nil {
			err = replay(ctx, q.System, schedule)
		}
		answer.MostFiles = len(schedule)
	}
	// What overflows after the last of the files that were asked for costs nothing.
	if err == nil && q.Goal != ilp.MostFiles {
		q.System, err = q.System.Until(schedule.Time())
	}
	if err == nil {
		answer.Overflows = q.System.Overflows(schedule)
	}
	return err
}

package scheduling

import (
	"context"
	"errors"
	"sort"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// longestEasy is about the most slots for which a program with finite batteries is reliably quick.
const longestEasy = 64

// solveWithBatteries solves the 0–1 program, with a greedy schedule at hand. That shortens the
// horizon, settles a long question if it meets Hall's bound, and is the answer left after a stop.
func solveWithBatteries(ctx context.Context, q Question) (*Answer, error) {
	quick, err := solveGreedily(ctx, q)
	if err != nil {
		return nil, err
	}
	if q.Method == Auto && q.System.Slots() > longestEasy && quick.Certified() {
		return quick, nil
	}
	if q.Goal == ilp.MostFiles {
		quick.AtMost, err = mostByHall(ctx, q.System, len(quick.Schedule))
		if err != nil {
			return nil, err
		}
	}
	answer, err := solveWithin(ctx, q, horizon(q, quick.Schedule))
	quickAnswers := quick.Scheduled() || quick.Certified()
	switch {
	case answer != nil, err == nil, !quickAnswers:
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
	q.System, err = q.System.Until(deadline)
	if err != nil {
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

// describeBatteries fills in Overflows, and MostFiles if there is no schedule.
func describeBatteries(ctx context.Context, q Question, answer *Answer) (err error) {
	system, schedule := q.System, answer.Schedule
	switch {
	case !answer.Scheduled():
		answer.MoreMayFit = system.Slots() > longestEasy || answer.Method == Greedy
		schedule, err = fullestSchedule(ctx, q, answer.MoreMayFit)
		answer.MostFiles = len(schedule)
	case q.Goal != ilp.MostFiles:
		// What overflows after the last of the files that were asked for costs nothing.
		system, err = system.Until(schedule.Time())
	}
	if err != nil {
		return err
	}
	answer.Overflows = system.Overflows(schedule)
	return nil
}

// fullestSchedule returns a replayed schedule of the most files, or greedily of as many as are easily found.
func fullestSchedule(ctx context.Context, q Question, greedily bool) (schedule harvest.Schedule, err error) {
	q.Goal = ilp.MostFiles
	if greedily {
		schedule, err = greedy(ctx, q.System, q.System.Slots())
	} else {
		schedule, _, err = q.solveILP(ctx, true)
	}
	if err != nil {
		return schedule, err
	}
	return schedule, replay(ctx, q.System, schedule)
}

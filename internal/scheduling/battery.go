package scheduling

import (
	"context"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// longestEasy is about the most slots for which a program with finite batteries is reliably quick.
const longestEasy = 64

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

// describeOverflows fills in Overflows for an answer with a schedule.
func describeOverflows(q Question, answer *Answer) (err error) {
	system := q.System
	if !system.HasBattery() {
		return nil
	}
	if q.Goal != ilp.MostFiles {
		// What overflows after the last of the files that were asked for costs nothing.
		system, err = system.Until(answer.Schedule.Time())
	}
	if err == nil {
		answer.Overflows = system.Overflows(answer.Schedule)
	}
	return err
}

// describeFullest fills in MostFiles and Overflows where the 0–1 program has no schedule.
func describeFullest(ctx context.Context, q Question, answer *Answer) error {
	fullest, err := fullestBySearch(ctx, q, firstSteps)
	if err != nil {
		return err
	}
	answer.MostFiles = len(fullest.Schedule)
	answer.MoreMayFit = !fullest.Certified()
	answer.Overflows = fullest.Overflows
	return nil
}

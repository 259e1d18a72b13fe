package scheduling

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// Goals returns what the question optimises, in order.
func (q Question) Goals() []ilp.Goal {
	if q.Goal == ilp.LeastDelay && q.Files == 0 {
		return []ilp.Goal{ilp.MostFiles, ilp.LeastDelay}
	}
	return []ilp.Goal{q.Goal}
}

// Certificate proves the answer to one of the Goals over its 0–1 program. Hall's condition comes first,
// and branch and bound only where that falls short. If ctx has ended, it proves the range that it can.
func (o *Outcome) Certificate(ctx context.Context, index int) (optimize.Certificate, error) {
	q := o.Question
	if len(q.Goals()) > 1 {
		q.Goal, q.Files = q.Goals()[index], len(o.Answer.Schedule)
	}
	var schedule harvest.Schedule
	if o.Answer.Scheduled() {
		schedule = append(harvest.Schedule{}, o.Answer.Schedule...)
	}
	deadline := horizon(q, schedule)
	system, err := q.System.Until(deadline)
	if err != nil {
		return optimize.Certificate{}, err
	}
	quick := context.WithoutCancel(ctx)
	program, err := ilp.NewHarvest(quick, system, q.Goal, q.Files)
	if err != nil {
		return optimize.Certificate{}, err
	}
	solution, err := program.Prove(quick, schedule)
	if err == nil && !solution.Certified && ctx.Err() == nil {
		solution, err = q.search(ctx, program.Program, solution)
	}
	if err != nil {
		return optimize.Certificate{}, err
	}
	certificate := optimize.Certificate{Program: program.Program, Solution: solution}
	subject := map[ilp.Goal]string{ilp.MostFiles: "number of files", ilp.LeastTime: "finishing slot", ilp.LeastDelay: "sum of slots"}[q.Goal]
	certificate.Scope = []string{
		"It proves " + certificate.Claim(subject) + ".",
		fmt.Sprintf("Its model is the 0-1 program %s for %d nodes, k = %d and slots 1 to %d.", program.Program.Name, system.N(), system.K(), deadline),
	}
	if q.Goal != ilp.MostFiles {
		certificate.Scope = append(certificate.Scope, fmt.Sprintf("The number of files is fixed at %d.", q.Files))
	}
	if deadline < q.System.Slots() && q.Goal != ilp.AnySchedule {
		certificate.Scope = append(certificate.Scope, "Later slots are left out, as a schedule that uses one is worse than the one found.")
	}
	return certificate, nil
}

// search improves on what Hall's condition has proved of a schedule, by branch and bound.
func (q Question) search(ctx context.Context, program *model.Program, known *model.Solution) (*model.Solution, error) {
	solver, err := q.Solver()
	if err != nil {
		return nil, err
	}
	found, err := solver.Solve(ctx, program)
	if unfinished, ok := errors.AsType[*model.UnfinishedError](err); ok {
		found, err = unfinished.Best, nil
	}
	switch {
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return known, nil
	case err != nil:
		return nil, err
	case found.Lemmas == nil:
		return known, nil
	}
	return optimize.ProofOf(program, found, known.Values)
}

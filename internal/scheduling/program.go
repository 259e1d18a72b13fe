package scheduling

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

func solveProgram(ctx context.Context, q Question, answer *Answer) error {
	// Hall's condition is usually a far cheaper proof than branch and bound.
	schedule, solution, err := q.solveILP(ctx, true)
	if err != nil {
		return err
	}
	if q.Goal == ilp.MostFiles && solution.Status != model.Optimal {
		return fmt.Errorf("%w: the solver calls O1 %s, though sending nothing is a schedule", model.ErrDisagreement, solution.Status)
	}
	answer.Engine, answer.Status = solution.Engine, Infeasible
	if solution.Status == model.Optimal {
		answer.Status = statusOf(q.Goal)
		answer.Schedule = schedule
	}
	if solution.Certified {
		answer.Proof = ByBranchAndBound
	}
	return nil
}

func (q Question) solveILP(ctx context.Context, skipProof bool) (harvest.Schedule, *model.Solution, error) {
	program, err := ilp.NewHarvest(ctx, q.System, q.Goal, q.Files)
	if err != nil {
		return nil, nil, q.suggestFast(err)
	}
	solver, err := q.Solver()
	if err != nil {
		return nil, nil, err
	}
	if q.beyondFast() && skipProof && q.System.Slots() > longestEasy && q.Slow != nil {
		q.Slow()
	}
	program.Program.SkipProof = skipProof
	schedule, solution, err := program.Solve(ctx, solver)
	return schedule, solution, q.suggestFast(err)
}

// suggestFast adds a remedy to a size limit, if the fast method can answer.
func (q Question) suggestFast(err error) error {
	q.Method = Fast
	_, unfit := q.Resolve()
	if errors.Is(err, model.ErrTooLarge) && unfit == nil {
		return fmt.Errorf("%w, or --method fast", err)
	}
	return err
}

package scheduling

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// Solve answers the question. If ctx ends when a schedule is known but not yet proved
// optimal, it returns that schedule together with the error.
func Solve(ctx context.Context, q Question) (*Answer, error) {
	method, err := q.Resolve()
	if q.Slow != nil {
		q.Slow = sync.OnceFunc(q.Slow)
	}
	switch {
	case err != nil:
		return nil, err
	case q.Goal == ilp.LeastDelay && q.Files == 0:
		return leastDelayOfMostFiles(ctx, q)
	case q.System.HasBattery():
		return solveWithBatteries(ctx, q)
	case q.Goal == ilp.LeastDelay && method == ILP && q.System.Slots() > longestEasy:
		return leastDelayInLongHorizon(ctx, q)
	}
	return solveBy(ctx, q, method)
}

// leastDelayInLongHorizon keeps slots that no optimum can use out of the program.
func leastDelayInLongHorizon(ctx context.Context, q Question) (*Answer, error) {
	earliest := q
	earliest.Goal = ilp.LeastTime
	known, err := solveBy(ctx, earliest, Fast)
	if err != nil {
		return nil, err
	}
	if !known.Scheduled() {
		return known, nil
	}
	answer, err := solveWithin(ctx, q, horizon(q, known.Schedule))
	if answer == nil && ctx.Err() != nil {
		known.Status = Feasible
		known.Proof = Unproved
		known.Shortage = nil
		return known, err
	}
	return answer, err
}

func solveBy(ctx context.Context, q Question, method Method) (_ *Answer, err error) {
	answer := newAnswer(method)
	switch method {
	case Fast:
		err = solveFast(ctx, q, answer)
	case ILP:
		err = solveProgram(ctx, q, answer)
	default:
		err = runPaper(ctx, q, answer)
	}
	if err != nil {
		return nil, err
	}
	err = finish(ctx, q, answer)
	stoppedInProof := errors.Is(err, ctx.Err()) && answer.Status == Optimal && !method.IsPaper()
	if err != nil && !stoppedInProof {
		return nil, err
	}
	return answer, err
}

// finish replays the schedule, proves the status if it can, and says what was lost.
func finish(ctx context.Context, q Question, answer *Answer) error {
	if err := replay(ctx, q.System, answer.Schedule); err != nil {
		return err
	}
	if err := prove(ctx, q, answer); err != nil {
		return err
	}
	if q.System.HasBattery() {
		return describeBatteries(ctx, q, answer)
	}
	if answer.Scheduled() {
		return nil
	}
	opportunities, err := q.System.Opportunities(ctx)
	if err == nil {
		answer.MostFiles = opportunities.MostFiles()
	}
	return err
}

func leastDelayOfMostFiles(ctx context.Context, q Question) (*Answer, error) {
	count := q
	count.Goal = ilp.MostFiles
	if q.Method == ILP && !q.System.HasBattery() {
		count.Method = Fast
	}
	most, err := Solve(ctx, count)
	if err != nil {
		return nil, err
	}
	q.Files = len(most.Schedule)
	if most.Paper != nil {
		q.Files = most.Paper.Files
	}
	if q.Files == 0 {
		return most, nil
	}
	answer, err := Solve(ctx, q)
	if answer != nil && !most.Certified() {
		answer.Proof = Unproved
		if most.Status == Feasible && answer.Scheduled() {
			answer.Status = Feasible
		}
	}
	return answer, err
}

// statusOf is the status of a schedule that an exact method has found.
func statusOf(goal ilp.Goal) Status {
	if goal == ilp.AnySchedule {
		return Feasible
	}
	return Optimal
}

func solveFast(ctx context.Context, q Question, answer *Answer) error {
	opportunities, err := q.System.Opportunities(ctx)
	if err != nil {
		return err
	}
	files := q.Files
	if q.Goal == ilp.MostFiles {
		files = opportunities.MostFiles()
	}
	if files > opportunities.MostFiles() {
		answer.Status = Infeasible
		return nil
	}
	answer.Status = statusOf(q.Goal)
	answer.Schedule, err = opportunities.Schedule(ctx, files)
	return err
}

// replay ignores a stop: it is quick, and no schedule may be shown without it.
func replay(ctx context.Context, system *harvest.System, schedule harvest.Schedule) error {
	if err := system.Replay(context.WithoutCancel(ctx), schedule); err != nil {
		return fmt.Errorf("%w: the schedule fails its replay: %w", model.ErrDisagreement, err)
	}
	return nil
}

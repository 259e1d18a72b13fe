package scheduling

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// prove looks for an exact argument for the answer's status.
func prove(ctx context.Context, q Question, answer *Answer) error {
	files := len(answer.Schedule)
	time := answer.Schedule.Time()
	switch {
	case answer.Status == Failed:
		var err error
		answer.Shortage, err = shortage(ctx, q.System, answer.Paper.Files, answer.Paper.Deadline)
		return err
	case answer.Status == Infeasible:
		return ruleOut(ctx, q, answer, q.Files, q.System.Slots())
	case q.Goal != ilp.MostFiles && files != q.Files:
		return fmt.Errorf("%w: the schedule has %d files, not %d", model.ErrDisagreement, files, q.Files)
	case q.Goal == ilp.AnySchedule:
		answer.Proof = ByReplay
	case q.Goal == ilp.MostFiles && files == q.System.Slots(), q.Goal != ilp.MostFiles && files == time:
		answer.Proof = ByCounting
	case q.Goal == ilp.MostFiles:
		return ruleOut(ctx, q, answer, files+1, q.System.Slots())
	case q.Goal == ilp.LeastTime:
		return ruleOut(ctx, q, answer, files, time-1)
	case answer.Method != Search:
		return proveDelay(ctx, q, answer)
	}
	return nil
}

// shortage returns a checked proof that the files do not fit by the deadline, or nil.
func shortage(ctx context.Context, system *harvest.System, files, deadline int) (*harvest.Shortage, error) {
	shorter, err := system.Until(deadline)
	if err != nil {
		return nil, err
	}
	proof, err := shorter.Shortage(ctx, files)
	if proof == nil {
		return nil, err
	}
	if err := system.CheckShortage(proof); err != nil {
		return nil, fmt.Errorf("%w: a proof of infeasibility fails its check: %w", model.ErrDisagreement, err)
	}
	return proof, nil
}

// ruleOut tries to prove that the files do not fit by the deadline.
func ruleOut(ctx context.Context, q Question, answer *Answer, files, deadline int) (err error) {
	answer.Shortage, err = shortage(ctx, q.System, files, deadline)
	if answer.Shortage != nil {
		answer.Proof = ByHall
	}
	if !answer.Certified() && q.proved != "" {
		answer.Proof = q.proved
	}
	provedOtherwise := answer.Certified() && q.System.HasBattery()
	if err != nil || answer.Shortage != nil || provedOtherwise {
		return err
	}
	contradiction := fmt.Errorf("%w: by --method %s, %d files do not fit by slot %d, but they do", model.ErrDisagreement, answer.Method, files, deadline)
	if !q.System.HasBattery() {
		return contradiction
	}
	q.System, err = q.System.Until(deadline)
	if err != nil {
		return err
	}
	q.Goal, q.Files = ilp.AnySchedule, files
	_, solution, err := q.solveILP(ctx, false)
	switch {
	case err != nil:
		return unlessSpent(err)
	case solution.Status != model.Infeasible:
		return contradiction
	case solution.Certified:
		answer.Proof = ByBranchAndBound
	}
	return nil
}

// unlessSpent drops the error of a search for a proof that has run out of effort. The answer stands, unproved.
func unlessSpent(err error) error {
	if unfinished, ok := errors.AsType[*model.UnfinishedError](err); ok && errors.Is(unfinished, model.ErrTooLarge) {
		return nil
	}
	return err
}

// proveDelay first tries to show that no file could be sent any earlier even by itself.
func proveDelay(ctx context.Context, q Question, answer *Answer) error {
	if q.proved != "" && q.proved != Unproved {
		answer.Proof = q.proved
		return nil
	}
	eachEarliest := true
	for f := len(answer.Schedule) - 1; f >= 0 && eachEarliest; f-- {
		// A file that follows the one before it directly is as early as that one is.
		if slot := answer.Schedule[f].Slot; slot > answer.Schedule[:f].Time()+1 {
			proof, err := shortage(ctx, q.System, f+1, slot-1)
			if err != nil {
				return err
			}
			eachEarliest = proof != nil
		}
	}
	switch {
	case eachEarliest:
		answer.Proof = ByHall
	case answer.Method.IsPaper():
		answer.Status = Feasible
	case !answer.Certified() && answer.Method == ILP:
		schedule, solution, err := q.solveILP(ctx, false)
		if err != nil || !solution.Certified {
			return unlessSpent(err)
		}
		if solution.Status != model.Optimal || schedule.Delay() != answer.Schedule.Delay() {
			return fmt.Errorf("%w: exact branch and bound does not confirm the least delay %d", model.ErrDisagreement, answer.Schedule.Delay())
		}
		answer.Proof = ByBranchAndBound
	}
	return nil
}

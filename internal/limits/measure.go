package limits

import (
	"context"
	"errors"
	"time"

	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/protect"
)

// watchInterval is how often memory is looked at, and so bounds how far a run can overshoot.
const watchInterval = 10 * time.Millisecond

// Measure solves the paper's program in this process, which should do nothing else and then
// exit: a run that passes its budget is told to stop, but is not waited for.
func Measure(ctx context.Context, solver model.Solver, system protect.System, options lp.Options, budget Budget) (Report, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var result *lp.ProtectionResult
	var elapsed time.Duration
	done := make(chan error, 1)
	go func() {
		start := time.Now()
		var err error
		result, err = lp.Protection{System: system}.Solve(ctx, solver, options)
		elapsed = time.Since(start)
		done <- err
	}()
	ended := func(outcome Outcome) (Report, error) {
		return Report{Run: Run{Method: options.Method, Outcome: outcome}}, nil
	}
	deadline, watch := time.After(budget.Time), time.Tick(watchInterval)
	for {
		select {
		case <-deadline:
			return ended(OverTime)
		case <-watch:
			if peakBytes() > budget.Bytes {
				return ended(OverMemory)
			}
		case err := <-done:
			switch peak := peakBytes(); {
			case errors.Is(err, model.ErrTooLarge):
				return ended(Refused)
			case err != nil:
				return Report{}, err
			case peak > budget.Bytes:
				return ended(OverMemory)
			case elapsed > budget.Time:
				return ended(OverTime)
			default:
				return Report{Run{options.Method, Measured, elapsed.Seconds(), peak}, result.Objective.String(), result.Plan.Storage().String()}, nil
			}
		}
	}
}

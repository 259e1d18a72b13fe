package protect

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/internal/run/measure"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// TimedMethods are the methods whose solves are measured, in the order in which they are shown.
var TimedMethods = []lp.Method{lp.Full, lp.Stream, lp.Reduced, lp.Formula}

// The outcomes of a Run beyond those of package measure. None of these was carried out.
const (
	// Refused means past a stated limit of the method or the engine.
	Refused measure.Outcome = "refused"
	// Predicted means that a smaller run's figures, scaled up, are far over the budget.
	Predicted measure.Outcome = "predicted"
	// Skipped means that a run with no more work went over the budget.
	Skipped measure.Outcome = "skipped"
)

// Run is one method at one size, proof included. The figures are set if it is measured or Predicted.
type Run struct {
	Method  lp.Method       `json:"method"`
	Outcome measure.Outcome `json:"outcome"`
	Seconds float64         `json:"seconds,omitempty"`
	// PeakBytes is the most memory that the process held, or 0 where that cannot be read.
	PeakBytes int64 `json:"peak_bytes,omitempty"`
}

// Measurement is a Run with its answer, by which the methods are checked against each other.
type Measurement struct {
	Run
	Bandwidth, Storage rat.Rat
}

// Timer measures solves of the paper's program.
type Timer struct {
	Solver model.Solver
	Jobs   int
	Budget measure.Budget
}

// Measure solves a problem under a meter.
func (t Timer) Measure(ctx context.Context, meter measure.Meter, problem lp.Protection, method lp.Method) (Measurement, error) {
	var optimum *lp.ProtectionResult
	usage, err := meter(ctx, t.Budget, func(ctx context.Context) (err error) {
		optimum, err = problem.Solve(ctx, t.Solver, lp.Options{Method: method, Jobs: t.Jobs})
		return err
	})
	run := Run{method, usage.Outcome, usage.Time.Seconds(), usage.PeakBytes}
	switch {
	case errors.Is(err, model.ErrTooLarge):
		return Measurement{Run: Run{Method: method, Outcome: Refused}}, nil
	case err != nil:
		return Measurement{}, err
	case usage.Outcome != measure.Measured:
		return Measurement{Run: run}, nil
	}
	return Measurement{run, optimum.Objective, optimum.Plan.Storage()}, nil
}

// Timing is the wall-clock time of one solve.
type Timing struct {
	tabulate.Pair
	Method  lp.Method `json:"method"`
	Seconds float64   `json:"seconds"`
}

// SolveTimes measures each method on the problems in turn, up to the first that it refuses or does not
// finish within the budget. It runs one solve at a time, and calls step after each problem.
func (t Timer) SolveTimes(ctx context.Context, problems []lp.Protection, step func()) ([]Timing, error) {
	var timings []Timing
	methods := TimedMethods
	for _, problem := range problems {
		var finished []lp.Method
		for _, method := range methods {
			run, err := t.Measure(ctx, measure.Fastest, problem, method)
			if err != nil {
				return timings, err
			}
			if run.Outcome == measure.Measured {
				timings = append(timings, Timing{pairOf(problem.System), method, run.Seconds})
				finished = append(finished, method)
			}
		}
		methods = finished
		step()
	}
	return timings, nil
}

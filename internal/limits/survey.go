// Package limits measures how far each protection method goes within a budget of time and memory.
package limits

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Outcome is how a run ended, or why there was none.
type Outcome string

// The outcomes.
const (
	Measured   Outcome = "measured"
	OverTime   Outcome = "over time"
	OverMemory Outcome = "over memory"
	// Refused means past a stated limit of the method or the engine.
	Refused Outcome = "refused"
	// Predicted means not run, as a smaller run's figures, scaled up, are far over the budget.
	Predicted Outcome = "predicted"
	// Skipped means not run, as a run with no more work went over the budget.
	Skipped Outcome = "skipped"
)

// Run is one method at one size. The figures are set if it is Measured or Predicted.
type Run struct {
	Method  lp.Method `json:"method"`
	Outcome Outcome   `json:"outcome"`
	Seconds float64   `json:"seconds,omitempty"`
	// PeakBytes is the most memory that the process held, or 0 where that cannot be read.
	PeakBytes int64 `json:"peak_bytes,omitempty"`
}

// Report is a Run with its answer, by which the methods are checked against each other.
type Report struct {
	Run
	Bandwidth, Storage string
}

// Row is one size. Tight counts the cuts that the optimal plan meets with equality.
type Row struct {
	N              int     `json:"n"`
	K              int     `json:"k"`
	Cuts           rat.Rat `json:"cuts"`
	Essential      rat.Rat `json:"essential"`
	Tight          rat.Rat `json:"tight"`
	TightEssential rat.Rat `json:"tight_essential"`
	Runs           []Run   `json:"runs"`
}

// Budget is what one run may use.
type Budget struct {
	Time  time.Duration
	Bytes int64
}

// Survey runs methods at one size after another, and spares those that are out of reach.
type Survey struct {
	Methods []lp.Method
	Budget  Budget
	// Measure does one run, in a process of its own if its memory is to mean anything.
	Measure func(context.Context, protect.System, lp.Method) (Report, error)

	history map[lp.Method]*history
}

// history is a method's largest finished run and its smallest failed one, by work.
type history struct {
	finished             Run
	finishedAt, failedAt float64
}

// Row counts and measures one size. Ask for the small ones first. On an error the row has
// the runs that were finished.
func (s *Survey) Row(ctx context.Context, system protect.System) (Row, error) {
	row, err := count(ctx, system)
	if err != nil {
		return Row{}, err
	}
	var first *Report
	for _, method := range s.Methods {
		report, err := s.run(ctx, system, method, work(row, method))
		if err != nil {
			return row, err
		}
		if report.Outcome == Measured && first == nil {
			first = &report
		}
		if report.Outcome == Measured && (report.Bandwidth != first.Bandwidth || report.Storage != first.Storage) {
			return row, fmt.Errorf("%w: methods %s and %s have different optima at %v", model.ErrDisagreement, first.Method, method, system)
		}
		row.Runs = append(row.Runs, report.Run)
	}
	return row, nil
}

func count(ctx context.Context, system protect.System) (Row, error) {
	all, err := cuts.Count(ctx, system)
	if err != nil {
		return Row{}, err
	}
	weakest, err := cuts.Weakest(ctx, protect.ClosedForm(system))
	if err != nil {
		return Row{}, err
	}
	tight, tightEssential, err := cuts.Tight(ctx, weakest)
	if err != nil {
		return Row{}, err
	}
	return Row{
		N: system.N(), K: system.K(), Cuts: rat.FromBigInt(all), Essential: rat.Int(cuts.EssentialCount(system)),
		Tight: rat.FromBigInt(tight), TightEssential: rat.Int(tightEssential),
	}, nil
}

// work is what a method's time is taken to be proportional to.
func work(row Row, method lp.Method) float64 {
	switch method {
	case lp.Reduced:
		return row.Essential.Float64()
	case lp.Formula:
		return float64(row.N - row.K)
	}
	return row.Cuts.Float64()
}

func (s *Survey) run(ctx context.Context, system protect.System, method lp.Method, work float64) (Report, error) {
	if _, err := (lp.Protection{System: system}).Choose(ctx, method); errors.Is(err, model.ErrTooLarge) {
		return Report{Run: Run{Method: method, Outcome: Refused}}, nil
	} else if err != nil {
		return Report{}, err
	}
	if s.history == nil {
		s.history = make(map[lp.Method]*history)
	}
	if s.history[method] == nil {
		s.history[method] = &history{}
	}
	past := s.history[method]
	if run, spared := past.spare(method, work, s.Budget); spared {
		return Report{Run: run}, nil
	}
	report, err := s.Measure(ctx, system, method)
	switch {
	case err != nil:
		return Report{}, err
	case report.Outcome == Measured && work > past.finishedAt:
		past.finished, past.finishedAt = report.Run, work
	case report.Outcome == OverTime, report.Outcome == OverMemory:
		past.failedAt = work
	}
	return report, nil
}

// spare returns what to show in place of a run that is not worth starting.
func (h *history) spare(method lp.Method, work float64, budget Budget) (Run, bool) {
	const (
		// A shorter run is mostly start-up, and says little about a larger one.
		tellingSeconds = 0.1
		farOver        = 4
	)
	failed := h.failedAt > 0 && work >= h.failedAt
	if h.finished.Seconds >= tellingSeconds {
		growth := work / h.finishedAt
		predicted := Run{Method: method, Outcome: Predicted, Seconds: h.finished.Seconds * growth}
		if method == lp.Full { // the only one whose memory follows its work
			predicted.PeakBytes = int64(float64(h.finished.PeakBytes) * growth)
		}
		over := predicted.Seconds > budget.Time.Seconds() || predicted.PeakBytes > budget.Bytes
		if failed && over || predicted.Seconds > farOver*budget.Time.Seconds() {
			return predicted, true
		}
	}
	return Run{Method: method, Outcome: Skipped}, failed
}

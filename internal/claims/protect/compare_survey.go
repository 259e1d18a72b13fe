package protect

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/run/measure"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

const maxSurveySizes = 10_000

// SurveySizes returns the problems that the ranges select. A nil ks stands for n/2.
func SurveySizes(ns, ks []int) ([]lp.Protection, error) {
	pairs, err := tabulate.Growth{N: ns, Rate: rat.New(1, 2)}.Pairs()
	if ks != nil {
		pairs, err = tabulate.Ranges{N: ns, K: ks}.Pairs()
	}
	switch {
	case errors.Is(err, model.ErrTooLarge), len(pairs) > maxSurveySizes:
		return nil, fmt.Errorf("the ranges are %w: the limit is %d pairs of n and k; narrow them", model.ErrTooLarge, maxSurveySizes)
	case err != nil:
		return nil, err
	}
	return Problems(pairs)
}

// Survey finds how far each method goes within a budget, and spares the runs that are out of reach.
type Survey struct {
	Methods []lp.Method
	Budget  measure.Budget
	// Measure does one run, in a process of its own if its memory is to mean anything.
	Measure func(context.Context, protect.System, lp.Method) (Measurement, error)
}

// SurveyRow is one size. Tight counts the cuts that the optimal plan meets with equality.
type SurveyRow struct {
	tabulate.Pair
	Cuts           rat.Rat `json:"cuts"`
	Essential      rat.Rat `json:"essential"`
	Tight          rat.Rat `json:"tight"`
	TightEssential rat.Rat `json:"tight_essential"`
	Runs           []Run   `json:"runs"`
}

// Rows counts and measures the problems, which rise in size, and calls step after each.
// With an error come the runs that were finished.
func (s Survey) Rows(ctx context.Context, problems []lp.Protection, step func()) ([]SurveyRow, error) {
	rows := []SurveyRow{}
	histories := make([]runHistory, len(s.Methods))
	for _, problem := range problems {
		row, err := s.row(ctx, problem, histories)
		if len(row.Runs) > 0 {
			rows = append(rows, row)
		}
		if err != nil {
			return rows, err
		}
		step()
	}
	return rows, nil
}

func (s Survey) row(ctx context.Context, problem lp.Protection, histories []runHistory) (SurveyRow, error) {
	row, err := newSurveyRow(ctx, problem.System)
	if err != nil {
		return SurveyRow{}, err
	}
	var first *Measurement
	for i, method := range s.Methods {
		got, err := s.run(ctx, problem, method, row.work(method), &histories[i])
		if err != nil {
			return row, err
		}
		if got.Outcome == measure.Measured {
			first = cmp.Or(first, &got)
			if !got.Bandwidth.Equal(first.Bandwidth) || !got.Storage.Equal(first.Storage) {
				return row, fmt.Errorf("%w: methods %s and %s have different optima at %v", model.ErrDisagreement, first.Method, method, problem.System)
			}
		}
		row.Runs = append(row.Runs, got.Run)
	}
	return row, nil
}

func newSurveyRow(ctx context.Context, system protect.System) (SurveyRow, error) {
	counts, err := countCuts(ctx, system)
	if err != nil {
		return SurveyRow{}, err
	}
	weakest, err := cuts.Weakest(ctx, protect.ClosedForm(system))
	if err != nil {
		return SurveyRow{}, err
	}
	tight, tightEssential, err := cuts.Tight(ctx, weakest)
	if err != nil {
		return SurveyRow{}, err
	}
	return SurveyRow{
		Pair: counts.Pair, Cuts: counts.Cuts, Essential: rat.Int(counts.Essential),
		Tight: rat.FromBigInt(tight), TightEssential: rat.Int(tightEssential),
	}, nil
}

// work is what a method's time is taken to be proportional to.
func (r SurveyRow) work(method lp.Method) float64 {
	switch method {
	case lp.Reduced:
		return r.Essential.Float64()
	case lp.Formula:
		return float64(r.N - r.K)
	}
	return r.Cuts.Float64()
}

func (s Survey) run(ctx context.Context, problem lp.Protection, method lp.Method, work float64, past *runHistory) (Measurement, error) {
	_, err := problem.Choose(ctx, method)
	if errors.Is(err, model.ErrTooLarge) {
		return Measurement{Run: Run{Method: method, Outcome: Refused}}, nil
	}
	if err != nil {
		return Measurement{}, err
	}
	if run, spared := past.spare(method, work, s.Budget); spared {
		return Measurement{Run: run}, nil
	}
	got, err := s.Measure(ctx, problem.System, method)
	switch {
	case got.Outcome == measure.Measured && work > past.finishedAt:
		past.finished = got.Run
		past.finishedAt = work
	case got.Outcome == measure.OverTime, got.Outcome == measure.OverMemory:
		past.failedAt = work
	}
	return got, err
}

// runHistory is a method's largest finished run and its smallest failed one, by work.
type runHistory struct {
	finished             Run
	finishedAt, failedAt float64
}

// spare returns what to show in place of a run that is not worth starting.
func (h *runHistory) spare(method lp.Method, work float64, budget measure.Budget) (Run, bool) {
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

// Reach is the largest n that a method solved within the budget, or 0 if none, with its least k.
type Reach struct {
	Method lp.Method `json:"method"`
	tabulate.Pair
}

// Reached returns each method's Reach in the survey's rows.
func (s Survey) Reached(rows []SurveyRow) []Reach {
	reached := make([]Reach, len(s.Methods))
	for i, method := range s.Methods {
		reached[i].Method = method
	}
	for _, row := range rows {
		for i, run := range row.Runs {
			if run.Outcome == measure.Measured && row.N > reached[i].N {
				reached[i].Pair = row.Pair
			}
		}
	}
	return reached
}

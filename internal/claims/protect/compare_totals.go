package protect

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Totals are the measures of a whole plan.
type Totals struct {
	// Bandwidth is δ, Storage is σ, and FinalStorage is α_k.
	Bandwidth    rat.Rat `json:"bandwidth"`
	Storage      rat.Rat `json:"storage"`
	FinalStorage rat.Rat `json:"final_storage"`
}

// savedFrom returns the share of each of the baseline's measures that t saves.
func (t Totals) savedFrom(baseline Totals) Totals {
	share := func(own, other rat.Rat) rat.Rat { return other.Sub(own).Quo(other) }
	return Totals{
		Bandwidth:    share(t.Bandwidth, baseline.Bandwidth),
		Storage:      share(t.Storage, baseline.Storage),
		FinalStorage: share(t.FinalStorage, baseline.FinalStorage),
	}
}

// TotalsRow compares the strategies for one pair.
type TotalsRow struct {
	tabulate.Pair
	tabulate.Solved
	Strategies[Totals]
	// SavedFromMS and SavedFromMRB are the shares of those strategies' totals that OP saves.
	SavedFromMS  Totals `json:"saved_from_ms"`
	SavedFromMRB Totals `json:"saved_from_mrb"`
	// MaxFlow is the least maximum flow over all stages, in files, if that was checked.
	MaxFlow *Strategies[rat.Rat] `json:"max_flow"`
}

// LeastFlow returns the least MaxFlow of the three plans, or nil if they were not checked.
func (r TotalsRow) LeastFlow() *rat.Rat {
	if r.MaxFlow == nil {
		return nil
	}
	flows := r.MaxFlow.All()
	return new(slices.MinFunc(flows[:], rat.Rat.Cmp))
}

// Totals returns a row for each problem. Those with n up to flowNodes are checked by max-flow,
// and the error wraps model.ErrDisagreement if one of their plans loses the file.
func (c Comparison) Totals(ctx context.Context, problems []lp.Protection, flowNodes int) ([]TotalsRow, error) {
	for _, problem := range problems {
		system := problem.System
		if system.N() <= flowNodes && cuts.GraphEdges(system, system.K()) > cuts.MaxGraphEdges {
			return nil, fmt.Errorf("%v is %w for --max-flow: its graph has more than %d edges; drop that flag", system, model.ErrTooLarge, cuts.MaxGraphEdges)
		}
	}
	if err := c.admit(ctx, problems); err != nil {
		return nil, err
	}
	rows, err := tabulate.Rows(ctx, "strategies", problems, func(ctx context.Context, problem lp.Protection) (TotalsRow, error) {
		return c.totalsRow(ctx, problem, problem.System.N() <= flowNodes)
	})
	return rows, errors.Join(err, lostFile(rows))
}

func (c Comparison) totalsRow(ctx context.Context, problem lp.Protection, checkFlow bool) (TotalsRow, error) {
	plans, solved, err := c.solve(ctx, problem)
	if err != nil {
		return TotalsRow{}, err
	}
	totals := eachStrategy(plans, func(plan protect.Plan) Totals {
		return Totals{
			Bandwidth:    plan.Bandwidth().Mul(c.Size),
			Storage:      plan.Storage().Mul(c.Size),
			FinalStorage: plan.Alpha(problem.System.K()).Mul(c.Size),
		}
	})
	row := TotalsRow{
		Pair: pairOf(problem.System), Solved: solved, Strategies: totals,
		SavedFromMS: totals.OP.savedFrom(totals.MS), SavedFromMRB: totals.OP.savedFrom(totals.MRB),
	}
	if checkFlow {
		row.MaxFlow, err = leastMaxFlows(ctx, plans)
	}
	return row, err
}

// leastMaxFlows returns, for each plan, the least maximum flow of any stage.
func leastMaxFlows(ctx context.Context, plans Strategies[protect.Plan]) (*Strategies[rat.Rat], error) {
	var least [3]rat.Rat
	for i, plan := range plans.All() {
		flow, err := leastFlow(ctx, plan)
		if err != nil {
			return nil, err
		}
		least[i] = flow
	}
	return &Strategies[rat.Rat]{least[0], least[1], least[2]}, nil
}

func lostFile(rows []TotalsRow) error {
	for _, row := range rows {
		if row.MaxFlow == nil {
			continue
		}
		for i, flow := range row.MaxFlow.All() {
			if flow.Cmp(rat.Int(1)) < 0 {
				return fmt.Errorf("%w: at %v the maximum flow under %s is only %v of the file", model.ErrDisagreement, row.Pair, StrategyNames[i], flow)
			}
		}
	}
	return nil
}

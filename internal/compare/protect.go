package compare

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

const (
	// SolvedFailures is the largest n − k for which lp.Auto solves the program when the closed form would do.
	SolvedFailures = 30
	// maxStages bounds the sum of n − k over a table's rows, which the length of their numbers follows.
	maxStages = 10_000_000
)

// ErrNoPlan is the error for budgets that no plan meets.
var ErrNoPlan = errors.New("no plan meets the budgets; 'workbench protect' with the same flags shows why")

// Protection sets the strategies of Zhao et al. side by side.
type Protection struct {
	Method lp.Method
	Solver Opener
	// Size is the size of the file, which multiplies every amount.
	Size rat.Rat
}

// Strategies holds a value for the optimum, for minimum storage and for minimum repair bandwidth.
type Strategies[T any] struct {
	OP  T `json:"op"`
	MS  T `json:"ms"`
	MRB T `json:"mrb"`
}

// StrategyNames is in the order of Strategies.All.
var StrategyNames = [3]string{"OP", "MS", "MRB"}

// All returns the values for OP, MS and MRB.
func (s Strategies[T]) All() [3]T { return [3]T{s.OP, s.MS, s.MRB} }

func eachStrategy[From, To any](s Strategies[From], convert func(From) To) Strategies[To] {
	return Strategies[To]{convert(s.OP), convert(s.MS), convert(s.MRB)}
}

// Problems returns the problem without weights or budgets for each pair.
func Problems(pairs []Pair) ([]lp.Protection, error) {
	problems := make([]lp.Protection, len(pairs))
	for i, pair := range pairs {
		system, err := protect.New(pair.N, pair.K)
		if err != nil {
			return nil, err
		}
		problems[i].System = system
	}
	return problems, nil
}

func (p Protection) method(ctx context.Context, problem lp.Protection) (lp.Method, error) {
	if p.Method == lp.Auto && problem.System.Failures() <= SolvedFailures {
		return problem.Choose(ctx, lp.Reduced)
	}
	return problem.Choose(ctx, p.Method)
}

func admitStages(problems []lp.Protection) error {
	stages := 0
	for _, problem := range problems {
		if stages += problem.System.Failures(); stages > maxStages {
			return fmt.Errorf("the table is %w: n − k adds up to more than %d over its rows; narrow --n or --k", model.ErrTooLarge, maxStages)
		}
	}
	return nil
}

// admit refuses at once what a later row would refuse.
func (p Protection) admit(ctx context.Context, problems []lp.Protection) error {
	if err := admitStages(problems); err != nil {
		return err
	}
	for _, problem := range problems {
		if _, err := p.method(ctx, problem); err != nil {
			return err
		}
	}
	return nil
}

func (p Protection) plans(ctx context.Context, problem lp.Protection) (plans Strategies[protect.Plan], solved Solved, err error) {
	method, err := p.method(ctx, problem)
	var solver model.Solver
	if err == nil && method != lp.Formula {
		solver, err = p.Solver()
	}
	if err != nil {
		return plans, solved, err
	}
	optimum, err := problem.Solve(ctx, solver, lp.Options{Method: method, Jobs: 1})
	switch {
	case err != nil:
		return plans, solved, fmt.Errorf("%v: %w", problem.System, err)
	case optimum.Status != model.Optimal:
		return plans, solved, ErrNoPlan
	}
	plans = Strategies[protect.Plan]{optimum.Plan, protect.MinimumStorage(problem.System), protect.MinimumRepairBandwidth(problem.System)}
	return plans, Solved{string(method), optimum.Engine, optimum.Certified}, nil
}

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
	return Totals{share(t.Bandwidth, baseline.Bandwidth), share(t.Storage, baseline.Storage), share(t.FinalStorage, baseline.FinalStorage)}
}

// TotalsRow compares the strategies for one pair.
type TotalsRow struct {
	Pair
	Solved
	Strategies[Totals]
	// SavedFromMS and SavedFromMRB are the shares of those strategies' totals that OP saves.
	SavedFromMS  Totals `json:"saved_from_ms"`
	SavedFromMRB Totals `json:"saved_from_mrb"`
	// MaxFlow is the least maximum flow over all stages, in files, if that was checked.
	MaxFlow *Strategies[rat.Rat] `json:"max_flow"`
}

// Totals returns a row for each problem. Those with n up to flowNodes are checked by max-flow,
// and the error wraps model.ErrDisagreement if one of their plans loses the file.
func (p Protection) Totals(ctx context.Context, problems []lp.Protection, flowNodes int) ([]TotalsRow, error) {
	for _, problem := range problems {
		if system := problem.System; system.N() <= flowNodes && cuts.GraphEdges(system, system.K()) > cuts.MaxGraphEdges {
			return nil, fmt.Errorf("%v is %w for --max-flow: its graph has more than %d edges; drop that flag", system, model.ErrTooLarge, cuts.MaxGraphEdges)
		}
	}
	if err := p.admit(ctx, problems); err != nil {
		return nil, err
	}
	rows, err := eachRow(ctx, "strategies", problems, func(ctx context.Context, problem lp.Protection) (TotalsRow, error) {
		return p.totals(ctx, problem, problem.System.N() <= flowNodes)
	})
	return rows, errors.Join(err, lostFile(rows))
}

func (p Protection) totals(ctx context.Context, problem lp.Protection, checkFlow bool) (TotalsRow, error) {
	plans, solved, err := p.plans(ctx, problem)
	if err != nil {
		return TotalsRow{}, err
	}
	k := problem.System.K()
	totals := eachStrategy(plans, func(plan protect.Plan) Totals {
		return Totals{plan.Bandwidth().Mul(p.Size), plan.Storage().Mul(p.Size), plan.Alpha(k).Mul(p.Size)}
	})
	row := TotalsRow{Pair{problem.System.N(), k}, solved, totals, totals.OP.savedFrom(totals.MS), totals.OP.savedFrom(totals.MRB), nil}
	if checkFlow {
		row.MaxFlow = new(eachStrategy(plans, func(plan protect.Plan) rat.Rat {
			flows, failure := cuts.MaxFlows(ctx, plan)
			if failure != nil {
				err = failure
				return rat.Rat{}
			}
			return slices.MinFunc(flows, rat.Rat.Cmp)
		}))
	}
	return row, err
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

// Amounts are what a plan does in one stage. The last stage sends nothing, and has no Beta or Traffic.
type Amounts struct {
	Alpha   rat.Rat  `json:"alpha"`
	Beta    *rat.Rat `json:"beta,omitempty"`
	Traffic *rat.Rat `json:"traffic,omitempty"`
}

// Stage compares the strategies while some number of nodes is alive.
type Stage struct {
	Nodes int `json:"nodes"`
	Strategies[Amounts]
}

// PlanRow holds the stages of one pair, from n nodes down to k.
type PlanRow struct {
	Pair
	Solved
	Stages []Stage `json:"stages"`
}

// Plans returns a row for each problem.
func (p Protection) Plans(ctx context.Context, problems []lp.Protection) ([]PlanRow, error) {
	stages := 0
	for _, problem := range problems {
		if stages += problem.System.Failures() + 1; stages > MaxRows {
			return nil, tooManyRows("narrow --n or --k")
		}
	}
	if err := p.admit(ctx, problems); err != nil {
		return nil, err
	}
	return eachRow(ctx, "plans", problems, func(ctx context.Context, problem lp.Protection) (PlanRow, error) {
		plans, solved, err := p.plans(ctx, problem)
		if err != nil {
			return PlanRow{}, err
		}
		row := PlanRow{Pair: Pair{problem.System.N(), problem.System.K()}, Solved: solved}
		for nodes := row.N; nodes >= row.K; nodes-- {
			row.Stages = append(row.Stages, Stage{nodes, eachStrategy(plans, func(plan protect.Plan) Amounts {
				amounts := Amounts{Alpha: plan.Alpha(nodes).Mul(p.Size)}
				if nodes > row.K {
					amounts.Beta, amounts.Traffic = new(plan.Beta(nodes).Mul(p.Size)), new(plan.Traffic(nodes).Mul(p.Size))
				}
				return amounts
			})})
		}
		return row, nil
	})
}

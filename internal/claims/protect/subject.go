package protect

import (
	"context"
	"math/big"
	"sync"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

var subject = audit.Subject[pair, solutions]{
	Space:       questionPairs,
	Solved:      solvedBy(byProgram, lp.Reduced),
	Independent: solvedBy(byClosedForm, lp.Formula),
	Describe:    pair.Describe,
	Definitions: []audit.Definition[solutions]{
		audit.Parameter("n", "nodes at the start", func(m solutions) int { return m.N }),
		audit.Parameter("k", "nodes at the end", func(m solutions) int { return m.K }),
		audit.Solved("bandwidth", "δ, the least total traffic, in files", audit.Field(opPlan, protect.Plan.Bandwidth)),
		audit.Solved("storage", "σ, the least storage that goes with it", audit.Field(opPlan, protect.Plan.Storage)),
		audit.Solved("alpha(m)", "what each of m nodes stores, for k ≤ m ≤ n", audit.From(opPlan, alphaAt)),
		audit.Solved("beta(s)", "what each of s nodes sends to each other one, for k < s ≤ n", audit.From(opPlan, inStage(protect.Plan.Beta))),
		audit.Solved("traffic(s)", "all that the stage with s nodes sends", audit.From(opPlan, inStage(protect.Plan.Traffic))),
		audit.Solved("flow(m)", "the maximum flow to m survivors, for k ≤ m < n", bySurvivors(opFlows)),
		audit.Solved("least_cut(m)", "the least capacity in the paper's c(n,m), for k ≤ m < n", bySurvivors(opLeastCuts)),
		audit.Given("ms_bandwidth", "δ of the strategy MS", audit.Field(msPlan, protect.Plan.Bandwidth)),
		audit.Given("ms_storage", "σ of MS", audit.Field(msPlan, protect.Plan.Storage)),
		audit.Given("ms_alpha(m)", "α_m of MS", audit.From(msPlan, alphaAt)),
		audit.Given("mrb_bandwidth", "δ of the strategy MRB", audit.Field(mrbPlan, protect.Plan.Bandwidth)),
		audit.Given("mrb_storage", "σ of MRB", audit.Field(mrbPlan, protect.Plan.Storage)),
		audit.Given("mrb_alpha(m)", "α_m of MRB", audit.From(mrbPlan, alphaAt)),
		audit.Given("cuts", "the number of cuts", audit.Field(cutCount, rat.FromBigInt)),
	},
}

func questionPairs(s *audit.Scope, solving bool) (audit.Space[pair], error) {
	if solving {
		return s.QuestionPairs(maxSolvedNodes)
	}
	return s.QuestionPairs(protect.MaxNodes)
}

type solutions struct {
	pair
	// engine is the one that found op, once it has. A checked proposal needs no HiGHS.
	engine  *string
	op      func() (protect.Plan, error)
	ms, mrb func() protect.Plan
	// flows and leastCuts are those of OP, for n−1, ..., k survivors.
	flows, leastCuts func() ([]rat.Rat, error)
	cutCount         func() (*big.Int, error)
}

func opPlan(m solutions) (protect.Plan, error)   { return m.op() }
func msPlan(m solutions) (protect.Plan, error)   { return m.ms(), nil }
func mrbPlan(m solutions) (protect.Plan, error)  { return m.mrb(), nil }
func opFlows(m solutions) ([]rat.Rat, error)     { return m.flows() }
func opLeastCuts(m solutions) ([]rat.Rat, error) { return m.leastCuts() }
func cutCount(m solutions) (*big.Int, error)     { return m.cutCount() }

func solvedBy(name string, method lp.Method) audit.Method[pair, solutions] {
	open := func(ctx context.Context, a *audit.Auditor, p pair) (solutions, error) {
		system, err := protect.New(p.N, p.K)
		options := lp.Options{Method: method, Propose: p.N > maxEngineNodes}
		engine := a.Solver.Name()
		op := sync.OnceValues(func() (protect.Plan, error) {
			result, err := solveForOP(ctx, a.Solver, p, options)
			if err != nil {
				return protect.Plan{}, err
			}
			engine = result.Engine
			return result.Plan, nil
		})
		ofOP := func(list func(context.Context, protect.Plan) ([]rat.Rat, error)) func() ([]rat.Rat, error) {
			return sync.OnceValues(func() ([]rat.Rat, error) {
				plan, err := op()
				if err != nil {
					return nil, err
				}
				return list(ctx, plan)
			})
		}
		return solutions{
			pair:      p,
			engine:    &engine,
			op:        op,
			ms:        sync.OnceValue(func() protect.Plan { return protect.MinimumStorage(system) }),
			mrb:       sync.OnceValue(func() protect.Plan { return protect.MinimumRepairBandwidth(system) }),
			flows:     ofOP(cuts.MaxFlows),
			leastCuts: ofOP(leastCapacities),
			cutCount:  sync.OnceValues(func() (*big.Int, error) { return cuts.Count(ctx, system) }),
		}, err
	}
	account := func(m solutions) audit.Confirmation {
		if method == lp.Formula {
			return audit.Confirmation{Method: name}
		}
		return audit.Confirmation{Method: name, Engine: *m.engine}
	}
	return audit.Method[pair, solutions]{Name: name, Open: open, Account: account}
}

func leastCapacities(ctx context.Context, plan protect.Plan) ([]rat.Rat, error) {
	weakest, err := cuts.Weakest(ctx, plan)
	var capacities []rat.Rat
	for _, bottleneck := range weakest {
		capacities = append(capacities, bottleneck.Capacity)
	}
	return capacities, err
}

// bySurvivors reads the entry for m from a list for n−1, ..., k survivors.
func bySurvivors(list func(solutions) ([]rat.Rat, error)) audit.Getter[solutions] {
	return func(m solutions, at []int) (rat.Rat, error) {
		if err := audit.CheckIndex("m", at[0], m.K, m.N-1); err != nil {
			return rat.Rat{}, err
		}
		values, err := list(m)
		if err != nil {
			return rat.Rat{}, err
		}
		return values[m.N-1-at[0]], nil
	}
}

func alphaAt(plan protect.Plan, at []int) (rat.Rat, error) {
	if err := audit.CheckIndex("m", at[0], plan.System().K(), plan.System().N()); err != nil {
		return rat.Rat{}, err
	}
	return plan.Alpha(at[0]), nil
}

func inStage(amount func(protect.Plan, int) rat.Rat) audit.Getter[protect.Plan] {
	return func(plan protect.Plan, at []int) (rat.Rat, error) {
		if err := audit.CheckIndex("s", at[0], plan.System().K()+1, plan.System().N()); err != nil {
			return rat.Rat{}, err
		}
		return amount(plan, at[0]), nil
	}
}

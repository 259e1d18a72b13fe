package verify

import (
	"context"
	"sync"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

type protectModels struct {
	pair
	op, ms, mrb      func() (protect.Plan, error)
	flows, leastCuts func() ([]rat.Rat, error)
	cuts             func() (rat.Rat, error)
}

func openProtect(ctx context.Context, a *auditor, p pair, independent bool) (protectModels, error) {
	system, err := protect.New(p.n, p.k)
	method := lp.Reduced
	if independent {
		method = lp.Formula
	}
	strategy := func(plan func(protect.System) protect.Plan) func() (protect.Plan, error) {
		return sync.OnceValues(func() (protect.Plan, error) { return plan(system), nil })
	}
	op := sync.OnceValues(func() (protect.Plan, error) { return a.optimalPlan(ctx, p, method) })
	return protectModels{
		pair: p, op: op, ms: strategy(protect.MinimumStorage), mrb: strategy(protect.MinimumRepairBandwidth),
		flows: then(op, func(plan protect.Plan) ([]rat.Rat, error) { return cuts.MaxFlows(ctx, plan) }),
		leastCuts: then(op, func(plan protect.Plan) (capacities []rat.Rat, err error) {
			weakest, err := cuts.Weakest(ctx, plan)
			for _, bottleneck := range weakest {
				capacities = append(capacities, bottleneck.Capacity)
			}
			return capacities, err
		}),
		cuts: sync.OnceValues(func() (rat.Rat, error) {
			count, err := cuts.Count(ctx, system)
			if err != nil {
				return rat.Rat{}, err
			}
			return rat.FromBigInt(count), nil
		}),
	}, err
}

var protectSubject = subject[pair, protectModels]{
	name: "protect", open: openProtect, describe: describePair,
	methods: [2]string{"the linear program", "the closed form with its dual solution"},
	space: pairSpace(func(_ *scope, solving bool) int {
		if solving {
			return maxSolvedNodes
		}
		return protect.MaxNodes
	}),
	quantities: []quantity[protectModels]{
		parameter("n", "nodes at the start", func(m protectModels) int { return m.n }),
		parameter("k", "nodes at the end", func(m protectModels) int { return m.k }),
		solvedFor("bandwidth", "δ, the least total traffic, in files", readFrom(opPlan, planBandwidth)),
		solvedFor("storage", "σ, the least storage that goes with it", readFrom(opPlan, planStorage)),
		solvedFor("alpha(m)", "what each of m nodes stores, for k ≤ m ≤ n", readFrom(opPlan, planAlpha)),
		solvedFor("beta(s)", "what each of s nodes sends to each other one, for k < s ≤ n", readFrom(opPlan, ofStage(protect.Plan.Beta))),
		solvedFor("traffic(s)", "all that the stage with s nodes sends", readFrom(opPlan, ofStage(protect.Plan.Traffic))),
		solvedFor("flow(m)", "the maximum flow to m survivors, for k ≤ m < n",
			bySurvivors(func(m protectModels) ([]rat.Rat, error) { return m.flows() })),
		solvedFor("least_cut(m)", "the least capacity in the paper's c(n,m), for k ≤ m < n",
			bySurvivors(func(m protectModels) ([]rat.Rat, error) { return m.leastCuts() })),
		given("ms_bandwidth", "δ of the strategy MS", readFrom(msPlan, planBandwidth)),
		given("ms_storage", "σ of MS", readFrom(msPlan, planStorage)),
		given("ms_alpha(m)", "α_m of MS", readFrom(msPlan, planAlpha)),
		given("mrb_bandwidth", "δ of the strategy MRB", readFrom(mrbPlan, planBandwidth)),
		given("mrb_storage", "σ of MRB", readFrom(mrbPlan, planStorage)),
		given("mrb_alpha(m)", "α_m of MRB", readFrom(mrbPlan, planAlpha)),
		given("cuts", "the number of cuts", func(m protectModels, _ []int) (rat.Rat, error) { return m.cuts() }),
	},
}

func opPlan(m protectModels) (protect.Plan, error)  { return m.op() }
func msPlan(m protectModels) (protect.Plan, error)  { return m.ms() }
func mrbPlan(m protectModels) (protect.Plan, error) { return m.mrb() }

// bySurvivors reads the entry for m from a list for n−1, ..., k survivors.
func bySurvivors(list func(protectModels) ([]rat.Rat, error)) func(protectModels, []int) (rat.Rat, error) {
	return func(m protectModels, at []int) (rat.Rat, error) {
		if err := indexError("m", at[0], m.k, m.n-1); err != nil {
			return rat.Rat{}, err
		}
		return readFrom(list, func(values []rat.Rat, _ []int) (rat.Rat, error) { return values[m.n-1-at[0]], nil })(m, at)
	}
}

func planBandwidth(plan protect.Plan, _ []int) (rat.Rat, error) { return plan.Bandwidth(), nil }

func planStorage(plan protect.Plan, _ []int) (rat.Rat, error) { return plan.Storage(), nil }

func planAlpha(plan protect.Plan, at []int) (rat.Rat, error) {
	if err := indexError("m", at[0], plan.System().K(), plan.System().N()); err != nil {
		return rat.Rat{}, err
	}
	return plan.Alpha(at[0]), nil
}

func ofStage(amount func(protect.Plan, int) rat.Rat) func(protect.Plan, []int) (rat.Rat, error) {
	return func(plan protect.Plan, at []int) (rat.Rat, error) {
		if err := indexError("s", at[0], plan.System().K()+1, plan.System().N()); err != nil {
			return rat.Rat{}, err
		}
		return amount(plan, at[0]), nil
	}
}

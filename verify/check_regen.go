package verify

import (
	"context"
	"slices"
	"sync"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/regen"
)

type regenModels struct {
	code     regen.Code
	corners  func() ([]regen.Point, error)
	msr, mbr func() (regen.Point, error)
	// best returns errNoValue if no point meets the goal's budget.
	best func(lp.RegenGoal) (regen.Point, error)
}

func openRegen(ctx context.Context, a *auditor, p pair, independent bool) (regenModels, error) {
	code, err := regen.New(p.k, p.n-1)
	m := regenModels{code: code}
	if independent {
		m.corners = sync.OnceValues(func() ([]regen.Point, error) { return code.Corners(), nil })
		m.best = func(goal lp.RegenGoal) (regen.Point, error) { return bestOnCurve(code, goal) }
	} else {
		m.corners = sync.OnceValues(func() ([]regen.Point, error) { return lp.RegenCorners(ctx, a.solver, code) })
		m.best = func(goal lp.RegenGoal) (regen.Point, error) {
			point, feasible, err := lp.SolveRegen(ctx, a.solver, code, goal)
			if err == nil && !feasible {
				err = errNoValue
			}
			return point, err
		}
	}
	m.msr = sync.OnceValues(func() (regen.Point, error) { return m.best(lp.RegenGoal{LeastStorage: true}) })
	m.mbr = sync.OnceValues(func() (regen.Point, error) { return m.best(lp.RegenGoal{}) })
	return m, err
}

// bestOnCurve meets a goal without a solver. Its budget, if any, is on the quantity that it does not minimise.
func bestOnCurve(code regen.Code, goal lp.RegenGoal) (regen.Point, error) {
	corners, budget, spent := code.Corners(), goal.MaxAlpha, pointAlpha
	if goal.LeastStorage {
		slices.Reverse(corners)
		budget, spent = goal.MaxBandwidth, regen.Code.Bandwidth
	}
	over := slices.IndexFunc(corners, func(p regen.Point) bool { return budget.Finite && spent(code, p).Cmp(budget.Value) > 0 })
	switch over {
	case -1:
		return corners[len(corners)-1], nil
	case 0:
		return regen.Point{}, errNoValue
	}
	from, to := corners[over-1], corners[over]
	share := budget.Value.Sub(spent(code, from)).Quo(spent(code, to).Sub(spent(code, from)))
	between := func(x, y rat.Rat) rat.Rat { return x.Add(y.Sub(x).Mul(share)) }
	return regen.Point{Alpha: between(from.Alpha, to.Alpha), Beta: between(from.Beta, to.Beta)}, nil
}

// coordinate reads α, β or γ from a point.
type coordinate func(regen.Code, regen.Point) rat.Rat

func pointAlpha(_ regen.Code, p regen.Point) rat.Rat { return p.Alpha }
func pointBeta(_ regen.Code, p regen.Point) rat.Rat  { return p.Beta }

func atMSR(read coordinate) func(regenModels, []int) (rat.Rat, error) {
	return func(m regenModels, _ []int) (rat.Rat, error) {
		point, err := m.msr()
		return read(m.code, point), err
	}
}

func atMBR(read coordinate) func(regenModels, []int) (rat.Rat, error) {
	return func(m regenModels, _ []int) (rat.Rat, error) {
		point, err := m.mbr()
		return read(m.code, point), err
	}
}

func atCorner(read coordinate) func(regenModels, []int) (rat.Rat, error) {
	return func(m regenModels, at []int) (rat.Rat, error) {
		corners, err := m.corners()
		if err == nil {
			err = indexError("i", at[0], 1, len(corners))
		}
		if err != nil {
			return rat.Rat{}, err
		}
		return read(m.code, corners[at[0]-1]), nil
	}
}

// maxBudgetSolves is how many programs with a budget one instance may need.
const maxBudgetSolves = 1000

// withinBudget returns a quantity that is solved anew for each value of its argument.
func withinBudget(name, argument, meaning string, read coordinate, goal func(model.Bound) lp.RegenGoal) quantity[regenModels] {
	return quantity[regenModels]{
		Name:    expr.Name{Name: name, Arguments: []string{argument}, Fractional: true, Steps: expr.MaxWork / maxBudgetSolves},
		meaning: meaning, solved: true,
		value: func(m regenModels, budget []rat.Rat) (rat.Rat, error) {
			point, err := m.best(goal(model.At(budget[0])))
			return read(m.code, point), err
		},
	}
}

var regenSubject = subject[pair, regenModels]{
	name: "regen", open: openRegen, describe: describeRegen,
	methods: [2]string{"the linear program over 2^k cuts", "the formula for the corners"},
	space: pairSpace(func(s *scope, solving bool) int {
		if solving {
			return regenNodeLimit(s.options.K)
		}
		return regen.MaxHelpers + 1
	}),
	quantities: []quantity[regenModels]{
		parameter("n", "nodes", func(m regenModels) int { return m.code.D() + 1 }),
		parameter("k", "nodes that recover the file", func(m regenModels) int { return m.code.K() }),
		parameter("d", "helpers in a repair, which is n−1", func(m regenModels) int { return m.code.D() }),
		solvedFor("msr_alpha", "α, what a node stores, at the end with the least storage", atMSR(pointAlpha)),
		solvedFor("msr_beta", "β, what a helper sends, at that end", atMSR(pointBeta)),
		solvedFor("msr_gamma", "γ = dβ, the traffic of a repair, at that end", atMSR(regen.Code.Bandwidth)),
		solvedFor("mbr_alpha", "α at the end with the least traffic", atMBR(pointAlpha)),
		solvedFor("mbr_beta", "β at that end", atMBR(pointBeta)),
		solvedFor("mbr_gamma", "γ at that end", atMBR(regen.Code.Bandwidth)),
		solvedFor("corners", "the number of corners of the trade-off", func(m regenModels, _ []int) (rat.Rat, error) {
			corners, err := m.corners()
			return rat.Int(len(corners)), err
		}),
		solvedFor("alpha(i)", "α at corner i; corner 1 has the least storage", atCorner(pointAlpha)),
		solvedFor("beta(i)", "β at corner i", atCorner(pointBeta)),
		solvedFor("gamma(i)", "γ at corner i", atCorner(regen.Code.Bandwidth)),
		withinBudget("least_gamma", "a", "the least γ if α ≤ a; it may be infeasible", regen.Code.Bandwidth,
			func(budget model.Bound) lp.RegenGoal { return lp.RegenGoal{MaxAlpha: budget} }),
		withinBudget("least_alpha", "g", "the least α if γ ≤ g; it may be infeasible", pointAlpha,
			func(budget model.Bound) lp.RegenGoal { return lp.RegenGoal{LeastStorage: true, MaxBandwidth: budget} }),
	},
}

func describeRegen(p pair) (string, Counterexample) {
	return p.String(), Counterexample{Instance: Instance{N: p.n, K: p.k, D: p.n - 1}}
}

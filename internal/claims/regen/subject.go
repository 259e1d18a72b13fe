package regen

import (
	"context"
	"slices"
	"sync"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/regen"
)

var subject = audit.Subject[pair, solutions]{
	Space:       questionPairs,
	Solved:      audit.Method[pair, solutions]{Name: "the linear program over 2^k cuts", Open: openProgram},
	Independent: audit.Method[pair, solutions]{Name: "the formula for the corners", Open: openFormula},
	Describe:    describe,
	Definitions: []audit.Definition[solutions]{
		audit.Parameter("n", "nodes", func(m solutions) int { return m.code.D() + 1 }),
		audit.Parameter("k", "nodes that recover the file", func(m solutions) int { return m.code.K() }),
		audit.Parameter("d", "helpers in a repair, which is n−1", func(m solutions) int { return m.code.D() }),
		audit.Solved("msr_alpha", "α, what a node stores, at the end with the least storage", atMSR(alphaOf)),
		audit.Solved("msr_beta", "β, what a helper sends, at that end", atMSR(betaOf)),
		audit.Solved("msr_gamma", "γ = dβ, the traffic of a repair, at that end", atMSR(gammaOf)),
		audit.Solved("mbr_alpha", "α at the end with the least traffic", atMBR(alphaOf)),
		audit.Solved("mbr_beta", "β at that end", atMBR(betaOf)),
		audit.Solved("mbr_gamma", "γ at that end", atMBR(gammaOf)),
		audit.Solved("corners", "the number of corners of the trade-off", countCorners),
		audit.Solved("alpha(i)", "α at corner i; corner 1 has the least storage", atCorner(alphaOf)),
		audit.Solved("beta(i)", "β at corner i", atCorner(betaOf)),
		audit.Solved("gamma(i)", "γ at corner i", atCorner(gammaOf)),
		withinBudget("least_gamma", "a", "the least γ if α ≤ a; it may be infeasible", leastGamma),
		withinBudget("least_alpha", "g", "the least α if γ ≤ g; it may be infeasible", leastAlpha),
	},
}

func questionPairs(s *audit.Scope, solving bool) (audit.Space[pair], error) {
	if solving {
		return s.QuestionPairs(solvableNodes(s.Options.K))
	}
	return s.QuestionPairs(regen.MaxHelpers + 1)
}

func describe(p pair, options audit.Options) audit.Description {
	described := p.Describe(options)
	described.Instance.D = p.N - 1
	return described
}

type solutions struct {
	code     regen.Code
	corners  func() ([]regen.Point, error)
	msr, mbr func() (regen.Point, error)
	// best returns audit.ErrInfeasible if no point meets the goal's budget.
	best func(lp.RegenGoal) (regen.Point, error)
}

func newModels(code regen.Code, corners func() ([]regen.Point, error), best func(lp.RegenGoal) (regen.Point, error)) solutions {
	return solutions{
		code:    code,
		corners: sync.OnceValues(corners),
		msr:     sync.OnceValues(func() (regen.Point, error) { return best(lp.RegenGoal{LeastStorage: true}) }),
		mbr:     sync.OnceValues(func() (regen.Point, error) { return best(lp.RegenGoal{}) }),
		best:    best,
	}
}

func openProgram(ctx context.Context, a *audit.Auditor, p pair) (solutions, error) {
	code, err := codeOf(p)
	corners := func() ([]regen.Point, error) { return lp.RegenCorners(ctx, a.Solver, code) }
	best := func(goal lp.RegenGoal) (regen.Point, error) {
		point, feasible, err := lp.SolveRegen(ctx, a.Solver, code, goal)
		if err == nil && !feasible {
			err = audit.ErrInfeasible
		}
		return point, err
	}
	return newModels(code, corners, best), err
}

func openFormula(_ context.Context, _ *audit.Auditor, p pair) (solutions, error) {
	code, err := codeOf(p)
	corners := func() ([]regen.Point, error) { return code.Corners(), nil }
	best := func(goal lp.RegenGoal) (regen.Point, error) { return bestOnCurve(code, goal) }
	return newModels(code, corners, best), err
}

// bestOnCurve meets a goal without a solver. Its budget, if any, is on the quantity that it does not minimise.
func bestOnCurve(code regen.Code, goal lp.RegenGoal) (regen.Point, error) {
	corners := code.Corners()
	budget, spent := goal.MaxAlpha, alphaOf
	if goal.LeastStorage {
		slices.Reverse(corners)
		budget, spent = goal.MaxBandwidth, gammaOf
	}
	over := slices.IndexFunc(corners, func(p regen.Point) bool { return budget.Finite && spent(code, p).Cmp(budget.Value) > 0 })
	switch over {
	case -1:
		return corners[len(corners)-1], nil
	case 0:
		return regen.Point{}, audit.ErrInfeasible
	}
	from, to := corners[over-1], corners[over]
	share := budget.Value.Sub(spent(code, from)).Quo(spent(code, to).Sub(spent(code, from)))
	between := func(x, y rat.Rat) rat.Rat { return x.Add(y.Sub(x).Mul(share)) }
	return regen.Point{Alpha: between(from.Alpha, to.Alpha), Beta: between(from.Beta, to.Beta)}, nil
}

// coordinate reads α, β or γ from a point.
type coordinate func(regen.Code, regen.Point) rat.Rat

func alphaOf(_ regen.Code, p regen.Point) rat.Rat    { return p.Alpha }
func betaOf(_ regen.Code, p regen.Point) rat.Rat     { return p.Beta }
func gammaOf(code regen.Code, p regen.Point) rat.Rat { return code.Bandwidth(p) }

func atMSR(read coordinate) audit.Getter[solutions] {
	return func(m solutions, _ []int) (rat.Rat, error) {
		point, err := m.msr()
		return read(m.code, point), err
	}
}

func atMBR(read coordinate) audit.Getter[solutions] {
	return func(m solutions, _ []int) (rat.Rat, error) {
		point, err := m.mbr()
		return read(m.code, point), err
	}
}

func countCorners(m solutions, _ []int) (rat.Rat, error) {
	corners, err := m.corners()
	return rat.Int(len(corners)), err
}

func atCorner(read coordinate) audit.Getter[solutions] {
	return func(m solutions, at []int) (rat.Rat, error) {
		corners, err := m.corners()
		if err != nil {
			return rat.Rat{}, err
		}
		if err := audit.CheckIndex("i", at[0], 1, len(corners)); err != nil {
			return rat.Rat{}, err
		}
		return read(m.code, corners[at[0]-1]), nil
	}
}

// maxBudgetSolves is how many programs with a budget one instance may need.
const maxBudgetSolves = 1000

// withinBudget defines a quantity that is solved anew for each value of its argument.
func withinBudget(name, argument, meaning string, value func(solutions, []rat.Rat) (rat.Rat, error)) audit.Definition[solutions] {
	return audit.Definition[solutions]{
		Name:    expr.Name{Name: name, Arguments: []string{argument}, Fractional: true, Steps: expr.MaxWork / maxBudgetSolves},
		Meaning: meaning,
		Solved:  true,
		Value:   value,
	}
}

func leastGamma(m solutions, budget []rat.Rat) (rat.Rat, error) {
	point, err := m.best(lp.RegenGoal{MaxAlpha: model.At(budget[0])})
	return m.code.Bandwidth(point), err
}

func leastAlpha(m solutions, budget []rat.Rat) (rat.Rat, error) {
	point, err := m.best(lp.RegenGoal{LeastStorage: true, MaxBandwidth: model.At(budget[0])})
	return point.Alpha, err
}

package protect

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// costedPair is a system with an objective: the paper's if costs is nil, and otherwise
// a price for each α_m and β_(m+1), by rising m.
type costedPair struct {
	pair
	costs []int
}

func (c costedPair) String() string { return fmt.Sprintf("%v with the costs %v", c.pair, c.costs) }

// costedPairs has every pair with the paper's objective, and then random objectives,
// which reach other corners of the feasible region.
func costedPairs(quick, deep, limit int) audit.Spaces[costedPair] {
	return func(s *audit.Scope) ([]audit.Space[costedPair], error) {
		pairs, err := s.Pairs(quick, deep, limit)
		all := audit.Expand(pairs, 1, func(p pair) []costedPair { return []costedPair{{pair: p}} })

		largest := s.Depth(quick-2, quick)
		description := fmt.Sprintf("n ≤ %d and a random cost for each α and β", largest)
		random := audit.Sampled(s, s.FurtherTrials(100, 5000), description, func(r *rand.Rand) costedPair { return drawCosts(r, largest) })
		return []audit.Space[costedPair]{all, random}, err
	}
}

func drawCosts(r *rand.Rand, largest int) costedPair {
	var c costedPair
	c.N = 3 + r.IntN(largest-2)
	c.K = 1 + r.IntN(c.N-1)
	for range 2 * (c.N - c.K) {
		c.costs = append(c.costs, 1+r.IntN(1<<r.IntN(10)))
	}
	return c
}

// optimise returns an optimal plan, and the values of its objectives.
func (c costedPair) optimise(ctx context.Context, a *audit.Auditor, method lp.Method) (protect.Plan, []rat.Rat, error) {
	if c.costs == nil {
		plan, err := optimalPlan(ctx, a, c.pair, method)
		if err != nil {
			return plan, nil, err
		}
		return plan, []rat.Rat{plan.Bandwidth(), plan.Storage()}, nil
	}
	system, err := protect.New(c.N, c.K)
	if err != nil {
		return protect.Plan{}, nil, err
	}
	program, err := lp.Protection{System: system}.Program(ctx, method)
	if err != nil {
		return protect.Plan{}, nil, err
	}
	var objective model.Expr
	for i := range c.N - c.K {
		objective = objective.Plus(rat.Int(c.costs[2*i]), program.Alpha(c.K+i))
		objective = objective.Plus(rat.Int(c.costs[2*i+1]), program.Beta(c.K+i+1))
	}
	program.SetObjective(model.Minimize, objective)
	solution, err := a.Solver.Solve(ctx, program.Program)
	if err != nil {
		return protect.Plan{}, nil, err
	}
	if solution.Status != model.Optimal {
		return protect.Plan{}, nil, fmt.Errorf("%w: %v has an optimum, but the program is %s", model.ErrDisagreement, c, solution.Status)
	}
	plan, err := program.Plan(solution.Values)
	return plan, []rat.Rat{solution.Objective}, err
}

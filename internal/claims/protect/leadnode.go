package protect

import (
	"context"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/models"
	"github.com/dss-workbench/workbench/rat"
)

// The claims about the shipped model lead-node are proved in docs/lead-node.md.

const leadNodeScheme = anyPair + "; the scheme is the shipped model lead-node, our reading of the paper's future work"

var leadNodePairs = audit.EveryPair(12, 24, 60)

type leadNodeKey pair

// leadNodeBandwidth solves the model file, over every order of failures and every choice of lead nodes.
func leadNodeBandwidth(ctx context.Context, a *audit.Auditor, p pair) (rat.Rat, error) {
	return audit.Remember(a, leadNodeKey(p), func() (rat.Rat, error) {
		file, err := loadModel(ctx, "lead-node")
		if err != nil {
			return rat.Rat{}, err
		}
		solution, err := file.Solve(ctx, a.Solver, models.Int("n", p.N), models.Int("k", p.K))
		if err != nil {
			return rat.Rat{}, err
		}
		return solution.Point["bandwidth"], nil
	})
}

// roundCost is the traffic of a round among s nodes, after which any m of them hold the file.
func roundCost(s, m int) rat.Rat { return rat.Int(s - 1).Quo(rat.Int(m)) }

// cheapestChains returns, at index m from k to n, the least traffic of rounds that lead from n nodes down to m.
func cheapestChains(p pair) []rat.Rat {
	least := make([]rat.Rat, p.N+1)
	for m := p.N - 1; m >= p.K; m-- {
		var costs []rat.Rat
		for s := m + 1; s <= p.N; s++ {
			costs = append(costs, least[s].Add(roundCost(s, m)))
		}
		least[m] = slices.MinFunc(costs, rat.Rat.Cmp)
	}
	return least
}

func judgeLeadNode(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	bandwidth, err := leadNodeBandwidth(ctx, a, p)
	isOneRound := bandwidth.Equal(roundCost(p.N, p.K))
	return audit.PassedIf(bandwidth.Equal(cheapestChains(p)[p.K]) && isOneRound == (p.N < 4*p.K)), err
}

func judgeLeadNodeGap(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	bandwidth, err := leadNodeBandwidth(ctx, a, p)
	if err != nil {
		return audit.Outside, err
	}
	plan, err := optimalPlan(ctx, a, p, lp.Reduced)
	if err != nil {
		return audit.Outside, err
	}
	if p.N <= 2*p.K {
		return audit.PassedIf(bandwidth.Equal(plan.Bandwidth())), nil
	}
	return audit.PassedIf(bandwidth.Cmp(plan.Bandwidth()) > 0), nil
}

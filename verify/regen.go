package verify

import (
	"context"
	"slices"

	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/systems/regen"
)

func init() {
	register(Claim{
		ID:    "regen.msr-mbr",
		Place: "the two ends of the storage–repair trade-off",
		Statement: "The linear program over the 2^k cuts has its least storage at α = 1/k, β = 1/(k(d−k+1)), " +
			"and its least repair bandwidth at β = 2/(k(2d−k+1)), α = dβ.",
		Hypotheses: "1 ≤ k ≤ d, with d = n−1 helpers",
		search:     search[pair]{spaces: regenSpaces(9, 13), test: testRegenEnds},
	}, Claim{
		ID:    "regen.corners",
		Place: "the storage–repair trade-off",
		Statement: "The trade-off that the linear program traces has exactly k corners: " +
			"β = 2/((2k−i−1)i + 2k(d−k+1)) and α = (d−k+1+i)β, for i = 0..k−1.",
		Hypotheses: "1 ≤ k ≤ d, with d = n−1 helpers",
		search:     search[pair]{spaces: regenSpaces(8, 12), test: testRegenCorners, evidence: regenEvidence},
	})
}

func regenSpaces(quick, deep int) func(*scope) ([]space[pair], error) {
	return func(s *scope) ([]space[pair], error) {
		all, err := s.pairs(quick, deep, regenNodeLimit(s.options.K))
		return []space[pair]{all}, err
	}
}

// regenNodeLimit returns the largest n at which every allowed k has a program that fits.
func regenNodeLimit(ks []int) int {
	if len(ks) > 0 && ks[len(ks)-1] <= lp.MaxRegenK {
		return regen.MaxHelpers + 1
	}
	return lp.MaxRegenK + 1
}

func samePoint(a, b regen.Point) bool { return a.Alpha.Equal(b.Alpha) && a.Beta.Equal(b.Beta) }

func testRegenEnds(ctx context.Context, a *auditor, p pair) (outcome, error) {
	code, err := regen.New(p.k, p.n-1)
	if err != nil {
		return outside, err
	}
	smallest, _, err := lp.SolveRegen(ctx, a.solver, code, lp.RegenGoal{LeastStorage: true})
	if err != nil {
		return outside, err
	}
	cheapest, _, err := lp.SolveRegen(ctx, a.solver, code, lp.RegenGoal{})
	return passedIf(samePoint(smallest, code.MSR()) && samePoint(cheapest, code.MBR())), err
}

func testRegenCorners(ctx context.Context, a *auditor, p pair) (outcome, error) {
	code, err := regen.New(p.k, p.n-1)
	if err != nil {
		return outside, err
	}
	corners, err := lp.RegenCorners(ctx, a.solver, code)
	return passedIf(slices.EqualFunc(corners, code.Corners(), samePoint)), err
}

func regenEvidence(ctx context.Context, a *auditor) ([]Table, error) {
	code, err := regen.New(5, 9)
	if err != nil {
		return nil, err
	}
	solved, err := lp.RegenCorners(ctx, a.solver, code)
	if err != nil {
		return nil, err
	}
	table := Table{Title: "The corners at k = 5, d = 9, from MSR to MBR", Columns: []string{"α by LP", "β by LP", "α by formula", "β by formula"}}
	for i, corner := range code.Corners()[:min(code.K(), len(solved))] {
		table.add(solved[i].Alpha, solved[i].Beta, corner.Alpha, corner.Beta)
	}
	return []Table{table}, nil
}

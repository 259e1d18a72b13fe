package regen

import (
	"context"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/systems/regen"
)

// solvablePairs is every pair in the scope, up to the largest program that fits.
func solvablePairs(quick, deep int) audit.Spaces[pair] {
	return func(s *audit.Scope) ([]audit.Space[pair], error) {
		return audit.EveryPair(quick, deep, solvableNodes(s.Options.K))(s)
	}
}

// solvableNodes returns the largest n at which every allowed k has a program that fits.
func solvableNodes(ks []int) int {
	if len(ks) > 0 && ks[len(ks)-1] <= lp.MaxRegenK {
		return regen.MaxHelpers + 1
	}
	return lp.MaxRegenK + 1
}

func codeOf(p pair) (regen.Code, error) { return regen.New(p.K, p.N-1) }

func samePoint(a, b regen.Point) bool { return a.Alpha.Equal(b.Alpha) && a.Beta.Equal(b.Beta) }

func judgeEnds(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	code, err := codeOf(p)
	if err != nil {
		return audit.Outside, err
	}
	smallest, _, err := lp.SolveRegen(ctx, a.Solver, code, lp.RegenGoal{LeastStorage: true})
	if err != nil {
		return audit.Outside, err
	}
	cheapest, _, err := lp.SolveRegen(ctx, a.Solver, code, lp.RegenGoal{})
	return audit.PassedIf(samePoint(smallest, code.MSR()) && samePoint(cheapest, code.MBR())), err
}

func judgeCorners(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	code, err := codeOf(p)
	if err != nil {
		return audit.Outside, err
	}
	agree, err := cornersAgree(ctx, a.Solver, code)
	return audit.PassedIf(agree), err
}

func cornersEvidence(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
	code, err := regen.New(5, 9)
	if err != nil {
		return nil, err
	}
	solved, err := lp.RegenCorners(ctx, a.Solver, code)
	if err != nil {
		return nil, err
	}
	table := audit.Table{
		Title:   "The corners at k = 5, d = 9, from MSR to MBR",
		Columns: []string{"α by LP", "β by LP", "α by formula", "β by formula"},
	}
	for i, corner := range code.Corners()[:min(code.K(), len(solved))] {
		table.Add(solved[i].Alpha, solved[i].Beta, corner.Alpha, corner.Beta)
	}
	return []audit.Table{table}, nil
}

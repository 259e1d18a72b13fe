package lp

import (
	"context"
	"errors"
	"slices"

	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// SolveBlended minimises the paper's single objective δ + ε·σ, where Solve takes the two
// in order. Of several optima it returns the one with the least storage, so the plan has
// the least bandwidth only if every optimum has.
func (q Protection) SolveBlended(ctx context.Context, solver model.Solver, epsilon rat.Rat) (protect.Plan, error) {
	if q.Packets != 0 || epsilon.Sign() <= 0 {
		return protect.Plan{}, errors.New("a blended objective needs ε > 0 and no packets")
	}
	p, search, err := q.search(ctx, solver)
	if err != nil {
		return protect.Plan{}, err
	}
	defer search.Close()
	blend := slices.Concat(p.Bandwidth(), p.Storage().Times(epsilon))
	best, err := search.Optimize(ctx, optimize.Least(blend), optimize.Least(p.Storage()))
	if err == nil {
		err = best.Err()
	}
	if err != nil {
		return protect.Plan{}, inBudgetTerms(err)
	}
	return p.Plan(best.Values())
}

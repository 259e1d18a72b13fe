package lp

import (
	"context"
	"errors"
	"slices"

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
	search, err := newReducedSearch(ctx, solver, q)
	if err != nil {
		return protect.Plan{}, err
	}
	defer search.release()
	blend := slices.Clone(search.Bandwidth())
	for _, term := range search.Storage() {
		blend = blend.Plus(term.Coef.Mul(epsilon), term.Var)
	}
	best, err := search.minimise(ctx, blend, search.Storage())
	if err == nil && !best.feasible() {
		err = errors.New("no plan meets the budgets; raise them")
	}
	return best.plan, err
}

package highs

import (
	"errors"
	"math"

	"github.com/dss-workbench/workbench/model"
)

// A linear program with this many terms and this many rows per variable is given to HiGHS as its
// dual. HiGHS factorises a basis as large as the rows are many, so for a full cut enumeration
// the dual, with one row per variable, takes a fraction of the time and memory.
const (
	tallTerms       = 50_000
	tallRowsPerCols = 100
)

func isTall(p *model.Program) bool {
	return !p.HasIntegers() && p.NumTerms() >= tallTerms && p.NumRows() >= tallRowsPerCols*len(p.Variables())
}

// passDual changes options for good, so the instance is discarded after the solve.
func (s *session) passDual(r rows) error {
	return errors.Join(
		s.h.setInt("simplex_strategy", primalSimplex),
		s.h.setInt("simplex_scale_strategy", noScaling), // the numbers are scaled already
		s.h.pass(dualOf(s.columns, r)),
	)
}

// dualOf turns min cᵀx over rows and bounds into min −bᵀy − lᵀv − uᵀw with Aᵀy + v + w = c.
// Its columns are y, then v and w of each variable in turn. It takes over the memory of r.
func dualOf(c columns, r rows) (columns, rows) {
	count := len(r.lower) + 2*len(c.cost)
	dual := columns{cost: make([]float64, 0, count), lower: make([]float64, 0, count), upper: make([]float64, 0, count)}
	multiplier := func(lower, upper float64) {
		side, least, most := 0.0, 0.0, 0.0
		if !math.IsInf(lower, 0) {
			side, most = lower, math.Inf(1)
		}
		if !math.IsInf(upper, 0) {
			side, least = upper, math.Inf(-1)
		}
		dual.cost = append(dual.cost, -side)
		dual.lower = append(dual.lower, least)
		dual.upper = append(dual.upper, most)
	}
	for i := range r.lower {
		multiplier(r.lower[i], r.upper[i])
	}
	for j := range c.cost {
		multiplier(c.lower[j], math.Inf(1))
		multiplier(math.Inf(-1), c.upper[j])
		r.index = append(r.index, int32(j), int32(j))
		r.value = append(r.value, 1, 1)
		r.start = append(r.start, int32(len(r.value)-1), int32(len(r.value)))
	}
	return dual, rows{lower: c.cost, upper: c.cost, start: r.start, index: r.index, value: r.value, byColumn: true}
}

// proposalFromDual reads the program's answer off its dual: what is basic in one is not in the other.
func (s *session) proposalFromDual(status model.Status) *model.Solution {
	n, m := len(s.columns.scale), len(s.rows.scale)
	// A dual without a feasible point leaves both other answers open; the exact engine settles it.
	solution := &model.Solution{Status: model.Unbounded, Engine: s.Name()}
	switch status {
	case model.Unbounded:
		solution.Status = model.Infeasible
		if ray := make([]float64, m+2*n); s.h.primalRay(ray) {
			solution.Duals = s.multipliers(ray[:m])
		}
	case model.Optimal:
		solution.Status = model.Optimal
		if prices := make([]float64, n); s.h.rowPrices(prices) {
			for j := range prices {
				prices[j] = -prices[j]
			}
			solution.Values = s.unscaled(prices)
		}
	}
	multipliers, equations := make([]int32, m+2*n), make([]int32, n)
	if !s.h.basis(multipliers, equations) {
		return solution
	}
	solution.Basis = &model.Basis{}
	for i, place := range multipliers[:m] {
		if place == placeBasic {
			solution.Basis.Tight = append(solution.Basis.Tight, model.Row(i))
		}
	}
	for j, equation := range equations {
		switch atLower, atUpper := multipliers[m+2*j] == placeBasic, multipliers[m+2*j+1] == placeBasic; {
		case atUpper:
			solution.Basis.AtUpper = append(solution.Basis.AtUpper, model.Var(j))
		case !atLower && equation != placeBasic:
			solution.Basis.Basic = append(solution.Basis.Basic, model.Var(j))
		}
	}
	return solution
}

package branch

import (
	"context"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/model"
)

// The work of a floating-point solve, in the time that the exact simplex takes to visit a coefficient.
const (
	solveWork     = 2_000
	termsPerWork  = 4  // for setting it up
	termsPerPivot = 32 // likewise, for each pivot
)

// load states the relaxation afresh, with these cuts.
func (s *Search) load(cuts []*row) {
	s.Close()
	s.relaxed = s.program.Clone()
	s.relaxed.SetObjective(model.Minimize, s.cost)
	if s.guide == nil {
		return
	}
	s.floatCost = make([]float64, len(s.rest))
	for _, term := range s.cost {
		s.floatCost[term.Var] = approximate(term.Coef)
	}
	floats, err := s.guide.Relax(s.floatCost)
	if err != nil {
		return // the exact engine does without
	}
	s.floats = floats
	rows := make([]*row, s.program.NumRows())
	var terms model.Expr
	for r := range model.Row(len(rows)) {
		terms = s.program.AppendTerms(terms[:0], r)
		relation, rhs := s.program.RHS(r)
		rows[r] = newRow(r, terms, relation, rhs)
	}
	s.addRows(append(rows, cuts...))
}

// addRows lists rows of the program, or cuts, in the relaxation.
func (s *Search) addRows(rows []*row) {
	plain := make([]Row, len(rows))
	for i, r := range rows {
		plain[i] = r.Row
		if at := int(r.id) - s.program.NumRows(); at >= 0 {
			s.relaxed.Family("lemma", "").Add(s.lemmas[at].Terms, model.AtLeast, s.lemmas[at].Least, at)
		}
	}
	s.rows = append(s.rows, rows...)
	if s.floats.AddRows(plain) != nil {
		s.guide = nil
		s.load(nil)
	}
}

// estimate solves the relaxation within the box, in floating point.
func (s *Search) estimate(ctx context.Context) Estimate {
	if s.floats == nil {
		return Estimate{Status: model.Unknown}
	}
	estimate := s.floats.Solve(ctx, s.box.low, s.box.high)
	size := int64(s.relaxed.NumTerms() + 4*(len(s.rows)+len(s.rest)))
	s.work += solveWork + size/termsPerWork + int64(estimate.Pivots)*size/termsPerPivot
	return estimate
}

// boundSafely proves what it can of a node from an estimate's duals, and reports whether they proved anything.
func (s *Search) boundSafely(n *node, estimate Estimate) bool {
	if estimate.Status == model.Infeasible {
		weights := weigh(s.rows, estimate.Duals, 1)
		empty := s.safeBound(nil, weights) > 0
		if empty {
			s.record(n, &proof{weights: weights, empty: true}, model.Bound{})
		}
		return empty
	}
	if estimate.Status != model.Optimal {
		return false
	}
	for _, factor := range []float64{1, shrink} {
		weights := weigh(s.rows, estimate.Duals, factor)
		if bound := s.safeBound(s.floatCost, weights); !math.IsInf(bound, -1) {
			s.record(n, &proof{weights: weights}, model.At(exactly(bound)))
			return true
		}
	}
	return false
}

// boundExactly solves a node's relaxation in rationals. If that is unbounded, the tree starts again.
func (s *Search) boundExactly(ctx context.Context, n *node) (*model.Solution, error) {
	var start *model.Basis
	if s.floats != nil {
		start = s.floats.Basis()
	}
	solution, work, err := s.exact.Solve(ctx, s.relaxed, s.box.lower, s.box.upper, start, s.effort-s.work)
	s.work += work
	if err != nil {
		return nil, err
	}
	if solution.Status == model.Unbounded {
		s.ray, s.least = solution.Ray, solution.Objective
		s.minimize(nil)
		return solution, nil
	}
	duals := slices.Clone(solution.Duals)
	for i, dual := range duals {
		if int(dual.Row) >= s.program.NumRows() {
			duals[i].Row = s.rows[dual.Row].id
		}
	}
	s.record(n, &proof{duals: duals, empty: solution.Status == model.Infeasible}, model.At(solution.Objective))
	return solution, nil
}

// record keeps a proof if it is better than the one that the node has.
func (s *Search) record(n *node, p *proof, bound model.Bound) {
	if p.empty || !n.bound.Finite || bound.Value.Cmp(n.bound.Value) > 0 {
		n.proof, n.bound = p, bound
		s.weights += p.size()
	}
}

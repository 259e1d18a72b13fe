package highs

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/dss-workbench/workbench/internal/branch"
	"github.com/dss-workbench/workbench/model"
)

const (
	// interruptTime is how long a stopped search waits for HiGHS to hand over its best point.
	interruptTime = 250 * time.Millisecond
)

// Propose is Solve for exact branch and bound. If HiGHS runs out of nodes or ctx ends,
// the answer is its best point so far, with the status Feasible, or else Unknown.
func (l *Library) Propose(ctx context.Context, p *model.Program, nodes int) (*model.Solution, error) {
	s := &session{library: l}
	change, err := s.prepare(ctx, p)
	if err != nil {
		return nil, err
	}
	var solution *model.Solution
	done := make(chan struct{})
	go func() {
		defer close(done)
		solution, err = s.searchWithin(ctx, change, nodes)
		if err != nil || solution.Status == model.Feasible || solution.Status == model.Unknown {
			s.discard()
		}
		s.release()
	}()
	select {
	case <-done:
		return solution, err
	case <-ctx.Done():
	}
	select {
	case <-done:
		return solution, err
	case <-time.After(interruptTime): // presolve does not poll
		return nil, ctx.Err()
	}
}

func (s *session) searchWithin(ctx context.Context, change *update, nodes int) (*model.Solution, error) {
	if s.terms <= smallTerms {
		if solution, err := s.tryRelaxation(ctx, change.newRows); solution != nil || err != nil {
			return solution, err
		}
	}
	if err := s.load(change); err != nil {
		return nil, err
	}
	if err := s.h.setInt("mip_max_nodes", nodes); err != nil {
		return nil, err
	}
	status, err := runWithin(ctx, s.h)
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	solution := &model.Solution{Status: model.Unknown, Engine: s.Name()}
	if point := make([]float64, len(s.columns.cost)); s.h.point(point) {
		solution.Status, solution.Values = model.Feasible, s.unscaled(point)
	}
	switch {
	case status == statusOptimal && solution.Values != nil:
		solution.Status = model.Optimal
	case status == statusInfeasible:
		solution.Status, solution.Values = model.Infeasible, nil
	}
	return solution, s.h.setInt("mip_max_nodes", math.MaxInt32)
}

// Propose lets a session guide a search too.
func (s *session) Propose(ctx context.Context, p *model.Program, nodes int) (*model.Solution, error) {
	return s.library.Propose(ctx, p, nodes)
}

// Relax lets a session guide a search too.
func (s *session) Relax(cost []float64) (branch.Relaxation, error) { return s.library.Relax(cost) }

// warmRelaxation is the linear program of a search, with its cost and each row scaled by a power of two.
type warmRelaxation struct {
	library   *Library
	h         *instance // nil after an error, as a run after one can still report "optimal"
	costScale float64
	rowScale  []float64
	terms     int

	values, duals []float64
}

// Relax opens a linear program, which exact branch and bound solves again and again within other bounds.
func (l *Library) Relax(cost []float64) (branch.Relaxation, error) {
	h, err := l.branching.take(l.newBranchingInstance)
	if err != nil {
		return nil, err
	}
	r := &warmRelaxation{library: l, h: h, values: make([]float64, len(cost))}
	c := columns{lower: r.values, upper: r.values}
	c.cost, r.costScale = appendScaled(nil, cost)
	if math.IsNaN(r.costScale) {
		return nil, r.check(outOfRange("the objective"))
	}
	return r, r.check(h.pass(c, rows{start: []int32{0}}))
}

func (l *Library) newBranchingInstance() (*instance, error) {
	h, err := l.newInstance()
	if err != nil {
		return nil, err
	}
	if err := errors.Join(h.setString("presolve", "off"), h.setInt("simplex_iteration_limit", branchingPivots)); err != nil {
		h.close()
		return nil, err
	}
	// A node takes a few pivots, so what HiGHS prepares for a long solve is most of its time.
	_ = h.setInt("simplex_scale_strategy", noScaling)
	_ = h.setInt("simplex_dual_edge_weight_strategy", devexPricing)
	return h, nil
}

// branchingPivots hands a relaxation that stalls to the exact simplex.
const branchingPivots = 1_000_000

// appendScaled scales the values so that the largest is near 1. The factor is NaN if a value is.
func appendScaled(dst, values []float64) (scaled []float64, factor float64) {
	largest := 0.0
	for _, x := range values {
		largest = max(largest, math.Abs(x))
	}
	if math.IsNaN(largest) {
		return dst, largest
	}
	_, exponent := math.Frexp(largest)
	for _, x := range values {
		dst = append(dst, math.Ldexp(x, 1-exponent))
	}
	return dst, math.Ldexp(1, 1-exponent)
}

func (r *warmRelaxation) check(err error) error {
	if err != nil && r.h != nil {
		r.h.close()
		r.h = nil
	}
	return err
}

func (r *warmRelaxation) Close() {
	switch {
	case r.h == nil:
	case r.terms <= smallTerms:
		r.library.branching.giveBack(r.h)
	default:
		r.h.close()
	}
	r.h = nil
}

func (r *warmRelaxation) AddRows(added []branch.Row) error {
	if r.h == nil {
		return errors.New("HiGHS has failed on this program")
	}
	packed := rows{start: []int32{0}}
	for _, row := range added {
		var factor float64
		packed.value, factor = appendScaled(packed.value, row.Value)
		if math.IsNaN(factor) || math.IsNaN(row.Lower) || math.IsNaN(row.Upper) || len(packed.value) > math.MaxInt32 {
			return r.check(outOfRange("a row"))
		}
		packed.index = append(packed.index, row.Index...)
		packed.start = append(packed.start, int32(len(packed.index)))
		packed.lower = append(packed.lower, row.Lower*factor)
		packed.upper = append(packed.upper, row.Upper*factor)
		r.rowScale = append(r.rowScale, factor)
	}
	r.terms += len(packed.value)
	r.duals = make([]float64, len(r.rowScale))
	return r.check(r.h.addRows(packed))
}

func (r *warmRelaxation) Solve(ctx context.Context, lower, upper []float64) branch.Estimate {
	estimate := branch.Estimate{Status: model.Unknown, Values: r.values, Duals: r.duals}
	if r.h == nil || slices.ContainsFunc(lower, math.IsNaN) || slices.ContainsFunc(upper, math.IsNaN) ||
		r.check(r.h.changeBounds(lower, upper)) != nil {
		return estimate
	}
	status, err := runWithin(ctx, r.h)
	if err != nil {
		return estimate // the next solve may go better, and nothing rests on any
	}
	estimate.Pivots = r.h.pivots()
	switch {
	case status == statusOptimal && r.h.vertex(r.values, r.duals):
		estimate.Status = model.Optimal
	case status == statusInfeasible && r.h.dualRay(r.duals):
		estimate.Status = model.Infeasible
	}
	for i, factor := range r.rowScale {
		r.duals[i] *= factor / r.costScale
	}
	return estimate
}

func (r *warmRelaxation) Basis() *model.Basis {
	if r.h == nil {
		return nil
	}
	loaded := session{h: r.h, columns: columns{scale: r.values}, rows: rows{scale: r.rowScale}}
	return loaded.basis()
}

func (r *warmRelaxation) Tableau(v model.Var) []float64 {
	weights := make([]float64, len(r.rowScale))
	if r.h == nil || !r.h.inverseRow(int32(v), weights) {
		return nil
	}
	for i, factor := range r.rowScale {
		weights[i] *= factor
	}
	return weights
}

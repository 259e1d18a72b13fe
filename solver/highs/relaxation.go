package highs

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/model"
)

const (
	// integerTolerance is how far from an integer a relaxation's value may lie and count as one.
	integerTolerance = 1e-9
	// relaxationPivots hands a relaxation that stalls, as an unperturbed one can, to the MIP solver.
	relaxationPivots = 2_000
)

// Values of HiGHS's simplex options.
const (
	primalSimplex  = 4
	dantzigPricing = 0
	noScaling      = 0
)

// tryRelaxation answers a small integer program if its relaxation settles it, and otherwise
// returns nil. That spares most programs of a sweep the set-up of HiGHS's MIP solver,
// which takes several times as long as the linear solve.
func (s *session) tryRelaxation(ctx context.Context, r rows) (solution *model.Solution, err error) {
	h, err := s.library.relaxing.take(s.library.newRelaxingInstance)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			h.close() // a run after an error can still report "optimal"
		} else {
			s.library.relaxing.giveBack(h)
		}
	}()
	relaxed := s.columns
	relaxed.integrality, relaxed.upper = nil, forcedUpper(s.columns, r)
	if err := h.pass(relaxed, liveRows(relaxed, r)); err != nil {
		return nil, err
	}
	status, err := runWithin(ctx, h)
	if err != nil {
		return nil, err
	}
	if status == statusInfeasible {
		return &model.Solution{Status: model.Infeasible, Engine: s.Name()}, nil
	}
	point := make([]float64, len(relaxed.cost))
	if status != statusOptimal || !h.point(point) {
		return nil, nil
	}
	for j, x := range point {
		if s.columns.integrality[j] == 1 && math.Abs(x-math.Round(x)) > integerTolerance {
			return nil, nil
		}
	}
	return &model.Solution{Status: model.Optimal, Engine: s.Name(), Values: s.unscaled(point)}, nil
}

func (l *Library) newRelaxingInstance() (*instance, error) {
	h, err := l.newInstance()
	if err != nil {
		return nil, err
	}
	if err := errors.Join(h.setString("presolve", "off"), h.setInt("simplex_iteration_limit", relaxationPivots)); err != nil {
		h.close()
		return nil, err
	}
	// What makes a large solve robust costs a tiny one a sixth of its time. These options only
	// tune, so a version that lacks one may refuse it.
	_ = h.setInt("simplex_strategy", primalSimplex)
	_ = h.setInt("simplex_primal_edge_weight_strategy", dantzigPricing)
	_ = h.setInt("simplex_scale_strategy", noScaling) // the program is already scaled
	_ = h.setDouble("primal_simplex_bound_perturbation_multiplier", 0)
	return h, nil
}

// The two reductions below cost a few microseconds, where HiGHS's presolve costs more than the solve.

// forcedUpper returns the upper bounds, with 0 for the variables of each non-negative sum that may not exceed 0.
func forcedUpper(c columns, r rows) []float64 {
	upper := slices.Clone(c.upper)
	for i, limit := range r.upper {
		forced := limit == 0
		for at := r.start[i]; forced && at < r.start[i+1]; at++ {
			forced = r.value[at] > 0 && c.lower[r.index[at]] == 0
		}
		for at := r.start[i]; forced && at < r.start[i+1]; at++ {
			upper[r.index[at]] = min(upper[r.index[at]], 0)
		}
	}
	return upper
}

// liveRows leaves out the rows that the bounds imply.
func liveRows(c columns, r rows) rows {
	live := rows{start: make([]int32, 1, len(r.start)), index: make([]int32, 0, len(r.index)), value: make([]float64, 0, len(r.value))}
	for i := range r.upper {
		index, value := r.index[r.start[i]:r.start[i+1]], r.value[r.start[i]:r.start[i+1]]
		least, most := 0.0, 0.0
		for at, j := range index {
			atLower, atUpper := value[at]*c.lower[j], value[at]*c.upper[j]
			least += min(atLower, atUpper)
			most += max(atLower, atUpper)
		}
		if least < r.lower[i] || most > r.upper[i] {
			live.index = append(live.index, index...)
			live.value = append(live.value, value...)
			live.start = append(live.start, int32(len(live.value)))
			live.lower = append(live.lower, r.lower[i])
			live.upper = append(live.upper, r.upper[i])
		}
	}
	return live
}

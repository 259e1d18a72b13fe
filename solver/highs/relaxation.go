package highs

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/model"
)

// integerTolerance is how far from an integer a relaxation's value may lie and count as one.
const integerTolerance = 1e-9

// tryRelaxation answers a small integer program if its relaxation settles it, and otherwise
// returns nil. That spares most programs of a sweep the set-up of HiGHS's MIP solver,
// which takes several times as long as the linear solve.
func (s *session) tryRelaxation(ctx context.Context, r rows) (solution *model.Solution, err error) {
	if s.h, err = s.library.take(); err != nil {
		return nil, err
	}
	relaxed := s.columns
	relaxed.integrality, relaxed.upper = nil, forcedUpper(s.columns, r)
	if err := errors.Join(s.h.setString("presolve", "off"), s.h.pass(relaxed, liveRows(relaxed, r))); err != nil {
		return nil, err
	}
	status, err := s.run(ctx)
	if err != nil {
		return nil, err
	}
	if status == statusInfeasible {
		return &model.Solution{Status: model.Infeasible, Engine: s.Name()}, nil
	}
	point := make([]float64, len(relaxed.cost))
	if status != statusOptimal || !s.h.point(point) {
		return nil, nil
	}
	for j, x := range point {
		if s.columns.integrality[j] == 1 && math.Abs(x-math.Round(x)) > integerTolerance {
			return nil, nil
		}
	}
	return &model.Solution{Status: model.Optimal, Engine: s.Name(), Values: s.unscaled(point)}, nil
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
			least, most = least+min(atLower, atUpper), most+max(atLower, atUpper)
		}
		if least < r.lower[i] || most > r.upper[i] {
			live.index, live.value = append(live.index, index...), append(live.value, value...)
			live.start = append(live.start, int32(len(live.value)))
			live.lower, live.upper = append(live.lower, r.lower[i]), append(live.upper, r.upper[i])
		}
	}
	return live
}

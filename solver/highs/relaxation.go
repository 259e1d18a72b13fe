package highs

import (
	"context"
	"errors"
	"math"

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
	relaxed.integrality = nil
	if err := errors.Join(s.h.setString("presolve", "off"), s.h.pass(relaxed, r)); err != nil {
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

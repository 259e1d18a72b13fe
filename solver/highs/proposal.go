package highs

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

type modelStatus int32

const (
	statusOptimal               modelStatus = 7
	statusInfeasible            modelStatus = 8
	statusUnboundedOrInfeasible modelStatus = 9
	statusUnbounded             modelStatus = 10
	statusTimeLimit             modelStatus = 13
	statusInterrupted           modelStatus = 17
)

// Where a column or row stands in a basis.
const (
	placeBasic = 1
	placeUpper = 2
)

// decide runs HiGHS until it has one of the three answers.
func (s *session) decide(ctx context.Context) (model.Status, error) {
	status, err := runWithin(ctx, s.h)
	if err == nil && status == statusUnboundedOrInfeasible {
		// Without an objective nothing is unbounded, so a second run tells the two apart.
		costless := s.columns
		costless.cost = make([]float64, len(costless.cost))
		err = s.h.changeColumns(costless)
		if err == nil {
			status, err = runWithin(ctx, s.h)
		}
		if err == nil && s.sieve != nil { // more rows may follow
			err = s.h.changeColumns(s.columns)
		}
		if status == statusOptimal {
			status = statusUnbounded
		}
	}
	if err != nil {
		return "", cmp.Or(ctx.Err(), fmt.Errorf("%w: %w", errNoAnswer, err))
	}
	return status.answer()
}

func (status modelStatus) answer() (model.Status, error) {
	switch status {
	case statusOptimal:
		return model.Optimal, nil
	case statusInfeasible:
		return model.Infeasible, nil
	case statusUnbounded:
		return model.Unbounded, nil
	case statusTimeLimit:
		return "", context.DeadlineExceeded
	case statusInterrupted:
		return "", context.Canceled
	}
	return "", fmt.Errorf("%w (model status %d)", errNoAnswer, status)
}

func (s *session) proposal(status model.Status) (*model.Solution, error) {
	solution := &model.Solution{Status: status, Engine: s.Name()}
	if s.columns.integrality == nil {
		if ray := make([]float64, len(s.columns.scale)); status == model.Unbounded && s.h.primalRay(ray) {
			solution.Ray = s.unscaled(ray)
		}
		solution.Basis = s.basis()
		if ray := make([]float64, s.loadedRows()); status == model.Infeasible && s.h.dualRay(ray) {
			solution.Duals = s.multipliers(ray)
		}
	}
	if status == model.Optimal {
		if point := make([]float64, len(s.columns.scale)); s.h.point(point) {
			solution.Values = s.unscaled(point)
		} else if solution.Basis == nil {
			return nil, fmt.Errorf("%w: it reports an optimum without a point", errNoAnswer)
		}
	}
	return solution, nil
}

func (s *session) unscaled(scaled []float64) []rat.Rat {
	values := make([]rat.Rat, len(scaled))
	for j, x := range scaled {
		if s.columns.integrality != nil && s.columns.integrality[j] == 1 {
			x = math.Round(x)
		}
		values[j] = exactly(x * s.columns.scale[j])
	}
	return values
}

// exactly returns the value of x, or 0 if x is not a number.
func exactly(x float64) rat.Rat {
	if whole := int32(x); float64(whole) == x {
		return rat.Int(whole)
	}
	if value := new(big.Rat).SetFloat64(x); value != nil {
		return rat.FromBig(value)
	}
	return rat.Rat{}
}

func (s *session) basis() *model.Basis {
	columnPlaces, rowPlaces := make([]int32, len(s.columns.scale)), make([]int32, s.loadedRows())
	if !s.h.basis(columnPlaces, rowPlaces) {
		return nil
	}
	basis := &model.Basis{}
	for j, place := range columnPlaces {
		switch place {
		case placeBasic:
			basis.Basic = append(basis.Basic, model.Var(j))
		case placeUpper:
			basis.AtUpper = append(basis.AtUpper, model.Var(j))
		}
	}
	for i, place := range rowPlaces {
		if place != placeBasic {
			basis.Tight = append(basis.Tight, s.rowAt(i))
		}
	}
	slices.Sort(basis.Tight)
	return basis
}

func (s *session) multipliers(ray []float64) []model.Multiplier {
	var multipliers []model.Multiplier
	for i, y := range ray {
		if row := s.rowAt(i); y != 0 {
			multipliers = append(multipliers, model.Multiplier{Row: row, Value: exactly(y * s.rows.scale[row])})
		}
	}
	slices.SortFunc(multipliers, func(a, b model.Multiplier) int { return cmp.Compare(a.Row, b.Row) })
	return multipliers
}

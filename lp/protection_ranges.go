package lp

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// MaxRangeFailures is the largest n − k that Ranges takes on.
const MaxRangeFailures = 300

var errNoPlan = errors.New("no plan meets the budgets; raise them")

// Range is the least and the greatest value of an amount.
type Range struct{ Least, Most rat.Rat }

// Ranges says how much the optimal plans differ.
type Ranges struct {
	// Beta holds the ranges of β_n, ..., β_(k+1) over all plans with the least first objective.
	Beta []Range
	// Unique says that each of those ranges is a point.
	Unique bool
	// UniqueWithLeastStorage says that only one of those plans has the least storage.
	UniqueWithLeastStorage bool
}

// Ranges minimises and maximises each β over the optimal plans, for up to 300 failures.
// The β decide uniqueness, as the least α that go with them are unique.
func (q Protection) Ranges(ctx context.Context, solver model.Solver) (*Ranges, error) {
	if q.Packets != 0 {
		return nil, errors.New("ranges are over plans that may split packets; drop the packets")
	}
	if err := q.limitFailures("the ranges of β", MaxRangeFailures, "use a smaller n or a larger k"); err != nil {
		return nil, err
	}
	search, err := newReducedSearch(ctx, solver, q)
	if err != nil {
		return nil, err
	}
	defer search.release()
	ranges := &Ranges{Beta: make([]Range, len(search.beta))}
	if ranges.Unique, err = search.narrow(ctx, search.Bandwidth(), ranges.Beta); err != nil {
		return nil, err
	}
	ranges.UniqueWithLeastStorage = ranges.Unique
	if !ranges.Unique {
		ranges.UniqueWithLeastStorage, err = search.narrow(ctx, search.Storage(), make([]Range, len(search.beta)))
	}
	return ranges, err
}

// narrow restricts the search to the optima of the objective for good, fills in each β's
// range over them, and reports whether all are points.
func (s *planSearch) narrow(ctx context.Context, objective model.Expr, ranges []Range) (unique bool, err error) {
	least := func(objective model.Expr) (*model.Solution, error) {
		found, err := s.minimise(ctx, objective)
		if err == nil && !found.feasible() {
			return nil, errNoPlan
		}
		return found.first, err
	}
	best, err := least(objective)
	if err != nil {
		return false, err
	}
	s.RestrictToOptima(best)
	unique = true
	for i, beta := range s.beta {
		if s.Variables()[beta].Upper.Finite { // the restriction fixed it
			ranges[i] = Range{best.Values[beta], best.Values[beta]}
			continue
		}
		// The traffic is near 1 where β is tiny, which suits a floating-point engine.
		traffic := links(s.problem.System.N() - i)
		low, err := least(model.Expr{}.Plus(traffic, beta))
		if err != nil {
			return false, err
		}
		high, err := least(model.Expr{}.Plus(traffic.Neg(), beta))
		if err != nil {
			return false, err
		}
		ranges[i] = Range{low.Values[beta], high.Values[beta]}
		unique = unique && ranges[i].Least.Equal(ranges[i].Most)
	}
	return unique, nil
}

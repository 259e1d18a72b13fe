package lp

import (
	"context"
	"errors"
	"slices"

	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// MaxRangeFailures is the largest n − k that Ranges takes on.
const MaxRangeFailures = 300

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
	p, search, err := q.search(ctx, solver)
	if err != nil {
		return nil, err
	}
	defer search.Close()
	var traffic model.Expr // near 1 where β is tiny
	for s := q.System.N(); s > q.System.K(); s-- {
		traffic = append(traffic, p.Beta(s).Times(links(s)))
	}
	beta, err := search.Narrow(ctx, optimize.Least(p.Bandwidth()), traffic)
	if err != nil {
		return nil, inBudgetTerms(err)
	}
	ranges := &Ranges{Unique: arePoints(beta)}
	for _, r := range beta {
		ranges.Beta = append(ranges.Beta, Range(r))
	}
	if !ranges.Unique {
		beta, err = search.Narrow(ctx, optimize.Least(p.Storage()), traffic)
	}
	ranges.UniqueWithLeastStorage = err == nil && arePoints(beta)
	return ranges, err
}

func arePoints(ranges []optimize.Range) bool {
	return !slices.ContainsFunc(ranges, func(r optimize.Range) bool { return !r.Least.Equal(r.Most) })
}

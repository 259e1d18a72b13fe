package highs

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/model"
)

const (
	// A linear program that is not small, and has this many rows per variable, is sifted. Each of
	// HiGHS's pivots takes time for every row, though at most one row per variable is tight in the end.
	tallRowsPerColumn = 4
	// A round of sifting adds as many rows as there are variables, or else this many.
	leastBatch = 50
	// leastViolation is well within HiGHS's own tolerance.
	leastViolation = tightTolerance / 100
	// devexPricing needs no weights computed when rows are added, unlike the default.
	devexPricing = 1
)

func isTall(p *model.Program) bool {
	return !p.HasIntegers() && p.NumTerms() > smallTerms && p.NumRows() >= tallRowsPerColumn*len(p.Variables())
}

// sieve keeps the rows of a tall program, and gives HiGHS only those that its answers violate.
type sieve struct {
	start, index []int32
	value        []float64
	loaded       []model.Row // in HiGHS's order
	position     []int32     // of each row in loaded, or held
}

// held is the position of a row that HiGHS has not seen.
const held = -1

// hold adds rows. The first call takes over their memory.
func (v *sieve) hold(r rows) {
	v.position = append(v.position, slices.Repeat([]int32{held}, len(r.lower))...)
	if v.start == nil {
		v.start, v.index, v.value = r.start, r.index, r.value
		return
	}
	for _, end := range r.start[1:] {
		v.start = append(v.start, int32(len(v.value))+end)
	}
	v.index = append(v.index, r.index...)
	v.value = append(v.value, r.value...)
}

// release returns the chosen rows, which have the ranges in all, and counts them as loaded.
func (v *sieve) release(chosen []model.Row, all rows) rows {
	r := rows{start: []int32{0}}
	for _, i := range chosen {
		v.position[i] = int32(len(v.loaded))
		v.loaded = append(v.loaded, i)
		r.lower = append(r.lower, all.lower[i])
		r.upper = append(r.upper, all.upper[i])
		r.index = append(r.index, v.index[v.start[i]:v.start[i+1]]...)
		r.value = append(r.value, v.value[v.start[i]:v.start[i+1]]...)
		r.start = append(r.start, int32(len(r.value)))
	}
	return r
}

// equations returns the held rows that every point must make tight.
func (v *sieve) equations(all rows, most int) []model.Row {
	var chosen []model.Row
	for i, position := range v.position {
		if position == held && all.lower[i] == all.upper[i] && len(chosen) < most {
			chosen = append(chosen, model.Row(i))
		}
	}
	return chosen
}

// violated returns some of the held rows that a point violates, or that a ray leaves. Neighbouring
// rows tend to be alike, so it takes the worst of each stretch rather than the worst of all.
func (v *sieve) violated(x []float64, isRay bool, all rows, most int) []model.Row {
	type violation struct {
		row      model.Row
		distance float64
	}
	var found []violation
	for i, position := range v.position {
		if position != held {
			continue
		}
		sum, squares := 0.0, 0.0
		for at := v.start[i]; at < v.start[i+1]; at++ {
			sum += v.value[at] * x[v.index[at]]
			squares += v.value[at] * v.value[at]
		}
		lower, upper := all.lower[i], all.upper[i]
		if isRay {
			lower, upper = atInfinity(lower), atInfinity(upper)
		}
		if excess := max(lower-sum, sum-upper); excess > leastViolation {
			found = append(found, violation{model.Row(i), excess / math.Sqrt(squares)})
		}
	}
	var chosen []model.Row
	for stretch := range slices.Chunk(found, max((len(found)+most-1)/most, 1)) {
		worst := slices.MaxFunc(stretch, func(a, b violation) int { return cmp.Compare(a.distance, b.distance) })
		chosen = append(chosen, worst.row)
	}
	return chosen
}

// atInfinity returns what a row's limit asks of a ray.
func atInfinity(limit float64) float64 {
	if math.IsInf(limit, 0) {
		return limit
	}
	return 0
}

func (v *sieve) rest() []model.Row {
	var chosen []model.Row
	for i, position := range v.position {
		if position == held {
			chosen = append(chosen, model.Row(i))
		}
	}
	return chosen
}

// sift runs HiGHS, and again with more rows, until its answer holds for all of them.
func (s *session) sift(ctx context.Context) (model.Status, error) {
	// A tall program's instance is never reused, so the option may stay.
	if err := s.h.setInt("simplex_dual_edge_weight_strategy", devexPricing); err != nil {
		return "", err
	}
	x := make([]float64, len(s.columns.cost))
	batch := max(len(x), leastBatch)
	for {
		status, err := s.decide(ctx)
		if err != nil || status == model.Infeasible {
			return status, err
		}
		var more []model.Row
		if status == model.Optimal && s.h.point(x) {
			more = s.sieve.violated(x, false, s.rows, batch)
		} else {
			if s.h.primalRay(x) {
				more = s.sieve.violated(x, true, s.rows, batch)
			}
			if len(more) == 0 { // the held rows may still leave no point at all
				more = s.sieve.rest()
			}
		}
		if len(more) == 0 {
			return status, nil
		}
		if err := s.h.addRows(s.sieve.release(more, s.rows)); err != nil {
			return "", err
		}
	}
}

// loadedRows returns how many rows HiGHS has.
func (s *session) loadedRows() int {
	if s.sieve != nil {
		return len(s.sieve.loaded)
	}
	return len(s.rows.scale)
}

// rowAt returns the program's row at one of HiGHS's positions.
func (s *session) rowAt(position int) model.Row {
	if s.sieve != nil {
		return s.sieve.loaded[position]
	}
	return model.Row(position)
}

// positionOf returns where HiGHS has a row, or held.
func (s *session) positionOf(row int) int {
	if s.sieve != nil {
		return int(s.sieve.position[row])
	}
	return row
}

package optimize

import (
	"context"
	"errors"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Frontier is the trade-off between two objectives.
type Frontier struct {
	// Vertices runs from the best first objective to the best second. It is empty if infeasible.
	Vertices []Optimum
	// Proofs has every solution whose duals show that nothing is better than these vertices
	// and the edges between them, or that the problem is infeasible.
	Proofs []*model.Solution
}

// Frontier returns exactly the vertices of a linear problem's trade-off, and tells found of each.
// When ctx ends, it returns those found so far along with the error.
//
// It finds both ends, and walks from one to the other. Where the walk stalls, chords find the rest.
func (s *Search) Frontier(ctx context.Context, a, b Objective, found func(Optimum)) (Frontier, error) {
	return s.frontier(ctx, a, b, found, walkPatience)
}

// frontier is Frontier with a limit on the walk's pivots from one vertex to the next.
func (s *Search) frontier(ctx context.Context, a, b Objective, found func(Optimum), patience int) (Frontier, error) {
	if s.Program.HasIntegers() {
		return Frontier{}, errors.New("integer variables form no continuous frontier")
	}
	var f Frontier
	insert := func(place int, vertex Optimum) {
		f.Vertices = slices.Insert(f.Vertices, place, vertex)
		if found != nil {
			found(vertex)
		}
	}
	costA, costB := a.cost(), b.cost()
	for _, order := range [][]Objective{{a, b}, {b, a}} {
		end, err := s.Optimize(ctx, order...)
		if err != nil {
			return f, err
		}
		f.Proofs = append(f.Proofs, end.Solutions...)
		switch {
		case end.Status == model.Infeasible:
			return f, nil
		case end.Status == model.Unbounded:
			return Frontier{}, ErrUnbounded
		case len(f.Vertices) == 0 || !costB.At(end.Values()).Equal(costB.At(f.Vertices[0].Values())):
			insert(len(f.Vertices), end)
		}
	}
	if len(f.Vertices) == 1 {
		return f, nil
	}
	proved := 0 // the edges before this vertex
	ends := [2][]rat.Rat{f.Vertices[0].Values(), f.Vertices[1].Values()}
	err := s.walk(ctx, costA, costB, ends, patience, func(edge *model.Solution, next *model.Solution) {
		f.Proofs = append(f.Proofs, edge)
		proved++
		if next != nil {
			insert(proved, Optimum{model.Optimal, []*model.Solution{next}})
		}
	})
	if err != nil {
		return f, err
	}
	// Minimise the blend that is level on the chord between two known vertices. Either nothing lies
	// below the chord, which is then an edge, or the optimum with the best first objective is a new vertex.
	for i := proved; i+1 < len(f.Vertices); {
		left, right := f.Vertices[i].Values(), f.Vertices[i+1].Values()
		level := levelOn(costA, costB, left, right)
		onChord := model.At(level.At(left))
		lowest, err := s.generate(ctx, []Objective{Least(level), a}, onChord)
		if err == nil {
			err = lowest.Err()
		}
		if err != nil {
			return f, err
		}
		if reaches(lowest.First(), onChord) {
			f.Proofs = append(f.Proofs, lowest.First())
			i++
		} else {
			insert(i+1, lowest)
		}
	}
	return f, nil
}

// levelOn returns the blend of two costs that has the same value at both points.
func levelOn(a, b model.Expr, left, right []rat.Rat) model.Expr {
	rise := a.At(right).Sub(a.At(left))
	fall := b.At(left).Sub(b.At(right))
	return slices.Concat(a, b.Times(rise.Quo(fall)))
}

package lp

import (
	"context"
	"errors"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

const maxFrontierFailures = 100

// Vertex is a corner of the bandwidth–storage frontier, with a plan that reaches it.
type Vertex struct {
	// Bandwidth is the first objective, so it is weighted if the problem has weights.
	Bandwidth, Storage rat.Rat
	Plan               protect.Plan
}

// Frontier returns exactly the vertices of the trade-off between the two objectives, by
// rising bandwidth, for up to 100 failures. There are none if the budgets are infeasible.
// When ctx ends, it returns the vertices found so far along with the error.
//
// Between two known vertices it minimises the blend of objectives that is level on their
// chord. Either nothing lies below the chord, which is then an edge, or the optimum with
// the least bandwidth is a new vertex.
func (q Protection) Frontier(ctx context.Context, solver model.Solver) ([]Vertex, error) {
	if q.Packets != 0 {
		return nil, errors.New("plans in whole packets form no continuous frontier; drop the packets")
	}
	if err := q.limitFailures("a frontier", maxFrontierFailures, "use a smaller n or a larger k"); err != nil {
		return nil, err
	}
	search, err := newReducedSearch(ctx, solver, q)
	if err != nil {
		return nil, err
	}
	defer search.release()
	vertexOf := func(plan protect.Plan) Vertex { return Vertex{q.Objective(plan), plan.Storage(), plan} }
	bandwidth, storage := search.Bandwidth(), search.Storage()
	var vertices []Vertex
	for _, objectives := range [][]model.Expr{{bandwidth, storage}, {storage, bandwidth}} {
		end, err := search.minimise(ctx, objectives...)
		if err != nil || !end.feasible() {
			return vertices, err
		}
		if vertex := vertexOf(end.plan); len(vertices) == 0 || !vertex.Storage.Equal(vertices[0].Storage) {
			vertices = append(vertices, vertex)
		}
	}
	for i := 0; i+1 < len(vertices); {
		left, right := vertices[i], vertices[i+1]
		rate := right.Bandwidth.Sub(left.Bandwidth).Quo(left.Storage.Sub(right.Storage))
		level := slices.Clone(bandwidth)
		for _, term := range storage {
			level = level.Plus(term.Coef.Mul(rate), term.Var)
		}
		lowest, err := search.minimise(ctx, level, bandwidth)
		if err != nil {
			return vertices, err
		}
		if vertex := vertexOf(lowest.plan); vertex.Bandwidth.Equal(left.Bandwidth) {
			i++
		} else {
			vertices = slices.Insert(vertices, i+1, vertex)
		}
	}
	return vertices, nil
}

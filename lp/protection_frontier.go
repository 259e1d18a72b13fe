package lp

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/internal/optimize"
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
func (q Protection) Frontier(ctx context.Context, solver model.Solver) ([]Vertex, error) {
	if q.Packets != 0 {
		return nil, errors.New("plans in whole packets form no continuous frontier; drop the packets")
	}
	if err := q.limitFailures("a frontier", maxFrontierFailures, "use a smaller n or a larger k"); err != nil {
		return nil, err
	}
	p, search, err := q.search(ctx, solver)
	if err != nil {
		return nil, err
	}
	defer search.Close()
	frontier, stopped := search.Frontier(ctx, optimize.Least(p.Bandwidth()), optimize.Least(p.Storage()), nil)
	var vertices []Vertex
	for _, vertex := range frontier.Vertices {
		plan, err := p.Plan(vertex.Values())
		if err != nil {
			return nil, err
		}
		vertices = append(vertices, Vertex{q.Objective(plan), plan.Storage(), plan})
	}
	return vertices, stopped
}

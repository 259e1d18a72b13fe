package protection

import (
	"context"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Point is a plan's place in the plane of bandwidth and storage, in the request's unit.
// Under weights, Bandwidth is the weighted one.
type Point struct {
	Bandwidth rat.Rat `json:"bandwidth"`
	Storage   rat.Rat `json:"storage"`
}

// Equal reports whether two points are the same.
func (p Point) Equal(q Point) bool {
	return p.Bandwidth.Equal(q.Bandwidth) && p.Storage.Equal(q.Storage)
}

// Vertex is a corner of a Frontier, and a plan that reaches it.
type Vertex struct {
	Point
	Plan protect.Plan
}

// StrategyPoint is where a strategy lies.
type StrategyPoint struct {
	Name Strategy `json:"name"`
	Point
}

// Frontier is the trade-off between bandwidth and storage.
type Frontier struct {
	Request
	Engine string
	// Complete is false after a stop: the vertices are right, but some may be missing.
	Complete bool
	// Vertices rise in bandwidth. There are none if no plan meets the budgets.
	Vertices []Vertex
	// Strategies has OP, if there is a plan, and then MS and MRB, which ignore the budgets.
	Strategies []StrategyPoint
}

// FindFrontier traces a request's frontier. After a stop, the vertices found so far come with the error.
func FindFrontier(ctx context.Context, r Request, solver model.Solver) (*Frontier, error) {
	vertices, err := r.Problem.Frontier(ctx, solver)
	if err != nil && (ctx.Err() == nil || len(vertices) == 0) {
		return nil, err
	}
	f := &Frontier{Request: r, Engine: solver.Name(), Complete: err == nil}
	for _, vertex := range vertices {
		f.Vertices = append(f.Vertices, Vertex{r.pointOf(vertex.Plan), vertex.Plan})
	}
	if f.Feasible() {
		f.Strategies = []StrategyPoint{{OP, f.Vertices[0].Point}}
	}
	f.Strategies = append(f.Strategies,
		StrategyPoint{MS, r.pointOf(protect.MinimumStorage(r.Problem.System))},
		StrategyPoint{MRB, r.pointOf(protect.MinimumRepairBandwidth(r.Problem.System))})
	return f, err
}

func (r Request) pointOf(plan protect.Plan) Point {
	return Point{r.Scaled(r.Problem.Objective(plan)), r.Scaled(plan.Storage())}
}

// Feasible reports whether any plan meets the budgets.
func (f *Frontier) Feasible() bool { return len(f.Vertices) > 0 }

// Rate returns the storage saved per unit sent on the edge that leads to vertex i, or nil if that edge is not known.
func (f *Frontier) Rate(i int) *rat.Rat {
	if i == 0 || !f.Complete {
		return nil
	}
	from, to := f.Vertices[i-1], f.Vertices[i]
	return new(from.Storage.Sub(to.Storage).Quo(to.Bandwidth.Sub(from.Bandwidth)))
}

package cuts

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/internal/flow"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Flow is a maximum flow from the source to the collector, with a minimum cut.
type Flow struct {
	Value rat.Rat
	// OnEdge is indexed like Graph.Edges.
	OnEdge []rat.Rat
	// SourceSide is indexed like Graph.Vertices. Of all minimum cuts, it is the one
	// nearest the collector.
	SourceSide []bool
	// MinCut lists the edges that leave the source's side, as indices of Graph.Edges.
	MinCut []int
}

// MaxFlows returns the maximum flow to n−1, ..., k survivors. The plan keeps the file
// if and only if each is at least 1.
func MaxFlows(ctx context.Context, plan protect.Plan) ([]rat.Rat, error) {
	system := plan.System()
	values := make([]rat.Rat, system.Failures())
	// The largest graph comes first, so that a refusal comes at once.
	for m := system.K(); m < system.N(); m++ {
		graph, err := NewGraph(plan, m)
		if err != nil {
			return nil, err
		}
		found, err := graph.MaxFlow(ctx)
		if err != nil {
			return nil, err
		}
		values[system.N()-1-m] = found.Value
	}
	return values, nil
}

// MaxFlow runs Dinic's algorithm exactly, from the first vertex to the last, and confirms the
// result: the flow is feasible and equals the capacity of the cut.
func (g *Graph) MaxFlow(ctx context.Context) (Flow, error) {
	network := flow.Graph{Vertices: len(g.Vertices), Sink: len(g.Vertices) - 1, Edges: make([]flow.Edge, len(g.Edges))}
	for i, edge := range g.Edges {
		network.Edges[i] = flow.Edge{From: edge.From, To: edge.To, Capacity: edge.Capacity, Unlimited: edge.Kind == Unlimited}
	}
	found, err := network.Max(ctx)
	if errors.Is(err, flow.ErrUnconfirmed) {
		return Flow{}, fmt.Errorf("%w: %w", model.ErrDisagreement, err)
	}
	return Flow(found), err
}

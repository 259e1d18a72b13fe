package protection

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// ErrNoPlan is the error where a plan is needed, and none meets the budgets.
var ErrNoPlan = errors.New("no plan meets the budgets; 'workbench protect' with the same flags shows why")

// CutGraph is an information flow graph with a maximum flow and a minimum cut.
type CutGraph struct {
	Plan      protect.Plan
	Survivors int
	*cuts.Graph
	cuts.Flow
}

// FlowGraph returns the MinimumCut of the answer's plan, which must exist. With survivors at 0, the
// collector reads the last k nodes, or those of the stage in which the plan loses the file.
func (a *Answer) FlowGraph(ctx context.Context, survivors int) (CutGraph, error) {
	if survivors == 0 && a.Violation != nil && a.Violation.Cut != nil {
		survivors = a.Violation.Cut.Survivors
	}
	return MinimumCut(ctx, *a.Plan, cmp.Or(survivors, a.Problem.System.K()))
}

// MinimumCut returns the plan's graph for a collector that reads some survivors. Minimum cuts are
// seldom unique. If one has all the failing nodes on the source's side, as the paper's cuts do,
// it is the one nearest the source, which shows the transmissions that matter.
func MinimumCut(ctx context.Context, plan protect.Plan, survivors int) (CutGraph, error) {
	graph, err := cuts.NewGraph(plan, survivors)
	if err != nil {
		return CutGraph{}, err
	}
	flow, err := graph.MaxFlow(ctx)
	if err != nil {
		return CutGraph{}, err
	}
	g := CutGraph{plan, survivors, graph, flow}
	side := g.reachedFromFailing()
	collector := len(side) - 1
	if side[collector] {
		return g, nil
	}
	g.SourceSide = side
	g.MinCut = nil
	var capacity rat.Rat
	for i, edge := range g.Edges {
		if g.Crosses(edge) {
			g.MinCut = append(g.MinCut, i)
			capacity = capacity.Add(edge.Capacity)
		}
	}
	if !capacity.Equal(flow.Value) {
		return CutGraph{}, fmt.Errorf("%w: the cut has capacity %v, and the maximum flow is %v", model.ErrDisagreement, capacity, flow.Value)
	}
	return g, nil
}

// Crosses reports whether an edge is in the cut.
func (g CutGraph) Crosses(edge cuts.Edge) bool {
	return g.SourceSide[edge.From] && !g.SourceSide[edge.To]
}

// reachedFromFailing marks what the source and the failing nodes reach in the residual graph.
// Any such closed set without the collector is the source's side of a minimum cut.
func (g CutGraph) reachedFromFailing() []bool {
	next := make([][]int, len(g.Vertices))
	for i, edge := range g.Edges {
		if edge.Kind == cuts.Unlimited || g.OnEdge[i].Cmp(edge.Capacity) < 0 {
			next[edge.From] = append(next[edge.From], edge.To)
		}
		if g.OnEdge[i].Sign() > 0 {
			next[edge.To] = append(next[edge.To], edge.From)
		}
	}
	var pending []int
	for i, vertex := range g.Vertices {
		if vertex.Role == cuts.Source || vertex.Node > g.Survivors {
			pending = append(pending, i)
		}
	}
	reached := make([]bool, len(g.Vertices))
	for ; len(pending) > 0; pending = pending[1:] {
		if vertex := pending[0]; !reached[vertex] {
			reached[vertex] = true
			pending = append(pending, next[vertex]...)
		}
	}
	return reached
}

// VertexName names a vertex for tables and DOT: "S", "DC", or "N3 in, stage 5".
func (g CutGraph) VertexName(index int) string {
	vertex := g.Vertices[index]
	switch vertex.Role {
	case cuts.Source:
		return "S"
	case cuts.Collector:
		return "DC"
	case cuts.In:
		return fmt.Sprintf("N%d in, stage %d", vertex.Node, vertex.Stage)
	}
	return fmt.Sprintf("N%d out, stage %d", vertex.Node, vertex.Stage)
}

// Package flow finds an exact maximum flow and a minimum cut in any directed graph.
package flow

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/rat"
)

var (
	// ErrUnlimited says that a path of unlimited edges joins the source to the sink, so there is no cut.
	ErrUnlimited = errors.New("the flow has no limit")
	// ErrUnconfirmed says that a flow failed its own check.
	ErrUnconfirmed = errors.New("the maximum flow does not match its minimum cut")
)

// Edge is a directed edge. Loops and parallel edges are allowed.
type Edge struct {
	From, To int
	// Capacity means nothing on an Unlimited edge.
	Capacity  rat.Rat
	Unlimited bool
}

// Graph has the vertices 0 to Vertices − 1.
type Graph struct {
	Vertices     int
	Source, Sink int
	Edges        []Edge
}

// Flow is a maximum flow with a minimum cut.
type Flow struct {
	Value rat.Rat
	// OnEdge is indexed like Graph.Edges.
	OnEdge []rat.Rat
	// SourceSide is indexed by vertex. Of all minimum cuts, it is the one nearest the sink.
	SourceSide []bool
	// MinCut lists the edges that leave the source's side, as indices of Graph.Edges.
	MinCut []int
}

// Max runs Dinic's algorithm, and confirms that the flow is feasible and fills the cut.
func (g Graph) Max(ctx context.Context) (Flow, error) {
	if err := g.validate(); err != nil {
		return Flow{}, err
	}
	net := newNetwork(g)
	value, err := net.saturate(ctx)
	if err != nil {
		return Flow{}, err
	}
	flow := Flow{Value: value, OnEdge: make([]rat.Rat, len(g.Edges))}
	for _, distance := range net.distance {
		flow.SourceSide = append(flow.SourceSide, distance == unreached)
	}
	for i, edge := range g.Edges {
		flow.OnEdge[i] = net.onEdge(i)
		if flow.crosses(edge) {
			flow.MinCut = append(flow.MinCut, i)
		}
	}
	if !g.confirms(flow) {
		return Flow{}, ErrUnconfirmed
	}
	return flow, nil
}

func (g Graph) validate() error {
	has := func(vertex int) bool { return 0 <= vertex && vertex < g.Vertices }
	if !has(g.Source) || !has(g.Sink) || g.Source == g.Sink {
		return fmt.Errorf("the source and the sink must be two of the %d vertices", g.Vertices)
	}
	for i, edge := range g.Edges {
		if !has(edge.From) || !has(edge.To) {
			return fmt.Errorf("edge %d has an end outside the %d vertices", i, g.Vertices)
		}
		if !edge.Unlimited && edge.Capacity.Sign() < 0 {
			return fmt.Errorf("edge %d has the negative capacity %v", i, edge.Capacity)
		}
	}
	return nil
}

func (f Flow) crosses(edge Edge) bool { return f.SourceSide[edge.From] && !f.SourceSide[edge.To] }

// confirms reports whether the flow is feasible and fills a cut, which proves both optimal.
func (g Graph) confirms(flow Flow) bool {
	surplus := make([]rat.Rat, g.Vertices)
	surplus[g.Source] = flow.Value
	surplus[g.Sink] = flow.Value.Neg()
	var capacity rat.Rat
	for i, edge := range g.Edges {
		amount := flow.OnEdge[i]
		if amount.Sign() < 0 || !edge.Unlimited && amount.Cmp(edge.Capacity) > 0 {
			return false
		}
		if flow.crosses(edge) {
			if edge.Unlimited {
				return false
			}
			capacity = capacity.Add(edge.Capacity)
		}
		surplus[edge.From] = surplus[edge.From].Sub(amount)
		surplus[edge.To] = surplus[edge.To].Add(amount)
	}
	for _, left := range surplus {
		if !left.IsZero() {
			return false
		}
	}
	return flow.SourceSide[g.Source] && !flow.SourceSide[g.Sink] && capacity.Equal(flow.Value)
}

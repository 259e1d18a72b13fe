package flow

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/rat"
)

// leastCut tries every set of vertices. It returns nil if every cut has an unlimited edge.
func leastCut(g Graph) *rat.Rat {
	var least *rat.Rat
	for side := range 1 << g.Vertices {
		limited := side>>g.Source&1 == 1 && side>>g.Sink&1 == 0
		var capacity rat.Rat
		for _, edge := range g.Edges {
			if side>>edge.From&1 == 1 && side>>edge.To&1 == 0 {
				capacity = capacity.Add(edge.Capacity)
				limited = limited && !edge.Unlimited
			}
		}
		if limited && (least == nil || capacity.Cmp(*least) < 0) {
			least = &capacity
		}
	}
	return least
}

func TestMaxFlowIsTheLeastCutOfAnyGraph(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	unlimited := 0
	const rounds = 2000
	for range rounds {
		g := Graph{Vertices: 2 + random.IntN(6)}
		ends := random.Perm(g.Vertices)
		g.Source, g.Sink = ends[0], ends[1]
		for range random.IntN(20) {
			capacity := rat.New(random.IntN(30), 1+random.IntN(7))
			g.Edges = append(g.Edges, Edge{random.IntN(g.Vertices), random.IntN(g.Vertices), capacity, random.IntN(4) == 0})
		}
		flow, err := g.Max(t.Context())
		want := leastCut(g)
		if want == nil && errors.Is(err, ErrUnlimited) {
			unlimited++
		} else if err != nil || want == nil || !flow.Value.Equal(*want) {
			t.Fatalf("%+v: got %v (%v), want %v", g, flow.Value, err, want)
		}
	}
	if unlimited == 0 || unlimited > rounds/2 {
		t.Errorf("%d of %d flows were unlimited", unlimited, rounds)
	}
}

func TestWrongFlowsAreNotConfirmed(t *testing.T) {
	g := Graph{Vertices: 3, Sink: 2, Edges: []Edge{{From: 0, To: 1, Unlimited: true}, {From: 1, To: 2, Capacity: rat.Int(1)}}}
	two := rat.Int(2)
	for name, spoil := range map[string]func(*Flow){
		"value":        func(f *Flow) { f.Value = two },
		"conservation": func(f *Flow) { f.OnEdge[1] = rat.Rat{} },
		"capacity":     func(f *Flow) { f.Value, f.OnEdge = two, []rat.Rat{two, two} },
		"cut":          func(f *Flow) { f.SourceSide[1] = false },
		"not maximal":  func(f *Flow) { f.Value, f.OnEdge = rat.Rat{}, make([]rat.Rat, 2) },
	} {
		flow, err := g.Max(t.Context())
		spoil(&flow)
		if err != nil || g.confirms(flow) {
			t.Errorf("a flow with a wrong %s was confirmed (%v)", name, err)
		}
	}
}

// Each of these flows is conserved, and has the value of the least cut.
func TestEveryEdgeMustKeepItsLimits(t *testing.T) {
	one := rat.Int(1)
	g := Graph{Vertices: 3, Sink: 2, Edges: []Edge{
		{From: 0, To: 1, Unlimited: true}, {From: 0, To: 1, Unlimited: true}, {From: 1, To: 2, Capacity: one}, {From: 1, To: 2, Capacity: one},
	}}
	for name, onEdge := range map[string][]rat.Rat{
		"too much":       {one, one, rat.Int(2), {}},
		"less than none": {rat.Int(3), one.Neg(), one, one},
	} {
		flow, err := g.Max(t.Context())
		flow.OnEdge = onEdge
		if err != nil || g.confirms(flow) {
			t.Errorf("a flow with %s on an edge was confirmed (%v)", name, err)
		}
	}
}

func TestMalformedGraphsAreErrors(t *testing.T) {
	for _, g := range []Graph{
		{Vertices: 2},
		{Vertices: 2, Sink: 1, Edges: []Edge{{From: 0, To: 2}}},
		{Vertices: 2, Sink: 1, Edges: []Edge{{From: 0, To: 1, Capacity: rat.Int(-1)}}},
	} {
		if _, err := g.Max(t.Context()); err == nil {
			t.Errorf("%+v was accepted", g)
		}
	}
}

// Package timeline is the flow graph of one history with its cut, at one point, as plain data to draw or list.
// It leaves out what carries nothing, and keeps the edges of an event together.
package timeline

import (
	"context"
	"fmt"
	"strconv"

	"github.com/dss-workbench/workbench/internal/flow"
	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/history/unroll"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// MaxEdges is the size of the largest graph.
const MaxEdges = 500_000

// Timeline survives encoding/json. Its first vertex is the source, and its last the collector.
type Timeline struct {
	// Nodes is indexed by a node's number less 1.
	Nodes    []Node
	Vertices []Vertex
	Moves    []Move
	Steps    int
	// Cut is what crosses, in the model's words, and Total its value. The collector needs Size.
	Cut         string
	Total, Size rat.Rat
}

// Node is a storage node.
type Node struct {
	// Group is the one that it joined.
	Group event.Group
	// Relay says that it joins and fails within one call.
	Relay bool
}

// Vertex is what a node knows at some moment.
type Vertex struct {
	// Node counts from 1, and is 0 for the source and the collector.
	Node       int
	Name       string
	SourceSide bool
}

// Move is an event. Its lists hold indices of Vertices.
type Move struct {
	// Call counts from the start, which is 0.
	Call int
	Kind event.Kind
	// Amount is what each edge carries, in the model's words. Capacity is its value, or nil for no limit.
	Amount   string
	Capacity *rat.Rat
	// From has the senders, or the nodes that fail. In a broadcast, each transmits to the one of Aerials in its place.
	From, Aerials []int
	// To has the new vertex of each node that receives or keeps, and Before its last one, or None.
	To, Before []int
	// Crossing counts the edges that cross the cut, and Crosses is their sum in the model's words.
	Crossing int
	Crosses  string
}

// FromSource reports whether the source is the sender.
func (m Move) FromSource() bool { return len(m.From) == 1 && m.From[0] == 0 }

// None stands for the vertex of a node that knows nothing yet.
const None = -1

// Edge joins two of the Vertices.
type Edge struct {
	From, To int
	// Capacity is nil for no limit.
	Capacity *rat.Rat
	// Kept says that it limits what a node stores.
	Kept bool
}

// Crosses reports whether the edge is in the cut.
func (t *Timeline) Crosses(e Edge) bool {
	return t.Vertices[e.From].SourceSide && !t.Vertices[e.To].SourceSide
}

// Edges returns those of all moves.
func (t *Timeline) Edges() []Edge {
	var edges []Edge
	for _, m := range t.Moves {
		edges = append(edges, t.EdgesOf(m)...)
	}
	return edges
}

// EdgesOf returns those that lead to a move's vertices.
func (t *Timeline) EdgesOf(m Move) []Edge {
	var edges []Edge
	for i, aerial := range m.Aerials {
		edges = append(edges, Edge{From: m.From[i], To: aerial, Capacity: m.Capacity})
	}
	for i, to := range m.To {
		switch {
		case m.Before[i] == None:
		case m.Kind == event.Keep:
			edges = append(edges, Edge{From: m.Before[i], To: to, Capacity: m.Capacity, Kept: true})
		default:
			edges = append(edges, Edge{From: m.Before[i], To: to})
		}
		for j, from := range m.From {
			switch {
			case from == m.Before[i]:
			case m.Kind == event.Broadcast:
				edges = append(edges, Edge{From: m.Aerials[j], To: to})
			default:
				edges = append(edges, Edge{From: from, To: to, Capacity: m.Capacity})
			}
		}
	}
	return edges
}

// MaxFlow returns a maximum flow on the Edges.
func (t *Timeline) MaxFlow(ctx context.Context) (flow.Flow, error) {
	graph := flow.Graph{Vertices: len(t.Vertices), Sink: len(t.Vertices) - 1}
	for _, e := range t.Edges() {
		edge := flow.Edge{From: e.From, To: e.To, Unlimited: e.Capacity == nil}
		if e.Capacity != nil {
			edge.Capacity = *e.Capacity
		}
		graph.Edges = append(graph.Edges, edge)
	}
	return graph.Max(ctx)
}

// New follows a least cut through its history. The error wraps model.ErrDisagreement unless
// the edges that cross, the cut's own capacity and the maximum flow are all the same.
func New(ctx context.Context, cut *unroll.Cut, history event.History, values []rat.Rat, text func(linear.Form) string) (*Timeline, error) {
	if cut.Edges() > MaxEdges {
		return nil, fmt.Errorf("the graph is %w: it has %d edges, and the limit is %d; use fewer nodes", model.ErrTooLarge, cut.Edges(), MaxEdges)
	}
	t := &Timeline{Steps: cut.Steps(), Size: cut.Collector().Amount.Form.At(values), Vertices: []Vertex{{Name: "S", SourceSide: true}}}
	b := builder{Timeline: t, values: values, text: text}
	for i, call := range cut.Calls {
		b.call, b.joinedBefore = i, len(t.Nodes)
		for j, e := range call.Events {
			if e.Kind != event.Collect || j == len(call.Events)-1 {
				b.play(e.Event, history[i].Switched[j])
			}
		}
	}
	t.Cut, t.Total = text(b.crossed), b.crossed.At(values)
	found, err := t.MaxFlow(ctx)
	if claimed := cut.Capacity.At(values); err == nil && (!found.Value.Equal(claimed) || !t.Total.Equal(claimed)) {
		err = fmt.Errorf("%w: the least cut is %v, but %v crosses it, and the maximum flow is %v", model.ErrDisagreement, claimed, t.Total, found.Value)
	}
	return t, err
}

type builder struct {
	*Timeline
	values []rat.Rat
	text   func(linear.Form) string

	call, joinedBefore int
	// states is indexed like Nodes.
	states  []state
	crossed linear.Form
}

type state struct {
	latest, versions int
	sourceSide       bool
}

func (b *builder) play(e event.Event, switched event.Nodes) {
	m := Move{Call: b.call, Kind: e.Kind}
	switch e.Kind {
	case event.Join:
		for range e.Nodes.Len() {
			b.Nodes = append(b.Nodes, Node{Group: e.Group})
			b.states = append(b.states, state{latest: None})
		}
	case event.Fail:
		for node := range e.Nodes.All() {
			b.Nodes[node].Relay = node >= b.joinedBefore
		}
		m.From = b.verticesOf(e.Nodes)
	case event.Collect:
		m.From, m.To, m.Before = b.verticesOf(e.Senders), []int{b.add(Vertex{Name: "DC"})}, []int{None}
	case event.Send, event.Broadcast, event.Keep:
		b.carry(&m, e, switched)
	case event.Regroup:
	}
	if len(m.From)+len(m.To) > 0 {
		b.Moves = append(b.Moves, m)
	}
}

// carry fills in a move that sends or keeps.
func (b *builder) carry(m *Move, e event.Event, switched event.Nodes) {
	if !e.Amount.Unlimited {
		m.Amount, m.Capacity = b.text(e.Amount.Form), new(e.Amount.Form.At(b.values))
	}
	empty := m.Capacity != nil && m.Capacity.IsZero()
	senders := b.verticesOf(e.Senders)
	if e.FromSource {
		senders = []int{0}
	}
	allOnSource := true
	for node := range e.Nodes.All() {
		s := &b.states[node]
		s.sourceSide = s.sourceSide != switched.Has(node)
		before := s.latest
		switch {
		case e.Kind == event.Keep && (before == None || e.Amount.Unlimited && s.sourceSide == b.Vertices[before].SourceSide):
			continue
		case e.Kind == event.Keep && empty:
			before = None
		case e.Kind != event.Keep && (empty || len(senders) == 0 || len(senders) == 1 && senders[0] == before):
			continue
		}
		s.versions++
		s.latest = b.add(Vertex{Node: node + 1, Name: fmt.Sprintf("N%d.%d", node+1, s.versions), SourceSide: s.sourceSide})
		m.From, m.To, m.Before = senders, append(m.To, s.latest), append(m.Before, before)
		allOnSource = allOnSource && s.sourceSide
	}
	if e.Kind == event.Broadcast {
		for _, from := range m.From {
			name := b.Vertices[from].Name + ", broadcast " + strconv.Itoa(len(b.Moves)+1)
			m.Aerials = append(m.Aerials, b.add(Vertex{Node: b.Vertices[from].Node, Name: name, SourceSide: allOnSource}))
		}
	}
	for _, edge := range b.EdgesOf(*m) {
		if b.Crosses(edge) {
			m.Crossing++
		}
	}
	if m.Crossing > 0 {
		crossing := e.Amount.Form.Times(rat.Int(m.Crossing))
		m.Crosses, b.crossed = b.text(crossing), b.crossed.Add(crossing)
	}
}

func (b *builder) add(v Vertex) int {
	b.Vertices = append(b.Vertices, v)
	return len(b.Vertices) - 1
}

// verticesOf leaves out the nodes that know nothing.
func (b *builder) verticesOf(nodes event.Nodes) (vertices []int) {
	for node := range nodes.All() {
		if latest := b.states[node].latest; latest != None {
			vertices = append(vertices, latest)
		}
	}
	return vertices
}

// Package unroll is the independent side of the search over histories. It runs a system on concrete
// nodes, with no symmetry and no states, and builds each history's explicit information flow graph.
package unroll

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/internal/flow"
	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

type vertex = int32

const source vertex = 0

// Graph is the information flow graph of one history, up to one collector.
type Graph struct {
	// Calls has the history's events. The last event of the last call is the collector.
	Calls []Call

	vertices  int
	collector vertex
	// latest has each node's newest vertex.
	latest []vertex
}

// Call is one call of a history.
type Call struct {
	Call   event.Call
	Events []Event
}

// Event is an event with the edges that it adds.
type Event struct {
	event.Event
	links []link
	// made has the new vertex of each of Nodes, and aerials that of each sender of a broadcast.
	made, aerials []vertex
}

// link is an edge from each vertex of from to each of to or, if paired, to the one in the same place.
type link struct {
	from, to []vertex
	paired   bool
	amount   event.Amount
}

var unlimited = event.Amount{Unlimited: true}

func newGraph() *Graph { return &Graph{vertices: 1} }

// extend adds a call's events. It leaves out any collector but the last event.
func (g *Graph) extend(call event.Call, events []event.Event) {
	added := Call{Call: call, Events: make([]Event, len(events))}
	for i, e := range events {
		added.Events[i].Event = e
		if e.Kind != event.Collect || i == len(events)-1 {
			g.add(&added.Events[i])
		}
	}
	g.Calls = append(g.Calls, added)
}

// add gives a node a new vertex whenever it joins, receives or keeps. A node that sends to a set that
// it is in gets an edge to itself as well. That changes no flow, as it lies beside an unlimited one.
func (g *Graph) add(e *Event) {
	senders := []vertex{source}
	if !e.FromSource {
		senders = g.verticesOf(e.Senders)
	}
	switch e.Kind {
	case event.Join:
		e.made = g.fresh(e.Nodes.Len())
		g.latest = append(g.latest, e.made...)
	case event.Send:
		g.renew(e, unlimited)
		e.links = append(e.links, link{from: senders, to: e.made, amount: e.Amount})
	case event.Broadcast:
		e.aerials = g.fresh(len(senders))
		g.renew(e, unlimited)
		e.links = append(e.links, link{senders, e.aerials, true, e.Amount}, link{from: e.aerials, to: e.made, amount: unlimited})
	case event.Keep:
		g.renew(e, e.Amount)
	case event.Collect:
		collector := g.fresh(1)
		g.collector = collector[0]
		e.links = []link{{from: senders, to: collector, amount: unlimited}}
	}
}

// renew gives each of the event's nodes a new vertex, which gets that much of what the old one has.
func (g *Graph) renew(e *Event, amount event.Amount) {
	old := g.verticesOf(e.Nodes)
	e.made = g.fresh(len(old))
	for i, node := range e.Nodes.List() {
		g.latest[node] = e.made[i]
	}
	e.links = append(e.links, link{old, e.made, true, amount})
}

func (g *Graph) fresh(count int) []vertex {
	vertices := make([]vertex, count)
	for i := range vertices {
		vertices[i] = vertex(g.vertices + i)
	}
	g.vertices += count
	return vertices
}

func (g *Graph) verticesOf(nodes event.Nodes) []vertex {
	vertices := make([]vertex, 0, nodes.Len())
	for node := range nodes.All() {
		vertices = append(vertices, g.latest[node])
	}
	return vertices
}

// Collector returns the event that ends the history.
func (g *Graph) Collector() event.Event {
	events := g.Calls[len(g.Calls)-1].Events
	return events[len(events)-1].Event
}

// Events returns all that happens, in order.
func (g *Graph) Events() []event.Event {
	var events []event.Event
	for _, call := range g.Calls {
		for _, e := range call.Events {
			events = append(events, e.Event)
		}
	}
	return events
}

// Steps returns the number of calls between the start and the read.
func (g *Graph) Steps() int { return len(g.Calls) - 2 }

func (g *Graph) links(yield func(link) bool) {
	for _, call := range g.Calls {
		for _, e := range call.Events {
			for _, l := range e.links {
				if !yield(l) {
					return
				}
			}
		}
	}
}

// Edges returns the number of edges.
func (g *Graph) Edges() int {
	edges := 0
	for l := range g.links {
		if l.paired {
			edges += len(l.from)
		} else {
			edges += len(l.from) * len(l.to)
		}
	}
	return edges
}

// MaxFlow returns how much can reach the collector at the variables' values. It is unset if there is no limit.
func (g *Graph) MaxFlow(ctx context.Context, values []rat.Rat) (model.Bound, error) {
	return g.MaxFlowOf(ctx, func(amount linear.Form) rat.Rat { return amount.At(values) })
}

// MaxFlowOf is MaxFlow with any capacity for each amount that has a limit.
func (g *Graph) MaxFlowOf(ctx context.Context, capacityOf func(amount linear.Form) rat.Rat) (model.Bound, error) {
	network := flow.Graph{Vertices: g.vertices, Source: int(source), Sink: int(g.collector), Edges: make([]flow.Edge, 0, g.Edges())}
	for l := range g.links {
		var capacity rat.Rat
		if !l.amount.Unlimited {
			capacity = capacityOf(l.amount.Form)
		}
		for i, from := range l.from {
			targets := l.to
			if l.paired {
				targets = l.to[i : i+1]
			}
			for _, to := range targets {
				network.Edges = append(network.Edges, flow.Edge{From: int(from), To: int(to), Capacity: capacity, Unlimited: l.amount.Unlimited})
			}
		}
	}
	found, err := network.Max(ctx)
	if errors.Is(err, flow.ErrUnlimited) {
		return model.Bound{}, nil
	}
	return model.At(found.Value), err
}

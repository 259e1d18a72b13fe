package cuts

import (
	"context"
	"fmt"
	"math/big"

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
		flow, err := graph.MaxFlow(ctx)
		if err != nil {
			return nil, err
		}
		values[system.N()-1-m] = flow.Value
	}
	return values, nil
}

// MaxFlow runs Dinic's algorithm exactly on a graph from NewGraph, and confirms the
// result: the flow is feasible and equals the capacity of the cut.
func (g *Graph) MaxFlow(ctx context.Context) (Flow, error) {
	net := newNetwork(g)
	var value big.Int
	for net.measure(); net.distance[0] != unreached; net.measure() {
		clear(net.tried)
		for net.push(0, net.unlimited) {
			if err := ctx.Err(); err != nil {
				return Flow{}, err
			}
			value.Add(&value, &net.pushed)
		}
	}
	flow := Flow{Value: net.amount(&value)}
	for _, distance := range net.distance {
		flow.SourceSide = append(flow.SourceSide, distance == unreached)
	}
	flow.OnEdge = make([]rat.Rat, len(g.Edges))
	for i, edge := range g.Edges {
		flow.OnEdge[i] = net.amount(&net.arcs[2*i+1].room)
		if flow.SourceSide[edge.From] && !flow.SourceSide[edge.To] {
			flow.MinCut = append(flow.MinCut, i)
		}
	}
	if !g.confirms(flow) {
		return Flow{}, fmt.Errorf("%w: the maximum flow does not match its minimum cut", model.ErrDisagreement)
	}
	return flow, nil
}

// confirms reports whether the flow is feasible and fills a cut, which proves both optimal.
func (g *Graph) confirms(flow Flow) bool {
	collector := len(g.Vertices) - 1
	surplus := make([]rat.Rat, len(g.Vertices))
	surplus[0], surplus[collector] = flow.Value, flow.Value.Neg()
	var capacity rat.Rat
	for i, edge := range g.Edges {
		amount := flow.OnEdge[i]
		crosses := flow.SourceSide[edge.From] && !flow.SourceSide[edge.To]
		limited := edge.Kind != Unlimited
		if amount.Sign() < 0 || limited && amount.Cmp(edge.Capacity) > 0 || crosses && !limited {
			return false
		}
		if crosses {
			capacity = capacity.Add(edge.Capacity)
		}
		surplus[edge.From], surplus[edge.To] = surplus[edge.From].Sub(amount), surplus[edge.To].Add(amount)
	}
	for _, left := range surplus {
		if !left.IsZero() {
			return false
		}
	}
	return flow.SourceSide[0] && !flow.SourceSide[collector] && capacity.Equal(flow.Value)
}

const unreached = -1

// network is the residual graph, in whole units. Arc 2i follows edge i, and arc 2i+1 runs against it.
type network struct {
	arcs     []arc
	leaving  [][]int32
	distance []int // to the collector
	tried    []int // how many of a vertex's arcs this phase has used up

	unitsPerFile, unlimited *big.Int
	pushed                  big.Int
}

type arc struct {
	to   int
	room big.Int
}

func newNetwork(g *Graph) *network {
	size := len(g.Vertices)
	net := &network{
		arcs: make([]arc, 2*len(g.Edges)), leaving: make([][]int32, size),
		distance: make([]int, size), tried: make([]int, size),
	}
	// Neighbouring edges mostly have the same capacity, so the last of each kind is remembered.
	var last [Sent + 1]struct {
		capacity rat.Rat
		units    big.Int
	}
	units, stored := rat.Int(1), rat.Int(1)
	for _, edge := range g.Edges {
		if !edge.Capacity.Equal(last[edge.Kind].capacity) {
			last[edge.Kind].capacity = edge.Capacity
			units = units.Mul(rat.FromBigInt(edge.Capacity.Mul(units).Big().Denom()))
		}
		if edge.Kind == Stored {
			stored = stored.Add(edge.Capacity.Ceil())
		}
	}
	// Every path crosses a storage edge, so no flow fills an edge wider than all of those together.
	net.unitsPerFile, net.unlimited = units.Big().Num(), stored.Mul(units).Big().Num()
	clear(last[:])
	last[Unlimited].units.Set(net.unlimited)
	for i, edge := range g.Edges {
		known := &last[edge.Kind]
		if edge.Kind != Unlimited && !edge.Capacity.Equal(known.capacity) {
			known.capacity = edge.Capacity
			known.units.Set(edge.Capacity.Mul(units).Big().Num())
		}
		net.arcs[2*i].to, net.arcs[2*i+1].to = edge.To, edge.From
		net.arcs[2*i].room.Set(&known.units)
		net.leaving[edge.From] = append(net.leaving[edge.From], int32(2*i))
		net.leaving[edge.To] = append(net.leaving[edge.To], int32(2*i+1))
	}
	return net
}

func (net *network) amount(units *big.Int) rat.Rat {
	switch {
	case units.Sign() == 0:
		return rat.Rat{}
	case units.IsInt64() && net.unitsPerFile.IsInt64():
		return rat.New(units.Int64(), net.unitsPerFile.Int64())
	}
	return rat.FromBig(new(big.Rat).SetFrac(units, net.unitsPerFile))
}

// measure finds each vertex's distance to the collector along arcs with room.
func (net *network) measure() {
	for i := range net.distance {
		net.distance[i] = unreached
	}
	collector := len(net.distance) - 1
	net.distance[collector] = 0
	for queue := []int{collector}; len(queue) > 0; queue = queue[1:] {
		for _, a := range net.leaving[queue[0]] {
			if from := net.arcs[a].to; net.distance[from] == unreached && net.arcs[a^1].room.Sign() > 0 {
				net.distance[from] = net.distance[queue[0]] + 1
				queue = append(queue, from)
			}
		}
	}
}

// push sends up to limit along one shortest path from the vertex, if there is one, and
// leaves the amount in pushed.
func (net *network) push(vertex int, limit *big.Int) bool {
	if net.distance[vertex] == 0 {
		net.pushed.Set(limit)
		return true
	}
	for ; net.tried[vertex] < len(net.leaving[vertex]); net.tried[vertex]++ {
		a := net.leaving[vertex][net.tried[vertex]]
		forward, backward := &net.arcs[a], &net.arcs[a^1]
		if net.distance[forward.to] != net.distance[vertex]-1 || forward.room.Sign() == 0 {
			continue
		}
		narrowest := limit
		if forward.room.Cmp(limit) < 0 {
			narrowest = &forward.room
		}
		if net.push(forward.to, narrowest) {
			forward.room.Sub(&forward.room, &net.pushed)
			backward.room.Add(&backward.room, &net.pushed)
			return true
		}
	}
	return false
}

package flow

import (
	"context"
	"math/big"

	"github.com/dss-workbench/workbench/rat"
)

const unreached = -1

// network is the residual graph, in whole units. Arc 2i follows edge i, and arc 2i+1 runs against it.
type network struct {
	source, sink int
	arcs         []arc
	leaving      [][]int32
	distance     []int // to the sink
	tried        []int // how many of a vertex's arcs this phase has used up

	unitsInOne *big.Int
	// wide stands in for no limit. It is more than all limited edges carry together,
	// so a flow reaches it only if every cut has an unlimited edge.
	wide   big.Int
	pushed big.Int
}

type arc struct {
	to   int
	room big.Int
}

func newNetwork(g Graph) *network {
	net := &network{
		source: g.Source, sink: g.Sink, arcs: make([]arc, 2*len(g.Edges)), leaving: make([][]int32, g.Vertices),
		distance: make([]int, g.Vertices), tried: make([]int, g.Vertices),
	}
	scale := commonDenominator(g.Edges)
	net.unitsInOne = scale.Big().Num()
	net.wide.SetInt64(1)
	var last rat.Rat
	units := new(big.Int)
	for i, edge := range g.Edges {
		net.arcs[2*i].to, net.arcs[2*i+1].to = edge.To, edge.From
		net.leaving[edge.From] = append(net.leaving[edge.From], int32(2*i))
		net.leaving[edge.To] = append(net.leaving[edge.To], int32(2*i+1))
		if edge.Unlimited {
			continue
		}
		// Neighbouring edges mostly have the same capacity.
		if !edge.Capacity.Equal(last) {
			last, units = edge.Capacity, edge.Capacity.Mul(scale).Big().Num()
		}
		net.arcs[2*i].room.Set(units)
		net.wide.Add(&net.wide, units)
	}
	for i, edge := range g.Edges {
		if edge.Unlimited {
			net.arcs[2*i].room.Set(&net.wide)
		}
	}
	return net
}

func commonDenominator(edges []Edge) rat.Rat {
	common := rat.Int(1)
	var last rat.Rat
	for _, edge := range edges {
		if edge.Unlimited || edge.Capacity.Equal(last) {
			continue
		}
		last = edge.Capacity
		if scaled := last.Mul(common); !scaled.IsInt() {
			common = common.Mul(rat.FromBigInt(scaled.Big().Denom()))
		}
	}
	return common
}

// saturate pushes flow until no path has room, and returns how much.
func (net *network) saturate(ctx context.Context) (rat.Rat, error) {
	var value big.Int
	for net.measure(); net.distance[net.source] != unreached; net.measure() {
		clear(net.tried)
		for net.push(net.source, &net.wide) {
			if err := ctx.Err(); err != nil {
				return rat.Rat{}, err
			}
			value.Add(&value, &net.pushed)
			if value.Cmp(&net.wide) >= 0 {
				return rat.Rat{}, ErrUnlimited
			}
		}
	}
	return net.amount(&value), nil
}

func (net *network) onEdge(edge int) rat.Rat { return net.amount(&net.arcs[2*edge+1].room) }

func (net *network) amount(units *big.Int) rat.Rat {
	switch {
	case units.Sign() == 0:
		return rat.Rat{}
	case units.IsInt64() && net.unitsInOne.IsInt64():
		return rat.New(units.Int64(), net.unitsInOne.Int64())
	}
	return rat.FromBig(new(big.Rat).SetFrac(units, net.unitsInOne))
}

// measure finds each vertex's distance to the sink along arcs with room.
func (net *network) measure() {
	for i := range net.distance {
		net.distance[i] = unreached
	}
	net.distance[net.sink] = 0
	for queue := []int{net.sink}; len(queue) > 0; queue = queue[1:] {
		for _, a := range net.leaving[queue[0]] {
			from := net.arcs[a].to
			if net.distance[from] == unreached && net.arcs[a^1].room.Sign() > 0 {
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

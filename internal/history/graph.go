// Package history finds the least cut of a storage system over all its histories, of any length.
//
// A cut decides, event by event, which side each node's new vertex is on. All that the future needs
// to know is a state: how many nodes each group has, and how many of them are on the source's side.
// States are finitely many, so the least cut is a shortest path from the start to a collector.
package history

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/history/script"
	"github.com/dss-workbench/workbench/model"
)

// The limits of a Graph, which keep it under 2 GiB and the time to build it under a minute.
const (
	maxVertices = 1_000_000
	maxEdges    = 10_000_000
	maxMoves    = 1_000_000_000
	// maxHeld bounds the sides of all vertices, and the crossings of all edges.
	maxHeld = 20_000_000
)

// Graph has a path for every cut that could be the least. It is safe for concurrent use.
type Graph struct {
	set *script.Set
	// vertices starts with the state before start.
	vertices []vertex
	// The edges of vertex v run from firstEdge[v] to firstEdge[v+1], and their costs likewise.
	firstEdge []int32
	targets   []int32
	firstCost []int32
	costs     cost
	// states and collectors list the vertices of those kinds.
	states, collectors []int32
}

type vertexKind byte

const (
	// A stateVertex lies between calls.
	stateVertex vertexKind = iota
	// A midwayVertex lies inside a call, where cuts branch widely. Paths from many states share it.
	midwayVertex
	// A collectorVertex ends all cuts in one population with one size of file.
	collectorVertex
)

type vertex struct {
	kind       vertexKind
	population int32
	// script counts the population's steps and then its reads, and done the ops that lie behind.
	script, done int32
	size         int32
	sides        sides
}

func (g *Graph) cost(edge int32) cost { return g.costs[g.firstCost[edge]:g.firstCost[edge+1]] }

// States returns the number of states, up to symmetry.
func (g *Graph) States() int { return len(g.states) - 1 }

// Build follows every script from every state that a cut can reach. It tells progress, unless nil,
// how many states it has found.
func Build(ctx context.Context, set *script.Set, progress func(states int)) (*Graph, error) {
	const pollEvery = 1 << 6
	if err := foresee(set); err != nil {
		return nil, err
	}
	b := &builder{Graph: &Graph{set: set, firstEdge: []int32{0}, firstCost: []int32{0}}, known: map[string]int32{}}
	b.vertex(vertex{})
	for v := int32(0); int(v) < len(b.vertices); v++ {
		if v%pollEvery == 0 && progress != nil {
			progress(b.States())
		}
		if err := b.expand(ctx, v); err != nil {
			return nil, err
		}
	}
	return b.Graph, nil
}

// foresee counts the states that a cut could reach, which in nearly every system it does.
func foresee(set *script.Set) error {
	var states, transitions float64
	for i, population := range set.Populations {
		if population.Standard != i {
			continue
		}
		// The j-th of some interchangeable groups of one size adds the factor of C(size + j, j).
		tied := slices.Repeat([]int{1}, len(population.Nodes.Groups))
		for _, tie := range population.Ties {
			for j, place := range tie {
				tied[place] = j + 1
			}
		}
		count := 1.0
		for place, members := range population.Nodes.Groups {
			count *= float64(members.Nodes.Len()+tied[place]) / float64(tied[place])
		}
		states += count
		transitions += count * float64(len(population.Steps)+len(population.Reads))
	}
	if states <= maxVertices && transitions <= maxEdges {
		return nil
	}
	return fmt.Errorf("the system is %w: its cuts have %.3g states and %.3g transitions, and the limits are %d and %d; %s",
		model.ErrTooLarge, states, transitions, maxVertices, maxEdges, fewerGroups)
}

const fewerGroups = "use fewer nodes or groups, as each group that differs from the others multiplies the states by its size plus one"

type builder struct {
	*Graph
	known       map[string]int32
	moves, held int

	// The rest is scratch space for one vertex.
	key             []byte
	sidesArena      sides
	costArena       cost
	labels, next    []label
	candidates      []candidate
	ended, standard sides
}

// label is a cut that is part of the way through a script.
type label struct {
	sides sides
	cost  cost
}

type candidate struct {
	target int32
	cost   cost
}

// vertex returns the index of v, and adds a copy of it if it is new.
func (b *builder) vertex(v vertex) int32 {
	b.key = append(b.key[:0], byte(v.kind))
	for _, number := range [...]int32{v.population, v.script, v.done, v.size} {
		b.key = binary.AppendUvarint(b.key, uint64(number))
	}
	for _, count := range v.sides {
		b.key = binary.AppendUvarint(b.key, uint64(count))
	}
	if index, found := b.known[string(b.key)]; found {
		return index
	}
	index := int32(len(b.vertices))
	b.known[string(b.key)] = index
	v.sides = slices.Clone(v.sides)
	b.held += len(v.sides) / 2
	b.vertices = append(b.vertices, v)
	switch v.kind {
	case stateVertex:
		b.states = append(b.states, index)
	case collectorVertex:
		b.collectors = append(b.collectors, index)
	}
	return index
}

func scriptOf(population *script.Population, index int32) *script.Script {
	if int(index) < len(population.Steps) {
		return population.Steps[index]
	}
	return population.Reads[int(index)-len(population.Steps)]
}

// expand adds the edges that leave a vertex.
func (b *builder) expand(ctx context.Context, index int32) error {
	v := b.vertices[index]
	b.candidates, b.costArena = b.candidates[:0], b.costArena[:0]
	first, end := v.script, v.script+1
	switch population := b.set.Populations[v.population]; v.kind {
	case stateVertex:
		end = int32(len(population.Steps) + len(population.Reads))
	case collectorVertex:
		end = first
	}
	for v.script = first; v.script < end; v.script++ {
		b.follow(v)
		if err := b.pastLimit(); err != nil {
			return err
		}
	}
	// An edge is needless if it leads nowhere, or another to the same place never costs more.
	slices.SortStableFunc(b.candidates, func(x, y candidate) int { return int(x.target - y.target) })
	for rest := b.candidates; len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[count].target == rest[0].target {
			count++
		}
		if rest[0].target != index {
			b.addEdges(undominated(rest[:count], func(x, y candidate) bool { return x.cost.within(y.cost) }))
		}
		b.moves += count * count
		rest = rest[count:]
	}
	b.firstEdge = append(b.firstEdge, int32(len(b.targets)))
	return ctx.Err()
}

func (b *builder) addEdges(edges []candidate) {
	for _, edge := range edges {
		b.targets = append(b.targets, edge.target)
		b.costs = append(b.costs, edge.cost...)
		b.firstCost = append(b.firstCost, int32(len(b.costs)))
		b.held += len(edge.cost)
	}
}

// undominated keeps, in place, the items that no other is as good as. Of equals it keeps the first.
func undominated[T any](items []T, asGood func(x, y T) bool) []T {
	kept := items[:0]
	for _, item := range items {
		if !slices.ContainsFunc(kept, func(other T) bool { return asGood(other, item) }) {
			kept = slices.DeleteFunc(kept, func(other T) bool { return asGood(item, other) })
			kept = append(kept, item)
		}
	}
	return kept
}

// maxLabels is how many cuts follow carries along before it makes vertices of them.
const maxLabels = 8

// follow runs a script from a vertex, and adds a candidate for each cut that ends it or stops midway.
func (b *builder) follow(from vertex) {
	followed := scriptOf(b.set.Populations[from.population], from.script)
	b.sidesArena = append(b.sidesArena[:0], from.sides...)
	b.sidesArena = append(b.sidesArena, make(sides, followed.Slots-len(from.sides))...)
	b.labels = append(b.labels[:0], label{sides: b.sidesArena})
	for done := int(from.done); done < len(followed.Ops); done++ {
		op := &followed.Ops[done]
		if len(b.labels) > maxLabels && b.branches(op) {
			for _, l := range b.labels {
				midway := vertex{kind: midwayVertex, population: from.population, script: from.script, done: int32(done), sides: l.sides}
				b.candidates = append(b.candidates, candidate{b.vertex(midway), l.cost})
			}
			return
		}
		b.advance(op)
	}
	for _, l := range b.labels {
		b.candidates = append(b.candidates, candidate{b.vertex(b.end(from, followed, l.sides)), l.cost})
	}
}

func (b *builder) branches(op *script.Op) bool {
	return slices.ContainsFunc(b.labels, func(l label) bool {
		first, last := l.sides.outcomes(op)
		return first < last
	})
}

// advance takes every label through an op.
func (b *builder) advance(op *script.Op) {
	b.next = b.next[:0]
	for _, l := range b.labels {
		first, last := l.sides.outcomes(op)
		for outcome := first; outcome <= last; outcome++ {
			after := l
			if outcome < last {
				b.sidesArena = append(b.sidesArena, l.sides...)
				after.sides = b.sidesArena[len(b.sidesArena)-len(l.sides):]
			}
			if count := after.sides.apply(op, outcome); count != 0 {
				start := len(b.costArena)
				b.costArena = l.cost.appendPlus(b.costArena, op.Amount, count)
				after.cost = b.costArena[start:]
			}
			b.next = append(b.next, after)
		}
	}
	b.moves += len(b.next)
	if len(b.next) > len(b.labels) && len(b.next) <= 2*maxLabels {
		b.next = undominated(b.next, func(x, y label) bool { return slices.Equal(x.sides, y.sides) && x.cost.within(y.cost) })
	}
	b.labels, b.next = b.next, b.labels
}

// end returns the vertex that a cut has reached when a script ends.
func (b *builder) end(from vertex, ended *script.Script, s sides) vertex {
	if size, isRead := ended.FileSize(); isRead {
		return vertex{kind: collectorVertex, population: from.population, size: int32(size)}
	}
	target := b.set.Populations[ended.Target]
	b.ended = s.after(ended, b.ended)
	b.standard = b.ended.standard(b.set, target, b.standard)
	return vertex{kind: stateVertex, population: int32(target.Standard), sides: b.standard}
}

func (b *builder) pastLimit() error {
	var limit string
	switch {
	case len(b.vertices) > maxVertices:
		limit = fmt.Sprintf("%d states", maxVertices)
	case len(b.targets)+len(b.candidates) > maxEdges:
		limit = fmt.Sprintf("%d transitions", maxEdges)
	case b.held+len(b.costArena) > maxHeld:
		limit = fmt.Sprintf("%d numbers in its states and transitions", maxHeld)
	case b.moves > maxMoves:
		limit = fmt.Sprintf("%d moves", maxMoves)
	default:
		return nil
	}
	remedy := fewerGroups
	if len(b.vertices) > 2*len(b.states) {
		remedy = "use fewer nodes or, if a loop treats each node differently, one event for the whole set"
	}
	return fmt.Errorf("the system is %w: the search over its cuts has passed the limit of %s; %s", model.ErrTooLarge, limit, remedy)
}

package script

import (
	"cmp"
	"encoding/binary"
	"hash/fnv"
	"slices"

	"github.com/dss-workbench/workbench/internal/history/event"
)

// gadget is the piece of flow graph that a run adds, with a vertex for each state of each atom.
// Two runs with the same gadget are the same to every cut, whatever the order of their events.
type gadget struct {
	vertices []vertex
	edges    []edge
}

// vertex is what an atom knows at some time, or an event through which its senders reach its receivers.
type vertex struct {
	kind                event.Kind // empty for an atom
	size, amount, spare int
	fromSource          bool
	// from and to are the atom's group, if the vertex is its state before or after the run.
	from, to *event.Group
}

// edge joins an event to an atom or, node by node and with a capacity, an atom to its next state.
type edge struct{ from, to, amount int }

func (g *gadget) size() int { return len(g.vertices) + len(g.edges) }

func (g *gadget) add(v vertex) int {
	g.vertices = append(g.vertices, v)
	return len(g.vertices) - 1
}

func newGadget(run atomicRun) *gadget {
	g := &gadget{}
	latest := make([]int, len(run.atoms))
	// What an atom receives can join its latest state, until that has passed something on or is
	// limited itself. So the order of such events leaves no trace.
	open := make([]bool, len(run.atoms))
	for i, atom := range run.atoms {
		first := vertex{size: atom.size}
		if atom.from != noGroup {
			first.from = &run.before[atom.from].Group
		}
		latest[i], open[i] = g.add(first), atom.from == noGroup
	}
	advance := func(atom, amount int) {
		next := g.add(vertex{size: run.atoms[atom].size})
		g.edges = append(g.edges, edge{latest[atom], next, amount})
		latest[atom], open[atom] = next, true
	}
	for _, e := range run.events {
		switch e.kind {
		case event.Join:
		case event.Keep:
			for _, atom := range e.nodes {
				advance(atom, e.amount)
			}
		default:
			through := g.add(vertex{kind: e.kind, amount: e.amount, spare: e.spare, fromSource: e.fromSource})
			for _, atom := range e.senders {
				g.edges = append(g.edges, edge{latest[atom], through, Unlimited})
				open[atom] = false
			}
			for _, atom := range e.nodes {
				if !open[atom] {
					advance(atom, Unlimited)
				}
				g.edges = append(g.edges, edge{through, latest[atom], Unlimited})
			}
		}
	}
	for i, atom := range run.atoms {
		if atom.to != noGroup {
			g.vertices[latest[i]].to = &run.after[atom.to].Group
		}
	}
	return g
}

func sameGroup(group event.Group) event.Group { return group }

// key writes out the whole gadget with its groups renamed. Equal keys prove that two gadgets are the
// same. Hashes only put the vertices in order, so that the same gadgets nearly always get equal keys.
func (g *gadget) key(rename func(event.Group) event.Group, work *int) string {
	labels := make([][]byte, len(g.vertices))
	colours := make([]uint64, len(g.vertices))
	for i, v := range g.vertices {
		labels[i] = v.label(rename)
		hash := fnv.New64a()
		_, _ = hash.Write(labels[i]) // a hash takes everything
		colours[i] = hash.Sum64()
	}
	order := g.order(colours, work)
	rank := make([]int, len(order))
	key := binary.AppendUvarint(nil, uint64(len(order)))
	for i, v := range order {
		rank[v] = i
		key = append(key, labels[v]...)
	}
	edges := make([]edge, len(g.edges))
	for i, e := range g.edges {
		edges[i] = edge{rank[e.from], rank[e.to], e.amount}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Or(a.from-b.from, a.to-b.to, a.amount-b.amount) })
	for _, e := range edges {
		key = appendNumbers(key, e.from, e.to, e.amount)
	}
	return string(key)
}

func (v vertex) label(rename func(event.Group) event.Group) []byte {
	source := 0
	if v.fromSource {
		source = 1
	}
	label := append(appendNumbers(nil, v.size, v.amount, v.spare, source, len(v.kind)), v.kind...)
	for _, group := range []*event.Group{v.from, v.to} {
		if group == nil {
			label = appendNumbers(label, -1)
			continue
		}
		name := rename(*group)
		label = append(appendNumbers(label, len(name)), name...)
	}
	return label
}

func appendNumbers(to []byte, numbers ...int) []byte {
	for _, number := range numbers {
		to = binary.AppendVarint(to, int64(number))
	}
	return to
}

// order sorts the vertices by colour refinement. Where that leaves a tie, it singles one out and goes on.
func (g *gadget) order(colours []uint64, work *int) []int {
	const sortWork = 12
	order := make([]int, len(colours))
	for i := range order {
		order[i] = i
	}
	for distinct := 0; *work <= maxWork; {
		*work += sortWork * g.size()
		colours = g.refine(colours)
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(colours[a], colours[b]) })
		count, tied := len(order), -1
		for i := len(order) - 1; i > 0; i-- {
			if colours[order[i]] == colours[order[i-1]] {
				count, tied = count-1, order[i-1]
			}
		}
		if tied < 0 {
			break
		}
		if count <= distinct {
			colours[tied] = mix(colours[tied], uint64(count))
		}
		distinct = count
	}
	return order
}

// refine blends each vertex's colour with those of its neighbours.
func (g *gadget) refine(colours []uint64) []uint64 {
	incoming, outgoing := make([]uint64, len(colours)), make([]uint64, len(colours))
	for _, e := range g.edges {
		incoming[e.to] += mix(colours[e.from], uint64(e.amount))
		outgoing[e.from] += mix(colours[e.to], uint64(e.amount))
	}
	for i, colour := range colours {
		incoming[i] = mix(mix(colour, incoming[i]), outgoing[i])
	}
	return incoming
}

func mix(a, b uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	x := (a ^ a>>31) * odd
	x = (x ^ x>>29 + b) * odd
	return x ^ x>>32
}

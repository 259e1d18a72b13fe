package history

import (
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/history/script"
	"github.com/dss-workbench/workbench/model"
)

// History returns a concrete history that has the cut. The graph knows states only up to symmetry,
// so this follows the real groups and nodes, and finds each call of the path again among their scripts.
func (g *Graph) History(cut Cut) (event.History, error) {
	w := &witness{set: g.set}
	var history event.History
	var spent cost
	for _, edge := range cut.path {
		for _, c := range g.cost(edge) {
			spent = spent.appendPlus(nil, c.amount, c.count)
		}
		goal := g.vertices[g.targets[edge]]
		if goal.kind == midwayVertex {
			continue
		}
		route, found := w.route(goal, spent, true)
		if !found { // the path pays for something needlessly, in a way that another order of events rules out
			route, found = w.route(goal, spent, false)
		}
		if !found {
			return nil, fmt.Errorf("%w: call %d of the least cut's history has no counterpart among the real groups", model.ErrDisagreement, len(history)+1)
		}
		history = append(history, w.take(route))
		spent = nil
	}
	return history, nil
}

// witness is a concrete history so far.
type witness struct {
	set        *script.Set
	population int
	nodes      event.Population
	sourceSide event.Nodes
}

// route is a way through a script, with an outcome for each op.
type route struct {
	set      *script.Set
	script   *script.Script
	outcomes []int
	goal     vertex
	exact    bool
	failed   map[string]bool
}

// route finds a way to the goal that costs that much or, unless exact is set, less.
func (w *witness) route(goal vertex, spent cost, exact bool) (*route, bool) {
	scripts := w.set.Populations[w.population].Steps
	if goal.kind == collectorVertex {
		scripts = w.set.Populations[w.population].Reads
	}
	for _, s := range scripts {
		start := make(sides, s.Slots)
		for i, members := range w.nodes.Groups {
			start[i] = uint16(members.Nodes.Intersect(w.sourceSide).Len())
		}
		r := &route{set: w.set, script: s, outcomes: make([]int, len(s.Ops)), goal: goal, exact: exact}
		if r.find(0, start, spent) {
			return r, true
		}
	}
	return nil, false
}

// find searches depth first from an op on, with that much left to spend. It may change s.
func (r *route) find(done int, s sides, left cost) bool {
	if done == len(r.script.Ops) {
		return (len(left) == 0 || !r.exact) && r.arrives(s)
	}
	op := &r.script.Ops[done]
	first, last := s.outcomes(op)
	if first < last && r.triedBefore(done, s, left) {
		return false
	}
	for outcome := first; outcome <= last; outcome++ {
		after, rest := s, left
		if outcome < last {
			after = slices.Clone(s)
		}
		if count := after.apply(op, outcome); count != 0 {
			if !(cost{{op.Amount, count}}).within(left) {
				continue
			}
			rest = left.appendPlus(nil, op.Amount, -count)
		}
		r.outcomes[done] = outcome
		if r.find(done+1, after, rest) {
			return true
		}
	}
	return false
}

// triedBefore keeps a long script from being searched in exponential time.
func (r *route) triedBefore(done int, s sides, left cost) bool {
	const short = 12
	if len(r.script.Ops) < short {
		return false
	}
	key := fmt.Sprint(done, s, left)
	if r.failed == nil {
		r.failed = map[string]bool{}
	}
	tried := r.failed[key]
	r.failed[key] = true
	return tried
}

func (r *route) arrives(s sides) bool {
	if size, isRead := r.script.FileSize(); isRead {
		return size == int(r.goal.size)
	}
	target := r.set.Populations[r.script.Target]
	return target.Standard == int(r.goal.population) && slices.Equal(s.after(r.script, nil).standard(r.set, target, nil), r.goal.sides)
}

// take follows a route with real nodes. Wherever it is free to, it takes the oldest.
func (w *witness) take(r *route) event.Turn {
	run := r.script.Run
	turn := event.Turn{Call: event.Step, Choices: slices.Clone(run.Choices), Switched: make([]event.Nodes, len(run.Events))}
	if r.goal.kind == collectorVertex {
		turn.Call = event.Read
	} else if w.population == 0 {
		turn.Call = event.Start
	}
	names := renaming{offset: w.nodes.Joined - w.set.Populations[w.population].Nodes.Joined}
	blocks := make([]event.Nodes, r.script.Slots)
	for i, members := range w.nodes.Groups {
		blocks[i] = members.Nodes
	}
	open := map[int]event.Nodes{}
	for done := 0; ; done++ {
		names.learn(r.script.Atoms, done, blocks)
		if done == len(r.script.Ops) {
			break
		}
		op := &r.script.Ops[done]
		if selection := run.Events[op.Event].Open; op.Kind == script.Tally && selection != nil {
			open[selection.Index] = w.senders(op, blocks, selection.Count)
		}
		turn.Switched[op.Event] = turn.Switched[op.Event].Union(w.move(op, r.outcomes[done], blocks))
	}
	// Where one op served several events, each node switches at the first that it is part of.
	var pending event.Nodes
	for i, e := range run.Events {
		pending = pending.Union(turn.Switched[i])
		if !pending.IsEmpty() {
			turn.Switched[i] = pending.Intersect(names.nodes(e.Nodes))
			pending = pending.Minus(turn.Switched[i])
		}
	}
	for i, choice := range turn.Choices {
		turn.Choices[i] = names.choice(choice)
		if senders, found := open[i]; found {
			turn.Choices[i].Subset = senders
		}
	}
	w.population, w.nodes.Groups = r.script.Target, nil
	for i, slot := range r.script.Ends {
		w.nodes.Groups = append(w.nodes.Groups, event.Members{Group: run.After.Groups[i].Group, Nodes: blocks[slot]})
	}
	return turn
}

// move applies an outcome to the real nodes in each slot, and returns those that switch sides.
func (w *witness) move(op *script.Op, outcome int, blocks []event.Nodes) (switched event.Nodes) {
	block := blocks[op.Slot]
	switch op.Kind {
	case script.Join:
		blocks[op.Slot] = event.NodeRange(w.nodes.Joined, op.Size)
		w.nodes.Joined += op.Size
	case script.Split:
		moved := block.Intersect(w.sourceSide).First(outcome).Union(block.Minus(w.sourceSide).First(op.Moved - outcome))
		blocks[op.Slot], blocks[op.Other] = block.Minus(moved), moved
	case script.Merge:
		blocks[op.Other] = blocks[op.Other].Union(block)
	case script.Receive:
		switched = block.Minus(w.sourceSide).First(outcome)
		w.sourceSide = w.sourceSide.Union(switched)
	case script.Keep:
		switched = block.Intersect(w.sourceSide).First(outcome)
		w.sourceSide = w.sourceSide.Minus(switched)
	}
	return switched
}

// senders settles an open choice with as many nodes on the collector's side as there are.
func (w *witness) senders(op *script.Op, blocks []event.Nodes, count int) event.Nodes {
	var pool event.Nodes
	for _, slot := range op.Slots {
		pool = pool.Union(blocks[slot])
	}
	free := pool.Minus(w.sourceSide).First(count)
	return free.Union(pool.Intersect(w.sourceSide).First(count - free.Len()))
}

// renaming maps the nodes of a script's run to real ones, atom by atom and in order within one.
type renaming struct {
	from, to []event.Nodes
	// offset serves for nodes that join a read after its collector, which are in no atom.
	offset int
}

func (r *renaming) learn(atoms []script.Atom, done int, blocks []event.Nodes) {
	for _, atom := range atoms[len(r.from):] {
		if atom.Done > done {
			return
		}
		r.from, r.to = append(r.from, atom.Nodes), append(r.to, blocks[atom.Slot])
	}
}

func (r *renaming) node(node int) int {
	for i, atom := range r.from {
		if atom.Has(node) {
			return r.to[i].List()[slices.Index(atom.List(), node)]
		}
	}
	return node + r.offset
}

func (r *renaming) nodes(nodes event.Nodes) event.Nodes {
	var renamed event.Nodes
	for i, atom := range r.from {
		if atom.Within(nodes) {
			renamed, nodes = renamed.Union(r.to[i]), nodes.Minus(atom)
		}
	}
	for node := range nodes.All() {
		renamed = renamed.Union(event.NodesOf(r.node(node)))
	}
	return renamed
}

// choice renames a choice. If it was left open, any subset will do unless the cut says which.
func (r *renaming) choice(c event.Choice) event.Choice {
	c.Pool = r.nodes(c.Pool)
	switch {
	case c.Kind == event.OrderChoice:
		c.Sequence = slices.Clone(c.Sequence)
		for i, node := range c.Sequence {
			c.Sequence[i] = r.node(node)
		}
	case c.Settled:
		c.Subset = r.nodes(c.Subset)
	default:
		c.Subset, c.Settled = c.Pool.First(c.Count), true
	}
	return c
}

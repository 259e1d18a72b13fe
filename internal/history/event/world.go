package event

import "slices"

// World records one call while it runs.
type World struct {
	run     Run
	chooser Chooser
	// classes partitions the nodes by what the call has done to tell them apart.
	classes []Nodes
	// loops lists the choices of an order.
	loops []int
}

// NewWorld starts a call.
func NewWorld(before Population, chooser Chooser) *World {
	w := &World{run: Run{After: before}, chooser: chooser}
	for _, members := range before.Groups {
		w.classes = append(w.classes, members.Nodes)
	}
	return w
}

// Run returns what has happened so far.
func (w *World) Run() Run { return w.run }

// Population returns the nodes that are alive now.
func (w *World) Population() Population { return w.run.After }

// Classes returns how many sets of nodes the call has told apart, which is what an operation costs.
func (w *World) Classes() int { return len(w.classes) }

// Join adds new, empty nodes.
func (w *World) Join(count int, group Group, place Place) Nodes {
	nodes := NodeRange(w.run.After.Joined, count)
	w.run.After.Joined += count
	if count > 0 {
		w.classes = append(w.classes, nodes)
		w.Record(Event{Kind: Join, Nodes: nodes, Group: group, Place: place})
	}
	return nodes
}

// Record adds an event among live nodes.
func (w *World) Record(e Event) {
	switch {
	case e.Kind != Collect && e.Nodes.IsEmpty():
		return
	case e.Kind == Join || e.Kind == Regroup:
		w.run.After = w.run.After.with(e.Nodes, e.Group)
	case e.Kind == Fail:
		w.run.After = w.run.After.without(e.Nodes)
	}
	w.run.Events = append(w.run.Events, e)
}

// RecordFrom adds an event whose senders are a selection, which stays open if this is its first use.
func (w *World) RecordFrom(senders *Selection, e Event) {
	if senders.used || w.run.Choices[senders.Index].Settled {
		e.Senders = w.Settle(senders)
	} else {
		e.Senders, e.Open = senders.Pool, senders
	}
	senders.used = true
	w.Record(e)
}

// Selection is a subset of nodes that may not be settled yet.
type Selection struct {
	// Index is its place in Run.Choices.
	Index int
	Pool  Nodes
	Count int
	used  bool
}

// Choose selects any count nodes of the pool, which must have that many.
func (w *World) Choose(pool Nodes, count int, place Place) *Selection {
	selection := &Selection{Index: len(w.run.Choices), Pool: pool, Count: count}
	w.run.Choices = append(w.run.Choices, Choice{Kind: SubsetChoice, Place: place, Pool: pool, Count: count})
	if !w.chooser.Defers() {
		w.Settle(selection)
	}
	return selection
}

// Settle returns the nodes of a selection.
func (w *World) Settle(selection *Selection) Nodes {
	choice := &w.run.Choices[selection.Index]
	if choice.Settled {
		return choice.Subset
	}
	choice.Settled = true
	choice.Subset = w.chooser.Subset(selection.Index, w.classesIn(choice.Pool), choice.Count)
	w.tellApart(choice.Subset)
	if !selection.used {
		return choice.Subset
	}
	// Nothing has depended on the event that left it open, so that can be amended.
	for i := range w.run.Events {
		if e := &w.run.Events[i]; e.Open == selection {
			e.Senders, e.Open = choice.Subset, nil
		}
	}
	return choice.Subset
}

// Items chooses any count positions of a list, which must have that many.
func (w *World) Items(length, count int, place Place) []int {
	items := w.chooser.Items(len(w.run.Choices), length, count)
	w.run.Choices = append(w.run.Choices, Choice{Kind: ItemsChoice, Place: place, Count: count, Settled: true, Sequence: items})
	return items
}

// Loop returns the order in which a loop meets the nodes: group by group, and in any order within
// one. Failed nodes come last, as if they were a group.
func (w *World) Loop(nodes Nodes, place Place) []int {
	var order []int
	for _, members := range w.run.After.Groups {
		order = append(order, w.order(nodes.Intersect(members.Nodes), place)...)
		nodes = nodes.Minus(members.Nodes)
	}
	return append(order, w.order(nodes, place)...)
}

// order repeats the order of an earlier loop over all these nodes, if there was one.
func (w *World) order(nodes Nodes, place Place) []int {
	if nodes.Len() <= 1 {
		return nodes.List()
	}
	for _, index := range w.loops {
		if earlier := w.run.Choices[index]; nodes.Within(earlier.Pool) {
			return slices.DeleteFunc(slices.Clone(earlier.Sequence), func(node int) bool { return !nodes.Has(node) })
		}
	}
	index := len(w.run.Choices)
	order := w.chooser.Order(index, w.classesIn(nodes))
	w.run.Choices = append(w.run.Choices, Choice{Kind: OrderChoice, Place: place, Pool: nodes, Settled: true, Sequence: order})
	w.loops = append(w.loops, index)
	w.classes = slices.DeleteFunc(w.classes, nodes.Meets)
	for node := range nodes.All() {
		w.classes = append(w.classes, NodesOf(node))
	}
	return order
}

// classesIn needs no splitting, as every set that a call can name is a union of classes.
func (w *World) classesIn(nodes Nodes) []Nodes {
	var classes []Nodes
	for _, class := range w.classes {
		if class.Meets(nodes) {
			classes = append(classes, class)
		}
	}
	return classes
}

func (w *World) tellApart(nodes Nodes) {
	for i, class := range w.classes {
		if class.Meets(nodes) && !class.Within(nodes) {
			w.classes[i] = class.Minus(nodes)
			w.classes = append(w.classes, class.Intersect(nodes))
		}
	}
}

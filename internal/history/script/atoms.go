package script

import (
	"slices"

	"github.com/dss-workbench/workbench/internal/history/event"
)

// atomicRun is a run in terms of its atoms, the largest sets of nodes that it treats alike.
type atomicRun struct {
	atoms  []atom
	events []atomicEvent
	// before and after name the groups that atoms refer to.
	before, after []event.Members
}

type atom struct {
	nodes event.Nodes
	size  int
	// from and to are the positions of its group before and after, or noGroup.
	from, to int
}

const noGroup = -1

// atomicEvent is a join or an event that moves data. Failing and regrouping show in atom.to alone.
type atomicEvent struct {
	kind           event.Kind
	index          int
	nodes, senders []int
	fromSource     bool
	spare, amount  int
}

// partition gives each member the number of its class.
type partition struct {
	class   []int
	classes int
}

// refine puts the listed members into other classes than the rest. Class 0 holds those never listed.
func (p *partition) refine(members []int) {
	renamed := map[int]int{}
	last, lastName := -1, 0
	for _, member := range members {
		if class := p.class[member]; class != last {
			if renamed[class] == 0 {
				p.classes++
				renamed[class] = p.classes
			}
			last, lastName = class, renamed[class]
		}
		p.class[member] = lastName
	}
}

// matters reports whether an event can change a cut. Only the last collector of a run is its own.
func matters(run event.Run, index int) bool {
	switch e := run.Events[index]; e.Kind {
	case event.Fail, event.Regroup:
		return false
	case event.Keep:
		return !e.Amount.Unlimited
	case event.Collect:
		return index == len(run.Events)-1
	}
	return true
}

// coalesced joins each event to the one before it, where one event on the union of their nodes
// does the same. So a loop over helpers costs no more than a send from all of them. An event that was
// joined to another becomes one that does not matter.
func coalesced(events []event.Event) []event.Event {
	events = slices.Clone(events)
	head := 0
	for i := 1; i < len(events); i++ {
		if !joinable(events[head], events[i]) {
			head = i
			continue
		}
		events[head].Nodes = events[head].Nodes.Union(events[i].Nodes)
		events[head].Senders = events[head].Senders.Union(events[i].Senders)
		events[i].Kind = event.Regroup
	}
	return events
}

func joinable(a, b event.Event) bool {
	if a.Kind != b.Kind || a.FromSource != b.FromSource || a.Open != nil || b.Open != nil {
		return false
	}
	var fits bool
	switch a.Kind {
	case event.Keep:
		fits = !a.Nodes.Meets(b.Nodes)
	case event.Send:
		moreSenders := a.Nodes.Equal(b.Nodes) && !a.FromSource && !a.Senders.Meets(b.Senders)
		moreReceivers := a.Senders.Equal(b.Senders) && !a.Nodes.Meets(b.Nodes)
		fits = (moreSenders || moreReceivers) && !b.Senders.Meets(a.Nodes)
	}
	return fits && a.Amount.Unlimited == b.Amount.Unlimited && a.Amount.Form.Key() == b.Amount.Form.Key()
}

func (x *explorer) atomize(before event.Population, run event.Run) atomicRun {
	run.Events = coalesced(run.Events)
	nodes := partition{class: make([]int, run.After.Joined)}
	refine := func(set event.Nodes) {
		members := set.List()
		nodes.refine(members)
		x.work += len(members)
	}
	for _, population := range []event.Population{before, run.After} {
		for _, members := range population.Groups {
			refine(members.Nodes)
		}
	}
	for i, e := range run.Events {
		if matters(run, i) {
			refine(e.Nodes)
			refine(e.Senders)
		}
	}
	a := atomicRun{before: before.Groups, after: run.After.Groups}
	atomsIn := a.gather(nodes)
	for i, members := range a.before {
		for _, atom := range atomsIn(members.Nodes) {
			a.atoms[atom].from = i
		}
	}
	for i, members := range a.after {
		for _, atom := range atomsIn(members.Nodes) {
			a.atoms[atom].to = i
		}
	}
	for i, e := range run.Events {
		if !matters(run, i) {
			continue
		}
		atomic := atomicEvent{kind: e.Kind, index: i, nodes: atomsIn(e.Nodes), senders: atomsIn(e.Senders), fromSource: e.FromSource}
		if e.Kind != event.Join {
			atomic.amount = x.amount(e)
		}
		if e.Open != nil {
			atomic.spare = e.Senders.Len() - e.Open.Count
		}
		a.events = append(a.events, atomic)
	}
	x.work += len(nodes.class) + eventWork*len(run.Events)
	return a
}

// eventWork is about how many nodes can be visited in the time that one event takes to run and record.
const eventWork = 200

// gather makes an atom of each class, and returns the function that lists a set's atoms.
func (a *atomicRun) gather(nodes partition) func(event.Nodes) []int {
	atomOf := make([]int, nodes.classes+1) // by class, counted from 1
	var members [][]int
	for node, class := range nodes.class {
		if atomOf[class] == 0 {
			members = append(members, nil)
			atomOf[class] = len(members)
		}
		members[atomOf[class]-1] = append(members[atomOf[class]-1], node)
	}
	for _, list := range members {
		a.atoms = append(a.atoms, atom{event.NodesOf(list...), len(list), noGroup, noGroup})
	}
	return func(set event.Nodes) []int {
		var atoms []int
		for node := range set.All() {
			if atom := atomOf[nodes.class[node]] - 1; members[atom][0] == node {
				atoms = append(atoms, atom)
			}
		}
		return atoms
	}
}

package unroll

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/rat"
)

// Cut is a cut of an explicit graph. No flow to the collector can be more than its Capacity.
type Cut struct {
	*Graph
	Capacity linear.Form
	// Crossings is indexed like the graph's calls and their events.
	Crossings [][]Crossing
}

// Crossing is the edges of one event that leave the source's side.
type Crossing struct {
	// Edges counts them. Each carries the event's amount.
	Edges int64
	// From lists the senders on the source's side, and To the receivers on the collector's.
	// In a keep, To is the nodes whose storage is cut.
	From, To event.Nodes
}

// Replay runs the system through a history, and adds up what crosses its cut. It fails unless the
// system can really go that way, and the cut parts the source from the collector at a finite cost.
func Replay(ctx context.Context, system event.System, history event.History) (*Cut, error) {
	cut := &Cut{Graph: newGraph()}
	var nodes event.Population
	sourceSide := []bool{source: true}
	for i, turn := range history {
		if turn.Call != callAt(i, len(history)) {
			return nil, fmt.Errorf("call %d of a history cannot be %s", i+1, turn.Call)
		}
		chooser := &replayChooser{choices: turn.Choices}
		run, err := system.Run(ctx, turn.Call, nodes, chooser)
		switch {
		case chooser.failed:
			return nil, fmt.Errorf("call %d of a history makes a choice that the system does not offer", i+1)
		case err != nil:
			return nil, err
		case len(turn.Switched) > len(run.Events) || len(turn.Switched) < len(run.Events) && turn.Call != event.Read:
			return nil, fmt.Errorf("call %d of a history has %d events, not %d", i+1, len(run.Events), len(turn.Switched))
		}
		nodes = run.After
		cut.extend(turn.Call, run.Events[:len(turn.Switched)])
		sourceSide = append(sourceSide, make([]bool, cut.vertices-len(sourceSide))...)
		if err := cut.cross(cut.Calls[i], turn.Switched, sourceSide); err != nil {
			return nil, fmt.Errorf("in call %d of a history, %w", i+1, err)
		}
	}
	if cut.collector == source {
		return nil, errors.New("a history does not end at a collector")
	}
	cut.Capacity = cut.Capacity.Collected()
	return cut, nil
}

func callAt(i, calls int) event.Call {
	switch i {
	case 0:
		return event.Start
	case calls - 1:
		return event.Read
	}
	return event.Step
}

// cross puts a call's new vertices on their sides, and adds the edges that cross.
func (c *Cut) cross(call Call, switched []event.Nodes, sourceSide []bool) error {
	crossings := make([]Crossing, len(call.Events))
	for i, e := range call.Events {
		e.place(switched[i], sourceSide)
		for _, l := range e.links {
			edges := l.crossing(sourceSide)
			if edges == 0 {
				continue
			}
			if l.amount.Unlimited {
				return fmt.Errorf("the cut crosses an edge without limit, on line %d", e.Place.Line)
			}
			c.Capacity = c.Capacity.Add(l.amount.Form.Times(rat.Int(edges)))
			crossings[i] = e.describe(l, edges, sourceSide)
		}
	}
	c.Crossings = append(c.Crossings, crossings)
	return nil
}

// place decides the sides of the event's vertices. Any decision would give a valid cut.
func (e Event) place(switched event.Nodes, sourceSide []bool) {
	if e.Kind == event.Join || e.made == nil {
		return
	}
	allOnSource := true
	old := e.links[0].from
	for i, node := range e.Nodes.List() {
		sourceSide[e.made[i]] = sourceSide[old[i]] != switched.Has(node)
		allOnSource = allOnSource && sourceSide[e.made[i]]
	}
	for _, aerial := range e.aerials {
		sourceSide[aerial] = allOnSource
	}
}

func (l link) crossing(sourceSide []bool) int64 {
	var from, to, pairs int64
	for i, v := range l.from {
		if sourceSide[v] {
			from++
			if l.paired && !sourceSide[l.to[i]] {
				pairs++
			}
		}
	}
	if l.paired {
		return pairs
	}
	for _, v := range l.to {
		if !sourceSide[v] {
			to++
		}
	}
	return from * to
}

func (e Event) describe(l link, edges int64, sourceSide []bool) Crossing {
	crossing := Crossing{Edges: edges}
	crossing.From = e.Senders.Where(func(i int) bool { return sourceSide[l.from[i]] })
	crossing.To = e.Nodes.Where(func(i int) bool {
		return !sourceSide[e.made[i]] && (e.Kind != event.Keep || sourceSide[l.from[i]])
	})
	return crossing
}

// replayChooser makes recorded choices, and notes if one is not on offer.
type replayChooser struct {
	choices []event.Choice
	failed  bool
}

func (*replayChooser) Defers() bool { return false }

func (r *replayChooser) recorded(index int) event.Choice {
	if index < len(r.choices) {
		return r.choices[index]
	}
	return event.Choice{}
}

func (r *replayChooser) Subset(index int, classes []event.Nodes, count int) event.Nodes {
	pool, subset := union(classes), r.recorded(index).Subset
	if subset.Len() != count || !subset.Within(pool) {
		r.failed = true
		return pool.First(count)
	}
	return subset
}

func (r *replayChooser) Order(index int, classes []event.Nodes) []int {
	nodes, order := union(classes).List(), r.recorded(index).Sequence
	if !slices.Equal(slices.Sorted(slices.Values(order)), nodes) {
		r.failed = true
		return nodes
	}
	return order
}

func (r *replayChooser) Items(index, length, count int) []int {
	items := r.recorded(index).Sequence
	valid := len(items) == count
	for i, item := range items {
		valid = valid && 0 <= item && item < length && (i == 0 || items[i-1] < item)
	}
	if !valid {
		r.failed = true
		return event.NodeRange(0, count).List()
	}
	return items
}

func union(classes []event.Nodes) event.Nodes {
	var all event.Nodes
	for _, class := range classes {
		all = all.Union(class)
	}
	return all
}

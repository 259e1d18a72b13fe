package script

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/model"
)

// The limits of one system.
const (
	// MaxNodes is the most nodes that may be alive at once, or join in one call.
	MaxNodes       = 10_000
	maxPopulations = 20_000
	maxRuns        = 200_000
	// maxCensus bounds the nodes of all populations together.
	maxCensus = 2_000_000
	// maxKept bounds the memory of all scripts, in events and operations.
	maxKept = 2_000_000
	// maxWork bounds the time to compile and compare them, in nodes and edges visited.
	maxWork = 400_000_000
	// stepWork is about how many nodes can be visited in one step of the interpreter.
	stepWork = 4
)

// ErrNoCollector says that a system never reads its file.
var ErrNoCollector = errors.New("read() never calls collect, so nothing needs the file; add a line such as collect(choose(alive(), k))")

// LimitError is a system past one of the limits. It wraps model.ErrTooLarge.
type LimitError struct {
	// Call is the function that was running, and Place the choice to blame, if there is one.
	Call   event.Call
	Place  event.Place
	Reason string
}

func (e *LimitError) Error() string { return "the system is too large: " + e.Reason }

func (*LimitError) Unwrap() error { return model.ErrTooLarge }

// Explore runs the system in every population that it can reach.
func Explore(ctx context.Context, system event.System) (*Set, error) {
	x := &explorer{system: system, set: &Set{}, populations: map[string]int{}, amounts: map[string]int{}}
	x.set.Populations = []*Population{{}}
	if err := x.explore(ctx, 0, event.Start); err != nil {
		return nil, err
	}
	for i := 1; i < len(x.set.Populations); i++ {
		for _, call := range []event.Call{event.Step, event.Read} {
			if err := x.explore(ctx, i, call); err != nil {
				return nil, err
			}
		}
	}
	if !slices.ContainsFunc(x.set.Populations, func(p *Population) bool { return len(p.Reads) > 0 }) {
		return nil, ErrNoCollector
	}
	x.findSymmetry(ctx)
	return x.set, ctx.Err()
}

type explorer struct {
	system      event.System
	set         *Set
	populations map[string]int
	amounts     map[string]int
	// gadgets has the flow graph of each script.
	gadgets map[*Script]*gadget

	runs, kept, work, counted int
}

// explore finds the distinct ways to make a call in one population.
func (x *explorer) explore(ctx context.Context, index int, call event.Call) error {
	population := x.set.Populations[index]
	found := distinct{explorer: x, before: population.Nodes, seen: map[string]bool{}}
	chooser := &symmetricChooser{}
	for runs, more := 1, true; more; runs++ {
		run, err := x.system.Run(ctx, call, population.Nodes, chooser)
		if err != nil {
			return err
		}
		x.runs++
		x.work += stepWork * run.Effort
		for _, part := range parts(call, run) {
			found.add(call, part)
			if err := x.pastLimit(call, run, runs); err != nil {
				return err
			}
		}
		if err := x.pastLimit(call, run, runs); err != nil {
			return err
		}
		more = chooser.Next()
	}
	if call == event.Read {
		population.Reads = found.scripts
	} else {
		population.Steps = found.scripts
	}
	return nil
}

// parts returns a read once for each of its collectors, and any other run as it is.
func parts(call event.Call, run event.Run) []event.Run {
	if call != event.Read {
		return []event.Run{run}
	}
	var reads []event.Run
	for i, e := range run.Events {
		if e.Kind == event.Collect {
			reads = append(reads, event.Run{Events: run.Events[:i+1], Choices: run.Choices, After: event.Population{Joined: run.After.Joined}})
		}
	}
	return reads
}

// distinct gathers the scripts of runs whose flow graphs differ.
type distinct struct {
	*explorer
	before  event.Population
	scripts []*Script
	seen    map[string]bool
}

func (d *distinct) add(call event.Call, run event.Run) {
	atoms := d.atomize(d.before, run)
	graph := newGadget(atoms)
	// A lone script needs no comparing.
	if len(d.scripts) == 1 && len(d.seen) == 0 {
		d.seen[d.gadgets[d.scripts[0]].key(sameGroup, &d.work)] = true
	}
	if len(d.scripts) > 0 {
		key := graph.key(sameGroup, &d.work)
		if d.seen[key] {
			return
		}
		d.seen[key] = true
	}
	d.work += len(atoms.events) * len(atoms.atoms)
	if d.work > maxWork {
		return
	}
	script := compile(atoms)
	script.Run = run
	if call != event.Read {
		script.Target = d.population(run.After)
	}
	if d.gadgets == nil {
		d.gadgets = map[*Script]*gadget{}
	}
	d.gadgets[script] = graph
	d.scripts = append(d.scripts, script)
	d.kept += len(run.Events) + len(script.Ops) + graph.size()/4
}

// population returns the index of the population with as many nodes in each group, and adds it if it is new.
func (x *explorer) population(like event.Population) int {
	key := census(like.Groups)
	if index, known := x.populations[key]; known {
		return index
	}
	var nodes event.Population
	for _, members := range like.Groups {
		nodes.Groups = append(nodes.Groups, event.Members{Group: members.Group, Nodes: event.NodeRange(nodes.Joined, members.Nodes.Len())})
		nodes.Joined += members.Nodes.Len()
	}
	x.set.MostNodes = max(x.set.MostNodes, nodes.Joined)
	x.counted += nodes.Joined
	x.populations[key] = len(x.set.Populations)
	x.set.Populations = append(x.set.Populations, &Population{Nodes: nodes})
	return x.populations[key]
}

// census is equal for populations with the same number of nodes in each group.
func census(groups []event.Members) string {
	var text strings.Builder
	for _, members := range groups {
		text.WriteString(strconv.Quote(string(members.Group)) + strconv.Itoa(members.Nodes.Len()))
	}
	return text.String()
}

// amount returns the index of an event's amount.
func (x *explorer) amount(e event.Event) int {
	if e.Amount.Unlimited {
		return Unlimited
	}
	key := e.Amount.Form.Key()
	x.work += len(key)
	index, known := x.amounts[key]
	if !known {
		index = len(x.set.Amounts)
		x.amounts[key] = index
		x.set.Amounts = append(x.set.Amounts, Amount{Form: e.Amount.Form.Collected(), Place: e.Place})
		x.kept += len(e.Amount.Form.Terms) / 4
	}
	if amount := &x.set.Amounts[index]; e.Kind != event.Collect && !amount.Carried {
		amount.Carried, amount.Place = true, e.Place
	}
	return index
}

// pastLimit blames what grew most: the nodes, the populations, or this call's choices.
func (x *explorer) pastLimit(call event.Call, run event.Run, runsOfCall int) error {
	populations := len(x.set.Populations) - 1
	if x.set.MostNodes <= MaxNodes && populations <= maxPopulations && x.counted <= maxCensus && x.runs <= maxRuns && x.kept <= maxKept && x.work <= maxWork {
		return nil
	}
	failure := &LimitError{Call: call}
	atStart := 0
	for _, start := range x.set.Populations[0].Steps {
		atStart = max(atStart, x.set.Populations[start.Target].Nodes.Joined)
	}
	switch {
	case call != event.Start && x.set.MostNodes > min(2*atStart, MaxNodes):
		failure.Call = event.Step
		failure.Reason = fmt.Sprintf("it has grown from %d nodes to %d, and may never stop (%s); "+
			"let step() fail as many nodes as join, or stop at a size, as in 'if len(alive()) < n:'", atStart, x.set.MostNodes, x.limit())
	case populations > runsOfCall:
		failure.Call = event.Step
		failure.Reason = fmt.Sprintf("it has reached %d populations, which differ in their groups' sizes, and %s; use fewer groups or fewer nodes", populations, x.limit())
	case runsOfCall > 1:
		failure.Place = widestChoice(run)
		failure.Reason = fmt.Sprintf("%s() has gone %d different ways, and %s; choose from fewer, or loop over one kind of node at a time", call, runsOfCall, x.limit())
	default:
		failure.Reason = fmt.Sprintf("%s() has %d events, and %s; let one event serve a whole set of nodes, in place of a loop", call, len(run.Events), x.limit())
	}
	return failure
}

func (x *explorer) limit() string {
	switch {
	case len(x.set.Populations) > maxPopulations:
		return fmt.Sprintf("the limit is %d populations", maxPopulations)
	case x.set.MostNodes > MaxNodes:
		return fmt.Sprintf("the limit is %d nodes", MaxNodes)
	case x.counted > maxCensus:
		return fmt.Sprintf("the limit is %d nodes in all populations together", maxCensus)
	case x.runs > maxRuns:
		return fmt.Sprintf("the limit is %d runs of all functions", maxRuns)
	case x.kept > maxKept:
		return fmt.Sprintf("the limit is %d operations in all", maxKept)
	}
	return fmt.Sprintf("comparing the runs has passed the limit of %d steps", maxWork)
}

// widestChoice returns the place of the settled choice among the most nodes or items.
func widestChoice(run event.Run) event.Place {
	var place event.Place
	widest := 0
	for _, choice := range run.Choices {
		width := max(len(choice.Sequence), min(choice.Count, choice.Pool.Len()-choice.Count))
		if choice.Settled && width >= widest {
			place, widest = choice.Place, width
		}
	}
	return place
}

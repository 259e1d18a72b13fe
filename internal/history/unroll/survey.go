package unroll

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/model"
)

// Survey says which concrete histories to unroll.
type Survey struct {
	// MostSteps is the length of the longest.
	MostSteps int
	// Edges is about how many edges all the graphs may have together. Half go to every history of
	// 0, 1, 2, ... steps, and the rest to random ones.
	Edges int
	Seed  uint64
}

// Coverage says which were.
type Coverage struct {
	Histories int
	// Exhaustive is the number of steps up to which none was left out, or −1.
	Exhaustive int
	Longest    int
}

// callEdges is what running a call costs, in edges of a maximum flow.
const callEdges = 20

// Each calls visit with the graph of each history and each of its collectors.
func (s Survey) Each(ctx context.Context, system event.System, visit func(*Graph) error) (Coverage, error) {
	coverage := Coverage{Exhaustive: -1}
	spent := 0
	try := func(steps int, chooser event.Chooser) error {
		graphs, err := unroll(ctx, system, steps, chooser, math.MaxInt)
		spent += callEdges * (steps + 2)
		for _, graph := range graphs {
			coverage.Histories++
			coverage.Longest = max(coverage.Longest, steps)
			spent += graph.Edges()
			if err := visit(graph); err != nil {
				return err
			}
		}
		return err
	}
	for steps := 0; steps <= s.MostSteps && spent < s.Edges/2; steps++ {
		var decisions event.Decisions
		more := true
		for ; more && spent < s.Edges/2; more = decisions.Next() {
			if err := try(steps, anyChooser{decisions.Pick}); err != nil {
				return coverage, err
			}
		}
		if !more {
			coverage.Exhaustive = steps
		}
	}
	random := rand.New(rand.NewPCG(s.Seed, 0))
	for coverage.Exhaustive < s.MostSteps && spent < s.Edges {
		steps := coverage.Exhaustive + 1 + random.IntN(s.MostSteps-coverage.Exhaustive)
		if err := try(steps, anyChooser{random.IntN}); err != nil {
			return coverage, err
		}
	}
	return coverage, nil
}

// unroll runs one history, and returns a graph for each of its collectors.
func unroll(ctx context.Context, system event.System, steps int, chooser event.Chooser, mostEdges int) ([]*Graph, error) {
	past := newGraph()
	var run event.Run
	edges := 0
	for i := range steps + 2 {
		call := callAt(i, steps+2)
		var err error
		run, err = system.Run(ctx, call, run.After, chooser)
		if err != nil {
			return nil, err
		}
		if call != event.Read {
			past.extend(call, run.Events)
			edges += (&Graph{Calls: past.Calls[i:]}).Edges()
		}
		if edges > mostEdges {
			return nil, fmt.Errorf("the history is %w: its graph has more than %d edges", model.ErrTooLarge, mostEdges)
		}
	}
	var graphs []*Graph
	for i, e := range run.Events {
		if e.Kind == event.Collect {
			graph := &Graph{Calls: slices.Clip(past.Calls), vertices: past.vertices, latest: slices.Clone(past.latest)}
			graph.extend(event.Read, run.Events[:i+1])
			graphs = append(graphs, graph)
		}
	}
	return graphs, nil
}

// anyChooser can make every choice, as it takes all nodes to be different.
type anyChooser struct{ pick func(options int) int }

func (anyChooser) Defers() bool { return false }

// Items goes through the list, and takes or leaves each item while both are possible.
func (c anyChooser) Items(_, length, count int) []int {
	if count == 1 {
		return []int{c.pick(length)}
	}
	var items []int
	for item := 0; len(items) < count; item++ {
		if length-item == count-len(items) || c.pick(2) == 0 {
			items = append(items, item)
		}
	}
	return items
}

func (c anyChooser) Subset(_ int, classes []event.Nodes, count int) event.Nodes {
	pool := union(classes)
	items := c.Items(0, pool.Len(), count)
	return pool.Where(func(position int) bool { return slices.Contains(items, position) })
}

func (c anyChooser) Order(_ int, classes []event.Nodes) []int {
	order := union(classes).List()
	for i := range order {
		j := i + c.pick(len(order)-i)
		order[i], order[j] = order[j], order[i]
	}
	return order
}

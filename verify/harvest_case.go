package verify

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// harvestCase is an energy-harvesting system with whole costs and arrivals of one digit.
type harvestCase struct {
	k     int
	nodes []harvestNode
}

// harvestNode is never changed once made, so cases share their nodes.
type harvestNode struct {
	cost   int
	energy []int64
}

func (c harvestCase) slots() int { return len(c.nodes[0].energy) }

func (c harvestCase) equalCosts() bool {
	return !slices.ContainsFunc(c.nodes, func(node harvestNode) bool { return node.cost != c.nodes[0].cost })
}

// system panics if the case is not valid, which no search or shrinking step produces.
func (c harvestCase) system() *harvest.System {
	energy, cost := make([]harvest.Trace, len(c.nodes)), make([]rat.Rat, len(c.nodes))
	for i, node := range c.nodes {
		energy[i], cost[i] = harvest.Scaled(node.energy, 1), rat.Int(node.cost)
	}
	system, err := harvest.New(c.k, energy, cost...)
	if err != nil {
		panic(err)
	}
	return system
}

// costs writes the costs as --cost takes them.
func (c harvestCase) costs() string {
	var costs []string
	for _, node := range c.nodes {
		costs = append(costs, strconv.Itoa(node.cost))
	}
	if c.equalCosts() {
		return costs[0]
	}
	return strings.Join(costs, ",")
}

func (c harvestCase) rows(separator string) []string {
	rows := make([]string, len(c.nodes))
	for i, node := range c.nodes {
		rows[i] = joinValues(node.energy, separator)
	}
	return rows
}

func joinValues[T any](values []T, separator string) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = fmt.Sprint(value)
	}
	return strings.Join(texts, separator)
}

// String gives a digit per slot, and leaves out a cost of 1 for all.
func (c harvestCase) String() string {
	cost := ""
	if c.costs() != "1" {
		cost = " v=" + c.costs()
	}
	return fmt.Sprintf("k=%d%s E=%s", c.k, cost, strings.Join(c.rows(""), ","))
}

func (c harvestCase) instance(files int) Instance {
	instance := Instance{K: c.k, Files: files}
	for _, node := range c.nodes {
		row := make([]rat.Rat, len(node.energy))
		for l, arrival := range node.energy {
			row[l] = rat.Int(arrival)
		}
		instance.Cost, instance.Energy = append(instance.Cost, rat.Int(node.cost)), append(instance.Energy, row)
	}
	return instance
}

// replay returns a shell command that runs workbench schedule on the case.
func (c harvestCase) replay(flags ...string) string {
	feed := append([]string{"printf", `%s\n`}, c.rows(",")...)
	command := []string{"workbench", "schedule", "-", "--layout", "nodes", "--k", strconv.Itoa(c.k), "--cost", c.costs()}
	return escape.Shell(feed...) + " | " + escape.Shell(append(command, flags...)...)
}

// smaller yields the cases that a failing one may shrink to: a node less, a slot less,
// a lower k, a node with cost 1, and then one lower cost or arrival.
func (c harvestCase) smaller() iter.Seq[harvestCase] {
	var cases []harvestCase
	for i := range c.nodes {
		for k := max(1, c.k-1); k <= min(c.k, len(c.nodes)-1); k++ {
			cases = append(cases, harvestCase{k, slices.Delete(slices.Clone(c.nodes), i, i+1)})
		}
	}
	for l := c.slots() - 1; l >= 0 && c.slots() > 1; l-- {
		cases = append(cases, c.withoutSlot(l, false), c.withoutSlot(l, true))
	}
	if c.k > 1 {
		cases = append(cases, harvestCase{c.k - 1, c.nodes})
	}
	for i, node := range c.nodes {
		for _, simpler := range node.smaller() {
			nodes := slices.Clone(c.nodes)
			nodes[i] = simpler
			cases = append(cases, harvestCase{c.k, nodes})
		}
	}
	return slices.Values(cases)
}

const harvestLargestDigit = 9

// withoutSlot drops a slot, and its energy too unless carry hands that to the next slot.
func (c harvestCase) withoutSlot(l int, carry bool) harvestCase {
	nodes := make([]harvestNode, len(c.nodes))
	for i, node := range c.nodes {
		energy := slices.Delete(slices.Clone(node.energy), l, l+1)
		if carry && l < len(energy) {
			energy[l] = min(energy[l]+node.energy[l], harvestLargestDigit)
		}
		nodes[i] = harvestNode{node.cost, energy}
	}
	return harvestCase{c.k, nodes}
}

func (n harvestNode) smaller() []harvestNode {
	var nodes []harvestNode
	if n.cost > 1 {
		paid, harvested := make([]int64, len(n.energy)), int64(0)
		for l, arrival := range n.energy {
			harvested += arrival
			paid[l], harvested = harvested/int64(n.cost), harvested%int64(n.cost)
		}
		nodes = append(nodes, harvestNode{1, paid}, harvestNode{n.cost - 1, n.energy})
	}
	for l, arrival := range n.energy {
		if arrival > 0 {
			energy := slices.Clone(n.energy)
			energy[l]--
			nodes = append(nodes, harvestNode{n.cost, energy})
		}
	}
	return nodes
}

// harvestSample describes random cases.
type harvestSample struct{ nodes, slots, cost int }

func (s harvestSample) String() string {
	return fmt.Sprintf("n ≤ %d, T ≤ %d, costs up to %d and arrivals up to twice the cost", s.nodes, s.slots, s.cost)
}

// draw gives each node a harvest rate of its own, since failures need rich nodes beside poor ones.
func (s harvestSample) draw(r *rand.Rand) harvestCase {
	n, slots, mostCost := 3+r.IntN(s.nodes-2), 3+r.IntN(s.slots-2), 1
	if r.IntN(2) == 0 {
		mostCost = s.cost
	}
	c := harvestCase{k: 2 + r.IntN(n-1), nodes: make([]harvestNode, n)}
	for i := range c.nodes {
		node, rate := harvestNode{1 + r.IntN(mostCost), make([]int64, slots)}, 0.1+0.6*r.Float64()
		for l := range node.energy {
			if r.Float64() < rate {
				node.energy[l] = 1 + r.Int64N(2*int64(node.cost))
			}
		}
		c.nodes[i] = node
	}
	return c
}

package harvest

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// largestDigit bounds costs and arrivals, so that a network is written with a digit per slot.
const largestDigit = 9

// network is an energy-harvesting system with small whole costs and arrivals.
type network struct {
	k     int
	nodes []node
}

// node is never changed once made, so networks share their nodes.
type node struct {
	cost   int
	energy []int64
}

func (c network) slots() int { return len(c.nodes[0].energy) }

func (c network) equalCosts() bool {
	return !slices.ContainsFunc(c.nodes, func(n node) bool { return n.cost != c.nodes[0].cost })
}

// system panics if the network is not valid, which no search or shrinking step produces.
func (c network) system() *harvest.System {
	energy := make([]harvest.Trace, len(c.nodes))
	cost := make([]rat.Rat, len(c.nodes))
	for i, n := range c.nodes {
		energy[i] = harvest.Scaled(n.energy, 1)
		cost[i] = rat.Int(n.cost)
	}
	system, err := harvest.New(c.k, energy, cost...)
	if err != nil {
		panic(err)
	}
	return system
}

// costs writes the costs as --cost takes them.
func (c network) costs() string {
	if c.equalCosts() {
		return strconv.Itoa(c.nodes[0].cost)
	}
	var costs []int
	for _, n := range c.nodes {
		costs = append(costs, n.cost)
	}
	return join(costs, ",")
}

func (c network) rows(separator string) []string {
	rows := make([]string, len(c.nodes))
	for i, n := range c.nodes {
		rows[i] = join(n.energy, separator)
	}
	return rows
}

func join[T any](values []T, separator string) string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = fmt.Sprint(value)
	}
	return strings.Join(texts, separator)
}

// String gives a digit per slot, and leaves out a cost of 1 for all.
func (c network) String() string {
	cost := ""
	if c.costs() != "1" {
		cost = " v=" + c.costs()
	}
	return fmt.Sprintf("k=%d%s E=%s", c.k, cost, strings.Join(c.rows(""), ","))
}

func (c network) instance(files int) audit.Instance {
	instance := audit.Instance{K: c.k, Files: files}
	for _, n := range c.nodes {
		row := make([]rat.Rat, len(n.energy))
		for l, arrival := range n.energy {
			row[l] = rat.Int(arrival)
		}
		instance.Cost = append(instance.Cost, rat.Int(n.cost))
		instance.Energy = append(instance.Energy, row)
	}
	return instance
}

// replay returns a shell command that runs workbench schedule on the network.
func (c network) replay(flags ...string) string {
	feed := append([]string{"printf", `%s\n`}, c.rows(",")...)
	command := []string{"workbench", "schedule", "-", "--layout", "nodes", "--k", strconv.Itoa(c.k), "--cost", c.costs()}
	return escape.Shell(feed...) + " | " + escape.Shell(append(command, flags...)...)
}

// smaller yields the networks that a failing one may shrink to: a node less, a slot less,
// a lower k, a node with cost 1, and then one lower cost or arrival.
func (c network) smaller() iter.Seq[network] {
	var candidates []network
	for i := range c.nodes {
		others := slices.Delete(slices.Clone(c.nodes), i, i+1)
		for k := max(1, c.k-1); k <= min(c.k, len(others)); k++ {
			candidates = append(candidates, network{k, others})
		}
	}
	if c.slots() > 1 {
		for l := c.slots() - 1; l >= 0; l-- {
			candidates = append(candidates, c.withoutSlot(l, false), c.withoutSlot(l, true))
		}
	}
	if c.k > 1 {
		candidates = append(candidates, network{c.k - 1, c.nodes})
	}
	for i, n := range c.nodes {
		for _, simpler := range n.smaller() {
			nodes := slices.Clone(c.nodes)
			nodes[i] = simpler
			candidates = append(candidates, network{c.k, nodes})
		}
	}
	return slices.Values(candidates)
}

// withoutSlot drops a slot, and its energy too unless carry hands that to the next slot.
func (c network) withoutSlot(l int, carry bool) network {
	nodes := make([]node, len(c.nodes))
	for i, n := range c.nodes {
		energy := slices.Delete(slices.Clone(n.energy), l, l+1)
		if carry && l < len(energy) {
			energy[l] = min(energy[l]+n.energy[l], largestDigit)
		}
		nodes[i] = node{n.cost, energy}
	}
	return network{c.k, nodes}
}

func (n node) smaller() []node {
	var nodes []node
	if n.cost > 1 {
		nodes = append(nodes, n.atUnitCost(), node{n.cost - 1, n.energy})
	}
	for l, arrival := range n.energy {
		if arrival > 0 {
			energy := slices.Clone(n.energy)
			energy[l]--
			nodes = append(nodes, node{n.cost, energy})
		}
	}
	return nodes
}

// atUnitCost returns the node whose arrivals are the transmissions that n can newly pay for in each slot.
func (n node) atUnitCost() node {
	paid := make([]int64, len(n.energy))
	var charge int64
	for l, arrival := range n.energy {
		charge += arrival
		paid[l] = charge / int64(n.cost)
		charge %= int64(n.cost)
	}
	return node{1, paid}
}

package harvest

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/span"
)

// distribution describes random networks by their most nodes, slots and cost.
type distribution struct{ nodes, slots, cost int }

var (
	smallNetworks  = distribution{nodes: 6, slots: 8, cost: 3}
	mediumNetworks = distribution{nodes: 10, slots: 16, cost: 4}
)

func (d distribution) String() string {
	return fmt.Sprintf("n ≤ %d, T ≤ %d, costs up to %d and arrivals up to twice the cost", d.nodes, d.slots, d.cost)
}

func (d distribution) sample(s *audit.Scope, trials int) audit.Space[network] {
	random := audit.Sampled(s, trials, d.String(), d.draw)
	random.Chunk = 25
	return random
}

// draw gives each node a harvest rate of its own, since failures need rich nodes beside poor ones.
func (d distribution) draw(r *rand.Rand) network {
	n := 3 + r.IntN(d.nodes-2)
	slots := 3 + r.IntN(d.slots-2)
	mostCost := 1
	if r.IntN(2) == 0 {
		mostCost = d.cost
	}
	c := network{k: 2 + r.IntN(n-1), nodes: make([]node, n)}
	for i := range c.nodes {
		cost := 1 + r.IntN(mostCost)
		rate := 0.1 + 0.6*r.Float64()
		energy := make([]int64, slots)
		for l := range energy {
			if r.Float64() < rate {
				energy[l] = 1 + r.Int64N(2*int64(cost))
			}
		}
		c.nodes[i] = node{cost, energy}
	}
	return c
}

// from keeps to what a user's scope asks: at least so many nodes, and one of the ks unless they are nil.
// It returns nil if there is no such network.
func (d distribution) from(leastNodes int, ks []int) *audit.Distribution[network] {
	allows := func(c network) bool { return len(c.nodes) >= leastNodes && (ks == nil || slices.Contains(ks, c.k)) }
	if leastNodes > d.nodes || ks != nil && len(span.Within(ks, 1, d.nodes)) == 0 {
		return nil
	}
	draw := func(r *rand.Rand) network {
		for {
			c := d.draw(r)
			c.k = 1 + r.IntN(len(c.nodes))
			if allows(c) {
				return c
			}
		}
	}
	shrink := func(c network) iter.Seq[network] {
		return slices.Values(slices.DeleteFunc(slices.Collect(c.smaller()), func(c network) bool { return !allows(c) }))
	}
	return &audit.Distribution[network]{Description: d.String(), Draw: draw, Shrink: shrink}
}

func randomNetworks(s *audit.Scope) ([]audit.Space[network], error) {
	return []audit.Space[network]{smallNetworks.sample(s, s.Trials(300, 10_000))}, nil
}

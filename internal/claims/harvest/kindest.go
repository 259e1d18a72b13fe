package harvest

import (
	"iter"

	"github.com/dss-workbench/workbench/internal/audit"
)

var (
	// With equal costs and k ≤ 3, conditions (3)–(5) are the exact condition, so the search skips those.
	equalCostsOnly = narrowed("equal costs", func(c network) bool { return c.k > 3 && c.equalCosts() })
	severalSenders = narrowed("k ≥ 2", func(c network) bool { return c.k >= 2 })
)

// narrowed is the exhaustive search within a reading. It has no sample, which shrinking could take out of it.
func narrowed(name string, within func(network) bool) *audit.Reading[network] {
	spaces := func(s *audit.Scope) ([]audit.Space[network], error) {
		all, err := reachOf(s, quickReach, deepReach).everyNetwork(s)
		return []audit.Space[network]{filtered(all, within)}, err
	}
	return &audit.Reading[network]{Name: name, Spaces: spaces}
}

func filtered(space audit.Space[network], keep func(network) bool) audit.Space[network] {
	walk := space.Walk
	space.Walk = func(from, to int64) iter.Seq2[int64, network] {
		return func(yield func(int64, network) bool) {
			for index, c := range walk(from, to) {
				if keep(c) && !yield(index, c) {
					return
				}
			}
		}
	}
	return space
}

func leadingWith(kindest *audit.Reading[network], test audit.Test[network]) audit.Test[network] {
	test.Kindest = kindest
	return test
}

package harvest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/model"
)

// The limits of an exhaustive search, and its unit of work.
const (
	maxSearchedNodes = 16
	maxSearchedSlots = 16
	networksPerChunk = 512
)

// reach is a default exhaustive scope. A network's size is n·T, with T at least 2.
type reach struct {
	nodes, slots, cost int
	// size bounds the networks whose costs are all 1, and unequalSize the others.
	size, unequalSize int
}

var (
	quickReach = reach{nodes: 6, slots: 5, cost: 3, size: 16, unequalSize: 6}
	deepReach  = reach{nodes: 8, slots: 6, cost: 3, size: 20, unequalSize: 8}
	// wideReach trades a slot for larger networks.
	wideReach = reach{nodes: 5, slots: 4, cost: 3, size: 20, unequalSize: 6}

	// The rest are for searches that may solve a program for every instance.
	tinyReach       = reach{nodes: 3, slots: 3, cost: 1, size: 9}
	solvedReach     = reach{nodes: 4, slots: 4, cost: 2, size: 9, unequalSize: 4}
	solvedDeepReach = reach{nodes: 6, slots: 5, cost: 3, size: 12, unequalSize: 6}
	questionReach   = reach{nodes: maxSearchedNodes, slots: 4, cost: 3, size: 16, unequalSize: 6}
)

func reachOf(s *audit.Scope, quick, deep reach) reach {
	if s.Options.Deep {
		return deep
	}
	return quick
}

// networks is the exhaustive search followed by a random one.
func networks(quick, deep reach, trials int, random distribution) audit.Spaces[network] {
	return func(s *audit.Scope) ([]audit.Space[network], error) {
		all, err := reachOf(s, quick, deep).everyNetwork(s)
		return []audit.Space[network]{all, random.sample(s, s.FurtherTrials(trials, 30*trials))}, err
	}
}

// everyNetwork returns every network in the scope, smallest first and up to the order of its nodes.
func (r reach) everyNetwork(s *audit.Scope) (audit.Space[network], error) {
	blocks, err := r.blocks(s)
	if err != nil {
		return audit.Space[network]{}, err
	}
	description := describeBlocks(blocks)
	if s.Options.K != nil {
		description += "; k = " + span.Format(s.Options.K)
	}
	slices.SortStableFunc(blocks, func(a, b block) int { return cmp.Or(a.n*a.slots-b.n*b.slots, a.cost-b.cost) })
	size, err := numberBlocks(blocks)
	return audit.Space[network]{
		Label:       labelBlocks(blocks),
		Description: description,
		Size:        size,
		Chunk:       networksPerChunk,
		Walk:        walkBlocks(blocks),
	}, err
}

// blocks come in the order of cost, n and slots. A dimension that the user sets is searched in full:
// against the others that they set, and against the smallest values of those that they do not.
func (r reach) blocks(s *audit.Scope) ([]block, error) {
	hasNoK := func(n int) bool { return n < 1 || len(s.Ks(1, n)) == 0 }
	ns := slices.DeleteFunc(slices.Clone(s.Nodes(r.nodes, r.nodes)), hasNoK)
	mostSlots := s.Slots(r.slots, r.slots)
	mostCost := s.MaxEnergy(r.cost, r.cost)
	if len(ns) > 0 && ns[len(ns)-1] > maxSearchedNodes || mostSlots > maxSearchedSlots || mostCost > largestDigit {
		return nil, fmt.Errorf("%w: an exhaustive search of energy arrivals goes up to --n %d, --slots %d and --max-energy %d; narrow the scope",
			model.ErrTooLarge, maxSearchedNodes, maxSearchedSlots, largestDigit)
	}
	demanded := func(b block) bool {
		return (s.Options.N != nil || b.n == ns[0]) &&
			(s.Options.Slots != 0 || b.slots <= 2) &&
			(s.Options.MaxEnergy != 0 || b.cost == 1)
	}
	var blocks []block
	for cost := 1; cost <= mostCost; cost++ {
		for _, n := range ns {
			for slots := 1; slots <= mostSlots; slots++ {
				b := block{n: n, slots: slots, cost: cost, ks: s.Ks(1, n)}
				if demanded(b) || r.covers(b) {
					blocks = append(blocks, b)
				}
			}
		}
	}
	return blocks, nil
}

func (r reach) covers(b block) bool {
	size := b.n * max(b.slots, 2)
	if b.cost == 1 {
		return size <= r.size
	}
	return size <= r.unequalSize
}

// labelBlocks bounds the networks with equal costs, in few columns.
func labelBlocks(blocks []block) string {
	if len(blocks) == 0 {
		return "no system"
	}
	var ns []int
	var slots, size int
	for _, b := range blocks {
		ns = append(ns, b.n)
		slots = max(slots, b.slots)
		size = max(size, b.n*b.slots)
	}
	slices.Sort(ns)
	ns = slices.Compact(ns)
	least, most := ns[0], ns[len(ns)-1]
	label := fmt.Sprintf("n=%s T≤%d", span.Format(ns), slots)
	if len(ns) > 1 && least <= 2 && len(ns) == most-least+1 {
		label = fmt.Sprintf("n≤%d T≤%d", most, slots)
	}
	if size < most*slots {
		label += fmt.Sprintf(" nT≤%d", size)
	}
	return label
}

// describeBlocks takes blocks in the order of cost, n and slots.
func describeBlocks(blocks []block) string {
	description := "every system, up to the order of its nodes"
	for cost := 1; cost <= largestDigit; cost++ {
		level := describeCost(blocks, cost)
		switch {
		case level == "":
		case cost == 1:
			description += "; with cost 1: " + level
		case level != describeCost(blocks, cost+1):
			description += fmt.Sprintf("; with costs up to %d: %s", cost, level)
		}
	}
	return description
}

// describeCost says how many slots each n has among the blocks with a highest cost.
func describeCost(blocks []block, cost int) string {
	longest := map[int]int{}
	for _, b := range blocks {
		if b.cost == cost {
			longest[b.n] = b.slots
		}
	}
	var parts []string
	for slots := maxSearchedSlots; slots >= 1; slots-- {
		ns := slices.DeleteFunc(span.Between(1, maxSearchedNodes), func(n int) bool { return longest[n] != slots })
		if len(ns) > 0 {
			parts = append(parts, fmt.Sprintf("T ≤ %d for n = %s", slots, span.Format(ns)))
		}
	}
	return strings.Join(parts, ", ")
}

// singleNodes holds lone nodes, with arrivals above the cost too, which everyNetwork leaves out.
func singleNodes(s *audit.Scope) ([]audit.Space[network], error) {
	const costs = 3
	slots := s.Slots(4, 6)
	most := s.MaxEnergy(5, 6)
	if slots > maxSearchedSlots || most > largestDigit {
		return nil, fmt.Errorf("%w: this search goes up to --slots %d and --max-energy %d", model.ErrTooLarge, maxSearchedSlots, largestDigit)
	}
	at := func(index int64) network {
		lone := node{cost: 1 + int(index%costs), energy: rowAt(index/costs, slots, most)}
		return network{k: 1, nodes: []node{lone}}
	}
	return []audit.Space[network]{{
		Label:       fmt.Sprintf("T ≤ %d, E ≤ %d, v ≤ %d", slots, most, costs),
		Description: fmt.Sprintf("every node with up to %d slots, arrivals up to %d and a cost up to %d", slots, most, costs),
		Size:        costs * countRows(slots, most),
		Chunk:       networksPerChunk,
		Walk:        audit.ByIndex(at),
	}}, nil
}

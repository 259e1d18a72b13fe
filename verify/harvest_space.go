package verify

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"slices"
	"sort"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/model"
)

const (
	harvestMaxNodes = 16
	harvestMaxSlots = 16
	harvestChunk    = 512
)

// harvestReach is a default exhaustive scope. A system's size is n·T, with T at least 2.
type harvestReach struct {
	nodes, slots, cost int
	// size bounds the systems whose costs are all 1, and unequalSize the others.
	size, unequalSize int
}

var (
	harvestQuick = harvestReach{nodes: 6, slots: 5, cost: 3, size: 16, unequalSize: 6}
	harvestDeep  = harvestReach{nodes: 8, slots: 6, cost: 3, size: 20, unequalSize: 8}
	// harvestWide trades a slot for larger systems.
	harvestWide = harvestReach{nodes: 5, slots: 4, cost: 3, size: 20, unequalSize: 6}
	// The rest are for searches that solve a program for every instance.
	harvestTiny       = harvestReach{nodes: 3, slots: 3, cost: 1, size: 9}
	harvestSolved     = harvestReach{nodes: 4, slots: 4, cost: 2, size: 9, unequalSize: 4}
	harvestSolvedDeep = harvestReach{nodes: 6, slots: 5, cost: 3, size: 12, unequalSize: 6}
)

// harvestBlock is every system with n nodes, these slots and a highest cost, under each k.
//
// Nodes are interchangeable, so a system is a multiset of kinds of node, and multisets
// are numbered in colexicographic order. A kind is a cost v with arrivals from 0 to v.
// That loses nothing: a larger arrival gives the same A and G as one spread over the next slots.
type harvestBlock struct {
	n, slots, cost int
	ks             []int
	// first numbers the block's first multiset, and end is the index after its last case.
	first, end int64
}

// harvestCases returns every system in the scope, smallest first and up to the order of its nodes.
// A dimension that the user sets is searched in full: against the others that they set, and
// against the smallest values of those that they do not.
func (s *scope) harvestCases(quick, deep harvestReach) (space[harvestCase], error) {
	reach := quick
	if s.options.Deep {
		reach = deep
	}
	ns := slices.DeleteFunc(slices.Clone(s.nodes(reach.nodes, reach.nodes)), func(n int) bool { return n < 1 || len(s.ks(1, n)) == 0 })
	slots, cost := s.slots(reach.slots, reach.slots), s.maxEnergy(reach.cost, reach.cost)
	if len(ns) > 0 && ns[len(ns)-1] > harvestMaxNodes || slots > harvestMaxSlots || cost > harvestLargestDigit {
		return space[harvestCase]{}, fmt.Errorf("%w: an exhaustive search of energy arrivals goes up to --n %d, --slots %d and --max-energy %d; narrow the scope",
			model.ErrTooLarge, harvestMaxNodes, harvestMaxSlots, harvestLargestDigit)
	}
	blocks := s.harvestBlocks(ns, slots, cost, reach)
	description := describeHarvestBlocks(blocks)
	if s.options.K != nil {
		description += "; k = " + span.Format(s.options.K)
	}
	slices.SortStableFunc(blocks, func(a, b harvestBlock) int { return cmp.Or(a.n*a.slots-b.n*b.slots, a.cost-b.cost) })
	var size int64
	for i := range blocks {
		b := &blocks[i]
		b.first = multisets(harvestKinds(b.slots, b.cost-1), b.n)
		last := multisets(harvestKinds(b.slots, b.cost), b.n)
		if size += (min(last, maxInstances) - b.first) * int64(len(b.ks)); last > maxInstances || size > maxInstances {
			return space[harvestCase]{}, fmt.Errorf("%w: %d nodes with %d slots and costs up to %d make more than 2^50 systems; narrow the scope",
				model.ErrTooLarge, b.n, b.slots, b.cost)
		}
		b.end = size
	}
	return space[harvestCase]{
		label: labelHarvestBlocks(blocks), description: description, size: size, chunk: harvestChunk,
		walk: func(from, to int64) iter.Seq2[int64, harvestCase] { return walkHarvestBlocks(blocks, from, to) },
	}, nil
}

func (s *scope) harvestBlocks(ns []int, mostSlots, mostCost int, reach harvestReach) []harvestBlock {
	var blocks []harvestBlock
	for cost, size := 1, reach.size; cost <= mostCost; cost, size = cost+1, reach.unequalSize {
		for _, n := range ns {
			for slots := 1; slots <= mostSlots; slots++ {
				demanded := (s.options.N != nil || n == ns[0]) && (s.options.Slots != 0 || slots <= 2) && (s.options.MaxEnergy != 0 || cost == 1)
				if demanded || n*max(slots, 2) <= size {
					blocks = append(blocks, harvestBlock{n: n, slots: slots, cost: cost, ks: s.ks(1, n)})
				}
			}
		}
	}
	return blocks
}

// labelHarvestBlocks bounds the systems with equal costs, in few columns.
func labelHarvestBlocks(blocks []harvestBlock) string {
	if len(blocks) == 0 {
		return "no system"
	}
	ns, slots, size := []int{}, 0, 0
	for _, b := range blocks {
		ns, slots, size = append(ns, b.n), max(slots, b.slots), max(size, b.n*b.slots)
	}
	slices.Sort(ns)
	ns = slices.Compact(ns)
	label := fmt.Sprintf("n=%s T≤%d", span.Format(ns), slots)
	if most := ns[len(ns)-1]; len(ns) > 1 && ns[0] <= 2 && len(ns) == most-ns[0]+1 {
		label = fmt.Sprintf("n≤%d T≤%d", most, slots)
	}
	if size < ns[len(ns)-1]*slots {
		label += fmt.Sprintf(" nT≤%d", size)
	}
	return label
}

// describeHarvestBlocks takes blocks in the order of cost, n and slots.
func describeHarvestBlocks(blocks []harvestBlock) string {
	var levels []string
	for cost := 1; len(blocks) > 0 && cost <= blocks[len(blocks)-1].cost; cost++ {
		longest := map[int]int{}
		for _, b := range blocks {
			if b.cost == cost {
				longest[b.n] = b.slots
			}
		}
		var parts []string
		for slots := harvestMaxSlots; slots >= 1; slots-- {
			ns := slices.DeleteFunc(span.Between(1, harvestMaxNodes), func(n int) bool { return longest[n] != slots })
			if len(ns) > 0 {
				parts = append(parts, fmt.Sprintf("T ≤ %d for n = %s", slots, span.Format(ns)))
			}
		}
		levels = append(levels, strings.Join(parts, ", "))
	}
	description := "every system, up to the order of its nodes"
	for at, level := range levels {
		switch {
		case level == "":
		case at == 0:
			description += "; with cost 1: " + level
		case at+1 == len(levels) || levels[at+1] != level:
			description += fmt.Sprintf("; with costs up to %d: %s", at+1, level)
		}
	}
	return description
}

func walkHarvestBlocks(blocks []harvestBlock, from, to int64) iter.Seq2[int64, harvestCase] {
	return func(yield func(int64, harvestCase) bool) {
		var start int64
		for _, b := range blocks {
			if first, last := max(from, start), min(to, b.end); first < last && !b.walk(start, first, last, yield) {
				return
			}
			start = b.end
		}
	}
}

// walk yields the cases [from, to) of a block whose first case has the index start.
func (b harvestBlock) walk(start, from, to int64, yield func(int64, harvestCase) bool) bool {
	perSystem := int64(len(b.ks))
	kinds := multisetAt(b.first+(from-start)/perSystem, b.n, harvestKinds(b.slots, b.cost))
	nodes, changed := make([]harvestNode, b.n), b.n
	for index := from; index < to; index++ {
		if index > from && (index-start)%perSystem == 0 {
			nodes, changed = slices.Clone(nodes), nextMultiset(kinds)
		}
		for ; changed > 0; changed-- {
			nodes[changed-1] = harvestKind(kinds[changed-1], b.slots)
		}
		if !yield(index, harvestCase{b.ks[(index-start)%perSystem], nodes}) {
			return false
		}
	}
	return true
}

// harvestKinds counts the kinds of node with a cost up to mostCost.
func harvestKinds(slots, mostCost int) (count int64) {
	for cost := 1; cost <= mostCost; cost++ {
		count += rowsOfDigits(slots, cost)
	}
	return count
}

// rowsOfDigits counts the rows whose entries go from 0 to most.
func rowsOfDigits(length, most int) int64 {
	count := int64(1)
	for range length {
		count *= int64(most + 1)
	}
	return count
}

// rowOfDigits returns the row with that number, in lexicographic order.
func rowOfDigits(number int64, length, most int) []int64 {
	row := make([]int64, length)
	for l := length - 1; l >= 0; l-- {
		number, row[l] = number/int64(most+1), number%int64(most+1)
	}
	return row
}

func harvestKind(kind int64, slots int) harvestNode {
	cost := 1
	for ; kind >= rowsOfDigits(slots, cost); cost++ {
		kind -= rowsOfDigits(slots, cost)
	}
	return harvestNode{cost, rowOfDigits(kind, slots, cost)}
}

// multisets returns C(kinds+size−1, size), or math.MaxInt64 if that is larger.
func multisets(kinds int64, size int) int64 {
	count := uint64(1)
	for i := range uint64(size) {
		high, low := bits.Mul64(count, uint64(kinds)+i)
		if high > i {
			return math.MaxInt64
		}
		if count, _ = bits.Div64(high, low, i+1); count > math.MaxInt64 {
			return math.MaxInt64
		}
	}
	return int64(count)
}

// multisetAt returns the rising multiset with that number in colexicographic order.
func multisetAt(number int64, size int, kinds int64) []int64 {
	members := make([]int64, size)
	for i := size; i >= 1; i-- {
		members[i-1] = int64(sort.Search(int(kinds), func(kind int) bool { return multisets(int64(kind)+1, i) > number }))
		number -= multisets(members[i-1], i)
	}
	return members
}

// nextMultiset steps to the next multiset, and returns how many of its first members changed.
func nextMultiset(members []int64) int {
	at := 0
	for at+1 < len(members) && members[at] == members[at+1] {
		at++
	}
	members[at]++
	clear(members[:at])
	return at + 1
}

// harvestRandom returns seeded random systems.
func (s *scope) harvestRandom(quick, deep int, sample harvestSample) space[harvestCase] {
	random := sampled(s, s.trials(quick, deep), sample.String(), sample.draw)
	random.chunk = 25
	return random
}

var (
	harvestSmall  = harvestSample{nodes: 6, slots: 8, cost: 3}
	harvestMedium = harvestSample{nodes: 10, slots: 16, cost: 4}
)

// harvestSpaces is the exhaustive search followed by a random one. A user who names
// values of n or k wants only those, and gets no random systems unless they ask for trials.
func harvestSpaces(quick, deep harvestReach, trials int, sample harvestSample) func(*scope) ([]space[harvestCase], error) {
	return func(s *scope) ([]space[harvestCase], error) {
		all, err := s.harvestCases(quick, deep)
		count := trials
		if s.options.N != nil || s.options.K != nil {
			count = 0
		}
		return []space[harvestCase]{all, s.harvestRandom(count, 30*count, sample)}, err
	}
}

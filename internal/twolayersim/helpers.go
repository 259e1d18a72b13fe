package twolayersim

import (
	"math/bits"
	"slices"

	"github.com/dss-workbench/workbench/systems/twolayer"
)

// This file is the combinatorics of repair: which upper blocks rebuild which ungrouped block,
// and when that choice dooms the code whatever its coefficients.

// Obstruction is a rank argument: a set of at most k lower blocks that no coefficients make
// independent. Nodes and groups count from 1.
//
// The Repaired blocks are combinations of the upper blocks of Groups. With the WholeGroups among
// those, they span at most y dimensions for each whole group and one for each other: RankBound.
type Obstruction struct {
	Repaired    []int `json:"repaired"`
	Groups      []int `json:"groups"`
	WholeGroups []int `json:"whole_groups"`
	// Blocks lists the members of the whole groups and the repaired blocks.
	Blocks    []int `json:"blocks"`
	RankBound int   `json:"rank_bound"`
	// EveryChoice says that there are too few upper blocks for any choice of helpers to do better.
	EveryChoice bool `json:"every_choice"`
}

// groupsNeeded returns how many upper blocks any a ≤ k repaired blocks must draw on together.
// A set of k has room beside them for ⌊(k−a)/y⌋ whole groups, whose upper blocks add nothing.
// By Rado's theorem on independent transversals, that many are also enough in a large field.
func groupsNeeded(k, y, a int) int { return a + (k-a)/y }

// Doomed reports whether, with every choice of helpers and coefficients, some k lower blocks fail
// to decode once all the ungrouped blocks have been repaired.
func Doomed(system twolayer.System, d twolayer.Design) bool {
	a := min(int(system.Ungrouped(d)), system.K())
	return a > 0 && d.X < groupsNeeded(system.K(), d.Y, a)
}

// groupSet has a bit for each group. MaxNodes leaves at most 128 groups.
type groupSet [2]uint64

func (s groupSet) with(group int) groupSet {
	s[group/64] |= 1 << (group % 64)
	return s
}

func (s groupSet) union(t groupSet) groupSet { return groupSet{s[0] | t[0], s[1] | t[1]} }

func (s groupSet) size() int { return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) }

func (s groupSet) members() (groups []int) {
	for group := range 128 {
		if s.with(group) == s {
			groups = append(groups, group)
		}
	}
	return groups
}

// helperChoice has the z upper blocks that repair each ungrouped block.
type helperChoice struct {
	system twolayer.System
	design twolayer.Design
	sets   []groupSet
	// disjoint says that no upper block serves two ungrouped blocks.
	disjoint bool
}

func helpersCanBeDisjoint(system twolayer.System, d twolayer.Design) bool {
	return int64(d.X) >= int64(d.Z)*system.Ungrouped(d)
}

// chooseHelpers returns disjoint sets where there is room. Otherwise it searches for distinct
// sets that meet groupsNeeded, and settles for the first distinct ones if it finds none.
func chooseHelpers(system twolayer.System, d twolayer.Design) helperChoice {
	choice := helperChoice{system: system, design: d, disjoint: helpersCanBeDisjoint(system, d)}
	choice.sets = make([]groupSet, system.Ungrouped(d))
	if choice.disjoint {
		for group := range len(choice.sets) * d.Z {
			choice.sets[group/d.Z] = choice.sets[group/d.Z].with(group)
		}
		return choice
	}
	search := helperSearch{helperChoice: choice, careful: true, unions: make([]groupSet, 1<<len(choice.sets))}
	if Doomed(system, d) || !search.extend(0, groupSet{}, 0) {
		search.careful, search.steps = false, 0
		search.extend(0, groupSet{}, 0)
	}
	return choice
}

// maxSearchSteps ends the search for helpers within about a tenth of a second.
const maxSearchSteps = 20_000_000

// helperSearch backtracks over the sets in lexicographic order.
type helperSearch struct {
	helperChoice
	// careful rejects sets that give an Obstruction.
	careful bool
	// unions is indexed by a mask of the sets chosen so far.
	unions []groupSet
	steps  int
}

// extend completes set j, which so far is partial, with groups from next on, and then the later sets.
func (s *helperSearch) extend(j int, partial groupSet, next int) bool {
	missing := s.design.Z - partial.size()
	if s.careful && (s.steps > maxSearchSteps || !s.canSuffice(j, partial, missing)) {
		return false
	}
	if missing > 0 {
		for group := next; group+missing <= s.design.X; group++ {
			if s.extend(j, partial.with(group), group+1) {
				return true
			}
		}
		return false
	}
	if slices.Contains(s.sets[:j], partial) {
		return false
	}
	s.sets[j] = partial
	for mask := range 1 << j {
		s.unions[1<<j|mask] = s.unions[mask].union(partial)
	}
	return j+1 == len(s.sets) || s.extend(j+1, groupSet{}, 0)
}

func (s *helperSearch) canSuffice(j int, partial groupSet, missing int) bool {
	s.steps += 1 << j
	for mask, union := range s.unions[:1<<j] {
		a := bits.OnesCount(uint(mask)) + 1
		if a <= s.system.K() && union.union(partial).size()+missing < groupsNeeded(s.system.K(), s.design.Y, a) {
			return false
		}
	}
	return true
}

// obstruction returns the rank argument that uses the fewest of the repaired blocks, which count
// from 0 among the ungrouped ones, or nil if there is none.
func (c helperChoice) obstruction(repaired []int) *Obstruction {
	if c.disjoint {
		return nil
	}
	k, y := c.system.K(), c.design.Y
	unions := make([]groupSet, 1<<len(repaired))
	best, fewest := 0, k+1
	for mask := 1; mask < len(unions); mask++ {
		unions[mask] = unions[mask&(mask-1)].union(c.sets[repaired[bits.TrailingZeros(uint(mask))]])
		if a := bits.OnesCount(uint(mask)); a < fewest && unions[mask].size() < groupsNeeded(k, y, a) {
			best, fewest = mask, a
		}
	}
	if best == 0 {
		return nil
	}
	o := &Obstruction{WholeGroups: []int{}, EveryChoice: Doomed(c.system, c.design)}
	for i, j := range repaired {
		if best>>i&1 == 1 {
			o.Repaired = append(o.Repaired, c.design.X*y+j+1)
		}
	}
	slices.Sort(o.Repaired)
	o.Groups = fromOne(unions[best].members())
	for _, group := range o.Groups[:max(0, len(o.Groups)-fewest+1)] {
		o.WholeGroups = append(o.WholeGroups, group)
		for member := range y {
			o.Blocks = append(o.Blocks, (group-1)*y+member+1)
		}
	}
	o.RankBound = len(o.Blocks) + len(o.Groups) - len(o.WholeGroups)
	o.Blocks = append(o.Blocks, o.Repaired...)
	return o
}

func fromOne(indices []int) []int {
	numbers := make([]int, len(indices))
	for i, index := range indices {
		numbers[i] = index + 1
	}
	return numbers
}

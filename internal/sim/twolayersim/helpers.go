package twolayersim

import (
	"math/bits"
	"slices"

	"github.com/dss-workbench/workbench/systems/twolayer"
)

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
	if doomed(system, d) || !search.extend(0, groupSet{}, 0) {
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

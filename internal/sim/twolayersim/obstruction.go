package twolayersim

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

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

// Argument returns the proof in sentences.
func (o *Obstruction) Argument() []string {
	steps := []string{fmt.Sprintf("Once nodes %s have been repaired, their %d blocks are combinations of the %d upper blocks of groups %s.",
		span.Format(o.Repaired), len(o.Repaired), len(o.Groups), span.Format(o.Groups))}
	if whole := len(o.WholeGroups); whole > 0 {
		members := o.Blocks[:len(o.Blocks)-len(o.Repaired)]
		steps = append(steps, fmt.Sprintf("Add the %d blocks %s of %s %s. A group's upper block is a combination of its members, so only %d of the upper blocks add a dimension.",
			len(members), span.Format(members), english.PluralWord(whole, "group", ""), span.Format(o.WholeGroups), len(o.Groups)-whole))
	}
	steps = append(steps, fmt.Sprintf("These %d lower blocks span at most %d dimensions, whatever the coefficients and the field. No k blocks that include them decode.",
		len(o.Blocks), o.RankBound))
	if o.EveryChoice {
		return append(steps, "Other helpers cannot avoid this: once all ungrouped nodes are repaired, even all x upper blocks together are too few.")
	}
	return append(steps, "A search found no better choice of helpers, but that none exists is not proved.")
}

// groupsNeeded returns how many upper blocks any a ≤ k repaired blocks must draw on together.
// A set of k has room beside them for ⌊(k−a)/y⌋ whole groups, whose upper blocks add nothing.
// By Rado's theorem on independent transversals, that many are also enough in a large field.
func groupsNeeded(k, y, a int) int { return a + (k-a)/y }

// doomed reports whether, with every choice of helpers and coefficients, some k lower blocks fail
// to decode once all the ungrouped blocks have been repaired.
func doomed(system twolayer.System, d twolayer.Design) bool {
	a := min(int(system.Ungrouped(d)), system.K())
	return a > 0 && d.X < groupsNeeded(system.K(), d.Y, a)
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
	o := &Obstruction{WholeGroups: []int{}, EveryChoice: doomed(c.system, c.design)}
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

package harvest

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// maxPaperEntries bounds nodes × slots, because the paper's algorithms keep the matrix A.
const maxPaperEntries = 10_000_000

// Paper runs the conditions and algorithms of Ibrahim, Zewail and Yener as they are printed,
// including where they are wrong. It is not safe for concurrent use.
//
// Misprints are read as evidently meant: Algorithm 1 takes its arg max at l, as Lemma 1 does,
// and Algorithm 3 starts at l = 1 and calls Algorithm 1. Where nodes tie in A, they are ranked
// by ⌊A/v⌋, which makes (4) and (5) strictest and so is the tie-break kindest to the paper.
type Paper struct {
	system *System
	// levels[l-1][i-1] is node i in slot l.
	levels  [][]level
	scratch []level
}

// level is an effective accumulated energy A with its ⌊A/v⌋.
type level struct {
	energy rat.Rat
	count  int
}

// Paper computes the matrix A. It needs unlimited batteries, and at most 10 million entries.
func (s *System) Paper(ctx context.Context) (*Paper, error) {
	n := s.N()
	switch {
	case s.HasBattery():
		return nil, ErrFiniteBattery
	case n*s.slots > maxPaperEntries:
		return nil, fmt.Errorf("%d nodes × %d slots is %w of %d entries for the paper's algorithms; use the fast method", n, s.slots, ErrLimit, maxPaperEntries)
	}
	entries := make([]level, n*(s.slots+1))
	p := &Paper{system: s, levels: make([][]level, s.slots), scratch: entries[n*s.slots:]}
	for l := range p.levels {
		p.levels[l] = entries[l*n:][:n]
	}
	for i, node := range s.nodes {
		// Unrolling Definition 1 gives A(l) = min(A(l−1) + v, E(1) + ... + E(l)), at O(1) a slot.
		var harvested, effective rat.Rat
		for l := range p.levels {
			if l&pollMask == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			harvested = harvested.Add(node.energy.at(l))
			effective = rat.Min(effective.Add(node.cost), harvested)
			count, _ := effective.Quo(node.cost).Floor().Int64()
			p.levels[l][i] = level{effective, int(count)}
		}
	}
	return p, nil
}

// A returns the effective accumulated energy A_node(slot) that the algorithms use.
func (p *Paper) A(node, slot int) rat.Rat { return p.levels[slot-1][node-1].energy }

// Definition1 returns A_node(slot) by the backward recursion (1)–(2), in time O(slot).
func (p *Paper) Definition1(node, slot int) rat.Rat {
	var z rat.Rat
	for r := range slot {
		z = rat.Min(z.Add(p.system.Energy(node, slot-r)), p.system.Cost(node).Mul(rat.Int(r+1)))
	}
	return z
}

// Condition is one inequality of Lemma 1: Have ≥ Need.
type Condition struct{ Have, Need int }

// Holds reports whether the inequality is true.
func (c Condition) Holds() bool { return c.Have >= c.Need }

// Conditions returns (3), (4) and (5) of Lemma 1 for the m-th file at a slot.
func (p *Paper) Conditions(slot, m int) [3]Condition { return p.conditions(slot, m, nil) }

// conditions evaluates Lemma 1 on Â = A − v·used.
func (p *Paper) conditions(slot, m int, used []int) [3]Condition {
	ranked, k := p.scratch, p.system.k
	copy(ranked, p.levels[slot-1])
	for i, times := range used {
		if times > 0 {
			ranked[i] = level{ranked[i].energy.Sub(p.system.nodes[i].cost.Mul(rat.Int(times))), ranked[i].count - times}
		}
	}
	slices.SortFunc(ranked, func(a, b level) int { return cmp.Or(a.energy.Cmp(b.energy), a.count-b.count) })
	all, poorest := 0, 0
	for rank, node := range ranked {
		all += node.count
		if rank == len(ranked)-k {
			poorest = all
		}
	}
	return [3]Condition{{all, k * m}, {all - ranked[len(ranked)-1].count, (k - 1) * m}, {poorest, m}}
}

func (p *Paper) passes(slot, m int, used []int) bool {
	// Most slots fail (3), which needs no ranking.
	all := 0
	for _, node := range p.levels[slot-1] {
		all += node.count
	}
	for _, times := range used {
		all -= times
	}
	if all < p.system.k*m {
		return false
	}
	c := p.conditions(slot, m, used)
	return c[1].Holds() && c[2].Holds()
}

// Lemma1 returns slots l_1 < ... < l_M = T that meet (3)–(5) for that many files, or nil if there are none.
func (p *Paper) Lemma1(files int) []int {
	var slots []int
	last := len(p.levels)
	for l := 1; l < last && len(slots) < files-1; l++ {
		if p.passes(l, len(slots)+1, nil) {
			slots = append(slots, l)
		}
	}
	if len(slots) != files-1 || !p.passes(last, files, nil) {
		return nil
	}
	return append(slots, last)
}

// Algorithm1 returns the paper's answer to O1, which can be too high.
func (p *Paper) Algorithm1() int {
	files, _ := p.algorithm1(1, len(p.levels), nil)
	return files
}

// algorithm1 runs on Â from a slot on, until it has counted enough files. It also returns how many slots it read.
func (p *Paper) algorithm1(from, enough int, used []int) (files, read int) {
	l := from                                         // 1
	for ; l <= len(p.levels) && files < enough; l++ { // 2
		if p.passes(l, files+1, used) { // 3
			files++ // 4
		}
	}
	return files, l - from
}

// Algorithm2 returns the paper's answer to O2, which can be too early. It fails if it runs past the last slot.
func (p *Paper) Algorithm2(files int) (deadline int, ok bool) {
	for m := 1; m <= files; m++ { // 2
		deadline++                                                     // 3
		for deadline <= len(p.levels) && !p.passes(deadline, m, nil) { // 4
			deadline++ // 5
		}
		if deadline > len(p.levels) {
			return 0, false
		}
	}
	return deadline, true
}

// Algorithm4 returns B and G, each indexed by node − 1 and then slot − 1.
func (p *Paper) Algorithm4() (b [][]bool, g [][]int) {
	s := p.system
	b, g = make([][]bool, s.N()), make([][]int, s.N()) // 1
	for i, node := range s.nodes {                     // 2
		b[i], g[i] = make([]bool, s.slots), make([]int, s.slots)
		var harvested rat.Rat
		marked := 0
		for r := range s.slots { // 3
			harvested = harvested.Add(node.energy.at(r))
			if harvested.Sub(node.cost.Mul(rat.Int(marked))).Cmp(node.cost) >= 0 { // 4
				b[i][r] = true // 5
				marked++
			}
			g[i][r] = marked // 7
		}
	}
	return b, g
}

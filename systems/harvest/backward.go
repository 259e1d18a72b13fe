package harvest

import (
	"context"
	"slices"
)

// Backward runs Algorithm 5, which fills the last slots from the last one down. It is stuck
// where it picks a node that has no opportunity left, for then steps 14–19 run out of slots.
func (p *Paper) Backward(ctx context.Context, files int, choice Choice) (Run, error) {
	b, g := p.Algorithm4()
	slots := len(p.levels)
	start := position{slot: slots, filesLeft: files, counts: make([]int, len(g))}
	for i := range g {
		start.counts[i] = g[i][slots-1]
	}
	return p.run(ctx, func(w *walk, from position, yield func([]int, position) bool) {
		if from.filesLeft <= from.slot {
			p.backwardMoves(w, from, b, g, yield)
		}
	}, start, choice)
}

// backwardMoves is one stage. A position holds the updated G at its slot. Steps 11–20 always
// clear a node's latest mark, so the updated B has a mark there only if that G is untouched.
func (p *Paper) backwardMoves(w *walk, from position, b [][]bool, g [][]int, yield func([]int, position) bool) {
	l, left, k := from.slot, from.counts, p.system.k
	var current, others []int
	for i := range left {
		if b[i][l-1] && left[i] == g[i][l-1] {
			current = append(current, i) // (10)
		} else {
			others = append(others, i)
		}
	}
	richestFirst := func(i, j int) int { return left[j] - left[i] }
	slices.SortStableFunc(current, richestFirst)
	var certain []int
	open := current       // 3, 4
	if len(current) < k { // 5–9
		slices.SortStableFunc(others, richestFirst)
		cutoff := left[others[k-len(current)-1]]
		if cutoff == 0 {
			return
		}
		certain, open = current, nil
		for _, i := range others {
			if left[i] > cutoff {
				certain = append(certain, i)
			} else if left[i] == cutoff {
				open = append(open, i)
			}
		}
	}
	for chosen := range subsets(open, k-len(certain)) {
		senders := slices.Concat(certain, chosen)
		after := slices.Clone(left)
		for _, i := range senders { // 11–20
			after[i]--
		}
		for i := 0; i < len(after) && l > 1; i++ { // 21
			after[i] = min(after[i], g[i][l-2])
		}
		if !w.spend(len(left)) || !yield(senders, position{l - 1, from.filesLeft - 1, after}) {
			return
		}
	}
}

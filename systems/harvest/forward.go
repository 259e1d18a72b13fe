package harvest

import (
	"context"
	"slices"
)

// Lookahead is the first slot that step 7 of Algorithm 3 examines, counted from the slot being filled.
type Lookahead int

// The two readings.
const (
	// FromThisSlot follows the listing, r = l, ..., T, which can count slot l a second time.
	FromThisSlot Lookahead = 0
	// FromNextSlot follows the text, which speaks of the upcoming slots.
	FromNextSlot Lookahead = 1
)

// Forward runs Algorithm 3. It sends a file as soon as some k nodes can, provided that Algorithm 1
// still counts at least the remaining files on the energy left. Otherwise it stays silent: read
// literally, step 9 would never end in such a slot. It gives up with ErrLimit after 500 million steps.
func (p *Paper) Forward(ctx context.Context, files int, lookahead Lookahead, choice Choice) (Run, error) {
	start := position{slot: 1, filesLeft: files, counts: make([]int, p.system.N())} // 1, 2
	run, err := p.run(ctx, func(w *walk, from position, yield func([]int, position) bool) {
		p.forwardMoves(w, from, lookahead, yield)
	}, start, choice)
	run.Stuck = min(run.Stuck, len(p.levels))
	return run, err
}

// forwardMoves is the loop's body. A position counts each node's transmissions so far.
func (p *Paper) forwardMoves(w *walk, from position, lookahead Lookahead, yield func([]int, position) bool) {
	l, used, last := from.slot, from.counts, p.levels[len(p.levels)-1]
	if l > len(p.levels) || !w.spend(len(used)) { // 3
		return
	}
	able := make([]int, 0, len(used))
	for i, node := range p.levels[l-1] {
		if node.count > used[i] { // (9)
			able = append(able, i)
		}
	}
	slices.SortStableFunc(able, func(a, b int) int { return (last[b].count - used[b]) - (last[a].count - used[a]) })
	silent := true
	for senders := range subsets(able, p.system.k) { // 4, 5
		after := slices.Clone(used)
		for _, i := range senders { // 6
			after[i]++
		}
		counted, read := p.algorithm1(l+int(lookahead), from.filesLeft-1, after) // 7, 8
		if !w.spend((read + 1) * len(used)) {
			return
		}
		if counted < from.filesLeft-1 { // 9
			continue
		}
		silent = false
		if !yield(senders, position{l + 1, from.filesLeft - 1, after}) { // 11–15
			return
		}
	}
	if silent {
		yield(nil, position{l + 1, from.filesLeft, used}) // 15
	}
}

package labels

import (
	"iter"
	"slices"
)

// A window yields, slot by slot, a bound on the files since its start.
type window = iter.Seq2[int, int]

// hallWindow applies Hall's condition to the slots after one. No node sends more than
// if it never waited, and none serves a file twice.
func (g *grid) hallWindow(after, length int, effort *effort) window {
	return func(yield func(slot, files int) bool) {
		charges := g.charges(after)
		sent := make([]int, len(g.nodes))
		files := 0
		for slot := after + 1; slot <= min(after+length, g.slots); slot++ {
			supply := 0
			for i := range g.nodes {
				n := &g.nodes[i]
				charges[i] = n.collect(charges[i], slot)
				if charges[i] >= n.cost {
					charges[i] -= n.cost
					sent[i]++
				}
				supply += min(sent[i], files+1)
			}
			if supply >= g.k*(files+1) {
				files++
			}
			effort.left -= len(g.nodes)
			if !yield(slot, files) {
				return
			}
		}
	}
}

// labelWindow gives the exact number of files in the slots after one, for as long as the labels are few.
func (g *grid) labelWindow(after, length, width int, effort *effort) window {
	return func(yield func(slot, files int) bool) {
		p := g.start(after, width, len(g.nodes), effort)
		p.mostSenders = min(p.mostSenders, width*movesPerLabel*g.k)
		for p.slot <= min(after+length, g.slots) {
			p.advance()
			if !p.complete || !yield(p.slot-1, p.fullest().files) {
				return
			}
		}
	}
}

// movesPerLabel is how many moves a window may try for each label that it may keep.
const movesPerLabel = 16

// ceiling has, for each slot from 0, a proved bound on the files that can go by then.
type ceiling []int

// hallCeiling is Hall's condition from the first slot on.
func (g *grid) hallCeiling(effort *effort) ceiling {
	most := make(ceiling, g.slots+1)
	for slot, files := range g.hallWindow(0, g.slots, effort) {
		most[slot] = files
	}
	return most
}

// chain lowers the ceiling to the least sum of windows that follow one another.
func (c ceiling) chain(effort *effort, windows ...func(after int) window) {
	for after := 0; after < len(c)-1 && !effort.spent(); after++ {
		// A later start from the same count gives as much.
		if after > 0 && c[after+1] <= c[after] {
			continue
		}
		for _, open := range windows {
			for slot, files := range open(after) {
				c[slot] = min(c[slot], c[after]+files)
			}
		}
	}
	// A slot carries one file at most, and the count never falls.
	for slot := 1; slot < len(c); slot++ {
		c[slot] = min(c[slot], c[slot-1]+1)
	}
	for slot := len(c) - 2; slot >= 0; slot-- {
		c[slot] = min(c[slot], c[slot+1])
	}
}

// earliest returns the first slot by which the files may fit, or one past the last.
func (c ceiling) earliest(files int) int {
	slot, _ := slices.BinarySearch(c, files)
	return slot
}

// waits returns, for each slot from 0, the least delay that the files gather after it. The first is the bound on their delay.
func (c ceiling) waits(files int) []int {
	waits := make([]int, len(c))
	for slot := len(c) - 2; slot >= 0; slot-- {
		waits[slot] = waits[slot+1] + max(0, files-c[slot])
	}
	return waits
}

// remaining returns, for each slot from 0, a bound on the files after it, by windows up to a length.
func (g *grid) remaining(length int, effort *effort) []int {
	most := make([]int, g.slots+1)
	for after := g.slots - 1; after >= 0; after-- {
		most[after] = most[after+1] + 1
		if length == 0 || effort.spent() {
			continue
		}
		for slot, files := range g.hallWindow(after, length, effort) {
			most[after] = min(most[after], files+most[slot])
		}
	}
	return most
}

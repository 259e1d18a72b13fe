package harvest

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// maxBruteForceWork bounds the nodes × moves that BruteForce tries.
const maxBruteForceWork = 20_000_000

// Optima holds the best values for each number of files that fits, from 0 to MostFiles.
type Optima struct {
	// Time is the least last slot.
	Time []int
	// Quickest is a schedule with the least total delay.
	Quickest []Schedule
}

// MostFiles returns the most files that fit.
func (o Optima) MostFiles() int { return len(o.Time) - 1 }

// BruteForce finds the optima by trying every set of senders in every slot, with finite
// batteries or without. It merges histories that leave the same charges, and uses no theory.
// It gives up with ErrLimit after 20 million steps.
func (s *System) BruteForce(ctx context.Context) (Optima, error) {
	search := bruteForce{System: s, time: []int{0}, quickest: []history{{}}}
	histories := []history{{charge: make([]rat.Rat, s.N())}}
	for search.slot = 1; search.slot <= s.slots; search.slot++ {
		search.next, search.seen = nil, make(map[string]int, 2*len(histories))
		for _, h := range histories {
			if err := search.extend(ctx, h); err != nil {
				return Optima{}, err
			}
		}
		histories = search.next
	}
	optima := Optima{Time: search.time}
	for _, h := range search.quickest {
		schedule := make(Schedule, h.files)
		for f, at := h.files-1, h.last; f >= 0; f, at = f-1, at.before {
			schedule[f] = at.file
		}
		optima.Quickest = append(optima.Quickest, schedule)
	}
	return optima, nil
}

// sentFile is a link in a list of files, latest first.
type sentFile struct {
	file   Transmission
	before *sentFile
}

type history struct {
	charge       []rat.Rat
	files, delay int
	last         *sentFile
}

type bruteForce struct {
	*System
	slot, work int
	time       []int
	quickest   []history
	next       []history
	seen       map[string]int
	key        []byte
}

func (b *bruteForce) extend(ctx context.Context, h history) error {
	able := make([]int, 0, len(b.nodes))
	for i := range b.nodes {
		node := &b.nodes[i]
		h.charge[i] = h.charge[i].Add(node.energy.at(b.slot - 1))
		if node.finite {
			h.charge[i] = rat.Min(h.charge[i], node.battery)
		}
		if h.charge[i].Cmp(node.cost) >= 0 {
			able = append(able, i)
		}
	}
	b.keep(h)
	sent := history{slices.Clone(h.charge), h.files + 1, h.delay + b.slot, nil}
	for senders := range subsets(able, b.k) {
		if err := ctx.Err(); err != nil {
			return err
		}
		sent.last = &sentFile{Transmission{b.slot, numbered(senders)}, h.last}
		if sent.files == len(b.time) {
			b.time = append(b.time, b.slot)
			b.quickest = append(b.quickest, sent)
		} else if sent.delay < b.quickest[sent.files].delay {
			b.quickest[sent.files] = sent
		}
		if b.slot == b.slots || b.work > maxBruteForceWork {
			break
		}
		copy(sent.charge, h.charge)
		for _, i := range senders {
			sent.charge[i] = sent.charge[i].Sub(b.nodes[i].cost)
		}
		b.keep(sent)
	}
	if b.work > maxBruteForceWork {
		return fmt.Errorf("brute force on %d nodes and %d slots is %w of %d steps; use a smaller instance", b.N(), b.slots, ErrLimit, maxBruteForceWork)
	}
	return nil
}

// keep records a history for the next slot, unless one with the same state has no more delay.
func (b *bruteForce) keep(h history) {
	if b.slot == b.slots {
		return
	}
	b.work += len(h.charge)
	b.key = binary.AppendUvarint(b.key[:0], uint64(h.files))
	for _, charge := range h.charge {
		if num, den, small := charge.Frac(); small {
			b.key = binary.AppendUvarint(binary.AppendUvarint(b.key, uint64(den)), uint64(num))
		} else {
			b.key = append(append(append(b.key, 0), charge.String()...), 0)
		}
	}
	if at, ok := b.seen[string(b.key)]; ok {
		if h.delay < b.next[at].delay {
			b.next[at].delay, b.next[at].last = h.delay, h.last
		}
		return
	}
	b.seen[string(b.key)] = len(b.next)
	b.next = append(b.next, history{slices.Clone(h.charge), h.files, h.delay, h.last})
}

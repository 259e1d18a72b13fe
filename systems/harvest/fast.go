package harvest

import (
	"context"
	"fmt"
	"math/bits"
)

// Schedule solves F1 in time O(nT), for at most MostFiles files. They take consecutive slots
// that end at their LeastTime. Going backward, each slot gets the k nodes whose latest unused
// opportunity is latest, which keeps the exact condition true for the slots that remain.
func (o *Opportunities) Schedule(ctx context.Context, files int) (Schedule, error) {
	deadline, ok := o.LeastTime(files)
	if !ok {
		return nil, fmt.Errorf("%d files do not fit in %d slots; the most is %d", files, o.slots, o.MostFiles())
	}
	offset := deadline - files
	schedule := make(Schedule, files)
	senders := make([]int, files*o.k)
	// left[i] counts the node's unused opportunities in G′(m) = min(G(offset+m), m), and latest[i]
	// is the m of the last of them. Both only fall, so all their updates together take O(nT).
	left, latest, scratch := make([]int, o.n), make([]int, o.n), make([]int, o.n)
	for i := range left {
		left[i], latest[i] = files, files
	}
	for m := files; m >= 1; m-- {
		if m&pollMask == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		slot, atSlot := offset+m, 0
		for i, b := range o.blocks[slot/64*o.n:][:o.n] {
			left[i] = min(left[i], b.upTo(slot), m)
			latest[i] = o.retreat(i, min(latest[i], m), left[i], offset)
			if latest[i] == m {
				atSlot++
			}
		}
		threshold, ties := m, o.k
		if atSlot < o.k {
			copy(scratch, latest)
			threshold, ties = kthLargest(scratch, o.k)
		}
		nodes := senders[(m-1)*o.k:][:0:o.k]
		for i, at := range latest {
			if at > threshold || at == threshold && ties > 0 {
				if at == threshold {
					ties--
				}
				nodes = append(nodes, i+1)
				left[i]--
			}
		}
		schedule[m-1] = Transmission{Slot: slot, Nodes: nodes}
	}
	return schedule, nil
}

// retreat returns the first m, at most from, at which node index i has count opportunities in G′.
func (o *Opportunities) retreat(i, from, count, offset int) int {
	for slot := offset + from; slot-offset > count; {
		b := o.blocks[slot/64*o.n+i]
		if b.before >= count {
			slot = slot&^63 - 1
			continue
		}
		// Drop the marks after the count-th, which is then the highest.
		marks := b.marks << (63 - uint(slot)%64)
		for range b.upTo(slot) - count {
			marks &^= 1 << (bits.Len64(marks) - 1)
		}
		return max(count, slot-bits.LeadingZeros64(marks)-offset)
	}
	return count
}

// kthLargest returns the k-th largest value, and how many of the k largest equal it.
// It is quickselect, and reorders values.
func kthLargest(values []int, k int) (value, ties int) {
	for {
		pivot := values[len(values)/2]
		above := moveToFront(values, pivot+1)
		if k <= above {
			values = values[:above]
			continue
		}
		values, k = values[above:], k-above
		equal := moveToFront(values, pivot)
		if k <= equal {
			return pivot, k
		}
		values, k = values[equal:], k-equal
	}
}

// moveToFront puts the values that are at least floor first, and counts them.
func moveToFront(values []int, floor int) int {
	count := 0
	for at, value := range values {
		values[at], values[count] = values[count], value
		if value >= floor {
			count++
		}
	}
	return count
}

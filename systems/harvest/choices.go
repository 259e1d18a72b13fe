package harvest

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"
)

// Choice says how Algorithms 3 and 5 settle what the paper leaves open: "choose δ", "some k
// nodes", and ties in an arg max.
type Choice string

// The ways to choose. A run that finishes is better than one that gets stuck, and then less delay is better.
const (
	// First takes the nodes with the most opportunities left, and then the lowest numbers.
	First Choice = "first"
	// Best and Worst try every sequence of choices.
	Best  Choice = "best"
	Worst Choice = "worst"
)

// Limits of one call of Forward or Backward.
const (
	maxPaperWork   = 500_000_000 // entries of A read
	maxChoiceState = 20_000_000  // nodes × positions remembered
	maxChoiceDepth = 100_000     // slots
)

// Run is the outcome of Algorithm 3 or 5.
type Run struct {
	// Schedule has the files that were placed: all of them, unless the run is stuck.
	Schedule Schedule
	// Stuck is the slot in which the algorithm could not go on, or 0 if it finished.
	Stuck int
}

// position is the state of an algorithm on entering a slot.
type position struct {
	slot, filesLeft int
	counts          []int
}

// algorithm yields each move that it may make from a position with files left, the First
// choice first: its senders (nil to stay silent) and the next position. No move means stuck.
type algorithm func(w *walk, from position, yield func(senders []int, next position) bool)

// walk runs an algorithm under a Choice.
type walk struct {
	ctx    context.Context
	moves  algorithm
	choice Choice
	known  map[string]*outcome
	work   int
	err    error
}

// outcome is the rest of a run.
type outcome struct {
	file         Transmission
	rest         *outcome
	delay, stuck int
}

func (p *Paper) run(ctx context.Context, moves algorithm, start position, choice Choice) (Run, error) {
	w := &walk{ctx: ctx, moves: moves, choice: choice}
	var run Run
	switch {
	case choice == First:
		run = w.first(start)
	case choice != Best && choice != Worst:
		return Run{}, fmt.Errorf("unknown choice %q; use first, best or worst", choice)
	case len(p.levels) > maxChoiceDepth:
		return Run{}, fmt.Errorf("trying every choice in %d slots is %w of %d; take the first choice", len(p.levels), ErrLimit, maxChoiceDepth)
	default:
		w.known = map[string]*outcome{}
		end := w.extreme(start)
		for run.Stuck = end.stuck; end != nil; end = end.rest {
			if end.file.Nodes != nil {
				run.Schedule = append(run.Schedule, end.file)
			}
		}
	}
	slices.SortFunc(run.Schedule, func(a, b Transmission) int { return a.Slot - b.Slot })
	return run, w.err
}

// spend counts work, and reports whether the walk may go on.
func (w *walk) spend(work int) bool {
	w.work += work
	if w.err == nil && w.work > maxPaperWork {
		w.err = fmt.Errorf("the paper's algorithm is %w of %d steps; use the fast method or a smaller instance", ErrLimit, maxPaperWork)
	}
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	return w.err == nil
}

func (w *walk) first(at position) (run Run) {
	for at.filesLeft > 0 {
		run.Stuck = at.slot
		w.moves(w, at, func(senders []int, next position) bool {
			if senders != nil {
				run.Schedule = append(run.Schedule, Transmission{at.slot, numbered(senders)})
			}
			at, run.Stuck = next, 0
			return false
		})
		if run.Stuck != 0 {
			break
		}
	}
	return run
}

func (w *walk) extreme(at position) *outcome {
	if at.filesLeft <= 0 {
		return &outcome{}
	}
	key := binary.AppendUvarint(binary.AppendUvarint(make([]byte, 0, 32), uint64(at.slot)), uint64(at.filesLeft))
	for _, count := range at.counts {
		key = binary.AppendUvarint(key, uint64(count))
	}
	if known := w.known[string(key)]; known != nil {
		return known
	}
	if len(w.known)*len(at.counts) > maxChoiceState && w.err == nil {
		w.err = fmt.Errorf("trying every choice is %w of %d stored counts; take the first choice, or a smaller instance", ErrLimit, maxChoiceState)
	}
	chosen := &outcome{stuck: at.slot}
	w.moves(w, at, func(senders []int, next position) bool {
		rest := w.extreme(next)
		candidate := outcome{rest: rest, delay: rest.delay, stuck: rest.stuck}
		if senders != nil {
			candidate.delay += at.slot
		}
		if chosen.rest == nil || w.prefers(&candidate, chosen) {
			if *chosen = candidate; senders != nil {
				chosen.file = Transmission{at.slot, numbered(senders)}
			}
		}
		return w.choice == Best || chosen.stuck == 0
	})
	w.known[string(key)] = chosen
	return chosen
}

func (w *walk) prefers(a, b *outcome) bool {
	if w.choice == Worst {
		a, b = b, a
	}
	return a.stuck == 0 && (b.stuck != 0 || a.delay < b.delay)
}

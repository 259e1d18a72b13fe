package audit

import (
	"fmt"
	"iter"
	"math/rand/v2"
)

// MaxInstances is the most that one Space may hold.
const MaxInstances = 1 << 50

// Space is a set of instances that can be reached by index, smallest first.
// Shards store indices, so the order, Size and Chunk of a released space must not change.
type Space[I any] struct {
	// Label is a few words for the one-screen view. An empty one adds nothing to it.
	Label string
	// Description says in full which instances these are. It defaults to Label.
	Description string
	// Random marks a sample. Counterexamples from a sample are shrunk.
	Random bool
	// Size is the number of indices, and Chunk how many make one unit of work (default 1).
	Size, Chunk int64
	Walk        Walk[I]
	// Beyond, in the Space of a Subject, gives random instances that are larger. It is nil if there are none.
	Beyond *Distribution[I]
}

// Distribution draws random instances, and shrinks one that fails.
type Distribution[I any] struct {
	// Description says what is drawn, such as "n ≤ 60".
	Description string
	Draw        func(*rand.Rand) I
	Shrink      func(I) iter.Seq[I]
}

// Walk yields the instances with indices in [from, to), with their indices. It may
// leave indices out. An instance need only stay valid until the next is yielded.
type Walk[I any] func(from, to int64) iter.Seq2[int64, I]

// Spaces returns a claim's instances: exhaustive spaces first, then random ones. It must be quick.
type Spaces[I any] func(*Scope) ([]Space[I], error)

// ByIndex makes a Walk out of a function that returns the instance at an index.
func ByIndex[I any](at func(index int64) I) Walk[I] {
	return func(from, to int64) iter.Seq2[int64, I] {
		return func(yield func(int64, I) bool) {
			for index := from; index < to; index++ {
				if !yield(index, at(index)) {
					return
				}
			}
		}
	}
}

// Listed returns the space of just these instances.
func Listed[I any](label string, instances ...I) Space[I] {
	at := func(index int64) I { return instances[index] }
	return Space[I]{Label: label, Size: int64(len(instances)), Walk: ByIndex(at)}
}

// Only is the Spaces of a claim about fixed instances, such as a worked example.
func Only[I any](label string, instances ...I) Spaces[I] {
	return func(*Scope) ([]Space[I], error) { return []Space[I]{Listed(label, instances...)}, nil }
}

// Sampled returns a space of random instances. Each depends on the seed and its index alone.
// The description says what is drawn, such as "n ≤ 60".
func Sampled[I any](s *Scope, trials int, description string, draw func(*rand.Rand) I) Space[I] {
	seed := s.Options.Seed
	at := func(index int64) I { return draw(rand.New(rand.NewPCG(seed, uint64(index)))) }
	return Space[I]{
		Label:       fmt.Sprintf("%d random", trials),
		Description: fmt.Sprintf("%d random instances with %s (seed %d)", trials, description, seed),
		Random:      true,
		Size:        int64(trials),
		Walk:        ByIndex(at),
	}
}

// Expand replaces each instance of a space by the count instances that variants makes of it.
func Expand[I, J any](space Space[I], count int64, variants func(I) []J) Space[J] {
	walk := func(from, to int64) iter.Seq2[int64, J] {
		return func(yield func(int64, J) bool) {
			for number, instance := range space.Walk(from/count, (to+count-1)/count) {
				for i, variant := range variants(instance) {
					index := number*count + int64(i)
					if from <= index && index < to && !yield(index, variant) {
						return
					}
				}
			}
		}
	}
	return Space[J]{
		Label:       space.Label,
		Description: space.Description,
		Random:      space.Random,
		Size:        space.Size * count,
		Chunk:       space.Chunk * count,
		Walk:        walk,
	}
}

package verify

import (
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/model"
)

// Options says how far to search, and with what. A zero field leaves the choice to each claim.
type Options struct {
	// Solver solves the linear and integer programs. It is required.
	Solver model.Solver
	// Deep widens every default scope.
	Deep bool
	// Seed fixes the random instances.
	Seed uint64
	// N and K are the values of n and k to search exhaustively, rising.
	N, K []int
	// Slots and MaxEnergy are the most time slots, and the largest arrival, in an
	// exhaustive search of energy-harvesting systems.
	Slots, MaxEnergy int
	// Trials is the number of random instances for each claim. A negative number means none.
	Trials int
}

func (o Options) validate() error {
	switch {
	case o.Solver == nil:
		return errors.New("the options have no Solver; give one, such as the exact engine")
	case o.Slots < 0 || o.MaxEnergy < 0:
		return errors.New("the most slots and the largest arrival cannot be negative")
	}
	for _, values := range [][]int{o.N, o.K} {
		for i, value := range values {
			if value < 0 || i > 0 && value <= values[i-1] {
				return fmt.Errorf("the values of n and k must rise from 0 or more, but %d is out of place", value)
			}
		}
	}
	return nil
}

// maxInstances is the most that one space may hold.
const maxInstances = 1 << 50

// scope is how a claim reads the Options. It records which were read, so that one that
// no selected claim reads can be refused.
type scope struct {
	options Options
	read    struct{ n, k, slots, maxEnergy, trials bool }
}

// depth returns deep under Options.Deep, and otherwise quick.
func (s *scope) depth(quick, deep int) int {
	if s.options.Deep {
		return deep
	}
	return quick
}

// nodes returns the values of n: the user's, or else from 2 to the default for the depth.
func (s *scope) nodes(quick, deep int) []int {
	s.read.n = true
	if s.options.N != nil {
		return s.options.N
	}
	return span.Between(2, s.depth(quick, deep))
}

// ks returns the values of k from first to last that the user allows.
func (s *scope) ks(first, last int) []int {
	s.read.k = true
	if s.options.K == nil {
		return span.Between(first, last)
	}
	from, to := kWindow(s.options.K, first, last)
	return s.options.K[from:to]
}

func kWindow(ks []int, first, last int) (from, to int) {
	from, _ = slices.BinarySearch(ks, first)
	to, _ = slices.BinarySearch(ks, last+1)
	return from, max(from, to)
}

// slots returns the most time slots.
func (s *scope) slots(quick, deep int) int {
	return s.limit(&s.read.slots, s.options.Slots, quick, deep)
}

// maxEnergy returns the largest energy arrival.
func (s *scope) maxEnergy(quick, deep int) int {
	return s.limit(&s.read.maxEnergy, s.options.MaxEnergy, quick, deep)
}

// trials returns the number of random instances, which may be 0.
func (s *scope) trials(quick, deep int) int {
	return s.limit(&s.read.trials, s.options.Trials, quick, deep)
}

func (s *scope) limit(read *bool, chosen, quick, deep int) int {
	*read = true
	if chosen != 0 {
		return max(chosen, 0)
	}
	return s.depth(quick, deep)
}

// unread returns an error if an option was set that nothing has read.
func (s *scope) unread() error {
	for _, option := range []struct {
		name      string
		set, read bool
	}{
		{"--n", s.options.N != nil, s.read.n},
		{"--k", s.options.K != nil, s.read.k},
		{"--slots", s.options.Slots != 0, s.read.slots},
		{"--max-energy", s.options.MaxEnergy != 0, s.read.maxEnergy},
		{"--trials", s.options.Trials != 0, s.read.trials},
	} {
		if option.set && !option.read {
			return fmt.Errorf("%s would have no effect, as this search has no such dimension to widen; leave it out", option.name)
		}
	}
	return nil
}

// space is a set of instances that can be reached by index, smallest first.
type space[I any] struct {
	// label is a few words for the one-screen view. Spaces with an empty label add nothing to it.
	label string
	// description says in full which instances these are. It defaults to label.
	description string
	// random marks a sample. Counterexamples from a sample are shrunk.
	random bool
	// size is the number of indices, and chunk how many make one unit of work (default 1).
	size, chunk int64
	// walk yields the instances with indices in [from, to), with their indices. It may
	// leave indices out. An instance need only stay valid until the next is yielded.
	walk func(from, to int64) iter.Seq2[int64, I]
}

// byIndex makes a walk out of a function that returns the instance at an index.
func byIndex[I any](at func(index int64) I) func(from, to int64) iter.Seq2[int64, I] {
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

// listed returns the space of just these instances.
func listed[I any](label string, instances ...I) space[I] {
	return space[I]{label: label, size: int64(len(instances)), walk: byIndex(func(i int64) I { return instances[i] })}
}

// only is the spaces of a claim about fixed instances, such as a worked example.
func only[I any](label string, instances ...I) func(*scope) ([]space[I], error) {
	return func(*scope) ([]space[I], error) { return []space[I]{listed(label, instances...)}, nil }
}

// sampled returns a space of random instances. Each depends on the seed and its index alone.
// The description says what is drawn, such as "n ≤ 60".
func sampled[I any](s *scope, trials int, description string, draw func(*rand.Rand) I) space[I] {
	seed := s.options.Seed
	return space[I]{
		label:       fmt.Sprintf("%d random", trials),
		description: fmt.Sprintf("%d random instances with %s (seed %d)", trials, description, seed),
		random:      true,
		size:        int64(trials),
		walk:        byIndex(func(i int64) I { return draw(rand.New(rand.NewPCG(seed, uint64(i)))) }),
	}
}

// pair is the instance of a claim about n nodes of which k suffice.
type pair struct{ n, k int }

func (p pair) String() string { return fmt.Sprintf("n=%d k=%d", p.n, p.k) }

func (p pair) instance() Instance { return Instance{N: p.n, K: p.k} }

// smaller yields the pairs that a failing one may shrink to, boldest first.
func (p pair) smaller() iter.Seq[pair] {
	return func(yield func(pair) bool) {
		for _, next := range []pair{{p.n / 2, p.k / 2}, {p.n / 2, p.k}, {p.n - 1, p.k - 1}, {p.n - 1, p.k}, {p.n, p.k - 1}} {
			if 1 <= next.k && next.k < next.n && !yield(next) {
				return
			}
		}
	}
}

// pairs returns every pair with 1 ≤ k < n in the scope, by rising n and then k. Quick and deep
// are the default largest n; an n past limit is refused.
func (s *scope) pairs(quick, deep, limit int) (space[pair], error) {
	ns, ks := s.nodes(quick, deep), s.options.K
	s.read.k = true
	if len(ns) > 0 && ns[len(ns)-1] > limit {
		return space[pair]{}, fmt.Errorf("%w: n = %d is past this search's limit; use --n up to %d", model.ErrTooLarge, ns[len(ns)-1], limit)
	}
	label := "n=" + span.Format(ns)
	if len(ns) > 1 && ns[0] == 2 && ns[len(ns)-1] == len(ns)+1 {
		label = fmt.Sprint("n≤", len(ns)+1)
	}
	description := "every 1 ≤ k < n for n = " + span.Format(ns)
	if ks != nil {
		label += " k=" + span.Format(ks)
		description += " and k = " + span.Format(ks)
	} else {
		ks = span.Between(1, slices.Max(append([]int{0}, ns...)))
	}
	ends := make([]int64, len(ns)) // ends[i] counts the pairs up to ns[i]
	var size int64
	for i, n := range ns {
		from, to := kWindow(ks, 1, n-1)
		size += int64(to - from)
		ends[i] = size
	}
	return space[pair]{label: label, description: description, size: size, walk: byIndex(func(index int64) pair {
		i, _ := slices.BinarySearch(ends, index+1)
		_, to := kWindow(ks, 1, ns[i]-1)
		return pair{ns[i], ks[to-int(ends[i]-index)]}
	})}, nil
}

// pairTrials is trials, except that a user who names values of n or k wants only those,
// and gets no random instances without asking for them.
func (s *scope) pairTrials(quick, deep int) int {
	if s.options.N != nil || s.options.K != nil {
		return s.trials(0, 0)
	}
	return s.trials(quick, deep)
}

// randomPairs returns random pairs with first ≤ n ≤ last.
func (s *scope) randomPairs(quick, deep, first, last int) space[pair] {
	return sampled(s, s.pairTrials(quick, deep), fmt.Sprintf("%d ≤ n ≤ %d", first, last), func(r *rand.Rand) pair {
		n := first + r.IntN(last-first+1)
		return pair{n, 1 + r.IntN(n-1)}
	})
}

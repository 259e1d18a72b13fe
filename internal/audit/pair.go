package audit

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/model"
)

// Pair is the instance of a claim about n nodes of which k suffice.
type Pair struct{ N, K int }

func (p Pair) String() string { return fmt.Sprintf("n=%d k=%d", p.N, p.K) }

// Instance returns the pair as a Counterexample holds it.
func (p Pair) Instance() Instance { return Instance{N: p.N, K: p.K} }

// Describe returns the pair as a Subject describes it.
func (p Pair) Describe(Options) Description {
	return Description{
		Words:    p.String(),
		Instance: p.Instance(),
		Flags:    []string{"--n", fmt.Sprint(p.N), "--k", fmt.Sprint(p.K)},
	}
}

// Smaller yields the pairs that a failing one may shrink to, boldest first.
func (p Pair) Smaller() iter.Seq[Pair] {
	pairs := []Pair{{p.N / 2, p.K / 2}, {p.N / 2, p.K}, {p.N - 1, p.K - 1}, {p.N - 1, p.K}, {p.N, p.K - 1}}
	invalid := func(p Pair) bool { return p.K < 1 || p.K >= p.N }
	return slices.Values(slices.DeleteFunc(pairs, invalid))
}

// EveryPair is the Spaces of a claim that is searched on [Scope.Pairs] alone.
func EveryPair(quick, deep, limit int) Spaces[Pair] {
	return func(s *Scope) ([]Space[Pair], error) {
		all, err := s.Pairs(quick, deep, limit)
		return []Space[Pair]{all}, err
	}
}

// Pairs returns every pair with 1 ≤ k < n in the scope, by rising n and then k. Quick and deep
// are the default largest n; an n past limit is refused.
func (s *Scope) Pairs(quick, deep, limit int) (Space[Pair], error) {
	ns := s.Nodes(quick, deep)
	largest := 0
	if len(ns) > 0 {
		largest = ns[len(ns)-1]
	}
	if largest > limit {
		return Space[Pair]{}, fmt.Errorf("%w: n = %d is past this search's limit; use --n up to %d", model.ErrTooLarge, largest, limit)
	}
	all := Space[Pair]{Label: "n=" + span.Format(ns), Description: "every 1 ≤ k < n for n = " + span.Format(ns)}
	if len(ns) > 1 && ns[0] == 2 && largest == len(ns)+1 {
		all.Label = fmt.Sprint("n≤", largest)
	}
	if s.Options.K != nil {
		all.Label += " k=" + span.Format(s.Options.K)
		all.Description += " and k = " + span.Format(s.Options.K)
	}

	ks := s.Ks(1, largest)
	ends := make([]int64, len(ns)) // ends[i] counts the pairs up to ns[i]
	for i, n := range ns {
		all.Size += int64(len(span.Within(ks, 1, n-1)))
		ends[i] = all.Size
	}
	all.Walk = ByIndex(func(index int64) Pair {
		i, _ := slices.BinarySearch(ends, index+1)
		valid := span.Within(ks, 1, ns[i]-1)
		return Pair{ns[i], valid[len(valid)-int(ends[i]-index)]}
	})
	return all, nil
}

// QuestionPairs is Pairs for a Subject: it has no default n, and units of work that
// stay short when every instance needs a solve.
func (s *Scope) QuestionPairs(limit int) (Space[Pair], error) {
	const maxChunk = 64
	all, err := s.Pairs(0, 0, limit)
	all.Chunk = min(1+all.Size/4096, maxChunk)
	if err == nil && all.Size > 0 {
		all.Beyond = pairsBeyond(s.Options.N, s.Options.K, limit)
	}
	return all, err
}

// pairsBeyond doubles n. A single value of k stays as it is.
func pairsBeyond(ns, ks []int, limit int) *Distribution[Pair] {
	smallest, largest := ns[0], ns[len(ns)-1]
	last := min(2*largest, limit)
	if last <= largest {
		return nil
	}
	beyond := &Distribution[Pair]{Description: fmt.Sprintf("%d ≤ n ≤ %d", largest+1, last)}
	leastK, mostK := 1, last
	if ks != nil {
		leastK, mostK = max(ks[0], 1), 2*slices.Max(ks)
		if len(ks) == 1 {
			mostK = leastK
		}
		beyond.Description += " and k = " + span.Format(span.Between(leastK, min(mostK, last-1)))
	}
	beyond.Draw = func(r *rand.Rand) Pair {
		n := largest + 1 + r.IntN(last-largest)
		return Pair{n, leastK + r.IntN(min(mostK, n-1)-leastK+1)}
	}
	beyond.Shrink = func(p Pair) iter.Seq[Pair] {
		outside := func(p Pair) bool { return p.K < leastK || p.N < smallest }
		return slices.Values(slices.DeleteFunc(slices.Collect(p.Smaller()), outside))
	}
	return beyond
}

// RandomPairs returns random pairs with first ≤ n ≤ last. Quick and deep are their default number.
func (s *Scope) RandomPairs(quick, deep, first, last int) Space[Pair] {
	draw := func(r *rand.Rand) Pair {
		n := first + r.IntN(last-first+1)
		return Pair{n, 1 + r.IntN(n-1)}
	}
	return Sampled(s, s.FurtherTrials(quick, deep), fmt.Sprintf("%d ≤ n ≤ %d", first, last), draw)
}

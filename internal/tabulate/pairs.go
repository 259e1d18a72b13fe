package tabulate

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/rat"
)

// Pair is a number of nodes, and how many of them must recover the file.
type Pair struct {
	N int `json:"n"`
	K int `json:"k"`
}

func (p Pair) String() string { return fmt.Sprintf("(%d, %d)", p.N, p.K) }

// ParsePairs reads a list such as 5:3,9:5.
func ParsePairs(text string) ([]Pair, error) {
	var pairs []Pair
	for part := range strings.SplitSeq(text, ",") {
		first, second, _ := strings.Cut(strings.TrimSpace(part), ":")
		n, nErr := strconv.Atoi(first)
		k, kErr := strconv.Atoi(second)
		if nErr != nil || kErr != nil {
			return nil, fmt.Errorf("%.40q is not a pair n:k; write them like 5:3,9:5", part)
		}
		pairs = append(pairs, Pair{n, k})
	}
	return pairs, nil
}

// Ranges selects pairs with 1 ≤ k < n. Each list rises. A nil K or Failures, which is n − k, allows all.
type Ranges struct{ N, K, Failures []int }

// Pairs returns the selected pairs by rising n, and then k.
func (r Ranges) Pairs() ([]Pair, error) {
	if r.K != nil && r.Failures != nil {
		return nil, errors.New("--k and --failures both choose k; give one of them")
	}
	var pairs []Pair
	for _, n := range r.N {
		for k := range r.ks(n) {
			if len(pairs) == MaxRows {
				return nil, TooManyRows("narrow --n or --k")
			}
			pairs = append(pairs, Pair{n, k})
		}
	}
	if len(pairs) == 0 {
		return nil, errors.New("the ranges hold no pair with 1 ≤ k < n; change --n or --k")
	}
	return pairs, nil
}

// ks yields the selected k for one n, rising.
func (r Ranges) ks(n int) iter.Seq[int] {
	if r.K != nil {
		return slices.Values(span.Within(r.K, 1, n-1))
	}
	if r.Failures != nil {
		var ks []int
		for _, failures := range slices.Backward(span.Within(r.Failures, 1, n-1)) {
			ks = append(ks, n-failures)
		}
		return slices.Values(ks)
	}
	return func(yield func(int) bool) {
		for k := 1; k < n; k++ {
			if !yield(k) {
				return
			}
		}
	}
}

// Growth chooses one k for each n.
type Growth struct {
	N []int
	// K, if set, is the k for every n. Otherwise k = ⌊Rate·n⌋, or 1 if that is 0.
	K    *int
	Rate rat.Rat
}

// Pairs returns a pair for each n that is above its k.
func (g Growth) Pairs() ([]Pair, error) {
	if g.K != nil {
		return Ranges{N: g.N, K: []int{*g.K}}.Pairs()
	}
	if g.Rate.Sign() <= 0 || g.Rate.Cmp(rat.Int(1)) >= 0 {
		return nil, fmt.Errorf("--rate is %.40v; give k/n, a number between 0 and 1", g.Rate)
	}
	pairs, err := Ranges{N: g.N, K: []int{1}}.Pairs()
	for i, pair := range pairs {
		k, _ := g.Rate.Mul(rat.Int(pair.N)).Floor().Int64()
		pairs[i].K = max(int(k), 1)
	}
	return pairs, err
}

package twolayersim

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/internal/sim/gf"
	"github.com/dss-workbench/workbench/model"
)

const (
	// MaxSets is the largest C(n, k) at which every set of k blocks is checked.
	MaxSets = 5_000_000
	// sampleWork, over k³, is how many random sets are checked past MaxSets.
	sampleWork = 20_000_000
	// leastSample keeps the sample meaningful at a large k.
	leastSample = 8
)

// Cause says why some k blocks do not decode.
type Cause string

// The causes.
const (
	// Structural means that an Obstruction rules out all coefficients.
	Structural Cause = "structural"
	// Unlucky means that no Obstruction exists, so other coefficients or a larger field would do.
	Unlucky Cause = "unlucky draw"
)

// Decodability says whether any k lower blocks decode the file, in the states that were checked.
type Decodability struct {
	Holds bool `json:"holds"`
	// States counts the different contents of the lower layer that were checked.
	States int `json:"states"`
	// Failure is the first that was met, or nil.
	Failure *Failure `json:"failure"`
}

// Failure is a set of k lower blocks that do not decode. Nodes count from 1.
type Failure struct {
	Cause Cause `json:"cause"`
	// Repaired lists the ungrouped nodes that had been repaired, in order.
	Repaired []int `json:"repaired"`
	Blocks   []int `json:"blocks"`
	// Rank is that of the Blocks' coding vectors, by elimination.
	Rank int `json:"rank"`
	// Obstruction is set if the Cause is Structural.
	Obstruction *Obstruction `json:"obstruction"`
}

// setsToCheck returns how many sets of k blocks are checked in a state, and whether that is all.
func setsToCheck(n, k int) (sets int64, all bool) {
	if count := combin.Binomial(n, k); count.Cmp(big.NewInt(MaxSets)) <= 0 {
		return count.Int64(), true
	}
	return int64(max(leastSample, sampleWork/(k*k*max(k, 100)))), false
}

// decodability checks the states in order, as far as the first failure. A state is the list of
// the ungrouped blocks that have been repaired.
func (c *code) decodability(ctx context.Context, states [][]int, random *rand.Rand) (Decodability, error) {
	var d Decodability
	for _, repaired := range states {
		var err error
		d.Failure, err = c.failureAfter(ctx, repaired, random)
		if err != nil {
			return Decodability{}, err
		}
		if d.States++; d.Failure != nil {
			break
		}
	}
	d.Holds = d.Failure == nil
	return d, nil
}

func (c *code) failureAfter(ctx context.Context, repaired []int, random *rand.Rand) (*Failure, error) {
	vectors := c.vectorsAfter(repaired)
	k := c.helpers.system.K()
	failure := &Failure{Cause: Unlucky, Repaired: []int{}, Obstruction: c.helpers.obstruction(repaired)}
	var set []int
	var err error
	if failure.Obstruction != nil {
		failure.Cause = Structural
		set = filledUp(failure.Obstruction.Blocks, k)
	} else {
		set, err = c.dependentSet(ctx, vectors, random)
		if set == nil {
			return nil, err
		}
	}
	failure.Rank, err = c.rank(ctx, vectors, set)
	if err != nil {
		return nil, err
	}
	failure.Blocks = fromOne(set)
	if failure.Rank == k {
		return nil, fmt.Errorf("%w: the blocks %v were found dependent, but have full rank", model.ErrDisagreement, failure.Blocks)
	}
	for _, j := range repaired {
		failure.Repaired = append(failure.Repaired, c.grouped()+j+1)
	}
	return failure, nil
}

// filledUp returns k rising indices: those of the nodes, and the lowest others.
func filledUp(nodes []int, k int) (set []int) {
	for _, node := range nodes {
		set = append(set, node-1)
	}
	for other := 0; len(set) < k; other++ {
		if !slices.Contains(set, other) {
			set = append(set, other)
		}
	}
	slices.Sort(set)
	return set
}

func (c *code) dependentSet(ctx context.Context, vectors [][]uint32, random *rand.Rand) ([]int, error) {
	n, k := len(vectors), len(vectors[0])
	sets, all := setsToCheck(n, k)
	if all {
		return c.field.DependentSet(ctx, vectors)
	}
	for range sets {
		set := slices.Sorted(slices.Values(random.Perm(n)[:k]))
		rank, err := c.rank(ctx, vectors, set)
		if err != nil {
			return nil, err
		}
		if rank < k {
			return set, nil
		}
	}
	return nil, nil
}

func (c *code) rank(ctx context.Context, vectors [][]uint32, set []int) (int, error) {
	decoder, err := gf.NewDecoder(ctx, c.field, pick(vectors, set), len(vectors[0]))
	return len(decoder.Used), err
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = all[index]
	}
	return picked
}

package cuts

import (
	"math"
	"math/big"

	"github.com/dss-workbench/workbench/rat"
)

// adder does the arithmetic of one scanner, and remembers the least sum that it has seen.
type adder interface {
	// cross sets the head's sum after a stage to its sum before, plus j of that stage's steps.
	cross(stage, j int)
	// improve adds each of the first tails to the head's sum before the stage. It returns
	// the first tail with the least total if that beats all earlier ones, and otherwise −1.
	improve(stage, tails int) int
}

// wholeNumbers returns the values times their least common denominator.
func wholeNumbers(values []rat.Rat) []*big.Int {
	common := rat.Int(1)
	for _, value := range values {
		common = common.Mul(rat.FromBigInt(value.Mul(common).Big().Denom()))
	}
	whole := make([]*big.Int, len(values))
	for i, value := range values {
		whole[i] = value.Mul(common).Big().Num()
	}
	return whole
}

// adders tabulates the tails and returns a maker of adders that share the table.
func adders(steps []*big.Int, s *stageScan) func() adder {
	// No sum has more than m steps, so this bound rules out every overflow.
	bound := big.NewInt((math.MaxInt64 - 1) / int64(s.survivors))
	words := make([]int64, len(steps))
	for i, step := range steps {
		if step.CmpAbs(bound) > 0 {
			return bigAdders(steps, s)
		}
		words[i] = step.Int64()
	}
	table := make([]int64, 0, s.tailsWithin[s.survivors])
	for tail := range s.tails {
		var sum int64
		for i, j := range tail {
			sum += int64(j) * words[s.head+i]
		}
		table = append(table, sum)
	}
	return func() adder {
		return &wordAdder{steps: words, table: table, sums: isolated[int64](s.head + 1), least: math.MaxInt64}
	}
}

// isolated returns n zeros that share no cache line with another goroutine's.
func isolated[T int | int64](n int) []T {
	const margin = 16
	return make([]T, n+2*margin)[margin : margin+n]
}

type wordAdder struct {
	steps, table, sums []int64
	least              int64
}

func (a *wordAdder) cross(stage, j int) { a.sums[stage+1] = a.sums[stage] + int64(j)*a.steps[stage] }

func (a *wordAdder) improve(stage, tails int) int {
	head, least, table := a.sums[stage], a.least, a.table[:tails]
	// Improvements are rare, so first pass over four cuts at a time with nothing to record.
	for len(table) >= 4 && head+table[0] >= least && head+table[1] >= least && head+table[2] >= least && head+table[3] >= least {
		table = table[4:]
	}
	best := -1
	for i, tail := range table {
		if head+tail < a.least {
			a.least, best = head+tail, tails-len(table)+i
		}
	}
	return best
}

func bigAdders(steps []*big.Int, s *stageScan) func() adder {
	table := make([]big.Int, 0, s.tailsWithin[s.survivors])
	var product big.Int
	for tail := range s.tails {
		var sum big.Int
		for i, j := range tail {
			sum.Add(&sum, product.Mul(big.NewInt(int64(j)), steps[s.head+i]))
		}
		table = append(table, sum)
	}
	return func() adder { return &bigAdder{steps: steps, table: table, sums: make([]big.Int, s.head+1)} }
}

type bigAdder struct {
	steps        []*big.Int
	table, sums  []big.Int
	least, total big.Int
	started      bool
}

func (a *bigAdder) cross(stage, j int) {
	sum := &a.sums[stage+1]
	sum.Add(sum.Mul(a.total.SetInt64(int64(j)), a.steps[stage]), &a.sums[stage])
}

func (a *bigAdder) improve(stage, tails int) int {
	best := -1
	for i := range a.table[:tails] {
		if a.total.Add(&a.sums[stage], &a.table[i]); !a.started || a.total.Cmp(&a.least) < 0 {
			a.least.Set(&a.total)
			best, a.started = i, true
		}
	}
	return best
}

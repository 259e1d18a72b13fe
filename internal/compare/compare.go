// Package compare computes the numbers behind the workbench's tables and figures: optima beside
// the papers' formulas, algorithms and baselines.
//
// Work over ranges goes through package sweep. So on a stop, a function returns its finished rows
// along with the error, and in a shard it returns only that shard's rows.
package compare

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
)

// MaxRows is the most rows of a table.
const MaxRows = 100_000

// Pair is a number of nodes, and how many of them must recover the file.
type Pair struct {
	N int `json:"n"`
	K int `json:"k"`
}

func (p Pair) String() string { return fmt.Sprintf("(%d, %d)", p.N, p.K) }

// Ranges selects pairs with 1 ≤ k < n. Each list rises. A nil K or Failures, which is n − k, allows all.
type Ranges struct{ N, K, Failures []int }

// Pairs returns the selected pairs by rising n, and then k.
func (r Ranges) Pairs() ([]Pair, error) {
	if r.K != nil && r.Failures != nil {
		return nil, errors.New("--k and --failures both choose k; give one of them")
	}
	count := 0
	for _, n := range r.N {
		if r.K == nil && r.Failures == nil {
			count += max(n-1, 0)
		}
		if count += len(below(r.K, n)) + len(below(r.Failures, n)); count > MaxRows {
			return nil, tooManyRows("narrow --n or --k")
		}
	}
	if count == 0 {
		return nil, errors.New("the ranges hold no pair with 1 ≤ k < n; change --n or --k")
	}
	pairs := make([]Pair, 0, count)
	for _, n := range r.N {
		ks := below(r.K, n)
		if r.K == nil && r.Failures == nil {
			ks = span.Between(1, n-1)
		}
		for _, k := range ks {
			pairs = append(pairs, Pair{n, k})
		}
		for _, failures := range slices.Backward(below(r.Failures, n)) {
			pairs = append(pairs, Pair{n, n - failures})
		}
	}
	return pairs, nil
}

// below returns the rising values that lie from 1 to n − 1.
func below(values []int, n int) []int {
	from, _ := slices.BinarySearch(values, 1)
	to, _ := slices.BinarySearch(values, n)
	return values[from:max(from, to)]
}

func tooManyRows(remedy string) error {
	return fmt.Errorf("the table is %w: it would have more than %d rows; %s", model.ErrTooLarge, MaxRows, remedy)
}

// Solved says how an optimum was found.
type Solved struct {
	Method    string `json:"method"`
	Engine    string `json:"engine"`
	Certified bool   `json:"certified"`
}

// How returns s, so that the rows that embed it share a method.
func (s Solved) How() Solved { return s }

// noEngine is the Engine of a result that needed no solver.
const noEngine = "none"

// Opener gives the solver. It is called only when one is needed.
type Opener func() (model.Solver, error)

// eachRow computes a row for each input, in order.
func eachRow[Input, Row any](ctx context.Context, name string, inputs []Input, compute func(context.Context, Input) (Row, error)) ([]Row, error) {
	// Large tables have cheap rows, or they would never end.
	const mostChunks = 2000
	rows, err := sweep.Run(ctx, sweep.Task[[]Row]{
		Name: name, Size: int64(len(inputs)), Chunk: int64(1 + len(inputs)/mostChunks),
		Merge: func(earlier, later []Row) []Row { return append(earlier, later...) },
		Visit: func(ctx context.Context, from, to int64) (rows []Row, err error) {
			for _, input := range inputs[from:to] {
				row, err := compute(ctx, input)
				if err != nil {
					return nil, err
				}
				rows = append(rows, row)
			}
			return rows, nil
		},
	})
	return append([]Row{}, rows...), err
}

// Package tabulate chooses the cases of a table, and computes a row for each through package sweep.
// So after a stop there are the finished rows along with the error, and in a shard only that shard's rows.
package tabulate

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
)

// MaxRows is the most rows of a table.
const MaxRows = 100_000

// TooManyRows is the error for a table past MaxRows.
func TooManyRows(remedy string) error {
	return fmt.Errorf("the table is %w: it would have more than %d rows; %s", model.ErrTooLarge, MaxRows, remedy)
}

// Solved says how a row's optimum was found.
type Solved struct {
	Method    string `json:"method"`
	Engine    string `json:"engine"`
	Certified bool   `json:"certified"`
}

// How returns s, so that the rows that embed it share a method.
func (s Solved) How() Solved { return s }

// NoEngine is the Engine of a result that needed no solver.
const NoEngine = "none"

// Opener gives the solver. It is called only when one is needed.
type Opener = func() (model.Solver, error)

// With returns the Opener of a solver that is already open.
func With(solver model.Solver) Opener {
	return func() (model.Solver, error) { return solver, nil }
}

// Rows computes a row for each case, in order. State folders store the name, and the rows as JSON.
func Rows[Case, Row any](ctx context.Context, name string, cases []Case, compute func(context.Context, Case) (Row, error)) ([]Row, error) {
	// Large tables have cheap rows, or they would never end.
	const mostChunks = 2000
	return sweep.Run(ctx, sweep.Task[[]Row]{
		Name:  name,
		Size:  int64(len(cases)),
		Chunk: int64(1 + len(cases)/mostChunks),
		Merge: func(earlier, later []Row) []Row { return append(earlier, later...) },
		Visit: func(ctx context.Context, from, to int64) ([]Row, error) {
			var rows []Row
			for _, c := range cases[from:to] {
				row, err := compute(ctx, c)
				if err != nil {
					return nil, err
				}
				rows = append(rows, row)
			}
			return rows, nil
		},
	})
}

package exact

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/internal/padic"
	"github.com/dss-workbench/workbench/rat"
)

// leastLifted is the size of the smallest kernel that is worth lifting.
const leastLifted = 10

// kernel solves with a square matrix K. Rational elimination is quickest while its numbers fit machine
// words. Once too many do not, this matrix and all later ones are solved by p-adic lifting.
type kernel struct {
	size int
	row  func(dst []element, i int) []element // appends row i of K, by rising column

	rational factors
	lifted   *padic.Matrix // nil while rational is in use
	long     bool
	spare    []rat.Rat
}

func (k *kernel) factorise(ctx context.Context, size int) error {
	k.size, k.lifted = size, nil
	if size < leastLifted {
		return k.eliminate(ctx, unlimited)
	}
	if !k.long {
		if err := k.eliminate(ctx, allowance(size/4)); !errors.Is(err, errLong) {
			return err
		}
	}
	return k.lift(ctx)
}

func (k *kernel) eliminate(ctx context.Context, allowed allowance) error {
	k.rational.reset(k.size, allowed)
	for i, row := range k.rational.rows {
		k.rational.rows[i] = k.row(row, i)
	}
	return k.rational.factorise(ctx)
}

func (k *kernel) lift(ctx context.Context) (err error) {
	k.long = true
	rows := make([][]padic.Entry, k.size)
	var row []element
	for i := range rows {
		row = k.row(row[:0], i)
		rows[i] = make([]padic.Entry, len(row))
		for at, e := range row {
			rows[i][at] = padic.Entry{Column: e.index, Value: e.value}
		}
	}
	k.lifted, err = padic.Factor(ctx, rows)
	if errors.Is(err, padic.ErrSingular) {
		return k.eliminate(ctx, unlimited) // the prime may just divide the determinant
	}
	return err
}

// solve sets x and a positive scale so that Kx = scale·b.
func (k *kernel) solve(ctx context.Context, x, b []rat.Rat) (scale rat.Rat, err error) {
	return k.solveBy(ctx, (*factors).solve, (*padic.Matrix).Solve, x, b)
}

// solveTransposed sets y and a positive scale so that Kᵀy = scale·g.
func (k *kernel) solveTransposed(ctx context.Context, y, g []rat.Rat) (scale rat.Rat, err error) {
	return k.solveBy(ctx, (*factors).solveTransposed, (*padic.Matrix).SolveTransposed, y, g)
}

func (k *kernel) solveBy(
	ctx context.Context,
	rational func(f *factors, x, b []rat.Rat) bool,
	lifted func(m *padic.Matrix, ctx context.Context, x, b []rat.Rat) (rat.Rat, error),
	x, b []rat.Rat,
) (rat.Rat, error) {
	for k.lifted == nil {
		k.spare = append(k.spare[:0], b...)
		if rational(&k.rational, x, k.spare) {
			return rat.Int(1), nil
		}
		if err := k.lift(ctx); err != nil {
			return rat.Rat{}, err
		}
	}
	return lifted(k.lifted, ctx, x, b)
}

package exact

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

var (
	errSingular = errors.New("exact: singular basis")
	errLong     = errors.New("exact: too many long numbers")
)

// allowance is how many more numbers may outgrow machine words before elimination gives up.
type allowance int

const unlimited allowance = math.MaxInt

// covers counts x, and reports whether the allowance has lasted.
func (a *allowance) covers(x rat.Rat) bool {
	if _, _, short := x.Frac(); !short {
		*a--
	}
	return *a >= 0
}

type element struct {
	index int
	value rat.Rat
}

// elimination is one step of Gaussian elimination.
type elimination struct {
	row, column int
	pivot       rat.Rat
	rest        []element // the pivot row's other elements, by column
	multiples   []element // how much of the pivot row was taken from each other row
}

// factors is a sparse LU factorisation of a square matrix. With exact numbers any non-zero
// pivot will do, so pivots are chosen for sparsity alone. Its buffers outlive a factorisation.
type factors struct {
	steps   []elimination
	allowed allowance // for the factorisation, and again for each solve
	left    allowance // of the factorisation

	rows        [][]element // by rising column; the caller fills them after reset
	rowsOf      [][]int     // per column, the rows that have or once had an element there
	columnCount []int
	rowDone     []bool
	singleRows  []int
	singleCols  []int
	merged      []element
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (f *factors) reset(size int, allowed allowance) {
	f.allowed, f.left = allowed, allowed
	f.steps, f.rows, f.rowsOf = resize(f.steps, size), resize(f.rows, size), resize(f.rowsOf, size)
	f.columnCount = resize(f.columnCount, size)
	f.rowDone = resize(f.rowDone, size)
	for i := range size {
		f.rows[i], f.rowsOf[i], f.columnCount[i], f.rowDone[i] = f.rows[i][:0], f.rowsOf[i][:0], 0, false
	}
	f.singleRows, f.singleCols = f.singleRows[:0], f.singleCols[:0]
}

func (f *factors) factorise(ctx context.Context) error {
	for i, row := range f.rows {
		for _, e := range row {
			f.rowsOf[e.index] = append(f.rowsOf[e.index], i)
			f.columnCount[e.index]++
		}
		if len(row) == 1 {
			f.singleRows = append(f.singleRows, i)
		}
	}
	for column, count := range f.columnCount {
		if count == 1 {
			f.singleCols = append(f.singleCols, column)
		}
	}
	for s := range f.steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		row, position := f.choosePivot()
		if position < 0 {
			return errSingular
		}
		f.eliminate(&f.steps[s], row, position)
		if f.left < 0 {
			return errLong
		}
	}
	return nil
}

func find(row []element, column int) (int, bool) {
	return slices.BinarySearchFunc(row, column, func(e element, c int) int { return e.index - c })
}

// choosePivot prefers singletons, which cause no fill, then the sparsest column of the sparsest row.
func (f *factors) choosePivot() (row, position int) {
	for len(f.singleCols) > 0 {
		column := f.singleCols[len(f.singleCols)-1]
		f.singleCols = f.singleCols[:len(f.singleCols)-1]
		for _, i := range f.rowsOf[column] {
			if at, ok := find(f.rows[i], column); ok && !f.rowDone[i] && f.columnCount[column] == 1 {
				return i, at
			}
		}
	}
	for len(f.singleRows) > 0 {
		i := f.singleRows[len(f.singleRows)-1]
		f.singleRows = f.singleRows[:len(f.singleRows)-1]
		if !f.rowDone[i] && len(f.rows[i]) == 1 {
			return i, 0
		}
	}
	row, position = -1, -1
	for i := range f.rows {
		if !f.rowDone[i] && (row < 0 || len(f.rows[i]) < len(f.rows[row])) {
			row = i
		}
	}
	for at, e := range f.rows[row] {
		if position < 0 || f.columnCount[e.index] < f.columnCount[f.rows[row][position].index] {
			position = at
		}
	}
	return row, position
}

func (f *factors) eliminate(step *elimination, row, position int) {
	pivot := f.rows[row][position]
	f.rows[row] = slices.Delete(f.rows[row], position, position+1)
	f.rowDone[row] = true
	*step = elimination{row, pivot.index, pivot.value, f.rows[row], step.multiples[:0]}
	for _, i := range f.rowsOf[pivot.index] {
		at, ok := find(f.rows[i], pivot.index)
		if !ok || f.rowDone[i] {
			continue
		}
		multiple := f.rows[i][at].value.Quo(pivot.value)
		step.multiples = append(step.multiples, element{i, multiple})
		f.rows[i] = slices.Delete(f.rows[i], at, at+1)
		if len(step.rest) > 0 {
			f.subtract(i, multiple, step.rest)
		}
		if len(f.rows[i]) == 1 {
			f.singleRows = append(f.singleRows, i)
		}
	}
	for _, e := range step.rest {
		if f.columnCount[e.index]--; f.columnCount[e.index] == 1 {
			f.singleCols = append(f.singleCols, e.index)
		}
	}
}

// subtract takes multiple·other from row i.
func (f *factors) subtract(i int, multiple rat.Rat, other []element) {
	row, merged := f.rows[i], f.merged[:0]
	for _, e := range other {
		for len(row) > 0 && row[0].index < e.index {
			merged, row = append(merged, row[0]), row[1:]
		}
		value := multiple.Mul(e.value).Neg()
		if len(row) > 0 && row[0].index == e.index {
			value, row = value.Add(row[0].value), row[1:]
		} else {
			f.rowsOf[e.index] = append(f.rowsOf[e.index], i)
			f.columnCount[e.index]++
		}
		f.left.covers(value)
		if value.IsZero() {
			f.columnCount[e.index]--
		} else {
			merged = append(merged, element{e.index, value})
		}
	}
	f.rows[i], f.merged = append(merged, row...), f.rows[i]
}

// solve sets x, indexed by column, so that Kx = b, and reports whether the allowance lasted. It overwrites b.
func (f *factors) solve(x, b []rat.Rat) bool {
	left := f.allowed
	for s := range f.steps {
		step := &f.steps[s]
		if !left.covers(b[step.row]) {
			return false
		}
		subtractMultiple(b, b[step.row], step.multiples)
	}
	for s := len(f.steps) - 1; s >= 0; s-- {
		step := &f.steps[s]
		x[step.column] = b[step.row].Sub(dot(step.rest, x)).Quo(step.pivot)
		if !left.covers(x[step.column]) {
			return false
		}
	}
	return true
}

// solveTransposed does the same for y, indexed by row, with Kᵀy = g.
func (f *factors) solveTransposed(y, g []rat.Rat) bool {
	left := f.allowed
	for s := range f.steps {
		step := &f.steps[s]
		y[step.row] = g[step.column].Quo(step.pivot)
		if !left.covers(y[step.row]) {
			return false
		}
		subtractMultiple(g, y[step.row], step.rest)
	}
	for s := len(f.steps) - 1; s >= 0; s-- {
		step := &f.steps[s]
		y[step.row] = y[step.row].Sub(dot(step.multiples, y))
		if !left.covers(y[step.row]) {
			return false
		}
	}
	return true
}

func subtractMultiple(dense []rat.Rat, multiple rat.Rat, sparse []element) {
	if multiple.IsZero() {
		return
	}
	for _, e := range sparse {
		dense[e.index] = dense[e.index].Sub(multiple.Mul(e.value))
	}
}

func dot(sparse []element, dense []rat.Rat) rat.Rat {
	var sum rat.Rat
	for _, e := range sparse {
		if !dense[e.index].IsZero() {
			sum = sum.Add(e.value.Mul(dense[e.index]))
		}
	}
	return sum
}

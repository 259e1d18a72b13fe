package padic

import (
	"context"
	"math"
	"math/bits"
	"slices"
)

// cell is a non-zero entry of a sparse row modulo Prime.
type cell struct {
	index int
	value factor
}

// triangles is a factorisation L·D·U modulo Prime, with rows and columns numbered in the order of their pivots.
type triangles struct {
	rowAt, columnAt []int
	lower, upper    [][]cell // by row, without their diagonals of ones
	inverses        []factor // of D
}

// solve sets x so that Ax = b modulo Prime.
func (t *triangles) solve(x, b, work []uint64) {
	for s, row := range t.lower {
		work[s] = subtract(b[t.rowAt[s]], dot(row, work))
	}
	for s := len(work) - 1; s >= 0; s-- {
		work[s] = subtract(t.inverses[s].times(work[s]), dot(t.upper[s], work))
		x[t.columnAt[s]] = work[s]
	}
}

func dot(row []cell, dense []uint64) uint64 {
	var high, low uint64
	for _, c := range row {
		productHigh, productLow := bits.Mul64(uint64(c.value), dense[c.index])
		var carry uint64
		low, carry = bits.Add64(low, productLow, 0)
		high, _ = bits.Add64(high, productHigh, carry)
		high = min(high, high-Prime)
	}
	return reduce(high, low)
}

func (t *triangles) transposed() *triangles {
	flip := func(rows [][]cell) [][]cell {
		return transpose(rows, func(c *cell) *int { return &c.index })
	}
	return &triangles{t.columnAt, t.rowAt, flip(t.upper), flip(t.lower), t.inverses}
}

// transpose flips a square sparse matrix, given where an entry keeps its column.
func transpose[E any](rows [][]E, index func(*E) *int) [][]E {
	counts, total := make([]int, len(rows)), 0
	for _, row := range rows {
		total += len(row)
		for at := range row {
			counts[*index(&row[at])]++
		}
	}
	columns, room := make([][]E, len(rows)), make([]E, total)
	for j, count := range counts {
		columns[j], room = room[:0:count], room[count:]
	}
	for i, row := range rows {
		for at := range row {
			j := *index(&row[at])
			columns[j] = append(columns[j], row[at])
			*index(&columns[j][len(columns[j])-1]) = i
		}
	}
	return columns
}

// census counts the entries of each row, or of each column, and finds the sparsest.
type census struct {
	counts []int
	having [][]int // per count, those that have or once had it
	least  int
}

// retired is the count of a row or column that has had its pivot.
const retired = -1

func newCensus(size int) *census {
	return &census{counts: make([]int, size), having: make([][]int, size+1)}
}

// list must follow any change of i's count.
func (c *census) list(i int) {
	count := c.counts[i]
	c.having[count] = append(c.having[count], i)
	c.least = min(c.least, count)
}

func (c *census) sparsest() int {
	for ; ; c.least++ {
		for listed := c.having[c.least]; len(listed) > 0; listed = listed[:len(listed)-1] {
			if i := listed[len(listed)-1]; c.counts[i] == c.least {
				c.having[c.least] = listed
				return i
			}
		}
		c.having[c.least] = c.having[c.least][:0]
	}
}

// elimination is the part of the matrix that is still to be factorised.
type elimination struct {
	rows            [][]cell
	rowsOf          [][]int // per column, the rows that have or once had an entry there
	byRow, byColumn *census
	multiples       [][]cell // per row, how much of each earlier pivot's row was taken from it
	pivotRow        []factor // by column, and 0 between steps
	met             []bool   // by column, and false between subtractions
}

// factorise takes over the rows.
func factorise(ctx context.Context, rows [][]cell) (*triangles, error) {
	size := len(rows)
	e := newElimination(rows)
	t := &triangles{make([]int, size), make([]int, size), make([][]cell, size), make([][]cell, size), make([]factor, size)}
	stepOf := make([]int, size)
	for s := range size {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row, column, ok := e.choosePivot()
		if !ok {
			return nil, ErrSingular
		}
		t.rowAt[s], t.columnAt[s], stepOf[column] = row, column, s
		t.inverses[s] = e.eliminate(s, row, column)
		t.lower[s], t.upper[s] = e.multiples[row], e.rows[row]
	}
	for _, row := range t.upper {
		for at := range row {
			row[at].index = stepOf[row[at].index]
		}
	}
	return t, nil
}

func newElimination(rows [][]cell) *elimination {
	size := len(rows)
	e := &elimination{
		rows: rows, rowsOf: make([][]int, size), byRow: newCensus(size), byColumn: newCensus(size),
		multiples: make([][]cell, size), pivotRow: make([]factor, size), met: make([]bool, size),
	}
	for i, row := range rows {
		e.byRow.counts[i] = len(row)
		for _, c := range row {
			e.rowsOf[c.index] = append(e.rowsOf[c.index], i)
			e.byColumn.counts[c.index]++
		}
	}
	for i := range size {
		e.byRow.list(i)
		e.byColumn.list(i)
	}
	return e
}

// find returns the position of a column in row i, or −1 if it has none or the row has had its pivot.
func (e *elimination) find(i, column int) int {
	if e.byRow.counts[i] == retired {
		return -1
	}
	return slices.IndexFunc(e.rows[i], func(c cell) bool { return c.index == column })
}

// choosePivot returns the entry of the sparsest row or column that can cause the least fill (Markowitz's rule).
func (e *elimination) choosePivot() (row, column int, ok bool) {
	sparseRow, sparseColumn := e.byRow.sparsest(), e.byColumn.sparsest()
	if e.byRow.least == 0 || e.byColumn.least == 0 {
		return 0, 0, false
	}
	least := math.MaxInt
	fill := func(i, j int) int { return (e.byRow.counts[i] - 1) * (e.byColumn.counts[j] - 1) }
	for _, i := range e.rowsOf[sparseColumn] {
		if fill(i, sparseColumn) < least && e.find(i, sparseColumn) >= 0 {
			row, column, least = i, sparseColumn, fill(i, sparseColumn)
		}
	}
	for _, c := range e.rows[sparseRow] {
		if fill(sparseRow, c.index) < least {
			row, column, least = sparseRow, c.index, fill(sparseRow, c.index)
		}
	}
	return row, column, true
}

// take removes an entry from row i and returns it.
func (e *elimination) take(i, at int) factor {
	row := e.rows[i]
	value := row[at].value
	row[at] = row[len(row)-1]
	e.rows[i] = row[:len(row)-1]
	return value
}

// eliminate divides a row by its pivot, clears the pivot's column with it, and returns the pivot's inverse.
func (e *elimination) eliminate(step, row, column int) factor {
	inverse := e.take(row, e.find(row, column)).inverse()
	e.byRow.counts[row], e.byColumn.counts[column] = retired, retired
	rest := e.rows[row]
	for at, c := range rest {
		rest[at].value = c.value.mul(inverse)
		e.pivotRow[c.index] = rest[at].value
	}
	for _, i := range e.rowsOf[column] {
		at := e.find(i, column)
		if at < 0 {
			continue
		}
		multiple := e.take(i, at)
		e.multiples[i] = append(e.multiples[i], cell{step, multiple.mul(inverse)})
		if len(rest) > 0 {
			e.subtract(i, multiple, rest)
		}
		e.byRow.counts[i] = len(e.rows[i])
		e.byRow.list(i)
	}
	for _, c := range rest {
		e.pivotRow[c.index] = 0
		e.byColumn.counts[c.index]--
		e.byColumn.list(c.index)
	}
	return inverse
}

// subtract takes a multiple of the pivot's row from row i.
func (e *elimination) subtract(i int, multiple factor, rest []cell) {
	kept := e.rows[i][:0]
	for _, c := range e.rows[i] {
		if other := e.pivotRow[c.index]; other != 0 {
			e.met[c.index] = true
			c.value = factor(subtract(uint64(c.value), uint64(multiple.mul(other))))
		}
		if c.value == 0 {
			e.byColumn.counts[c.index]--
		} else {
			kept = append(kept, c)
		}
	}
	for _, c := range rest {
		if !e.met[c.index] {
			kept = append(kept, cell{c.index, Prime - multiple.mul(c.value)})
			e.rowsOf[c.index] = append(e.rowsOf[c.index], i)
			e.byColumn.counts[c.index]++
		}
		e.met[c.index] = false
	}
	e.rows[i] = kept
}

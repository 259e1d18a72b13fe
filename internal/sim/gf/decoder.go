package gf

import (
	"context"
	"fmt"
	"slices"
)

// Combine sets out to the sum of the blocks, each times its coefficient.
func Combine[E uint8 | uint32](field Arithmetic[E], coefficients []E, blocks [][]byte, out []byte) {
	clear(out)
	for i, c := range coefficients {
		field.AddBlock(c, blocks[i], out)
	}
}

// Decoder recovers the pieces of a file from coded blocks.
type Decoder[E uint8 | uint32] struct {
	// Used lists the blocks that are not combinations of earlier ones. Its length is their rank.
	Used []int
	// Inverse has a row for each piece, which combines the Used blocks into that piece.
	// It is nil if the rank is below the number of pieces.
	Inverse [][]E
}

// NewDecoder runs Gauss–Jordan elimination on the blocks' coding vectors, one element to a piece.
func NewDecoder[E uint8 | uint32](ctx context.Context, field Arithmetic[E], vectors [][]E, pieces int) (Decoder[E], error) {
	t := tableau[E]{field: field, rows: newMatrix[E](len(vectors), Aligned(pieces)), pivots: slices.Repeat([]int{noPivot}, pieces)}
	for i, vector := range vectors {
		copy(t.rows[i], vector)
	}
	// Pivots are found among a few rows, and then leave all the others in one product of matrices.
	const narrow, wide = 10, tileColumns
	for first := 0; first < len(vectors) && t.rank < pieces; first += wide {
		if err := ctx.Err(); err != nil {
			return Decoder[E]{}, fmt.Errorf("inverting the coding matrix: %w", err)
		}
		t.reduce(first, min(first+wide, len(vectors)), 0, len(vectors), narrow, 1)
	}
	var d Decoder[E]
	for _, row := range t.pivots {
		if row == noPivot {
			continue
		}
		d.Used = append(d.Used, row)
		if t.rank == pieces {
			d.Inverse = append(d.Inverse, t.rows[row][:pieces])
		}
	}
	return d, nil
}

const noPivot = -1

// tableau inverts in place. At first each row gives a block in terms of the pieces, one to a column.
// A pivot lets its row's block and its column's piece change places.
type tableau[E uint8 | uint32] struct {
	field Arithmetic[E]
	rows  [][]E
	// pivots has the row of each column's pivot.
	pivots []int
	rank   int
}

// reduce finds the pivots of the rows [first, end), in groups of each of the sizes in turn, and
// puts them into the rows [top, bottom). It returns their columns.
func (t *tableau[E]) reduce(first, end, top, bottom int, sizes ...int) (columns []int) {
	if len(sizes) == 0 {
		columns = t.pivot(first)
	} else {
		for row := first; row < end; row += sizes[0] {
			columns = append(columns, t.reduce(row, min(row+sizes[0], end), first, end, sizes[1:]...)...)
		}
	}
	pivotRows := make([][]E, len(columns))
	for j, column := range columns {
		pivotRows[j] = t.rows[t.pivots[column]]
	}
	others := slices.Concat(t.rows[top:first], t.rows[end:bottom])
	factors := newMatrix[E](len(others), len(columns))
	for i, row := range others {
		for j, column := range columns {
			factors[i][j] = row[column]
			row[column] = 0
		}
	}
	t.field.AddVectors(factors, pivotRows, others)
	return columns
}

// pivot solves a row for the first piece that it still has, if there is one.
func (t *tableau[E]) pivot(index int) (columns []int) {
	row := t.rows[index]
	for column, pivot := range t.pivots {
		if pivot != noPivot || row[column] == 0 {
			continue
		}
		inverse := t.field.Inverse(row[column])
		row[column] = 1
		unscaled := slices.Clone(row)
		clear(row)
		t.field.AddVector(inverse, unscaled, row)
		t.pivots[column] = index
		t.rank++
		return []int{column}
	}
	return nil
}

func newMatrix[E uint8 | uint32](rows, columns int) [][]E {
	elements := make([]E, rows*columns)
	matrix := make([][]E, rows)
	for i := range matrix {
		matrix[i] = elements[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return matrix
}

// Decode writes the pieces that the blocks encode. It needs an Inverse.
func (d Decoder[E]) Decode(ctx context.Context, field Arithmetic[E], blocks, pieces [][]byte) error {
	for i, row := range d.Inverse {
		if err := ctx.Err(); err != nil {
			return fmt.Errorf("decoding: %w", err)
		}
		clear(pieces[i])
		for j, c := range row {
			field.AddBlock(c, blocks[d.Used[j]], pieces[i])
		}
	}
	return nil
}

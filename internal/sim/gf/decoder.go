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
	// The right half of a row says which combination of the Used blocks it has become.
	rows := make([][]E, len(vectors))
	for i, vector := range vectors {
		rows[i] = append(make([]E, 0, 2*pieces), vector...)[:2*pieces]
	}
	var d Decoder[E]
	isPivot := make([]bool, len(rows))
	scaled := make([]E, pieces+1)
	for column := range pieces {
		if err := ctx.Err(); err != nil {
			return Decoder[E]{}, fmt.Errorf("inverting the coding matrix: %w", err)
		}
		pivot := 0
		for pivot < len(rows) && (isPivot[pivot] || rows[pivot][column] == 0) {
			pivot++
		}
		if pivot == len(rows) {
			continue
		}
		rows[pivot][pieces+len(d.Used)], isPivot[pivot] = 1, true
		d.Used = append(d.Used, pivot)
		// Outside this window the pivot's row is 0.
		window := rows[pivot][column : column+pieces+1]
		clear(scaled)
		field.AddVector(field.Inverse(window[0]), window, scaled)
		copy(window, scaled)
		for i, row := range rows {
			if i != pivot && row[column] != 0 {
				field.AddVector(row[column], window, row[column:column+pieces+1])
			}
		}
	}
	if len(d.Used) == pieces {
		for _, i := range d.Used {
			d.Inverse = append(d.Inverse, slices.Clip(rows[i][pieces:]))
		}
	}
	return d, nil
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

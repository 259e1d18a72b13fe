package gf

import (
	"context"
	"fmt"
	"slices"
)

// DependentSet looks at every k of the vectors, which have k elements each and number more than k.
// It returns the rising indices of some k that are dependent, or nil if any k are independent.
//
// Written in the basis of the first k, the other vectors form a matrix, and each further set of k
// is independent just if one minor of that matrix is not 0. Nested Schur complements reach every
// minor for one multiplication each.
func (f Field) DependentSet(ctx context.Context, vectors [][]uint32) ([]int, error) {
	k := len(vectors[0])
	basis, err := NewDecoder(ctx, f, vectors[:k], k)
	if err != nil {
		return nil, err
	}
	search := minorSearch{ctx: ctx, field: f}
	if basis.Inverse != nil {
		matrix := make([]uint32, (len(vectors)-k)*k)
		inUsedOrder := make([]uint32, k)
		for i, vector := range vectors[k:] {
			clear(inUsedOrder)
			for piece, c := range vector {
				f.AddVector(c, basis.Inverse[piece], inUsedOrder)
			}
			for j, c := range inUsedOrder {
				matrix[i*k+basis.Used[j]] = c
			}
		}
		if !search.findZero(matrix, len(vectors)-k, k, 0) || search.err != nil {
			return nil, search.err
		}
	}
	var set []int
	for i := range vectors {
		if i < k && !slices.Contains(search.columns, k-i) || i >= k && slices.Contains(search.rows, len(vectors)-i) {
			set = append(set, i)
		}
	}
	return set, nil
}

type minorSearch struct {
	ctx   context.Context
	field Field
	// rows and columns are those of the zero minor, counted from the end, where the last is 1.
	rows, columns []int
	complements   [][]uint32
	steps         int
	err           error
}

// findZero reports whether the matrix has a zero minor, or the search was stopped.
func (s *minorSearch) findZero(matrix []uint32, height, width, depth int) bool {
	if s.steps++; s.steps%1024 == 0 && s.ctx.Err() != nil {
		s.err = fmt.Errorf("checking every k blocks: %w", s.ctx.Err())
		return true
	}
	if depth == len(s.complements) {
		s.complements = append(s.complements, nil)
	}
	for at, pivot := range matrix {
		i, j := at/width, at%width
		below, right := height-i-1, width-j-1
		if pivot != 0 && (below == 0 || right == 0) {
			continue
		}
		if pivot == 0 || s.findZero(s.complement(matrix[at:], width, below, right, depth), below, right, depth+1) {
			s.rows = append(s.rows, below+1)
			s.columns = append(s.columns, right+1)
			return true
		}
	}
	return false
}

// complement returns what lies below and right of the pivot from[0], once its column is cleared.
func (s *minorSearch) complement(from []uint32, width, below, right, depth int) []uint32 {
	out := s.complements[depth][:0]
	inverse := s.field.Inverse(from[0])
	for i := 1; i <= below; i++ {
		row := from[i*width:][:right+1]
		out = append(out, row[1:]...)
		s.field.AddVector(s.field.Mul(row[0], inverse), from[1:right+1], out[len(out)-right:])
	}
	s.complements[depth] = out
	return out
}

// Package padic solves sparse rational systems whose solutions are long fractions. It factorises the
// matrix once, modulo a prime that fits a word, and lifts each solution from there one digit at a time
// (Dixon, "Exact Solution of Linear Equations Using P-Adic Expansions").
package padic

import (
	"context"
	"errors"
	"math/big"

	"github.com/dss-workbench/workbench/rat"
)

// ErrSingular says that the matrix is singular modulo Prime. It is then almost surely singular,
// but only exact elimination can tell.
var ErrSingular = errors.New("padic: singular modulo the prime")

// Entry is an element of a sparse row.
type Entry struct {
	Column int
	Value  rat.Rat
}

// Matrix is a factorised square matrix K, for one goroutine at a time.
type Matrix struct {
	rows              [][]Entry // of integers
	scales            []rat.Rat // what each row of K was multiplied by
	plain, transposed *system
}

// Factor factorises the matrix with these rows, which it takes over. A row names each column at most once.
func Factor(ctx context.Context, rows [][]Entry) (*Matrix, error) {
	m := &Matrix{rows: rows, scales: make([]rat.Rat, len(rows))}
	residues := make([][]cell, len(rows))
	for i, row := range rows {
		m.scales[i] = rat.Int(1)
		for _, entry := range row {
			m.scales[i] = clearing(m.scales[i], entry.Value)
		}
		residues[i] = make([]cell, 0, len(row))
		for at, entry := range row {
			row[at].Value = entry.Value.Mul(m.scales[i])
			if residue := residueOfInteger(row[at].Value); residue != 0 {
				residues[i] = append(residues[i], cell{entry.Column, factorOf(residue)})
			}
		}
	}
	factors, err := factorise(ctx, residues)
	if err != nil {
		return nil, err
	}
	m.plain = newSystem(rows, factors)
	return m, nil
}

// clearing returns the least multiple of the integer scale that makes an integer of x too.
func clearing(scale, x rat.Rat) rat.Rat {
	if x.IsInt() {
		return scale
	}
	rest := x.Mul(scale)
	if _, den, ok := rest.Frac(); ok {
		return scale.Mul(rat.Int(den))
	}
	return scale.Mul(rat.FromBigInt(rest.Big().Denom()))
}

func newSystem(rows [][]Entry, factors *triangles) *system {
	s := &system{make([]equation, len(rows)), factors}
	for i, row := range rows {
		s.equations[i] = equationOf(row)
	}
	return s
}

// Solve sets x to integers, and returns a positive integer den, so that Kx = den·b.
func (m *Matrix) Solve(ctx context.Context, x, b []rat.Rat) (den rat.Rat, err error) {
	for i := range b {
		x[i] = b[i].Mul(m.scales[i])
	}
	return m.plain.solveInPlace(ctx, x)
}

// SolveTransposed sets y to integers, and returns a positive integer den, so that Kᵀy = den·g.
func (m *Matrix) SolveTransposed(ctx context.Context, y, g []rat.Rat) (den rat.Rat, err error) {
	if m.transposed == nil {
		columns := transpose(m.rows, func(e *Entry) *int { return &e.Column })
		m.transposed = newSystem(columns, m.plain.factors.transposed())
	}
	copy(y, g)
	den, err = m.transposed.solveInPlace(ctx, y)
	for i := range y {
		y[i] = y[i].Mul(m.scales[i])
	}
	return den, err
}

// solveInPlace replaces a right-hand side by the numerators of its solution.
func (s *system) solveInPlace(ctx context.Context, values []rat.Rat) (rat.Rat, error) {
	scale := rat.Int(1)
	for _, value := range values {
		scale = clearing(scale, value)
	}
	b := make([]big.Int, len(values))
	for i, value := range values {
		if !value.IsZero() {
			b[i].Set(value.Mul(scale).Big().Num())
		}
	}
	x, den, err := s.solve(ctx, b, 0)
	if err != nil {
		return rat.Rat{}, err
	}
	for j := range x {
		values[j] = rat.FromBigInt(&x[j])
	}
	return scale.Mul(rat.FromBigInt(den)), nil
}

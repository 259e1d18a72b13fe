package highs

import (
	"iter"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/model"
)

const (
	// widestRow is the ratio of a row's coefficients from which a program counts as badly scaled.
	widestRow = 1 << 23
	// balancingPasses is enough to come within a small factor of the limit.
	balancingPasses = 12
)

// balance returns a magnitude for each variable of a badly scaled linear program that states none, and
// otherwise nil. HiGHS applies its tolerances to the numbers that it is given, whatever its own scaling.
// The magnitudes bring the geometric mean of each row's and each column's coefficients near 1.
func balance(p *model.Program) []float64 {
	if slices.ContainsFunc(p.Variables(), func(v model.Variable) bool { return v.Integer || v.Magnitude != 0 }) || !hasWideRow(p) {
		return nil
	}
	type entry struct {
		row, column int32
		exponent    float64
	}
	entries := make([]entry, 0, p.NumTerms())
	byRow, byColumn := make([]mean, p.NumRows()+1), make([]mean, len(p.Variables()))
	for r, terms := range forms(p) {
		for _, term := range terms {
			exponent := math.Logb(term.Coef.Float64())
			if math.IsInf(exponent, 0) {
				return nil
			}
			entries = append(entries, entry{int32(r), int32(term.Var), exponent})
		}
	}
	for range balancingPasses {
		clear(byRow)
		for _, e := range entries {
			byRow[e.row].add(e.exponent - byColumn[e.column].value())
		}
		clear(byColumn)
		for _, e := range entries {
			byColumn[e.column].add(e.exponent - byRow[e.row].value())
		}
	}
	magnitudes := make([]float64, len(byColumn))
	for j, column := range byColumn {
		magnitudes[j] = math.Ldexp(1, -int(math.Round(column.value())))
	}
	return magnitudes
}

// forms yields the rows, and the objective as one more. Each lasts until the next.
func forms(p *model.Program) iter.Seq2[int, model.Expr] {
	return func(yield func(int, model.Expr) bool) {
		var terms model.Expr
		for r := range p.NumRows() {
			terms = p.AppendTerms(terms[:0], model.Row(r))
			if !yield(r, terms) {
				return
			}
		}
		_, objective := p.Objective()
		yield(p.NumRows(), objective)
	}
}

func hasWideRow(p *model.Program) bool {
	for _, terms := range forms(p) {
		smallest, largest := math.Inf(1), 0.0
		for _, term := range terms {
			size := math.Abs(term.Coef.Float64())
			smallest, largest = min(smallest, size), max(largest, size)
		}
		if largest > widestRow*smallest {
			return true
		}
	}
	return false
}

type mean struct{ sum, count float64 }

func (m *mean) add(x float64) {
	m.sum += x
	m.count++
}

func (m mean) value() float64 { return m.sum / max(m.count, 1) }

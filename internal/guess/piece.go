package guess

import (
	"math/bits"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// piece is (numerator + Σ coefficients·harmonics)/denominator, with polynomials of the variables.
type piece struct {
	variables, harmonics   []*atom
	numerator, denominator polynomial
	coefficients           []polynomial
	// agrees says at which points of the search it has the right residue.
	agrees []bool
	// support counts those points, but as one all that differ only in parameters which it does not use.
	support int
}

// newPiece reads a solution of a template's equations. It returns nil if a coefficient is no small fraction.
func newPiece(t template, solution []residue) *piece {
	small := true
	next := func(count int) polynomial {
		p := polynomial{}
		for i, r := range solution[:count] {
			if r == 0 || !small {
				continue
			}
			coefficient, ok := r.fraction()
			small = ok
			p.add(t.basis.monomials[i], coefficient)
		}
		solution = solution[count:]
		return p
	}
	p := &piece{variables: t.variables, numerator: next(t.p)}
	for _, h := range t.harmonics {
		if coefficient := next(t.c); len(coefficient) > 0 {
			p.harmonics = append(p.harmonics, h)
			p.coefficients = append(p.coefficients, coefficient)
		}
	}
	p.denominator = next(t.q)
	if !small {
		return nil
	}
	return p
}

func (p *piece) polynomials() []polynomial {
	return append([]polynomial{p.numerator, p.denominator}, p.coefficients...)
}

// atoms returns those that occur.
func (p *piece) atoms() []*atom {
	atoms := slices.Clone(p.harmonics)
	for i, a := range p.variables {
		if slices.ContainsFunc(p.polynomials(), func(q polynomial) bool { return q.uses(i) }) {
			atoms = append(atoms, a)
		}
	}
	return atoms
}

func (p *piece) uses(parameter int) bool {
	return slices.ContainsFunc(p.atoms(), func(a *atom) bool { return a.uses(parameter) })
}

// freedom counts the numbers that were chosen to fit: the coefficients but one, and the atoms other than parameters.
func (p *piece) freedom() int {
	count := -1
	for _, q := range p.polynomials() {
		count += len(q)
	}
	for _, a := range p.atoms() {
		count += min(a.weight(), 1)
	}
	return count
}

// size is what "simplest" means: it grows with the terms, their degrees, their digits and the atoms.
func (p *piece) size() int {
	size := 2 * weightOf(p.atoms())
	for _, q := range p.polynomials() {
		for m, coefficient := range q {
			size += 1 + m.degree() + digits(coefficient)
		}
	}
	return size
}

// digits counts the binary digits of a fraction.
func digits(x rat.Rat) int {
	num, den, small := x.Abs().Frac()
	if !small {
		return 128
	}
	return bits.Len64(uint64(num)) + bits.Len64(uint64(den)) - 1
}

// agreement counts the points at which the piece is right.
func (p *piece) agreement() (count int) {
	for _, agrees := range p.agrees {
		if agrees {
			count++
		}
	}
	return count
}

package guess

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// maxVariables counts the parameters and one rounded quotient.
const maxVariables = MaxParameters + 1

// monomial holds the exponent of each variable.
type monomial [maxVariables]int8

func (m monomial) degree() (sum int) {
	for _, exponent := range m {
		sum += int(exponent)
	}
	return sum
}

// compare orders by degree, and then puts powers of earlier variables higher.
func (m monomial) compare(other monomial) int {
	return cmp.Or(cmp.Compare(m.degree(), other.degree()), slices.Compare(m[:], other[:]))
}

// polynomial holds the coefficients that are not 0.
type polynomial map[monomial]rat.Rat

func (p polynomial) add(m monomial, coefficient rat.Rat) {
	p[m] = p[m].Add(coefficient)
	if p[m].IsZero() {
		delete(p, m)
	}
}

// monomials returns them from the highest down.
func (p polynomial) monomials() []monomial {
	return slices.SortedFunc(maps.Keys(p), func(a, b monomial) int { return b.compare(a) })
}

func (p polynomial) degree() (highest int) {
	for m := range p {
		highest = max(highest, m.degree())
	}
	return highest
}

func (p polynomial) uses(variable int) bool {
	for m := range p {
		if m[variable] > 0 {
			return true
		}
	}
	return false
}

func (p polynomial) equal(q polynomial) bool { return maps.EqualFunc(p, q, rat.Rat.Equal) }

func (p polynomial) scaled(factor rat.Rat) polynomial {
	q := polynomial{}
	for m, coefficient := range p {
		q.add(m, coefficient.Mul(factor))
	}
	return q
}

func (p polynomial) at(point []rat.Rat) (sum rat.Rat) {
	for m, term := range p {
		for i, x := range point {
			for range m[i] {
				term = term.Mul(x)
			}
		}
		sum = sum.Add(term)
	}
	return sum
}

// content returns the positive number that leaves whole coefficients without a common divisor. p is not 0.
func (p polynomial) content() rat.Rat {
	numerators, denominators := new(big.Int), big.NewInt(1)
	for _, coefficient := range p {
		value := coefficient.Big()
		numerators.GCD(nil, nil, numerators, value.Num())
		shared := new(big.Int).GCD(nil, nil, denominators, value.Denom())
		denominators.Mul(denominators, shared.Quo(value.Denom(), shared))
	}
	return rat.FromBig(new(big.Rat).SetFrac(numerators, denominators))
}

// divide returns p/divisor, if that is a polynomial.
func (p polynomial) divide(divisor polynomial) (quotient polynomial, exact bool) {
	lead := divisor.monomials()[0]
	quotient = polynomial{}
	for rest := maps.Clone(p); len(rest) > 0; {
		m := rest.monomials()[0]
		coefficient := rest[m].Quo(divisor[lead])
		for i := range m {
			m[i] -= lead[i]
			if m[i] < 0 {
				return nil, false
			}
		}
		quotient.add(m, coefficient)
		for product, factor := range divisor {
			for i := range product {
				product[i] += m[i]
			}
			rest.add(product, factor.Mul(coefficient).Neg())
		}
	}
	return quotient, true
}

package guess

import (
	"cmp"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// The linear factors that are looked for have slopes and a constant up to these.
const (
	factorSlope    = 4
	factorConstant = 24
)

// quotient is scale times the product of above, over the product of below.
type quotient struct {
	scale        rat.Rat
	above, below []polynomial
}

// newQuotient factors and cancels. Signs are chosen to make the factors positive at most of the points.
func newQuotient(numerator, denominator polynomial, points [][]rat.Rat) quotient {
	top, above := factor(numerator, points)
	bottom, below := factor(denominator, points)
	q := quotient{scale: top.Quo(bottom), below: below}
	for _, f := range above {
		if i := slices.IndexFunc(q.below, f.equal); i >= 0 {
			q.below = slices.Delete(q.below, i, i+1)
		} else {
			q.above = append(q.above, f)
		}
	}
	return q
}

// equalButForSign reports whether q is other or its negative.
func (q quotient) equalButForSign(other quotient) bool {
	return q.scale.Abs().Equal(other.scale.Abs()) &&
		slices.EqualFunc(q.above, other.above, polynomial.equal) && slices.EqualFunc(q.below, other.below, polynomial.equal)
}

// factor splits p, which is not 0, into a number, its small linear factors, and what is left.
func factor(p polynomial, points [][]rat.Rat) (scale rat.Rat, factors []polynomial) {
	for _, direction := range directions(len(points[0]), factorSlope) {
		if p.degree() < 2 {
			break
		}
		if direction.slopes[direction.first()] < 0 || !vanishesOn(leadingPart(p), direction) {
			continue
		}
		for direction.constant = -factorConstant; direction.constant <= factorConstant; direction.constant++ {
			for vanishesOn(p, direction) {
				rest, exact := p.divide(direction.polynomial())
				if !exact {
					break
				}
				factors = append(factors, direction.polynomial())
				p = rest
			}
		}
	}
	scale = p.content()
	if p.degree() == 0 {
		scale = p[monomial{}]
	} else {
		factors = append(factors, p.scaled(rat.Int(1).Quo(scale)))
	}
	for i, f := range factors {
		if isBetterNegated(f, points) {
			factors[i] = f.scaled(rat.Int(-1))
			scale = scale.Neg()
		}
	}
	slices.SortStableFunc(factors, func(a, b polynomial) int {
		return cmp.Or(cmp.Compare(a.degree(), b.degree()), cmp.Compare(len(a), len(b)))
	})
	return scale, factors
}

func isBetterNegated(f polynomial, points [][]rat.Rat) bool {
	positive, negative := false, false
	for _, coefficient := range f {
		positive = positive || coefficient.Sign() > 0
		negative = negative || coefficient.Sign() < 0
	}
	if !positive || !negative {
		return negative
	}
	signs := 0
	for _, point := range points {
		signs += f.at(point).Sign()
	}
	return cmp.Or(signs, f[f.monomials()[0]].Sign()) < 0
}

// leadingPart returns the terms of the highest degree, which the slopes of every linear factor divide.
func leadingPart(p polynomial) polynomial {
	part := polynomial{}
	degree := p.degree()
	for m, coefficient := range p {
		if m.degree() == degree {
			part[m] = coefficient
		}
	}
	return part
}

// vanishesOn proposes a factor: it reports whether p is 0 at one arbitrary point where l is.
func vanishesOn(p polynomial, l linear) bool {
	point := [maxVariables]residue{0x1f3d5b79a2c4e681, 0x0a1b2c3d4e5f6071, 0x13579bdf02468ace, 0x0fedcba987654321, 0x1827364554637281}
	solved := l.first()
	rest := wholeResidue(int64(l.constant))
	for i := solved + 1; i < maxVariables; i++ {
		rest = rest.add(point[i].mul(wholeResidue(int64(l.slopes[i]))))
	}
	point[solved] = rest.neg().mul(wholeResidue(int64(l.slopes[solved])).inverse())
	var sum residue
	for m, coefficient := range p {
		term := residueOf(coefficient)
		for i, x := range point {
			for range m[i] {
				term = term.mul(x)
			}
		}
		sum = sum.add(term)
	}
	return sum == 0
}

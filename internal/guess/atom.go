package guess

import (
	"cmp"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/rat"
)

type rounding string

const (
	unrounded rounding = ""
	down      rounding = "floor"
	up        rounding = "ceil"
)

// atom is what formulas are built of: a linear form of the parameters or a rounded
// quotient of two, or else the harmonic number of either.
type atom struct {
	form, divisor linear
	rounding      rounding
	harmonic      bool
	// residues holds its value at each point of the search.
	residues []residue
}

// weight says how far from simple the atom is. A parameter has 0.
func (a *atom) weight() int {
	weight := a.form.weight() - 1
	if a.rounding != unrounded {
		weight += 1 + a.divisor.weight()
	}
	if a.harmonic {
		weight += 2
	}
	return weight
}

func (a *atom) uses(parameter int) bool {
	return a.form.slopes[parameter] != 0 || a.divisor.slopes[parameter] != 0
}

// inner returns the atom's value, or that of the harmonic number's argument.
func (a *atom) inner(point []rat.Rat) (value rat.Rat, defined bool) {
	value = a.form.at(point)
	if a.rounding == unrounded {
		return value, true
	}
	divisor := a.divisor.at(point)
	switch {
	case divisor.IsZero():
		return value, false
	case a.rounding == up:
		return value.Quo(divisor).Ceil(), true
	}
	return value.Quo(divisor).Floor(), true
}

// harmonics holds the first harmonic numbers.
type harmonics []residue

func (h *harmonics) at(x rat.Rat) residue {
	n, whole := x.Int64()
	if !whole || n < 0 || n > expr.MaxExponent {
		return undefined
	}
	for next := len(*h); next <= int(n); next++ {
		*h = append(*h, (*h)[next-1].add(residue(next).inverse()))
	}
	return (*h)[n]
}

// vocabulary holds the atoms of a search, simplest first.
type vocabulary struct {
	parameters, rounded, harmonic []*atom
}

func newVocabulary(points []point, parameters int) vocabulary {
	var plain []*atom
	for i := range parameters {
		plain = append(plain, &atom{form: variable(i)})
	}
	return vocabulary{
		parameters: tabulate(plain, points),
		rounded:    tabulate(roundedAtoms(parameters), points),
		harmonic:   tabulate(harmonicAtoms(parameters), points),
	}
}

// tabulate evaluates atoms, and keeps those that are often defined and differ from all simpler ones.
func tabulate(atoms []*atom, points []point) (kept []*atom) {
	slices.SortStableFunc(atoms, func(a, b *atom) int { return cmp.Compare(a.weight(), b.weight()) })
	known := harmonics{0}
	for _, a := range atoms {
		defined := 0
		for _, p := range points {
			r := undefined
			switch value, ok := a.inner(p.at); {
			case ok && a.harmonic:
				r = known.at(value)
			case ok:
				r = residueOf(value)
			}
			if r != undefined {
				defined++
			}
			a.residues = append(a.residues, r)
		}
		repeats := slices.ContainsFunc(kept, func(b *atom) bool { return slices.Equal(a.residues, b.residues) })
		if !repeats && 5*defined >= len(points) {
			kept = append(kept, a)
		}
	}
	return kept
}

// roundedAtoms returns halves and thirds of a parameter, halves of a sum or difference of two, and quotients of two.
func roundedAtoms(parameters int) (atoms []*atom) {
	add := func(form, divisor linear) {
		atoms = append(atoms, &atom{form: form, divisor: divisor, rounding: down}, &atom{form: form, divisor: divisor, rounding: up})
	}
	for i := range parameters {
		add(variable(i), linear{constant: 2})
		add(variable(i), linear{constant: 3})
		for j := range parameters {
			if j == i {
				continue
			}
			add(variable(i), variable(j))
			pair := variable(i)
			for _, slope := range []int{1, -1} {
				pair.slopes[j] = slope
				if j > i {
					add(pair, linear{constant: 2})
				}
			}
		}
	}
	return atoms
}

func harmonicAtoms(parameters int) (atoms []*atom) {
	const maxSlopes, maxWeight = 3, 4
	for _, form := range forms(parameters, maxSlopes) {
		if form.weight() > maxSlopes {
			break
		}
		for _, form.constant = range []int{0, -1, 1, -2, 2} {
			if form.weight() <= maxWeight {
				atoms = append(atoms, &atom{form: form, harmonic: true})
			}
		}
	}
	for i := range parameters {
		for _, way := range []rounding{down, up} {
			atoms = append(atoms, &atom{form: variable(i), divisor: linear{constant: 2}, rounding: way, harmonic: true})
		}
	}
	return atoms
}

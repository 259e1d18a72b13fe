package guess

import (
	"cmp"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// linear is a linear form of up to maxVariables variables, with small whole coefficients.
type linear struct {
	slopes   [maxVariables]int
	constant int
}

func variable(i int) linear {
	var l linear
	l.slopes[i] = 1
	return l
}

func (l linear) at(point []rat.Rat) rat.Rat {
	sum := rat.Int(l.constant)
	for i, x := range point {
		if l.slopes[i] != 0 {
			sum = sum.Add(x.Mul(rat.Int(l.slopes[i])))
		}
	}
	return sum
}

// weight says how far from simple the form is.
func (l linear) weight() int {
	sum := max(l.constant, -l.constant)
	for _, slope := range l.slopes {
		sum += max(slope, -slope)
	}
	return sum
}

// first returns the first variable that occurs.
func (l linear) first() int {
	return slices.IndexFunc(l.slopes[:], func(slope int) bool { return slope != 0 })
}

func (l linear) polynomial() polynomial {
	p := polynomial{}
	p.add(monomial{}, rat.Int(l.constant))
	for i, slope := range l.slopes {
		var m monomial
		m[i] = 1
		p.add(m, rat.Int(slope))
	}
	return p
}

// forms returns all forms without a constant, but 0, whose slopes lie within ±bound, simplest first.
func forms(variables, bound int) []linear {
	all := []linear{{}}
	for i := range variables {
		shorter := all
		for size := 1; size <= bound; size++ {
			for _, slope := range []int{size, -size} {
				for _, l := range shorter {
					l.slopes[i] = slope
					all = append(all, l)
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b linear) int { return cmp.Compare(a.weight(), b.weight()) })
	return all[1:]
}

// directions returns the forms whose slopes have no common divisor.
func directions(variables, bound int) []linear {
	return slices.DeleteFunc(forms(variables, bound), func(l linear) bool {
		divisor := 0
		for _, slope := range l.slopes {
			for slope != 0 {
				divisor, slope = slope, divisor%slope
			}
		}
		return max(divisor, -divisor) != 1
	})
}

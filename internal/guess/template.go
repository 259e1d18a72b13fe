package guess

import (
	"cmp"
	"slices"
	"sync"
)

// basis lists the monomials of some number of variables up to MaxDegree, from the lowest up.
type basis struct {
	monomials []monomial
	// Monomial i is monomial lower[i] times the variable times[i].
	lower, times []int
	// upTo counts the monomials up to each degree.
	upTo [MaxDegree + 1]int
}

var bases = sync.OnceValue(func() (all []*basis) {
	for variables := range maxVariables + 1 {
		all = append(all, newBasis(variables))
	}
	return all
})

func newBasis(variables int) *basis {
	b := &basis{monomials: []monomial{{}}}
	for i := range variables {
		for _, m := range b.monomials {
			for m.degree() < MaxDegree {
				m[i]++
				b.monomials = append(b.monomials, m)
			}
		}
	}
	slices.SortFunc(b.monomials, monomial.compare)
	for i, m := range b.monomials {
		for degree := m.degree(); degree <= MaxDegree; degree++ {
			b.upTo[degree] = i + 1
		}
		times := slices.IndexFunc(m[:], func(exponent int8) bool { return exponent > 0 })
		if times >= 0 {
			m[times]--
		}
		lower, _ := slices.BinarySearchFunc(b.monomials, m, monomial.compare)
		b.lower = append(b.lower, lower)
		b.times = append(b.times, times)
	}
	return b
}

// shape is the equation Q·value = P + Σ C·H, over harmonic numbers H, with
// unknown polynomials of the variables. It is linear in their coefficients.
type shape struct {
	variables []*atom
	basis     *basis
	// p, c and q count the monomials in P, in each C and in Q.
	p, c, q int
}

// template is a shape with its harmonic numbers.
type template struct {
	*shape
	harmonics []*atom
	// cost orders the templates from the simplest up.
	cost int
}

func newTemplate(s *shape, harmonics []*atom) template {
	t := template{shape: s, harmonics: harmonics}
	t.cost = t.unknowns() + 2*(weightOf(s.variables)+weightOf(harmonics))
	return t
}

// byCost merges lists into one of rising cost. They are long and the costs are few, so it sorts by counting.
func byCost(lists ...[]template) []template {
	var starts []int
	total := 0
	for _, list := range lists {
		total += len(list)
		for _, t := range list {
			for len(starts) <= t.cost+1 {
				starts = append(starts, 0)
			}
			starts[t.cost+1]++
		}
	}
	for cost := 1; cost < len(starts); cost++ {
		starts[cost] += starts[cost-1]
	}
	sorted := make([]template, total)
	for _, list := range lists {
		for _, t := range list {
			sorted[starts[t.cost]] = t
			starts[t.cost]++
		}
	}
	return sorted
}

func (t template) unknowns() int { return t.p + t.c*len(t.harmonics) + t.q }

// work estimates the steps that it takes to refute the template.
func (t template) work() int {
	u := t.unknowns()
	return u*u*u/3 + 8*u*u + 400
}

// templates returns those of rational functions and the others, simplest first. Each kind is cut off where it would pass the work.
func (v vocabulary) templates(unknowns, work int) (rational, others []template) {
	var plain, rounded []*shape
	for _, subset := range subsets(v.parameters) {
		plain = append(plain, rationalShapes(subset, MaxDegree)...)
		for _, a := range v.rounded {
			rounded = append(rounded, rationalShapes(append(slices.Clip(subset), a), MaxRoundedDegree)...)
		}
	}
	none := [][]*atom{nil}
	kinds := [][]template{affordable(rounded, none, unknowns, work)}
	// Larger sets of harmonic numbers are drawn from fewer of the simplest.
	for i, pool := range [MaxHarmonics]int{400, 120, 30} {
		sets := combinations(v.harmonic[:min(pool, len(v.harmonic))], i+1)
		kinds = append(kinds, affordable(harmonicShapes(v.parameters), sets, unknowns, work))
	}
	return affordable(plain, none, unknowns, 4*work), byCost(kinds...)
}

// affordable pairs the shapes, cheapest first, with sets of harmonic numbers, until the work is used up.
// Each shape gets a share of what is left, so that the many sets do not crowd out the higher degrees.
func affordable(shapes []*shape, sets [][]*atom, unknowns, work int) (chosen []template) {
	const shares = 24
	if len(sets) == 0 {
		return nil
	}
	slices.SortStableFunc(sets, func(a, b []*atom) int { return cmp.Compare(weightOf(a), weightOf(b)) })
	var firsts []template
	for _, s := range shapes {
		if t := newTemplate(s, sets[0]); t.unknowns() <= unknowns {
			firsts = append(firsts, t)
		}
	}
	for i, first := range byCost(firsts) {
		share := work / min(shares, len(firsts)-i)
		count := min(len(sets), max(share/first.work(), 1))
		work -= count * first.work()
		if work < 0 {
			break
		}
		for _, set := range sets[:count] {
			chosen = append(chosen, newTemplate(first.shape, set))
		}
	}
	return chosen
}

func weightOf(atoms []*atom) (sum int) {
	for _, a := range atoms {
		sum += a.weight()
	}
	return sum
}

func rationalShapes(variables []*atom, degree int) (shapes []*shape) {
	b := bases()[len(variables)]
	for _, q := range slices.Compact(slices.Clone(b.upTo[:degree+1])) {
		for _, p := range slices.Compact(slices.Clone(b.upTo[:degree+1])) {
			shapes = append(shapes, &shape{variables: variables, basis: b, p: p, q: q})
		}
	}
	return shapes
}

// harmonicShapes keeps the degrees near each other, as a common denominator makes them.
func harmonicShapes(parameters []*atom) (shapes []*shape) {
	for _, variables := range subsets(parameters) {
		if len(variables) > 1 && len(variables) < len(parameters) {
			continue
		}
		b := bases()[len(variables)]
		degree := MaxDegree
		if len(variables) < len(parameters) {
			degree = 3 * len(variables)
		}
		for q := range degree + 1 {
			for p := max(q-1, 0); p <= min(q+2, degree); p++ {
				for c := max(min(p, q)-1, 0); c <= p; c++ {
					shapes = append(shapes, &shape{variables: variables, basis: b, p: b.upTo[p], c: b.upTo[c], q: b.upTo[q]})
				}
			}
		}
	}
	return shapes
}

// subsets returns them all, from the smallest up.
func subsets(atoms []*atom) (all [][]*atom) {
	for size := range len(atoms) + 1 {
		all = append(all, combinations(atoms, size)...)
	}
	return all
}

func combinations(atoms []*atom, size int) (all [][]*atom) {
	if size == 0 {
		return [][]*atom{nil}
	}
	for last, a := range atoms {
		for _, rest := range combinations(atoms[:last], size-1) {
			all = append(all, append(slices.Clip(rest), a))
		}
	}
	return all
}

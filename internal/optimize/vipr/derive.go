package vipr

import (
	"bytes"
	"fmt"
	"maps"
	"math/big"
	"slices"
)

func (c *checker) derivations() {
	c.keyword("DER")
	c.Derivations = c.count("derivations")
	if c.Constraints+c.Derivations > maxItems {
		c.unreadablef("constraints and derivations are past the limit of %d; use viprchk", maxItems)
	}
	for i := 0; i < c.Derivations && c.going(); i++ {
		next := c.constraint()
		c.keyword("{")
		next.assumptions = c.reason(&next)
		c.keyword("}")
		next.lastUse = c.integer("the index of the constraint's last use, or -1")
		if next.lastUse < -1 {
			c.invalidf("%d is neither -1 nor the index of a constraint", next.lastUse)
		}
		// SCIP ends some lines with this word.
		if line, _, _ := bytes.Cut(c.rest[:min(len(c.rest), 16)], []byte("\n")); string(bytes.TrimSpace(line)) == "global" {
			c.skipLine()
		}
		c.assumptions += len(next.assumptions)
		if c.assumptions > maxAssumptions {
			c.unreadablef("the derivations are past the limit of %d assumptions in all; use viprchk", maxAssumptions)
		}
		c.constraints = append(c.constraints, next)
	}
}

// reason checks that the stated reason yields target, and returns the assumptions that it rests on.
func (c *checker) reason(target *constraint) []int {
	switch kind := c.word(); string(kind) {
	case "asm":
		return []int{len(c.constraints)}
	case "sol":
		c.checkCutoff(target)
	case "uns":
		return c.unsplit(target)
	case "lin", "rnd":
		if c.accept("weak") || c.accept("incomplete") {
			c.unreadablef("derivation %.40q is incomplete, and completing it needs a solver; run viprcomp on the file first", target.name)
		}
		combined := c.combination(target)
		if string(kind) == "rnd" {
			c.round(&combined, target)
		}
		if c.err == nil && !combined.dominates(target) {
			c.invalidf("the multipliers do not yield %.40q: %s", target.name, c.difference(&combined, target))
		}
		return combined.assumptions
	default:
		c.expected("a reason (asm, lin, rnd, uns or sol)", kind)
	}
	return nil
}

// earlier returns the constraint that a derivation refers to.
func (c *checker) earlier(index int) *constraint {
	if index < 0 || index >= len(c.constraints) {
		c.invalidf("there is no earlier constraint with index %d", index)
		return &constraint{rhs: zero}
	}
	used := &c.constraints[index]
	if used.lastUse >= 0 && used.lastUse < len(c.constraints) {
		c.invalidf("%.40q is used after index %d, which it names as its last use", used.name, used.lastUse)
	}
	return used
}

// combination reads multipliers and adds up the constraints.
func (c *checker) combination(target *constraint) constraint {
	var multipliers []term
	for i, count := 0, c.count("multipliers"); i < count && c.err == nil; i++ {
		index := c.integer("a constraint's index")
		c.earlier(index)
		multipliers = append(multipliers, term{index, c.value()})
	}
	multipliers, factor := clearDenominators(c.canonical(multipliers, "constraint"))

	var combined constraint
	var rhs sum
	var bits int64
	sums, assumed := map[int]*sum{}, map[int]bool{}
	for i := 0; i < len(multipliers) && c.going(); i++ {
		used, weight := c.earlier(multipliers[i].variable), multipliers[i].value
		if sense := used.sense * weight.Sign(); sense*combined.sense < 0 {
			c.invalidf("in %.40q, the multiplier of %.40q has the opposite sign to what the others need", target.name, used.name)
		} else if sense != 0 {
			combined.sense = sense
		}
		c.addProduct(&rhs, weight, used.rhs)
		for j := 0; j < len(used.terms) && c.err == nil; j++ {
			t := used.terms[j]
			if sums[t.variable] == nil {
				sums[t.variable] = &sum{}
			}
			bits += int64(c.addProduct(sums[t.variable], weight, t.value))
			if bits > maxStepBits {
				c.unreadablef("the sums of %.40q are past the limit of %d MiB; use viprchk", target.name, maxStepBits>>23)
			}
		}
		for _, index := range used.assumptions {
			assumed[index] = true
		}
	}
	combined.rhs = new(big.Rat).Quo(rhs.total(), factor)
	for _, variable := range slices.Sorted(maps.Keys(sums)) {
		if total := sums[variable].total(); total.Sign() != 0 && c.err == nil {
			combined.terms = append(combined.terms, term{variable, total.Quo(total, factor)})
		}
	}
	combined.assumptions = slices.Sorted(maps.Keys(assumed))
	return combined
}

// difference says why got does not dominate want.
func (c *checker) difference(got, want *constraint) string {
	coefficient := func(terms []term, variable int) *big.Rat {
		if at, found := slices.BinarySearchFunc(terms, variable, func(t term, v int) int { return t.variable - v }); found {
			return terms[at].value
		}
		return zero
	}
	for _, t := range slices.Concat(got.terms, want.terms) {
		if a, b := coefficient(got.terms, t.variable), coefficient(want.terms, t.variable); a.Cmp(b) != 0 {
			return fmt.Sprintf("they give %.40q the coefficient %s, not %s", c.names[t.variable], brief(a), brief(b))
		}
	}
	senses := [...]string{"<=", "=", ">="}
	return fmt.Sprintf("they give %s %s, not %s %s", senses[got.sense+1], brief(got.rhs), senses[want.sense+1], brief(want.rhs))
}

// takesIntegerValues reports whether the terms have integer variables and coefficients only.
func (c *checker) takesIntegerValues(terms []term) bool {
	return !slices.ContainsFunc(terms, func(t term) bool { return !c.isInteger[t.variable] || !t.value.IsInt() })
}

func (c *checker) round(combined, target *constraint) {
	if !c.takesIntegerValues(combined.terms) {
		c.invalidf("%.40q rounds a sum that has a continuous variable or a fractional coefficient", target.name)
	}
	if combined.isAbsurd() {
		return
	}
	if combined.sense == 0 {
		combined.sense = target.sense // an equation implies either inequality
	}
	if combined.sense == 0 || combined.rhs.IsInt() {
		return
	}
	rounded := new(big.Int).Div(combined.rhs.Num(), combined.rhs.Denom())
	if combined.sense > 0 {
		rounded.Add(rounded, big.NewInt(1))
	}
	combined.rhs = new(big.Rat).SetInt(rounded)
}

// unsplit joins two branches that each yield target, and discharges the assumptions that made them.
func (c *checker) unsplit(target *constraint) []int {
	var assumptions []int
	var sides [2]*constraint
	for i := range sides {
		branch := c.earlier(c.integer("a constraint's index"))
		assumed := c.integer("a constraint's index")
		sides[i] = c.earlier(assumed)
		if !branch.dominates(target) {
			c.invalidf("the branch %.40q does not yield %.40q", branch.name, target.name)
		}
		assumptions = append(assumptions, slices.DeleteFunc(slices.Clone(branch.assumptions), func(index int) bool { return index == assumed })...)
	}
	below, above := sides[0], sides[1]
	if below.sense > 0 {
		below, above = above, below
	}
	next := new(big.Rat).Add(below.rhs, big.NewRat(1, 1))
	if below.sense != -1 || above.sense != 1 || !next.IsInt() || next.Cmp(above.rhs) != 0 ||
		!sameTerms(below.terms, above.terms) || !c.takesIntegerValues(below.terms) {
		c.invalidf("%.40q and %.40q do not split the integer points in two", below.name, above.name)
	}
	slices.Sort(assumptions)
	return slices.Compact(assumptions)
}

// checkCutoff allows a bound that every point better than the best solution meets.
func (c *checker) checkCutoff(target *constraint) {
	if c.best == nil {
		c.invalidf("%.40q is derived from a solution, but the file has none", target.name)
		return
	}
	cutoff := constraint{terms: c.objective, sense: -c.worse(), rhs: c.best}
	if c.takesIntegerValues(c.objective) {
		cutoff.rhs = new(big.Rat).Sub(c.best, big.NewRat(int64(c.worse()), 1))
	}
	if !sameTerms(target.terms, c.objective) || !cutoff.dominates(target) {
		c.invalidf("the best solution, of value %s, does not yield %.40q", brief(c.best), target.name)
	}
}

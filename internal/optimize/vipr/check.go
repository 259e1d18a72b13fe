package vipr

import (
	"cmp"
	"context"
	"math/big"
	"slices"
)

// Claim is what a certificate sets out to prove about the program that it states.
type Claim struct {
	// Infeasible claims that no point meets the constraints. Otherwise the claim is that
	// the optimum lies between Lower and Upper, each of which is nil if it is infinite.
	Infeasible   bool
	Lower, Upper *big.Rat
	Maximize     bool

	Variables, Integers, Constraints, Solutions, Derivations int
}

// Check verifies a certificate of version 1.0 or 1.1 whose derivations are complete.
// The error is an *InvalidError if the proof is wrong, and any other if text cannot be read.
func Check(ctx context.Context, text []byte) (Claim, error) {
	c := &checker{tokens: tokens{rest: text, line: 1, shared: map[string]*big.Rat{}}, ctx: ctx}
	for _, section := range []func(){c.version, c.variables, c.objectiveSection, c.constraintSection, c.relation, c.solutions, c.derivations, c.conclude} {
		if section(); c.err != nil {
			return c.Claim, c.err
		}
	}
	return c.Claim, nil
}

type checker struct {
	tokens
	Claim
	ctx context.Context

	names       [][]byte
	isInteger   []bool
	objective   []term
	constraints []constraint
	// best is the objective at the best solution, or nil.
	best *big.Rat

	terms, assumptions int
	scratch            big.Int
}

// going reports whether the check has neither failed nor been stopped.
func (c *checker) going() bool {
	if c.err == nil {
		c.err = c.ctx.Err()
	}
	return c.err == nil
}

func (c *checker) version() {
	c.skipComments()
	if !c.accept("VER") {
		c.unreadablef(`this is not a VIPR certificate, which starts with "VER"; write one with 'workbench protect --certificate FILE'`)
	}
	if version := string(c.name("the version")); version != "1.0" && version != "1.1" {
		c.unreadablef("VIPR version %.20q is not known; versions 1.0 and 1.1 are", version)
	}
}

func (c *checker) variables() {
	c.keyword("VAR")
	c.Variables = c.count("variables")
	c.isInteger = make([]bool, c.Variables)
	for range c.Variables {
		c.names = append(c.names, c.name("a variable's name"))
	}
	c.keyword("INT")
	for range c.count("integer variables") {
		if v := c.variable(); c.err == nil && !c.isInteger[v] {
			c.isInteger[v] = true
			c.Integers++
		}
	}
}

func (c *checker) variable() int {
	v := c.integer("a variable's index")
	if v < 0 || v >= c.Variables {
		c.invalidf("there is no variable with index %d", v)
	}
	return v
}

func (c *checker) vector() []term {
	if c.accept("OBJ") {
		return c.objective
	}
	count := c.count("terms")
	c.terms += count
	if c.terms > maxTerms {
		c.unreadablef("the constraints are past the limit of %d terms; use viprchk", maxTerms)
		return nil
	}
	terms := make([]term, 0, count)
	for i := 0; i < count && c.err == nil; i++ {
		terms = append(terms, term{c.variable(), c.value()})
	}
	return c.canonical(terms, "variable")
}

func (c *checker) canonical(terms []term, indexed string) []term {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.variable, b.variable) })
	for i := 1; i < len(terms); i++ {
		if terms[i].variable == terms[i-1].variable {
			c.invalidf("the %s with index %d is listed twice", indexed, terms[i].variable)
		}
	}
	return slices.DeleteFunc(terms, func(t term) bool { return t.value.Sign() == 0 })
}

func (c *checker) objectiveSection() {
	c.keyword("OBJ")
	c.Maximize = c.accept("max")
	if !c.Maximize && !c.accept("min") {
		c.expected(`"min" or "max"`, c.word())
	}
	c.objective = c.vector()
}

// worse is the sign of a change for the worse in the objective.
func (c *checker) worse() int {
	if c.Maximize {
		return -1
	}
	return 1
}

func (c *checker) constraint() constraint {
	c.skipComments()
	next := constraint{name: c.name("a constraint"), lastUse: -1}
	switch sense := c.word(); string(sense) {
	case "G":
		next.sense = 1
	case "L":
		next.sense = -1
	case "E":
	default:
		c.expected("G, L or E", sense)
	}
	next.rhs = c.value()
	next.terms = c.vector()
	return next
}

func (c *checker) constraintSection() {
	c.keyword("CON")
	c.Constraints = c.count("constraints")
	if bounds := c.count("bounds"); bounds > c.Constraints {
		c.invalidf("%d of %d constraints are said to be bounds", bounds, c.Constraints)
	}
	for len(c.constraints) < c.Constraints && c.going() {
		c.constraints = append(c.constraints, c.constraint())
	}
}

func (c *checker) relation() {
	c.skipComments()
	c.keyword("RTP")
	c.Infeasible = c.accept("infeas")
	if c.Infeasible {
		return
	}
	c.keyword("range")
	if !c.accept("-inf") {
		c.Lower = c.value()
	}
	if !c.accept("inf") {
		c.Upper = c.value()
	}
	if c.Lower != nil && c.Upper != nil && c.Lower.Cmp(c.Upper) > 0 {
		c.invalidf("the claimed range from %s to %s is empty", brief(c.Lower), brief(c.Upper))
	}
}

// ends returns the end of the range that a solution must attain, and the one that must be derived.
func (c *checker) ends() (attained, derived *big.Rat) {
	if c.Maximize {
		return c.Lower, c.Upper
	}
	return c.Upper, c.Lower
}

func (c *checker) solutions() {
	c.keyword("SOL")
	c.Solutions = c.count("solutions")
	point := make([]*big.Rat, c.Variables)
	for i := 0; i < c.Solutions && c.going(); i++ {
		name := c.name("a solution")
		if values := c.vector(); c.err == nil {
			c.checkSolution(name, values, point)
		}
	}
	// A derivation "sol" sets aside the points that do not beat the best solution,
	// so these tests are what makes the claim hold for that solution too.
	switch attained, derived := c.ends(); {
	case c.Infeasible && c.best != nil:
		c.invalidf("infeasibility is claimed, but the file has a feasible solution")
	case attained != nil && c.best == nil:
		c.invalidf("no solution attains the claimed value %s", brief(attained))
	case attained != nil && c.best.Cmp(attained) == c.worse():
		c.invalidf("the best solution has the value %s, which does not attain the claimed %s", brief(c.best), brief(attained))
	case derived != nil && c.best != nil && derived.Cmp(c.best) == c.worse():
		c.invalidf("a solution has the value %s, which beats the claimed bound %s", brief(c.best), brief(derived))
	}
}

// checkSolution borrows point, which is all nil before and after.
func (c *checker) checkSolution(name []byte, values []term, point []*big.Rat) {
	for _, t := range values {
		if c.isInteger[t.variable] && !t.value.IsInt() {
			c.invalidf("solution %.40q gives the integer variable %.40q the value %s", name, c.names[t.variable], brief(t.value))
		}
	}
	scaled, factor := clearDenominators(values)
	for _, t := range scaled {
		point[t.variable] = t.value
	}
	var rhs big.Rat
	for i := 0; i < len(c.constraints) && c.going(); i++ {
		row := &c.constraints[i]
		if lhs := c.dot(row.terms, point); !allows(row.sense, lhs.Cmp(rhs.Mul(row.rhs, factor))) {
			c.invalidf("solution %.40q violates constraint %.40q: its left side is %s, and its right side %s",
				name, row.name, brief(lhs.Quo(lhs, factor)), brief(row.rhs))
		}
	}
	value := c.dot(c.objective, point)
	if value.Quo(value, factor); c.best == nil || c.best.Cmp(value) == c.worse() {
		c.best = value
	}
	for _, t := range scaled {
		point[t.variable] = nil
	}
}

func (c *checker) dot(terms []term, point []*big.Rat) *big.Rat {
	var total sum
	for _, t := range terms {
		if value := point[t.variable]; value != nil && c.err == nil {
			c.addProduct(&total, t.value, value)
		}
	}
	return total.total()
}

// addProduct returns by how many bits the sum grew.
func (c *checker) addProduct(total *sum, a, b *big.Rat) int {
	before := total.bits()
	total.addProduct(a, b, &c.scratch)
	after := total.bits()
	if after > maxSumBits {
		c.unreadablef("a sum is past the limit of %d bits; use viprchk", maxSumBits)
	}
	return after - before
}

func (c *checker) conclude() {
	c.skipComments()
	if extra := c.word(); len(extra) > 0 {
		c.unreadablef("%.40q follows the last derivation; the number after DER may be wrong", extra)
	}
	_, derived := c.ends()
	if !c.Infeasible && derived == nil {
		return
	}
	last := &constraint{name: []byte("0 = 0"), rhs: zero}
	if len(c.constraints) > 0 {
		last = &c.constraints[len(c.constraints)-1]
	}
	switch {
	case len(last.assumptions) > 0:
		c.invalidf("the last constraint, %.40q, still rests on the assumption %.40q", last.name, c.constraints[last.assumptions[0]].name)
	case c.Infeasible && !last.isAbsurd():
		c.invalidf("the last constraint, %.40q, is not a contradiction", last.name)
	case c.Infeasible, len(c.objective) == 0 && allows(c.worse(), -derived.Sign()):
	case !last.dominates(&constraint{terms: c.objective, sense: c.worse(), rhs: derived}):
		c.invalidf("the last constraint, %.40q, does not bound the objective by the claimed %s", last.name, brief(derived))
	}
}

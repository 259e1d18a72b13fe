package model

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// CheckLemmas verifies an integer program's proof: each of s.Lemmas in turn, and that the last one
// is a contradiction if s is infeasible, and otherwise holds the objective to s.Bound.
// Like Check, it computes in math/big alone and shares no code with the search.
func CheckLemmas(ctx context.Context, p *Program, s *Solution) error {
	if err := p.Err(); err != nil {
		return err
	}
	if err := checkConclusion(p, s); err != nil {
		return err
	}
	c := &lemmaChecker{program: p, rows: make([]*wholeRow, p.NumRows()), rest: make([]big.Int, len(p.variables))}
	for _, v := range p.variables {
		c.ranges = append(c.ranges, [2]*big.Rat{bigOrNil(v.Lower), bigOrNil(v.Upper)})
		c.crossed = c.crossed || isCrossed(c.ranges[len(c.ranges)-1])
	}
	for i, lemma := range s.Lemmas {
		if err := c.lemma(ctx, lemma); err != nil {
			return fmt.Errorf("lemma %d: %w", i+1, err)
		}
	}
	return nil
}

func checkConclusion(p *Program, s *Solution) error {
	if len(s.Lemmas) == 0 {
		return errors.New("there is no proof")
	}
	last := s.Lemmas[len(s.Lemmas)-1]
	if s.Status == Infeasible {
		if len(last.Terms) > 0 || last.Least.Sign() <= 0 {
			return errors.New("the last lemma is no contradiction")
		}
		return nil
	}
	same := func(a, b rat.Rat) bool {
		if p.sense == Maximize {
			b = b.Neg()
		}
		return a.Big().Cmp(b.Big()) == 0
	}
	sameTerm := func(a, b Term) bool { return a.Var == b.Var && same(a.Coef, b.Coef) }
	if !s.Bound.Finite || !same(last.Least, s.Bound.Value) || !slices.EqualFunc(last.Terms, p.objective, sameTerm) {
		return errors.New("the last lemma is not the bound on the objective")
	}
	return nil
}

type lemmaChecker struct {
	program *Program
	// rows has the program's rows, each converted on its first use, then the lemmas and the splits.
	rows []*wholeRow
	// ranges has each variable's least and greatest value, or nil. If crossed, one of them is empty.
	ranges  [][2]*big.Rat
	crossed bool

	rest    []big.Int
	product big.Int
}

// wholeRow is a row times scale, which makes all its numbers integers.
type wholeRow struct {
	terms      Expr
	coefs      []big.Int
	relation   Relation
	rhs, scale *big.Int
}

func newWholeRow(terms Expr, relation Relation, rhs rat.Rat) *wholeRow {
	numbers := make([]rat.Rat, 0, len(terms)+1)
	for _, term := range terms {
		numbers = append(numbers, term.Coef)
	}
	scaled := newScaledPoint(append(numbers, rhs))
	return &wholeRow{terms, scaled.numerators[:len(terms)], relation, &scaled.numerators[len(terms)], &scaled.denominator}
}

func bigOrNil(bound Bound) *big.Rat {
	if !bound.Finite {
		return nil
	}
	return bound.Value.Big()
}

func isCrossed(ends [2]*big.Rat) bool {
	return ends[0] != nil && ends[1] != nil && ends[0].Cmp(ends[1]) > 0
}

func (c *lemmaChecker) lemma(ctx context.Context, lemma Lemma) error {
	if err := c.wellFormed(lemma.Terms); err != nil {
		return err
	}
	step := lemma.Step.Big()
	if step.Sign() < 0 || step.Sign() > 0 && !c.divides(step, lemma.Terms) {
		return fmt.Errorf("its terms do not move in steps of %v", lemma.Step)
	}
	least, err := c.least(ctx, lemma.Proof, newWholeRow(lemma.Terms, AtLeast, rat.Rat{}))
	if err != nil {
		return err
	}
	if least != nil && step.Sign() > 0 {
		least.Quo(least, step).Neg(least)
		least.SetInt(new(big.Int).Div(least.Num(), least.Denom())) // Div rounds down
		least.Neg(least).Mul(least, step)
	}
	if least != nil && least.Cmp(lemma.Least.Big()) < 0 {
		return fmt.Errorf("its cases prove the bound %s, not %v", least.RatString(), lemma.Least)
	}
	c.assume(lemma.Terms, AtLeast, lemma.Least)
	return nil
}

func (c *lemmaChecker) wellFormed(terms Expr) error {
	for i, term := range terms {
		if !c.program.has(term.Var) || term.Coef.IsZero() || i > 0 && term.Var <= terms[i-1].Var {
			return errors.New("terms must be non-zero, and name the program's variables in rising order")
		}
	}
	return nil
}

// divides reports whether the terms are a multiple of step at every integer point.
func (c *lemmaChecker) divides(step *big.Rat, terms Expr) bool {
	return !slices.ContainsFunc(terms, func(term Term) bool {
		return !c.program.variables[term.Var].Integer || !new(big.Rat).Quo(term.Coef.Big(), step).IsInt()
	})
}

// assume adds an inequality as the next row, until undo is called.
func (c *lemmaChecker) assume(terms Expr, relation Relation, rhs rat.Rat) (undo func()) {
	count := len(c.rows)
	c.rows = append(c.rows, newWholeRow(terms, relation, rhs))
	if len(terms) != 1 {
		return func() { c.rows = c.rows[:count] }
	}
	ends := &c.ranges[terms[0].Var]
	before, crossed := *ends, c.crossed
	limit := new(big.Rat).Quo(rhs.Big(), terms[0].Coef.Big())
	inward := int(relation) * terms[0].Coef.Sign()
	if end := &ends[(1-inward)/2]; *end == nil || limit.Cmp(*end) == inward {
		*end = limit
	}
	c.crossed = crossed || isCrossed(*ends)
	return func() { c.rows, *ends, c.crossed = c.rows[:count], before, crossed }
}

// least returns the bound on goal that a case proves, or nil if it proves that there is no point.
func (c *lemmaChecker) least(ctx context.Context, part *Case, goal *wholeRow) (*big.Rat, error) {
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case part == nil:
		return nil, errors.New("a case is missing")
	case part.Split != nil:
		return c.leastOfBoth(ctx, part, goal)
	case !part.Empty:
		return c.dualBound(part.Duals, goal)
	case c.crossed:
		return nil, nil
	}
	bound, err := c.dualBound(part.Duals, newWholeRow(nil, AtLeast, rat.Rat{}))
	if err == nil && bound.Sign() <= 0 {
		err = errors.New("the multipliers add up to no contradiction")
	}
	return nil, err
}

func (c *lemmaChecker) leastOfBoth(ctx context.Context, part *Case, goal *wholeRow) (*big.Rat, error) {
	if err := c.wellFormed(part.Split); err != nil {
		return nil, err
	}
	one, floor := big.NewRat(1, 1), part.Floor.Big()
	if !floor.IsInt() || !c.divides(one, part.Split) {
		return nil, errors.New("a split leaves out points between its two sides")
	}
	undo := c.assume(part.Split, AtMost, part.Floor)
	below, err := c.least(ctx, part.Below, goal)
	undo()
	if err != nil {
		return nil, err
	}
	undo = c.assume(part.Split, AtLeast, rat.FromBig(floor.Add(floor, one)))
	above, err := c.least(ctx, part.Above, goal)
	undo()
	if below == nil || above != nil && above.Cmp(below) < 0 {
		return above, err
	}
	return below, err
}

func (c *lemmaChecker) row(r Row) (*wholeRow, error) {
	if r < 0 || int(r) >= len(c.rows) {
		return nil, fmt.Errorf("there is no row %d", r)
	}
	if c.rows[r] == nil {
		relation, rhs := c.program.RHS(r)
		c.rows[r] = newWholeRow(c.program.AppendTerms(nil, r), relation, rhs)
	}
	return c.rows[r], nil
}

// dualBound is provedBound within the present ranges. A search has many leaves over the same
// rows, so it computes in integers, over one denominator.
func (c *lemmaChecker) dualBound(duals []Multiplier, goal *wholeRow) (*big.Rat, error) {
	common := new(big.Int).Set(goal.scale)
	weights, denominators := make([]*big.Int, len(duals)), make([]big.Int, len(duals))
	var left, shared big.Int
	for i, dual := range duals {
		row, err := c.row(dual.Row)
		if err != nil {
			return nil, err
		}
		y := dual.Value.Big()
		if y.Sign()*int(row.relation) < 0 {
			return nil, fmt.Errorf("the multiplier of row %d has the wrong sign", dual.Row)
		}
		weights[i] = y.Num()
		den := denominators[i].Mul(y.Denom(), row.scale)
		if shared.QuoRem(common, den, &left); left.Sign() != 0 {
			common.Mul(common, shared.Quo(den, shared.GCD(nil, nil, &left, den)))
		}
	}
	for j := range c.rest {
		c.rest[j].SetInt64(0)
	}
	var bound big.Int
	c.addTerms(goal, shared.Quo(common, goal.scale))
	for i, dual := range duals {
		weight := left.Mul(weights[i], shared.Quo(common, &denominators[i]))
		bound.Add(&bound, c.product.Mul(weight, c.rows[dual.Row].rhs))
		c.addTerms(c.rows[dual.Row], weight.Neg(weight))
	}
	total, err := c.plusRest(&bound)
	if err != nil {
		return nil, err
	}
	return total.Quo(total, new(big.Rat).SetInt(common)), nil
}

func (c *lemmaChecker) addTerms(row *wholeRow, weight *big.Int) {
	for i := range row.terms {
		rest := &c.rest[row.terms[i].Var]
		rest.Add(rest, c.product.Mul(weight, &row.coefs[i]))
	}
}

// plusRest returns whole, which it uses up, plus the least value that the rest of the goal takes within the ranges.
func (c *lemmaChecker) plusRest(whole *big.Int) (*big.Rat, error) {
	fractions := new(big.Rat)
	for j := range c.rest {
		rest := &c.rest[j]
		if rest.Sign() == 0 {
			continue
		}
		switch end := c.ranges[j][(1-rest.Sign())/2]; {
		case end == nil:
			return nil, fmt.Errorf("the multipliers leave %s unbounded", c.program.variables[j].Name)
		case end.IsInt():
			whole.Add(whole, c.product.Mul(rest, end.Num()))
		default:
			fractions.Add(fractions, new(big.Rat).SetFrac(c.product.Mul(rest, end.Num()), end.Denom()))
		}
	}
	return fractions.Add(fractions, new(big.Rat).SetInt(whole)), nil
}

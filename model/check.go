package model

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/dss-workbench/workbench/rat"
)

// Check verifies a linear program's solution: an optimum by its point and its duals, which
// must meet at one value; infeasibility by its Farkas ray; unboundedness by a point and a ray.
// The error says what fails. An integer program's optimum or infeasibility may rest on lemmas instead.
//
// The checker computes in math/big alone and shares no code with the engines.
func Check(p *Program, s *Solution) error {
	if err := p.Err(); err != nil {
		return err
	}
	switch s.Status {
	case Optimal:
		return checkOptimal(p, s)
	case Infeasible:
		if s.Lemmas != nil {
			return CheckLemmas(context.Background(), p, s)
		}
		return checkInfeasible(p, s.Duals)
	case Unbounded:
		return checkUnbounded(p, s)
	}
	return fmt.Errorf("unknown status %q", s.Status)
}

// CheckPoint verifies that values meets every bound, integrality demand and row of p.
func CheckPoint(p *Program, values []rat.Rat) error {
	if err := p.Err(); err != nil {
		return err
	}
	return checkPoint(p, values, newScaledPoint(values))
}

func checkPoint(p *Program, values []rat.Rat, point *scaledPoint) error {
	if len(values) != len(p.variables) {
		return fmt.Errorf("%d values for %d variables", len(values), len(p.variables))
	}
	for j, v := range p.variables {
		x := Expr{{rat.Int(1), Var(j)}}
		if v.Lower.Finite && point.compare(x, v.Lower.Value) < 0 || v.Upper.Finite && point.compare(x, v.Upper.Value) > 0 {
			return fmt.Errorf("%s = %v is outside its bounds", v.Name, values[j])
		}
		if v.Integer && !values[j].IsInt() {
			return fmt.Errorf("%s = %v is not an integer", v.Name, values[j])
		}
	}
	var terms Expr
	for r := range Row(p.NumRows()) {
		terms = p.AppendTerms(terms[:0], r)
		relation, rhs := p.RHS(r)
		if side := point.compare(terms, rhs); side != 0 && side != int(relation) {
			return fmt.Errorf("row %s is violated", p.RowName(r))
		}
	}
	return nil
}

func checkOptimal(p *Program, s *Solution) error {
	point := newScaledPoint(s.Values)
	if err := checkPoint(p, s.Values, point); err != nil {
		return err
	}
	if point.compare(p.objective, s.Objective) != 0 {
		return fmt.Errorf("the point does not have the objective value %v", s.Objective)
	}
	if s.Lemmas != nil {
		if s.Bound.Value.Big().Cmp(s.Objective.Big()) != 0 {
			return fmt.Errorf("the lemmas claim the bound %v, not %v", s.Bound.Value, s.Objective)
		}
		return CheckLemmas(context.Background(), p, s)
	}
	bound, err := provedBound(p, p.objective, s.Duals, p.sense)
	if err != nil {
		return err
	}
	if bound.Cmp(s.Objective.Big()) != 0 {
		return fmt.Errorf("the duals prove the bound %s, not %v", bound.RatString(), s.Objective)
	}
	return nil
}

func checkInfeasible(p *Program, ray []Multiplier) error {
	for _, v := range p.variables {
		if v.Lower.Finite && v.Upper.Finite && v.Lower.Value.Big().Cmp(v.Upper.Value.Big()) > 0 {
			return nil
		}
	}
	// A Farkas ray proves that the objective 0 is above 0 at every feasible point.
	bound, err := provedBound(p, nil, ray, Minimize)
	if err == nil && bound.Sign() <= 0 {
		return errors.New("the multipliers add up to no contradiction")
	}
	return err
}

// provedBound applies weak duality: c·x = y·Ax + (c − yA)·x, where the rows
// bound the first part and the variables' ranges bound the second.
func provedBound(p *Program, objective Expr, duals []Multiplier, sense Sense) (*big.Rat, error) {
	direction := 1
	if sense == Maximize {
		direction = -1
	}
	// The objective and the multipliers share a denominator, so integer rows need no gcd.
	weights := make([]rat.Rat, 0, len(duals)+len(objective))
	for _, dual := range duals {
		weights = append(weights, dual.Value)
	}
	for _, term := range objective {
		weights = append(weights, term.Coef)
	}
	scaled := newScaledPoint(weights)
	rest := make([]tally, len(p.variables))
	for i, term := range objective {
		rest[term.Var].num.Set(&scaled.numerators[len(duals)+i])
	}
	var bound tally
	var terms Expr
	for i, dual := range duals {
		if dual.Row < 0 || int(dual.Row) >= p.NumRows() {
			return nil, fmt.Errorf("there is no row %d", dual.Row)
		}
		y := &scaled.numerators[i]
		relation, rhs := p.RHS(dual.Row)
		if direction*y.Sign()*int(relation) < 0 {
			return nil, fmt.Errorf("the multiplier of row %s has the wrong sign", p.RowName(dual.Row))
		}
		scaled.add(&bound, rhs, y)
		terms = p.AppendTerms(terms[:0], dual.Row)
		for _, term := range terms {
			scaled.add(&rest[term.Var], term.Coef.Neg(), y)
		}
	}
	for j, v := range p.variables {
		sign := rest[j].num.Sign()
		if sign == 0 {
			continue
		}
		limit := v.Lower
		if direction*sign < 0 {
			limit = v.Upper
		}
		if !limit.Finite {
			return nil, fmt.Errorf("the multipliers leave %s unbounded", v.Name)
		}
		if !limit.Value.IsZero() {
			scaled.add(&bound, rest[j].over(limit.Value), &rest[j].num)
		}
	}
	total := new(big.Rat).SetFrac(&bound.num, &scaled.denominator)
	return total.Mul(total, bound.over(rat.Int(1)).Big()), nil
}

func checkUnbounded(p *Program, s *Solution) error {
	if err := CheckPoint(p, s.Values); err != nil {
		return err
	}
	if len(s.Ray) != len(p.variables) {
		return fmt.Errorf("a ray of %d values for %d variables", len(s.Ray), len(p.variables))
	}
	for j, v := range p.variables {
		if sign := s.Ray[j].Sign(); sign < 0 && v.Lower.Finite || sign > 0 && v.Upper.Finite {
			return fmt.Errorf("the ray leaves the bounds of %s", v.Name)
		}
	}
	ray := newScaledPoint(s.Ray)
	for r := range Row(p.NumRows()) {
		relation, _ := p.RHS(r)
		if side := ray.compare(p.AppendTerms(nil, r), rat.Rat{}); side != 0 && side != int(relation) {
			return fmt.Errorf("the ray leaves row %s", p.RowName(r))
		}
	}
	if change := ray.compare(p.objective, rat.Rat{}); change == 0 || change > 0 != (p.sense == Maximize) {
		return errors.New("the ray does not improve the objective")
	}
	return nil
}

// scaledPoint is a point over one common denominator, so integer rows need no gcd.
type scaledPoint struct {
	numerators                 []big.Int
	denominator                big.Int
	sum                        tally
	factor, product            big.Int
	coefNum, coefDen, weighted big.Int
}

func newScaledPoint(values []rat.Rat) *scaledPoint {
	point := &scaledPoint{numerators: make([]big.Int, len(values))}
	common := point.denominator.SetInt64(1)
	fractions := make([]*big.Rat, len(values))
	for j, value := range values {
		if value.IsZero() {
			continue
		}
		fractions[j] = value.Big()
		den := fractions[j].Denom()
		if _, left := point.factor.QuoRem(common, den, &point.product); left.Sign() != 0 {
			shared := point.factor.GCD(nil, nil, left, den)
			common.Mul(common, shared.Quo(den, shared))
		}
	}
	for j, x := range fractions {
		if x != nil {
			point.factor.QuoRem(common, x.Denom(), &point.product)
			point.numerators[j].Mul(x.Num(), &point.factor)
		}
	}
	return point
}

// compare returns the sign of terms − rhs at the point.
func (s *scaledPoint) compare(terms Expr, rhs rat.Rat) int {
	s.sum.num.SetInt64(0)
	s.sum.den = nil
	for _, term := range terms {
		s.add(&s.sum, term.Coef, &s.numerators[term.Var])
	}
	s.add(&s.sum, rhs.Neg(), &s.denominator)
	return s.sum.num.Sign()
}

// tally is a sum over a common denominator of its coefficients. It is never reduced, so its long numerator meets no gcd.
type tally struct {
	num big.Int
	den *big.Int // positive, or nil for 1; it is replaced and never changed
}

// add adds coef·x to a tally.
func (s *scaledPoint) add(to *tally, coef rat.Rat, x *big.Int) {
	if x.Sign() == 0 || coef.IsZero() {
		return
	}
	num, den := &s.coefNum, &s.coefDen
	if n, d, ok := coef.Frac(); !ok {
		long := coef.Big()
		num, den = long.Num(), long.Denom()
	} else if num.SetInt64(n); d == 1 {
		den = nil
	} else {
		den.SetInt64(d)
	}
	if weight := s.admit(to, den); weight != nil {
		num = s.weighted.Mul(num, weight)
	}
	to.num.Add(&to.num, s.product.Mul(num, x))
}

// admit makes the tally's denominator a multiple of den, and returns their quotient. Again nil is 1.
func (s *scaledPoint) admit(to *tally, den *big.Int) *big.Int {
	switch {
	case den == nil:
		return to.den
	case to.den == nil:
		to.den = new(big.Int).Set(den)
		to.num.Set(s.product.Mul(&to.num, den))
		return nil
	}
	if _, left := s.factor.QuoRem(to.den, den, &s.product); left.Sign() == 0 {
		return &s.factor
	}
	shared := new(big.Int).GCD(nil, nil, to.den, den)
	weight := new(big.Int).Quo(to.den, shared)
	to.num.Set(s.product.Mul(&to.num, s.factor.Quo(den, shared)))
	to.den = shared.Mul(weight, den)
	return weight
}

// over returns coef divided by the tally's denominator.
func (t *tally) over(coef rat.Rat) rat.Rat {
	if t.den == nil {
		return coef
	}
	quotient := new(big.Rat).SetInt(t.den)
	return rat.FromBig(quotient.Quo(coef.Big(), quotient))
}

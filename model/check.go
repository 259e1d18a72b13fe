package model

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/dss-workbench/workbench/rat"
)

// Check verifies a linear program's solution: an optimum by its point and its duals, which
// must meet at one value; infeasibility by its Farkas ray; unboundedness by a point and a ray.
// The error says what fails. An integer program passes only if such a linear proof settles it.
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
	if len(values) != len(p.variables) {
		return fmt.Errorf("%d values for %d variables", len(values), len(p.variables))
	}
	point := newScaledPoint(values)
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
	if err := CheckPoint(p, s.Values); err != nil {
		return err
	}
	if newScaledPoint(s.Values).compare(p.objective, s.Objective) != 0 {
		return fmt.Errorf("the point does not have the objective value %v", s.Objective)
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
	rest := make([]big.Rat, len(p.variables))
	for _, term := range objective {
		rest[term.Var].Set(term.Coef.Big())
	}
	var bound, product big.Rat
	for _, dual := range duals {
		if dual.Row < 0 || int(dual.Row) >= p.NumRows() {
			return nil, fmt.Errorf("there is no row %d", dual.Row)
		}
		y := dual.Value.Big()
		relation, rhs := p.RHS(dual.Row)
		if direction*y.Sign()*int(relation) < 0 {
			return nil, fmt.Errorf("the multiplier of row %s has the wrong sign", p.RowName(dual.Row))
		}
		bound.Add(&bound, product.Mul(y, rhs.Big()))
		for _, term := range p.AppendTerms(nil, dual.Row) {
			rest[term.Var].Sub(&rest[term.Var], product.Mul(y, term.Coef.Big()))
		}
	}
	for j, v := range p.variables {
		if rest[j].Sign() == 0 {
			continue
		}
		limit := v.Lower
		if direction*rest[j].Sign() < 0 {
			limit = v.Upper
		}
		if !limit.Finite {
			return nil, fmt.Errorf("the multipliers leave %s unbounded", v.Name)
		}
		bound.Add(&bound, product.Mul(&rest[j], limit.Value.Big()))
	}
	return &bound, nil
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
	numerators             []big.Int
	denominator            big.Int
	whole, factor, product big.Int
}

func newScaledPoint(values []rat.Rat) *scaledPoint {
	point := &scaledPoint{numerators: make([]big.Int, len(values))}
	common := point.denominator.SetInt64(1)
	for _, value := range values {
		if !value.IsInt() {
			den := value.Big().Denom()
			shared := point.factor.GCD(nil, nil, common, den)
			common.Mul(common, shared.Quo(den, shared))
		}
	}
	for j, value := range values {
		if !value.IsZero() {
			x := value.Big()
			point.numerators[j].Mul(x.Num(), point.factor.Quo(common, x.Denom()))
		}
	}
	return point
}

// compare returns the sign of terms − rhs at the point.
func (s *scaledPoint) compare(terms Expr, rhs rat.Rat) int {
	s.whole.SetInt64(0)
	var fractional *big.Rat
	add := func(coef rat.Rat, x *big.Int) {
		if x.Sign() == 0 {
			return
		}
		if n, ok := coef.Int64(); ok {
			s.whole.Add(&s.whole, s.product.Mul(s.factor.SetInt64(n), x))
			return
		}
		part := coef.Big()
		part.Mul(part, new(big.Rat).SetInt(x))
		if fractional != nil {
			part.Add(part, fractional)
		}
		fractional = part
	}
	for _, term := range terms {
		add(term.Coef, &s.numerators[term.Var])
	}
	add(rhs.Neg(), &s.denominator)
	if fractional == nil {
		return s.whole.Sign()
	}
	return fractional.Add(fractional, new(big.Rat).SetInt(&s.whole)).Sign()
}

package exact

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// patience is how many pivots without progress are allowed before a rule against cycling applies.
const patience = 12

var errEffortSpent = errors.New("exact: effort spent")

// simplex minimises cost from any basis: the dual method reaches a feasible vertex under
// costs adjusted to suit that basis, and the primal method goes on under the true costs.
// Floating point only ranks the candidates for a pivot.
type simplex struct {
	*vertex
	cost    model.Expr
	maxWork int64
	// suspects are rows to repair first: a proposed Farkas ray points at the one that cannot be.
	suspects []model.Multiplier
	// lead is a proposed ray, whose move is tried first.
	lead []rat.Rat

	reduced, rates []rat.Rat // indexed like values, and meaningful for non-basic entries
	norms          []float64 // of the rows, computed on demand
	blocked        int       // when infeasible, the violated index that no move repairs
	direction      []rat.Rat // when unbounded, the ray
}

func newSimplex(p *model.Program, start *model.Basis) *simplex {
	s := &simplex{vertex: newVertex(p, start), maxWork: math.MaxInt64}
	sense, objective := p.Objective()
	for _, term := range objective {
		s.cost = append(s.cost, term.Var.Times(signed(sense, term.Coef)))
	}
	s.reduced = make([]rat.Rat, len(s.values))
	return s
}

// signed converts between the program's objective and the minimised cost.
func signed(sense model.Sense, x rat.Rat) rat.Rat {
	if sense == model.Maximize {
		return x.Neg()
	}
	return x
}

func (s *simplex) solve(ctx context.Context) (model.Status, error) {
	s.blocked = -1
	for j := range s.n {
		if s.lower[j].Finite && s.upper[j].Finite && s.lower[j].Value.Cmp(s.upper[j].Value) > 0 {
			return model.Infeasible, nil
		}
	}
	err := s.advance(ctx)
	if errors.Is(err, errSingular) {
		s.adopt(&model.Basis{})
		err = s.advance(ctx)
	}
	if err != nil {
		return "", err
	}
	if s.chooseLeaving(true) >= 0 {
		if err := s.dual(ctx); err != nil || s.blocked >= 0 {
			return model.Infeasible, err
		}
	}
	return s.primal(ctx)
}

// advance recomputes the vertex after a change, unless it is time to stop.
func (s *simplex) advance(ctx context.Context) error {
	if s.work > s.maxWork {
		return errEffortSpent
	}
	return cmp.Or(ctx.Err(), s.locate(ctx))
}

// dual pivots until the vertex is feasible, or sets blocked.
func (s *simplex) dual(ctx context.Context) error {
	s.rates = resize(s.rates, len(s.values))
	if err := s.express(ctx, s.reduced, s.cost); err != nil {
		return err
	}
	cost, flipped := s.suitedCost(s.cost, false)
	if flipped {
		if err := s.advance(ctx); err != nil {
			return err
		}
	}
	for stalled, perturbed := 0, false; ; {
		if stalled > patience && !perturbed {
			if err := s.express(ctx, s.reduced, cost); err != nil {
				return err
			}
			cost, _ = s.suitedCost(cost, true)
			stalled, perturbed = 0, true
		}
		leaving := s.chooseLeaving(stalled > patience)
		if leaving < 0 {
			return nil
		}
		sign, _ := s.violation(leaving)
		if err := cmp.Or(s.express(ctx, s.rates, s.termsOf(leaving)), s.express(ctx, s.reduced, cost)); err != nil {
			return err
		}
		entering := s.dualRatioTest(sign)
		if entering < 0 {
			s.blocked = leaving
			return nil
		}
		if stalled++; !s.reduced[entering].IsZero() {
			stalled = 0
		}
		s.exchange(entering, leaving, reachedFrom(-sign))
		if err := s.advance(ctx); err != nil {
			return err
		}
	}
}

// reachedFrom returns the bound met by moving upward (sign 1) or downward (−1) from within the range.
func reachedFrom(sign int) place {
	if sign > 0 {
		return atUpper
	}
	return atLower
}

// suitedCost returns a cost near the one just expressed, under which no move from the basis pays. It moves a
// boxed variable to its other bound instead, if that does it. With perturb, no move is free either.
func (s *simplex) suitedCost(cost model.Expr, perturb bool) (suited model.Expr, flipped bool) {
	suited = slices.Clone(cost)
	for _, j := range s.nonbasic {
		sign := s.reduced[j].Sign()
		if !s.canMove(j, -sign) && (sign != 0 || !perturb) {
			continue
		}
		if lower, upper := s.bounds(j); sign != 0 && lower.Finite && upper.Finite {
			s.places[j], flipped = reachedFrom(-sign), true
			continue
		}
		var wanted rat.Rat
		switch s.places[j] {
		case atLower:
			wanted = nudge(j)
		case atUpper:
			wanted = nudge(j).Neg()
		}
		shift := wanted.Sub(s.reduced[j])
		for _, term := range s.termsOf(j) {
			suited = append(suited, term.Var.Times(shift.Mul(term.Coef)))
		}
	}
	return suited, flipped
}

// nudge is a small positive cost that varies with j, so that ties become rare.
func nudge(j int) rat.Rat { return rat.New(251+j*97%251, 1<<18) }

// chooseLeaving returns the index farthest outside its bounds, or −1.
// Under Bland's rule, which cannot cycle, it returns the first such index.
func (s *simplex) chooseLeaving(bland bool) int {
	if !bland {
		suspects := s.suspects
		s.suspects = nil
		for _, suspect := range suspects {
			if j := s.n + int(suspect.Row); j >= s.n && j < len(s.values) {
				if sign, _ := s.violation(j); sign != 0 {
					return j
				}
			}
		}
	}
	leaving, farthest := -1, 0.0
	for j, place := range s.places {
		if place != basic {
			continue
		}
		sign, bound := s.violation(j)
		if sign == 0 {
			continue
		}
		if bland {
			return j
		}
		if distance := math.Abs(s.values[j].Float64()-bound.Float64()) / s.norm(j); leaving < 0 || distance > farthest {
			leaving, farthest = j, distance
		}
	}
	return leaving
}

// norm turns a violation of j into a distance, in units of the variables' magnitudes.
func (s *simplex) norm(j int) float64 {
	if s.norms == nil {
		s.norms = make([]float64, len(s.values))
	}
	if s.norms[j] == 0 {
		for _, term := range s.termsOf(j) {
			s.norms[j] = math.Hypot(s.norms[j], term.Coef.Float64()*cmp.Or(s.program.Variables()[term.Var].Magnitude, 1))
		}
	}
	return s.norms[j]
}

// dualRatioTest returns the first of the cheapest moves that push the leaving index toward sign, or −1.
func (s *simplex) dualRatioTest(sign int) int {
	entering := -1
	var least rat.Rat
	for _, j := range s.nonbasic {
		if !s.canMove(j, sign*s.rates[j].Sign()) {
			continue
		}
		if ratio := s.reduced[j].Quo(s.rates[j]).Abs(); entering < 0 || ratio.Cmp(least) < 0 {
			entering, least = j, ratio
		}
	}
	return entering
}

// primal pivots from a feasible vertex until no move pays.
func (s *simplex) primal(ctx context.Context) (model.Status, error) {
	for stalled := 0; ; {
		if err := s.express(ctx, s.reduced, s.cost); err != nil {
			return "", err
		}
		entering := s.chooseEntering(stalled > patience)
		if entering < 0 {
			return model.Optimal, nil
		}
		s.direction = resize(s.direction, len(s.values))
		clear(s.direction)
		s.direction[entering] = rat.Int(-s.reduced[entering].Sign())
		if err := s.complete(ctx, s.direction); err != nil {
			return "", err
		}
		leaving, step := s.primalRatioTest()
		if leaving < 0 {
			return model.Unbounded, nil
		}
		if stalled++; !step.IsZero() {
			stalled = 0
		}
		s.exchange(entering, leaving, reachedFrom(s.direction[leaving].Sign()))
		if err := s.advance(ctx); err != nil {
			return "", err
		}
	}
}

// chooseEntering returns the move that pays most, or under Bland's rule the first that pays; or −1.
func (s *simplex) chooseEntering(bland bool) int {
	if j := s.followLead(); j >= 0 {
		return j
	}
	entering, steepest := -1, 0.0
	for _, j := range s.nonbasic {
		if !s.canMove(j, -s.reduced[j].Sign()) {
			continue
		}
		if bland {
			return j
		}
		if slope := math.Abs(s.reduced[j].Float64()) * s.norm(j); entering < 0 || slope > steepest {
			entering, steepest = j, slope
		}
	}
	return entering
}

// followLead returns, once, the paying move that the proposed ray makes most of; or −1.
func (s *simplex) followLead() int {
	if s.lead == nil {
		return -1
	}
	entering, most := -1, 0.0
	for _, j := range s.nonbasic {
		if !s.canMove(j, -s.reduced[j].Sign()) {
			continue
		}
		if gain := -s.reduced[j].Float64() * evaluate(s.termsOf(j), s.lead).Float64(); gain > most {
			entering, most = j, gain
		}
	}
	s.lead = nil
	return entering
}

// primalRatioTest returns the first index to meet a bound along direction, or −1.
func (s *simplex) primalRatioTest() (leaving int, step rat.Rat) {
	leaving = -1
	for j, rate := range s.direction {
		if rate.IsZero() {
			continue
		}
		limit, upper := s.bounds(j)
		if rate.Sign() > 0 {
			limit = upper
		}
		if !limit.Finite {
			continue
		}
		if room := limit.Value.Sub(s.values[j]).Quo(rate); leaving < 0 || room.Cmp(step) < 0 {
			leaving, step = j, room
		}
	}
	return leaving, step
}

// solution reads the answer and its proof off the final vertex.
func (s *simplex) solution(status model.Status) *model.Solution {
	solution := s.proof(status)
	if status == model.Optimal {
		_, objective := s.program.Objective()
		solution.Objective = objective.At(solution.Values)
	}
	return solution
}

// proof is the solution without its objective value.
func (s *simplex) proof(status model.Status) *model.Solution {
	solution := &model.Solution{Status: status, Basis: s.basis()}
	sense, _ := s.program.Objective()
	addDual := func(j int, value rat.Rat) {
		if j >= s.n && !value.IsZero() {
			solution.Duals = append(solution.Duals, model.Multiplier{Row: model.Row(j - s.n), Value: value})
		}
	}
	switch {
	case status == model.Optimal:
		solution.Values = slices.Clone(s.values[:s.n])
		for _, j := range s.tight {
			addDual(j, signed(sense, s.reduced[j]))
		}
	case status == model.Unbounded:
		solution.Values = slices.Clone(s.values[:s.n])
		solution.Ray = slices.Clone(s.direction[:s.n])
	case s.blocked >= 0:
		sign, _ := s.violation(s.blocked)
		addDual(s.blocked, rat.Int(sign))
		for _, j := range s.tight {
			addDual(j, s.rates[j].Mul(rat.Int(-sign)))
		}
		slices.SortFunc(solution.Duals, func(a, b model.Multiplier) int { return int(a.Row - b.Row) })
	}
	return solution
}

// asOptimum returns the point and duals of the present basis, unchecked. Most proposed bases are
// optimal, and the checker sees that sooner than the simplex, which reduces every slack and reduced cost.
func (s *simplex) asOptimum(ctx context.Context) (*model.Solution, error) {
	if err := s.factorise(ctx); err != nil {
		return nil, err
	}
	s.settle()
	scaled, pointScale, err := s.completeVariables(ctx, s.values)
	if err != nil {
		return nil, err
	}
	priceScale, err := s.price(ctx, s.reduced, s.cost)
	if err != nil {
		return nil, err
	}
	s.keepPrices(s.reduced, priceScale)
	solution := s.proof(model.Optimal)
	_, objective := s.program.Objective()
	solution.Objective = evaluate(objective, scaled).Quo(pointScale)
	return solution, nil
}

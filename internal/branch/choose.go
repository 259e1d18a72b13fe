package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

const (
	// integerTolerance is how far from an integer an estimate may lie and seem to be one.
	integerTolerance = 1e-6
	noise            = 1e-10
	// reliable is the number of observations on each side after which a pseudocost is believed.
	reliable = 4
	// lookahead is the number of trials in a row that may find nothing better.
	lookahead = 4
)

// candidate is an integer variable whose value in a relaxation is floor + part.
type candidate struct {
	variable model.Var
	floor    rat.Rat
	part     float64
}

// distance returns how far the side below (0) or above (1) moves the variable.
func (c candidate) distance(side int) float64 {
	return max(math.Abs(float64(side)-c.part), integerTolerance)
}

// seemingFractions returns the integer variables that are clearly fractional, or else those that are slightly so.
// A cut's slack leaves such values, and to split on them costs less than an exact solve.
func (s *Search) seemingFractions(values []float64) []candidate {
	if candidates := s.fartherThan(integerTolerance, values); len(candidates) > 0 {
		return candidates
	}
	return s.fartherThan(noise, values)
}

func (s *Search) fartherThan(tolerance float64, values []float64) []candidate {
	var candidates []candidate
	for j, v := range s.program.Variables() {
		x := values[j]
		if v.Integer && math.Abs(x-math.Round(x)) > tolerance && s.box.low[j] < x && x < s.box.high[j] {
			candidates = append(candidates, candidate{model.Var(j), exactly(math.Floor(x)), x - math.Floor(x)})
		}
	}
	return candidates
}

func (s *Search) fractions(values []rat.Rat) []candidate {
	var candidates []candidate
	for j, v := range s.program.Variables() {
		if x := values[j]; v.Integer && !x.IsInt() {
			candidates = append(candidates, candidate{model.Var(j), x.Floor(), x.Sub(x.Floor()).Float64()})
		}
	}
	return candidates
}

// mean is the average rise of the optimum per unit that a branch has moved a variable.
type mean struct{ sum, count float64 }

// pseudocosts has the means of both sides, for each variable and for all together.
type pseudocosts struct {
	each [][2]mean
	all  mean
}

func newPseudocosts(variables int) pseudocosts { return pseudocosts{each: make([][2]mean, variables)} }

func (p *pseudocosts) add(c candidate, side int, rise float64) {
	for _, m := range []*mean{&p.each[c.variable][side], &p.all} {
		m.sum += max(rise, 0) / c.distance(side)
		m.count++
	}
}

func (p *pseudocosts) isReliable(v model.Var) bool {
	return min(p.each[v][0].count, p.each[v][1].count) >= reliable
}

func (p *pseudocosts) typical() float64 { return cmp.Or(p.all.sum/max(p.all.count, 1), 1) }

func (p *pseudocosts) expected(c candidate) (rises [2]float64) {
	for side, m := range p.each[c.variable] {
		rises[side] = p.typical() * c.distance(side)
		if m.count > 0 {
			rises[side] = m.sum / m.count * c.distance(side)
		}
	}
	return rises
}

// score is the product of the rises. Where nothing rises, it prefers the value farthest from an integer.
func (p *pseudocosts) score(c candidate, rises [2]float64) float64 {
	slight := 1e-6 * p.typical()
	return max(rises[0], slight*c.distance(0)) * max(rises[1], slight*c.distance(1))
}

// observe notes the optimum of a node's relaxation.
func (s *Search) observe(n *node, optimum float64) {
	if n.parent != nil && !n.observed {
		side := 0
		if n.isAbove() {
			side = 1
		}
		s.history.add(n.parent.split, side, optimum-n.parent.optimum)
	}
	n.optimum, n.observed = optimum, true
}

// choose is reliability branching (Achterberg, Koch and Martin, "Branching rules revisited"):
// it goes by pseudocosts, and tries both sides of a variable of which too little is known.
func (s *Search) choose(ctx context.Context, n *node, candidates []candidate) candidate {
	expected := func(c candidate) float64 { return s.history.score(c, s.history.expected(c)) }
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(expected(b), expected(a)) })
	chosen, highest := candidates[0], 0.0
	// Exact trials cost too much for a tree that may yet prove small.
	tries := len(candidates) > 1 && (s.floats != nil || s.nodes > plainNodes && len(s.cost) > 0)
	for i, futile := 0, 0; tries && i < len(candidates) && futile < lookahead; i++ {
		c := candidates[i]
		score := expected(c)
		if !s.history.isReliable(c.variable) {
			rises, settles := s.try(ctx, n, c)
			if settles {
				return c
			}
			score = s.history.score(c, rises)
		}
		futile++
		if score > highest {
			chosen, highest, futile = c, score, 0
		}
	}
	return chosen
}

// try estimates both sides of a split, and reports whether one of them seems to need no search.
func (s *Search) try(ctx context.Context, n *node, c candidate) (rises [2]float64, settles bool) {
	for side := range rises {
		status, optimum := s.trySide(ctx, c, side)
		if status == model.Optimal {
			rises[side] = optimum - n.optimum
			s.history.add(c, side, rises[side])
			settles = settles || s.seemsSettled(optimum)
		}
		settles = settles || status == model.Infeasible
	}
	return rises, settles
}

func (s *Search) trySide(ctx context.Context, c candidate, side int) (status model.Status, optimum float64) {
	end, near := &s.box.upper[c.variable], &s.box.high[c.variable]
	if side == 1 {
		end, near = &s.box.lower[c.variable], &s.box.low[c.variable]
	}
	defer func(exact model.Bound, float float64) { *end, *near = exact, float }(*end, *near)
	*end = model.At(c.floor.Add(rat.Int(side)))
	*near = end.Value.Float64()
	if s.floats != nil {
		estimate := s.estimate(ctx)
		return estimate.Status, dot(s.floatCost, estimate.Values)
	}
	solution, work, err := s.exact.Solve(ctx, s.relaxed, s.box.lower, s.box.upper, nil, s.effort-s.work)
	s.work += work
	if err != nil {
		return model.Unknown, 0 // the next node meets the same limit
	}
	return solution.Status, solution.Objective.Float64()
}

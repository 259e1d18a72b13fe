package branch

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// hurriedTerms limits the coefficients to check after a stop, to a fraction of a second.
const hurriedTerms = 3_000_000

// Answer returns what the search has found, once the checker has passed it. Unless that is Certified,
// its status is Feasible or Unknown. If ctx has ended, only the top of a large tree is checked,
// and the bound is what that proves.
func (s *Search) Answer(ctx context.Context) (*model.Solution, error) {
	if ctx.Err() == nil {
		solution, err := s.checked(ctx, math.MaxInt)
		if err == nil || ctx.Err() == nil {
			return solution, err
		}
	}
	const leafTerms = 200 // what a leaf costs beyond its coefficients
	return s.checked(context.WithoutCancel(ctx), hurriedTerms/(leafTerms+s.relaxed.NumTerms()+20*len(s.rest)))
}

func (s *Search) checked(ctx context.Context, splits int) (*model.Solution, error) {
	solution := s.solution(splits)
	var err error
	switch {
	case solution.Status == model.Unbounded:
		err = model.Check(s.program, solution)
	case solution.Values != nil:
		err = model.CheckPoint(s.program, solution.Values)
	}
	if err == nil && solution.Lemmas != nil {
		err = model.CheckLemmas(ctx, s.program, solution)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: the checker rejects the answer of branch and bound to %s: %w", model.ErrDisagreement, s.program.Name, err)
	}
	return solution, nil
}

// solution states the answer, with a proof of at most that many splits.
func (s *Search) solution(splits int) *model.Solution {
	if s.ray != nil && s.best != nil {
		return &model.Solution{Status: model.Unbounded, Certified: true, Values: s.best, Ray: s.ray}
	}
	sense, objective := s.program.Objective()
	solution := &model.Solution{Status: model.Unknown, Values: s.best}
	if s.best != nil {
		solution.Status, solution.Objective = model.Feasible, objective.At(s.best)
	}
	if !s.root.proof.empty && !s.root.bound.Finite {
		return solution
	}
	least := s.provedBound(splits)
	last := model.Lemma{Terms: s.cost, Least: least.Value, Step: s.step}
	switch {
	case !least.Finite:
		solution.Status, solution.Certified = model.Infeasible, true
		last = model.Lemma{Least: rat.Int(1)}
	case s.ray != nil:
		return solution
	case sense == model.Maximize:
		solution.Bound = model.At(least.Value.Neg())
	default:
		solution.Bound = least
	}
	if s.best != nil && least.Finite && least.Value.Equal(s.least) {
		solution.Status, solution.Certified = model.Optimal, true
	}
	last.Proof = s.caseOf(s.root, least)
	solution.Lemmas = append(slices.Clip(s.lemmas), last)
	return solution
}

// provedBound returns the least cost that the tree proves within that many splits.
// It is infinite if there is no point at all.
func (s *Search) provedBound(splits int) model.Bound {
	least := model.Bound{Value: s.least, Finite: s.best != nil}
	lower := func(bound rat.Rat) {
		if bound = s.roundUp(bound); !least.Finite || bound.Cmp(least.Value) < 0 {
			least = model.At(bound)
		}
	}
	var inner []rat.Rat
	var walk func(n *node)
	walk = func(n *node) {
		switch {
		case s.isSettled(n):
		case n.children == nil:
			lower(n.bound.Value)
		default:
			inner = append(inner, n.bound.Value)
			walk(&n.children[0])
			walk(&n.children[1])
		}
	}
	walk(s.root)
	if len(inner) > splits {
		slices.SortFunc(inner, rat.Rat.Cmp)
		lower(inner[splits])
	}
	if least.Finite && s.step.IsZero() && (s.best == nil || !least.Value.Equal(s.least)) {
		least.Value = shortBelow(least.Value)
	}
	return least
}

// shortBelow rounds a long fraction down to about nine digits.
func shortBelow(x rat.Rat) rat.Rat {
	const digits, shortDenominator = 9, 1_000_000
	if _, den, ok := x.Frac(); ok && den <= shortDenominator {
		return x
	}
	unit, ten := rat.Int(1), rat.Int(10)
	for x.Abs().Quo(unit).Float64() < math.Pow10(digits-1) {
		unit = unit.Quo(ten)
	}
	return x.Quo(unit).Floor().Mul(unit)
}

// caseOf returns as much of the tree under n as it takes to prove the bound.
func (s *Search) caseOf(n *node, least model.Bound) *model.Case {
	if n.proof.empty || n.children == nil || least.Finite && s.roundUp(n.bound.Value).Cmp(least.Value) >= 0 {
		return &model.Case{Duals: append(multipliers(n.proof.weights), n.proof.duals...), Empty: n.proof.empty}
	}
	return &model.Case{
		Split: model.Sum(n.split.variable), Floor: n.split.floor,
		Below: s.caseOf(&n.children[0], least), Above: s.caseOf(&n.children[1], least),
	}
}

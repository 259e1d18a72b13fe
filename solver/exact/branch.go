package exact

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// maxDepth ends a search that integers without bounds could prolong for ever.
const maxDepth = 20_000

// tree is depth-first branch and bound over exact relaxations.
type tree struct {
	*simplex
	// grain divides the cost of every integer point, or is 0 if some cost is continuous.
	grain rat.Rat
	best  []rat.Rat // nil until a point is known
	least rat.Rat   // the cost of best
	ray   []rat.Rat // set when the relaxation is unbounded

	cutShort bool // some branch was deeper than this stage allows
}

func newTree(p *model.Program, maxWork int64) *tree {
	t := &tree{simplex: newSimplex(p, nil)}
	t.maxWork = maxWork
	for j, variable := range p.Variables() {
		if variable.Integer {
			t.lower[j].Value = t.lower[j].Value.Ceil()
			t.upper[j].Value = t.upper[j].Value.Floor()
		}
	}
	var num, den = new(big.Int), big.NewInt(1)
	for _, term := range t.cost {
		if !p.Variables()[term.Var].Integer {
			return t
		}
		coef := term.Coef.Big()
		num.GCD(nil, nil, num, coef.Num())
		shared := new(big.Int).GCD(nil, nil, den, coef.Denom())
		den.Mul(den, shared.Quo(coef.Denom(), shared))
	}
	t.grain = rat.FromBigInt(num).Quo(rat.FromBigInt(den))
	return t
}

// offer records a feasible point that is better than any before.
func (t *tree) offer(point []rat.Rat) {
	t.best = slices.Clone(point[:t.n])
	t.least = t.cost.At(point)
}

// cannotImprove reports whether no integer point of at least this cost beats the best one.
func (t *tree) cannotImprove(bound rat.Rat) bool {
	if !t.grain.IsZero() {
		bound = bound.Quo(t.grain).Ceil().Mul(t.grain)
	}
	return t.best != nil && bound.Cmp(t.least) >= 0
}

// search deepens by stages, so that one endless dive cannot hide the points beside it.
// A 0–1 program ends within the first stage.
func (t *tree) search(ctx context.Context) error {
	for levels := 4*t.n + 16; ; levels *= 2 {
		t.cutShort = false
		if err := t.branch(ctx, levels); err != nil || !t.cutShort || t.ray != nil && t.best != nil {
			return err
		}
		if levels > maxDepth {
			return fmt.Errorf("%w: branch and bound passed the depth limit of %d; give the integer variables bounds", model.ErrTooLarge, maxDepth)
		}
	}
}

func (t *tree) branch(ctx context.Context, levels int) error {
	if levels == 0 {
		t.cutShort = true
		return nil
	}
	status, err := t.solve(ctx)
	if err != nil || status == model.Infeasible {
		return err
	}
	if status == model.Unbounded {
		// With rational data the program is now unbounded if it has any integer point at all.
		t.ray, t.cost, t.least = slices.Clone(t.direction[:t.n]), nil, rat.Rat{}
	}
	bound := t.cost.At(t.values)
	if t.cannotImprove(bound) {
		return nil
	}
	j := t.mostFractional()
	if j < 0 {
		t.offer(t.values)
		return nil
	}
	value, lower, upper := t.values[j], t.lower[j], t.upper[j]
	sides := [][2]model.Bound{{model.At(value.Ceil()), upper}, {lower, model.At(value.Floor())}}
	// The side toward 0 comes first for an unbounded variable.
	if !upper.Finite && (lower.Finite || value.Sign() > 0) {
		slices.Reverse(sides)
	}
	for _, side := range sides {
		t.lower[j], t.upper[j] = side[0], side[1]
		err = t.branch(ctx, levels-1)
		if err != nil || t.cannotImprove(bound) {
			break
		}
	}
	t.lower[j], t.upper[j] = lower, upper
	return err
}

func (t *tree) mostFractional() int {
	chosen, farthest := -1, 0.0
	for j, variable := range t.program.Variables() {
		if !variable.Integer || t.values[j].IsInt() {
			continue
		}
		part := t.values[j].Sub(t.values[j].Floor()).Float64()
		if distance := min(part, 1-part); chosen < 0 || distance > farthest {
			chosen, farthest = j, distance
		}
	}
	return chosen
}

// answer returns the best point found, which is optimal if the search ran to its end.
func (t *tree) answer() *model.Solution {
	_, objective := t.program.Objective()
	switch {
	case t.best == nil:
		return &model.Solution{Status: model.Infeasible}
	case t.ray != nil:
		return &model.Solution{Status: model.Unbounded, Values: t.best, Ray: t.ray}
	}
	return &model.Solution{Status: model.Optimal, Values: t.best, Objective: objective.At(t.best)}
}

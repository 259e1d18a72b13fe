package lp

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Remedy holds the least budgets that make an infeasible Protection feasible.
// A budget that cannot help by itself, or need not, is left unset.
type Remedy struct {
	MaxStageTraffic, MaxStorage model.Bound
	// Both says that neither budget is enough alone. The traffic is then the least of any
	// plan, and the storage the least with that traffic. Otherwise either one is enough.
	Both bool
}

// budget returns the field that holds the budget of TrafficRule or StorageRule.
func (q *Protection) budget(rule Rule) *model.Bound {
	if rule == TrafficRule {
		return &q.MaxStageTraffic
	}
	return &q.MaxStorage
}

// with returns q with another budget for the rule.
func (q Protection) with(rule Rule, budget model.Bound) Protection {
	*q.budget(rule) = budget
	return q
}

// leastBudget returns the least budget for the rule that q's other constraints allow, if
// they allow any. Without packets, the proof shows that every smaller one is infeasible.
func (q Protection) leastBudget(ctx context.Context, solver model.Solver, options Options, rule Rule) (model.Bound, Proof, error) {
	search, err := newPlanSearch(ctx, solver, q.with(rule, model.Bound{}), options)
	if err != nil {
		return model.Bound{}, nil, err
	}
	defer search.release()
	objective := search.Storage()
	if rule == TrafficRule {
		peak := search.NonNegative("peak")
		search.limitTraffic(model.Expr{}.Plus(rat.Int(-1), peak), rat.Rat{})
		objective = model.Sum(peak)
	}
	found, err := search.minimise(ctx, objective)
	if err != nil || !found.feasible() {
		return model.Bound{}, nil, err
	}
	proof := search.proof(found.first.Duals)
	if rule == StorageRule {
		proof = append(proof, Step{Constraint{Rule: StorageRule}, rat.Int(1)})
	}
	return model.At(found.first.Objective.Quo(search.size)), proof, nil
}

func (q Protection) remedyBudgets(ctx context.Context, solver model.Solver, options Options) (Remedy, error) {
	var remedy Remedy
	var err error
	if q.MaxStageTraffic.Finite {
		if remedy.MaxStageTraffic, _, err = q.leastBudget(ctx, solver, options, TrafficRule); err != nil {
			return Remedy{}, err
		}
	}
	if q.MaxStorage.Finite {
		if remedy.MaxStorage, _, err = q.leastBudget(ctx, solver, options, StorageRule); err != nil {
			return Remedy{}, err
		}
	}
	if remedy.MaxStageTraffic.Finite || remedy.MaxStorage.Finite {
		return remedy, nil
	}
	remedy.Both = true
	if remedy.MaxStageTraffic, _, err = q.with(StorageRule, model.Bound{}).leastBudget(ctx, solver, options, TrafficRule); err != nil {
		return Remedy{}, err
	}
	remedy.MaxStorage, _, err = q.with(TrafficRule, remedy.MaxStageTraffic).leastBudget(ctx, solver, options, StorageRule)
	return remedy, err
}

// clash proves a linear Protection infeasible. Any Farkas ray would, but the proof of the
// least budget names the very cuts that set it, whatever the engine.
func (q Protection) clash(ctx context.Context, solver model.Solver, options Options) (Proof, error) {
	attempts := []struct {
		problem Protection
		rule    Rule
	}{{q.with(StorageRule, model.Bound{}), TrafficRule}, {q, StorageRule}}
	for _, attempt := range attempts {
		given := *q.budget(attempt.rule)
		if !given.Finite {
			continue
		}
		least, proof, err := attempt.problem.leastBudget(ctx, solver, options, attempt.rule)
		if err != nil {
			return nil, err
		}
		if least.Finite && least.Value.Cmp(given.Value) > 0 {
			// The steps add up to "0 ≥ the shortfall".
			return proof, q.confirm(ctx, proof, blend{}, least.Value.Sub(given.Value))
		}
	}
	return nil, fmt.Errorf("%w: %s calls %v infeasible, yet its budgets are enough", model.ErrDisagreement, solver.Name(), q.System)
}

// ShadowPrice returns how fast the least objective falls as the budget of TrafficRule or
// StorageRule grows, if packets may be split. It is the exact slope just above the budget;
// at a corner, a dual value alone could be anything between the two slopes.
func (q Protection) ShadowPrice(ctx context.Context, solver model.Solver, rule Rule) (rat.Rat, error) {
	q = q.divisible()
	if rule != TrafficRule && rule != StorageRule || !q.budget(rule).Finite {
		return rat.Rat{}, fmt.Errorf("the problem has no budget for the rule %q", rule)
	}
	search, err := newReducedSearch(ctx, solver, q)
	if err != nil {
		return rat.Rat{}, err
	}
	defer search.release()
	budget := q.budget(rule).Value
	cost, price, err := search.tangent(ctx, rule, budget)
	if err != nil || price.IsZero() {
		return price, err
	}
	// The objective is convex and piecewise linear in the budget, so a tangent further on
	// has the slope sought once it passes through the optimum here.
	const shrink = 16
	for step := rat.New(1, shrink); ; step = step.Quo(rat.Int(shrink)) {
		further, price, err := search.tangent(ctx, rule, budget.Add(step))
		if err != nil || further.Add(price.Mul(step)).Equal(cost) {
			return price, err
		}
	}
}

// tangent returns the least objective under another budget, and a dual price of that budget.
func (s *planSearch) tangent(ctx context.Context, rule Rule, budget rat.Rat) (cost, price rat.Rat, err error) {
	for row := range model.Row(s.NumRows()) {
		if family, _ := s.Origin(row); family.Name == string(rule) {
			s.SetRHS(row, model.AtMost, budget)
		}
	}
	found, err := s.minimise(ctx, s.Bandwidth())
	if err != nil {
		return cost, price, err
	}
	if !found.feasible() {
		return cost, price, errNoPlan
	}
	for _, step := range s.proof(found.first.Duals) {
		if step.Rule == rule {
			price = price.Add(step.Multiplier)
		}
	}
	return found.first.Objective, price, nil
}

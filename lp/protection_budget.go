package lp

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/optimize"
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
	// The least budget is the slack that a budget of 0 needs.
	p, problem, err := q.with(rule, model.At(rat.Rat{})).pose(ctx, solver, options)
	if err != nil {
		return model.Bound{}, nil, err
	}
	clash, err := optimize.FindClash(ctx, solver, problem, func(family string) bool { return family == string(rule) })
	if err != nil || !clash.Slack.Finite {
		return model.Bound{}, nil, err
	}
	return model.At(clash.Slack.Value.Quo(p.size)), p.proof(clash.Program, clash.Duals), nil
}

func (q Protection) remedyBudgets(ctx context.Context, solver model.Solver, options Options) (Remedy, error) {
	var remedy Remedy
	var err error
	if q.MaxStageTraffic.Finite {
		remedy.MaxStageTraffic, _, err = q.leastBudget(ctx, solver, options, TrafficRule)
		if err != nil {
			return Remedy{}, err
		}
	}
	if q.MaxStorage.Finite {
		remedy.MaxStorage, _, err = q.leastBudget(ctx, solver, options, StorageRule)
		if err != nil {
			return Remedy{}, err
		}
	}
	if remedy.MaxStageTraffic.Finite || remedy.MaxStorage.Finite {
		return remedy, nil
	}
	remedy.Both = true
	remedy.MaxStageTraffic, _, err = q.with(StorageRule, model.Bound{}).leastBudget(ctx, solver, options, TrafficRule)
	if err != nil {
		return Remedy{}, err
	}
	remedy.MaxStorage, _, err = q.with(TrafficRule, remedy.MaxStageTraffic).leastBudget(ctx, solver, options, StorageRule)
	return remedy, err
}

// clash proves a linear Protection infeasible, by the least budget that it fails to meet.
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
	return q.ShadowPriceFrom(ctx, solver, rule, nil)
}

// ShadowPriceFrom is ShadowPrice, but starts with the cuts of a proof, which spares the search
// for them. That of q's optimum saves most. Any proof gives the same price.
func (q Protection) ShadowPriceFrom(ctx context.Context, solver model.Solver, rule Rule, near Proof) (rat.Rat, error) {
	q = q.divisible()
	if rule != TrafficRule && rule != StorageRule || !q.budget(rule).Finite {
		return rat.Rat{}, fmt.Errorf("the problem has no budget for the rule %q", rule)
	}
	if _, err := q.Choose(ctx, Reduced); err != nil {
		return rat.Rat{}, err
	}
	if _, err := q.acceptHull(ctx); err == nil {
		return rat.Rat{}, nil // its proof needs no budget, so no larger one does better
	}
	var known []cuts.Essential
	for _, step := range near {
		if step.Rule == CutRule && q.has(step.Constraint) {
			known = append(known, cuts.Essential{Survivors: step.Nodes, Stage: step.Stage})
		}
	}
	p, search, err := q.search(ctx, solver, known...)
	if err != nil {
		return rat.Rat{}, err
	}
	defer search.Close()
	price, err := search.ShadowPrice(ctx, p.Bandwidth(), string(rule))
	return price, inBudgetTerms(err)
}

// inBudgetTerms names the only thing that can make a Protection infeasible.
func inBudgetTerms(err error) error {
	if errors.Is(err, optimize.ErrInfeasible) {
		return errors.New("no plan meets the budgets; raise them")
	}
	return err
}

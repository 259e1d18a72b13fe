package lp

import (
	"context"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// builtIn names the engine of an answer that needed no other.
const builtIn = "exact"

// proposal is a guess at the optimum of a Protection, with guesses at its proofs.
type proposal struct {
	plan protect.Plan
	// first bounds the first objective, and second bounds lambda times that plus σ.
	first, second Proof
	lambda        rat.Rat
}

// accept returns the proposal as a result if it proves itself: the plan must meet every cut and
// every other constraint, and the two dual solutions must bound its two objectives.
func (q Protection) accept(ctx context.Context, p proposal) (*ProtectionResult, error) {
	if err := q.admit(ctx, p.plan); err != nil {
		return nil, err
	}
	objective := q.Objective(p.plan)
	if err := q.confirm(ctx, p.first, blend{bandwidth: rat.Int(1)}, objective); err != nil {
		return nil, err
	}
	// No plan has a smaller λδ + σ, so none with the same δ has a smaller σ.
	if err := q.confirm(ctx, p.second, blend{p.lambda, rat.Int(1)}, p.lambda.Mul(objective).Add(p.plan.Storage())); err != nil {
		return nil, err
	}
	return &ProtectionResult{Status: model.Optimal, Certified: true, Plan: p.plan, Objective: objective, Bound: objective, Proof: p.first}, nil
}

// solveByProposal returns nil if no proposal proves itself, for whatever reason. It always
// tries to refute the budgets, which a solver is very slow to do, and proposes an optimum only if asked.
func (q Protection) solveByProposal(ctx context.Context, optimum bool) *ProtectionResult {
	var result *ProtectionResult
	var err error
	if q.MaxStageTraffic.Finite || q.MaxStorage.Finite {
		result, err = q.refuteBudgets(ctx, needs(q.System), protect.MinimumStorage(q.System))
	}
	if result == nil && err == nil && optimum {
		result, err = q.acceptHull(ctx)
	}
	if result == nil || err != nil {
		return nil
	}
	result.Method, result.Engine = Reduced, builtIn
	return result
}

func (q Protection) acceptHull(ctx context.Context) (*ProtectionResult, error) {
	guess, err := q.propose()
	if err != nil {
		return nil, err
	}
	return q.accept(ctx, guess)
}

// need is a guess at the least budget for a rule, and at a proof that no plan does with less.
type need struct {
	rule  Rule
	least rat.Rat
	proof Proof
}

// needs says that m nodes must hold the file, and that the first stage must cover one failure.
func needs(system protect.System) []need {
	n, k := system.N(), system.K()
	var holding Proof
	for m := n - 1; m >= k; m-- {
		holding = append(holding, Step{Constraint{CutRule, m, m}, rat.Int(1)})
	}
	holding = append(holding, Step{Constraint{Rule: StorageRule}, rat.Int(1)})
	covering := Proof{{Constraint{CutRule, n - 1, n}, rat.Int(n)}, {Constraint{Rule: TrafficRule, Nodes: n}, rat.Int(1)}}
	return []need{{StorageRule, rat.Int(n - k + 1), holding}, {TrafficRule, rat.Int(1), covering}}
}

// refuteBudgets proves q infeasible if a budget is below a need, and otherwise returns nil.
// The needs count as the least budgets only if the witness meets every constraint under them.
func (q Protection) refuteBudgets(ctx context.Context, needs []need, witness protect.Plan) (*ProtectionResult, error) {
	result := &ProtectionResult{Status: model.Infeasible, Certified: true}
	enough := q
	for _, need := range needs {
		given := *q.budget(need.rule)
		if !given.Finite || given.Value.Cmp(need.least) >= 0 {
			continue
		}
		// The steps add up to "0 ≥ the shortfall".
		if err := q.confirm(ctx, need.proof, blend{}, need.least.Sub(given.Value)); err != nil {
			return nil, err
		}
		enough = enough.with(need.rule, model.At(need.least))
		if need.rule == TrafficRule {
			result.Remedy.MaxStageTraffic = model.At(need.least)
		} else {
			result.Remedy.MaxStorage = model.At(need.least)
		}
		result.Remedy.Both = result.Proof != nil
		result.Proof = need.proof
	}
	if result.Proof == nil {
		return nil, nil
	}
	return result, enough.admit(ctx, witness)
}

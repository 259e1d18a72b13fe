package verify

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

var paperEpsilon = rat.New(1, 1_000_000)

// trade is how a plan differs from OP: the bandwidth it adds and the storage it saves.
type trade struct{ added, saved rat.Rat }

func tradeOf(plan, optimal protect.Plan) trade {
	return trade{plan.Bandwidth().Sub(optimal.Bandwidth()), optimal.Storage().Sub(plan.Storage())}
}

// gain is how far the trade lowers δ + ε·σ.
func (t trade) gain(epsilon rat.Rat) rat.Rat { return epsilon.Mul(t.saved).Sub(t.added) }

// blendedTrade returns the optimum of δ + ε·σ, and how it differs from the closed form's OP.
func blendedTrade(ctx context.Context, a *auditor, p pair, epsilon rat.Rat) (protect.Plan, trade, error) {
	optimal, err := a.optimalPlan(ctx, p, lp.Formula)
	if err != nil {
		return protect.Plan{}, trade{}, err
	}
	plan, err := lp.Protection{System: optimal.System()}.SolveBlended(ctx, a.solver, epsilon)
	if err != nil {
		return protect.Plan{}, trade{}, err
	}
	return plan, tradeOf(plan, optimal), nil
}

func epsilonWorks(ctx context.Context, a *auditor, p pair, epsilon rat.Rat) (bool, error) {
	_, t, err := blendedTrade(ctx, a, p, epsilon)
	return t.added.IsZero() && t.saved.IsZero(), err
}

func testEpsilon(ctx context.Context, a *auditor, p pair) (outcome, error) {
	works, err := epsilonWorks(ctx, a, p, paperEpsilon)
	return passedIf(works), err
}

func explainEpsilon(ctx context.Context, a *auditor, p pair, _ outcome) (Counterexample, error) {
	return explainBlend(ctx, a, p, paperEpsilon)
}

func explainBlend(ctx context.Context, a *auditor, p pair, epsilon rat.Rat) (Counterexample, error) {
	plan, t, err := blendedTrade(ctx, a, p, epsilon)
	if err != nil {
		return Counterexample{}, err
	}
	solved, err := a.optimalPlan(ctx, p, lp.Reduced)
	if err != nil {
		return Counterexample{}, err
	}
	if err := mustBeFeasible(ctx, plan); err != nil {
		return Counterexample{}, err
	}
	const lower = "δ + ε·σ is lower than OP's by "
	c := Counterexample{
		Instance: p.instance(),
		Claimed:  "the least δ",
		Actual:   fmt.Sprintf("the least δ + %v", t.added),
		Summary:  fmt.Sprintf("%v: δ is %.3g too high", p, t.added.Float64()),
		Replay:   fmt.Sprintf("workbench verify protect.epsilon --n %d --k %d", p.n, p.k),
		Confirmations: []Confirmation{
			a.solved("the linear program, once blended and once in order", lower+tradeOf(plan, solved).gain(epsilon).String()),
			{Method: "testing the plan on the essential cuts and costing it beside the closed form", Value: lower + t.gain(epsilon).String()},
		},
	}
	c.stepf("Another plan meets every constraint, sends %v more than OP and stores %v less.", t.added, t.saved)
	c.stepf("With ε = %v the storage saved is worth %v, which covers the extra traffic.", epsilon, epsilon.Mul(t.saved))
	c.stepf("So that plan minimises δ + ε·σ, and its δ is not the least.")
	return c, nil
}

func mustBeFeasible(ctx context.Context, plan protect.Plan) error {
	violation, err := lp.Protection{System: plan.System()}.Check(ctx, plan)
	if violation != nil {
		return fmt.Errorf("%w: a plan for %v should be feasible, but %s", model.ErrDisagreement, plan.System(), violation.Reason)
	}
	return err
}

// largestEpsilon is the claimed limit at k = 1, for n ≥ 3.
func largestEpsilon(n int) rat.Rat { return rat.New(4, int64(n+1)*int64(n-2)) }

// testEpsilonLimit needs no smaller ε: a plan that is optimal for δ and for δ + ε·σ is optimal in between.
func testEpsilonLimit(ctx context.Context, a *auditor, p pair) (outcome, error) {
	works, err := epsilonWorks(ctx, a, p, rat.New(4, p.n*p.n))
	if err != nil || !works || p.k > 1 || p.n < 3 {
		return passedIf(works), err
	}
	// At the limit itself the plans tie, and the tie goes to the one that stores less.
	works, err = epsilonWorks(ctx, a, p, largestEpsilon(p.n))
	return passedIf(!works), err
}

// epsilonLimitEvidence finds the first n at which the paper's ε is past the limit, and shows
// there without a solver that a feasible plan beats OP.
func epsilonLimitEvidence(ctx context.Context, _ *auditor) ([]Table, error) {
	first := 3
	for largestEpsilon(first).Cmp(paperEpsilon) >= 0 {
		first++
	}
	table := Table{
		Title:   "At k = 1: raise OP's β_2 by x = 1/(n(n−1)) and lower α_2..α_(n−1) by x. Every cut still holds.",
		Columns: []string{"n", "δ rises by", "σ falls by", "pays if ε exceeds", "with ε = 10^-6"},
	}
	for _, n := range []int{10, 100, first - 1, first} {
		optimal, shifted, err := shiftedToLastStage(n)
		if err == nil {
			err = mustBeFeasible(ctx, shifted)
		}
		if err != nil {
			return nil, err
		}
		t, winner := tradeOf(shifted, optimal), "OP wins"
		if t.gain(paperEpsilon).Sign() > 0 {
			winner = fmt.Sprintf("OP loses: workbench verify protect.epsilon --n %d --k 1 --engine highs", n)
		}
		table.add(n, t.added, t.saved, t.added.Quo(t.saved), winner)
	}
	return []Table{table}, nil
}

// shiftedToLastStage returns OP for k = 1, and a plan that stores less and sends more at the end.
func shiftedToLastStage(n int) (optimal, shifted protect.Plan, err error) {
	system, err := protect.New(n, 1)
	if err != nil {
		return optimal, shifted, err
	}
	optimal = protect.ClosedForm(system)
	x := rat.New(1, n*(n-1))
	alpha, beta := []rat.Rat{optimal.Alpha(n)}, []rat.Rat{optimal.Beta(n)}
	for s := n - 1; s > 1; s-- {
		alpha, beta = append(alpha, optimal.Alpha(s).Sub(x)), append(beta, optimal.Beta(s))
	}
	beta[n-2] = beta[n-2].Add(x)
	shifted, err = protect.NewPlan(system, append(alpha, optimal.Alpha(1)), beta)
	return optimal, shifted, err
}

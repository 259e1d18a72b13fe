package protect

import (
	"context"
	"fmt"
	"math/big"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// blend is the objective δ + ε·σ.
type blend struct{ epsilon rat.Rat }

// trade is how a plan differs from OP: the bandwidth it adds and the storage it saves.
type trade struct{ added, saved rat.Rat }

func tradeOf(plan, optimal protect.Plan) trade {
	return trade{added: plan.Bandwidth().Sub(optimal.Bandwidth()), saved: optimal.Storage().Sub(plan.Storage())}
}

// gain is how far the trade lowers the objective.
func (b blend) gain(t trade) rat.Rat { return b.epsilon.Mul(t.saved).Sub(t.added) }

// solve returns the blend's optimum, and how it differs from the closed form's OP.
func (b blend) solve(ctx context.Context, a *audit.Auditor, p pair) (protect.Plan, trade, error) {
	optimal, err := optimalPlan(ctx, a, p, lp.Formula)
	if err != nil {
		return protect.Plan{}, trade{}, err
	}
	plan, err := lp.Protection{System: optimal.System()}.SolveBlended(ctx, a.Solver, b.epsilon)
	if err != nil {
		return protect.Plan{}, trade{}, err
	}
	return plan, tradeOf(plan, optimal), nil
}

// judge passes if the blend's optimum is as good as OP in both δ and σ.
func (b blend) judge(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	_, t, err := b.solve(ctx, a, p)
	return audit.PassedIf(t.added.IsZero() && t.saved.IsZero()), err
}

// judgeWhereSmall keeps to the n for which ε ≤ 4/n², the range of protect.epsilon-limit.
func (b blend) judgeWhereSmall(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	if b.epsilon.Cmp(safeEpsilon(p.N)) > 0 {
		return audit.Outside, nil
	}
	return b.judge(ctx, a, p)
}

func (b blend) explain(ctx context.Context, a *audit.Auditor, p pair) (audit.Counterexample, error) {
	plan, t, err := b.solve(ctx, a, p)
	if err != nil {
		return audit.Counterexample{}, err
	}
	solved, err := optimalPlan(ctx, a, p, lp.Reduced)
	if err != nil {
		return audit.Counterexample{}, err
	}
	if err := mustBeFeasible(ctx, plan); err != nil {
		return audit.Counterexample{}, err
	}
	const lower = "δ + ε·σ is lower than OP's by "
	example := audit.Counterexample{
		Instance: p.Instance(),
		Claimed:  "the least δ",
		Actual:   fmt.Sprintf("the least δ + %v", t.added),
		Summary:  fmt.Sprintf("%v: δ is %.3g too high", p, t.added.Float64()),
		Replay:   fmt.Sprintf("workbench verify protect.epsilon --n %d --k %d", p.N, p.K),
		Confirmations: []audit.Confirmation{
			a.BySolver("the linear program, once blended and once in order", lower+b.gain(tradeOf(plan, solved)).String()),
			{Method: "testing the plan on the essential cuts and costing it beside the closed form", Value: lower + b.gain(t).String()},
		},
	}
	literalGain := new(big.Rat).Sub(rawPlan(solved).objective(b.epsilon.Big()), rawPlan(plan).objective(b.epsilon.Big()))
	example.Transcriptions = audit.Transcribed(lower+b.gain(t).String(), lower+literalGain.RatString())
	example.Stepf("Another plan meets every constraint, sends %v more than OP and stores %v less.", t.added, t.saved)
	example.Stepf("With ε = %v the storage saved is worth %v, which covers the extra traffic.", b.epsilon, b.epsilon.Mul(t.saved))
	example.Stepf("So that plan minimises δ + ε·σ, and its δ is not the least.")
	return example, nil
}

func mustBeFeasible(ctx context.Context, plan protect.Plan) error {
	violation, err := lp.Protection{System: plan.System()}.Check(ctx, plan)
	if violation != nil {
		return fmt.Errorf("%w: a plan for %v should be feasible, but %s", model.ErrDisagreement, plan.System(), violation.Reason)
	}
	return err
}

// safeEpsilon is claimed to suit every k.
func safeEpsilon(n int) rat.Rat { return rat.New(4, n*n) }

// largestEpsilon is the claimed limit at k = 1, for n ≥ 3.
func largestEpsilon(n int) rat.Rat { return rat.New(4, int64(n+1)*int64(n-2)) }

// judgeEpsilonLimit needs no smaller ε: a plan that is optimal for δ and for δ + ε·σ is optimal in between.
func judgeEpsilonLimit(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	below, err := blend{safeEpsilon(p.N)}.judge(ctx, a, p)
	if err != nil || below != audit.Passed || p.K > 1 || p.N < 3 {
		return below, err
	}
	// At the limit itself the plans tie, and the tie goes to the one that stores less.
	atLimit, err := blend{largestEpsilon(p.N)}.judge(ctx, a, p)
	return audit.PassedIf(atLimit == audit.Failed), err
}

// epsilonLimitEvidence finds the first n at which the paper's ε is past the limit, and shows
// there without a solver that a feasible plan beats OP.
func epsilonLimitEvidence(ctx context.Context, _ *audit.Auditor) ([]audit.Table, error) {
	first := 3
	for largestEpsilon(first).Cmp(paperBlend.epsilon) >= 0 {
		first++
	}
	table := audit.Table{
		Title:   "At k = 1: raise OP's β_2 by x = 1/(n(n−1)) and lower α_2..α_(n−1) by x. Every cut still holds.",
		Columns: []string{"n", "δ rises by", "σ falls by", "pays if ε exceeds", "with ε = 10^-6"},
	}
	for _, n := range []int{10, 100, first - 1, first} {
		t, err := shiftToLastStage(ctx, n)
		if err != nil {
			return nil, err
		}
		winner := "OP wins"
		if paperBlend.gain(t).Sign() > 0 {
			winner = "OP loses"
		}
		table.Add(rat.Int(n), t.added, t.saved, t.added.Quo(t.saved), audit.Text(winner))
	}
	return []audit.Table{table}, nil
}

// shiftToLastStage turns OP for k = 1 into a feasible plan that stores less and sends more at the end.
func shiftToLastStage(ctx context.Context, n int) (trade, error) {
	system, err := protect.New(n, 1)
	if err != nil {
		return trade{}, err
	}
	optimal := protect.ClosedForm(system)
	x := rat.New(1, n*(n-1))
	alpha := []rat.Rat{optimal.Alpha(n)}
	beta := []rat.Rat{optimal.Beta(n)}
	for s := n - 1; s > 1; s-- {
		alpha = append(alpha, optimal.Alpha(s).Sub(x))
		beta = append(beta, optimal.Beta(s))
	}
	alpha = append(alpha, optimal.Alpha(1))
	beta[n-2] = beta[n-2].Add(x)
	shifted, err := protect.NewPlan(system, alpha, beta)
	if err != nil {
		return trade{}, err
	}
	return tradeOf(shifted, optimal), mustBeFeasible(ctx, shifted)
}

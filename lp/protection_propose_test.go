package lp

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

func problem(t *testing.T, n, k int) Protection {
	t.Helper()
	system, err := protect.New(n, k)
	if err != nil {
		t.Fatal(err)
	}
	return Protection{System: system}
}

// counted counts the solves that it passes on.
type counted struct {
	model.Solver
	solves int
}

func (c *counted) Solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	c.solves++
	return c.Solver.Solve(ctx, p)
}

func TestProposalsAgreeWithTheSolverOnEveryCut(t *testing.T) {
	solver := enginetest.Best(t)
	random := rand.New(rand.NewPCG(7, 8))
	seen := map[string]int{}
	for range 300 {
		n := 2 + random.IntN(8)
		q := problem(t, n, 1+random.IntN(n-1))
		if random.IntN(3) > 0 {
			for range q.System.Failures() {
				q.Weights = append(q.Weights, rat.New(random.IntN(12), 1+random.IntN(4)))
			}
		}
		if random.IntN(2) == 0 {
			q.MaxStageTraffic = model.At(rat.New(8+random.IntN(12), 10))
		}
		if random.IntN(2) == 0 {
			q.MaxStorage = model.At(rat.Int(q.System.Failures() + 1).Mul(rat.New(8+random.IntN(8), 10)))
		}
		watched := &counted{Solver: solver}
		got, err := q.Solve(t.Context(), watched, Options{Method: Reduced, Propose: true})
		want, wantErr := q.Solve(t.Context(), solver, Options{Method: Full})
		if err != nil || wantErr != nil {
			t.Fatalf("%+v: %v, %v", q, err, wantErr)
		}
		summary := func(r *ProtectionResult) string {
			if r.Status == model.Infeasible {
				return fmt.Sprint(r.Remedy, r.Certified)
			}
			return fmt.Sprint(r.Objective, r.Bound, r.Plan.Storage(), r.Certified)
		}
		if summary(got) != summary(want) {
			t.Fatalf("%+v: the proposal gives %s, and the solver %s", q, summary(got), summary(want))
		}
		program, solution, err := q.Certificate(t.Context(), got)
		if err == nil {
			err = model.Check(program, solution)
		}
		if err != nil {
			t.Fatalf("%+v: the general checker rejects the answer: %v", q, err)
		}
		seen[fmt.Sprint(got.Status, ", by the solver: ", watched.solves > 0)]++
	}
	if len(seen) != 3 || seen["infeasible, by the solver: true"] > 0 {
		t.Errorf("want accepted optima, accepted refutations and rejected optima, but saw %v", seen)
	}
}

func TestPositivePricesNeedNoSolver(t *testing.T) {
	solver := enginetest.Best(t)
	random := rand.New(rand.NewPCG(9, 10))
	for round := range 60 {
		n := 2 + random.IntN(80)
		q := problem(t, n, 1+random.IntN(n-1))
		for range q.System.Failures() * (round % 2) {
			q.Weights = append(q.Weights, rat.New(1+random.IntN(50), 1+random.IntN(7)))
		}
		got, err := q.Solve(t.Context(), nil, Options{Method: Reduced, Propose: true})
		want, wantErr := q.Solve(t.Context(), solver, Options{Method: Reduced})
		if err != nil || wantErr != nil || !got.Plan.Equal(want.Plan) {
			t.Fatalf("%+v: the proposed plan (%v) is not the solver's (%v)", q, err, wantErr)
		}
	}
}

func TestWrongProposalsAreCaught(t *testing.T) {
	q := problem(t, 12, 4)
	scaled := func(plan protect.Plan, factor rat.Rat, alphas, betas bool) protect.Plan {
		alpha, beta := []rat.Rat{plan.Alpha(12)}, []rat.Rat(nil)
		for s := 12; s > 4; s-- {
			alpha, beta = append(alpha, plan.Alpha(s-1)), append(beta, plan.Beta(s))
		}
		if alphas {
			alpha[2] = alpha[2].Mul(factor)
		}
		if betas {
			beta[1] = beta[1].Mul(factor)
		}
		changed, err := protect.NewPlan(q.System, alpha, beta)
		if err != nil {
			t.Fatal(err)
		}
		return changed
	}
	less, more := rat.New(999_999, 1_000_000), rat.New(1_000_001, 1_000_000)
	for fault, spoil := range map[string]func(*proposal){
		"":                      func(*proposal) {},
		"sends too little":      func(p *proposal) { p.plan = scaled(p.plan, less, false, true) },
		"sends too much":        func(p *proposal) { p.plan = scaled(p.plan, more, false, true) },
		"stores too little":     func(p *proposal) { p.plan = scaled(p.plan, less, true, false) },
		"stores too much":       func(p *proposal) { p.plan = scaled(p.plan, more, true, false) },
		"is another valid plan": func(p *proposal) { p.plan = protect.MinimumStorage(q.System) },
		"lacks a step":          func(p *proposal) { p.first = p.first[1:] },
		"overcharges":           func(p *proposal) { p.first[0].Multiplier = p.first[0].Multiplier.Mul(more) },
		"has a negative weight": func(p *proposal) { p.second[0].Multiplier = p.second[0].Multiplier.Neg() },
		"cites no cut":          func(p *proposal) { p.second[0].Nodes = 3 },
		"has no second proof":   func(p *proposal) { p.second = nil },
	} {
		guess, err := q.propose()
		if err != nil {
			t.Fatal(err)
		}
		spoil(&guess)
		if _, err := q.accept(t.Context(), guess); (err == nil) != (fault == "") {
			t.Errorf("a proposal that %q: %v", fault, err)
		}
	}
}

func TestWrongLeastBudgetsAreCaught(t *testing.T) {
	q := problem(t, 12, 4)
	q.MaxStageTraffic, q.MaxStorage = model.At(rat.New(1, 2)), model.At(rat.Int(3))
	witness := protect.MinimumStorage(q.System)
	if result, err := q.refuteBudgets(t.Context(), needs(q.System), witness); err != nil || !result.Remedy.Both {
		t.Fatalf("got %+v, %v", result, err)
	}
	for i := range 2 {
		for _, factor := range []rat.Rat{rat.New(99, 100), rat.New(101, 100)} {
			wrong := needs(q.System)
			wrong[i].least = wrong[i].least.Mul(factor)
			if _, err := q.refuteBudgets(t.Context(), wrong, witness); !errors.Is(err, model.ErrDisagreement) {
				t.Errorf("%v times the least %s: %v", factor, wrong[i].rule, err)
			}
		}
	}
	if _, err := q.refuteBudgets(t.Context(), needs(q.System), protect.ClosedForm(q.System)); !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("a witness that is over the least storage: %v", err)
	}
}

func TestShadowPriceIsTheSameFromAnyProof(t *testing.T) {
	solver := enginetest.Best(t)
	q := problem(t, 14, 5)
	q.MaxStorage = model.At(rat.Int(11))
	optimum, err := q.Solve(t.Context(), solver, Options{})
	if err != nil {
		t.Fatal(err)
	}
	want, err := q.ShadowPrice(t.Context(), solver, StorageRule)
	if err != nil || want.Sign() <= 0 {
		t.Fatalf("the budget has the price %v (%v)", want, err)
	}
	foreign := bandwidthProof(problem(t, 30, 2).System)
	for _, proof := range []Proof{optimum.Proof, foreign, slices.Concat(optimum.Proof, optimum.Proof)} {
		if got, err := q.ShadowPriceFrom(t.Context(), solver, StorageRule, proof); err != nil || !got.Equal(want) {
			t.Errorf("got %v (%v), want %v", got, err, want)
		}
	}
}

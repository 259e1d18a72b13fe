package verify

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/protect"
)

// The largest n of the searches on protection.
const (
	maxSolvedNodes     = 3000
	maxFlowNodes       = 100
	maxRememberedNodes = 60
)

func protectPairs(quick, deep, limit int) func(*scope) ([]space[pair], error) {
	return func(s *scope) ([]space[pair], error) {
		all, err := s.pairs(quick, deep, limit)
		return []space[pair]{all}, err
	}
}

func protectPairsAndSample(s *scope) ([]space[pair], error) {
	all, err := s.pairs(20, 40, maxSolvedNodes)
	return []space[pair]{all, s.randomPairs(20, 200, s.depth(21, 41), s.depth(60, 100))}, err
}

// atTen returns the pairs of the paper's evaluation.
func atTen() []pair {
	var pairs []pair
	for k := 1; k < 10; k++ {
		pairs = append(pairs, pair{10, k})
	}
	return pairs
}

// protection returns the paper's program for a valid pair.
func (p pair) protection() (lp.Protection, error) {
	system, err := protect.New(p.n, p.k)
	return lp.Protection{System: system}, err
}

type optimumKey struct {
	pair
	method lp.Method
}

// optimalPlan returns the strategy OP, by the given method.
func (a *auditor) optimalPlan(ctx context.Context, p pair, method lp.Method) (protect.Plan, error) {
	solve := func() (protect.Plan, error) {
		q, err := p.protection()
		if err != nil {
			return protect.Plan{}, err
		}
		result, err := q.Solve(ctx, a.solver, lp.Options{Method: method, Jobs: 1})
		if err != nil {
			return protect.Plan{}, err
		}
		if result.Status != model.Optimal {
			return protect.Plan{}, fmt.Errorf("%w: MS protects %v, but the program is %s", model.ErrDisagreement, p, result.Status)
		}
		return result.Plan, nil
	}
	if p.n > maxRememberedNodes {
		return solve()
	}
	return remember(a, optimumKey{p, method}, solve)
}

// optima gives the strategy OP for any pair, always by the same method.
type optima func(pair) (protect.Plan, error)

func (a *auditor) optima(ctx context.Context, method lp.Method) optima {
	return func(p pair) (protect.Plan, error) { return a.optimalPlan(ctx, p, method) }
}

// judge decides a claim about optimal plans on one instance, and describes a failure.
type judge[I any] func(context.Context, optima, I) (outcome, Counterexample, error)

// onOptima completes a search from a judge. The judge sees the linear program's optima, and
// a failure is confirmed by judging again on those of the closed form.
func onOptima[I any](s search[I], method lp.Method, decide judge[I]) search[I] {
	s.test = func(ctx context.Context, a *auditor, instance I) (outcome, error) {
		o, _, err := decide(ctx, a.optima(ctx, method), instance)
		return o, err
	}
	s.explain = func(ctx context.Context, a *auditor, instance I, _ outcome) (Counterexample, error) {
		_, example, err := decide(ctx, a.optima(ctx, method), instance)
		if err != nil {
			return example, err
		}
		_, second, err := decide(ctx, a.optima(ctx, lp.Formula), instance)
		example.Confirmations = []Confirmation{
			a.solved("the linear program", example.Actual),
			{Method: "the closed form with its dual solution", Value: second.Actual},
		}
		return example, err
	}
	return s
}

// protectCommand returns the command that solves the pair's linear program.
func protectCommand(p pair) string {
	return fmt.Sprintf("workbench protect --n %d --k %d --method reduced", p.n, p.k)
}

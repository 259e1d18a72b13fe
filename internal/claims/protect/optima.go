package protect

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// The largest n of the searches.
const (
	maxSolvedNodes     = 3000
	maxFlowNodes       = 100
	maxRememberedNodes = 60
	// maxEngineNodes is the largest n at which a sweep shows the engine at work, as that costs little.
	// Beyond it, the engine solves only what a checked proposal does not.
	maxEngineNodes = 12
)

// The two independent ways to OP.
const (
	byProgram    = "the linear program"
	byClosedForm = "the closed form with its dual solution"
)

func pairsAndSample(s *audit.Scope) ([]audit.Space[pair], error) {
	all, err := s.Pairs(20, 40, maxSolvedNodes)
	random := s.RandomPairs(20, 200, s.Depth(21, 41), s.Depth(60, 100))
	return []audit.Space[pair]{all, random}, err
}

// optimalPlan returns the strategy OP, by the given method.
func optimalPlan(ctx context.Context, a *audit.Auditor, p pair, method lp.Method) (protect.Plan, error) {
	solve := func() (protect.Plan, error) {
		result, err := solveForOP(ctx, a.Solver, p, lp.Options{Method: method, Jobs: 1})
		if err != nil {
			return protect.Plan{}, err
		}
		return result.Plan, nil
	}
	if p.N > maxRememberedNodes {
		return solve()
	}
	return audit.Remember(a, optimumKey{p, method}, solve)
}

type optimumKey struct {
	pair
	method lp.Method
}

func solveForOP(ctx context.Context, solver model.Solver, p pair, options lp.Options) (*lp.ProtectionResult, error) {
	system, err := protect.New(p.N, p.K)
	if err != nil {
		return nil, err
	}
	result, err := lp.Protection{System: system}.Solve(ctx, solver, options)
	if err == nil && result.Status != model.Optimal {
		err = fmt.Errorf("%w: MS protects %v, but the program is %s", model.ErrDisagreement, p, result.Status)
	}
	return result, err
}

// optima finds OP for any pair, always by the same method.
type optima struct {
	auditor *audit.Auditor
	method  lp.Method
}

// strategies holds the paper's three plans for one system.
type strategies struct {
	pair
	Strategies[protect.Plan]
}

func (o optima) at(ctx context.Context, p pair) (strategies, error) {
	op, err := optimalPlan(ctx, o.auditor, p, o.method)
	if err != nil {
		return strategies{}, err
	}
	return strategies{p, besideBaselines(op)}, nil
}

// finding is how a claim about optimal plans fares on one instance. The example describes a failure.
type finding struct {
	outcome audit.Outcome
	example audit.Counterexample
}

// onOptima completes a test from a statement about optimal plans. The statement sees the linear
// program's optima, and a failure is confirmed by judging again on those of the closed form.
func onOptima[I any](method lp.Method, statement func(context.Context, optima, I) (finding, error), test audit.Test[I]) audit.Test[I] {
	test.Judge = func(ctx context.Context, a *audit.Auditor, instance I) (audit.Outcome, error) {
		found, err := statement(ctx, optima{a, method}, instance)
		return found.outcome, err
	}
	test.Explain = func(ctx context.Context, a *audit.Auditor, instance I) (audit.Counterexample, error) {
		first, err := statement(ctx, optima{a, method}, instance)
		if err != nil {
			return audit.Counterexample{}, err
		}
		second, err := statement(ctx, optima{a, lp.Formula}, instance)
		first.example.Confirmations = []audit.Confirmation{
			a.BySolver(byProgram, first.example.Actual),
			{Method: byClosedForm, Value: second.example.Actual},
		}
		return first.example, err
	}
	return test
}

// replay returns the command that solves the pair's linear program.
func replay(p pair) string {
	return fmt.Sprintf("workbench protect --n %d --k %d --method reduced", p.N, p.K)
}

// planTable sets plans for one system side by side.
func planTable(title string, names []string, plans ...protect.Plan) audit.Table {
	table := audit.Table{Title: title, Columns: []string{"nodes"}}
	for _, name := range names {
		table.Columns = append(table.Columns, name+" stores", name+" sends")
	}
	system := plans[0].System()
	for s := system.N(); s >= system.K(); s-- {
		row := []fmt.Stringer{rat.Int(s)}
		for _, plan := range plans {
			if s > system.K() {
				row = append(row, plan.Alpha(s), plan.Traffic(s))
			} else {
				row = append(row, plan.Alpha(s), audit.Text(""))
			}
		}
		table.Add(row...)
	}
	return table
}

package protect

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

const (
	// SolvedFailures is the largest n − k for which lp.Auto solves the program when the closed form would do.
	SolvedFailures = 30
	// maxTableStages bounds the sum of n − k over a table's rows, which the length of their numbers follows.
	maxTableStages = 10_000_000
)

// Comparison sets the paper's strategies side by side.
type Comparison struct {
	Method lp.Method
	Solver tabulate.Opener
	// Size is the size of the file, which multiplies every amount.
	Size rat.Rat
}

// Strategies holds a value for the optimum, for minimum storage and for minimum repair bandwidth.
type Strategies[T any] struct {
	OP  T `json:"op"`
	MS  T `json:"ms"`
	MRB T `json:"mrb"`
}

// StrategyNames is in the order of Strategies.All.
var StrategyNames = [3]string{"OP", "MS", "MRB"}

// All returns the values for OP, MS and MRB.
func (s Strategies[T]) All() [3]T { return [3]T{s.OP, s.MS, s.MRB} }

func eachStrategy[From, To any](s Strategies[From], convert func(From) To) Strategies[To] {
	return Strategies[To]{convert(s.OP), convert(s.MS), convert(s.MRB)}
}

// besideBaselines returns an optimal plan with those of MS and MRB for its system.
func besideBaselines(op protect.Plan) Strategies[protect.Plan] {
	return Strategies[protect.Plan]{op, protect.MinimumStorage(op.System()), protect.MinimumRepairBandwidth(op.System())}
}

func pairOf(system protect.System) tabulate.Pair { return tabulate.Pair{N: system.N(), K: system.K()} }

// Problems returns the problem without weights or budgets for each pair.
func Problems(pairs []tabulate.Pair) ([]lp.Protection, error) {
	problems := make([]lp.Protection, len(pairs))
	for i, pair := range pairs {
		system, err := protect.New(pair.N, pair.K)
		if err != nil {
			return nil, err
		}
		problems[i].System = system
	}
	return problems, nil
}

func (c Comparison) method(ctx context.Context, problem lp.Protection) (lp.Method, error) {
	if c.Method == lp.Auto && problem.System.Failures() <= SolvedFailures {
		return problem.Choose(ctx, lp.Reduced)
	}
	return problem.Choose(ctx, c.Method)
}

func admitStages(problems []lp.Protection) error {
	if totalFailures(problems) > maxTableStages {
		return fmt.Errorf("the table is %w: n − k adds up to more than %d over its rows; narrow --n or --k", model.ErrTooLarge, maxTableStages)
	}
	return nil
}

func totalFailures(problems []lp.Protection) int {
	total := 0
	for _, problem := range problems {
		total += problem.System.Failures()
	}
	return total
}

// admit refuses at once what a later row would refuse.
func (c Comparison) admit(ctx context.Context, problems []lp.Protection) error {
	if err := admitStages(problems); err != nil {
		return err
	}
	for _, problem := range problems {
		if _, err := c.method(ctx, problem); err != nil {
			return err
		}
	}
	return nil
}

// solve returns the three plans, and how the optimal one was found.
func (c Comparison) solve(ctx context.Context, problem lp.Protection) (plans Strategies[protect.Plan], solved tabulate.Solved, err error) {
	method, err := c.method(ctx, problem)
	var solver model.Solver
	if err == nil && method != lp.Formula {
		solver, err = c.Solver()
	}
	if err != nil {
		return plans, solved, err
	}
	propose := c.Method == lp.Auto && problem.System.N() > maxEngineNodes
	optimum, err := problem.Solve(ctx, solver, lp.Options{Method: method, Propose: propose, Jobs: 1})
	if err != nil {
		return plans, solved, fmt.Errorf("%v: %w", problem.System, err)
	}
	if optimum.Status != model.Optimal {
		return plans, solved, protection.ErrNoPlan
	}
	solved = tabulate.Solved{Method: string(method), Engine: optimum.Engine, Certified: optimum.Certified}
	return besideBaselines(optimum.Plan), solved, nil
}

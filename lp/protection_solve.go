package lp

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Options says how to solve a Protection.
type Options struct {
	Method Method
	// Propose lets Reduced first try a plan and dual solutions that it reads off the prices. They count only
	// if they pass an exact check against all constraints, and the solver takes over if not. Auto implies it.
	Propose bool
	// Jobs is the number of goroutines that Stream scans with, or 0 for one per core.
	Jobs int
	// Scanned, if set, is told of each batch of cuts that Stream evaluates.
	Scanned func(cuts int64)
}

// ProtectionResult is the answer to a Protection.
type ProtectionResult struct {
	// Status is Optimal or Infeasible.
	Status model.Status
	// Method is the one used, never Auto. Engine is the solver's name, "exact" for a proposal, or "none" for Formula.
	Method Method
	Engine string
	// Certified says that Status and both objectives were proved in exact arithmetic.
	// Only with packets can it be false.
	Certified bool

	// Plan has the least Objective and, among those plans, the least storage.
	Plan      protect.Plan
	Objective rat.Rat
	// Bound is the least objective if packets may be split. Without packets it is Objective.
	Bound rat.Rat
	// Proof proves Bound or, if infeasible, names the constraints that clash.
	// It is empty if they clash only in whole packets.
	Proof Proof
	// Remedy is set if infeasible.
	Remedy Remedy
}

// Solve finds the best plan. The solver may be nil for Formula.
func (q Protection) Solve(ctx context.Context, solver model.Solver, options Options) (*ProtectionResult, error) {
	method, err := q.Choose(ctx, options.Method)
	if err != nil {
		return nil, err
	}
	options.Propose = options.Propose || options.Method != method
	options.Method = method
	if options.Method == Formula {
		return q.solveByFormula(ctx)
	}
	if method == Reduced && q.Packets == 0 {
		if result := q.solveByProposal(ctx, options.Propose); result != nil {
			return result, nil
		}
	}
	result, err := q.divisible().solveLinear(ctx, solver, options)
	if err != nil {
		return nil, err
	}
	if q.Packets != 0 && result.Status == model.Optimal {
		whole, err := q.best(ctx, solver, options)
		if err != nil {
			return nil, err
		}
		result.Status, result.Plan, result.Certified = whole.Status, whole.Plan, whole.Certified
		if whole.Status == model.Infeasible {
			result.Proof, result.Objective = nil, rat.Rat{}
		}
	}
	if result.Status == model.Infeasible {
		result.Remedy, err = q.remedyBudgets(ctx, solver, options)
		return result, err
	}
	if err := q.admit(ctx, result.Plan); err != nil {
		return nil, err
	}
	result.Objective = q.Objective(result.Plan)
	return result, nil
}

// divisible returns q without the demand for whole packets.
func (q Protection) divisible() Protection {
	q.Packets = 0
	return q
}

// best minimises both objectives, and takes the solver's word.
func (q Protection) best(ctx context.Context, solver model.Solver, options Options) (*ProtectionResult, error) {
	p, problem, err := q.pose(ctx, solver, options)
	if err != nil {
		return nil, err
	}
	search := optimize.Open(solver, problem)
	defer search.Close()
	found, err := search.Optimize(ctx, optimize.Least(p.Bandwidth()), optimize.Least(p.Storage()))
	switch {
	case errors.Is(err, model.ErrTooLarge) && options.Method == Full:
		count, _ := cuts.Count(context.WithoutCancel(ctx), q.System)
		return nil, fmt.Errorf("%w. Or, in place of all %v cuts, %s", err, count, q.remedy())
	case err != nil:
		return nil, err
	case found.Status == model.Unbounded:
		return nil, fmt.Errorf("%w: %s calls the bounded program %s unbounded", model.ErrDisagreement, solver.Name(), p.Name)
	}
	result := &ProtectionResult{Status: found.Status, Method: options.Method, Engine: found.First().Engine, Certified: found.Certified()}
	if found.Status == model.Optimal {
		result.Proof = p.proof(p.Program, found.First().Duals)
		result.Plan, err = p.Plan(found.Values())
	}
	return result, err
}

// solveLinear confirms the solver's answer by the rules' own definitions.
func (q Protection) solveLinear(ctx context.Context, solver model.Solver, options Options) (*ProtectionResult, error) {
	result, err := q.best(ctx, solver, options)
	if err != nil {
		return nil, err
	}
	if result.Status == model.Optimal {
		result.Bound = q.Objective(result.Plan)
		return result, q.confirm(ctx, result.Proof, blend{bandwidth: rat.Int(1)}, result.Bound)
	}
	result.Proof, err = q.clash(ctx, solver, options)
	return result, err
}

package protection

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// BandwidthProgram writes out the program of the first objective, with the cuts that the method
// lists. Its optimum is in the unit of the file's size.
func (r Request) BandwidthProgram(ctx context.Context, cuts lp.Method) (*model.Program, error) {
	p, err := r.Problem.Program(ctx, cuts)
	if err != nil {
		return nil, err
	}
	return r.inUnits(p.Program), nil
}

// StorageProgram is BandwidthProgram for the second objective. It solves the first, and keeps only its optima.
func (r Request) StorageProgram(ctx context.Context, cuts lp.Method, engine model.Solver) (*model.Program, error) {
	p, err := r.Problem.Program(ctx, cuts)
	if err != nil {
		return nil, err
	}
	first, err := r.Problem.Solve(ctx, engine, lp.Options{})
	if err != nil {
		return nil, err
	}
	if first.Status != model.Optimal {
		return nil, errors.New("no plan meets the budgets, so there is no least bandwidth to hold; leave out --objective storage, or raise the budgets")
	}
	program, optimum := p.Program, &model.Solution{Objective: first.Objective.Mul(rat.Int(r.Problem.Packets))}
	if r.Problem.Packets == 0 {
		first.Method = cuts // its proof needs only the essential cuts, which either listing has
		program, optimum, err = r.Problem.Certificate(ctx, first)
		if err != nil {
			return nil, err
		}
		program.Remarks = append(program.Remarks, "Only the plans of least bandwidth are feasible: each row in the proof of that bandwidth is an equation, and each variable that it prices is fixed.")
	}
	optimize.KeepOptimal(program, "least_bandwidth", optimize.Least(p.Bandwidth()), optimum)
	program.SetObjective(model.Minimize, p.Storage())
	return r.inUnits(program), nil
}

// inUnits gives the objective the unit of the file's size. So it does the variables, unless they count
// packets, or the size is so far from 1 that the rows would fall foul of a solver's absolute tolerances.
func (r Request) inUnits(p *model.Program) *model.Program {
	const largestSize = 1000
	size := r.Scaled(rat.Int(1))
	if r.Problem.Packets > 0 || size.Cmp(rat.Int(1)) < 0 || size.Cmp(rat.Int(largestSize)) > 0 {
		unit := size.Quo(rat.Int(max(r.Problem.Packets, 1)))
		sense, objective := p.Objective()
		p.SetObjective(sense, objective.Times(unit))
		if r.Problem.Packets == 0 {
			p.Remarks = append(p.Remarks, fmt.Sprintf("The variables count files, which keeps the rows well scaled. The objective is for a file of size %v.", size))
		}
		return p
	}
	for row := range model.Row(p.NumRows()) {
		relation, rhs := p.RHS(row)
		p.SetRHS(row, relation, r.Scaled(rhs))
	}
	scaled := func(bound model.Bound) model.Bound {
		bound.Value = r.Scaled(bound.Value)
		return bound
	}
	for v, variable := range p.Variables() {
		p.SetBounds(model.Var(v), scaled(variable.Lower), scaled(variable.Upper))
	}
	return p
}

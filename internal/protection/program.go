package protection

import (
	"context"
	"errors"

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

// StorageProgram is BandwidthProgram for the second objective. It solves the first, to hold it at its least.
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
	least := first.Objective.Mul(rat.Int(max(r.Problem.Packets, 1)))
	optimize.Hold(p.Family("least_bandwidth", "the bandwidth stays at its least"), optimize.Least(p.Bandwidth()), least)
	p.SetObjective(model.Minimize, p.Storage())
	return r.inUnits(p.Program), nil
}

// inUnits rescales p. Whole packets stay the variables' unit; other variables take the unit of the size.
func (r Request) inUnits(p *model.Program) *model.Program {
	if r.Problem.Packets > 0 {
		packet := r.Scaled(rat.New(1, r.Problem.Packets))
		sense, objective := p.Objective()
		p.SetObjective(sense, objective.Times(packet))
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

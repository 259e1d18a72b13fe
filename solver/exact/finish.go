package exact

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/model"
)

// Finish returns a solver that takes each answer of proposer as a suggestion only.
//
// For a linear program it starts the exact simplex at the proposed basis, pivots on if that is
// not exactly optimal, and so always certifies. For an integer program it rechecks the proposed
// point exactly, then tries within a fixed effort to prove the answer by branch and bound, or
// to better it; an answer left unproved is not Certified, and has the Bound that was proved.
// Where proposer fails on a linear program, the engine solves it alone and the Solution names it.
func Finish(proposer model.Solver) model.Solver { return finisher{proposer} }

type finisher struct{ proposer model.Solver }

func (f finisher) Name() string { return f.proposer.Name() }

// Session lets model.Session keep the proposer's state between solves.
func (f finisher) Session() (model.Solver, func()) {
	proposer, release := model.Session(f.proposer)
	return finisher{proposer}, release
}

func (f finisher) Solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	if err := p.Err(); err != nil {
		return nil, err
	}
	if p.HasIntegers() {
		return f.solveInteger(ctx, p)
	}
	proposal, err := f.proposer.Solve(ctx, p)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return takeOver(ctx, p, err)
	}
	s := newSimplex(p, proposal.Basis)
	if proposal.Status == model.Optimal {
		if solution, err := s.asOptimum(ctx); err == nil && model.Check(p, solution) == nil {
			solution.Engine, solution.Certified = f.Name(), true
			return solution, nil
		}
	}
	s.suspects = proposal.Duals
	if len(proposal.Ray) == s.n {
		s.lead = proposal.Ray
	}
	return solveLinear(ctx, s, f.Name())
}

func takeOver(ctx context.Context, p *model.Program, failure error) (*model.Solution, error) {
	if !fits(p) {
		return nil, fmt.Errorf("%w: %w, and %s is past the exact engine's limits; use a smaller instance or rounder numbers",
			model.ErrTooLarge, failure, p.Name)
	}
	return solveAlone(ctx, p, nil)
}

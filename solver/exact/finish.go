package exact

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// proofWork is the effort, in coefficients visited, spent on proving a proposed integer answer.
// It is a count and not a time, so whether an answer is certified is the same on every machine.
const proofWork = 30_000_000

// Finish returns a solver that takes each answer of proposer as a suggestion only.
//
// For a linear program it starts the exact simplex at the proposed basis, pivots on if that is
// not exactly optimal, and so always certifies. For an integer program it rechecks the proposed
// point exactly, then tries within a fixed effort to prove the answer by branch and bound, or
// to better it; an answer left unproved is not Certified. Where proposer fails, or its point
// is infeasible, the engine solves the program alone and the Solution names it.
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
	proposal, err := f.proposer.Solve(ctx, p)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return takeOver(ctx, p, err)
	case p.HasIntegers():
		return f.finishInteger(ctx, p, proposal)
	}
	s := newSimplex(p, proposal.Basis)
	if proposal.Status == model.Optimal {
		if solution, err := s.asOptimum(ctx); err == nil && model.Check(p, solution) == nil {
			solution.Engine, solution.Certified = f.Name(), true
			return solution, nil
		}
	}
	s.suspects = proposal.Duals
	return solveLinear(ctx, s, f.Name())
}

func takeOver(ctx context.Context, p *model.Program, failure error) (*model.Solution, error) {
	if !fits(p) {
		return nil, fmt.Errorf("%w: %w, and %s is past the exact engine's limits; use a smaller instance or rounder numbers",
			model.ErrTooLarge, failure, p.Name)
	}
	return solveAlone(ctx, p, nil)
}

func (f finisher) finishInteger(ctx context.Context, p *model.Program, proposal *model.Solution) (*model.Solution, error) {
	if proposal.Status == model.Unbounded {
		return takeOver(ctx, p, fmt.Errorf("%s gives no ray for an integer program", f.Name()))
	}
	answer := &model.Solution{Status: proposal.Status, Engine: f.Name()}
	if proposal.Status == model.Optimal {
		point, err := exactPoint(ctx, p, proposal.Values)
		if err != nil {
			return takeOver(ctx, p, fmt.Errorf("the point of %s fails in exact arithmetic (%w)", f.Name(), err))
		}
		_, objective := p.Objective()
		answer.Values, answer.Objective = point, objective.At(point)
		answer.Certified = len(objective) == 0
	}
	if answer.Certified || p.SkipProof || !fits(p) {
		return answer, nil
	}
	t := newTree(p, proofWork)
	if answer.Status == model.Optimal {
		t.offer(answer.Values)
	}
	err := t.search(ctx)
	if err != nil && !errors.Is(err, errEffortSpent) && !errors.Is(err, model.ErrTooLarge) {
		return nil, err
	}
	return integerAnswer(t, f.Name(), err == nil)
}

// exactPoint keeps the proposed integers and computes the best continuous values for them.
func exactPoint(ctx context.Context, p *model.Program, proposed []rat.Rat) ([]rat.Rat, error) {
	if len(proposed) != len(p.Variables()) {
		return nil, errors.New("it has the wrong length")
	}
	continuous := false
	for _, variable := range p.Variables() {
		continuous = continuous || !variable.Integer
	}
	if !continuous {
		return proposed, model.CheckPoint(p, proposed)
	}
	s := newSimplex(p, nil)
	for j, variable := range p.Variables() {
		if variable.Integer {
			s.lower[j] = model.At(proposed[j])
			s.upper[j] = model.At(proposed[j])
		}
	}
	status, err := s.solve(ctx)
	if err != nil {
		return nil, err
	}
	if status != model.Optimal {
		return nil, fmt.Errorf("its integers leave the rest %s", status)
	}
	point := s.solution(status).Values
	return point, model.CheckPoint(p, point)
}

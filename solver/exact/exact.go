// Package exact solves programs in rational arithmetic, by the simplex method and by branch
// and bound. It works alone, as the built-in engine, or finishes what a floating-point engine
// proposes. Every linear answer has passed model.Check before it is returned.
package exact

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/model"
)

// The limits of the engine on its own. Finishing a proposed basis has none.
const (
	maxVariables        = 5_000
	maxIntegerVariables = 2_000
	maxTerms            = 2_000_000
)

const name = "exact"

// New returns the built-in engine. It refuses, with model.ErrTooLarge, a program of more than
// 5,000 variables (2,000 if any is an integer) or 2,000,000 non-zero coefficients.
func New() model.Solver { return engine{} }

type engine struct{}

func (engine) Name() string { return name }

func (engine) Solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	return solveAlone(ctx, p, nil)
}

// Session lets model.Session resume from the last basis.
func (engine) Session() (model.Solver, func()) { return &session{}, func() {} }

type session struct{ last *model.Basis }

func (*session) Name() string { return name }

func (s *session) Solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	solution, err := solveAlone(ctx, p, s.last)
	if err == nil {
		s.last = solution.Basis
	}
	return solution, err
}

func solveAlone(ctx context.Context, p *model.Program, start *model.Basis) (*model.Solution, error) {
	if err := p.Err(); err != nil {
		return nil, err
	}
	if !fits(p) {
		return nil, fmt.Errorf("%w: %s has %d variables and %d coefficients, and the exact engine's limits are %d and %d; use HiGHS (workbench setup) or a smaller instance",
			model.ErrTooLarge, p.Name, len(p.Variables()), p.NumTerms(), variableLimit(p), maxTerms)
	}
	if !p.HasIntegers() {
		return solveLinear(ctx, newSimplex(p, start), name)
	}
	return branchAlone(ctx, p)
}

func variableLimit(p *model.Program) int {
	if p.HasIntegers() {
		return maxIntegerVariables
	}
	return maxVariables
}

func fits(p *model.Program) bool {
	return len(p.Variables()) <= variableLimit(p) && p.NumTerms() <= maxTerms
}

func solveLinear(ctx context.Context, s *simplex, engine string) (*model.Solution, error) {
	status, err := s.solve(ctx)
	if err != nil {
		return nil, err
	}
	solution := s.solution(status)
	if err := model.Check(s.program, solution); err != nil {
		return nil, rejected(s.program, err)
	}
	solution.Engine, solution.Certified = engine, true
	return solution, nil
}

func rejected(p *model.Program, reason error) error {
	return fmt.Errorf("%w: the checker rejects the exact engine's answer to %s: %w", model.ErrDisagreement, p.Name, reason)
}

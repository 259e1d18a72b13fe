package solving

import (
	"context"

	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
)

// clash proves an infeasible problem so, and names as few rows as it can that are to blame.
// They have weights, unless they could be met without the demand for integers.
func (s *session) clash(ctx context.Context, proof *model.Solution) ([]Reason, optimize.Minimality, error) {
	conflict, err := s.conflict(ctx, proof)
	if err != nil {
		return nil, "", err
	}
	if s.prover != nil && conflict.Minimality == optimize.Smallest {
		conflict.Minimality = optimize.Irreducible // fewer of the cuts that were never generated might do
	}
	stories, err := s.prove(ctx, nil, [][]model.Multiplier{conflict.Duals, proof.Duals}, true)
	if conflict.Duals != nil {
		return s.reasons(optimize.Objective{}, conflict.Duals, stories), conflict.Minimality, err
	}
	var reasons []Reason
	for _, row := range conflict.Rows {
		reasons = append(reasons, s.reason(row, stories))
	}
	return reasons, conflict.Minimality, err
}

func (s *session) conflict(ctx context.Context, proof *model.Solution) (optimize.Conflict, error) {
	if known := optimize.ConflictOf(proof.Duals); !s.Program.HasIntegers() && known.IsBeyondShrinking(s.Program) {
		return known, nil
	}
	relaxed := s.Program.Clone()
	for v := range relaxed.Variables() {
		relaxed.Variables()[v].Integer = false // the clone's variables are its own
	}
	found, err := optimize.FindClash(ctx, s.options.Solver, optimize.Problem{Program: relaxed}, func(string) bool { return true })
	if err != nil {
		return optimize.Conflict{}, err
	}
	s.options.reportf("looking for a smaller clash")
	if !found.Slack.Finite || !found.Slack.Value.IsZero() {
		return optimize.ShrinkConflict(ctx, s.options.Solver, relaxed, optimize.ConflictOf(found.Duals))
	}
	return optimize.ShrinkConflict(ctx, s.options.Solver, s.Program, optimize.Conflict{Rows: optimize.CitedRows(proof, s.Program.NumRows())})
}

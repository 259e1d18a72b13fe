// Package optimize answers questions about any program whose rows may be too many to write out:
// its optimum under objectives in order, its frontier, ranges, shadow prices and clashes, and
// a certificate.
//
// An optimum over some of the rows that violates none of the others is an optimum over all,
// and its duals prove that. So rows are generated only as points violate them.
package optimize

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

// ErrInfeasible is the error for a question about the optima of a problem that has none.
var ErrInfeasible = errors.New("no point meets the constraints")

// ErrUnbounded is the error for a question about an objective that improves without end.
var ErrUnbounded = errors.New("the objective is unbounded")

// Problem is a program and the rows that it does not list. A Search adds to Program.
type Problem struct {
	Program *model.Program
	// Separate returns no row if the point meets all unlisted rows. Otherwise it returns at least
	// one that the point violates, and perhaps other valid ones. It is nil if all rows are listed.
	Separate func(context.Context, Point) ([]Row, error)
	// SlowToSeparate says that Separate costs more than a solve.
	SlowToSeparate bool
}

// Point is a value for each variable.
type Point struct {
	Values []rat.Rat
	// Ray says that Values is a direction in which the listed rows leave an objective unbounded.
	// It violates a row if it does so with the row's constant taken as 0.
	Ray bool
}

// Row is a generated constraint, with the name that it will have in the program.
type Row struct {
	Family, Meaning string
	Indices         []int
	Constraint      model.Constraint
}

// AddTo lists the row in a program.
func (r Row) AddTo(p *model.Program) model.Row {
	return p.Family(r.Family, r.Meaning).Require(r.Constraint, r.Indices...)
}

// Objective is a sum to minimise or maximise.
type Objective struct {
	Sense model.Sense
	Terms model.Expr
}

// Least returns the objective that minimises the terms.
func Least(terms model.Expr) Objective { return Objective{model.Minimize, terms} }

// Most returns the objective that maximises the terms.
func Most(terms model.Expr) Objective { return Objective{model.Maximize, terms} }

// cost returns the terms whose minimum the objective seeks.
func (o Objective) cost() model.Expr {
	if o.Sense == model.Maximize {
		return o.Terms.Times(rat.Int(-1))
	}
	return o.Terms
}

// Search solves one Problem again and again, and keeps the rows that it has generated.
// It is for one goroutine.
type Search struct {
	Problem
	// KeepUnfinished makes an answer of what a search among integers has when it is stopped or reaches
	// its limit. Its status is then model.Feasible or model.Unknown, and Unfinished says why.
	KeepUnfinished bool
	Unfinished     error

	engine  model.Solver
	session model.Solver
	release func()
}

// Open starts a search. Close it when done.
func Open(solver model.Solver, problem Problem) *Search {
	s := &Search{Problem: problem, engine: solver}
	s.session, s.release = model.Session(solver)
	return s
}

// Close frees the solver's state.
func (s *Search) Close() { s.release() }

// solve returns an exact answer, even from a floating-point engine that was handed in bare.
func (s *Search) solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	if s.engine == nil {
		return nil, errors.New("there is no solver; open one with solver.Open")
	}
	solution, err := s.session.Solve(ctx, p)
	// Without a point there is nothing to separate, and so no way on.
	if unfinished, ok := errors.AsType[*model.UnfinishedError](err); ok && s.KeepUnfinished && (s.Separate == nil || unfinished.Best.Values != nil) {
		s.Unfinished = unfinished.Cause
		return unfinished.Best, nil
	}
	if err != nil || isExact(p, solution) {
		return solution, err
	}
	s.release()
	s.session, s.release = model.Session(exact.Finish(s.engine))
	return s.session.Solve(ctx, p)
}

// isExact lets an integer answer go without proof, if its point is feasible.
func isExact(p *model.Program, solution *model.Solution) bool {
	switch {
	case solution.Certified:
		return true
	case !p.HasIntegers():
		return false
	}
	return solution.Status == model.Infeasible || solution.Status == model.Optimal && model.CheckPoint(p, solution.Values) == nil
}

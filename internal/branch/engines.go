// Package branch is branch and bound that leaves a proof.
//
// A floating-point engine solves the relaxations, if there is one. Any multipliers give a valid bound,
// so its duals are used as they are, and a relaxation is solved exactly only where they fall short.
// The search is trusted with nothing: an answer counts once model.CheckLemmas has passed it.
package branch

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/model"
)

// ErrEffortSpent ends a search that has reached its limit of work or of memory.
var ErrEffortSpent = errors.New("effort spent")

// Row is Lower ≤ Σ Value·x[Index] ≤ Upper, in floating point.
type Row struct {
	Index        []int32
	Value        []float64
	Lower, Upper float64
}

// Relaxation is a linear program in a floating-point engine. Each solve starts from the last basis.
type Relaxation interface {
	AddRows(rows []Row) error
	// Solve minimises within the ranges. The estimate's slices last until the next call.
	Solve(ctx context.Context, lower, upper []float64) Estimate
	// Basis returns where the last solve ended, or nil.
	Basis() *model.Basis
	// Tableau returns the weights with which the tight rows add up to the basic variable v
	// and non-basic ones, or nil.
	Tableau(v model.Var) []float64
	Close()
}

// Estimate is a floating-point engine's answer. Its Status is Optimal, Infeasible or Unknown.
type Estimate struct {
	Status model.Status
	// Duals has a weight for each row: its price or, if infeasible, a Farkas ray.
	Values, Duals []float64
	Pivots        int
}

// Guide is a floating-point engine that can steer a search.
type Guide interface {
	// Relax opens a program with these costs and no rows.
	Relax(cost []float64) (Relaxation, error)
	// Propose solves an integer program within a number of nodes. If those run out or ctx ends,
	// the status is Feasible or Unknown.
	Propose(ctx context.Context, p *model.Program, nodes int) (*model.Solution, error)
}

// Exact solves linear programs in rational arithmetic.
type Exact interface {
	// Solve minimises within the ranges, from start or else from the last basis of p.
	// It returns the work done, and ErrEffortSpent if that would pass effort.
	Solve(ctx context.Context, p *model.Program, lower, upper []model.Bound, start *model.Basis, effort int64) (*model.Solution, int64, error)
}

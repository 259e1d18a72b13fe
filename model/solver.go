package model

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/rat"
)

var (
	// ErrTooLarge is wrapped by the error for a request past a stated size limit.
	ErrTooLarge = errors.New("too large")
	// ErrDisagreement is wrapped by the error for two trusted methods that give
	// different answers, or for a proof that fails its check.
	ErrDisagreement = errors.New("trusted methods disagree")
)

// Solver solves programs. It is safe for concurrent use.
type Solver interface {
	// Name identifies the engine: "exact" or "highs 1.15.1".
	Name() string
	// Solve returns the answer to p; infeasible and unbounded are answers, not errors.
	// When ctx ends first, the error wraps ctx.Err().
	Solve(ctx context.Context, p *Program) (*Solution, error)
}

// Session returns a solver for one goroutine that solves one program again and again while
// its rows grow or its bounds, right-hand sides and objective change. Each solve starts from
// where the last one ended, if the engine can do that. Call release when done.
//
// An engine takes part by having a method Session() (Solver, func()).
func Session(s Solver) (session Solver, release func()) {
	if resuming, ok := s.(interface{ Session() (Solver, func()) }); ok {
		return resuming.Session()
	}
	return s, func() {}
}

// Status is the kind of answer.
type Status string

// The kinds of answer.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	// Feasible and Unknown are what an unfinished search has: some point, or none. See UnfinishedError.
	Feasible Status = "feasible"
	Unknown  Status = "unknown"
)

// Multiplier is the non-zero weight of one row in a proof.
type Multiplier struct {
	Row   Row
	Value rat.Rat
}

// Solution is a solver's answer.
type Solution struct {
	Status Status
	// Engine is the Name of the solver.
	Engine string
	// Certified says that Status, and Objective if optimal, were proved in exact arithmetic.
	Certified bool

	// Objective is the optimal value.
	Objective rat.Rat
	// Values is indexed by Var: an optimal point or, if unbounded, a feasible one.
	Values []rat.Rat
	// Duals is a linear program's proof, by rising Row. At an optimum each is the row's shadow
	// price: the objective's change per unit of right-hand side. If infeasible they are a Farkas
	// ray: positive on AtLeast rows and negative on AtMost rows, they add the rows up to an
	// inequality that no point within the variables' bounds meets.
	Duals []Multiplier
	// Ray is indexed by Var: a direction from Values that improves the objective without end.
	Ray []rat.Rat
	// Basis is where a linear program's simplex ended, if known.
	Basis *Basis

	// Bound is a value that no point of an integer program beats. At a certified optimum it is Objective.
	Bound Bound
	// Lemmas is an integer program's proof, of Bound or of infeasibility. The last one states that:
	// its terms are the objective's, negated for a maximum, or there are none.
	Lemmas []Lemma
}

// Basis identifies a vertex. It has as many tight rows as basic variables.
type Basis struct {
	// Basic variables take their values from the tight rows.
	Basic []Var
	// Tight rows hold with equality.
	Tight []Row
	// AtUpper lists the other variables that sit at their upper bound rather than their lower.
	AtUpper []Var
}

// ReducedCosts returns c − Aᵀy for the multipliers y, indexed by Var.
func (p *Program) ReducedCosts(duals []Multiplier) []rat.Rat {
	costs := make([]rat.Rat, len(p.variables))
	for _, term := range p.objective {
		if p.has(term.Var) { // Err reports any other
			costs[term.Var] = term.Coef
		}
	}
	var terms Expr
	for _, dual := range duals {
		terms = p.AppendTerms(terms[:0], dual.Row)
		for _, term := range terms {
			costs[term.Var] = costs[term.Var].Sub(dual.Value.Mul(term.Coef))
		}
	}
	return costs
}

// RestrictToOptima narrows a linear program to the set of its optimal points, given one
// certified optimum, so that a second objective can choose among them. By complementary
// slackness that set is where every priced row is tight and every priced variable stays put.
// Unlike a row that pins the first objective, this adds no long fraction for an engine to round.
func (p *Program) RestrictToOptima(optimum *Solution) {
	for v, cost := range p.ReducedCosts(optimum.Duals) {
		if !cost.IsZero() {
			p.SetBounds(Var(v), At(optimum.Values[v]), At(optimum.Values[v]))
		}
	}
	for _, dual := range optimum.Duals {
		p.rows.heads[dual.Row].relation = Equal
	}
}

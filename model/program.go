// Package model builds linear and integer programs with exact coefficients, defines
// the Solver that every engine implements, and checks solutions in exact arithmetic.
//
// A Program is
//
//	minimise or maximise  cᵀx
//	subject to            aᵢᵀx ≤, = or ≥ bᵢ  for each row i
//	                      lⱼ ≤ xⱼ ≤ uⱼ        for each variable j, some of them integer.
//
// Rows belong to named families, so a formulation reads like its equations.
package model

import (
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// Var identifies a variable. Variables count from 0 in the order they were added.
type Var int32

// Bound is one side of a variable's range. The zero Bound means no limit.
type Bound struct {
	Value  rat.Rat
	Finite bool
}

// At returns the finite bound at value.
func At(value rat.Rat) Bound { return Bound{Value: value, Finite: true} }

// Variable describes one unknown.
type Variable struct {
	// Name is a word and its indices, joined by underscores: "beta_6", "send_2_14".
	Name         string
	Lower, Upper Bound
	Integer      bool
	// Magnitude is the rough size of a continuous variable's value, or 0 if that is near 1.
	// Floating-point engines scale by it; it never changes the optimum.
	Magnitude float64
}

// Term is a coefficient times a variable.
type Term struct {
	Coef rat.Rat
	Var  Var
}

// Expr is a sum of terms. A variable may occur more than once.
type Expr []Term

// Sum returns the sum of the variables.
func Sum(vars ...Var) Expr {
	sum := make(Expr, len(vars))
	for i, v := range vars {
		sum[i] = Term{rat.Int(1), v}
	}
	return sum
}

// Plus appends coef·v to e. As with append, the result may share e's memory.
func (e Expr) Plus(coef rat.Rat, v Var) Expr { return append(e, Term{coef, v}) }

// At evaluates e at the given values, which are indexed by Var.
func (e Expr) At(values []rat.Rat) rat.Rat {
	var sum rat.Rat
	for _, term := range e {
		sum = sum.Add(term.Coef.Mul(values[term.Var]))
	}
	return sum
}

// appendCanonical appends e to dst, sorted by variable, with repeats added up and zeros dropped.
func (e Expr) appendCanonical(dst Expr) Expr {
	start := len(dst)
	dst = append(dst, e...)
	terms := dst[start:]
	byVar := func(a, b Term) int { return int(a.Var - b.Var) }
	if !slices.IsSortedFunc(terms, byVar) {
		slices.SortFunc(terms, byVar)
	}
	dst = dst[:start]
	for i := 0; i < len(terms); {
		term := terms[i]
		for i++; i < len(terms) && terms[i].Var == term.Var; i++ {
			term.Coef = term.Coef.Add(terms[i].Coef)
		}
		if !term.Coef.IsZero() {
			dst = append(dst, term)
		}
	}
	return dst
}

// Sense says whether the objective is minimised or maximised.
type Sense int8

// The two senses.
const (
	Minimize Sense = iota
	Maximize
)

// Program is a linear or mixed-integer program. Solvers only read it, so several may
// share one; changing it while it is being solved is not safe.
type Program struct {
	// Name identifies the program in exported files and messages.
	Name string
	// SkipProof tells an engine that the caller proves an integer program's answer by an
	// argument of its own, so the engine need not spend time on one.
	SkipProof bool

	variables []Variable
	sense     Sense
	objective Expr
	families  []*Family
	rows      rowStore
}

// New returns an empty program, which minimises 0.
func New(name string) *Program { return &Program{Name: name} }

// Add adds a variable.
func (p *Program) Add(v Variable) Var {
	p.variables = append(p.variables, v)
	return Var(len(p.variables) - 1)
}

// NonNegative adds a continuous variable that is at least 0.
func (p *Program) NonNegative(name string) Var {
	return p.Add(Variable{Name: name, Lower: At(rat.Int(0))})
}

// Binary adds a variable that is 0 or 1.
func (p *Program) Binary(name string) Var {
	return p.Add(Variable{Name: name, Lower: At(rat.Int(0)), Upper: At(rat.Int(1)), Integer: true})
}

// Variables returns the variables, indexed by Var. The caller must not modify them.
func (p *Program) Variables() []Variable { return p.variables }

// SetBounds replaces the range of v.
func (p *Program) SetBounds(v Var, lower, upper Bound) {
	p.variables[v].Lower, p.variables[v].Upper = lower, upper
}

// HasIntegers reports whether any variable must be an integer.
func (p *Program) HasIntegers() bool {
	return slices.ContainsFunc(p.variables, func(v Variable) bool { return v.Integer })
}

// SetObjective replaces the objective.
func (p *Program) SetObjective(sense Sense, objective Expr) {
	p.sense, p.objective = sense, objective.appendCanonical(nil)
}

// Objective returns the objective, sorted by variable. The caller must not modify it.
func (p *Program) Objective() (Sense, Expr) { return p.sense, p.objective }

// Clone returns a copy that can be changed without affecting p.
// Vars and Rows of p identify the same things in the copy.
func (p *Program) Clone() *Program {
	clone := *p
	clone.variables = slices.Clone(p.variables)
	clone.rows = p.rows.clone()
	clone.families = make([]*Family, len(p.families))
	for i, family := range p.families {
		copied := *family
		copied.program = &clone
		clone.families[i] = &copied
	}
	return &clone
}

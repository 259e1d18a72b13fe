// Package model builds linear and integer programs with exact coefficients, defines
// the Solver that every engine implements, and checks solutions in exact arithmetic.
//
// A Program is
//
//	minimise or maximise  cᵀx
//	subject to            aᵢᵀx ≤, = or ≥ bᵢ  for each row i
//	                      lⱼ ≤ xⱼ ≤ uⱼ        for each variable j, some of them integer.
//
// Rows belong to named families and have two sides, so a formulation reads like its equations:
//
//	once.Require(model.LE(send, file), node, slot)
package model

import (
	"cmp"
	"fmt"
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
	// Remarks are sentences that head an exported file.
	Remarks []string
	// SkipProof tells an engine that the caller proves an integer program's answer by an
	// argument of its own, so the engine need not spend time on one.
	SkipProof bool

	variables []Variable
	sense     Sense
	objective Expr
	families  []*Family
	rows      rowStore
	err       error
}

// New returns an empty program, which minimises 0.
func New(name string) *Program { return &Program{Name: name} }

// Err returns the first misuse of p: a row, bound or objective with a Var that p lacks.
// Solvers, checkers and writers return it too, so it need not be tested after every call.
// A Var is only a position, so one from another program passes if p has that position.
func (p *Program) Err() error {
	if p.err != nil {
		return p.err
	}
	// The objective may be set before its variables are added, so it is tested only now.
	for _, term := range p.objective {
		if !p.has(term.Var) {
			return p.foreign(term.Var, "the objective")
		}
	}
	return nil
}

func (p *Program) has(v Var) bool { return 0 <= v && int(v) < len(p.variables) }

func (p *Program) foreign(v Var, user string) error {
	return fmt.Errorf("in program %q, %s uses variable %d of another program; use only the Vars that this one returned", p.Name, user, v)
}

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
	if !p.has(v) {
		p.err = cmp.Or(p.err, p.foreign(v, "a bound"))
		return
	}
	p.variables[v].Lower, p.variables[v].Upper = lower, upper
}

// HasIntegers reports whether any variable must be an integer.
func (p *Program) HasIntegers() bool {
	return slices.ContainsFunc(p.variables, func(v Variable) bool { return v.Integer })
}

// SetObjective replaces the objective.
func (p *Program) SetObjective(sense Sense, objective Expr) {
	p.sense = sense
	p.objective = objective.appendCanonical(nil)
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

// Package solving answers questions about any system at given parameters: its optimum, its frontier
// and its capacity. It proves each answer, and checks small systems against explicit max-flow.
package solving

import (
	"slices"
	"sync/atomic"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/history"
	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/history/script"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Instance is a system with a value for each parameter.
type Instance struct {
	// Name is the model's, as the user gave it.
	Name       string
	Parameters []Parameter
	// Problem has the variables and the requirements. Solving works on a copy of its program.
	Problem optimize.Problem
	// Origins says where each of the first rows is written, if the system is a file.
	Origins    []mistake.Place
	Quantities []Quantity
	Objectives []Objective
	// Fixed lists the variables that the user gave a value, which is both of their bounds.
	Fixed []model.Var
	// Storage is nil for a plain program.
	Storage *Storage
	// Notes are for the user.
	Notes []string
}

// Parameter is a parameter's value.
type Parameter struct {
	Name string
	// Text is the value as it can be given on the command line. Number or Truth is set if it is one.
	Text   string
	Number *rat.Rat
	Truth  *bool
}

// Int returns the value, if it is a whole number that fits 32 bits.
func (p Parameter) Int() (int, bool) {
	if p.Number == nil {
		return 0, false
	}
	n, whole := p.Number.Int64()
	return int(n), whole && n == int64(int32(n))
}

// Minimizing returns the instance of a program whose quantities are its objectives, in order.
func Minimizing(program *model.Program, quantities ...Quantity) *Instance {
	in := &Instance{Problem: optimize.Problem{Program: program}, Quantities: quantities}
	for _, quantity := range quantities {
		in.Objectives = append(in.Objectives, Objective{Quantity: quantity})
	}
	return in
}

// Quantity is a named linear expression.
type Quantity struct {
	Name   string
	Form   linear.Form
	Origin mistake.Place
}

// Objective is a quantity to minimise or maximise.
type Objective struct {
	Quantity
	Sense model.Sense
}

func (o Objective) terms() optimize.Objective {
	return optimize.Objective{Sense: o.Sense, Terms: o.Form.Terms}
}

// Storage is the part of a system that fails, repairs and is read.
type Storage struct {
	System  event.System
	Scripts *script.Set
	// Locate finds an event in the model's file, and Step is where step is defined.
	Locate func(event.Place) mistake.Place
	Step   mistake.Place

	// graph is built once, for all the instances that differ only in their fixed variables.
	graph atomic.Pointer[history.Graph]
}

// Clone returns an instance whose variables can be fixed, and rows added, without changing this one.
func (in *Instance) Clone() *Instance {
	clone := *in
	clone.Problem.Program = in.Problem.Program.Clone()
	clone.Origins, clone.Objectives = slices.Clip(in.Origins), slices.Clip(in.Objectives)
	clone.Fixed, clone.Notes = slices.Clip(in.Fixed), slices.Clip(in.Notes)
	return &clone
}

// Text writes a form with the names of the instance's variables.
func (in *Instance) Text(form linear.Form) string {
	return form.Text(linear.NamesIn(in.Problem.Program))
}

// Names returns the names of the quantities, and then those of the variables.
func (in *Instance) Names() []string {
	var names []string
	for _, quantity := range in.Quantities {
		names = append(names, quantity.Name)
	}
	for _, variable := range in.Problem.Program.Variables() {
		names = append(names, variable.Name)
	}
	return names
}

// Find returns the quantity, or else the variable, with a name.
func (in *Instance) Find(name string) (Quantity, bool) {
	switch i := slices.Index(in.Names(), name); {
	case i < 0:
		return Quantity{}, false
	case i < len(in.Quantities):
		return in.Quantities[i], true
	default:
		variable := model.Var(i - len(in.Quantities))
		return Quantity{Name: name, Form: linear.Of(model.Sum(variable)), Origin: mistake.Place{File: in.Name}}, true
	}
}

// FixedValues returns the point with the fixed variables' values, and 0 for the others.
func (in *Instance) FixedValues() []rat.Rat {
	variables := in.Problem.Program.Variables()
	values := make([]rat.Rat, len(variables))
	for _, v := range in.Fixed {
		values[v] = variables[v].Lower.Value
	}
	return values
}

// FixedAt returns the instance with every variable fixed.
func (in *Instance) FixedAt(values []rat.Rat) *Instance {
	fixed := in.Clone()
	fixed.Fixed = nil
	for v, value := range values {
		fixed.Problem.Program.SetBounds(model.Var(v), model.At(value), model.At(value))
		fixed.Fixed = append(fixed.Fixed, model.Var(v))
	}
	return fixed
}

// OpenVariables lists those that an amount depends on, and that are not fixed.
func (in *Instance) OpenVariables() []model.Var {
	if in.Storage == nil {
		return nil
	}
	var open []model.Var
	for _, amount := range in.Storage.Scripts.Amounts {
		for _, term := range amount.Form.Terms {
			if amount.Carried && !slices.Contains(in.Fixed, term.Var) {
				open = append(open, term.Var)
			}
		}
	}
	slices.Sort(open)
	return slices.Compact(open)
}

package system

import (
	"context"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/programfile"
)

// Program is an LP or MPS file as a model without parameters.
type Program struct{ instance *solving.Instance }

// NewProgram takes a file that was read from a path.
func NewProgram(path string, file *programfile.File) *Program {
	in := &solving.Instance{Name: path, Problem: optimize.Problem{Program: file.Program}, Notes: file.Notes}
	for _, line := range file.Lines {
		in.Origins = append(in.Origins, mistake.Place{File: path, Line: line, Column: 1})
	}
	sense, terms := file.Program.Objective()
	objective := solving.Quantity{Name: file.Objective, Form: linear.Form{Terms: terms, Constant: file.Constant}, Origin: mistake.Place{File: path}}
	in.Objectives = []solving.Objective{{Quantity: objective, Sense: sense}}
	p := &Program{in}
	if !p.MayKnow(objective.Name) {
		in.Quantities = []solving.Quantity{objective}
	}
	return p
}

// ParameterNames returns none.
func (p *Program) ParameterNames() []string { return nil }

// Families returns none, as the variables have no indices.
func (p *Program) Families() []modelfile.Family { return nil }

// MayKnow reports whether the name is a variable's.
func (p *Program) MayKnow(name string) bool {
	return slices.ContainsFunc(p.instance.Problem.Program.Variables(), func(v model.Variable) bool { return v.Name == name })
}

// Draft fixes a variable by each setting.
func (p *Program) Draft(_ context.Context, settings []modelfile.Setting) (*modelfile.Draft, error) {
	if err := modelfile.CheckRepeats(settings); err != nil {
		return nil, err
	}
	return drafted(p.instance.Clone(), nil, settings)
}

// Package models solves model files: storage systems, or plain linear and integer programs, written in a
// few lines of Starlark. It holds the shipped ones too. docs/model-files.md describes the language.
package models

import (
	"context"
	"embed"
	"os"

	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Shipped holds the shipped models, each as NAME.star.
//
//go:embed *.star
var Shipped embed.FS

// Model is a compiled model file. It is safe for concurrent use.
type Model struct {
	// Jobs is how many goroutines check a proof, or 0 for one per core.
	Jobs int
	// SkipMaxFlow leaves out the extra check of small systems by explicit max-flow, which takes
	// about a tenth of a second. Answers are certified all the same.
	SkipMaxFlow bool

	file *modelfile.File
}

// Load compiles the shipped model with that name, or else the file at that path.
func Load(ctx context.Context, name string) (*Model, error) {
	return wrap(modelfile.Shelf{Files: Shipped}.Load(ctx, name, os.Stdin))
}

// Parse compiles a model from its text. Errors call it by the name.
func Parse(name, text string) (*Model, error) { return wrap(modelfile.Parse(name, text)) }

func wrap(file *modelfile.File, err error) (*Model, error) {
	if err != nil {
		return nil, err
	}
	return &Model{file: file}, nil
}

// Setting gives a parameter its value, or fixes a variable.
type Setting struct{ setting modelfile.Setting }

// Int sets a name to a whole number.
func Int(name string, n int) Setting { return Number(name, rat.Int(n)) }

// Number sets a name to an exact number.
func Number(name string, x rat.Rat) Setting { return Setting{modelfile.NumberSetting(name, x)} }

// ParseSettings reads settings as the command line does: "n=10", "w=[1,1/2]", "energy=@FILE".
func ParseSettings(ctx context.Context, arguments ...string) ([]Setting, error) {
	parsed, err := modelfile.ParseSettings(ctx, arguments, modelfile.Files{Stdin: os.Stdin})
	if err != nil {
		return nil, err
	}
	settings := make([]Setting, len(parsed))
	for i := range parsed {
		settings[i].setting = parsed[i]
	}
	return settings, nil
}

func (m *Model) instance(ctx context.Context, settings []Setting) (*solving.Instance, error) {
	inner := make([]modelfile.Setting, len(settings))
	for i := range settings {
		inner[i] = settings[i].setting
	}
	return m.file.Instantiate(ctx, inner)
}

func (m *Model) options(solver model.Solver) solving.Options {
	options := solving.Options{Solver: solver, Jobs: m.Jobs}
	if m.SkipMaxFlow {
		options.MaxFlow = solving.FlowNever
	}
	return options
}

// Point has the value of every quantity and variable, by name.
type Point map[string]rat.Rat

func pointAt(in *solving.Instance, values []rat.Rat) Point {
	point := Point{}
	for v, variable := range in.Problem.Program.Variables() {
		point[variable.Name] = values[v]
	}
	for _, quantity := range in.Quantities {
		point[quantity.Name] = quantity.Form.At(values)
	}
	return point
}

// Solution is the answer to a model's objectives.
type Solution struct {
	Status model.Status
	// Certified says that the answer was proved in exact arithmetic, over all histories.
	// Only with integer variables can it be false.
	Certified bool
	// Objectives has the optimal values in order, and Point the optimum. Both are nil unless there is one.
	Objectives []rat.Rat
	Point      Point
}

// Solve takes the model's objectives in order.
func (m *Model) Solve(ctx context.Context, solver model.Solver, settings ...Setting) (*Solution, error) {
	in, err := m.instance(ctx, settings)
	if err != nil {
		return nil, err
	}
	found, err := solving.Solve(ctx, in, m.options(solver))
	if err != nil {
		return nil, err
	}
	solution := &Solution{Status: found.Status, Certified: found.Certified}
	if found.Status == model.Optimal {
		solution.Point = pointAt(in, found.Values)
		for _, objective := range in.Objectives {
			solution.Objectives = append(solution.Objectives, objective.Form.At(found.Values))
		}
	}
	return solution, nil
}

// Frontier returns the certified vertices of the trade-off between the quantities or variables a and b,
// by rising a. There are none if the model is infeasible.
func (m *Model) Frontier(ctx context.Context, solver model.Solver, a, b string, settings ...Setting) ([]Point, error) {
	in, err := m.instance(ctx, settings)
	if err != nil {
		return nil, err
	}
	axes, err := in.Axes([]string{a, b})
	if err != nil {
		return nil, err
	}
	frontier, err := solving.FindFrontier(ctx, in, axes, m.options(solver))
	if err != nil {
		return nil, err
	}
	var vertices []Point
	for _, values := range frontier.Vertices {
		vertices = append(vertices, pointAt(in, values))
	}
	return vertices, nil
}

// Capacity returns the certified least cut over all histories, which is unset if it is unlimited.
// The settings must fix every variable that an amount depends on.
func (m *Model) Capacity(ctx context.Context, settings ...Setting) (model.Bound, error) {
	in, err := m.instance(ctx, settings)
	if err != nil {
		return model.Bound{}, err
	}
	capacity, err := solving.FindCapacity(ctx, in, m.options(nil))
	if err != nil {
		return model.Bound{}, err
	}
	return capacity.Number()
}

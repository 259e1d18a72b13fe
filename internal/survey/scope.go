// Package survey sweeps a model over ranges of its parameters and variables. It makes the model
// a subject of check and guess, and computes its tables and frontiers.
package survey

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/system"
	"github.com/dss-workbench/workbench/model"
)

// Point has one setting for each range of a scope.
type Point []modelfile.Setting

func (p Point) String() string { return strings.Join(p.words(), " ") }

func (p Point) words() []string {
	words := make([]string, len(p))
	for i, setting := range p {
		words[i] = setting.Name + "=" + setting.Text
	}
	return words
}

// Grid is every combination of the ranges' values. The last range runs fastest.
type Grid []modelfile.Range

// size returns the number of points, or an error past the limit.
func (g Grid) size(limit int64) (int64, error) {
	size := int64(1)
	for _, r := range g {
		if size > limit/int64(len(r.Values)) {
			return 0, fmt.Errorf("the sweep is %w: the ranges have more than the limit of %d combinations; narrow them", model.ErrTooLarge, limit)
		}
		size *= int64(len(r.Values))
	}
	return size, nil
}

func (g Grid) at(index int64) Point {
	point := make(Point, len(g))
	for i, r := range slices.Backward(g) {
		count := int64(len(r.Values))
		point[i] = r.Values[index%count]
		index /= count
	}
	return point
}

func (g Grid) String() string {
	words := make([]string, len(g))
	for i, r := range g {
		words[i] = r.Name + "=" + r.Text
	}
	return strings.Join(words, " ")
}

// Swept names the ranges that have several values.
func (g Grid) Swept() []string {
	var names []string
	for _, r := range g {
		if len(r.Values) > 1 {
			names = append(names, r.Name)
		}
	}
	return names
}

// inOrderOf puts the names first, in their order, and the other ranges after them by their names.
// So which instance is the smallest does not depend on the order of a command line.
func (g Grid) inOrderOf(names []string) Grid {
	rank := func(r modelfile.Range) int {
		if i := slices.Index(names, r.Name); i >= 0 {
			return i
		}
		return len(names)
	}
	return slices.SortedFunc(slices.Values(g), func(a, b modelfile.Range) int {
		if rank(a) != rank(b) {
			return rank(a) - rank(b)
		}
		return strings.Compare(a.Name, b.Name)
	})
}

// Model is a model as the user named and amended it.
type Model struct {
	system.Model
	Name       string
	Amendments modelfile.Amendments
}

// Scope is a model with the grid of its instances.
type Scope struct {
	Model
	Grid Grid

	size int64
	// first is the smallest instance, with no variable fixed. It tells which names the model has.
	first *solving.Instance
	// variables names the ranges that fix variables, which need no new run of the model.
	variables []string
	recent    recent
	witness   *Witness
}

// Open checks the ranges against the model. Its error is a modelfile.ErrAssumption if they hold no instance.
func Open(ctx context.Context, m Model, ranges []modelfile.Range) (*Scope, error) {
	s := &Scope{Model: m, Grid: Grid(ranges).inOrderOf(m.ParameterNames())}
	var err error
	s.size, err = s.Grid.size(audit.MaxInstances)
	if err != nil {
		return nil, err
	}
	point, err := s.firstPoint(ctx)
	if err == nil {
		s.first, err = s.instantiate(ctx, point)
	}
	if err != nil {
		return nil, err
	}
	for _, v := range s.first.Fixed {
		s.variables = append(s.variables, s.first.Problem.Program.Variables()[v].Name)
	}
	if given, fixed := s.split(point); len(fixed) > 0 {
		s.first, err = s.instantiate(ctx, given)
	}
	return s, err
}

// split parts a point into what the model's run needs, and the fixed variables. The rest is for other models.
func (s *Scope) split(point Point) (given, fixed Point) {
	for _, setting := range point {
		switch {
		case slices.Contains(s.variables, setting.Name):
			fixed = append(fixed, setting)
		case slices.ContainsFunc(s.Grid, func(r modelfile.Range) bool { return r.Name == setting.Name }):
			given = append(given, setting)
		}
	}
	return given, fixed
}

func (s *Scope) firstPoint(ctx context.Context) (Point, error) {
	const mostTried = 1_000_000
	var refusal error
	for index := range min(s.size, mostTried) {
		_, refusal = s.Draft(ctx, s.Grid.at(index))
		if !errors.Is(refusal, modelfile.ErrAssumption) {
			return s.Grid.at(index), refusal
		}
	}
	if s.size > mostTried {
		return nil, fmt.Errorf("%s takes none of the first %d combinations of the ranges; narrow them\n%w", s.Name, mostTried, refusal)
	}
	if s.size > 1 {
		return nil, fmt.Errorf("the ranges hold no instance of %s; change them\n%w", s.Name, refusal)
	}
	return nil, refusal
}

func (s *Scope) instantiate(ctx context.Context, point Point) (*solving.Instance, error) {
	draft, err := s.Draft(ctx, point)
	if err != nil {
		return nil, err
	}
	return s.finish(ctx, draft)
}

func (s *Scope) finish(ctx context.Context, draft *modelfile.Draft) (*solving.Instance, error) {
	in, err := draft.Finish(ctx)
	if err != nil {
		return nil, err
	}
	return in, s.Amendments.Apply(ctx, in)
}

// Notes returns what the smallest instance has to tell the user.
func (s *Scope) Notes() []string { return s.first.Notes }

// chunk keeps a unit of work short, since an instance may take long, and yet the units few.
func chunk(size int64) int64 { return min(1+size/2000, 64) }

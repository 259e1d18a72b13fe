package survey

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/internal/base/ordered"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/tabulate"
)

// maxModels is the most models side by side.
const maxModels = 8

// Comparison is one model, or several side by side, over one grid. Each takes the ranges that it has a name for.
type Comparison struct {
	Grid  Grid
	Where string
	Notes []string
	sides []side
	size  int64
}

type side struct {
	*Scope
	definitions []definition
	// where is nil if every instance counts.
	where *expr.Condition
}

// Compare checks the ranges, and a condition unless it is empty, against each model.
func Compare(ctx context.Context, models []Model, ranges []modelfile.Range, where string) (*Comparison, error) {
	if len(models) > maxModels {
		return nil, fmt.Errorf("there are %d models, and the limit is %d; name fewer", len(models), maxModels)
	}
	var names []string
	for i, m := range models {
		if slices.ContainsFunc(models[:i], func(other Model) bool { return other.Name == m.Name }) {
			return nil, fmt.Errorf("%s is named twice; leave out one", m.Name)
		}
		names = append(names, m.ParameterNames()...)
	}
	c := &Comparison{Grid: Grid(ranges).inOrderOf(names), Where: where}
	var err error
	c.size, err = c.Grid.size(tabulate.MaxRows)
	for i := 0; i < len(models) && err == nil; i++ {
		err = c.add(ctx, models[i], c.rangesOf(models[i], models))
	}
	return c, err
}

// rangesOf leaves out those that are meant for other models. One that no model knows stays, to be refused.
func (c *Comparison) rangesOf(m Model, all []Model) []modelfile.Range {
	var own []modelfile.Range
	for _, r := range c.Grid {
		if m.MayKnow(r.Name) || !slices.ContainsFunc(all, func(other Model) bool { return other.MayKnow(r.Name) }) {
			own = append(own, r)
		} else {
			c.Notes = append(c.Notes, fmt.Sprintf("%s does not take %s.", m.Name, r.Name))
		}
	}
	return own
}

func (c *Comparison) add(ctx context.Context, m Model, ranges []modelfile.Range) error {
	scope, err := Open(ctx, m, ranges)
	if err != nil {
		return err
	}
	s := side{Scope: scope, definitions: scope.definitions(c.Grid)}
	if c.Where != "" {
		s.where, err = expr.Parse(c.Where, audit.NamesOf(s.definitions))
	}
	if err != nil {
		return fmt.Errorf("in --where, for %s: %w", m.Name, err)
	}
	c.sides = append(c.sides, s)
	c.Notes = append(c.Notes, scope.Notes()...)
	return nil
}

// Models returns their names.
func (c *Comparison) Models() []string {
	var names []string
	for _, s := range c.sides {
		names = append(names, s.Name)
	}
	return names
}

// Takes reports whether a model has a use for a name. It has none for the range of another model.
func (c *Comparison) Takes(model, name string) bool {
	named := func(r modelfile.Range) bool { return r.Name == name }
	own := c.sides[slices.Index(c.Models(), model)].Grid
	return slices.ContainsFunc(own, named) || !slices.ContainsFunc(c.Grid, named)
}

// Quantities returns the names of the first model's.
func (c *Comparison) Quantities() []string {
	first := c.sides[0].first
	return first.Names()[:len(first.Quantities)]
}

func (s side) lookup(c *Case) expr.Lookup { return audit.LookupIn(s.definitions, c) }

// open returns nil for a point that the model refuses, or that fails the condition.
func (s side) open(ctx context.Context, point Point, options solving.Options) (*Case, error) {
	c, err := s.at(ctx, point, options)
	included := err == nil
	if included && s.where != nil {
		included, err = s.where.Holds(ctx, s.lookup(c))
	}
	if errors.Is(err, modelfile.ErrAssumption) || errors.Is(err, audit.ErrInfeasible) {
		err = nil
	}
	if !included {
		return nil, err
	}
	return c, err
}

// Head says which instance an answer is about.
type Head struct {
	Model string `json:"model"`
	// Parameters has the model's, with their defaults, and then the other ranges' values.
	Parameters ordered.Object[string] `json:"parameters"`
}

// each asks a question of every instance, and returns the answers point by point. It sweeps
// through package tabulate, so after a stop the finished points come with the error.
func each[T any](ctx context.Context, c *Comparison, options solving.Options, ask func(ctx context.Context, side int, head Head, c *Case) (T, error)) ([][]T, error) {
	options.Jobs = 1
	indices := make([]int64, c.size)
	for i := range indices {
		indices[i] = int64(i)
	}
	lines, err := tabulate.Rows(ctx, "instances", indices, func(ctx context.Context, index int64) ([]T, error) {
		point := c.Grid.at(index)
		var line []T
		for i, s := range c.sides {
			opened, err := s.open(ctx, point, options)
			if opened != nil {
				var answer T
				answer, err = ask(ctx, i, Head{s.Name, opened.settings()}, opened)
				line = append(line, answer)
			}
			if err != nil {
				return nil, audit.Locate(s.Name+" "+point.String(), err)
			}
		}
		return line, nil
	})
	lines = slices.DeleteFunc(lines, func(line []T) bool { return len(line) == 0 })
	if len(lines) == 0 && err == nil && !sweep.Partial(ctx) {
		err = errors.New("no instance meets --where; loosen it, or widen the ranges")
	}
	return lines, err
}

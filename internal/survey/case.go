package survey

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/base/ordered"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// run is a model that has taken its parameters. The cases that differ only in fixed variables share one.
type run struct {
	key        string
	parameters []solving.Parameter
	instance   *solving.Instance
}

// recent holds the last few runs. A grid's variables run fastest, so that is enough.
type recent struct {
	sync.Mutex
	runs []run
}

func (r *recent) find(key string) (run, bool) {
	r.Lock()
	defer r.Unlock()
	i := slices.IndexFunc(r.runs, func(known run) bool { return known.key == key })
	if i < 0 {
		return run{}, false
	}
	return r.runs[i], true
}

func (r *recent) add(latest run) {
	const most = 4
	r.Lock()
	defer r.Unlock()
	r.runs = append([]run{latest}, r.runs[:min(len(r.runs), most-1)]...)
}

// Case is one instance of a scope. It is built, solved and cut only when a value needs that.
type Case struct {
	// parameters has the model's, with their defaults, and then the fixed variables.
	parameters []solving.Parameter
	instance   func() (*solving.Instance, error)
	solve      func() (*solving.Solution, error)
	// cut gives the capacity at the fixed variables, and at the optimum for the others.
	cut func() (model.Bound, error)
	// solution and capacity are set once they have been found.
	solution *solving.Solution
	capacity *solving.Capacity
}

// at returns the case at a point, or a modelfile.ErrAssumption.
func (s *Scope) at(ctx context.Context, point Point, options solving.Options) (*Case, error) {
	given, fixed := s.split(point)
	shared, found := s.recent.find(given.String())
	var draft *modelfile.Draft
	if !found {
		var err error
		draft, err = s.Draft(ctx, given)
		if err != nil {
			return nil, err
		}
		shared = run{key: given.String(), parameters: draft.Parameters}
	}

	c := &Case{parameters: slices.Clone(shared.parameters)}
	for _, setting := range point {
		if _, listed := c.parameter(setting.Name); !listed {
			c.parameters = append(c.parameters, setting.Parameter())
		}
	}
	c.instance = sync.OnceValues(func() (in *solving.Instance, err error) {
		if !found {
			shared.instance, err = s.finish(ctx, draft)
		}
		if err != nil || len(fixed) == 0 {
			return shared.instance, err
		}
		if !found {
			s.recent.add(shared)
		}
		return withFixed(shared.instance, fixed)
	})
	c.solve = sync.OnceValues(func() (*solving.Solution, error) { return c.findSolution(ctx, options) })
	c.cut = sync.OnceValues(func() (model.Bound, error) { return c.findCapacity(ctx, options) })
	return c, nil
}

func withFixed(shared *solving.Instance, fixed Point) (*solving.Instance, error) {
	in := shared.Clone()
	variables := in.Names()[len(in.Quantities):]
	for _, setting := range fixed {
		v := slices.Index(variables, setting.Name)
		if v < 0 {
			return nil, mistake.Place{File: in.Name}.Errorf("there is no variable %s to fix; narrow the ranges, or add --where", setting.Name)
		}
		if err := setting.Fix(in, model.Var(v)); err != nil {
			return nil, mistake.Place{File: in.Name}.Errorf("%w", err)
		}
	}
	return in, nil
}

func (c *Case) parameter(name string) (solving.Parameter, bool) {
	i := slices.IndexFunc(c.parameters, func(p solving.Parameter) bool { return p.Name == name })
	if i < 0 {
		return solving.Parameter{}, false
	}
	return c.parameters[i], true
}

func (c *Case) settings() ordered.Object[string] {
	var all ordered.Object[string]
	for _, p := range c.parameters {
		all.Add(p.Name, p.Text)
	}
	return all
}

func (c *Case) findSolution(ctx context.Context, options solving.Options) (*solving.Solution, error) {
	in, err := c.instance()
	if err != nil {
		return nil, err
	}
	c.solution, err = solving.Solve(ctx, in, options)
	return c.solution, err
}

// optimum returns the optimal point, or audit.ErrInfeasible.
func (c *Case) optimum() ([]rat.Rat, error) {
	solution, err := c.solve()
	switch {
	case err != nil:
		return nil, err
	case solution.Status == model.Infeasible:
		return nil, audit.ErrInfeasible
	case solution.Status == model.Unbounded:
		return nil, solution.Unbounded
	}
	return solution.Values, nil
}

// valueOf needs no optimum for a form whose variables are all fixed.
func (c *Case) valueOf(in *solving.Instance, form linear.Form) (rat.Rat, error) {
	if !slices.ContainsFunc(form.Terms, func(term model.Term) bool { return !slices.Contains(in.Fixed, term.Var) }) {
		return form.At(in.FixedValues()), nil
	}
	values, err := c.optimum()
	if err != nil {
		return rat.Rat{}, err
	}
	return form.At(values), nil
}

func (c *Case) findCapacity(ctx context.Context, options solving.Options) (model.Bound, error) {
	in, err := c.instance()
	if err != nil {
		return model.Bound{}, err
	}
	if len(in.OpenVariables()) > 0 {
		values, err := c.optimum()
		if err != nil {
			return model.Bound{}, err
		}
		in = in.FixedAt(values)
	}
	c.capacity, err = solving.FindCapacity(ctx, in, options)
	if errors.Is(err, solving.ErrNegative) {
		return model.Bound{}, audit.ErrInfeasible
	}
	if err != nil {
		return model.Bound{}, err
	}
	return c.capacity.Number()
}

// certified refuses an answer that rests on the solver's word.
func (c *Case) certified() error {
	if c.solution != nil && !c.solution.Certified {
		return fmt.Errorf("the integer program is %w to be solved exactly; use smaller parameters", model.ErrTooLarge)
	}
	return nil
}

package solving

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/history"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Capacity is the least cut of a storage system, whatever the model requires or minimises.
type Capacity struct {
	*Instance
	// Open lists the variables that amounts depend on, and that were not fixed.
	Open []model.Var
	// Forms is the capacity as their minimum, with the fixed variables put in. Each is the least
	// somewhere. Without open variables there is one, a number. There is none if the capacity is unlimited.
	Forms []linear.Form
	// Stories has the history of each form, if there is one or they were asked for, unless they were too many to keep.
	Stories []*Story
	// Values has the fixed variables' values, and 0 for the others.
	Values   []rat.Rat
	Evidence *Evidence
}

// FindCapacity finds and proves the largest file that every collector of every history can get.
func FindCapacity(ctx context.Context, in *Instance, options Options) (*Capacity, error) {
	if in.Storage == nil {
		return nil, mistake.Place{File: in.Name}.Errorf("only a model with start(), step() and read() has a capacity; use 'workbench solve' on a plain program")
	}
	c := &Capacity{Instance: in, Open: in.OpenVariables(), Values: in.FixedValues()}
	if err := c.checkAmounts(); err != nil {
		return nil, err
	}
	if in.Storage.Scripts.SeveralSizes() {
		noted := *in
		noted.Notes = append(slices.Clip(in.Notes), "The collectors need files of different sizes. The capacity is the least that any of them gets, whatever it needs; "+
			"for the largest file, make its size a variable and maximize it with 'workbench solve'.")
		c.Instance = &noted
	}
	p, err := newProver(ctx, in.Storage, options)
	if err != nil {
		return nil, err
	}
	c.Evidence = p.evidence
	cuts, bounds, err := c.leastCuts(ctx, p)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(cuts, func(a, b history.Cut) int { return c.compare(a.Capacity, b.Capacity) })
	for _, cut := range cuts {
		c.Forms = append(c.Forms, c.withFixed(cut.Capacity))
	}
	c.Stories, err = p.proveCuts(ctx, cuts, options.Explain || len(c.Open) == 0)
	if err != nil {
		return nil, err
	}
	if err := p.proveBounds(ctx, bounds); err != nil {
		return nil, err
	}
	if err := p.checkFlows(ctx, c.forFlow(bounds), cuts); err != nil {
		return nil, err
	}
	return c, nil
}

// Number returns the capacity, which is unset if it is unlimited. It needs every variable fixed.
func (c *Capacity) Number() (model.Bound, error) {
	switch {
	case len(c.Forms) == 0:
		return model.Bound{}, nil
	case len(c.Open) > 0:
		return model.Bound{}, fmt.Errorf("the capacity of %s depends on %s; give that a value", c.Name, c.Problem.Program.Variables()[c.Open[0]].Name)
	}
	return model.At(c.Forms[0].Constant), nil
}

// ErrNegative marks fixed variables that make an amount negative, where there is no capacity.
var ErrNegative = errors.New("cannot be negative")

func (c *Capacity) checkAmounts() error {
	for _, amount := range c.Storage.Scripts.Amounts {
		if !amount.Carried {
			continue
		}
		form := c.withFixed(amount.Form)
		if len(form.Terms) == 0 && form.Constant.Sign() < 0 {
			return c.Storage.Locate(amount.Place).Errorf("the amount %s is %v, and %w; give the variables other values", c.Text(amount.Form), form.Constant, ErrNegative)
		}
	}
	return nil
}

// withFixed puts the fixed variables' values into a form.
func (c *Capacity) withFixed(form linear.Form) linear.Form {
	open := slices.DeleteFunc(slices.Clone(form.Terms), func(term model.Term) bool { return slices.Contains(c.Fixed, term.Var) })
	return linear.Form{Terms: open, Constant: form.At(c.Values)}
}

// compare orders forms by their coefficients, the first open variable's first.
func (c *Capacity) compare(a, b linear.Form) int {
	difference := c.withFixed(a.Sub(b).Collected())
	if len(difference.Terms) == 0 {
		return difference.Constant.Sign()
	}
	return difference.Terms[0].Coef.Sign()
}

// forFlow turns each ray into a point, as max-flow needs one.
func (c *Capacity) forFlow(bounds []bound) []bound {
	inside := slices.IndexFunc(bounds, bound.isPoint)
	if inside < 0 {
		return nil
	}
	points := slices.Clone(bounds)
	for i, b := range bounds {
		if !b.Ray {
			continue
		}
		values := slices.Clone(bounds[inside].Values)
		for v := range values {
			values[v] = values[v].Add(b.Values[v])
		}
		least := slices.MinFunc(c.Forms, func(f, g linear.Form) int { return f.At(values).Cmp(g.At(values)) })
		points[i] = bound{Point: optimize.Point{Values: values}, floor: model.At(least.At(values))}
	}
	return points
}

// leastCuts returns the cuts whose minimum is the capacity, and the bounds that prove no other is needed.
func (c *Capacity) leastCuts(ctx context.Context, p *prover) ([]history.Cut, []bound, error) {
	space := newSpace(c)
	if len(space.axes) > maxDimensions {
		return nil, nil, fmt.Errorf("the capacity is %w as a formula: %d variables are open, and the limit is %d; fix some with NAME=VALUE",
			model.ErrTooLarge, len(c.Open), maxDimensions)
	}
	cone, err := newCone(ctx, len(space.axes)+1, space.domain())
	if err != nil {
		return nil, nil, err
	}
	if !cone.hasPoints() {
		return nil, nil, mistake.Place{File: c.Name}.Errorf("some amount is negative whatever the open variables are; give the fixed ones other values")
	}
	var cuts []history.Cut
	var bounds []bound
	for corner := cone.untested(); corner != nil; corner = cone.untested() {
		p.reportf("%d forms", len(cuts))
		point, scale := space.point(corner.at)
		distances, err := p.graph.Search(ctx, point.Values, point.Ray)
		if err != nil {
			return nil, nil, disagreement(ctx, err)
		}
		cut, least, found := distances.Least()
		switch {
		case !found:
			return nil, []bound{space.anyPoint(cone)}, nil
		case least.Mul(scale).Cmp(corner.height) >= 0:
			corner.tested = true
			// That no cut is below 0 needs no check, but forFlow needs one point.
			if !corner.height.IsZero() || !point.Ray && !slices.ContainsFunc(bounds, bound.isPoint) {
				bounds = append(bounds, bound{Point: point, floor: model.At(corner.height.Quo(scale))})
			}
		default:
			cuts = append(cuts, cut)
			if err := cone.lower(ctx, space.coefficients(cut.Capacity)); err != nil {
				return nil, nil, err
			}
		}
	}
	var needed []history.Cut
	for _, i := range cone.neededRoofs() {
		needed = append(needed, cuts[i])
	}
	return needed, bounds, nil
}

// space gives the open variables coordinates that are never negative. A free one is the difference
// of two. The last coordinate scales the constants, so where it is 0 there is a direction and no point.
type space struct {
	*Capacity
	axes model.Expr
}

func newSpace(c *Capacity) space {
	s := space{Capacity: c}
	for _, v := range c.Open {
		s.axes = append(s.axes, v.Times(rat.Int(1)))
		if !c.Problem.Program.Variables()[v].Lower.Finite {
			s.axes = append(s.axes, v.Times(rat.Int(-1)))
		}
	}
	return s
}

func (s space) coefficients(form linear.Form) vector {
	form = s.withFixed(form)
	coefficients := make(vector, len(s.axes), len(s.axes)+1)
	for i, axis := range s.axes {
		coefficients[i] = form.Coefficient(axis.Var).Mul(axis.Coef)
	}
	return append(coefficients, form.Constant)
}

// domain lists what may not be negative: each amount, and what a binary variable lacks of 1.
func (s space) domain() []vector {
	var walls []vector
	for _, amount := range s.Storage.Scripts.Amounts {
		if amount.Carried {
			walls = append(walls, s.coefficients(amount.Form))
		}
	}
	for _, v := range s.Open {
		if upper := s.Problem.Program.Variables()[v].Upper; upper.Finite {
			walls = append(walls, s.coefficients(linear.Number(upper.Value).Sub(linear.Of(model.Sum(v)))))
		}
	}
	return walls
}

// point returns the point or ray that is 1/scale of the coordinates.
func (s space) point(at vector) (point optimize.Point, scale rat.Rat) {
	scale = at[len(s.axes)]
	point.Values = slices.Clone(s.Values)
	if scale.IsZero() {
		scale, point.Ray = rat.Int(1), true
		clear(point.Values)
	}
	for i, axis := range s.axes {
		point.Values[axis.Var] = point.Values[axis.Var].Add(at[i].Mul(axis.Coef).Quo(scale))
	}
	return point, scale
}

// anyPoint returns the bound that says, of some point, that there is no cut.
func (s space) anyPoint(cone *cone) bound {
	i := slices.IndexFunc(cone.corners, (*corner).isPoint)
	point, _ := s.point(cone.corners[i].at)
	return bound{Point: point, unlimited: true}
}

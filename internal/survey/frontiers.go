package survey

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/ordered"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Frontiers is the trade-off between two quantities on every instance of a comparison.
type Frontiers struct {
	*Comparison
	Between [2]string
	Curves  []Curve
	Engine  string
	// Complete is false after a stop or an error. The curves that are there are whole.
	Complete bool
}

// Curve is one certified frontier.
type Curve struct {
	Head
	// Status is optimal or infeasible.
	Status   model.Status              `json:"status"`
	Vertices []ordered.Object[rat.Rat] `json:"vertices"`
}

// Frontiers finds them between the named quantities, or by default the first model's first two.
func (c *Comparison) Frontiers(ctx context.Context, between []string, options solving.Options) (*Frontiers, error) {
	for _, s := range c.sides {
		axes, err := s.first.Axes(between)
		if err != nil {
			return nil, err
		}
		between = []string{axes[0].Name, axes[1].Name}
	}
	options.Jobs = 1
	lines, err := each(ctx, c, options, func(ctx context.Context, _ int, head Head, instance *Case) (Curve, error) {
		return findCurve(ctx, head, instance, between, options)
	})
	if len(lines) == 0 {
		return nil, err
	}
	found := &Frontiers{Comparison: c, Between: [2]string(between), Engine: options.Solver.Name(), Complete: err == nil}
	seen := map[string]bool{}
	for _, curve := range slices.Concat(lines...) {
		curve.Parameters = slices.DeleteFunc(curve.Parameters, func(p ordered.Member[string]) bool { return !c.Takes(curve.Model, p.Key) })
		if key := fmt.Sprint(curve.Head); !seen[key] {
			seen[key] = true
			found.Curves = append(found.Curves, curve)
		}
	}
	return found, err
}

func findCurve(ctx context.Context, head Head, c *Case, between []string, options solving.Options) (Curve, error) {
	in, err := c.instance()
	if err != nil {
		return Curve{}, err
	}
	axes, err := in.Axes(between)
	if err != nil {
		return Curve{}, err
	}
	frontier, err := solving.FindFrontier(ctx, in, axes, options)
	if err != nil {
		return Curve{}, err
	}
	curve := Curve{Head: head, Status: frontier.Status, Vertices: make([]ordered.Object[rat.Rat], len(frontier.Vertices))}
	for i, values := range frontier.Vertices {
		for _, axis := range axes {
			curve.Vertices[i].Add(axis.Name, axis.Form.At(values))
		}
	}
	return curve, nil
}

// FewestCurves returns how many there will be at least, without solving anything. It stops counting past most.
func (c *Comparison) FewestCurves(ctx context.Context, most int) int {
	count := 0
	for _, s := range c.sides {
		for index := int64(0); index < s.size && count <= most && s.where == nil; index++ {
			if _, err := s.at(ctx, s.Grid.at(index), solving.Options{}); err == nil {
				count++
			}
		}
	}
	return count
}

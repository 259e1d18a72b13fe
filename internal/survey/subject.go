package survey

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Witness is the histories that show a counterexample, with their cuts.
type Witness struct {
	Instance *solving.Instance
	// Values is nil if the instance is infeasible. The cuts are then those that clash.
	Values  []rat.Rat
	Stories []*solving.Story
	// Worst says that there is one history, the worst. Otherwise their cuts bound the optimum.
	Worst bool
}

// Witness returns that of the counterexample that the scope's subject has confirmed, or nil.
// A nil scope has none.
func (s *Scope) Witness() *Witness {
	if s == nil || s.witness == nil || len(s.witness.Stories) == 0 {
		return nil
	}
	return s.witness
}

// Subject returns the scope as check and guess take it. Flags are those that say how its files were read.
func (s *Scope) Subject(ctx context.Context, flow solving.FlowCheck, flags []string) audit.Checkable {
	definitions := s.definitions(s.Grid)
	for i, d := range definitions {
		definitions[i].Value = func(c *Case, arguments []rat.Rat) (rat.Rat, error) {
			value, err := d.Value(c, arguments)
			if uncertain := c.certified(); uncertain != nil {
				return rat.Rat{}, uncertain
			}
			return value, err
		}
	}
	open := func(ctx context.Context, a *audit.Auditor, point Point) (*Case, error) {
		c, err := s.at(ctx, point, solving.Options{Solver: a.Solver, Jobs: 1, Seed: a.Seed, MaxFlow: flow})
		if errors.Is(err, modelfile.ErrAssumption) {
			return nil, audit.ErrOutside
		}
		if err != nil {
			return nil, fmt.Errorf("at %v: %w", point, err)
		}
		return c, nil
	}
	return audit.Subject[Point, *Case]{
		Definitions: definitions,
		Space:       func(*audit.Scope, bool) (audit.Space[Point], error) { return s.space(ctx), nil },
		Solved:      audit.Method[Point, *Case]{Open: open, Account: bySearch},
		Independent: audit.Method[Point, *Case]{Name: "max-flow", Open: s.confirm, Account: byMaxFlow},
		Describe:    func(point Point, _ audit.Options) audit.Description { return s.describe(ctx, point, flags) },
	}
}

func (s *Scope) space(ctx context.Context) audit.Space[Point] {
	label := s.Grid.String()
	if len(s.Grid) == 0 {
		label = "its one instance"
	}
	description := strings.Join(append([]string{label}, s.Amendments.Words()...), " ")
	return audit.Space[Point]{
		Label: label, Description: description, Size: s.size, Chunk: chunk(s.size),
		Walk: audit.ByIndex(s.Grid.at), Beyond: s.beyond(ctx),
	}
}

func (s *Scope) describe(ctx context.Context, point Point, flags []string) audit.Description {
	described := audit.Description{Words: point.String(), Flags: slices.Concat(point.words(), s.Amendments.Words(), flags)}
	if len(point) == 0 {
		described.Words = s.Name
	}
	c, err := s.at(ctx, point, solving.Options{})
	if err != nil {
		return described // whoever asks has met the same error
	}
	described.Instance.Parameters = c.settings()
	for name, field := range map[string]*int{"n": &described.Instance.N, "k": &described.Instance.K, "d": &described.Instance.D} {
		p, _ := c.parameter(name)
		if value, whole := p.Int(); whole {
			*field = value
		}
	}
	return described
}

func bySearch(c *Case) audit.Confirmation {
	switch {
	case c.solution != nil && c.solution.Storage == nil:
		return audit.Confirmation{Method: "the model's program", Engine: c.solution.Engine}
	case c.solution != nil:
		return audit.Confirmation{Method: "the program over the cuts of all histories", Engine: c.solution.Engine}
	case c.capacity != nil:
		return audit.Confirmation{Method: "the least cut over all histories", Engine: tabulate.NoEngine}
	}
	return audit.Confirmation{}
}

func byMaxFlow(c *Case) audit.Confirmation {
	switch {
	case c.capacity != nil:
		return audit.Confirmation{Method: "exact max-flow on the explicit graph of the worst history"}
	case c.solution == nil || !c.solution.CanConfirm():
		return audit.Confirmation{}
	case c.solution.Status == model.Infeasible && len(c.solution.Stories()) == 0:
		return audit.Confirmation{Method: "adding up the constraints that clash"}
	case c.solution.Status == model.Infeasible:
		return audit.Confirmation{Method: "adding up the constraints that clash, with each cut taken from an explicit graph"}
	case c.solution.Storage == nil:
		return audit.Confirmation{Method: "putting the point into every constraint"}
	case c.solution.Status == model.Unbounded:
		return audit.Confirmation{Method: "exact max-flow at one feasible point, on a survey of histories"}
	}
	return audit.Confirmation{Method: "exact max-flow at that optimum, which is just the file on the histories that bound it, and no less on others"}
}

// confirm opens a case whose capacity comes from max-flow, and whose optimum has to pass it.
func (s *Scope) confirm(ctx context.Context, a *audit.Auditor, point Point) (*Case, error) {
	c, err := s.at(ctx, point, solving.Options{Solver: a.Solver, Jobs: a.Jobs, Seed: a.Seed, MaxFlow: solving.FlowAlways, Explain: true})
	if err != nil {
		return nil, err
	}
	solve, cut := c.solve, c.cut
	c.solve = sync.OnceValues(func() (*solving.Solution, error) {
		solution, err := solve()
		if err != nil {
			return nil, err
		}
		if s.witness == nil || !s.witness.Worst {
			s.witness = &Witness{Instance: solution.Instance, Values: solution.Values, Stories: solution.Stories()}
		}
		if solution.CanConfirm() {
			err = solution.Confirm(ctx)
		}
		return solution, err
	})
	c.cut = sync.OnceValues(func() (model.Bound, error) {
		capacity, err := cut()
		if err != nil || !capacity.Finite {
			return capacity, err
		}
		s.witness = &Witness{Instance: c.capacity.Instance, Values: c.capacity.Values, Stories: c.capacity.Stories, Worst: true}
		return c.capacity.Stories[0].MaxFlow(ctx, c.capacity.Values)
	})
	return c, nil
}

package solving

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/base/suggest"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Frontier is the trade-off between two quantities.
type Frontier struct {
	*Instance
	Between [2]Objective
	// Status is Optimal or Infeasible.
	Status model.Status
	Engine string
	// Complete is false after a stop. Then vertices may be missing, and none has been proved.
	Complete bool
	// Vertices has each vertex's point, by rising first quantity.
	Vertices [][]rat.Rat
	// Reasons has the constraints that shape it, if they were asked for, or those that clash.
	Reasons    []Reason
	Minimality optimize.Minimality
	Evidence   *Evidence
}

// Axes returns the named quantities or variables, or by default the first two quantities.
// Less of each is better, unless the model maximises it.
func (in *Instance) Axes(names []string) ([2]Objective, error) {
	var axes [2]Objective
	if names == nil && len(in.Quantities) < len(axes) {
		return axes, mistake.Place{File: in.Name}.Errorf(`a frontier needs two quantities, and there are %d; name them with quantity("name", ...), or give --between A,B`, len(in.Quantities))
	}
	if names == nil {
		names = in.Names()[:len(axes)]
	}
	if len(names) != len(axes) || names[0] == names[1] {
		return axes, errors.New("a frontier lies between two different quantities or variables; name them, as in bandwidth,storage")
	}
	for i, name := range names {
		quantity, found := in.Find(name)
		if !found {
			return axes, in.unknown(name)
		}
		axes[i].Quantity = quantity
		for _, objective := range slices.Backward(in.Objectives) {
			if objective.Form.Key() == quantity.Form.Key() {
				axes[i].Sense = objective.Sense
			}
		}
	}
	return axes, nil
}

func (in *Instance) unknown(name string) error {
	const mostListed = 10
	names := in.Names()
	if nearest := suggest.Nearest(name, names); nearest != "" {
		return fmt.Errorf("%s has no quantity or variable %.40q; did you mean %s?", in.Name, name, nearest)
	}
	return fmt.Errorf("%s has no quantity or variable %.40q; use one such as %s", in.Name, name, strings.Join(names[:min(len(names), mostListed)], ", "))
}

// FindFrontier finds and proves exactly the vertices. After a stop, those found come with the error.
func FindFrontier(ctx context.Context, in *Instance, between [2]Objective, options Options) (*Frontier, error) {
	if i := slices.IndexFunc(in.Problem.Program.Variables(), func(v model.Variable) bool { return v.Integer }); i >= 0 {
		return nil, fmt.Errorf("%s is an integer, so %s has no continuous frontier; make it continuous, or solve with --require for each budget",
			in.Problem.Program.Variables()[i].Name, in.Name)
	}
	vertices := 0
	if report := options.Progress; report != nil {
		options.Progress = func(activity string) { report(fmt.Sprintf("%d vertices, %s", vertices, activity)) }
	}
	s, err := open(ctx, in, options)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	found, err := s.Frontier(ctx, between[0].terms(), between[1].terms(), func(optimize.Optimum) { vertices++ })
	f := &Frontier{Instance: in, Between: between, Status: model.Optimal, Evidence: s.evidence()}
	for _, vertex := range found.Vertices {
		f.Vertices = append(f.Vertices, vertex.Values())
	}
	if between[0].Sense == model.Maximize {
		slices.Reverse(f.Vertices)
	}
	switch {
	case errors.Is(err, optimize.ErrUnbounded):
		return nil, s.endless(ctx, between)
	case err == nil && len(f.Vertices) == 0:
		f.Status = model.Infeasible
		f.Reasons, f.Minimality, err = s.clash(ctx, found.Proofs[0])
	case err == nil:
		f.Reasons, err = s.proveFrontier(ctx, found)
	}
	if err != nil && (ctx.Err() == nil || len(f.Vertices) == 0) {
		return nil, err
	}
	f.Complete, f.Engine = err == nil, options.Solver.Name()
	return f, err
}

// endless explains why a frontier has no end.
func (s *session) endless(ctx context.Context, between [2]Objective) error {
	for _, objective := range between {
		found, err := s.Optimize(ctx, objective.terms())
		if err != nil {
			return err
		}
		if found.Status == model.Unbounded {
			explanation, err := s.unbounded(ctx, found, []Objective{objective})
			return errors.Join(explanation, err)
		}
	}
	return disagreement(ctx, errors.New("the frontier has no end, yet both quantities are bounded"))
}

func (s *session) proveFrontier(ctx context.Context, found optimize.Frontier) ([]Reason, error) {
	var points []bound
	for _, vertex := range found.Vertices {
		points = append(points, atPoint(vertex.Values()))
	}
	duals := dualsOf(found.Proofs)
	stories, err := s.prove(ctx, points, duals, s.options.Explain)
	if err != nil || !s.options.Explain {
		return nil, err
	}
	var reasons []Reason
	for _, row := range s.usedRows(duals) {
		reasons = append(reasons, s.reason(row, stories))
	}
	return reasons, nil
}

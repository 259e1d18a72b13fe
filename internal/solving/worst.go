package solving

import (
	"context"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/history"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Worst is a point of a storage system, with a history whose cut carries the least share of the file there.
type Worst struct {
	*Instance
	// Optimal says that Values is the optimum. Otherwise it has the fixed variables' values, and 0 for the others.
	Optimal bool
	Engine  string
	Values  []rat.Rat
	// Story is nil if no cut has a limit.
	Story *Story
}

// FindWorst works at the fixed variables if they settle every amount and size, and otherwise at the optimum.
func FindWorst(ctx context.Context, in *Instance, options Options) (*Worst, error) {
	if in.Storage == nil {
		return nil, mistake.Place{File: in.Name}.Errorf("only a model with start(), step() and read() has histories; use 'workbench solve' on a plain program")
	}
	find := worstAtFixed
	if in.hasOpenAmounts() {
		find = worstAtOptimum
	}
	w, err := find(ctx, in, options)
	if err != nil || w.Story != nil {
		return w, err
	}
	return w, w.search(ctx, options)
}

// Cut returns the story, for those who cannot do without one.
func (w *Worst) Cut() (*Story, error) {
	if w.Story == nil {
		return nil, mistake.Place{File: w.Name}.Errorf("no history is worst, as no amount limits what a collector gets; limit what the source sends, or what nodes keep")
	}
	return w.Story, nil
}

// Variables lists those that have a value: all at an optimum, and otherwise the fixed ones.
func (w *Worst) Variables() []model.Var {
	var variables []model.Var
	for v := range model.Var(len(w.Values)) {
		if w.Optimal || slices.Contains(w.Fixed, v) {
			variables = append(variables, v)
		}
	}
	return variables
}

func (in *Instance) hasOpenAmounts() bool {
	for _, amount := range in.Storage.Scripts.Amounts {
		if slices.ContainsFunc(amount.Form.Terms, func(term model.Term) bool { return !slices.Contains(in.Fixed, term.Var) }) {
			return true
		}
	}
	return false
}

func worstAtFixed(_ context.Context, in *Instance, _ Options) (*Worst, error) {
	c := &Capacity{Instance: in, Values: in.FixedValues()}
	return &Worst{Instance: in, Engine: "none", Values: c.Values}, c.checkAmounts()
}

// worstAtOptimum takes the longest history among the cuts that prove the optimum. Other cuts may be as
// tight and say less, such as that of a collector who reads every node before the first failure.
func worstAtOptimum(ctx context.Context, in *Instance, options Options) (*Worst, error) {
	options.Explain = true
	solution, err := Solve(ctx, in, options)
	switch {
	case err != nil:
		return nil, err
	case solution.Status == model.Unbounded:
		return nil, solution.Unbounded
	case solution.Status == model.Infeasible:
		return nil, mistake.Place{File: in.Name}.Errorf("the model is infeasible, so it has no optimum; 'workbench solve' shows what clashes, or fix every variable with NAME=VALUE")
	}
	w := &Worst{Instance: in, Optimal: true, Engine: solution.Engine, Values: solution.Values}
	for _, story := range solution.Stories() {
		if w.isTight(story) && (w.Story == nil || story.Steps() > w.Story.Steps()) {
			w.Story = story
		}
	}
	return w, nil
}

func (w *Worst) isTight(story *Story) bool {
	size := story.Collector().Amount.Form.At(w.Values)
	return size.Sign() > 0 && story.Capacity.At(w.Values).Equal(size)
}

// search finds the story as a shortest path.
func (w *Worst) search(ctx context.Context, options Options) error {
	p, err := newProver(ctx, w.Storage, options)
	if err != nil {
		return err
	}
	distances, err := p.graph.Search(ctx, w.Values, false)
	if err != nil {
		return disagreement(ctx, err)
	}
	cut, least, found := distances.Tightest()
	if !found {
		return nil
	}
	stories, err := p.proveCuts(ctx, []history.Cut{cut}, true)
	if err != nil {
		return err
	}
	w.Story = stories[0]
	if w.Storage.Scripts.SeveralSizes() {
		return nil // a collector of a smaller file may well get less
	}
	floor := atPoint(w.Values)
	floor.floor = model.At(least)
	return p.proveBounds(ctx, []bound{floor})
}

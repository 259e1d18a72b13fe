package solving

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Listing is one objective of an instance as a program that another solver can take: its cuts are written out.
type Listing struct {
	*Instance
	Program *model.Program
	// Held lists the objectives before Objective, which the program keeps at their optima.
	Held      []Objective
	Objective Objective
	// Cuts has the story of each cut row, or nil where there were too many to keep. They follow the requirements.
	Cuts []*Story
	// AllCuts says that they imply every other cut. Otherwise they are only enough for this optimum.
	AllCuts bool
	// Solved is nil if the program could be written without solving it.
	Solved *Solution
}

// List writes out the program of the objective with that index, or of none if there is none.
func List(ctx context.Context, in *Instance, index int, allCuts bool, options Options) (*Listing, error) {
	l := &Listing{Instance: in, AllCuts: allCuts && in.Storage != nil}
	posed := in.Clone()
	if len(in.Objectives) > 0 {
		posed.Objectives, l.Held, l.Objective = in.Objectives[:index+1], in.Objectives[:index], in.Objectives[index]
	}
	var err error
	if l.AllCuts {
		l.Cuts, err = posed.listAllCuts(ctx, options)
	}
	l.Program = posed.Problem.Program
	if err == nil && (posed.Storage != nil || index > 0) {
		err = l.solve(ctx, posed, options)
	}
	if err != nil {
		return nil, err
	}
	terms := l.Objective.Form.Terms
	if constant := l.Objective.Form.Constant; !constant.IsZero() {
		// Solvers disagree on how a file states a constant.
		one := model.At(rat.Int(1))
		terms = terms.Plus(constant, l.Program.Add(model.Variable{Name: "constant_one", Lower: one, Upper: one}))
	}
	l.Program.SetObjective(l.Objective.Sense, terms)
	return l, l.Program.Err()
}

func (l *Listing) solve(ctx context.Context, posed *Instance, options Options) error {
	s, err := open(ctx, posed, options)
	if err != nil {
		return err
	}
	defer s.Close()
	l.Solved, err = s.solve(ctx)
	if err != nil {
		return err
	}
	if s.prover != nil {
		l.Cuts, err = s.prover.proveCuts(ctx, s.cuts, true)
	}
	l.Program = s.Program.Clone()
	solutions := l.Solved.found.Solutions
	for i := 0; i < len(l.Held) && err == nil; i++ {
		if solutions[i].Status != model.Optimal || !solutions[i].Certified {
			return fmt.Errorf("%s has no certified optimum to hold, as %s; export that objective itself", l.Held[i].Name, whyNoOptimum(solutions[i]))
		}
		optimize.KeepOptimal(l.Program, fmt.Sprint("objective_", i+1), l.Held[i].terms(), solutions[i])
	}
	return err
}

func whyNoOptimum(solution *model.Solution) string {
	if solution.Status == model.Optimal {
		return "it is too hard"
	}
	return "the model is " + string(solution.Status)
}

// listAllCuts makes the instance a plain program, with a row for each form of its capacity.
func (in *Instance) listAllCuts(ctx context.Context, options Options) ([]*Story, error) {
	if in.Storage.Scripts.SeveralSizes() {
		return nil, errors.New("the collectors need files of different sizes, so no one capacity stands for all the cuts; leave out --cuts all")
	}
	options.Explain = true
	capacity, err := FindCapacity(ctx, in, options)
	if err != nil {
		return nil, err
	}
	for i, form := range capacity.Forms {
		cutRow(i+1, form, capacity.Stories[0].Collector().Amount.Form).AddTo(in.Problem.Program)
	}
	in.Storage = nil
	return slices.Clip(capacity.Stories), nil
}

func cutRow(number int, capacity, size linear.Form) optimize.Row {
	return optimize.Row{
		Family: "cut", Meaning: "a cut of some history carries the whole file", Indices: []int{number},
		Constraint: model.GE(capacity.Side(), size.Side()),
	}
}

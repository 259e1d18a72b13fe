package solving

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/model"
)

// Stories returns the histories whose cuts the proofs use, or that clash. An optimum needs Options.Explain.
func (s *Solution) Stories() []*Story {
	var stories []*Story
	for _, reason := range slices.Concat(append(s.Proofs, s.Clash)...) {
		if reason.Story != nil && !slices.Contains(stories, reason.Story) {
			stories = append(stories, reason.Story)
		}
	}
	return stories
}

// CanConfirm is false if only the demand for whole numbers makes the model infeasible, which leaves no proof to check.
func (s *Solution) CanConfirm() bool {
	return s.Status != model.Infeasible || len(s.Clash) > 0 && s.Clash[0].Weight != nil
}

// Confirm checks an answer without the solver or the search. A point must meet every requirement, and on each
// history that bounds an optimum, the maximum flow must be just the file. A clash must add up to a contradiction.
func (s *Solution) Confirm(ctx context.Context) error {
	if !s.CanConfirm() {
		return nil
	}
	if s.Status == model.Infeasible {
		return disagreement(ctx, s.addUpClash())
	}
	if err := model.CheckPoint(s.Problem.Program, s.Values); err != nil {
		return disagreement(ctx, err)
	}
	for _, story := range s.Stories() {
		flow, err := story.MaxFlow(ctx, s.Values)
		if size := story.Collector().Amount.Form.At(s.Values); err == nil && (!flow.Finite || !flow.Value.Equal(size)) {
			err = fmt.Errorf("a cut that bounds the optimum should carry just the file, %v, but the maximum flow of its history is %v", size, flow.Value)
		}
		if err != nil {
			return disagreement(ctx, err)
		}
	}
	return nil
}

// addUpClash weighs the constraints into "a sum is at least 0", and requires that sum to be negative at every point.
func (s *Solution) addUpClash() error {
	var sum linear.Form
	for _, reason := range s.Clash {
		if reason.Weight.Sign()*int(reason.Relation) < 0 {
			return fmt.Errorf("the weight %v turns %s around", reason.Weight, reason.Name)
		}
		slack := reason.Left.Sub(reason.Right).Times(*reason.Weight)
		sum = linear.Form{Terms: append(sum.Terms, slack.Terms...), Constant: sum.Constant.Add(slack.Constant)}
	}
	mayRise := func(term model.Term) bool {
		lower := s.Problem.Program.Variables()[term.Var].Lower
		return term.Coef.Sign() > 0 || !lower.Finite || lower.Value.Sign() < 0
	}
	if sum.Constant.Sign() >= 0 || slices.ContainsFunc(sum.Collected().Terms, mayRise) {
		return errors.New("the constraints that should clash add up to no contradiction")
	}
	return nil
}

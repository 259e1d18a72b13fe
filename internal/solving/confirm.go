package solving

import (
	"context"
	"fmt"
	"slices"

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

// Confirm checks an optimum without the solver or the search. The point must meet every requirement,
// and on each history that bounds it, the maximum flow must be just the file.
func (s *Solution) Confirm(ctx context.Context) error {
	if s.Status != model.Optimal {
		return nil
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

package highs

import (
	"errors"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/model"
)

func TestRetryTakesTheFirstAnswerWithABasis(t *testing.T) {
	bare, based := &model.Solution{}, &model.Solution{Basis: &model.Basis{}}
	failure := errors.New("the first failure")
	for i, c := range []struct {
		answers []*model.Solution // nil fails, as do the tactics after these
		want    *model.Solution
		tries   int
	}{
		{[]*model.Solution{nil, based}, based, 2},
		{[]*model.Solution{bare, nil, based}, based, 3},
		{[]*model.Solution{nil, bare}, bare, len(linearTactics)},
		{nil, nil, len(linearTactics)},
	} {
		var tried []tactic
		got, err := retry(t.Context(), model.New("any"), failure, func(next tactic) (*model.Solution, error) {
			tried = append(tried, next)
			if at := len(tried) - 1; at < len(c.answers) && c.answers[at] != nil {
				return c.answers[at], nil
			}
			return nil, errNoAnswer
		})
		if got != c.want || errors.Is(err, failure) != (c.want == nil) || !slices.Equal(tried, linearTactics[:c.tries]) {
			t.Errorf("case %d: got %v, %v after %v", i, got, err, tried)
		}
	}
}

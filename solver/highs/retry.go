package highs

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/model"
)

// errNoAnswer marks a run that failed on a program that HiGHS had accepted, so other options may succeed.
var errNoAnswer = errors.New("HiGHS reached no answer")

// tactic is the one option of a retry, which otherwise has HiGHS's own tolerances. The zero tactic is the first try.
type tactic struct{ option, value string }

// What to try, in order, when a run fails. Presolve comes late for a linear program, since it may leave no basis.
var (
	linearTactics = []tactic{
		{"simplex_strategy", "1"},       // the dual method again
		{"simplex_strategy", "4"},       // the primal method
		{"simplex_scale_strategy", "0"}, // no scaling of HiGHS's own
		{"presolve", "on"},
		{"solver", "ipm"},
	}
	integerTactics = []tactic{{"presolve", "off"}}
)

// retry solves p afresh under each tactic in turn, after a failure. An answer to a linear
// program without a basis is of little use to the exact engine, so it is the last resort.
func retry(ctx context.Context, p *model.Program, failure error, solve func(tactic) (*model.Solution, error)) (*model.Solution, error) {
	tactics := linearTactics
	if p.HasIntegers() {
		tactics = integerTactics
	}
	var bare *model.Solution
	for _, t := range tactics {
		solution, err := solve(t)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil: // a version that lacks the option ends here too
		case p.HasIntegers() || solution.Basis != nil:
			return solution, nil
		case bare == nil:
			bare = solution
		}
	}
	if bare == nil {
		return nil, failure
	}
	return bare, nil
}

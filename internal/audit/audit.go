// Package audit searches claims for counterexamples: first every small instance, smallest first,
// then seeded random larger ones, which it shrinks. It knows no particular system.
//
// [Define] joins a [Claim] to the [Test] that decides it, and an [Auditor] runs such claims.
// [Check] does the same for an expression over the quantities of a [Subject].
package audit

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
)

// Auditor holds what the claims of one audit share. Its tests may use it concurrently.
type Auditor struct {
	Options
	memory sync.Map
}

// New returns an auditor that remembers nothing yet.
func New(options Options) *Auditor { return &Auditor{Options: options} }

// Run tests the claims and returns a result for each.
//
// A claim is Undecided if ctx ends first, if it outgrows the solver, or if trusted methods
// disagree on it; the results then come with an error. After any other error there are none.
func (a *Auditor) Run(ctx context.Context, claims ...Claim) ([]Result, error) {
	runners, err := a.prepare(claims)
	if err != nil {
		return nil, err
	}
	if a.Jobs > 0 {
		ctx = sweep.WithJobs(ctx, a.Jobs)
	}
	results := make([]Result, len(claims))
	var problems []error
	var stop error
	stage, finish := sweep.Stages(ctx, "claims", len(claims))
	defer finish()
	for i, claim := range claims {
		results[i] = Result{Claim: claim, Searches: []Search{}, Failures: []Failure{}, Regions: []Region{}, Evidence: []Table{}}
		err := runners[i](stage(i), a, &results[i])
		results[i].decide(ctx, err)
		switch {
		case err == nil:
		case ctx.Err() != nil:
			stop = ctx.Err()
		case spoilsOneClaim(err) && !sweep.Partial(ctx):
			problems = append(problems, claim.about(err))
		default:
			return nil, claim.about(err)
		}
	}
	return results, errors.Join(append(problems, stop)...)
}

// prepare fixes every claim's scope first, so that a refusal comes before any work.
func (a *Auditor) prepare(claims []Claim) ([]runner, error) {
	if err := a.validate(); err != nil {
		return nil, err
	}
	scope := &Scope{Options: a.Options}
	runners := make([]runner, len(claims))
	for i, claim := range claims {
		if claim.test == nil {
			return nil, fmt.Errorf("the claim %q is not from the catalogue; get claims from Claims or Select", claim.ID)
		}
		run, err := claim.test.prepare(scope)
		if err != nil {
			return nil, claim.about(err)
		}
		runners[i] = run
	}
	return runners, scope.unread()
}

func spoilsOneClaim(err error) bool {
	return errors.Is(err, model.ErrTooLarge) || errors.Is(err, model.ErrDisagreement)
}

// BySolver is the confirmation that a linear or integer program gives.
func (a *Auditor) BySolver(method, value string) Confirmation {
	return Confirmation{Method: method, Value: value, Engine: a.Solver.Name()}
}

// Remember computes the value for a key once in an audit, so that claims can share solves.
// Give each kind of value its own type of key, and remember only few or small values.
func Remember[K comparable, V any](a *Auditor, key K, compute func() (V, error)) (V, error) {
	if value, ok := a.memory.Load(key); ok {
		return value.(V), nil
	}
	value, err := compute()
	if err == nil {
		a.memory.Store(key, value)
	}
	return value, err
}

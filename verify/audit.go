package verify

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
)

// Audit tests the claims, which come from Claims or Select, and returns a result for each.
//
// A claim is Undecided if ctx ends first, if it outgrows the solver, or if trusted methods
// disagree on it; the results then come with an error. After any other error there are none.
func Audit(ctx context.Context, claims []Claim, options Options) ([]Result, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	sc := &scope{options: options}
	runners := make([]runner, len(claims))
	for i, claim := range claims {
		if claim.search == nil {
			return nil, fmt.Errorf("the claim %q is not from the catalogue; get claims from Claims or Select", claim.ID)
		}
		var err error
		if runners[i], err = claim.search.prepare(sc); err != nil {
			return nil, claim.about(err)
		}
	}
	if err := sc.unread(); err != nil {
		return nil, err
	}
	a := &auditor{solver: options.Solver, seed: options.Seed}
	results := make([]Result, len(claims))
	var problems []error
	var stop error
	for i, claim := range claims {
		results[i] = Result{Claim: claim, Searches: []Search{}, Failures: []Failure{}, Regions: []Region{}, Evidence: []Table{}}
		err := runners[i](ctx, a, &results[i])
		results[i].decide(ctx, err)
		switch {
		case err == nil:
		case ctx.Err() != nil:
			stop = ctx.Err()
		case sweep.Partial(ctx) || !errors.Is(err, model.ErrTooLarge) && !errors.Is(err, model.ErrDisagreement):
			return nil, claim.about(err)
		default:
			problems = append(problems, claim.about(err))
		}
	}
	return results, errors.Join(append(problems, stop)...)
}

// about says which claim of the catalogue an error belongs to.
func (c Claim) about(err error) error {
	if c.Paper == "" {
		return err
	}
	return fmt.Errorf("%s: %w", c.ID, err)
}

const emptyScope = "no instance in the scope meets the hypotheses"

// decide sets the verdict from the findings, and from the error that cut the search short, if any.
func (r *Result) decide(ctx context.Context, err error) {
	switch {
	case err != nil && ctx.Err() != nil:
		r.Reason = "stopped before the search ended"
	case err != nil:
		r.Reason = err.Error()
	case sweep.Partial(ctx):
		r.Reason = "one shard covers only a part of the scope"
	case r.Checked == 0:
		r.Reason = emptyScope
	}
	switch {
	case len(r.Failures) > 0:
		r.Verdict, r.Counterexample = Refuted, r.Failures[0].Smallest
	case r.Reason != "":
		r.Verdict = Undecided
	default:
		r.Verdict = Holds
	}
}

// auditor is what the claims of one audit share. It is safe for concurrent use.
type auditor struct {
	solver model.Solver
	seed   uint64
	memory sync.Map
}

// solved is the confirmation that a linear or integer program gives.
func (a *auditor) solved(method, value string) Confirmation {
	return Confirmation{Method: method, Value: value, Engine: a.solver.Name()}
}

// remember computes the value for a key once in an audit, so that claims can share solves.
// Give each kind of value its own type of key, and remember only few or small values.
func remember[K comparable, V any](a *auditor, key K, compute func() (V, error)) (V, error) {
	if value, ok := a.memory.Load(key); ok {
		return value.(V), nil
	}
	value, err := compute()
	if err == nil {
		a.memory.Store(key, value)
	}
	return value, err
}

package verify

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/dss-workbench/workbench/model"
)

// graceOnStop is how long a counterexample that was found before a stop may take to confirm.
const graceOnStop = 300 * time.Millisecond

func (s search[I]) explainFailures(ctx context.Context, a *auditor, total tally, foundIn [outcomes]*space[I], result *Result) error {
	stopped := ctx.Err()
	if stopped != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), graceOnStop)
		defer cancel()
	}
	for o := failed; o < outcomes; o++ {
		if total.Counts[o] == 0 {
			continue
		}
		example, err := s.counterexample(ctx, a, foundIn[o], total.First[o], o)
		if err != nil && stopped != nil {
			return stopped
		}
		if err != nil {
			return err
		}
		result.Failures = append(result.Failures, Failure{kinds[o], total.Counts[o], example})
	}
	return nil
}

// counterexample fetches the failing instance at an index, shrinks it and confirms it.
func (s search[I]) counterexample(ctx context.Context, a *auditor, sp *space[I], index int64, o outcome) (*Counterexample, error) {
	for _, instance := range sp.walk(index, index+1) {
		// The index may come from a stored shard, so the failure is not taken on trust.
		if again, err := s.test(ctx, a, instance); err != nil {
			return nil, err
		} else if again != o {
			break
		}
		if sp.random && s.shrink != nil {
			var err error
			if instance, err = s.shrunk(ctx, a, instance, o); err != nil {
				return nil, err
			}
		}
		if s.explain == nil {
			return nil, fmt.Errorf("%w on %v; this is a fault in the workbench, so please report it", model.ErrDisagreement, instance)
		}
		example, err := s.explain(ctx, a, instance, o)
		if err != nil {
			return nil, err
		}
		example.Kind = kinds[o]
		example.Steps, example.Tables = append([]string{}, example.Steps...), append([]Table{}, example.Tables...)
		if s.arithmetic {
			example.Confirmations = []Confirmation{}
			return &example, nil
		}
		return &example, example.confirmed()
	}
	return nil, fmt.Errorf("%w: instance %d of %s failed once and not again", model.ErrDisagreement, index+1, sp.label)
}

// shrunk follows smaller instances with the same outcome until there is none.
func (s search[I]) shrunk(ctx context.Context, a *auditor, instance I, want outcome) (I, error) {
	for progress := true; progress; {
		progress = false
		for candidate := range s.shrink(instance) {
			if err := ctx.Err(); err != nil {
				return instance, err
			}
			o, err := s.test(ctx, a, candidate)
			if err != nil {
				return instance, err
			}
			if o == want {
				instance, progress = candidate, true
				break
			}
		}
	}
	return instance, nil
}

// confirmed returns an error unless two methods agree on the true value, one of them a solver.
func (c *Counterexample) confirmed() error {
	hasSolver := slices.ContainsFunc(c.Confirmations, func(m Confirmation) bool { return m.Engine != "" })
	if len(c.Confirmations) < 2 || !hasSolver {
		return fmt.Errorf("the counterexample %s is not confirmed by a solver and a second method", c.Summary)
	}
	first := c.Confirmations[0]
	for _, other := range c.Confirmations[1:] {
		if other.Value != first.Value {
			return fmt.Errorf("%w on %s: %s gives %s, but %s gives %s",
				model.ErrDisagreement, c.Summary, first.Method, first.Value, other.Method, other.Value)
		}
	}
	return nil
}

package audit

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/dss-workbench/workbench/model"
)

// graceOnStop is how long a counterexample that was found before a stop may take to confirm.
const graceOnStop = 300 * time.Millisecond

func (s *search[I]) explainFailures(ctx context.Context) error {
	stopped := ctx.Err()
	if stopped != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), graceOnStop)
		defer cancel()
	}
	for outcome := Failed; outcome < outcomes; outcome++ {
		count := s.total.Counts[outcome]
		if count == 0 {
			continue
		}
		example, err := s.counterexample(ctx, outcome)
		if err != nil {
			return cmp.Or(stopped, err)
		}
		s.result.Failures = append(s.result.Failures, Failure{Kind: example.Kind, Count: count, Smallest: example})
	}
	return nil
}

// counterexample explains and confirms the smallest instance with an outcome.
func (s *search[I]) counterexample(ctx context.Context, outcome Outcome) (*Counterexample, error) {
	instance, err := s.smallest(ctx, outcome)
	if err != nil {
		return nil, err
	}
	if s.Explain == nil {
		return nil, fmt.Errorf("%w on %v; this is a fault in the workbench, so please report it", model.ErrDisagreement, instance)
	}
	example, err := s.Explain(ctx, s.auditor, instance)
	if err != nil {
		return nil, err
	}
	example.Kind = kinds[outcome]
	example.Random = s.foundIn[outcome].Random
	// JSON has [] for an empty list, never null.
	example.Steps = append([]string{}, example.Steps...)
	example.Tables = append([]Table{}, example.Tables...)
	if example.arithmetic {
		example.Confirmations = []Confirmation{}
		return &example, nil
	}
	if example.oneMethod {
		example.Confirmations = example.Confirmations[:1]
		example.Stepf("No second method can check this instance.")
		return &example, nil
	}
	if s.result.Place != "" && len(example.Transcriptions) < 2 {
		return nil, fmt.Errorf("the paper's side of the counterexample %s is not confirmed by a second transcription", example.Summary)
	}
	return &example, example.confirmed()
}

// smallest fetches the first instance with an outcome, and shrinks it if it is a random one.
func (s *search[I]) smallest(ctx context.Context, outcome Outcome) (I, error) {
	space := s.foundIn[outcome]
	index := s.total.First[outcome]
	for _, instance := range space.Walk(index, index+1) {
		// The index may come from a stored shard, so the failure is not taken on trust.
		again, err := s.Judge(ctx, s.auditor, instance)
		if err != nil {
			return instance, err
		}
		if again != outcome {
			break
		}
		if space.Random && s.Shrink != nil {
			return s.shrink(ctx, instance, outcome)
		}
		return instance, nil
	}
	var none I
	return none, fmt.Errorf("%w: instance %d of %s failed once and not again", model.ErrDisagreement, index+1, space.Label)
}

// shrink follows smaller instances with the same outcome until there is none.
func (s *search[I]) shrink(ctx context.Context, instance I, want Outcome) (I, error) {
	for candidate := range s.Shrink(instance) {
		outcome, err := s.judge(ctx, candidate)
		if err != nil {
			return instance, err
		}
		if outcome == want {
			return s.shrink(ctx, candidate, want)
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
	return cmp.Or(c.agree(c.Confirmations), c.agree(c.Transcriptions))
}

func (c *Counterexample) agree(methods []Confirmation) error {
	for _, other := range methods {
		if other.Value != methods[0].Value {
			return fmt.Errorf("%w on %s: %s gives %s, but %s gives %s",
				model.ErrDisagreement, c.Summary, methods[0].Method, methods[0].Value, other.Method, other.Value)
		}
	}
	return nil
}

package verify

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
)

// outcome is how a claim fares on one instance.
type outcome int8

// The outcomes. Those after passed are the kinds of failure, gravest first.
const (
	outside           outcome = iota // the hypotheses do not hold, so the instance does not count
	unanswerable                     // a user's claim needs a quantity of an infeasible model; that does not count either
	passed                           // the claim is true
	failed                           // false; where the claim has a Choice, under every one
	failedSomeChoices                // false under some choices, and true under others
	onlyEqual                        // equal where strict was claimed
	noDesign                         // no feasible design exists
	outcomes
)

var kinds = [outcomes]Kind{failed: False, failedSomeChoices: FalseUnderSomeChoices, onlyEqual: OnlyEqual, noDesign: NoDesign}

// passedIf returns passed or failed.
func passedIf(ok bool) outcome {
	if ok {
		return passed
	}
	return failed
}

// strictlyLess judges the claim a < b, given the sign of a − b.
func strictlyLess(sign int) outcome {
	if sign == 0 {
		return onlyEqual
	}
	return passedIf(sign < 0)
}

// search says how to test a claim whose instances have type I. Its functions run concurrently.
type search[I any] struct {
	// spaces returns the instances: exhaustive spaces first, then random ones. It must be quick.
	spaces func(*scope) ([]space[I], error)
	// test judges one instance.
	test func(context.Context, *auditor, I) (outcome, error)
	// explain works through an instance that failed. It fills in all but Kind, with two
	// Confirmations or more, one of them from auditor.solved. Leave it out where both sides of the
	// claim are the workbench's own trusted methods: a failure is then model.ErrDisagreement.
	explain func(context.Context, *auditor, I, outcome) (Counterexample, error)

	// The rest is optional.

	// shrink yields instances that are smaller than the given one, boldest first.
	shrink func(I) iter.Seq[I]
	// stopEarly ends the search at the first outcome failed. Otherwise all failures are counted.
	stopEarly bool
	// arithmetic marks a claim in which no solved quantity occurs, so there is nothing to confirm.
	arithmetic bool
	// regions show where a refuted claim does hold. They make sense only without stopEarly.
	regions []region[I]
	// evidence returns small tables that show the comparison, whatever the verdict.
	evidence func(context.Context, *auditor) ([]Table, error)
}

// region is a part of the scope that is counted by itself.
type region[I any] struct {
	name     string
	contains func(I) bool
}

// searcher hides a search's type of instance from the catalogue.
type searcher interface {
	// prepare fixes the scope, or refuses it, before any work starts.
	prepare(*scope) (runner, error)
}

// runner fills in a result. On an error it leaves there what it had finished.
type runner func(context.Context, *auditor, *Result) error

func (s search[I]) prepare(sc *scope) (runner, error) {
	spaces, err := s.spaces(sc)
	if err != nil {
		return nil, err
	}
	spaces = slices.DeleteFunc(spaces, func(sp space[I]) bool { return sp.random && sp.size == 0 })
	for _, sp := range spaces {
		if sp.size < 0 || sp.size > maxInstances {
			return nil, fmt.Errorf("%w: the scope %s has more than 2^50 instances; narrow it", model.ErrTooLarge, sp.label)
		}
	}
	return func(ctx context.Context, a *auditor, result *Result) error { return s.run(ctx, a, spaces, result) }, nil
}

// tally sums up a run of instances. Shards store it, so its JSON form must not change.
type tally struct {
	Counts [outcomes]int64 `json:"counts"`
	// First is the index of the first instance with each outcome, if its count is not 0.
	First [outcomes]int64 `json:"first"`
	// Regions holds the instances checked and failed in each region.
	Regions [][2]int64 `json:"regions,omitempty"`
}

func (t tally) merge(later tally) tally {
	for o, count := range later.Counts {
		if t.Counts[o] == 0 {
			t.First[o] = later.First[o]
		}
		t.Counts[o] += count
	}
	regions := make([][2]int64, max(len(t.Regions), len(later.Regions)))
	copy(regions, t.Regions)
	for i, counts := range later.Regions {
		regions[i][0] += counts[0]
		regions[i][1] += counts[1]
	}
	t.Regions = regions
	return t
}

func (t tally) checked() (sum int64) {
	for _, count := range t.Counts[passed:] {
		sum += count
	}
	return sum
}

func (s search[I]) visit(ctx context.Context, a *auditor, instances iter.Seq2[int64, I]) (tally, error) {
	t := tally{Regions: make([][2]int64, len(s.regions))}
	for index, instance := range instances {
		if err := ctx.Err(); err != nil {
			return tally{}, err
		}
		o, err := s.test(ctx, a, instance)
		if err != nil {
			return tally{}, err
		}
		if t.Counts[o]++; t.Counts[o] == 1 {
			t.First[o] = index
		}
		for i, r := range s.regions {
			if o != outside && r.contains(instance) {
				t.Regions[i][0]++
				if o != passed {
					t.Regions[i][1]++
				}
			}
		}
		if s.stopEarly && o == failed {
			break
		}
	}
	return t, nil
}

// run walks the spaces in order, and explains the first failure of each kind.
func (s search[I]) run(ctx context.Context, a *auditor, spaces []space[I], result *Result) error {
	var total tally
	var foundIn [outcomes]*space[I]
	var labels []string
	var err error
	for i := range spaces {
		sp := &spaces[i]
		var t tally
		t, err = sweep.Run(ctx, sweep.Task[tally]{
			Name: fmt.Sprintf("%s/%d", result.ID, i+1), Size: sp.size, Chunk: sp.chunk, Merge: tally.merge,
			Visit: func(ctx context.Context, from, to int64) (tally, error) { return s.visit(ctx, a, sp.walk(from, to)) },
			Stop:  func(t tally) bool { return s.stopEarly && t.Counts[failed] > 0 },
		})
		for o, count := range t.Counts {
			if count > 0 && foundIn[o] == nil {
				foundIn[o] = sp
			}
		}
		total = total.merge(t)
		ended := err != nil || s.stopEarly && t.Counts[failed] > 0
		result.Searches = append(result.Searches, sp.searched(t, !ended))
		if sp.label != "" {
			labels = append(labels, sp.label)
		}
		if ended {
			break
		}
	}
	result.Scope, result.Checked = strings.Join(labels, " + "), total.checked()
	result.excluded, result.infeasible = total.Counts[outside], total.Counts[unanswerable]
	if sweep.Partial(ctx) {
		return err
	}
	for i, counts := range total.Regions {
		result.Regions = append(result.Regions, Region{s.regions[i].name, counts[0], counts[1]})
	}
	if explainErr := s.explainFailures(ctx, a, total, foundIn, result); explainErr != nil {
		return explainErr
	}
	if err != nil || s.evidence == nil {
		return err
	}
	evidence, err := s.evidence(ctx, a)
	result.Evidence = append(result.Evidence, evidence...)
	return err
}

func (sp *space[I]) searched(t tally, complete bool) Search {
	description := sp.description
	if description == "" {
		description = sp.label
	}
	return Search{Description: description, Random: sp.random, Checked: t.checked(), Complete: complete}
}

package audit

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
)

// anyTest is a Test with its type of instance hidden.
type anyTest interface {
	// prepare fixes the scope, or refuses it.
	prepare(*Scope) (runner, error)
}

// runner fills in a result. On an error it leaves there what it had finished.
type runner func(context.Context, *Auditor, *Result) error

func (t *Test[I]) prepare(scope *Scope) (runner, error) {
	spaces, err := usable(t.Spaces(scope))
	var kindest []Space[I]
	if err == nil && t.Kindest != nil {
		kindest, err = usable(t.Kindest.Spaces(scope))
	}
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context, a *Auditor, result *Result) error {
		s := search[I]{Test: t, auditor: a, result: result, task: result.ID}
		if t.Revision > 0 {
			s.task += fmt.Sprint(" revision ", t.Revision)
		}
		if err := s.run(ctx, spaces); err != nil || t.Kindest == nil {
			return err
		}
		return s.leadWithKindest(ctx, kindest)
	}, nil
}

func usable[I any](spaces []Space[I], err error) ([]Space[I], error) {
	for _, space := range spaces {
		if err == nil && (space.Size < 0 || space.Size > MaxInstances) {
			err = fmt.Errorf("%w: the scope %s has more than 2^50 instances; narrow it", model.ErrTooLarge, space.Label)
		}
	}
	return slices.DeleteFunc(spaces, func(space Space[I]) bool { return space.Random && space.Size == 0 }), err
}

// leadWithKindest searches whatever the verdict so far, since a shard cannot know that.
// What it finds leads only if the claim's own scope refutes it too, so that the counts bear it out.
func (s *search[I]) leadWithKindest(ctx context.Context, spaces []Space[I]) error {
	test := &Test[I]{Judge: s.Judge, Explain: s.Explain, Shrink: s.Shrink, StopEarly: true}
	kind := search[I]{Test: test, auditor: s.auditor, result: &Result{Claim: s.result.Claim}, task: s.task + " kindest"}
	err := kind.run(ctx, spaces)
	if len(kind.result.Failures) > 0 && len(s.result.Failures) > 0 {
		s.result.Counterexample = kind.result.Failures[0].Smallest
		s.result.Counterexample.Reading = s.Kindest.Name
	}
	return err
}

// search is one run of a Test.
type search[I any] struct {
	*Test[I]
	auditor *Auditor
	result  *Result
	// task starts the names under which shards store the search.
	task  string
	total tally
	// foundIn is the space in which each outcome was first met.
	foundIn [outcomes]Space[I]
}

// run walks the spaces, and then explains the first failure of each kind.
func (s *search[I]) run(ctx context.Context, spaces []Space[I]) error {
	walkErr := s.walk(ctx, spaces)
	s.result.Checked = s.total.checked()
	s.result.excluded = s.total.Counts[Outside]
	s.result.infeasible = s.total.Counts[unanswerable]
	if sweep.Partial(ctx) {
		return walkErr
	}
	for i, counts := range s.total.Regions {
		s.result.Regions = append(s.result.Regions, Region{Name: s.Regions[i].name, Checked: counts[0], Failed: counts[1]})
	}
	if err := s.explainFailures(ctx); err != nil {
		return err
	}
	if walkErr != nil || s.Evidence == nil {
		return walkErr
	}
	evidence, err := s.Evidence(ctx, s.auditor)
	s.result.Evidence = append(s.result.Evidence, evidence...)
	return err
}

func (s *search[I]) walk(ctx context.Context, spaces []Space[I]) error {
	var labels []string
	for i, space := range spaces {
		found, err := sweep.Run(ctx, sweep.Task[tally]{
			Name:     fmt.Sprintf("%s/%d", s.task, i+1),
			Evolving: s.result.Paper != "",
			Size:     space.Size,
			Chunk:    space.Chunk,
			Visit:    func(ctx context.Context, from, to int64) (tally, error) { return s.visit(ctx, space.Walk(from, to)) },
			Merge:    tally.merge,
			Stop:     s.endsAt,
		})
		for outcome, count := range s.total.Counts {
			if count == 0 {
				s.foundIn[outcome] = space
			}
		}
		s.total = s.total.merge(found)

		if space.Label != "" {
			labels = append(labels, space.Label)
		}
		complete := err == nil && !s.endsAt(found)
		s.result.Scope = strings.Join(labels, " + ")
		s.result.Searches = append(s.result.Searches, Search{
			Description: cmp.Or(space.Description, space.Label),
			Random:      space.Random,
			Checked:     found.checked(),
			Complete:    complete,
		})
		if !complete {
			return err
		}
	}
	return nil
}

func (s *search[I]) endsAt(found tally) bool { return s.StopEarly && found.Counts[Failed] > 0 }

func (s *search[I]) visit(ctx context.Context, instances iter.Seq2[int64, I]) (tally, error) {
	found := tally{Regions: make([][2]int64, len(s.Regions))}
	for index, instance := range instances {
		outcome, err := s.judge(ctx, instance)
		if err != nil {
			return tally{}, err
		}
		if outcome == noInstance {
			continue
		}
		found.count(index, outcome)
		for i, region := range s.Regions {
			if outcome != Outside && region.contains(instance) {
				found.countInRegion(i, outcome)
			}
		}
		if s.endsAt(found) {
			break
		}
	}
	return found, nil
}

// judge notices a stop, which a quick Judge need not.
func (s *search[I]) judge(ctx context.Context, instance I) (Outcome, error) {
	if err := ctx.Err(); err != nil {
		return Outside, err
	}
	return s.Judge(ctx, s.auditor, instance)
}

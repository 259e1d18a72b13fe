package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// Scheduler schedules files on a system, whose last slot is the deadline.
// Under ilp.MostFiles it is given 0 files, and schedules as many as it can.
type Scheduler func(system *harvest.System, files int) harvest.Schedule

// CheckScheduler searches for a system on which a scheduler breaks a rule, panics, or does worse
// than the 0–1 program for the goal. Under a goal other than ilp.MostFiles it tries each number
// of files that fits. The search is that of Audit: every small system, smallest first, and then
// random larger ones, which it shrinks. It ends at the first counterexample.
//
// The scheduler must be deterministic. It is called from one goroutine at a time.
func CheckScheduler(ctx context.Context, goal ilp.Goal, scheduler Scheduler, options Options) (Result, error) {
	if scheduler == nil || !slices.Contains([]ilp.Goal{ilp.MostFiles, ilp.LeastTime, ilp.AnySchedule, ilp.LeastDelay}, goal) {
		return Result{}, errors.New("give a scheduler, and one of the goals in package ilp")
	}
	check := schedulerCheck{goal, scheduler}
	results, err := Audit(sweep.WithJobs(ctx, 1), []Claim{{
		ID:         "harvest.scheduler",
		Statement:  "The scheduler's answer is valid, and as good as the 0–1 program's.",
		Hypotheses: harvestAnySystem,
		search: search[harvestCase]{
			spaces: harvestSpaces(harvestSolved, harvestSolvedDeep, 300, harvestSmall), shrink: harvestCase.smaller, stopEarly: true,
			test: func(ctx context.Context, a *auditor, c harvestCase) (outcome, error) {
				_, fault, err := check.judge(ctx, a, c)
				return fault.outcome, err
			},
			explain: check.explain,
		},
	}}, options)
	if len(results) == 0 {
		return Result{}, err
	}
	return results[0], err
}

type schedulerCheck struct {
	goal      ilp.Goal
	scheduler Scheduler
}

func (s schedulerCheck) judge(ctx context.Context, a *auditor, c harvestCase) (*harvestTrial, harvestFinding, error) {
	t, err := newHarvestTrial(ctx, c, a.byProgram)
	if err != nil {
		return nil, harvestFinding{}, err
	}
	judge := func(files int) (harvestFinding, error) {
		optimum, err := t.truth(s.goal, files)
		schedule, broken := s.call(t.system, files)
		return harvestFinding{outcome: passedIf(broken == nil && harvestValue(s.goal, schedule) == optimum), actual: optimum}, err
	}
	if s.goal == ilp.MostFiles {
		finding, err := judge(0)
		return t, finding, err
	}
	finding, err := t.gravest(t.most, judge)
	return t, finding, err
}

// call returns the scheduler's answer, and the rule that it breaks, if any.
func (s schedulerCheck) call(system *harvest.System, files int) (schedule harvest.Schedule, broken error) {
	defer func() {
		if reason := recover(); reason != nil {
			broken = fmt.Errorf("the scheduler panics: %v", reason)
		}
	}()
	schedule = s.scheduler(system, files)
	if s.goal != ilp.MostFiles && len(schedule) != files {
		return schedule, fmt.Errorf("it has %d of the %d files", len(schedule), files)
	}
	return schedule, system.Replay(context.Background(), schedule)
}

func (s schedulerCheck) explain(ctx context.Context, a *auditor, c harvestCase, _ outcome) (Counterexample, error) {
	t, finding, err := s.judge(ctx, a, c)
	if err != nil {
		return Counterexample{}, err
	}
	example, err := t.example(ctx, a, s.goal, finding.files)
	if err != nil {
		return example, err
	}
	schedule, broken := s.call(t.system, finding.files)
	example.Claimed, example.Actual = strconv.Itoa(harvestValue(s.goal, schedule)), strconv.Itoa(finding.actual)
	optimum := describeOptimum(s.goal, finding.actual)
	example.stepf("The scheduler's answer: %s.", describeSchedule(schedule))
	if example.Summary = fmt.Sprintf("%v: %s, not %s", c, optimum, example.Claimed); broken != nil {
		example.Claimed, example.Actual, example.Summary = "invalid", optimum, fmt.Sprintf("%v: %v", c, broken)
		example.stepf("That is not valid: %v.", broken)
	}
	example.stepf("The 0–1 program gives: %s.", optimum)
	flags := []string{"--method", "ilp"}
	if s.goal == ilp.MostFiles {
		example.Instance.Files = finding.actual
	} else {
		flags = append(flags, "--files", strconv.Itoa(finding.files), "--deadline", strconv.Itoa(c.slots()))
	}
	if s.goal != ilp.AnySchedule {
		flags = append(flags, "--objective", string(s.goal))
	}
	example.Replay = c.replay(flags...)
	return example, nil
}

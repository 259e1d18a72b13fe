package harvest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// SchedulerClaim claims that a user's scheduler breaks no rule, and meets a goal as well as the 0–1 program.
// Under ilp.MostFiles the scheduler is given 0 files, and otherwise each number that fits.
func SchedulerClaim(goal ilp.Goal, scheduler func(system *harvest.System, files int) harvest.Schedule) (audit.Claim, error) {
	goals := []ilp.Goal{ilp.MostFiles, ilp.LeastTime, ilp.AnySchedule, ilp.LeastDelay}
	if scheduler == nil || !slices.Contains(goals, goal) {
		return audit.Claim{}, errors.New("give a scheduler, and one of the goals in package ilp")
	}
	s := userScheduler{goal, scheduler}
	return audit.Define(audit.Claim{
		ID:         "harvest.scheduler",
		Statement:  "The scheduler's answer is valid, and as good as the 0–1 program's.",
		Hypotheses: anySystem,
	}, audit.Test[network]{
		Spaces:    networks(solvedReach, solvedDeepReach, 300, smallNetworks),
		Judge:     s.judge,
		Explain:   s.explain,
		Shrink:    network.smaller,
		StopEarly: true,
	}), nil
}

type userScheduler struct {
	goal     ilp.Goal
	schedule func(*harvest.System, int) harvest.Schedule
}

// call returns the scheduler's answer, and the rule that it breaks, if any.
func (s userScheduler) call(system *harvest.System, files int) (schedule harvest.Schedule, broken error) {
	defer func() {
		if reason := recover(); reason != nil {
			broken = fmt.Errorf("the scheduler panics: %v", reason)
		}
	}()
	schedule = s.schedule(system, files)
	if s.goal != ilp.MostFiles && len(schedule) != files {
		return schedule, fmt.Errorf("it has %d of the %d files", len(schedule), files)
	}
	return schedule, system.Replay(context.Background(), schedule)
}

func (s userScheduler) try(t *trial) (finding, error) {
	with := func(files int) (finding, error) {
		optimum, err := t.optimum(s.goal, files)
		schedule, broken := s.call(t.system, files)
		return finding{outcome: audit.PassedIf(broken == nil && score(s.goal, schedule) == optimum), actual: optimum}, err
	}
	if s.goal == ilp.MostFiles {
		return with(0)
	}
	return t.gravest(t.most, with)
}

func (s userScheduler) judge(ctx context.Context, a *audit.Auditor, c network) (audit.Outcome, error) {
	t, err := trialByProgram(ctx, a.Solver, c)
	if err != nil {
		return audit.Outside, err
	}
	found, err := s.try(t)
	return found.outcome, err
}

func (s userScheduler) explain(ctx context.Context, a *audit.Auditor, c network) (audit.Counterexample, error) {
	t, err := trialByProgram(ctx, a.Solver, c)
	if err != nil {
		return audit.Counterexample{}, err
	}
	found, err := s.try(t)
	if err != nil {
		return audit.Counterexample{}, err
	}
	example, err := t.example(ctx, a, s.goal, found.files)
	if err != nil {
		return example, err
	}
	schedule, broken := s.call(t.system, found.files)
	optimum := describeOptimum(s.goal, found.actual)
	example.Stepf("The scheduler's answer: %s.", describeSchedule(schedule))
	if broken != nil {
		example.Claimed = "invalid"
		example.Actual = optimum
		example.Summary = fmt.Sprintf("%v: %v", c, broken)
		example.Stepf("That is not valid: %v.", broken)
	} else {
		example.Claimed = strconv.Itoa(score(s.goal, schedule))
		example.Actual = strconv.Itoa(found.actual)
		example.Summary = fmt.Sprintf("%v: %s, not %s", c, optimum, example.Claimed)
	}
	example.Stepf("The 0–1 program gives: %s.", optimum)

	flags := []string{"--method", "ilp"}
	if s.goal == ilp.MostFiles {
		example.Instance.Files = found.actual
	} else {
		flags = append(flags, "--files", strconv.Itoa(found.files), "--deadline", strconv.Itoa(c.slots()))
	}
	if s.goal != ilp.AnySchedule {
		flags = append(flags, "--objective", string(s.goal))
	}
	example.Replay = c.replay(flags...)
	return example, nil
}

package verify

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// harvestNever is the least time or delay of files that do not fit.
const harvestNever = int(^uint(0) >> 1)

// harvestTruth returns the optimum of a goal on one system, or harvestNever.
// Under ilp.AnySchedule it is 0 if the files fit.
type harvestTruth func(goal ilp.Goal, files int) (int, error)

// harvestValue returns what a schedule scores under a goal.
func harvestValue(goal ilp.Goal, schedule harvest.Schedule) int {
	switch goal {
	case ilp.MostFiles:
		return len(schedule)
	case ilp.LeastTime:
		return schedule.Time()
	case ilp.LeastDelay:
		return schedule.Delay()
	}
	return 0
}

func describeOptimum(goal ilp.Goal, value int) string {
	switch {
	case value == harvestNever:
		return "infeasible"
	case goal == ilp.MostFiles:
		return "most files " + strconv.Itoa(value)
	case goal == ilp.LeastTime:
		return "least time " + strconv.Itoa(value)
	case goal == ilp.LeastDelay:
		return "least total delay " + strconv.Itoa(value)
	}
	return "feasible"
}

// asTooLarge lets the audit treat a limit of package harvest as it does a solver's.
func asTooLarge(err error) error {
	if errors.Is(err, harvest.ErrLimit) {
		return fmt.Errorf("%w: %w", model.ErrTooLarge, err)
	}
	return err
}

func byBruteForce(ctx context.Context, system *harvest.System) harvestTruth {
	var optima harvest.Optima
	return func(goal ilp.Goal, files int) (_ int, err error) {
		if optima.Time == nil {
			if optima, err = system.BruteForce(ctx); err != nil {
				return 0, asTooLarge(err)
			}
		}
		switch {
		case goal == ilp.MostFiles:
			return optima.MostFiles(), nil
		case files > optima.MostFiles():
			return harvestNever, nil
		case goal == ilp.LeastTime:
			return optima.Time[files], nil
		}
		return harvestValue(goal, optima.Quickest[files]), nil
	}
}

// byCondition uses the exact condition, and brute force for delay, of which that says nothing.
func byCondition(ctx context.Context, system *harvest.System) harvestTruth {
	opportunities, err := system.Opportunities(ctx)
	bruteForce := byBruteForce(ctx, system)
	return func(goal ilp.Goal, files int) (int, error) {
		if err != nil {
			return 0, err
		}
		time, fits := opportunities.LeastTime(files)
		switch {
		case goal == ilp.MostFiles:
			return opportunities.MostFiles(), nil
		case !fits:
			return harvestNever, nil
		case goal == ilp.LeastTime:
			return time, nil
		case goal == ilp.LeastDelay:
			return bruteForce(goal, files)
		}
		return 0, nil
	}
}

// byProgram solves each 0–1 program once, and replays its schedule. It asks the engine
// for no proof: whoever uses it compares it with an exact method wherever it matters.
func (a *auditor) byProgram(ctx context.Context, system *harvest.System) harvestTruth {
	type question struct {
		goal  ilp.Goal
		files int
	}
	known := map[question]int{}
	return func(goal ilp.Goal, files int) (int, error) {
		if value, ok := known[question{goal, files}]; ok {
			return value, nil
		}
		program, err := ilp.NewHarvest(ctx, system, goal, files)
		if err != nil {
			return 0, err
		}
		program.Program.SkipProof = true
		schedule, solution, err := program.Solve(ctx, a.solver)
		if err != nil {
			return 0, err
		}
		value := harvestNever
		if solution.Status == model.Optimal {
			if err := system.Replay(context.WithoutCancel(ctx), schedule); err != nil {
				return 0, fmt.Errorf("%w: the 0–1 program's schedule fails its replay: %w", model.ErrDisagreement, err)
			}
			value = harvestValue(goal, schedule)
		}
		known[question{goal, files}] = value
		return value, nil
	}
}

// confirmHarvest computes one optimum by the 0–1 program and by brute force.
func confirmHarvest(ctx context.Context, a *auditor, system *harvest.System, goal ilp.Goal, files int) ([]Confirmation, error) {
	solved, err := a.byProgram(ctx, system)(goal, files)
	if err != nil {
		return nil, err
	}
	tried, err := byBruteForce(ctx, system)(goal, files)
	return []Confirmation{
		a.solved("0–1 program", describeOptimum(goal, solved)),
		{Method: "brute force", Value: describeOptimum(goal, tried)},
	}, err
}

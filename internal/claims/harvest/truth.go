package harvest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// never is the least time or delay of files that do not fit.
const never = math.MaxInt

// oracle returns the optimum of a goal on one system, or never.
// Under ilp.AnySchedule it is 0 if the files fit.
type oracle func(goal ilp.Goal, files int) (int, error)

// score returns the value of a schedule under a goal.
func score(goal ilp.Goal, schedule harvest.Schedule) int {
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
	case value == never:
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

// asTooLarge lets the audit treat a limit of systems/harvest as it does a solver's.
func asTooLarge(err error) error {
	if errors.Is(err, harvest.ErrLimit) {
		return fmt.Errorf("%w: %w", model.ErrTooLarge, err)
	}
	return err
}

func byBruteForce(ctx context.Context, system *harvest.System) oracle {
	var optima harvest.Optima
	return func(goal ilp.Goal, files int) (int, error) {
		if optima.Time == nil {
			found, err := system.BruteForce(ctx)
			if err != nil {
				return 0, asTooLarge(err)
			}
			optima = found
		}
		switch {
		case goal == ilp.MostFiles:
			return optima.MostFiles(), nil
		case files > optima.MostFiles():
			return never, nil
		case goal == ilp.LeastTime:
			return optima.Time[files], nil
		}
		return score(goal, optima.Quickest[files]), nil
	}
}

// byCondition uses the exact condition, and brute force for delay, of which that says nothing.
func byCondition(ctx context.Context, system *harvest.System) oracle {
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
			return never, nil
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
func byProgram(ctx context.Context, solver model.Solver, system *harvest.System) oracle {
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
		schedule, solution, err := program.Solve(ctx, solver)
		if err != nil {
			return 0, err
		}
		value := never
		if solution.Status == model.Optimal {
			if err := system.Replay(context.WithoutCancel(ctx), schedule); err != nil {
				return 0, fmt.Errorf("%w: the 0–1 program's schedule fails its replay: %w", model.ErrDisagreement, err)
			}
			value = score(goal, schedule)
		}
		known[question{goal, files}] = value
		return value, nil
	}
}

// confirmOptimum computes one optimum by the 0–1 program and by brute force.
func confirmOptimum(ctx context.Context, a *audit.Auditor, system *harvest.System, goal ilp.Goal, files int) ([]audit.Confirmation, error) {
	solved, err := byProgram(ctx, a.Solver, system)(goal, files)
	if err != nil {
		return nil, err
	}
	tried, err := byBruteForce(ctx, system)(goal, files)
	return []audit.Confirmation{
		a.BySolver("0–1 program", describeOptimum(goal, solved)),
		{Method: "brute force", Value: describeOptimum(goal, tried)},
	}, err
}

// programKey identifies a 0–1 program up to the order of its nodes.
type programKey struct {
	k, files   int
	goal       ilp.Goal
	affordable string
}

// maxSharedProgram is the largest n·T whose optima are remembered; above it there are too many.
const maxSharedProgram = 12

// sharingPrograms solves a program once for all the systems that have it. Costs and
// arrivals enter it only as the transmissions that a node has paid for by each slot.
func sharingPrograms(a *audit.Auditor, c network, solve oracle) oracle {
	if len(c.nodes)*c.slots() > maxSharedProgram {
		return solve
	}
	return func(goal ilp.Goal, files int) (int, error) {
		rows := make([]string, len(c.nodes))
		for i, n := range c.nodes {
			var harvested int64
			for _, arrival := range n.energy {
				harvested += arrival
				rows[i] += fmt.Sprint(harvested/int64(n.cost), " ")
			}
		}
		slices.Sort(rows)
		key := programKey{c.k, files, goal, strings.Join(rows, "|")}
		return audit.Remember(a, key, func() (int, error) { return solve(goal, files) })
	}
}

// agreeing backs a solver's answers, which come without proof, with an exact method.
func agreeing(solved, exact oracle) oracle {
	return func(goal ilp.Goal, files int) (int, error) {
		first, err := solved(goal, files)
		if err != nil {
			return 0, err
		}
		second, err := exact(goal, files)
		if err == nil && first != second {
			err = fmt.Errorf("%w: the 0–1 program gives %s, but the exact method %s",
				model.ErrDisagreement, describeOptimum(goal, first), describeOptimum(goal, second))
		}
		return first, err
	}
}

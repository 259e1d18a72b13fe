package compare

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// AtRate pairs each n ≥ 2 with k = ⌊rate·n⌋, or with 1 if that is 0.
func AtRate(nodes []int, rate rat.Rat) ([]Pair, error) {
	if rate.Sign() <= 0 || rate.Cmp(rat.Int(1)) >= 0 {
		return nil, fmt.Errorf("--rate is %.40v; give k/n, a number between 0 and 1", rate)
	}
	pairs, err := Ranges{N: nodes, K: []int{1}}.Pairs()
	for i, pair := range pairs {
		k, _ := rate.Mul(rat.Int(pair.N)).Floor().Int64()
		pairs[i].K = max(int(k), 1)
	}
	return pairs, err
}

// CutRow counts the cuts of a protection problem.
type CutRow struct {
	Pair
	Cuts      rat.Rat `json:"cuts"`
	Essential int64   `json:"essential,string"`
}

// CutCounts returns a row for each problem.
func CutCounts(ctx context.Context, problems []lp.Protection) ([]CutRow, error) {
	if err := admitStages(problems); err != nil {
		return nil, err
	}
	return eachRow(ctx, "cuts", problems, func(ctx context.Context, problem lp.Protection) (CutRow, error) {
		system := problem.System
		count, err := cuts.Count(ctx, system)
		if err != nil {
			return CutRow{}, err
		}
		return CutRow{Pair{system.N(), system.K()}, rat.FromBigInt(count), cuts.EssentialCount(system)}, nil
	})
}

// TimedMethods are the methods that SolveTimes measures.
var TimedMethods = []lp.Method{lp.Full, lp.Stream, lp.Reduced, lp.Formula}

// Timing is the wall-clock time of one solve, proof included.
type Timing struct {
	Pair
	Method  lp.Method `json:"method"`
	Seconds float64   `json:"seconds"`
}

// SolveTimes measures each method on the problems in turn, up to the first that it refuses or does not
// finish within the budget. It runs one solve at a time, and calls step after each problem.
func SolveTimes(ctx context.Context, problems []lp.Protection, solver model.Solver, jobs int, budget time.Duration, step func()) ([]Timing, error) {
	timings := []Timing{}
	beaten := map[lp.Method]bool{}
	for _, problem := range problems {
		for _, method := range TimedMethods {
			if beaten[method] {
				continue
			}
			took, err := timeSolve(ctx, problem, solver, lp.Options{Method: method, Jobs: jobs}, budget)
			switch {
			case err == nil:
				timings = append(timings, Timing{Pair{problem.System.N(), problem.System.K()}, method, took.Seconds()})
			case ctx.Err() == nil && (errors.Is(err, context.DeadlineExceeded) || errors.Is(err, model.ErrTooLarge)):
				beaten[method] = true
			default:
				return timings, err
			}
		}
		step()
	}
	return timings, nil
}

// timeSolve repeats a quick solve and takes the least time, as noise only adds.
func timeSolve(ctx context.Context, problem lp.Protection, solver model.Solver, options lp.Options, budget time.Duration) (time.Duration, error) {
	const repeats, quick = 5, 100 * time.Millisecond
	least := time.Duration(math.MaxInt64)
	for range repeats {
		limited, cancel := context.WithTimeout(ctx, budget)
		start := time.Now()
		_, err := problem.Solve(limited, solver, options)
		took := max(time.Since(start), time.Nanosecond)
		cancel()
		if err != nil {
			return 0, err
		}
		if least = min(least, took); took > min(quick, budget/repeats) {
			break
		}
	}
	return least, nil
}

// Package measure takes the time and the peak memory of a piece of work, within a budget.
package measure

import (
	"context"
	"sync"
	"time"
)

// Budget is what one run may use. With Bytes at 0, memory is not watched.
type Budget struct {
	Time  time.Duration
	Bytes int64
}

// Outcome is how a run ended.
type Outcome string

// The outcomes.
const (
	Measured   Outcome = "measured"
	OverTime   Outcome = "over time"
	OverMemory Outcome = "over memory"
)

// Usage is what a run took. The figures are set if it is Measured.
type Usage struct {
	Outcome Outcome
	Time    time.Duration
	// PeakBytes is the most memory that the whole process has held, or 0 where that is not known.
	PeakBytes int64
}

// Meter is a way to measure work: Once or Fastest.
type Meter func(ctx context.Context, budget Budget, work func(context.Context) error) (Usage, error)

// watchInterval is how often memory is looked at, and so bounds how far a run can overshoot.
const watchInterval = 10 * time.Millisecond

// Once runs work in a process that should do nothing else and then exit:
// a run that passes its budget is told to stop, but is not waited for.
func Once(ctx context.Context, budget Budget, work func(context.Context) error) (Usage, error) {
	return run(ctx, budget, work, new(sync.WaitGroup))
}

// Fastest repeats quick work and returns the fastest run, as noise only adds time.
// It waits for a run that passes its budget to stop, so that the next measurement is undisturbed.
func Fastest(ctx context.Context, budget Budget, work func(context.Context) error) (Usage, error) {
	const repeats, quick = 5, 100 * time.Millisecond
	var running sync.WaitGroup
	defer running.Wait()
	var fastest Usage
	for i := range repeats {
		usage, err := run(ctx, budget, work, &running)
		if err != nil || usage.Outcome != Measured {
			return usage, err
		}
		if i == 0 || usage.Time < fastest.Time {
			fastest = usage
		}
		if usage.Time > min(quick, budget.Time/repeats) {
			break
		}
	}
	return fastest, nil
}

func run(ctx context.Context, budget Budget, work func(context.Context) error, running *sync.WaitGroup) (Usage, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var elapsed time.Duration
	done := make(chan error, 1)
	running.Go(func() {
		start := time.Now()
		err := work(ctx)
		elapsed = max(time.Since(start), time.Nanosecond)
		done <- err
	})
	deadline := time.After(budget.Time)
	watch := time.Tick(watchInterval)
	for {
		select {
		case <-deadline:
			return Usage{Outcome: OverTime}, nil
		case <-watch:
			if budget.peak() > budget.Bytes {
				return Usage{Outcome: OverMemory}, nil
			}
		case err := <-done:
			return budget.judge(elapsed), err
		}
	}
}

func (b Budget) peak() int64 {
	if b.Bytes == 0 {
		return 0
	}
	return peakBytes()
}

func (b Budget) judge(elapsed time.Duration) Usage {
	peak := b.peak()
	switch {
	case peak > b.Bytes:
		return Usage{Outcome: OverMemory}
	case elapsed > b.Time:
		return Usage{Outcome: OverTime}
	}
	return Usage{Measured, elapsed, peak}
}

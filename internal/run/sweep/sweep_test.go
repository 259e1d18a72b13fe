package sweep

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

// listing is a task whose result lists its instances, so that any loss, repeat or reordering shows.
func listing(name string, size, chunk int64) Task[[]int64] {
	return Task[[]int64]{
		Name: name, Size: size, Chunk: chunk,
		Visit: func(_ context.Context, from, to int64) ([]int64, error) {
			for range from % 5 {
				runtime.Gosched()
			}
			return upTo(to)[from:], nil
		},
		Merge: func(earlier, later []int64) []int64 { return append(earlier, later...) },
	}
}

func upTo(end int64) []int64 {
	numbers := make([]int64, end)
	for i := range numbers {
		numbers[i] = int64(i)
	}
	return numbers
}

func stopAt(instances ...int64) func([]int64) bool {
	return func(summary []int64) bool {
		return slices.ContainsFunc(instances, func(i int64) bool { return slices.Contains(summary, i) })
	}
}

var errVisit = errors.New("this instance is too large")

func failingAt(task Task[[]int64], instance int64) Task[[]int64] {
	visit := task.Visit
	task.Visit = func(ctx context.Context, from, to int64) ([]int64, error) {
		if from <= instance && instance < to {
			return nil, errVisit
		}
		return visit(ctx, from, to)
	}
	return task
}

func TestResultIsTheSameForAnyJobs(t *testing.T) {
	stopping := listing("stopping", 900, 10)
	stopping.Stop = stopAt(415, 420, 800)
	for _, c := range []struct {
		task Task[[]int64]
		want int64
		err  error
	}{
		{listing("empty", 0, 0), 0, nil},
		{listing("default chunk", 700, 0), 700, nil},
		{listing("ragged", 703, 10), 703, nil},
		{listing("huge chunk", 3, math.MaxInt64), 3, nil},
		{stopping, 420, nil},
		{failingAt(stopping, 421), 420, nil},
		{failingAt(stopping, 405), 400, errVisit},
	} {
		for _, jobs := range []int{1, 2, 7, 200} {
			got, err := Run(WithJobs(t.Context(), jobs), c.task)
			if !errors.Is(err, c.err) || !slices.Equal(got, upTo(c.want)) {
				t.Errorf("%s with %d jobs: %d instances, %v; want the first %d, %v", c.task.Name, jobs, len(got), err, c.want, c.err)
			}
		}
	}
}

func TestInterruptKeepsThePrefix(t *testing.T) {
	ctx, cancel := context.WithCancel(WithJobs(t.Context(), 4))
	defer cancel()
	task := listing("endless", math.MaxInt64, 1)
	got, err := Run(WithProgress(ctx, func(_ string, done, _ int64) {
		if done == 100 {
			cancel()
		}
	}), task)
	if !errors.Is(err, context.Canceled) || len(got) < 100 || !slices.Equal(got, upTo(int64(len(got)))) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestSlowChunkBoundsTheLookahead(t *testing.T) {
	const jobs = 3
	var started atomic.Int64
	task := listing("slow start", 5000, 1)
	task.Stop = stopAt(0)
	task.Visit = func(_ context.Context, from, _ int64) ([]int64, error) {
		started.Add(1)
		for spins := 0; from == 0 && (started.Load() < jobs*lookahead || spins < 1000); spins++ {
			runtime.Gosched()
		}
		return []int64{from}, nil
	}
	if _, err := Run(WithJobs(t.Context(), jobs), task); err != nil || started.Load() != jobs*lookahead {
		t.Errorf("started %d chunks, %v; want %d", started.Load(), err, jobs*lookahead)
	}
}

func TestStopCancelsLaterChunks(t *testing.T) {
	task := listing("blocked", 10, 1)
	task.Stop = stopAt(0)
	blocked := make(chan struct{})
	task.Visit = func(ctx context.Context, from, _ int64) ([]int64, error) {
		if from == 0 {
			<-blocked
			return []int64{0}, nil
		}
		close(blocked)
		<-ctx.Done()
		return nil, ctx.Err()
	}
	if got, err := Run(WithJobs(t.Context(), 2), task); err != nil || len(got) != 1 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestProgressRunsFromZeroToTotal(t *testing.T) {
	var seen []int64
	ctx := WithProgress(t.Context(), func(_ string, done, _ int64) { seen = append(seen, done) })
	task := listing("short", 50, 10)
	task.Stop = stopAt(15)
	if _, err := Run(ctx, task); err != nil || !slices.Equal(seen, []int64{0, 1, 2, 5}) {
		t.Errorf("progress %v, %v", seen, err)
	}
}

package sweep

import (
	"context"
	"runtime"
)

// Progress is told how many of a task's units of work are done. For one task, calls never overlap,
// the first has done == 0, and the last has done == total even if the task ends early.
type Progress func(task string, done, total int64)

type settings struct {
	jobs     int
	progress Progress
	partial  bool
}

type settingsKey struct{}

func settingsOf(ctx context.Context) settings {
	if s, ok := ctx.Value(settingsKey{}).(settings); ok {
		return s
	}
	return settings{jobs: runtime.GOMAXPROCS(0)}
}

func (s settings) in(ctx context.Context) context.Context {
	return context.WithValue(ctx, settingsKey{}, s)
}

func (s settings) report(task string, done, total int64) {
	if s.progress != nil {
		s.progress(task, done, total)
	}
}

// WithJobs sets how many chunks are visited at once. The default is one per core.
func WithJobs(ctx context.Context, jobs int) context.Context {
	s := settingsOf(ctx)
	s.jobs = max(jobs, 1)
	return s.in(ctx)
}

// WithProgress makes tasks report to progress.
func WithProgress(ctx context.Context, progress Progress) context.Context {
	s := settingsOf(ctx)
	s.progress = progress
	return s.in(ctx)
}

// Local returns a context whose tasks run whole in this process, unrecorded and without progress.
// It is for work that depends on another task's result, such as shrinking a counterexample.
func Local(ctx context.Context) context.Context {
	return settings{jobs: settingsOf(ctx).jobs}.in(ctx)
}

// Partial reports whether this process is a shard, whose results cover only a part, possibly empty.
// The caller should then go on through its tasks, skip shrinking and confirming, and give no verdict.
func Partial(ctx context.Context) bool { return settingsOf(ctx).partial }

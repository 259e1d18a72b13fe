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

	// At most one of these three is set.
	journal   *Journal
	folder    *Folder
	rehearsal *Rehearsal
	spotCheck bool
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

// WithJournal makes tasks visit only the journal's shard, and checkpoint it.
// The caller says whether the results are [Partial]: those of shard 1/1 need not be.
func WithJournal(ctx context.Context, journal *Journal, partial bool) context.Context {
	s := settingsOf(ctx)
	s.journal, s.partial = journal, partial
	return s.in(ctx)
}

// WithFolder makes tasks read their results from the folder. With spotCheck, which
// is for a folder that another build wrote, each task's first chunk is also computed and must agree.
func WithFolder(ctx context.Context, folder *Folder, spotCheck bool) context.Context {
	s := settingsOf(ctx)
	s.folder, s.spotCheck = folder, spotCheck
	return s.in(ctx)
}

// WithRehearsal makes tasks behave as in a shard that gets no work.
func WithRehearsal(ctx context.Context, rehearsal *Rehearsal) context.Context {
	s := settingsOf(ctx)
	s.rehearsal, s.partial = rehearsal, true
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

// Stages makes the tasks of count stages show as one, with that label. Call finish when all have run.
func Stages(ctx context.Context, label string, count int) (stage func(index int) context.Context, finish func()) {
	const steps = 1000
	progress := settingsOf(ctx).progress
	if progress == nil || count < 2 {
		return func(int) context.Context { return ctx }, func() {}
	}
	all := int64(count) * steps
	var reached int64
	stage = func(index int) context.Context {
		return WithProgress(ctx, func(_ string, done, total int64) {
			reached = max(reached, int64(index)*steps+int64(float64(done)/float64(total)*(steps-1)))
			progress(label, reached, all)
		})
	}
	return stage, func() { progress(label, all, all) }
}

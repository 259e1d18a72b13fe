// Package sweep runs a search over numbered instances on several cores or machines, with a
// result that does not depend on how the work was divided.
//
// The context decides what [Run] does. By default it visits every chunk. Under a [Journal] it visits
// one shard's chunks and records their summaries. Under a [Folder] it reads all shards' summaries
// back, so merging is running the same command again.
package sweep

import (
	"cmp"
	"context"
	"fmt"
)

// Task is a search over the instances 0..Size-1.
//
// All heavy work belongs in Visit. Name and Size must not depend on another task's
// result, though a task may be skipped because an earlier one stopped.
type Task[T any] struct {
	// Name is unique within one command, and labels the progress bar.
	Name string
	Size int64
	// Chunk is the number of instances in a unit of work, 1 by default. It must depend on neither
	// jobs nor shards. Each chunk's summary is checkpointed, so aim at a millisecond to a second.
	Chunk int64
	// Visit summarises the instances [from, to). It is called concurrently, and T must survive
	// encoding/json. A sweep started from its context is [Local] and has one job.
	Visit func(ctx context.Context, from, to int64) (T, error)
	// Merge folds the summaries in index order, starting from the zero T. It may reuse earlier.
	Merge func(earlier, later T) T
	// Evolving marks a task that releases add and change. A merge computes it afresh if another build's shards lack it.
	Evolving bool
	// Stop is optional. A chunk with such a summary is the last that counts.
	Stop func(T) bool
}

// Run returns the fold of the task's summaries. If a chunk fails or ctx ends,
// it returns the fold of the chunks before the first unfinished one, and that chunk's error.
func Run[T any](ctx context.Context, task Task[T]) (T, error) {
	task.Chunk = cmp.Or(task.Chunk, 1)
	r := &run[T]{Task: task, settings: settingsOf(ctx)}
	if task.Size < 0 || task.Chunk < 0 {
		return r.total, fmt.Errorf("task %q has %d instances in chunks of %d; neither may be negative", task.Name, task.Size, task.Chunk)
	}
	defer r.finish()
	ctx = WithJobs(Local(ctx), 1)
	var err error
	switch {
	case r.journal != nil:
		err = r.resume(ctx, r.journal)
	case r.folder != nil && !r.isOutdatedIn(ctx, r.folder):
		if err = r.replay(ctx, r.folder); r.folder.Err() != nil && r.folder.OnFailure != nil {
			r.folder.OnFailure()
		}
	case r.rehearsal != nil:
		err = r.rehearsal.count(task.Name, task.chunks())
	default:
		r.begin(task.chunks())
		err = inOrder(ctx, r.jobs, 0, r.units, task.visitChunk, func(_ int64, summary T) error {
			r.fold(summary)
			return nil
		})
	}
	return r.total, err
}

// run is a task under way.
type run[T any] struct {
	Task[T]
	settings
	total       T
	done, units int64
}

func (r *run[T]) begin(units int64) {
	r.units = units
	r.report()
}

// fold adds the next summary to the total, and reports whether it is the last that counts.
func (r *run[T]) fold(summary T) (last bool) {
	last = r.stops(summary)
	r.total = r.Merge(r.total, summary)
	r.done++
	r.report()
	return last
}

func (r *run[T]) finish() {
	if r.done < r.units {
		r.done = r.units
		r.report()
	}
}

func (r *run[T]) report() {
	if r.progress != nil && r.units > 0 {
		r.progress(r.Name, r.done, r.units)
	}
}

func (t Task[T]) shape() shape { return shape{t.Name, t.Size, t.Chunk} }

func (t Task[T]) chunks() int64 {
	return t.Size/t.Chunk + min(t.Size%t.Chunk, 1)
}

func (t Task[T]) visitChunk(ctx context.Context, chunk int64) (summary T, last bool, err error) {
	from := chunk * t.Chunk
	summary, err = t.Visit(ctx, from, from+min(t.Chunk, t.Size-from))
	return summary, err == nil && t.stops(summary), err
}

func (t Task[T]) stops(summary T) bool { return t.Stop != nil && t.Stop(summary) }

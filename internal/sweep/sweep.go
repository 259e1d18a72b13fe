// Package sweep runs a search over numbered instances on several cores, with a
// result that does not depend on how the work was divided.
package sweep

import (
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
	// Stop is optional. A chunk with such a summary is the last that counts.
	Stop func(T) bool
}

// Run returns the fold of the task's summaries. If a chunk fails or ctx ends,
// it returns the fold of the chunks before the first unfinished one, and that chunk's error.
func Run[T any](ctx context.Context, task Task[T]) (T, error) {
	var total T
	if task.Size < 0 || task.Chunk < 0 {
		return total, fmt.Errorf("task %q has %d instances in chunks of %d; neither may be negative", task.Name, task.Size, task.Chunk)
	}
	task.Chunk = max(task.Chunk, 1)
	s := settingsOf(ctx)
	count := task.chunks()
	s.report(task.Name, 0, count)
	defer s.report(task.Name, count, count)
	err := inOrder(WithJobs(Local(ctx), 1), s.jobs, 0, count, task.visitChunk, func(chunk int64, summary T) error {
		total = task.Merge(total, summary)
		if chunk+1 < count {
			s.report(task.Name, chunk+1, count)
		}
		return nil
	})
	return total, err
}

func (t Task[T]) chunks() int64 {
	return t.Size/t.Chunk + min(t.Size%t.Chunk, 1)
}

func (t Task[T]) visitChunk(ctx context.Context, chunk int64) (summary T, last bool, err error) {
	from := chunk * t.Chunk
	summary, err = t.Visit(ctx, from, from+min(t.Chunk, t.Size-from))
	return summary, err == nil && t.stops(summary), err
}

func (t Task[T]) stops(summary T) bool { return t.Stop != nil && t.Stop(summary) }

package sweep

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
)

// errOvertaken ends a task at a stop that another shard found.
var errOvertaken = errors.New("another shard met the stop")

// resume folds a shard's chunks: first those in the journal, then the rest, which it records.
func (r *run[T]) resume(ctx context.Context, j *Journal) error {
	if err := j.start(r.Name); err != nil {
		return err
	}
	dealt := newDeal(r.Name, r.chunks(), j.stored.Shard.Count)
	r.begin(dealt.rounds(j.stored.Shard.Index))
	if stopped, err := r.foldStored(ctx, j); stopped || err != nil {
		return err
	}
	err := r.visitRest(ctx, j, dealt)
	switch {
	case err == nil, errors.Is(err, errOvertaken):
		return nil
	case ctx.Err() != nil:
		return err
	}
	if failure := j.add(r.shape(), r.done, nil); failure != nil || !r.partial {
		return cmp.Or(failure, err)
	}
	// One process might have stopped before this chunk and gone on to later tasks, so the shard does.
	j.warned.Do(func() { j.notef("%s: %v (the merge reports this unless the search ends sooner)", r.Name, err) })
	return nil
}

func (r *run[T]) foldStored(ctx context.Context, j *Journal) (stopped bool, err error) {
	stored, err := j.cursor(r.shape())
	if err != nil {
		return false, j.fail(err)
	}
	for stored.more() && !stopped {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		summary, err := nextSummary[T](stored)
		if err != nil {
			return false, j.fail(err)
		}
		stopped = r.fold(summary)
	}
	return stopped, nil
}

func (r *run[T]) visitRest(ctx context.Context, j *Journal, dealt deal) error {
	// The process may be abandoned soon after a stop, with a visit still running.
	defer context.AfterFunc(ctx, j.checkpoint)()
	shard := j.stored.Shard
	board := j.noticeBoard(r.shape(), dealt)
	visit := func(ctx context.Context, round int64) (T, bool, error) {
		return r.visitChunk(ctx, dealt.chunk(shard.Index, round))
	}
	return inOrder(ctx, r.jobs, r.done, r.units, visit, func(round int64, summary T) error {
		encoded, err := json.Marshal(summary)
		if err != nil {
			return j.fail(fmt.Errorf("cannot store a result of %q: %w", r.Name, err))
		}
		last := r.fold(summary)
		if err := j.add(r.shape(), round, encoded); err != nil || shard.Count == 1 || r.Stop == nil {
			return err
		}
		if last {
			board.post(round, encoded)
			return nil
		}
		return r.adopt(board.stopBefore(round + 1))
	})
}

// adopt adds another shard's stop to the total, so that the command skips what that shard's does.
func (r *run[T]) adopt(posted *notice) error {
	var summary T
	if posted != nil && json.Unmarshal(posted.summary, &summary) == nil && r.stops(summary) {
		r.total = r.Merge(r.total, summary)
		return errOvertaken
	}
	return nil
}

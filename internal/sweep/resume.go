package sweep

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
)

// resume folds a shard's chunks: first those in the journal, then the rest, which it records.
func (r *run[T]) resume(ctx context.Context, j *Journal) error {
	if err := j.start(r.Name); err != nil {
		return err
	}
	shard := j.stored.Shard
	dealt := newDeal(r.Name, r.chunks(), shard.Count)
	r.begin(dealt.rounds(shard.Index))
	stored, err := j.cursor(r.shape())
	if err != nil {
		return j.fail(err)
	}
	for stored.more() {
		if err := ctx.Err(); err != nil {
			return err
		}
		summary, err := nextSummary[T](stored)
		if err != nil {
			return j.fail(err)
		}
		if r.fold(summary) {
			return nil
		}
	}

	// The process may be abandoned soon after a stop, with a visit still running.
	defer context.AfterFunc(ctx, j.checkpoint)()
	visit := func(ctx context.Context, round int64) (T, bool, error) {
		return r.visitChunk(ctx, dealt.chunk(shard.Index, round))
	}
	err = inOrder(ctx, r.jobs, r.done, r.units, visit, func(round int64, summary T) error {
		encoded, err := json.Marshal(summary)
		if err != nil {
			return j.fail(fmt.Errorf("cannot store a result of %q: %w", r.Name, err))
		}
		r.fold(summary)
		return j.add(r.shape(), round, encoded)
	})
	if err == nil || ctx.Err() != nil {
		return err
	}
	if failure := j.add(r.shape(), r.done, nil); failure != nil || !r.partial {
		return cmp.Or(failure, err)
	}
	// One process might have stopped before this chunk and gone on to later tasks, so the shard does.
	j.warned.Do(func() { j.notef("%s: %v (the merge reports this unless the search ends sooner)", r.Name, err) })
	return nil
}

package sweep

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"

	"github.com/dss-workbench/workbench/internal/base/escape"
)

// replay folds all of a task's chunks from the shards' files, in the order of a single process.
func (r *run[T]) replay(ctx context.Context, f *Folder) error {
	if err := f.start(r.Name); err != nil {
		return err
	}
	r.begin(r.chunks())
	dealt := newDeal(r.Name, r.units, len(f.shards))
	cursors := make([]*cursor, len(f.shards))
	for i, file := range f.shards {
		var err error
		cursors[i], err = file.cursor(r.shape())
		if err != nil {
			return f.fail(err)
		}
	}
	for chunk := range r.units {
		if err := ctx.Err(); err != nil {
			return err
		}
		owner := dealt.owner(chunk) - 1
		if !cursors[owner].more() {
			return r.explainGap(ctx, f, f.shards[owner], chunk)
		}
		summary, err := nextSummary[T](cursors[owner])
		if err != nil {
			return f.fail(err)
		}
		if chunk == 0 && r.spotCheck {
			if err := r.compareFirst(ctx, f, summary); err != nil {
				return err
			}
		}
		if r.fold(summary) {
			break
		}
	}
	return nil
}

// explainGap returns the error for a chunk that its shard did not store.
func (r *run[T]) explainGap(ctx context.Context, f *Folder, file *shardFile, chunk int64) error {
	switch {
	case file.tasks[r.Name].failed:
		// Visiting the chunk again gives the very error that one process would have met.
		if _, _, err := r.visitChunk(ctx, chunk); err != nil {
			return err
		}
		return f.fail(fmt.Errorf("shard %v is unfinished: it met an error in %q that does not recur; run it again to resume it", file.Shard, r.Name))
	case file.ending.Error != "":
		return f.fail(fmt.Errorf("shard %v is unfinished: it failed before the end of %q: %s", file.Shard, r.Name, escape.Terminal(file.ending.Error)))
	}
	return f.fail(fmt.Errorf("shard %v is mismatched: it lacks results of %q; restore any input file that has changed, or %s", file.Shard, r.Name, file.useItsBuild()))
}

// compareFirst catches a build that gives a task of the same name and size another meaning.
func (r *run[T]) compareFirst(ctx context.Context, f *Folder, stored T) error {
	fresh, _, err := r.visitChunk(ctx, 0)
	if err == nil {
		err = ctx.Err()
	}
	if err != nil {
		return err
	}
	want, wantErr := json.Marshal(fresh)
	got, gotErr := json.Marshal(stored)
	if wantErr != nil || gotErr != nil || !bytes.Equal(got, want) {
		return f.fail(fmt.Errorf("the folder is mismatched: this build computes other results for %q; %s", r.Name, f.shards[0].useItsBuild()))
	}
	return nil
}

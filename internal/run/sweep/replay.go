package sweep

import (
	"bytes"
	"cmp"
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
		if chunk == 0 && r.spotCheck && !r.Evolving {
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

// isOutdatedIn reports whether another build's shards lack an evolving task, or have one of another size or meaning.
func (r *run[T]) isOutdatedIn(ctx context.Context, f *Folder) bool {
	if !r.Evolving || !r.spotCheck || r.Size == 0 {
		return false
	}
	first := f.shards[newDeal(r.Name, r.chunks(), len(f.shards)).owner(0)-1]
	if first.ending.Error != "" {
		return false // it may never have got this far, which replay reports
	}
	cursor, err := first.cursor(r.shape())
	outdated := err != nil || !cursor.more()
	if !outdated {
		stored, err := nextSummary[T](cursor)
		same, visitErr := r.firstEquals(ctx, stored)
		outdated = err == nil && visitErr == nil && !same
	}
	if outdated {
		f.Recomputed = append(f.Recomputed, r.Name)
	}
	return outdated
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
	same, err := r.firstEquals(ctx, stored)
	if err == nil && !same {
		err = f.fail(fmt.Errorf("the folder is mismatched: this build computes other results for %q; %s", r.Name, f.shards[0].useItsBuild()))
	}
	return err
}

func (r *run[T]) firstEquals(ctx context.Context, stored T) (bool, error) {
	fresh, _, err := r.visitChunk(ctx, 0)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return false, err
	}
	want, wantErr := json.Marshal(fresh)
	got, gotErr := json.Marshal(stored)
	return wantErr == nil && gotErr == nil && bytes.Equal(got, want), nil
}

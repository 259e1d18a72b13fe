package sweep

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

const needle = 150

// haystack takes a second per instance, and has one stop.
func haystack(visits *atomic.Int64) Task[[]int64] {
	task := listing("haystack", 3000, 1)
	task.Stop = stopAt(needle)
	task.Visit = func(_ context.Context, from, _ int64) ([]int64, error) {
		time.Sleep(time.Second)
		return []int64{from}, nil
	}
	return counting(task, visits)
}

func TestShardsStopSoonAfterAnotherFindsTheStop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var visits atomic.Int64
		folder, task, finder := t.TempDir(), haystack(&visits), newDeal("haystack", 3000, 3).owner(needle)
		for i := range 3 {
			j := must(OpenJournal(t.Context(), folder, Shard{(finder-1+i)%3 + 1, 3}, testSearch, t.Logf))
			if part := must(Run(WithJournal(WithJobs(t.Context(), 1), j, true), task)); !slices.Contains(part, needle) {
				t.Errorf("a shard does not know of the stop: %v", part)
			}
			check(t, j.Close(&Ending{}))
		}
		if visits.Load() > needle+25 {
			t.Errorf("the shards visited %d instances", visits.Load())
		}
		if got, err := merged(t, folder, false, task); err != nil || got != runAll(t.Context(), task) {
			t.Errorf("%v\n%s", err, got)
		}
	})
}

func TestNoticeOfAnotherSearchIsIgnored(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var visits atomic.Int64
		folder, task := t.TempDir(), haystack(&visits)
		finder, earlier := Shard{newDeal("haystack", 3000, 2).owner(needle), 2}, testSearch
		earlier.Seed++
		runShard(t, folder, finder, earlier, task)
		check(t, os.Remove(filepath.Join(folder, finder.fileName())))
		visits.Store(0)
		runShard(t, folder, Shard{3 - finder.Index, 2}, testSearch, task)
		if visits.Load() != 1500 {
			t.Errorf("the shard visited %d instances of its 1500", visits.Load())
		}
	})
}

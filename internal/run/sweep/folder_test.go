package sweep

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

func mixedTasks() []Task[[]int64] {
	stopping := listing("stopping", 90, 4)
	stopping.Stop = stopAt(41, 45, 80)
	failsLater := failingAt(stopping, 50)
	failsLater.Name = "fails after its stop"
	return []Task[[]int64]{
		listing("empty", 0, 0), listing("one", 1, 0), stopping, failsLater,
		failingAt(listing("fails", 30, 2), 17), listing("ragged", 53, 5),
	}
}

func sharded(t *testing.T, count int, tasks ...Task[[]int64]) string {
	t.Helper()
	folder := t.TempDir()
	for index := count; index >= 1; index-- {
		runShard(t, folder, Shard{index, count}, testSearch, tasks...)
	}
	return folder
}

func merged(t *testing.T, path string, spotCheck bool, tasks ...Task[[]int64]) (string, error) {
	t.Helper()
	folder, err := OpenFolder(t.Context(), path)
	if err != nil {
		return "", err
	}
	out := runAll(WithFolder(t.Context(), folder, spotCheck), tasks...)
	return out, folder.Err()
}

func TestMergeEqualsOneProcess(t *testing.T) {
	want := runAll(t.Context(), mixedTasks()...)
	for _, count := range []int{1, 2, 3, 7, 30} {
		if got, err := merged(t, sharded(t, count, mixedTasks()...), false, mixedTasks()...); err != nil || got != want {
			t.Errorf("%d shards: %v\n%s\nwant\n%s", count, err, got, want)
		}
	}
}

// The folder was written by the first release. It pins the format and the deal: never rewrite it.
func TestFormat1StillMerges(t *testing.T) {
	if got, err := merged(t, "testdata/format1", true, mixedTasks()...); err != nil || got != runAll(t.Context(), mixedTasks()...) {
		t.Errorf("%v\n%s", err, got)
	}
}

func TestEachInstanceIsVisitedOnceInAll(t *testing.T) {
	var visits atomic.Int64
	task := counting(listing("a", 1000, 7), &visits)
	if _, err := merged(t, sharded(t, 5, task), false, task); err != nil || visits.Load() != 1000 {
		t.Errorf("%d visits, %v", visits.Load(), err)
	}
}

func TestConcurrentTasksShareAJournal(t *testing.T) {
	folder := t.TempDir()
	tasks := []Task[[]int64]{listing("a", 400, 1), listing("b", 400, 1), listing("c", 400, 1)}
	j := must(OpenJournal(t.Context(), folder, whole, testSearch, t.Logf))
	var running sync.WaitGroup
	for _, task := range tasks {
		running.Go(func() { runAll(WithJournal(t.Context(), j, true), task) })
	}
	running.Wait()
	check(t, j.Close(&Ending{}))
	if got, err := merged(t, folder, false, tasks...); err != nil || got != runAll(t.Context(), tasks...) {
		t.Errorf("%v\n%s", err, got)
	}
}

func TestMergeNamesEveryFaultAtOnce(t *testing.T) {
	folder := sharded(t, 9, listing("a", 90, 1))
	path := func(index int) string { return filepath.Join(folder, Shard{index, 9}.fileName()) }
	rewrite := func(index int, change func([]byte) []byte) {
		check(t, os.WriteFile(path(index), change(must(os.ReadFile(path(index)))), 0o666))
	}
	check(t, os.Remove(path(2)))
	check(t, os.Remove(path(3)))
	check(t, os.WriteFile(path(4)+".copy", must(os.ReadFile(path(4))), 0o666))
	rewrite(5, func(b []byte) []byte { return b[:len(b)-1] })
	rewrite(6, func(b []byte) []byte { return bytes.Replace(b, []byte("[["), []byte("[[1"), 1) })
	rewrite(7, func([]byte) []byte { return nil })
	rewrite(8, func(b []byte) []byte { return bytes.Replace(b, []byte("shard 1\n"), []byte("shard 2\n"), 1) })
	_, err := OpenFolder(t.Context(), folder)
	wantError(t, err, "shards 2/9, 3/9 are missing", "shard 4/9 is duplicated", "shard 5/9 is unfinished",
		"shard 6/9 in shard-6-of-9.log is damaged: line 3", "shard-7-of-9.log is damaged", "shard-8-of-9.log is in format 2")
}

func TestMergeNamesTheOddShardOut(t *testing.T) {
	for difference, other := range otherSearches() {
		folder, elsewhere, first := sharded(t, 3), t.TempDir(), Shard{1, 3}
		runShard(t, elsewhere, first, other)
		check(t, os.Rename(filepath.Join(elsewhere, first.fileName()), filepath.Join(folder, first.fileName())))
		_, err := OpenFolder(t.Context(), folder)
		wantError(t, err, "shard 1/3 is mismatched", difference)
	}
}

func TestNoChangeToAFileGoesUnnoticed(t *testing.T) {
	folder := sharded(t, 1, listing("a", 3, 1), listing("b", 2, 1))
	path := filepath.Join(folder, whole.fileName())
	intact := must(os.ReadFile(path))
	var changes [][]byte
	for i := range intact {
		flipped := slices.Clone(intact)
		flipped[i] ^= 1 << (i % 8)
		changes = append(changes, flipped)
	}
	lines := bytes.SplitAfter(intact, []byte("\n"))
	for i := range len(lines) - 1 {
		changes = append(changes,
			slices.Concat(slices.Concat(lines[:i], lines[i+1:])...), slices.Concat(slices.Concat(lines[:i+1], lines[i:])...))
	}
	for _, changed := range changes {
		check(t, os.WriteFile(path, changed, 0o666))
		if _, err := OpenFolder(t.Context(), folder); err == nil {
			t.Fatalf("accepted\n%s", changed)
		}
	}
}

func TestRunningADamagedShardRepairsIt(t *testing.T) {
	tasks := []Task[[]int64]{listing("a", 9, 1), listing("b", 9, 1)}
	folder, shard := sharded(t, 2, tasks...), Shard{2, 2}
	path := filepath.Join(folder, shard.fileName())
	intact := must(os.ReadFile(path))
	check(t, os.WriteFile(path, bytes.Replace(intact, []byte(`"b"`), []byte(`"c"`), 1), 0o666))
	runShard(t, folder, shard, testSearch, tasks...)
	if got := must(os.ReadFile(path)); !bytes.Equal(got, intact) {
		t.Errorf("the repaired file is\n%s", got)
	}
}

func TestMergeRefusesTasksThatChanged(t *testing.T) {
	folder := sharded(t, 2, listing("a", 10, 2))
	reinterpreted := listing("a", 10, 2)
	reinterpreted.Visit = func(context.Context, int64, int64) ([]int64, error) { return []int64{-1}, nil }
	for want, task := range map[string]Task[[]int64]{
		"not 11 in chunks of 2":  listing("a", 11, 2),
		"not 10 in chunks of 5":  listing("a", 10, 5),
		`lacks results of "new"`: listing("new", 1, 1),
		"computes other results": reinterpreted,
	} {
		_, err := merged(t, folder, true, task)
		wantError(t, err, "mismatched", want)
	}
	_, err := Run(WithFolder(t.Context(), must(OpenFolder(t.Context(), folder)), false), Task[string]{Name: "a", Size: 10, Chunk: 2})
	wantError(t, err, "mismatched", "does not fit")
}

func TestPassingErrorLeavesTheShardUnfinished(t *testing.T) {
	task := listing("a", 20, 1)
	folder := sharded(t, 2, failingAt(task, 5))
	_, err := merged(t, folder, false, task)
	wantError(t, err, "unfinished", "does not recur")
	runShard(t, folder, Shard{newDeal("a", 20, 2).owner(5), 2}, testSearch, task)
	if got, err := merged(t, folder, false, task); err != nil || got != runAll(t.Context(), task) {
		t.Errorf("%v\n%s", err, got)
	}
}

func TestFoldersWithNothingToMerge(t *testing.T) {
	folder := t.TempDir()
	_, err := OpenFolder(t.Context(), filepath.Join(folder, "absent"))
	wantError(t, err, "cannot read the state folder")
	_, err = OpenFolder(t.Context(), folder)
	wantError(t, err, "holds no shards")
	check(t, os.Mkdir(filepath.Join(folder, whole.fileName()), 0o777))
	_, err = OpenFolder(t.Context(), folder)
	wantError(t, err, "not a regular file")
	runShard(t, folder, Shard{7, MaxShards}, testSearch)
	_, err = OpenFolder(t.Context(), folder)
	wantError(t, err, "shards 1..6,8..10000 of 10000 are missing")
}

// FuzzRecords gives the lines correct checksums, so that the fuzzer reaches the code behind them.
func FuzzRecords(f *testing.F) {
	f.Add(`{"header":{"shard":{"index":1,"count":1}}}
{"batch":{"task":"a","size":"3","chunk":"1","round":"0","summaries":[[0],[1]],"failed":true}}
{"batch":{"task":"a","size":"3","chunk":"1","round":"2","summaries":[[2]]}}
{"ending":{}}`)
	f.Fuzz(func(t *testing.T, records string) {
		content, at := []byte(firstLine), firstRecord
		for line := range strings.SplitSeq(records, "\n") {
			at = at.after([]byte(line))
			content = appendLine(content, at, []byte(line))
		}
		folder := t.TempDir()
		check(t, os.WriteFile(filepath.Join(folder, whole.fileName()), content, 0o666))
		out, err := merged(t, folder, false, listing("a", 3, 1))
		if err == nil && !strings.HasSuffix(out, "<nil> false\n") {
			t.Errorf("a task failed, but the folder did not: %s", out)
		}
	})
}

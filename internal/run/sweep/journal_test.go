package sweep

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"
)

var testSearch = Search{Command: []string{"list"}, Flags: []Flag{{"n", "2..9"}}, Arguments: []string{"all"}, Seed: 1, Engine: "exact", Build: "v1"}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("error %v, want one with %q", err, part)
		}
	}
}

// runAll runs tasks as a command would, and returns what it would print.
func runAll(ctx context.Context, tasks ...Task[[]int64]) string {
	var out strings.Builder
	for _, task := range tasks {
		result, err := Run(ctx, task)
		fmt.Fprintln(&out, task.Name, result, err, errors.Is(err, errVisit))
	}
	return out.String()
}

func runShard(t *testing.T, folder string, shard Shard, search Search, tasks ...Task[[]int64]) string {
	t.Helper()
	j, err := OpenJournal(t.Context(), folder, shard, search, t.Logf)
	check(t, err)
	out := runAll(WithJournal(WithJobs(t.Context(), shard.Index%3+1), j, shard.Count > 1), tasks...)
	check(t, j.Close(&Ending{}))
	return out
}

func counting(task Task[[]int64], visits *atomic.Int64) Task[[]int64] {
	visit := task.Visit
	task.Visit = func(ctx context.Context, from, to int64) ([]int64, error) {
		visits.Add(to - from)
		return visit(ctx, from, to)
	}
	return task
}

var whole = Shard{1, 1}

// unsynced spares tests that reopen a journal hundreds of times the wait for the disk.
type unsynced struct{ appendFile }

func (unsynced) Sync() error { return nil }

func TestResumeFromEveryPrefixOfTheFile(t *testing.T) {
	var visits atomic.Int64
	tasks := []Task[[]int64]{counting(listing("a", 7, 2), &visits), counting(listing("b", 3, 1), &visits)}
	folder := t.TempDir()
	path := filepath.Join(folder, whole.fileName())
	want := runShard(t, folder, whole, testSearch, tasks...)
	complete := must(os.ReadFile(path))
	lines := bytes.SplitAfter(complete, []byte("\n"))
	// The header appears at once, and each task fits one line.
	afterHeader := len(lines[0]) + len(lines[1])
	for length := afterHeader; length <= len(complete); length++ {
		check(t, os.WriteFile(path, complete[:length], 0o666))
		_, err := OpenFolder(t.Context(), folder)
		if length < len(complete) {
			wantError(t, err, "shard 1/1 is unfinished")
		}
		visits.Store(0)
		j := must(OpenJournal(t.Context(), folder, whole, testSearch, func(string, ...any) {}))
		j.file = unsynced{j.file}
		got := runAll(WithJournal(t.Context(), j, false), tasks...)
		check(t, j.Close(&Ending{}))
		wantVisits := []int64{10, 3, 0, 0}[bytes.Count(complete[afterHeader:length], []byte("\n"))]
		if got != want || visits.Load() != wantVisits || !bytes.Equal(must(os.ReadFile(path)), complete) {
			t.Fatalf("from %d bytes: %d visits, want %d; result\n%s", length, visits.Load(), wantVisits, got)
		}
	}
}

func TestInterruptedTaskResumesWhereItStopped(t *testing.T) {
	folder := t.TempDir()
	ctx, cancel := context.WithCancel(WithJobs(t.Context(), 1))
	defer cancel()
	ctx = WithProgress(ctx, func(_ string, done, _ int64) {
		if done == 40 {
			cancel()
		}
	})
	j := must(OpenJournal(ctx, folder, whole, testSearch, t.Logf))
	_, err := Run(WithJournal(ctx, j, false), listing("a", 100, 1))
	wantError(t, err, "canceled")
	check(t, j.Close(nil))

	var visits atomic.Int64
	got := runShard(t, folder, whole, testSearch, counting(listing("a", 100, 1), &visits))
	if got != runAll(t.Context(), listing("a", 100, 1)) || visits.Load() != 60 {
		t.Errorf("%d visits gave %s", visits.Load(), got)
	}
}

func TestFinishedWorkIsWrittenWhileAChunkRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		folder := t.TempDir()
		task := listing("a", 4, 1)
		task.Visit = func(ctx context.Context, from, _ int64) ([]int64, error) {
			if from == 3 {
				time.Sleep(2 * writeInterval)
				if stored := must(indexShardFile(ctx, filepath.Join(folder, whole.fileName()))); stored.tasks["a"].rounds != 3 {
					t.Errorf("the file holds %d chunks, want 3", stored.tasks["a"].rounds)
				}
			}
			return nil, nil
		}
		runShard(t, folder, whole, testSearch, task)
	})
}

// smallDisk takes room bytes more, and then is full.
type smallDisk struct {
	appendFile
	room int
}

func (d *smallDisk) Write(p []byte) (int, error) {
	n, err := d.appendFile.Write(p[:min(len(p), d.room)])
	d.room -= n
	if err == nil && n < len(p) {
		err = syscall.ENOSPC
	}
	return n, err
}

func TestFullDiskStopsTheSearchAndDamagesNothing(t *testing.T) {
	const size = 30_000
	var visits atomic.Int64
	task := counting(Task[[]int64]{
		Name: "a", Size: size, Merge: listing("", 0, 0).Merge,
		Visit: func(_ context.Context, from, _ int64) ([]int64, error) { return []int64{from}, nil },
	}, &visits)
	want := runAll(t.Context(), task)
	for _, room := range []int{0, 100, batchBytes + 1000} {
		folder := t.TempDir()
		j := must(OpenJournal(t.Context(), folder, whole, testSearch, t.Logf))
		j.file = &smallDisk{j.file, room}
		visits.Store(0)
		_, err := Run(WithJournal(WithJobs(t.Context(), 2), j, true), task)
		wantError(t, err, whole.fileName(), "free some space")
		if visits.Load() > size/2 {
			t.Errorf("the search went on for %d instances", visits.Load())
		}
		wantError(t, j.Close(&Ending{}), "free some space")
		_, err = OpenFolder(t.Context(), folder)
		wantError(t, err, "shard 1/1 is unfinished")
		if runShard(t, folder, whole, testSearch, task) != want {
			t.Errorf("with room for %d bytes, the resumed result differs", room)
		}
	}
}

func TestOneProcessPerShard(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	first := must(OpenJournal(t.Context(), folder, Shard{1, 2}, testSearch, t.Logf))
	_, err := OpenJournal(t.Context(), folder, Shard{1, 2}, testSearch, t.Logf)
	wantError(t, err, "another process is running shard 1/2")
	runShard(t, folder, Shard{2, 2}, testSearch)
	check(t, first.Close(nil))
	runShard(t, folder, Shard{1, 2}, testSearch)
}

func otherSearches() map[string]Search {
	others := map[string]Search{}
	for difference, change := range map[string]func(*Search){
		"`list --n=2..9 -- none`": func(s *Search) { s.Arguments = []string{"none"} },
		"`list -- all`":           func(s *Search) { s.Flags = nil },
		"its seed is":             func(s *Search) { s.Seed = 2 },
		"its engine is":           func(s *Search) { s.Engine = "highs 1.15.1" },
		"its build is":            func(s *Search) { s.Build = "v2" },
	} {
		other := testSearch
		change(&other)
		others[difference] = other
	}
	return others
}

func TestFolderOfAnotherSearchIsRefused(t *testing.T) {
	folder := t.TempDir()
	runShard(t, folder, Shard{1, 2}, testSearch, listing("a", 9, 1))
	for difference, other := range otherSearches() {
		for index := 1; index <= 2; index++ {
			_, err := OpenJournal(t.Context(), folder, Shard{index, 2}, other, t.Logf)
			wantError(t, err, "mismatched", difference)
		}
	}
	_, err := OpenJournal(t.Context(), folder, Shard{3, 3}, testSearch, t.Logf)
	wantError(t, err, "mismatched", "number of shards")
	if paths := must(shardPaths(folder)); len(paths) != 1 {
		t.Errorf("the refused shards left %v", paths)
	}
}

func TestCommandThatFailsAtOnceLeavesTheFolderFree(t *testing.T) {
	folder := t.TempDir()
	check(t, must(OpenJournal(t.Context(), folder, whole, testSearch, t.Logf)).Close(&Ending{Error: "unknown name"}))
	check(t, CheckFolder(folder, 5, Search{}))
}

func TestRepeatedTaskNameIsRefused(t *testing.T) {
	j := must(OpenJournal(t.Context(), t.TempDir(), whole, testSearch, t.Logf))
	runAll(WithJournal(t.Context(), j, false), listing("a", 3, 1), listing("a", 3, 1))
	wantError(t, j.Close(&Ending{}), `"a" twice`)
}

func TestNestedSweepRunsWholeInAShard(t *testing.T) {
	outer := listing("outer", 4, 1)
	outer.Visit = func(ctx context.Context, _, _ int64) ([]int64, error) {
		inner, err := Run(ctx, listing("inner", 6, 1))
		if Partial(ctx) || !slices.Equal(inner, upTo(6)) {
			t.Errorf("the inner sweep gave %v, %v", inner, err)
		}
		return inner, err
	}
	runShard(t, t.TempDir(), Shard{1, 2}, testSearch, outer)
}

func TestRehearsalCountsWithoutVisiting(t *testing.T) {
	var rehearsal Rehearsal
	var visits atomic.Int64
	ctx := WithRehearsal(t.Context(), &rehearsal)
	runAll(ctx, counting(listing("a", 25, 10), &visits), counting(listing("b", 4, 0), &visits))
	if !Partial(ctx) || rehearsal.Chunks != 7 || visits.Load() != 0 {
		t.Errorf("%d chunks, %d visits", rehearsal.Chunks, visits.Load())
	}
}

package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"sync"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
)

const (
	// writeInterval bounds the finished work that a killed process loses.
	writeInterval = time.Second
	// syncInterval bounds what a power cut loses. Syncing is slow on a shared file system.
	syncInterval = 30 * time.Second
	// batchBytes bounds what a merge holds in memory per shard, unless one summary is larger.
	batchBytes = 32 << 10
	// lockPatience lets a process that was just killed finish dying.
	lockPatience = 500 * time.Millisecond
)

type appendFile interface {
	io.WriteCloser
	Sync() error
}

// Journal checkpoints one shard's results in a state folder, and resumes from them.
type Journal struct {
	ledger
	notef  func(format string, args ...any)
	stored *shardFile
	lock   *flock.Flock
	warned sync.Once

	mu           sync.Mutex
	file         appendFile
	pending      *batch
	pendingBytes int
	timer        *time.Timer
	synced       time.Time
}

// OpenJournal starts or resumes a shard. It refuses a folder that
// belongs to another search, and a shard that another process is running.
func OpenJournal(ctx context.Context, folder string, shard Shard, search Search, notef func(string, ...any)) (*Journal, error) {
	want := header{shard, search}
	if err := CheckFolder(folder, shard.Count, search); err != nil {
		return nil, err
	}
	j := &Journal{notef: notef, synced: time.Now()}
	if err := j.acquire(ctx, folder, shard); err != nil {
		return nil, err
	}
	if err := j.open(ctx, filepath.Join(folder, shard.fileName()), want); err != nil {
		_ = j.lock.Close()
		return nil, err
	}
	return j, nil
}

// CheckFolder refuses a folder that holds shards of another search. It reads one
// of them, since thousands of shards may start at once; a merge compares them all.
func CheckFolder(folder string, shards int, search Search) error {
	if _, err := os.Stat(folder); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	paths, err := shardPaths(folder)
	for _, path := range paths {
		var found header
		if withRecords(path, func(h header, _ *recordReader) error { found = h; return nil }) == nil {
			return refuseOther(path, found, header{Shard{Count: shards}, search})
		}
	}
	return err
}

func refuseOther(path string, found, want header) error {
	if difference := found.difference(want); difference != "" {
		return fmt.Errorf("%s is mismatched: %s; give each search a --state folder of its own", path, difference)
	}
	return nil
}

func (j *Journal) acquire(ctx context.Context, folder string, shard Shard) error {
	locks := filepath.Join(folder, locksFolder)
	if err := os.MkdirAll(locks, 0o777); err != nil {
		return writeError(folder, err)
	}
	// NFS grants an exclusive lock only on a file that is open for writing.
	j.lock = flock.New(filepath.Join(locks, fmt.Sprint(shard.Index)), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	patience, cancel := context.WithTimeout(ctx, lockPatience)
	defer cancel()
	locked, err := j.lock.TryLock()
	if !locked && err == nil {
		_, err = j.lock.TryLockContext(patience, lockPatience/20)
	}
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("another process is running shard %v in %s; wait for it, or stop it", shard, folder)
	case errors.Is(err, errors.ErrUnsupported), errors.Is(err, syscall.ENOLCK):
		j.notef("this file system has no locks, so a shard that is run twice at once shows only later, as damaged")
		return nil
	}
	return writeError(folder, err)
}

func (j *Journal) open(ctx context.Context, path string, want header) error {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		content, err := encodeFile(record{Header: &want})
		if err != nil {
			return err
		}
		if err := atomicfile.WriteBytes(path, content); err != nil {
			return err
		}
	}
	stored, err := indexShardFile(ctx, path)
	switch {
	case errors.Is(err, errDamaged):
		return fmt.Errorf("%s is %w; delete it and run the command again", path, err)
	case err != nil:
		return fmt.Errorf("%s is %w", path, err)
	case stored.Shard.Index != want.Shard.Index:
		return fmt.Errorf("%s is mismatched: it holds shard %v; rename it to %s, or delete it", path, stored.Shard, stored.Shard.fileName())
	}
	if err := refuseOther(path, stored.header, want); err != nil {
		return err
	}
	if stored.damage != nil {
		j.notef("%s is %v; the results from there on are computed again", path, stored.damage)
	} else if len(stored.tasks) > 0 {
		j.notef("resuming from %s", path)
	}
	if err := os.Truncate(path, stored.end.offset); err != nil {
		return writeError(path, err)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return writeError(path, err)
	}
	j.stored, j.file = stored, file
	return nil
}

func writeError(path string, err error) error {
	remedy := "choose another --state folder"
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG) {
		remedy = "free some space and run the same command again, which resumes from the last checkpoint"
	}
	return fmt.Errorf("cannot write %s: %w; %s", path, cause(err), remedy)
}

func (j *Journal) cursor(task shape) (*cursor, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.stored.cursor(task)
}

// add queues the summary of a round, or with nil the news that its chunk failed.
func (j *Journal) add(task shape, round int64, summary json.RawMessage) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.pending != nil && j.pending.shape != task {
		j.writePending()
	}
	if j.pending == nil {
		j.pending = &batch{shape: task, Round: round}
		j.timer = time.AfterFunc(writeInterval, j.checkpoint)
	}
	j.pending.Failed = summary == nil
	if !j.pending.Failed {
		j.pending.Summaries = append(j.pending.Summaries, summary)
	}
	j.pendingBytes += len(summary) + 1
	if j.pendingBytes >= batchBytes {
		j.writePending()
	}
	return j.Err()
}

func (j *Journal) checkpoint() {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.writePending()
}

func (j *Journal) writePending() {
	if j.pending != nil {
		j.timer.Stop()
		j.write(record{Batch: j.pending})
		j.pending, j.pendingBytes = nil, 0
	}
}

// write appends nothing after a failure, so a line that was cut short stays the last.
func (j *Journal) write(r record) {
	if j.Err() != nil {
		return
	}
	line, next, err := encodeLine(j.stored.end, r)
	if err == nil {
		err = j.stored.add(r)
	}
	if err != nil {
		_ = j.fail(err)
		return
	}
	j.stored.end = next
	_, err = j.file.Write(line)
	if err == nil && time.Since(j.synced) > syncInterval {
		err = j.file.Sync()
		j.synced = time.Now()
	}
	if err != nil {
		_ = j.fail(writeError(j.stored.path, err))
	}
}

// Close saves what is finished and returns the journal's first failure. With an
// ending the shard is ready to merge; with nil it stays unfinished. A command that
// failed before any work leaves no file, so that its folder is free for the corrected one.
func (j *Journal) Close(ending *Ending) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	defer func() { _ = j.lock.Close() }()
	j.writePending()
	if ending != nil && ending.Error != "" && len(j.stored.tasks) == 0 {
		return errors.Join(j.Err(), j.file.Close(), os.Remove(j.stored.path))
	}
	if ending != nil && !reflect.DeepEqual(ending, j.stored.ending) {
		j.write(record{Ending: ending})
	}
	for _, err := range []error{j.file.Sync(), j.file.Close()} {
		if err != nil {
			_ = j.fail(writeError(j.stored.path, err))
		}
	}
	return j.Err()
}

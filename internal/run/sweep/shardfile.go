package sweep

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
	"github.com/dss-workbench/workbench/internal/base/escape"
)

// shardFile is the index of one shard's file. Its size does not grow with the number of results.
type shardFile struct {
	header
	path   string
	tasks  map[string]storedTask
	ending *Ending // nil unless the last record is one
	end    position
	damage error // what is wrong after end, if anything
}

type storedTask struct {
	shape
	first  position
	rounds int64
	failed bool
}

// shardPaths lists the files of a folder that are named like a shard's, copies included.
func shardPaths(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("cannot read the state folder %s: %w; name the folder that was given to --state", folder, cause(err))
	}
	var paths []string
	for _, entry := range entries {
		if namedLikeShard(entry.Name()) {
			paths = append(paths, filepath.Join(folder, entry.Name()))
		}
	}
	return paths, nil
}

func namedLikeShard(name string) bool {
	return strings.HasPrefix(name, filePrefix) && strings.Contains(name, fileSuffix)
}

// Keeps reports whether a state folder keeps its results or its locks at a place, or would take a file there for a shard's.
func Keeps(folder string, place atomicfile.Place) bool {
	name := filepath.Base(place.Path())
	paths, _ := shardPaths(folder)
	paths = append(paths, filepath.Join(folder, locksFolder, name), filepath.Join(folder, noticesFolder, name))
	if namedLikeShard(name) || name == locksFolder || name == noticesFolder {
		paths = append(paths, filepath.Join(folder, name))
	}
	return slices.ContainsFunc(paths, func(path string) bool {
		kept, err := atomicfile.Locate(path)
		return err == nil && kept.Shares(place)
	})
}

func displayName(path string) string { return escape.Terminal(filepath.Base(path)) }

// cause drops the path from a file error, for messages that name it themselves.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// withRecords calls use with a file's header and a reader for the records after it.
func withRecords(path string, use func(header, *recordReader) error) error {
	// Opening a pipe would wait for ever.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%w: it is not a regular file", errDamaged)
	}
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("unreadable: %w", cause(err))
	}
	defer func() { _ = file.Close() }()
	h, records, err := readHeader(file)
	if err != nil {
		return err
	}
	return use(h, records)
}

// indexShardFile checks every record. Damage after the header is noted in the result, not an error.
func indexShardFile(ctx context.Context, path string) (*shardFile, error) {
	f := &shardFile{path: path, tasks: map[string]storedTask{}}
	return f, withRecords(path, func(h header, records *recordReader) error {
		f.header = h
		for ctx.Err() == nil {
			f.end = records.at
			r, err := records.next()
			if err == nil {
				err = f.add(r)
			}
			switch {
			case errors.Is(err, io.EOF):
				return nil
			case errors.Is(err, errDamaged):
				f.damage = err
				return nil
			case err != nil:
				return fmt.Errorf("unreadable: %w", cause(err))
			}
		}
		return ctx.Err()
	})
}

// add indexes the record that starts at f.end.
func (f *shardFile) add(r record) error {
	if r.Header != nil || (r.Batch == nil) == (r.Ending == nil) {
		return f.end.damage("is not a record")
	}
	if b := r.Batch; b != nil {
		task, known := f.tasks[b.Task]
		if !known {
			task = storedTask{shape: b.shape, first: f.end}
		}
		if b.shape != task.shape || b.Round != task.rounds {
			return f.end.damage("does not continue its task")
		}
		task.rounds += int64(len(b.Summaries))
		task.failed = b.Failed
		f.tasks[b.Task] = task
	}
	f.ending = r.Ending
	return nil
}

// cursor reads one task's summaries from a file, a batch at a time. It holds
// no file open, because a merge has one for each of thousands of shards.
type cursor struct {
	storedTask
	path    string
	at      position
	taken   int64
	pending []json.RawMessage
}

func (f *shardFile) cursor(want shape) (*cursor, error) {
	task, known := f.tasks[want.Task]
	if known && task.shape != want {
		return nil, fmt.Errorf("%s is mismatched: it has %q with %d instances in chunks of %d, not %d in chunks of %d; %s",
			displayName(f.path), want.Task, task.Size, task.Chunk, want.Size, want.Chunk, f.useItsBuild())
	}
	return &cursor{storedTask: task, path: f.path, at: task.first}, nil
}

func (f *shardFile) useItsBuild() string {
	return fmt.Sprintf("use the build that wrote it, %s", escape.Terminal(f.Search.Build))
}

func (c *cursor) more() bool { return c.taken < c.rounds }

func nextSummary[T any](c *cursor) (T, error) {
	var summary T
	if len(c.pending) == 0 {
		if err := c.refill(); err != nil {
			return summary, fmt.Errorf("%s changed while it was read: %w; run the command again", displayName(c.path), cause(err))
		}
	}
	if err := json.Unmarshal(c.pending[0], &summary); err != nil {
		return summary, fmt.Errorf("%s is mismatched: a result of %q does not fit this build (%w); use the build that wrote it", displayName(c.path), c.Task, err)
	}
	c.pending = c.pending[1:]
	c.taken++
	return summary, nil
}

func (c *cursor) refill() error {
	file, err := os.Open(c.path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	records := newRecordReader(file, c.at)
	for len(c.pending) == 0 {
		r, err := records.next()
		if err != nil {
			return err
		}
		if r.Batch != nil && r.Batch.Task == c.Task {
			c.pending, c.at = r.Batch.Summaries, records.at
		}
	}
	return nil
}

// Package atomicfile writes files so that a reader sees the old content or the new, never a part.
// It also tells where a path leads, so that a caller can refuse to write over what it reads.
package atomicfile

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"syscall"
)

var (
	errFolder  = errors.New("it is a folder")
	errNotOpen = errors.New("that descriptor is not open for writing")
)

// Write replaces the file at path with what fill writes. If anything fails, the file is untouched.
// A symbolic link is followed. A device, a pipe or a descriptor such as /dev/stdout is written in place.
func Write(path string, fill func(io.Writer) error) error {
	return WriteContext(context.Background(), path, fill)
}

// WriteContext is Write, but once ctx has ended it gives up on a pipe whose reader is missing or stalled.
func WriteContext(ctx context.Context, path string, fill func(io.Writer) error) error {
	place, err := Check(path)
	if err != nil {
		return err
	}
	if !place.open && (!place.Exists() || place.file.Mode().IsRegular()) {
		return replace(path, place, fill)
	}
	file, err := place.openInPlace(ctx)
	if err != nil {
		return explain(path, err)
	}
	return errors.Join(fillBuffered(path, Impatient(ctx, file), fill), explain(path, file.Close()))
}

// Check locates path, and reports the plain reasons why Write would fail before a long computation finds them out.
func Check(path string) (Place, error) {
	place, err := Locate(path)
	switch {
	case err != nil:
	case place.IsFolder():
		err = errFolder
	case place.descriptor >= 0:
		var file *os.File
		file, err = duplicate(place.descriptor)
		_ = file.Close()
	}
	return place, explain(path, err)
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// drafts has the path of each file that is being written, as a key.
var drafts sync.Map

// RemoveDrafts tidies up for a process that exits without waiting for its writes.
func RemoveDrafts() {
	for path := range drafts.Range {
		_ = os.Remove(path.(string))
	}
}

func replace(path string, place Place, fill func(io.Writer) error) (err error) {
	draftPath := filepath.Join(filepath.Dir(place.path), ".draft-"+rand.Text())
	drafts.Store(draftPath, nil)
	defer drafts.Delete(draftPath)
	draft, err := os.OpenFile(draftPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return explain(path, err)
	}
	defer func() {
		if err != nil {
			_ = draft.Close()
			_ = os.Remove(draftPath)
		}
	}()
	if place.Exists() {
		if err := draft.Chmod(place.file.Mode().Perm()); err != nil {
			return explain(path, err)
		}
	}
	if err := fillBuffered(path, draft, fill); err != nil {
		return err
	}
	if err := draft.Sync(); err != nil {
		return explain(path, err)
	}
	if err := draft.Close(); err != nil {
		return explain(path, err)
	}
	return explain(path, os.Rename(draftPath, place.path))
}

func fillBuffered(path string, w io.Writer, fill func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(w, blockSize)
	fillErr := fill(buffered)
	// A bufio.Writer repeats its first error, which tells a failed disk from a failed fill.
	if err := buffered.Flush(); err != nil {
		return explain(path, err)
	}
	return fillErr
}

// explain names the user's path rather than the draft's, and adds the remedy.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		err = errno
	}
	remedy := "choose another path"
	switch {
	case errors.Is(err, errFolder):
		remedy = "name a file"
	case errors.Is(err, errNotOpen):
		remedy = "redirect it, or name a file"
	case errors.Is(err, fs.ErrNotExist):
		remedy = "create its folder first"
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		remedy = "free some space and run the command again"
	}
	return fmt.Errorf("cannot write %s: %w; %s", path, err, remedy)
}

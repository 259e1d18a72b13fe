// Package atomicfile writes files so that a reader sees the old content or the new, never a part.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Write replaces the file at path with what fill writes. If anything fails, the file is untouched.
// A symbolic link is followed, and a device or pipe such as /dev/stdout is written in place.
func Write(path string, fill func(io.Writer) error) error {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return replace(path, nil, fill)
	case info.IsDir():
		return folderError(path)
	case !info.Mode().IsRegular():
		return writeInPlace(path, fill)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return replace(path, info, fill)
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

func replace(path string, old fs.FileInfo, fill func(io.Writer) error) (err error) {
	draftPath := filepath.Join(filepath.Dir(path), ".draft-"+rand.Text())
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
	if old != nil {
		if err := draft.Chmod(old.Mode().Perm()); err != nil {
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
	return explain(path, os.Rename(draftPath, path))
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return explain(path, err)
	}
	return errors.Join(fillBuffered(path, file, fill), explain(path, file.Close()))
}

func fillBuffered(path string, file *os.File, fill func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, 1<<16)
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
	var errno syscall.Errno
	if errors.As(err, &errno) {
		err = errno
	}
	remedy := "choose another path"
	switch {
	case errors.Is(err, fs.ErrNotExist):
		remedy = "create its folder first"
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		remedy = "free some space and run the command again"
	}
	return fmt.Errorf("cannot write %s: %w; %s", path, err, remedy)
}

// Check reports the plain reasons why Write would fail, before a long computation finds them out.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return folderError(path)
	}
	_, err := os.Stat(filepath.Dir(path) + string(filepath.Separator))
	return explain(path, err)
}

func folderError(path string) error {
	return fmt.Errorf("cannot write %s: it is a folder; name a file", path)
}

package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFailedWriteLeavesTheOldFileAlone(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "result")
	if err := WriteBytes(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("stopped")
	err := Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, failure)
	})
	content, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(folder)
	if !errors.Is(err, failure) || string(content) != "old" || len(entries) != 1 {
		t.Errorf("got %v, %d bytes and %d files", err, len(content), len(entries))
	}
}

func TestReplacingKeepsLinksAndPermissions(t *testing.T) {
	folder := t.TempDir()
	file, link := filepath.Join(folder, "file"), filepath.Join(folder, "link")
	if err := errors.Join(os.WriteFile(file, nil, 0o600), os.Symlink(file, link), WriteBytes(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat(file); err != nil || info.Size() != 3 || info.Mode().Perm() != 0o600 {
		t.Errorf("got %+v, %v", info, err)
	}
}

func TestBadPathsGetARemedy(t *testing.T) {
	folder := t.TempDir()
	for path, remedy := range map[string]string{folder: "name a file", filepath.Join(folder, "no", "file"): "create its folder"} {
		_, refusal := Check(path)
		for _, err := range []error{refusal, WriteBytes(path, nil)} {
			if err == nil || !strings.Contains(err.Error(), remedy) {
				t.Errorf("%s: got %v", path, err)
			}
		}
	}
}

func TestAnAbandonedWriteLeavesNoDraft(t *testing.T) {
	folder := t.TempDir()
	_ = Write(filepath.Join(folder, "result"), func(io.Writer) error {
		RemoveDrafts()
		if entries, err := os.ReadDir(folder); err != nil || len(entries) != 0 {
			t.Errorf("got %v, %v", entries, err)
		}
		return nil
	})
}

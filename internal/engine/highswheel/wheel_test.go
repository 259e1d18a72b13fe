package highswheel

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func fakeWheel(t *testing.T) (file, sum string) {
	t.Helper()
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	member, err := archive.Create("highspy/libhighs.so.1")
	if err != nil {
		t.Fatal(err)
	}
	_, err = member.Write([]byte("library"))
	file = filepath.Join(t.TempDir(), "fake.whl")
	if err := errors.Join(err, archive.Close(), os.WriteFile(file, content.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	return file, fmt.Sprintf("%x", sha256.Sum256(content.Bytes()))
}

func TestInstall(t *testing.T) {
	file, sum := fakeWheel(t)
	here := runtime.GOOS + "/" + runtime.GOARCH
	fetch := func(_ context.Context, w wheel, _ string) (string, error) {
		if w.project == "absent" {
			return "", errors.New("no such project")
		}
		return file, nil
	}
	for _, c := range []struct {
		wheels  []wheel
		refusal string
	}{
		{[]wheel{{system: here, project: "absent"}, {system: here, sha256: sum}}, ""},
		{[]wheel{{system: here, sha256: strings.Repeat("0", 64)}}, "does not have the pinned SHA-256"},
		{[]wheel{{system: here, project: "absent"}}, "no such project"},
		{[]wheel{{system: "plan9/arm", sha256: sum}}, "no HiGHS wheel is pinned"},
	} {
		target := filepath.Join(t.TempDir(), "cache", "libhighs.so")
		err := install(t.Context(), c.wheels, target, fetch)
		content, _ := os.ReadFile(target)
		switch {
		case c.refusal == "" && (err != nil || string(content) != "library"):
			t.Errorf("%v: installed %q, %v", c.wheels, content, err)
		case c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal) || content != nil):
			t.Errorf("%v: installed %q, %v; want the refusal %q", c.wheels, content, err, c.refusal)
		}
	}
}

package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for raw, want := range map[string]string{
		"\xEF\xBB\xBFa\r\nb\rc\r\r\nd\x1A": "a\nb\nc\nd",
		"\xFF\xFE\x00\x00\xE9\x00\x00\x00": "é",
		"\xFE\xFF\x00\xE9":                 "é",
		"é and \xE9\x80":                   "é and é€",
	} {
		if text, err := ReadFile(t.Context(), "-", strings.NewReader(raw), Options{Limit: 100}); err != nil || string(text.Bytes) != want {
			t.Errorf("%q: got %q, %v", raw, text.Bytes, err)
		}
	}
	if _, err := Decode("f", []byte("a"), "morse"); err == nil {
		t.Error("an unknown encoding was accepted")
	}
}

func TestLimitHoldsForFilesAndPipes(t *testing.T) {
	content := strings.Repeat("0123456789", 5000)
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{path, "-"} {
		if raw, err := Load(t.Context(), path, strings.NewReader(content), int64(len(content))); err != nil || string(raw) != content {
			t.Errorf("%s at the limit: %d bytes, %v", path, len(raw), err)
		}
		if _, err := Load(t.Context(), path, strings.NewReader(content), int64(len(content))-1); err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%s past the limit: %v", path, err)
		}
	}
}

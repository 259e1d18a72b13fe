package suggest

import "testing"

func TestNearest(t *testing.T) {
	known := []string{"n", "bandwidth", "storage", "G"}
	for name, want := range map[string]string{"bandwdth": "bandwidth", "Storage": "storage", "g": "G", "x": "", "elephant": "", "": ""} {
		if got := Nearest(name, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", name, got, want)
		}
	}
}

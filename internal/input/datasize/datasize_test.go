package datasize

import (
	"strings"
	"testing"
)

func TestUnitsAreExact(t *testing.T) {
	for text, want := range map[string]string{"3B": "3", "1.5 kB": "1500", "1/2KiB": "512", "64mib": "67108864", "1EiB": "1152921504606846976"} {
		size, err := Parse(text)
		if err != nil || size.Unit != Bytes || size.Amount.String() != want {
			t.Errorf("%s: got %v, %v", text, size, err)
		}
	}
}

func TestBadSizesNameTheirFault(t *testing.T) {
	for text, fault := range map[string]string{"5Mb": "bits", "5M": "not a unit", "-1": "negative"} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

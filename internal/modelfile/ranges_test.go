package modelfile

import (
	"strings"
	"testing"
)

func TestRanges(t *testing.T) {
	for argument, want := range map[string]string{
		"n=3..5": "3 4 5", "n=8,2..3,3": "2 3 8", "x=-1..1": "-1 0 1", "x=0..1:1/3": "0 1/3 2/3 1", "x=0.5..1:0.2": "1/2 7/10 9/10",
		"x=1/2,0.5": "1/2", "m=lazy,eager,lazy": "lazy eager", "w=[1,2],[2, 1]": "[1,2] [2, 1]", "x=0.5..2.5": "1/2 3/2 5/2",
	} {
		ranges, err := ParseRanges(t.Context(), []string{argument}, Files{})
		if err != nil {
			t.Fatalf("%s: %v", argument, err)
		}
		var values []string
		for _, setting := range ranges[0].Values {
			values = append(values, setting.Parameter().Text)
		}
		if got := strings.Join(values, " "); got != want {
			t.Errorf("%s: got %s, want %s", argument, got, want)
		}
	}
}

func TestBadRanges(t *testing.T) {
	for arguments, want := range map[string]string{
		"n=5..3": "empty", "n=1..n": "--where", "n=1...5": "numbers for its ends", "n=..5": "numbers for its ends", "x=0..1:0": "above 0",
		"x=0..1/2": "give the step", "n=1..1e30": "limit", "n=1..60000,60001..120000": "limit", "n=1,": "missing", "n=1 n=2": "twice", "n": "NAME=VALUE",
	} {
		if _, err := ParseRanges(t.Context(), strings.Fields(arguments), Files{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", arguments, err, want)
		}
	}
}

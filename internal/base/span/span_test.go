package span

import "testing"

func TestParseAndFormat(t *testing.T) {
	for text, want := range map[string]string{"5": "5", "3..10": "3..10", "8, 3,5": "3,5,8", "2..4,3..6,9": "2..6,9"} {
		if values, err := Parse(text); err != nil || Format(values) != want {
			t.Errorf("%q: got %v, %v; want %s", text, values, err, want)
		}
	}
	for _, text := range []string{"", "a", "1,", "5..3", "-1", "1...3", "1.5", "1..2000000", "1..99999999999999999999"} {
		if values, err := Parse(text); err == nil {
			t.Errorf("%q was read as %s", text, Format(values))
		}
	}
}

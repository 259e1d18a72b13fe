package highs

import "testing"

func TestOnlyThreeStatusesAreAnswers(t *testing.T) {
	for status := range modelStatus(25) {
		_, err := status.answer()
		if isAnswer := status == 7 || status == 8 || status == 10; isAnswer != (err == nil) {
			t.Errorf("status %d: got %v", status, err)
		}
	}
}

func TestWarnsOfTheFaultyVersion(t *testing.T) {
	if (&Library{version: "1.14.0"}).Warning() == "" || (&Library{version: "1.15.1"}).Warning() != "" {
		t.Error("only 1.14.0 should carry a warning")
	}
}

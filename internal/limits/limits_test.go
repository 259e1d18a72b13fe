package limits

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/protect"
)

func TestSurveySparesWhatIsOutOfReach(t *testing.T) {
	for name, c := range map[string]struct {
		seconds float64 // of the run at n = 8; later ones go over
		want    []Outcome
	}{
		"too short to tell": {0.001, []Outcome{Measured, OverTime, Skipped, Refused}},
		"near the budget":   {0.5, []Outcome{Measured, OverTime, Predicted, Refused}},
		"far over":          {2, []Outcome{Measured, Predicted, Predicted, Refused}},
	} {
		survey := Survey{Methods: []lp.Method{lp.Full}, Budget: Budget{2 * time.Second, 1 << 30}}
		survey.Measure = func(_ context.Context, system protect.System, _ lp.Method) (Report, error) {
			if system.N() == 8 {
				return Report{Run: Run{Outcome: Measured, Seconds: c.seconds}}, nil
			}
			return Report{Run: Run{Outcome: OverTime}}, nil
		}
		var got []Outcome
		for _, n := range []int{8, 11, 16, 60} {
			system, _ := protect.New(n, n/2)
			row, err := survey.Row(t.Context(), system)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, row.Runs[0].Outcome)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestSurveyNoticesDifferentAnswers(t *testing.T) {
	survey := Survey{Methods: []lp.Method{lp.Full, lp.Stream}}
	survey.Measure = func(_ context.Context, _ protect.System, method lp.Method) (Report, error) {
		return Report{Run{Outcome: Measured}, "1", string(method)}, nil
	}
	system, _ := protect.New(6, 4)
	if _, err := survey.Row(t.Context(), system); !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %v", err)
	}
}

func TestMeasureKeepsToItsBudget(t *testing.T) {
	system, _ := protect.New(6, 4)
	cases := map[Budget]string{{time.Hour, 1 << 50}: "measured 5/4", {-time.Second, 1 << 50}: "over time "}
	if runtime.GOOS == "linux" {
		cases[Budget{time.Hour, 1}] = "over memory "
	}
	for budget, want := range cases {
		report, err := Measure(t.Context(), exact.New(), system, lp.Options{Method: lp.Full}, budget)
		if got := fmt.Sprintf("%s %s", report.Outcome, report.Bandwidth); err != nil || got != want {
			t.Errorf("%v: got %q (%v), want %q", budget, got, err, want)
		}
	}
}

package protect

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/dss-workbench/workbench/internal/run/measure"
	"github.com/dss-workbench/workbench/internal/testkit/expect"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/protect"
)

func TestSurveySparesWhatIsOutOfReach(t *testing.T) {
	for name, c := range map[string]struct {
		seconds float64 // of the run at n = 8; later ones go over
		want    []measure.Outcome
	}{
		"too short to tell": {0.001, []measure.Outcome{measure.Measured, measure.OverTime, Skipped, Refused}},
		"near the budget":   {0.5, []measure.Outcome{measure.Measured, measure.OverTime, Predicted, Refused}},
		"far over":          {2, []measure.Outcome{measure.Measured, Predicted, Predicted, Refused}},
	} {
		survey := Survey{Methods: []lp.Method{lp.Full}, Budget: measure.Budget{Time: 2 * time.Second, Bytes: 1 << 30}}
		survey.Measure = func(_ context.Context, system protect.System, _ lp.Method) (Measurement, error) {
			if system.N() == 8 {
				return Measurement{Run: Run{Outcome: measure.Measured, Seconds: c.seconds}}, nil
			}
			return Measurement{Run: Run{Outcome: measure.OverTime}}, nil
		}
		problems := expect.Must(SurveySizes([]int{8, 11, 16, 60}, nil))
		var got []measure.Outcome
		for _, row := range expect.Must(survey.Rows(t.Context(), problems, func() {})) {
			got = append(got, row.Runs[0].Outcome)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestSurveyNoticesDifferentAnswers(t *testing.T) {
	survey := Survey{Methods: []lp.Method{lp.Full, lp.Stream}}
	storage := map[lp.Method]rat.Rat{lp.Full: rat.Int(3), lp.Stream: rat.Int(4)}
	survey.Measure = func(_ context.Context, _ protect.System, method lp.Method) (Measurement, error) {
		return Measurement{Run{Outcome: measure.Measured}, rat.Int(1), storage[method]}, nil
	}
	_, err := survey.Rows(t.Context(), expect.Must(SurveySizes([]int{6}, []int{4})), func() {})
	if !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %v", err)
	}
}

func TestMeasureKeepsToItsBudget(t *testing.T) {
	problem := lp.Protection{System: expect.Must(protect.New(6, 4))}
	cases := map[measure.Budget]string{{Time: time.Hour, Bytes: 1 << 50}: "measured 5/4", {Time: -time.Second}: "over time 0"}
	if runtime.GOOS == "linux" {
		cases[measure.Budget{Time: time.Hour, Bytes: 1}] = "over memory 0"
	}
	for budget, want := range cases {
		got := expect.Must(Timer{Solver: exact.New(), Budget: budget}.Measure(t.Context(), measure.Once, problem, lp.Full))
		expect.Printed(t, want, got.Outcome, got.Bandwidth)
	}
}

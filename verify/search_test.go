package verify

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
)

// toySearch walks the pairs up to n = 8, and then 50 random ones from 100 to 200.
func toySearch(judge func(pair) outcome) search[pair] {
	return search[pair]{
		spaces: func(s *scope) ([]space[pair], error) {
			all, err := s.pairs(8, 12, 1000)
			all.chunk = 3
			return []space[pair]{all, s.randomPairs(50, 50, 100, 200)}, err
		},
		test: func(_ context.Context, _ *auditor, p pair) (outcome, error) { return judge(p), nil },
		explain: func(_ context.Context, a *auditor, p pair, _ outcome) (Counterexample, error) {
			return Counterexample{Summary: p.String(), Confirmations: []Confirmation{a.solved("LP", "1"), {Method: "pencil", Value: "1"}}}, nil
		},
		shrink: pair.smaller,
	}
}

func auditToy(ctx context.Context, s search[pair], options Options) (Result, error) {
	options.Solver = exact.New()
	results, err := Audit(ctx, []Claim{{ID: "toy", search: s}}, options)
	if results == nil {
		return Result{}, err
	}
	return results[0], err
}

func TestKindsOfFailureAreCountedApartAndTheGravestLeads(t *testing.T) {
	s := toySearch(func(p pair) outcome {
		return map[int]outcome{3: noDesign, 4: onlyEqual, 5: passed, 6: failedSomeChoices, 7: failed, 8: failed}[p.n]
	})
	s.regions = []region[pair]{{"five", func(p pair) bool { return p.n == 5 }}, {"k = 1", func(p pair) bool { return p.k == 1 }}}
	r, err := auditToy(t.Context(), s, Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintln(r.Verdict, r.Checked, r.Counterexample.Summary, r.Regions)
	for _, f := range r.Failures {
		got += fmt.Sprintln(f.Kind, f.Count, f.Smallest.Summary)
	}
	want := `refuted 27 n=7 k=1 [{five 4 0} {k = 1 6 5}]
false 13 n=7 k=1
false under some choices 5 n=6 k=1
equal where strict was claimed 3 n=4 k=1
no feasible design exists 2 n=3 k=1
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestARandomFailureIsShrunk(t *testing.T) {
	r, err := auditToy(t.Context(), toySearch(func(p pair) outcome { return passedIf(p.n < 37 || p.k < 11) }), Options{})
	if err != nil || r.Counterexample.Summary != "n=37 k=11" {
		t.Errorf("got %+v, %v; want it shrunk to n=37 k=11", r.Counterexample, err)
	}
}

func TestResultsDoNotDependOnJobs(t *testing.T) {
	s := toySearch(func(p pair) outcome { return passedIf(p.n*p.k != 12) })
	s.stopEarly = true
	var texts []string
	for _, jobs := range []int{1, 7} {
		r, err := auditToy(sweep.WithJobs(t.Context(), jobs), s, Options{})
		if err != nil || r.Checked != 6 || r.Counterexample.Summary != "n=4 k=3" || r.Searches[0].Complete {
			t.Fatalf("%d jobs: got %+v, %v", jobs, r, err)
		}
		text, _ := json.Marshal(r)
		texts = append(texts, string(text))
	}
	if texts[0] != texts[1] {
		t.Errorf("got %s and %s", texts[0], texts[1])
	}
}

func TestAnUnconfirmedCounterexampleIsNeverReported(t *testing.T) {
	solver, pencil := Confirmation{"LP", "1", "exact"}, Confirmation{"pencil", "1", ""}
	for name, confirmations := range map[string][]Confirmation{
		"one method": {solver}, "no solver": {pencil, pencil}, "different values": {solver, {"pencil", "2", ""}},
	} {
		s := toySearch(func(pair) outcome { return failed })
		s.explain = func(context.Context, *auditor, pair, outcome) (Counterexample, error) {
			return Counterexample{Confirmations: confirmations}, nil
		}
		r, err := auditToy(t.Context(), s, Options{})
		if err == nil || r.Verdict == Refuted || r.Verdict == Holds {
			t.Errorf("%s: got %q, %v", name, r.Verdict, err)
		}
		if errors.Is(err, model.ErrDisagreement) != (name == "different values") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestAFailureOfTrustedMethodsIsADisagreement(t *testing.T) {
	s := toySearch(func(p pair) outcome { return passedIf(p != pair{5, 2}) })
	s.explain = nil
	r, err := auditToy(t.Context(), s, Options{})
	if !errors.Is(err, model.ErrDisagreement) || r.Verdict != Undecided || !strings.Contains(r.Reason, "n=5 k=2") {
		t.Errorf("got %q (%s), %v", r.Verdict, r.Reason, err)
	}
}

func TestAStopKeepsWhatIsFinishedAndNeverHolds(t *testing.T) {
	for want, early := range map[Verdict]outcome{Undecided: passed, Refuted: failed} {
		ctx, cancel := context.WithCancel(sweep.WithJobs(t.Context(), 1))
		r, err := auditToy(ctx, toySearch(func(p pair) outcome {
			if p.n == 7 {
				cancel()
			}
			return early
		}), Options{})
		cancel()
		if !errors.Is(err, context.Canceled) || r.Verdict != want || r.Checked != 15 || r.Reason == "" {
			t.Errorf("got %q after %d, %v; want %q after 15", r.Verdict, r.Checked, err, want)
		}
	}
}

func TestAnEmptyScopeIsUndecided(t *testing.T) {
	r, err := auditToy(t.Context(), toySearch(func(pair) outcome { return passed }), Options{N: []int{3}, K: []int{5}})
	if err != nil || r.Verdict != Undecided || r.Checked != 0 {
		t.Errorf("got %q after %d, %v", r.Verdict, r.Checked, err)
	}
}

func TestOptionsThatDoNotSuitAreRefused(t *testing.T) {
	for want, options := range map[string]Options{
		"--slots would have no effect": {Slots: 3}, "use --n up to 1000": {N: []int{1001}}, "out of place": {K: []int{3, 2}},
	} {
		if _, err := auditToy(t.Context(), toySearch(nil), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPairsAreThoseOfTwoLoops(t *testing.T) {
	for _, options := range []Options{{}, {N: []int{0, 1, 2, 7}}, {N: span.Between(2, 9), K: []int{0, 3, 4, 8, 20}}} {
		s := &scope{options: options}
		var got, want []pair
		for _, n := range s.nodes(6, 6) {
			for _, k := range s.ks(1, n-1) {
				want = append(want, pair{n, k})
			}
		}
		all, _ := s.pairs(6, 6, 100)
		for _, p := range all.walk(0, all.size) {
			got = append(got, p)
		}
		if len(want) == 0 || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%+v: got %v, want %v", options, got, want)
		}
	}
}

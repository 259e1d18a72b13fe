package audit

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
)

// toyTest walks the pairs up to n = 8, and then 50 random ones from 100 to 200.
func toyTest(judge func(Pair) Outcome) Test[Pair] {
	return Test[Pair]{
		Spaces: func(s *Scope) ([]Space[Pair], error) {
			all, err := s.Pairs(8, 12, 1000)
			all.Chunk = 3
			return []Space[Pair]{all, s.RandomPairs(50, 50, 100, 200)}, err
		},
		Judge: func(_ context.Context, _ *Auditor, p Pair) (Outcome, error) { return judge(p), nil },
		Explain: func(_ context.Context, a *Auditor, p Pair) (Counterexample, error) {
			return Counterexample{Summary: p.String(), Confirmations: []Confirmation{a.BySolver("LP", "1"), {Method: "pencil", Value: "1"}}}, nil
		},
		Shrink: Pair.Smaller,
	}
}

func auditToy(ctx context.Context, s Test[Pair], options Options) (Result, error) {
	options.Solver = exact.New()
	results, err := New(options).Run(ctx, Define(Claim{ID: "toy"}, s))
	if results == nil {
		return Result{}, err
	}
	return results[0], err
}

func TestKindsOfFailureAreCountedApartAndTheGravestLeads(t *testing.T) {
	s := toyTest(func(p Pair) Outcome {
		return map[int]Outcome{3: FailedExistence, 4: FailedStrictness, 5: Passed, 6: FailedSomeChoices, 7: Failed, 8: Failed}[p.N]
	})
	s.Regions = []Subset[Pair]{{"five", func(p Pair) bool { return p.N == 5 }}, {"k = 1", func(p Pair) bool { return p.K == 1 }}}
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
	r, err := auditToy(t.Context(), toyTest(func(p Pair) Outcome { return PassedIf(p.N < 37 || p.K < 11) }), Options{})
	if err != nil || r.Counterexample.Summary != "n=37 k=11" {
		t.Errorf("got %+v, %v; want it shrunk to n=37 k=11", r.Counterexample, err)
	}
}

func TestResultsDoNotDependOnJobs(t *testing.T) {
	s := toyTest(func(p Pair) Outcome { return PassedIf(p.N*p.K != 12) })
	s.StopEarly = true
	var texts []string
	for _, jobs := range []int{1, 7} {
		r, err := auditToy(t.Context(), s, Options{Jobs: jobs})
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
		s := toyTest(func(Pair) Outcome { return Failed })
		s.Explain = func(context.Context, *Auditor, Pair) (Counterexample, error) {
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
	s := toyTest(func(p Pair) Outcome { return PassedIf(p != Pair{5, 2}) })
	s.Explain = nil
	r, err := auditToy(t.Context(), s, Options{})
	if !errors.Is(err, model.ErrDisagreement) || r.Verdict != Undecided || !strings.Contains(r.Reason, "n=5 k=2") {
		t.Errorf("got %q (%s), %v", r.Verdict, r.Reason, err)
	}
}

func TestAStopKeepsWhatIsFinishedAndNeverHolds(t *testing.T) {
	for want, early := range map[Verdict]Outcome{Undecided: Passed, Refuted: Failed} {
		ctx, cancel := context.WithCancel(sweep.WithJobs(t.Context(), 1))
		r, err := auditToy(ctx, toyTest(func(p Pair) Outcome {
			if p.N == 7 {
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
	r, err := auditToy(t.Context(), toyTest(func(Pair) Outcome { return Passed }), Options{N: []int{3}, K: []int{5}})
	if err != nil || r.Verdict != Undecided || r.Checked != 0 {
		t.Errorf("got %q after %d, %v", r.Verdict, r.Checked, err)
	}
}

func TestOptionsThatDoNotSuitAreRefused(t *testing.T) {
	for want, options := range map[string]Options{
		"--slots would have no effect": {Slots: 3}, "use --n up to 1000": {N: []int{1001}}, "out of place": {K: []int{3, 2}},
		"0 for one per core": {Jobs: -1},
	} {
		if _, err := auditToy(t.Context(), toyTest(nil), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPairsAreThoseOfTwoLoops(t *testing.T) {
	for _, options := range []Options{{}, {N: []int{0, 1, 2, 7}}, {N: span.Between(2, 9), K: []int{0, 3, 4, 8, 20}}} {
		s := &Scope{Options: options}
		var got, want []Pair
		for _, n := range s.Nodes(6, 6) {
			for _, k := range s.Ks(1, n-1) {
				want = append(want, Pair{n, k})
			}
		}
		all, _ := s.Pairs(6, 6, 100)
		for _, p := range all.Walk(0, all.Size) {
			got = append(got, p)
		}
		if len(want) == 0 || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%+v: got %v, want %v", options, got, want)
		}
	}
}

// With three jobs, three instances meet inside Judge; with fewer, the test would never end.
func TestJobsIsHowManyInstancesAreJudgedAtOnce(t *testing.T) {
	for _, jobs := range []int{1, 3} {
		var arrived, running atomic.Int64
		met := make(chan struct{})
		s := toyTest(func(Pair) Outcome {
			defer running.Add(-1)
			if now := running.Add(1); now > int64(jobs) {
				t.Errorf("%d instances at once with %d jobs", now, jobs)
			}
			if arrived.Add(1) == int64(jobs) {
				close(met)
			}
			<-met
			return Passed
		})
		if r, err := auditToy(t.Context(), s, Options{Jobs: jobs}); err != nil || r.Verdict != Holds {
			t.Errorf("%d jobs: got %q, %v", jobs, r.Verdict, err)
		}
	}
}

func TestThePapersSideMustBeConfirmedToo(t *testing.T) {
	judged, literal := Confirmation{Method: "ours", Value: "2"}, Confirmation{Method: "literal", Value: "2"}
	for want, transcriptions := range map[string][]Confirmation{
		"refuted": {judged, literal}, "not confirmed": {judged}, "literal gives 3": {judged, {Method: "literal", Value: "3"}},
	} {
		s := toyTest(func(Pair) Outcome { return Failed })
		explain := s.Explain
		s.Explain = func(ctx context.Context, a *Auditor, p Pair) (Counterexample, error) {
			example, err := explain(ctx, a, p)
			example.Transcriptions = transcriptions
			return example, err
		}
		results, err := New(Options{Solver: exact.New()}).Run(t.Context(), Define(Claim{ID: "toy", Place: "Theorem 1"}, s))
		got := fmt.Sprint(err)
		if results != nil && results[0].Verdict == Refuted {
			got = "refuted"
		}
		if !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTheKindestCounterexampleLeadsOnlyARefutedClaim(t *testing.T) {
	for fails, want := range map[int]string{3: "refuted n=9 k=2 k ≥ 2", 9: "holds"} {
		s := toyTest(func(p Pair) Outcome { return PassedIf(p.N < fails || p.N > 9) })
		s.Kindest = &Reading[Pair]{Name: "k ≥ 2", Spaces: Only("two", Pair{2, 1}, Pair{9, 2})}
		r, err := auditToy(t.Context(), s, Options{})
		got := string(r.Verdict)
		if c := r.Counterexample; c != nil {
			got = fmt.Sprint(got, " ", c.Summary, " ", c.Reading)
		}
		if err != nil || got != want || r.Verdict == Refuted && r.Failures[0].Smallest.Summary != "n=3 k=1" {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
}

func TestFindingsFollowTheVerdicts(t *testing.T) {
	known := []Finding{{ID: "cause", Claims: []string{"a", "b"}}, {ID: "unfounded", Claims: []string{"c"}}}
	var results []Result
	for i, verdict := range []Verdict{Holds, Refuted, Undecided, Refuted} {
		results = append(results, Result{Claim: Claim{ID: string(rune('a' + i))}, Verdict: verdict, Counterexample: &Counterexample{}})
	}
	var got []string
	for _, f := range Findings(known, results) {
		got = append(got, fmt.Sprint(f.ID, f.Claims))
	}
	if strings.Join(got, " ") != "cause[b] d[d]" {
		t.Errorf("got %v", got)
	}
}

func TestOneBarCoversAnAudit(t *testing.T) {
	var last, all int64
	ctx := sweep.WithProgress(t.Context(), func(task string, done, total int64) {
		if task != "claims" || done < last || last == total {
			t.Errorf("%s went from %d to %d of %d", task, last, done, total)
		}
		last, all = done, total
	})
	s := toyTest(func(Pair) Outcome { return Passed })
	if _, err := New(Options{Solver: exact.New()}).Run(ctx, Define(Claim{ID: "a"}, s), Define(Claim{ID: "b"}, s)); err != nil || last == 0 || last != all {
		t.Errorf("it ended at %d of %d: %v", last, all, err)
	}
}

func TestADisagreementUnderTheKindestReadingWithdrawsTheRefutation(t *testing.T) {
	s := toyTest(func(Pair) Outcome { return Failed })
	s.Kindest = &Reading[Pair]{Name: "nine", Spaces: Only("one", Pair{9, 2})}
	s.Explain = func(_ context.Context, a *Auditor, p Pair) (Counterexample, error) {
		return Counterexample{Confirmations: []Confirmation{a.BySolver("LP", "2"), {Method: "pencil", Value: fmt.Sprint(p.N)}}}, nil
	}
	r, err := auditToy(t.Context(), s, Options{Trials: -1})
	if !errors.Is(err, model.ErrDisagreement) || r.Verdict != Undecided || r.Counterexample != nil {
		t.Errorf("got %s, %v", r.Verdict, err)
	}
}

package twolayer

import (
	"fmt"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

func TestFindings(t *testing.T) {
	want := map[string]string{
		"abstract":             "refuted; false (12,6)",
		"figure1":              "holds",
		"exact-repair":         "holds",
		"hybrid-keeps-mds":     "holds",
		"exact-algebra":        "refuted; false (5,4)",
		"exact-closed-form":    "refuted; false (4,3)",
		"theorem1":             "refuted; false (9,5); equal where strict was claimed (5,3)",
		"exact-exists":         "refuted; no feasible design exists (11,9)",
		"theorem2":             "refuted; false under some choices (7,5); kindest (18,9)",
		"equation18":           "refuted; false (15,9); false under some choices (12,6)",
		"taylor":               "refuted; false (10,5); kindest (18,5)",
		"theorem3":             "holds",
		"hybrid-closed-form":   "refuted; false (10,5)",
		"theorem4":             "holds",
		"theorem4-little-o":    "refuted; false (8,4)",
		"theorem5":             "holds",
		"hybrid-exists":        "refuted; no feasible design exists (4,3)",
		"theorem6":             "holds",
		"figures":              "refuted; false (5,3)",
		"optimum":              "holds",
		"exact-algebra-mended": "holds",
		"hybrid-largest-x":     "holds",
		"comparisons":          "holds",
		"mds-condition":        "holds",
	}
	if len(claims) != len(want) {
		t.Fatalf("%d claims", len(claims))
	}
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		results, err := audit.New(audit.Options{Solver: solver, N: span.Between(2, 18), Trials: 20, Seed: 1}).Run(t.Context(), claims...)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range results {
			got := string(r.Verdict)
			for _, f := range r.Failures {
				got += fmt.Sprintf("; %s (%d,%d)", f.Kind, f.Smallest.Instance.N, f.Smallest.Instance.K)
			}
			if lead := r.Counterexample; lead != nil && lead.Reading != "" {
				got += fmt.Sprintf("; kindest (%d,%d)", lead.Instance.N, lead.Instance.K)
			}
			if want := want[strings.TrimPrefix(r.ID, "twolayer.")]; got != want {
				t.Errorf("%s: got %q, want %q", r.ID, got, want)
			}
			for _, region := range r.Regions {
				if region.Checked == 0 || region.Failed > 0 {
					t.Errorf("%s should hold where %s, but %d of %d fail", r.ID, region.Name, region.Failed, region.Checked)
				}
			}
		}
	})
}

func TestFigures(t *testing.T) {
	tables, err := figuresEvidence(figure2, figure3ByText, figure3ByCaption)(t.Context(), audit.New(audit.Options{Solver: enginetest.Best(t)}))
	var got []string
	for _, table := range tables {
		for _, row := range table.Rows {
			got = append(got, row[2]+" "+row[5])
		}
	}
	want := "2 no, 2 no, 27/13 no, 2 yes, 23/11 no, 52/25 no, " +
		"2 yes, 2 yes, 21/10 yes, 2 yes, 2 yes, 2 yes, " + strings.Repeat("infeasible , ", 5) + "38/17 yes"
	if err != nil || strings.Join(got, ", ") != want {
		t.Errorf("got %q, %v; want %s", got, err, want)
	}
}

// The claims that hold would be refuted by a worse optimum.
func TestBoundsRejectWrongOptima(t *testing.T) {
	c, err := search(t.Context(), pair{N: 14, K: 11}, twolayer.Hybrid)
	if err != nil {
		t.Fatal(err)
	}
	c.Feasible = 1
	for _, wrong := range []struct {
		bound    bound
		overhead rat.Rat
		want     audit.Outcome
	}{
		{theorem4, rat.Int(4), audit.Passed},
		{theorem4, rat.New(401, 100), audit.Failed},
		{theorem5, rat.New(13, 3), audit.FailedStrictness},
		{theorem5, rat.Int(5), audit.Failed},
		{theorem6, rat.New(401, 100), audit.Failed},
	} {
		c.Overhead = wrong.overhead
		if got := wrong.bound.outcome(c); got != wrong.want {
			t.Errorf("E = %s against %s: outcome %d, want %d", wrong.overhead, wrong.bound.name, got, wrong.want)
		}
	}
}

func TestProgramOverhead(t *testing.T) {
	c, _ := search(t.Context(), pair{N: 12, K: 6}, twolayer.Hybrid)
	solver := enginetest.Best(t)
	for x := 1; x <= 7; x++ {
		d := twolayer.Design{X: x, Y: 2, Z: 3}
		overhead, feasible, err := c.programOverhead(t.Context(), solver, d)
		if err != nil || feasible != (x == 4 || x == 5) || feasible && !overhead.Equal(c.system.Overhead(d)) {
			t.Errorf("%v: E = %v, feasible %v, %v", d, overhead, feasible, err)
		}
	}
}

func TestTheAbstractFailsAtThreePointsOfFigure2(t *testing.T) {
	var failed []string
	for _, p := range figure2.points {
		o, _ := search(t.Context(), pair(p), twolayer.Exact)
		if abstract.outcome(o) == audit.Failed && o.claimed().Cmp(o.msr()) > 0 {
			failed = append(failed, o.String())
		}
	}
	if got := strings.Join(failed, ", "); got != "n=12 k=6, n=15 k=7, n=17 k=8" {
		t.Errorf("it fails at %s", got)
	}
}

// At k = 81, a = 2 has the least E but breaks (13).
func TestEquation32SkipsAnAThatIsNotAllowed(t *testing.T) {
	if got, err := mendedHybridClosedForm.judge(t.Context(), nil, pair{N: 100, K: 81}); got != audit.Passed {
		t.Errorf("outcome %d, %v", got, err)
	}
}

func TestTheMisprintAloneCausesTheSmallestMistake(t *testing.T) {
	o, _ := search(t.Context(), pair{N: 10, K: 5}, twolayer.Hybrid)
	d, printed, _ := asPrinted.mistake(o)
	_, mended, _ := asMended.mistake(o)
	got := fmt.Sprintf("%.2f %.2f", asPrinted.estimate(o.N, d), asMended.estimate(o.N, d))
	if printed != audit.Failed || mended != audit.Passed || got != "0.40 3.30" {
		t.Errorf("outcomes %d and %d, estimates %s", printed, mended, got)
	}
}

func TestTheorem3RejectsAConditionThatLapses(t *testing.T) {
	o, _ := search(t.Context(), pair{N: 15, K: 6}, twolayer.Hybrid)
	var lapses condition = func(_ optimum, d twolayer.Design) (bool, error) { return d.X == 3, nil }
	if _, got, _ := lapses.leastX(o, twolayer.Design{X: 4, Y: 3, Z: 2}); got != audit.Failed {
		t.Errorf("outcome %d", got)
	}
}

func TestTheorem3TriesEveryFormInItsRange(t *testing.T) {
	kept := formsOfF[len(formsOfF)-1]
	defer func() { formsOfF[len(formsOfF)-1] = kept }()
	formsOfF[len(formsOfF)-1].admits = func(_ optimum, d twolayer.Design) (bool, error) { return d.X == 3, nil }
	for n, want := range map[int]audit.Outcome{15: audit.Failed, 16: audit.Passed} {
		if got, err := judgeTheorem3(t.Context(), nil, pair{N: n, K: 6}); got != want {
			t.Errorf("n = %d: outcome %d, %v; want %d", n, got, err, want)
		}
	}
}

func TestOnlyDesignsThatMeetCondition7HaveDisjointHelpers(t *testing.T) {
	a := audit.New(audit.Options{Seed: 1})
	for _, p := range []pair{figure1Pair, {N: 12, K: 6}, {N: 13, K: 4}} {
		o, codes, err := simulateDesigns(t.Context(), a, p, twolayer.Hybrid)
		if err != nil || len(codes) == 0 {
			t.Fatal(p, err)
		}
		for _, c := range codes {
			if breaks := len(o.system.Violated(twolayer.Exact, c.design)) > 0; c.sharesHelpers() != breaks {
				t.Errorf("%v, %v: shares helpers %t, breaks (7) %t", p, c.design, c.sharesHelpers(), breaks)
			}
		}
	}
}

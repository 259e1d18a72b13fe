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
		"exact-repair":       "holds",
		"hybrid-keeps-mds":   "refuted; false (15,9); false under some choices (12,6)",
		"exact-closed-form":  "refuted; false (4,3); no feasible design exists (11,9)",
		"theorem1":           "refuted; false (9,5); equal where strict was claimed (5,3); no feasible design exists (11,9)",
		"theorem2":           "refuted; false under some choices (7,5)",
		"taylor":             "refuted; false (10,5)",
		"theorem3":           "holds",
		"hybrid-closed-form": "refuted; false (10,5)",
		"theorem4":           "holds",
		"theorem4-little-o":  "refuted; false (8,4)",
		"theorem5":           "refuted; no feasible design exists (4,3)",
		"theorem6":           "holds",
		"figures":            "refuted; false (5,3); no feasible design exists (5,3)",
		"optimum":            "holds",
		"comparisons":        "holds",
		"mds-condition":      "holds",
	}
	if len(claims) != len(want) {
		t.Fatalf("%d claims", len(claims))
	}
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		results, err := audit.New(audit.Options{Solver: solver, N: span.Between(2, 17), Trials: 20, Seed: 1}).Run(t.Context(), claims...)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range results {
			got := string(r.Verdict)
			for _, f := range r.Failures {
				got += fmt.Sprintf("; %s (%d,%d)", f.Kind, f.Smallest.Instance.N, f.Smallest.Instance.K)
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
	tables, err := figuresEvidence(t.Context(), audit.New(audit.Options{Solver: enginetest.Best(t)}))
	var got []string
	for _, table := range tables {
		for _, row := range table.Rows {
			got = append(got, row[2]+" "+row[5])
		}
	}
	want := "2 no, 2 no, 27/13 no, 2 yes, 23/11 no, 52/25 no, " + strings.Repeat("infeasible no, ", 5) + "38/17 yes"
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

func TestProgramAdmits(t *testing.T) {
	c, _ := search(t.Context(), pair{N: 12, K: 6}, twolayer.Hybrid)
	solver := enginetest.Best(t)
	for x := 1; x <= 7; x++ {
		d := twolayer.Design{X: x, Y: 2, Z: 3}
		if got, err := c.programAdmits(t.Context(), solver, d); err != nil || got != (x == 4 || x == 5) {
			t.Errorf("%v: admitted %v, %v", d, got, err)
		}
	}
}

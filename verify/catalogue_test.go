package verify_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/verify"
)

func ExampleAudit() {
	claims, err := verify.Select("protect.storage-mean")
	if err != nil {
		panic(err)
	}
	results, err := verify.Audit(context.Background(), claims, verify.Options{Solver: exact.New()})
	if err != nil {
		panic(err)
	}
	fmt.Println(results[0].Verdict, results[0].Counterexample.Summary)
	// Output: refuted n=10 k=2..9: mean 12.86%, not 11.4%
}

// TestAudit runs the default audit once, for all the tests that need the whole of it.
func TestAudit(t *testing.T) {
	results, err := verify.Audit(t.Context(), verify.Claims(), verify.Options{Solver: enginetest.Best(t), Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	verdicts := map[string]verify.Verdict{}
	for _, r := range results {
		verdicts[r.ID] = r.Verdict
	}
	t.Run("findings page", func(t *testing.T) { checkFindingsPage(t, results) })
	t.Run("known verdicts", func(t *testing.T) {
		for verdict, ids := range map[verify.Verdict]string{
			verify.Holds: `protect.cut-count protect.essential-cuts protect.max-flow protect.epsilon protect.closed-form
				protect.bandwidth-saving protect.storage-saving harvest.lemma1-necessary harvest.exact-condition regen.msr-mbr regen.corners
				twolayer.theorem3 twolayer.theorem4 twolayer.theorem5 twolayer.theorem6 twolayer.hybrid-keeps-mds twolayer.figure1`,
			verify.Refuted: `protect.storage-mean harvest.lemma1-sufficient harvest.algorithm1 harvest.algorithm2
				harvest.forward-feasible harvest.forward-min-delay harvest.backward
				twolayer.exact-closed-form twolayer.theorem1 twolayer.theorem2 twolayer.equation18 twolayer.hybrid-exists twolayer.abstract`,
		} {
			for id := range strings.FieldsSeq(ids) {
				if verdicts[id] != verdict {
					t.Errorf("%s: got %q, want %q", id, verdicts[id], verdict)
				}
			}
		}
	})
	t.Run("each refuted claim has one root cause", func(t *testing.T) { checkRootCauses(t, results, verdicts) })
	t.Run("refuted claims are explained and corrected", func(t *testing.T) {
		for _, r := range results {
			if r.Verdict == verify.Undecided {
				t.Errorf("%s is undecided: %s", r.ID, r.Reason)
			}
			if r.Verdict == verify.Refuted && verdicts[r.Correction] != verify.Holds {
				t.Errorf("%s is refuted, but its correction %q does not hold", r.ID, r.Correction)
			}
			for _, f := range r.Failures {
				if c := f.Smallest; c.Claimed == "" || c.Actual == "" || len(c.Steps) == 0 || !strings.Contains(c.Replay, "workbench ") {
					t.Errorf("%s: the counterexample %+v lacks a side, its steps or its replay", r.ID, c)
				}
			}
		}
	})
}

func checkRootCauses(t *testing.T, results []verify.Result, verdicts map[string]verify.Verdict) {
	causes := map[string]int{}
	for _, finding := range verify.Findings(results) {
		for _, id := range finding.Claims {
			causes[id]++
		}
		if finding.Remedy == "" {
			t.Errorf("%s is in no system's list of findings", finding.ID)
		}
	}
	for id, verdict := range verdicts {
		if (verdict == verify.Refuted) != (causes[id] == 1) {
			t.Errorf("%s %s, and has %d findings", id, verdict, causes[id])
		}
	}
}

func TestEveryClaimIsDescribed(t *testing.T) {
	seen := map[string]bool{}
	for _, claim := range verify.Claims() {
		if seen[claim.ID] || claim.Statement == "" || claim.Hypotheses == "" || claim.Paper == "" {
			t.Errorf("%s is listed twice, or lacks a statement, hypotheses or a paper", claim.ID)
		}
		seen[claim.ID] = true
	}
}

func TestSelect(t *testing.T) {
	for names, want := range map[string][]string{
		"regen":                            {"regen.msr-mbr", "regen.corners", "regen.model-file"},
		"protect.epsilon":                  {"protect.epsilon"},
		"regen.c protect.eps regen.corner": {"protect.epsilon", "protect.epsilon-limit", "regen.corners"},
	} {
		claims, err := verify.Select(strings.Fields(names)...)
		if err != nil || !slices.EqualFunc(claims, want, func(c verify.Claim, id string) bool { return c.ID == id }) {
			t.Errorf("%s: got %v, %v; want %v", names, claims, err, want)
		}
	}
	for name, want := range map[string]string{
		"protect.epsylon": "did you mean protect.epsilon?", "harvset": "did you mean harvest?", "max-flow": "did you mean protect.max-flow?", "": "--list",
	} {
		if _, err := verify.Select(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", name, err, want)
		}
	}
}

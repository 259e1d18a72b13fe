package verify_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/verify"
)

func ExampleCheck() {
	question := verify.Question{System: "protect", Claim: "bandwidth == (n-1)/k"}
	answer, err := verify.Check(context.Background(), question, verify.Options{Solver: exact.New(), N: []int{2, 3, 4}})
	if err != nil {
		panic(err)
	}
	fmt.Println(answer.Verdict, answer.Counterexample.Summary)
	// Output: refuted n=3 k=1: bandwidth = 5/3, (n-1)/k = 2
}

// Each fact is true of one instance. Its negation reads the same values, by both methods.
var facts = []struct {
	system string
	n, k   int
	where  string
	claim  string
}{
	{"protect", 10, 5, "", "bandwidth == 9/5 and storage == 38/5 and traffic(9) == 4/5 and beta(10) == 1/90 and alpha(5) == 1/5 and flow(9) == 1 and cuts == 637"},
	{"protect", 6, 4, "", "least_cut(4) == 1 and least_cut(5) == 25/24 and ms_bandwidth == 2 and ms_storage == 3 and ms_alpha(5) == 1/5 and mrb_bandwidth == 4/3 and mrb_storage == 64/15 and mrb_alpha(4) == 2/5"},
	{"twolayer", 9, 5, "", "exact == 27/13 and exact_x == 4 and exact_y == 2 and exact_z == 3 and msr == 2 and mbr == 4/3 and traditional == 5"},
	{"twolayer", 12, 8, "", "hybrid == 38/17 and hybrid_x == 5 and hybrid_y == 2 and hybrid_z == 4 and alignment(2) == 15/2 and group_alignment(3, 2) == 11/2"},
	{"twolayer", 5, 3, "", "exact_feasible and not hybrid_feasible"},
	{"regen", 10, 5, "", "d == 9 and msr_alpha == 1/5 and msr_beta == 1/25 and msr_gamma == 9/25 and mbr_beta == 1/35 and mbr_alpha == mbr_gamma"},
	{"regen", 10, 5, "", "corners == 5 and alpha(2) == 6/29 and beta(2) == 1/29 and gamma(5) == 9/35"},
	{"regen", 3, 2, "", "least_gamma(3/5) == 4/5 and least_alpha(4/5) == 3/5 and least_gamma(9) == 2/3 and least_alpha(9) == 1/2"},
	{"harvest", 2, 2, "T == 3 and cost(1) == 1 and cost(2) == 3 and G(1, 3) == 3 and E(2, 1) == 0 and E(2, 2) == 3 and E(2, 3) == 1",
		"files == 1 and time(1) == 2 and delay(1) == 2 and time(0) == 0 and algorithm1 == 2 and algorithm2(2) == 3 and lemma1(2) and A(2, 3) == 4 and B(2, 2) == 1 and G(1, 0) == 0"},
}

func TestQuantitiesHaveTheirKnownValuesByBothMethods(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		for _, fact := range facts {
			for claim, want := range map[string]verify.Verdict{fact.claim: verify.Holds, "not (" + fact.claim + ")": verify.Refuted} {
				question := verify.Question{System: fact.system, Claim: claim, Where: fact.where}
				answer, err := verify.Check(t.Context(), question, verify.Options{Solver: s, N: []int{fact.n}, K: []int{fact.k}})
				if err != nil || answer.Verdict != want || answer.Checked != 1 {
					t.Fatalf("%s: got %+v, %v; want %s", claim, answer, err, want)
				}
				if want == verify.Refuted && len(answer.Counterexample.Confirmations) != 2 {
					t.Errorf("%s: confirmed by %v", claim, answer.Counterexample.Confirmations)
				}
			}
		}
	})
}

func TestInfeasibleInstancesAreCountedApart(t *testing.T) {
	for question, want := range map[verify.Question]string{
		{System: "twolayer", Claim: "exact >= 2"}:                       "holds 1 0 4",
		{System: "twolayer", Claim: "n > 0", Where: "exact > 2"}:        "undecided 0 1 4",
		{System: "twolayer", Claim: "hybrid >= 2", Where: "n == 5"}:     "undecided 0 2 3",
		{System: "regen", Claim: "least_gamma(1/2) > 0"}:                "holds 3 0 2",
		{System: "regen", Claim: "least_alpha(1/100) > 0 or k == 1000"}: "undecided 0 0 5",
	} {
		answer, err := verify.Check(t.Context(), question, verify.Options{Solver: exact.New(), N: []int{3, 5}, K: []int{1, 2, 3}})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(answer.Verdict, " ", answer.Checked, answer.Excluded, answer.Infeasible); got != want {
			t.Errorf("%+v: got %s, want %s", question, got, want)
		}
	}
}

func TestAnIndexOutOfRangeIsAnErrorThatNamesTheInstance(t *testing.T) {
	for system, claims := range map[string][]string{
		"protect":  {"alpha(0)", "alpha(n+1)", "beta(k)", "traffic(n+1)", "flow(n)", "mrb_alpha(-1)"},
		"twolayer": {"alignment(0)", "group_alignment(1, 1)"},
		"regen":    {"alpha(0)", "gamma(k+1)"},
		"harvest":  {"G(0, 1)", "E(1, T+1)", "cost(n+1)", "time(-1)", "algorithm2(0)"},
	} {
		for _, claim := range claims {
			_, err := verify.Check(t.Context(), verify.Question{System: system, Claim: claim + " >= 0"}, verify.Options{Solver: exact.New(), N: span.Between(2, 3)})
			if err == nil || !strings.Contains(err.Error(), "k=1") || !strings.Contains(err.Error(), "--where") {
				t.Errorf("%s: got %v", claim, err)
			}
		}
	}
}

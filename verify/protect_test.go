package verify

import (
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/protect"
)

// TestProtectClaimsNoticeWrongOptima plants a wrong plan where the claims look for the linear program's.
func TestProtectClaimsNoticeWrongOptima(t *testing.T) {
	silent := func(system protect.System) protect.Plan {
		alpha := slices.Repeat([]rat.Rat{rat.New(1, system.N())}, system.Failures()+1)
		plan, err := protect.NewPlan(system, alpha, make([]rat.Rat, system.Failures()))
		if err != nil {
			t.Fatal(err)
		}
		return plan
	}
	for _, c := range []struct {
		wrong   func(protect.System) protect.Plan
		methods []lp.Method
		ids     []string
	}{
		{silent, []lp.Method{lp.Full, lp.Reduced}, []string{"protect.example", "protect.essential-cuts", "protect.max-flow", "protect.figure2a"}},
		{protect.MinimumStorage, []lp.Method{lp.Reduced}, []string{
			"protect.essential-cuts", "protect.closed-form", "protect.bandwidth-saving", "protect.mrb-optimal",
			"protect.larger-n", "protect.figure3ab", "protect.outperforms",
		}},
		{protect.MinimumRepairBandwidth, []lp.Method{lp.Reduced}, []string{"protect.storage-saving", "protect.storage-mean-range"}},
		{protect.MinimumStorage, []lp.Method{lp.Formula}, []string{"protect.epsilon", "protect.epsilon-limit"}},
	} {
		a := &auditor{solver: exact.New()}
		sc := &scope{options: Options{N: []int{5}}}
		all, _ := new(scope).pairs(10, 10, 10)
		for _, p := range all.walk(0, all.size) {
			q, _ := p.protection()
			for _, method := range c.methods {
				a.memory.Store(optimumKey{p, method}, c.wrong(q.System))
			}
		}
		claims, err := Select(c.ids...)
		if err != nil {
			t.Fatal(err)
		}
		for _, claim := range claims {
			run, err := claim.search.prepare(sc)
			if err != nil {
				t.Fatal(err)
			}
			r := Result{Claim: claim}
			if r.decide(t.Context(), run(t.Context(), a, &r)); r.Verdict == Holds {
				t.Errorf("%s holds on wrong plans", claim.ID)
			}
		}
	}
}

func TestALargeEpsilonIsRefutedAndConfirmed(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		c, err := explainBlend(t.Context(), &auditor{solver: s}, pair{10, 1}, rat.New(1, 21))
		if err != nil || c.confirmed() != nil || c.Actual != "the least δ + 1/45" {
			t.Errorf("got %+v, %v", c, err)
		}
	})
}

func TestAPrintedFigureMayBeRoundedOrCutOff(t *testing.T) {
	for printed, want := range map[string]bool{"16.6": true, "16.7": true, "17": true, "16.5": false, "16.8": false, "16.60": false} {
		if got, err := (quote{printed: printed}).matches(rat.New(1, 6)); err != nil || got != want {
			t.Errorf("%s%% for 1/6: got %v, %v", printed, got, err)
		}
	}
	if got, _ := (quote{printed: "50", lowerBound: true}).matches(rat.New(1, 2)); got {
		t.Error("1/2 is not over 50%")
	}
}

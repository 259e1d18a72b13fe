package protect

import (
	"errors"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/protect"
)

// TestClaimsNoticeWrongOptima plants a wrong plan where the claims look for the linear program's.
func TestClaimsNoticeWrongOptima(t *testing.T) {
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
		for _, id := range c.ids {
			claim := claims[slices.IndexFunc(claims, func(c audit.Claim) bool { return c.ID == id })]
			a := audit.New(audit.Options{Solver: exact.New(), N: []int{5}})
			for _, method := range c.methods {
				plant(t, a, method, c.wrong)
			}
			results, err := a.Run(t.Context(), claim)
			if results == nil { // a claim about fixed data refuses N
				a.N = nil
				results, err = a.Run(t.Context(), claim)
			}
			if results == nil || results[0].Verdict == audit.Holds {
				t.Errorf("%s holds on wrong plans, or was not tested: %v", id, err)
			}
		}
	}
}

// plant makes a method return wrong plans up to n = 10.
func plant(t *testing.T, a *audit.Auditor, method lp.Method, wrong func(protect.System) protect.Plan) {
	for n := 2; n <= 10; n++ {
		for k := 1; k < n; k++ {
			_, err := audit.Remember(a, optimumKey{pair{N: n, K: k}, method}, func() (protect.Plan, error) {
				system, err := protect.New(n, k)
				return wrong(system), err
			})
			if err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestALargeEpsilonIsRefutedAndConfirmed(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		large := blend{rat.New(1, 21)}
		test := audit.Test[pair]{Spaces: audit.Only("", pair{N: 10, K: 1}), Judge: large.judge, Explain: large.explain}
		results, err := audit.New(audit.Options{Solver: s}).Run(t.Context(), audit.Define(audit.Claim{}, test))
		if err != nil || results[0].Verdict != audit.Refuted || results[0].Counterexample.Actual != "the least δ + 1/45" {
			t.Errorf("got %+v, %v", results, err)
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

func TestThePapersEpsilonIsClaimedUpTo2000Nodes(t *testing.T) {
	for n, within := range map[int]bool{2000: true, 2001: false} {
		safe := paperBlend.epsilon.Cmp(safeEpsilon(n)) <= 0
		trade, err := shiftToLastStage(t.Context(), n)
		if opLoses := paperBlend.gain(trade).Sign() > 0; err != nil || safe != within || opLoses == within {
			t.Errorf("n = %d: within the hypotheses %t, OP loses %t, %v", n, safe, opLoses, err)
		}
	}
	if got, err := paperBlend.judgeWhereSmall(t.Context(), nil, pair{N: 2001, K: 1}); got != audit.Outside {
		t.Errorf("n = 2001: outcome %d, %v", got, err)
	}
}

// MRB stores more than it needs in its last stage, so it stands in for a graph that is too wide.
func TestTheControlNoticesAPlanThatShouldFailAndPasses(t *testing.T) {
	system, _ := protect.New(5, 4)
	err := mustLoseFile(t.Context(), protect.MinimumRepairBandwidth(system), slightlyLess, rat.Int(1))
	if !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %v", err)
	}
}

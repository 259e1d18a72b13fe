package harvest

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/testkit/expect"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/harvest"
)

func auditOne(t *testing.T, id string, options audit.Options) audit.Result {
	t.Helper()
	options.Solver = exact.New()
	claim := claims[slices.IndexFunc(claims, func(c audit.Claim) bool { return c.ID == id })]
	return expect.Must(audit.New(options).Run(t.Context(), claim))[0]
}

func TestTheKindestReadingLeads(t *testing.T) {
	const equalCosts = "k=4 E=001,010,010,111,111"
	for id, test := range map[string]struct {
		options           audit.Options
		leading, smallest string
	}{
		"harvest.lemma1-sufficient": {audit.Options{N: []int{2, 5}, K: []int{2, 4}}, equalCosts, "k=2 v=1,3"},
		"harvest.algorithm1":        {audit.Options{N: []int{2, 5}, K: []int{2, 4}}, equalCosts, "k=2 v=1,3"},
		"harvest.algorithm2":        {audit.Options{N: []int{2, 5}, K: []int{2, 4}}, equalCosts, "k=2 v=1,3"},
		"harvest.algorithms-vs-ilp": {audit.Options{Seed: 1, Trials: 60}, equalCosts, "k=2"},
		"harvest.backward":          {audit.Options{N: []int{3, 4}, K: []int{1, 2}}, "k=2 E=0010,0010,1100,1111", "k=1"},
	} {
		r := auditOne(t, id, test.options)
		if r.Verdict != audit.Refuted {
			t.Fatalf("%s: %s", id, r.Verdict)
		}
		leading, smallest := r.Counterexample, r.Failures[0].Smallest
		if !strings.HasPrefix(leading.Summary, test.leading) || leading.Reading == "" || !strings.HasPrefix(smallest.Summary, test.smallest) {
			t.Errorf("%s leads with %s under %q, and the smallest is %s", id, leading.Summary, leading.Reading, smallest.Summary)
		}
	}
}

func unitCosts(k int, rows ...[]int64) network {
	c := network{k: k}
	for _, row := range rows {
		c.nodes = append(c.nodes, node{1, row})
	}
	return c
}

// Here the paper's side is wrong because it was given other arrivals, and only the transcription can tell.
func TestAWrongPaperSideIsADisagreement(t *testing.T) {
	given := unitCosts(2, []int64{1, 0}, []int64{1, 1})
	richer := unitCosts(2, []int64{1, 1}, []int64{1, 1})
	for i, s := range []statement{sufficiency, algorithm1, algorithm2} {
		wrong := expect.Must(trialByCondition(t.Context(), given))
		wrong.paper = expect.Must(richer.system().Paper(t.Context()))
		claim := audit.Define(audit.Claim{ID: "wrong"}, audit.Test[network]{
			Spaces: audit.Only("one", given),
			Judge: func(ctx context.Context, _ *audit.Auditor, _ network) (audit.Outcome, error) {
				return s.outcome(ctx, wrong)
			},
			Explain: func(ctx context.Context, a *audit.Auditor, _ network) (audit.Counterexample, error) {
				return s.counterexample(ctx, a, wrong)
			},
		})
		results, err := audit.New(audit.Options{Solver: exact.New()}).Run(t.Context(), claim)
		if !errors.Is(err, model.ErrDisagreement) || !strings.Contains(err.Error(), "literal") || results[0].Verdict != audit.Undecided {
			t.Errorf("statement %d: got %+v, %v", i, results, err)
		}
	}
}

func TestIdling(t *testing.T) {
	c := unitCosts(2, []int64{0, 1, 1, 0, 0}, []int64{1, 0, 0, 0, 0}, []int64{1, 0, 0, 0, 1})
	expect.Printed(t, "1 0", c.firstIdleSlot(harvest.Schedule{sentIn(2, 1, 2), sentIn(3, 1, 3)}), c.firstIdleSlot(harvest.Schedule{sentIn(1, 2, 3), sentIn(5, 1, 3)}))
	for files, want := range []int{0, 1, 6, never} {
		if got := expect.Must(c.leastDelayWithoutIdling(t.Context(), files)); got != want {
			t.Errorf("%d files: the least delay without idling is %d, want %d", files, got, want)
		}
	}
	r := auditOne(t, "harvest.forward-min-delay", audit.Options{N: []int{3}, K: []int{2}})
	for i, want := range []string{"It idles in slot 1,", "It sends whenever"} {
		if steps := r.Failures[i].Smallest.Steps; !strings.HasPrefix(steps[len(steps)-1], want) {
			t.Errorf("%s: the steps %q do not end with %q", r.Failures[i].Kind, steps, want)
		}
	}
}

func TestAStuckRunIsNotWhatThePaperClaims(t *testing.T) {
	example := auditOne(t, "harvest.backward", audit.Options{N: []int{3}, K: []int{1}}).Counterexample
	if strings.Contains(example.Claimed, "stuck") || !strings.Contains(example.Actual, "stuck") {
		t.Errorf("claimed %q, actual %q", example.Claimed, example.Actual)
	}
}

package harvest

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
)

func unordered(c network) string {
	nodes := make([]string, len(c.nodes))
	for i, n := range c.nodes {
		nodes[i] = fmt.Sprint(n)
	}
	slices.Sort(nodes)
	return fmt.Sprint(c.k, nodes)
}

func TestSpaceHasEachSystemOnce(t *testing.T) {
	sc := &audit.Scope{Options: audit.Options{N: []int{2, 3}, Slots: 2, MaxEnergy: 2}}
	all, err := tinyReach.everyNetwork(sc)
	if err != nil {
		t.Fatal(err)
	}
	seen, size := map[string]bool{}, 0
	for index, c := range all.Walk(0, all.Size) {
		if seen[unordered(c)] || len(c.nodes)*c.slots() < size {
			t.Fatalf("%v is repeated or out of order", c)
		}
		seen[unordered(c)], size = true, len(c.nodes)*c.slots()
		for _, direct := range all.Walk(index, index+1) {
			if direct.String() != c.String() {
				t.Fatalf("index %d is %v in a walk, and %v by itself", index, c, direct)
			}
		}
	}
	// There are 2 + 3 kinds of node in one slot, and 4 + 9 in two.
	if want := 2*(15+91) + 3*(35+455); len(seen) != want || all.Size != int64(want) {
		t.Errorf("%d systems and the size %d, want %d", len(seen), all.Size, want)
	}
}

func TestScopePastTheLimitIsRefused(t *testing.T) {
	for _, options := range []audit.Options{{N: []int{17}}, {Slots: 17}, {MaxEnergy: 10}, {N: []int{16}, Slots: 16, MaxEnergy: 9}} {
		if _, err := quickReach.everyNetwork(&audit.Scope{Options: options}); !errors.Is(err, model.ErrTooLarge) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}

func TestSearchFindsTheKnownCounterexamples(t *testing.T) {
	for id, test := range map[string]struct {
		n, k int
		want string
	}{
		"harvest.lemma1-equal-costs": {5, 4, "k=4 E=001,010,010,111,111: 1 file, not 2"},
		"harvest.lemma1-sufficient":  {2, 2, "k=2 v=1,3 E=111,031: 1 file, not 2"},
		"harvest.backward":           {4, 2, "k=2 E=0010,0010,1100,1111 M=4: stuck"},
		"harvest.forward-min-delay":  {3, 2, "k=2 E=01100,10000,10001 M=2: delay 6 > 5"},
	} {
		claim := claims[slices.IndexFunc(claims, func(c audit.Claim) bool { return c.ID == id })]
		results, err := audit.New(audit.Options{Solver: exact.New(), N: []int{test.n}, K: []int{test.k}}).Run(t.Context(), claim)
		if err != nil {
			t.Fatal(err)
		}
		if got := results[0].Counterexample; got == nil || got.Summary != test.want || got.Kind != audit.False {
			t.Errorf("%s: got %+v, want %s", id, got, test.want)
		}
	}
}

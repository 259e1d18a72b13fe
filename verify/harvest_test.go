package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/harvest"
)

func unordered(c harvestCase) string {
	nodes := make([]string, len(c.nodes))
	for i, node := range c.nodes {
		nodes[i] = fmt.Sprint(node)
	}
	slices.Sort(nodes)
	return fmt.Sprint(c.k, nodes)
}

func TestHarvestSpaceHasEachSystemOnce(t *testing.T) {
	sc := &scope{options: Options{N: []int{2, 3}, Slots: 2, MaxEnergy: 2}}
	all, err := sc.harvestCases(harvestTiny, harvestTiny)
	if err != nil {
		t.Fatal(err)
	}
	seen, size := map[string]bool{}, 0
	for index, c := range all.walk(0, all.size) {
		if seen[unordered(c)] || len(c.nodes)*c.slots() < size {
			t.Fatalf("%v is repeated or out of order", c)
		}
		seen[unordered(c)], size = true, len(c.nodes)*c.slots()
		for _, direct := range all.walk(index, index+1) {
			if direct.String() != c.String() {
				t.Fatalf("index %d is %v in a walk, and %v by itself", index, c, direct)
			}
		}
	}
	// There are 2 + 3 kinds of node in one slot, and 4 + 9 in two.
	if want := 2*(15+91) + 3*(35+455); len(seen) != want || all.size != int64(want) {
		t.Errorf("%d systems and the size %d, want %d", len(seen), all.size, want)
	}
}

func TestHarvestScopePastTheLimitIsRefused(t *testing.T) {
	for _, options := range []Options{{N: []int{17}}, {Slots: 17}, {MaxEnergy: 10}, {N: []int{16}, Slots: 16, MaxEnergy: 9}} {
		if _, err := (&scope{options: options}).harvestCases(harvestQuick, harvestDeep); !errors.Is(err, model.ErrTooLarge) {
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
		claims, err := Select(id)
		if err != nil {
			t.Fatal(err)
		}
		results, err := Audit(t.Context(), claims, Options{Solver: exact.New(), N: []int{test.n}, K: []int{test.k}})
		if err != nil {
			t.Fatal(err)
		}
		if got := results[0].Counterexample; got == nil || got.Summary != test.want || got.Kind != False {
			t.Errorf("%s: got %+v, want %s", id, got, test.want)
		}
	}
}

func fastScheduler(system *harvest.System, files int) harvest.Schedule {
	opportunities, _ := system.Opportunities(context.Background())
	if files == 0 {
		files = opportunities.MostFiles()
	}
	schedule, _ := opportunities.Schedule(context.Background(), files)
	return schedule
}

func TestCheckScheduler(t *testing.T) {
	failsOnLong := func(system *harvest.System, files int) harvest.Schedule {
		if system.Slots() > 5 {
			panic("too long")
		}
		return fastScheduler(system, files)
	}
	spendthrift := func(*harvest.System, int) harvest.Schedule { return harvest.Schedule{sentIn(1, 1)} }
	for name, test := range map[string]struct {
		goal      ilp.Goal
		scheduler Scheduler
		want      string
	}{
		"right on files":       {ilp.MostFiles, fastScheduler, ""},
		"right on time":        {ilp.LeastTime, fastScheduler, ""},
		"late":                 {ilp.LeastDelay, fastScheduler, "least total delay 4, not 5"},
		"invalid":              {ilp.MostFiles, spendthrift, "k=1 E=0,0: node 1 lacks the energy"},
		"too few":              {ilp.AnySchedule, func(*harvest.System, int) harvest.Schedule { return nil }, "it has 0 of the 1 files"},
		"found only by chance": {ilp.MostFiles, failsOnLong, "k=1 E=000000: the scheduler panics: too long"},
	} {
		result, err := CheckScheduler(t.Context(), test.goal, test.scheduler, Options{Solver: exact.New(), N: []int{2}, Slots: 3, MaxEnergy: 1, Trials: 20})
		switch {
		case err != nil:
			t.Errorf("%s: %v", name, err)
		case test.want == "" && result.Verdict != Holds,
			test.want != "" && (result.Verdict != Refuted || !strings.Contains(result.Counterexample.Summary, test.want)):
			t.Errorf("%s: %s, %+v", name, result.Verdict, result.Counterexample)
		}
	}
}

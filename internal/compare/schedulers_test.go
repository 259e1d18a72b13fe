package compare

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// digits reads a word for each node and a digit for each slot. Every cost is 1.
func digits(k int, energy string) Entrant {
	instance := Instance{K: k, Cost: []rat.Rat{rat.Int(1)}}
	for word := range strings.FieldsSeq(energy) {
		var arrivals []rat.Rat
		for _, digit := range word {
			arrivals = append(arrivals, rat.Int(digit-'0'))
		}
		instance.Energy = append(instance.Energy, arrivals)
	}
	return must(instance.entrant(energy))
}

func noSample() Sample {
	sample := DefaultSample()
	sample.Trials = 0
	return sample
}

func TestKnownFailuresAreShown(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		tooMany := digits(4, "001 010 010 111 111")
		tooMany.Files = 2
		entrants := append(must(ExampleEntrants()),
			digits(4, "001 010 010 111 111"), tooMany, digits(2, "0010 0010 1100 1111"), digits(2, "01100 10000 10001"), digits(2, "00 00"))
		tally := must(Schedulers{Solver: opener(s)}.Compare(t.Context(), entrants, noSample(), 0))
		for i, want := range []string{"1 []", "3 []", "1 [algorithm1]", "1 [algorithm1 algorithm2]", "4 [algorithm5]", "2 [algorithm3-delay]", "0 []"} {
			expect(t, want, tally.Rows[i].ILP.MostFiles, tally.Rows[i].Disagreements)
		}
		expect(t, "[{algorithm1 7 2} {algorithm2 6 1} {algorithm3 5 0} {algorithm3-delay 5 1} {algorithm5 5 1} {fast 7 0}] 4 0",
			tally.Scores, tally.Disagreeing, tally.Uncertified)
	})
}

func TestAWrongFastAnswerDisagrees(t *testing.T) {
	for _, fast := range []Optima{{2, new(3)}, {1, new(4)}, {1, nil}} {
		if _, agrees := (SchedulerRow{ILP: Optima{1, new(3)}, Fast: fast}).outcome(Fast); agrees {
			t.Errorf("%v passed", fast)
		}
	}
}

func TestListingKeepsTheFirstDisagreements(t *testing.T) {
	sample := Sample{Trials: 120, Seed: 3, Nodes: []int{3}, Slots: []int{3, 4}, MaxEnergy: 4, MaxCost: 4}
	s := Schedulers{Solver: opener(enginetest.Best(t))}
	all := must(s.Compare(sweep.WithJobs(t.Context(), 1), nil, sample, KeepAll))
	few := must(s.Compare(sweep.WithJobs(t.Context(), 3), nil, sample, 1))
	if len(all.Rows) != sample.Trials || all.Disagreeing <= int64(len(few.Rows)) || !slices.Equal(all.Scores, few.Scores) {
		t.Fatalf("%d rows, %d disagreeing, %d listed; scores %v and %v", len(all.Rows), all.Disagreeing, len(few.Rows), all.Scores, few.Scores)
	}
	var firsts []SchedulerRow
	seen := map[Contest]bool{}
	for _, row := range all.Rows {
		if slices.ContainsFunc(row.Disagreements, func(c Contest) bool { return !seen[c] }) {
			firsts = append(firsts, row)
		}
		for _, contest := range row.Disagreements {
			seen[contest] = true
		}
	}
	if !reflect.DeepEqual(firsts, few.Rows) {
		t.Errorf("listed %v, want %v", few.Rows, firsts)
	}
}

func TestLedgerLosesWhatTheBatteryTurnsAway(t *testing.T) {
	system := must(digits(1, "30202").System.WithBattery(rat.Int(2)))
	schedule := harvest.Schedule{{Slot: 2, Nodes: []int{1}}, {Slot: 5, Nodes: []int{1}}}
	entries := NewLedger(system, schedule, 1).Entries
	expect(t, "[{1 false 3 1 0} {2 true 3 1 1} {3 false 5 2 1} {4 false 5 2 1} {5 true 7 4 2}] 4", entries, system.Overflows(schedule)[0].Lost)
}

package scheduling

import (
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/expect"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

func TestLedgerLosesWhatTheBatteryTurnsAway(t *testing.T) {
	energy := []harvest.Trace{harvest.Scaled([]int64{3, 0, 2, 0, 2}, 1)}
	system := expect.Must(expect.Must(harvest.New(1, energy, rat.Int(1))).WithBattery(rat.Int(2)))
	problem := Problem{Question: Question{System: system}, Numbers: []int{1}}
	schedule := harvest.Schedule{{Slot: 2, Nodes: []int{1}}, {Slot: 5, Nodes: []int{1}}}
	entries := problem.Ledger(schedule, 1).Entries
	expect.Printed(t, "[{1 false 3 1 0} {2 true 3 1 1} {3 false 5 2 1} {4 false 5 2 1} {5 true 7 4 2}] 4", entries, system.Overflows(schedule)[0].Lost)
}

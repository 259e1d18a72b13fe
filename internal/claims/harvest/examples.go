package harvest

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// workedExample is an example of the paper, with what it prints for it.
type workedExample struct {
	network
	effective [][]int64
	// met says, for each slot, which of (3)–(5) hold for the first file.
	met               [][3]bool
	forward, backward harvest.Schedule
}

func sentIn(slot int, nodes ...int) harvest.Transmission {
	return harvest.Transmission{Slot: slot, Nodes: nodes}
}

// The paper gives Example 1 by its effective energy, whose steps serve as the arrivals.
var workedExamples = []workedExample{{
	network: network{k: 3, nodes: []node{
		{cost: 2, energy: []int64{2, 2, 0, 0}},
		{cost: 2, energy: []int64{1, 1, 2, 0}},
		{cost: 2, energy: []int64{0, 1, 0, 0}},
		{cost: 2, energy: []int64{1, 0, 0, 1}},
	}},
	effective: [][]int64{{2, 4, 4, 4}, {1, 2, 4, 4}, {0, 1, 1, 1}, {1, 1, 1, 2}},
	met:       [][3]bool{{false, false, false}, {true, false, false}, {true, true, false}, {true, true, true}},
	forward:   harvest.Schedule{sentIn(4, 1, 2, 4)},
	backward:  harvest.Schedule{sentIn(4, 1, 2, 4)},
}, {
	network: network{k: 2, nodes: []node{
		{cost: 1, energy: []int64{2, 0, 0, 1, 0}},
		{cost: 1, energy: []int64{0, 0, 0, 1, 0}},
		{cost: 1, energy: []int64{1, 0, 0, 0, 1}},
	}},
	effective: [][]int64{{1, 2, 2, 3, 3}, {0, 0, 0, 1, 1}, {1, 1, 1, 1, 2}},
	forward:   harvest.Schedule{sentIn(1, 1, 3), sentIn(4, 1, 2), sentIn(5, 1, 3)},
	backward:  harvest.Schedule{sentIn(3, 1, 3), sentIn(4, 1, 2), sentIn(5, 1, 3)},
}}

func judgeExample(ctx context.Context, a *audit.Auditor, e workedExample) (audit.Outcome, error) {
	row, err := e.compare(ctx, a.Solver)
	if err != nil {
		return audit.Outside, err
	}
	system := e.system()
	paper, err := system.Paper(ctx)
	if err != nil {
		return audit.Outside, err
	}
	forward, err := paper.Forward(ctx, len(e.forward), harvest.FromThisSlot, harvest.First)
	if err != nil {
		return audit.Outside, err
	}
	backward, err := paper.Backward(ctx, len(e.backward), harvest.First)
	if err != nil {
		return audit.Outside, err
	}
	right := []bool{
		len(row.Disagreements) == 0,
		row.ILP.MostFiles == len(e.forward),
		sameAnswer(row.ILP.Time, new(e.forward.Time())),
		sameAnswer(row.LeastDelay, new(e.forward.Delay())),
		reflect.DeepEqual(forward.Schedule, e.forward),
		reflect.DeepEqual(backward.Schedule, e.backward),
		system.Replay(ctx, e.forward) == nil,
		system.Replay(ctx, e.backward) == nil,
	}
	for i, printedRow := range e.effective {
		for l, printed := range printedRow {
			right = append(right, paper.A(i+1, l+1).Equal(rat.Int(printed)))
		}
	}
	for l, met := range e.met {
		for i, condition := range paper.Conditions(l+1, 1) {
			right = append(right, condition.Holds() == met[i])
		}
	}
	return audit.PassedIf(!slices.Contains(right, false)), ctx.Err()
}

func examplesEvidence(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
	table := audit.Table{
		Title:   "Examples 1 and 2: the 0–1 programs beside the paper's algorithms",
		Columns: []string{"example", "O1 files", "Algorithm 1", "O2 time", "Algorithm 2", "least delay", "delay of Algorithm 3", "delay of Algorithm 5"},
	}
	for i, e := range workedExamples {
		row, err := e.compare(ctx, a.Solver)
		if err != nil {
			return nil, err
		}
		if row.LeastDelay == nil {
			return nil, fmt.Errorf("%w: the 0–1 program fits no file in Example %d", model.ErrDisagreement, i+1)
		}
		table.Add(rat.Int(i+1),
			rat.Int(row.ILP.MostFiles), rat.Int(row.Paper.MostFiles),
			answerCell(row.ILP.Time), answerCell(row.Paper.Time),
			answerCell(row.LeastDelay), answerCell(row.Forward.Delay), answerCell(row.Backward.Delay))
	}
	return []audit.Table{table}, nil
}

func answerCell(answer *int) fmt.Stringer {
	if answer == nil {
		return audit.Text("none")
	}
	return rat.Int(*answer)
}

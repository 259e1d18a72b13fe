package harvest

import (
	"cmp"
	"context"
	"reflect"
	"slices"

	"github.com/dss-workbench/workbench/ilp"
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

// exampleAnswers holds the algorithms' answers to an example, and the optima of the 0–1 programs.
type exampleAnswers struct {
	*trial
	algorithm2, time, delay int
	forward, backward       harvest.Run
}

func (e workedExample) answer(ctx context.Context, solver model.Solver) (w exampleAnswers, err error) {
	w.trial, err = trialByProgram(ctx, solver, e.network)
	if err != nil {
		return w, err
	}
	files := len(e.forward)
	w.algorithm2, _ = w.paper.Algorithm2(files)
	var errs [4]error
	w.time, errs[0] = w.optimum(ilp.LeastTime, files)
	w.delay, errs[1] = w.optimum(ilp.LeastDelay, files)
	w.forward, errs[2] = w.paper.Forward(ctx, files, harvest.FromThisSlot, harvest.First)
	w.backward, errs[3] = w.paper.Backward(ctx, files, harvest.First)
	return w, cmp.Or(errs[:]...)
}

func judgeExample(ctx context.Context, a *audit.Auditor, e workedExample) (audit.Outcome, error) {
	w, err := e.answer(ctx, a.Solver)
	if err != nil {
		return audit.Outside, err
	}
	right := []bool{
		w.most == len(e.forward),
		w.paper.Algorithm1() == w.most,
		w.time == e.forward.Time(),
		w.algorithm2 == w.time,
		w.delay == e.forward.Delay(),
		reflect.DeepEqual(w.forward.Schedule, e.forward),
		reflect.DeepEqual(w.backward.Schedule, e.backward),
		w.system.Replay(ctx, e.forward) == nil,
		w.system.Replay(ctx, e.backward) == nil,
	}
	for i, row := range e.effective {
		for l, printed := range row {
			right = append(right, w.paper.A(i+1, l+1).Equal(rat.Int(printed)))
		}
	}
	for l, met := range e.met {
		for i, condition := range w.paper.Conditions(l+1, 1) {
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
		w, err := e.answer(ctx, a.Solver)
		if err != nil {
			return nil, err
		}
		table.Add(rat.Int(i+1),
			rat.Int(w.most), rat.Int(w.paper.Algorithm1()),
			rat.Int(w.time), rat.Int(w.algorithm2),
			rat.Int(w.delay), rat.Int(w.forward.Schedule.Delay()), rat.Int(w.backward.Schedule.Delay()))
	}
	return []audit.Table{table}, nil
}

package verify

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
	"github.com/dss-workbench/workbench/systems/regen"
)

// harvestExample is a worked example, with what the paper prints for it.
type harvestExample struct {
	harvestCase
	effective []string
	// met says, for each slot, which of (3)–(5) hold for the first file.
	met               [][3]bool
	forward, backward harvest.Schedule
}

func sentIn(slot int, nodes ...int) harvest.Transmission {
	return harvest.Transmission{Slot: slot, Nodes: nodes}
}

var harvestExamples = []harvestExample{{
	harvestCase: harvestCase{3, []harvestNode{{2, []int64{2, 2, 0, 0}}, {2, []int64{1, 1, 2, 0}}, {2, []int64{0, 1, 0, 0}}, {2, []int64{1, 0, 0, 1}}}},
	effective:   []string{"2 4 4 4", "1 2 4 4", "0 1 1 1", "1 1 1 2"},
	met:         [][3]bool{{false, false, false}, {true, false, false}, {true, true, false}, {true, true, true}},
	forward:     harvest.Schedule{sentIn(4, 1, 2, 4)},
	backward:    harvest.Schedule{sentIn(4, 1, 2, 4)},
}, {
	harvestCase: harvestCase{2, []harvestNode{{1, []int64{2, 0, 0, 1, 0}}, {1, []int64{0, 0, 0, 1, 0}}, {1, []int64{1, 0, 0, 0, 1}}}},
	effective:   []string{"1 2 2 3 3", "0 0 0 1 1", "1 1 1 1 2"},
	forward:     harvest.Schedule{sentIn(1, 1, 3), sentIn(4, 1, 2), sentIn(5, 1, 3)},
	backward:    harvest.Schedule{sentIn(3, 1, 3), sentIn(4, 1, 2), sentIn(5, 1, 3)},
}}

// workedExample holds the algorithms' answers to an example, and the optima of the 0–1 programs.
type workedExample struct {
	*harvestTrial
	algorithm2, time, delay int
	forward, backward       harvest.Run
}

func (e harvestExample) work(ctx context.Context, a *auditor) (w workedExample, err error) {
	w.harvestTrial, err = newHarvestTrial(ctx, e.harvestCase, a.byProgram)
	if err != nil {
		return w, err
	}
	files := len(e.forward)
	w.algorithm2, _ = w.paper.Algorithm2(files)
	if w.time, err = w.truth(ilp.LeastTime, files); err != nil {
		return w, err
	}
	if w.delay, err = w.truth(ilp.LeastDelay, files); err != nil {
		return w, err
	}
	if w.forward, err = w.paper.Forward(ctx, files, harvest.FromThisSlot, harvest.First); err != nil {
		return w, err
	}
	w.backward, err = w.paper.Backward(ctx, files, harvest.First)
	return w, err
}

func testHarvestExample(ctx context.Context, a *auditor, e harvestExample) (outcome, error) {
	w, err := e.work(ctx, a)
	if err != nil {
		return outside, err
	}
	right := []bool{
		w.most == len(e.forward), w.paper.Algorithm1() == w.most,
		w.time == e.forward.Time(), w.algorithm2 == w.time, w.delay == e.forward.Delay(),
		reflect.DeepEqual(w.forward.Schedule, e.forward), w.system.Replay(ctx, e.forward) == nil,
		reflect.DeepEqual(w.backward.Schedule, e.backward), w.system.Replay(ctx, e.backward) == nil,
	}
	for i, printed := range e.effective {
		right = append(right, w.effectiveEnergy(i+1) == printed)
	}
	for l, met := range e.met {
		for i, condition := range w.paper.Conditions(l+1, 1) {
			right = append(right, condition.Holds() == met[i])
		}
	}
	return passedIf(!slices.Contains(right, false)), ctx.Err()
}

func harvestExampleEvidence(ctx context.Context, a *auditor) ([]Table, error) {
	table := Table{
		Title:   "Examples 1 and 2: the 0–1 programs beside the paper's algorithms",
		Columns: []string{"example", "O1 files", "Algorithm 1", "O2 time", "Algorithm 2", "least delay", "delay of Algorithm 3", "delay of Algorithm 5"},
	}
	for i, e := range harvestExamples {
		w, err := e.work(ctx, a)
		if err != nil {
			return nil, err
		}
		table.add(i+1, w.most, w.paper.Algorithm1(), w.time, w.algorithm2, w.delay, w.forward.Schedule.Delay(), w.backward.Schedule.Delay())
	}
	return []Table{table}, nil
}

// printedCode is a code that the paper names, with its numbers as printed.
type printedCode struct {
	n, k, d           int
	mbr               bool
	size, alpha, beta string
}

var printedCodes = []printedCode{
	{4, 3, 3, false, "2.4", "0.8", "0.8"},
	{3, 2, 2, false, "1", "0.5", "0.5"},
	{10, 5, 9, false, "1", "0.2", "0.04"},
	{10, 5, 9, true, "1", "0.257", "0.0268"},
}

func (c printedCode) name() string {
	if c.mbr {
		return "MBR"
	}
	return "MSR"
}

// points returns the code's point by the linear program and by formula.
func (c printedCode) points(ctx context.Context, a *auditor) (solved, formula regen.Point, err error) {
	code, err := regen.New(c.k, c.d)
	if err != nil {
		return solved, formula, err
	}
	size, err := rat.Parse(c.size)
	if err != nil {
		return solved, formula, err
	}
	if formula = code.MSR(); c.mbr {
		formula = code.MBR()
	}
	solved, _, err = lp.SolveRegen(ctx, a.solver, code, lp.RegenGoal{LeastStorage: !c.mbr})
	scaled := func(p regen.Point) regen.Point { return regen.Point{Alpha: p.Alpha.Mul(size), Beta: p.Beta.Mul(size)} }
	return scaled(solved), scaled(formula), err
}

// asPrinted rounds a value to the places of a printed one.
func asPrinted(value rat.Rat, printed string) string {
	_, decimals, _ := strings.Cut(printed, ".")
	return value.Decimal(len(decimals))
}

func testPrintedCode(ctx context.Context, a *auditor, c printedCode) (outcome, error) {
	point, _, err := c.points(ctx, a)
	return passedIf(asPrinted(point.Alpha, c.alpha) == c.alpha && asPrinted(point.Beta, c.beta) == c.beta), err
}

func explainPrintedCode(ctx context.Context, a *auditor, c printedCode, _ outcome) (Counterexample, error) {
	solved, formula, err := c.points(ctx, a)
	describe := func(p regen.Point) string { return fmt.Sprintf("α = %v, β = %v", p.Alpha, p.Beta) }
	name, printed, actual, mode := "β", c.beta, solved.Beta, "repair"
	if asPrinted(actual, printed) == printed {
		name, printed, actual, mode = "α", c.alpha, solved.Alpha, "retrieval"
	}
	example := Counterexample{
		Instance: Instance{N: c.n, K: c.k, D: c.d}, Claimed: printed, Actual: actual.String(),
		Summary:       fmt.Sprintf("misprint: %s %s is %s, not %s", c.name(), name, asPrinted(actual, printed), printed),
		Confirmations: []Confirmation{a.solved("linear program", describe(solved)), {Method: "formula", Value: describe(formula)}},
		Replay: fmt.Sprintf("printf '%%s\\n' %s| workbench schedule - --layout nodes --k %d --code %s --size %s --mode %s --failed %d",
			strings.Repeat("1 ", c.n), c.k, strings.ToLower(c.name()), c.size, mode, c.n),
	}
	example.stepf("The paper gives α = %s and β = %s for the %s code with k = %d, d = %d and a file of size U = %s.", c.alpha, c.beta, c.name(), c.k, c.d, c.size)
	example.stepf("MSR has α = U/k and β = α/(d−k+1). MBR has β = 2U/(k(2d−k+1)) and α = dβ.")
	example.stepf("Here that gives %s, and %s rounds to %s.", describe(formula), name, asPrinted(actual, printed))
	return example, err
}

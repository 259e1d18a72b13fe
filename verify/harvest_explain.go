package verify

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/scheduling"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// example starts a counterexample with its instance, its matrices and the confirmed optimum of a goal.
func (t *harvestTrial) example(ctx context.Context, a *auditor, goal ilp.Goal, files int) (Counterexample, error) {
	_, g := t.paper.Algorithm4()
	table := Table{Title: "The nodes, slot by slot", Columns: []string{"node", "cost v", "arrivals E", "effective energy A", "G = ⌊A/v⌋"}}
	for i, node := range t.nodes {
		table.add(i+1, node.cost, joinValues(node.energy, " "), t.effectiveEnergy(i+1), joinValues(g[i], " "))
	}
	confirmations, err := confirmHarvest(ctx, a, t.system, goal, files)
	example := Counterexample{Instance: t.instance(files), Tables: []Table{table}, Confirmations: confirmations}
	example.stepf("Take %s and %s, with k = %d. G is the most transmissions that a node can make by a slot.",
		scheduling.Count(len(t.nodes), "node"), scheduling.Count(t.slots(), "slot"), t.k)
	return example, err
}

func (t *harvestTrial) effectiveEnergy(node int) string {
	row := make([]string, t.slots())
	for l := range row {
		row[l] = t.paper.A(node, l+1).String()
	}
	return strings.Join(row, " ")
}

func describeSchedule(schedule harvest.Schedule) string {
	parts := make([]string, len(schedule))
	for f, file := range schedule {
		parts[f] = fmt.Sprintf("slot %d by %s", file.Slot, describeNodes(file.Nodes))
	}
	if len(parts) == 0 {
		return "nothing"
	}
	return strings.Join(parts, "; ")
}

func describeNodes(nodes []int) string {
	switch len(nodes) {
	case 0:
		return "no node"
	case 1:
		return "node " + strconv.Itoa(nodes[0])
	}
	return "nodes " + joinValues(nodes, ", ")
}

func slotsOf(schedule harvest.Schedule) []int {
	slots := make([]int, len(schedule))
	for f, file := range schedule {
		slots[f] = file.Slot
	}
	return slots
}

func describeConditions(conditions [3]harvest.Condition) string {
	parts := make([]string, len(conditions))
	for i, condition := range conditions {
		relation := "≥"
		if !condition.Holds() {
			relation = "<"
		}
		parts[i] = fmt.Sprintf("(%d) %d %s %d", i+3, condition.Have, relation, condition.Need)
	}
	return strings.Join(parts, ", ")
}

// stepThroughLemma shows the conditions for each file at its slot.
func (t *harvestTrial) stepThroughLemma(example *Counterexample, slots []int) {
	example.stepf("For the m-th file, Lemma 1 adds up G over all nodes against k·m (3), over all but the one with the most A against (k−1)·m (4), "+
		"and over the %s with the least A against m (5).", scheduling.Count(len(t.nodes)-t.k+1, "node"))
	for m, slot := range slots {
		example.stepf("m = %d passes in slot %d: %s.", m+1, slot, describeConditions(t.paper.Conditions(slot, m+1)))
	}
}

func (t *harvestTrial) slotsOfAlgorithm2(files int) []int {
	slots := make([]int, files)
	for m := range slots {
		slots[m], _ = t.paper.Algorithm2(m + 1)
	}
	return slots
}

// stepThroughShortage shows why the files do not fit by the deadline.
func (t *harvestTrial) stepThroughShortage(ctx context.Context, example *Counterexample, files, deadline int) error {
	system, err := t.system.Until(deadline)
	if err != nil {
		return err
	}
	proof, err := system.Shortage(ctx, files)
	if err != nil {
		return err
	}
	if proof == nil || system.CheckShortage(proof) != nil {
		return fmt.Errorf("%w on %v: the paper undercounts, which Lemma 1's proof rules out", model.ErrDisagreement, t.harvestCase)
	}
	example.Steps = append(example.Steps, scheduling.Explain(system, proof, strconv.Itoa)...)
	return nil
}

// overcount explains a count of files that is too high, reached at the given slots.
func (t *harvestTrial) overcount(ctx context.Context, a *auditor, f harvestFinding, slots []int) (Counterexample, error) {
	example, err := t.example(ctx, a, ilp.MostFiles, f.files)
	if err != nil {
		return example, err
	}
	example.Claimed, example.Actual = strconv.Itoa(f.claimed), strconv.Itoa(f.actual)
	example.Summary = fmt.Sprintf("%v: %s, not %d", t.harvestCase, scheduling.Count(f.actual, "file"), f.claimed)
	example.Replay = t.replay("--method", string(scheduling.PaperForward))
	t.stepThroughLemma(&example, slots)
	example.stepf("So the paper promises %s by slot %d, but the most that fit is %d.", scheduling.Count(f.files, "file"), t.slots(), f.actual)
	return example, t.stepThroughShortage(ctx, &example, f.files, t.slots())
}

func explainSufficiency(ctx context.Context, a *auditor, t *harvestTrial, f harvestFinding) (Counterexample, error) {
	return t.overcount(ctx, a, f, t.paper.Lemma1(f.files))
}

func explainAlgorithm1(ctx context.Context, a *auditor, t *harvestTrial, f harvestFinding) (Counterexample, error) {
	return t.overcount(ctx, a, f, t.slotsOfAlgorithm2(f.files))
}

func explainAlgorithm2(ctx context.Context, a *auditor, t *harvestTrial, f harvestFinding) (Counterexample, error) {
	example, err := t.example(ctx, a, ilp.LeastTime, f.files)
	if err != nil {
		return example, err
	}
	example.Claimed, example.Actual = strconv.Itoa(f.claimed), strconv.Itoa(f.actual)
	if f.actual == harvestNever {
		example.Actual = fmt.Sprintf("more than %d", t.slots())
	}
	example.Summary = fmt.Sprintf("%v M=%d: not by slot %d", t.harvestCase, f.files, f.claimed)
	example.Replay = t.replay("--files", strconv.Itoa(f.files), "--method", string(scheduling.PaperForward))
	t.stepThroughLemma(&example, t.slotsOfAlgorithm2(f.files))
	example.stepf("So Algorithm 2 answers T = %d for %s, which is too early.", f.claimed, scheduling.Count(f.files, "file"))
	return example, t.stepThroughShortage(ctx, &example, f.files, f.claimed)
}

// stuck explains a run that gets stuck, given the steps that lead there.
func (t *harvestTrial) stuck(ctx context.Context, a *auditor, f harvestFinding, method scheduling.Method, steps []string) (Counterexample, error) {
	example, err := t.example(ctx, a, ilp.AnySchedule, f.files)
	if err != nil {
		return example, err
	}
	example.Claimed, example.Actual = "the algorithm gets stuck", "a schedule exists"
	example.Summary = fmt.Sprintf("%v M=%d: stuck", t.harvestCase, f.files)
	example.Replay = t.replay("--files", strconv.Itoa(f.files), "--deadline", strconv.Itoa(t.slots()), "--method", string(method), "--choice", string(f.choice))
	example.Steps = append(example.Steps, steps...)
	if f.outcome == failed {
		example.stepf("Every other way to choose gets stuck too.")
	} else {
		example.stepf("Other choices do lead to a schedule, but the paper gives no rule that finds them.")
	}
	optima, err := t.system.BruteForce(ctx)
	if err != nil || f.files > optima.MostFiles() {
		return example, err
	}
	example.stepf("Yet %s fit: %s.", scheduling.Count(f.files, "file"), describeSchedule(optima.Quickest[f.files]))
	return example, nil
}

// forwardSteps tells a run of Algorithm 3 slot by slot.
func (t *harvestTrial) forwardSteps(f harvestFinding) []string {
	_, g := t.paper.Algorithm4()
	used, left := make([]int, len(g)), f.files
	var steps []string
	for slot := 1; slot <= t.slots() && left > 0; slot++ {
		var able []int
		for i := range g {
			if g[i][slot-1] > used[i] {
				able = append(able, i+1)
			}
		}
		step := fmt.Sprintf("Slot %d: %s can pay", slot, describeNodes(able))
		if at := slices.Index(slotsOf(f.run.Schedule), slot); at >= 0 {
			for _, node := range f.run.Schedule[at].Nodes {
				used[node-1]++
			}
			step += fmt.Sprintf(", and Algorithm 3 sends from %s", describeNodes(f.run.Schedule[at].Nodes))
			if left--; left > 0 {
				step += fmt.Sprintf(", since Algorithm 1 counts %d more on the energy left", left)
			}
		} else if len(able) < t.k {
			step += ", and a file needs k = " + strconv.Itoa(t.k)
		} else {
			step += fmt.Sprintf(", but whichever k send, Algorithm 1 finds no room for %s", scheduling.Count(left-1, "more file"))
		}
		steps = append(steps, step+".")
	}
	return steps
}

func explainForward(ctx context.Context, a *auditor, t *harvestTrial, f harvestFinding) (Counterexample, error) {
	steps := append(t.forwardSteps(f), fmt.Sprintf("The slots are over, with %d of %d files sent.", len(f.run.Schedule), f.files))
	return t.stuck(ctx, a, f, scheduling.PaperForward, steps)
}

func explainBackward(ctx context.Context, a *auditor, t *harvestTrial, f harvestFinding) (Counterexample, error) {
	b, g := t.paper.Algorithm4()
	left := slices.Repeat([]int{t.slots()}, len(g))
	var steps []string
	for slot := t.slots(); slot >= f.run.Stuck; slot-- {
		var marked []int
		for i := range g {
			if left[i] = min(left[i], g[i][slot-1]); b[i][slot-1] && left[i] == g[i][slot-1] {
				marked = append(marked, i+1)
			}
		}
		step := fmt.Sprintf("Slot %d: the updated G is (%s), and B marks %s", slot, joinValues(left, ","), describeNodes(marked))
		if slot == f.run.Stuck {
			steps = append(steps, step+". Fewer than k nodes have an opportunity left, so Algorithm 5 is stuck.")
			break
		}
		senders := f.run.Schedule[slot-f.run.Stuck-1].Nodes
		for _, node := range senders {
			left[node-1]--
		}
		steps = append(steps, fmt.Sprintf("%s. Marked nodes go first and then the largest G, so it takes %s.", step, describeNodes(senders)))
	}
	return t.stuck(ctx, a, f, scheduling.PaperBackward, steps)
}

func explainDelay(ctx context.Context, a *auditor, t *harvestTrial, f harvestFinding) (Counterexample, error) {
	example, err := t.example(ctx, a, ilp.LeastDelay, f.files)
	if err != nil {
		return example, err
	}
	optima, err := t.system.BruteForce(ctx)
	if err != nil {
		return example, asTooLarge(err)
	}
	best := optima.Quickest[f.files]
	example.Claimed, example.Actual = strconv.Itoa(f.claimed), strconv.Itoa(f.actual)
	example.Summary = fmt.Sprintf("%v M=%d: delay %d > %d", t.harvestCase, f.files, f.claimed, f.actual)
	goal := []string{"--files", strconv.Itoa(f.files), "--objective", "delay"}
	example.Replay = t.replay(append(goal, "--method", string(scheduling.PaperForward), "--choice", string(f.choice))...) + "; " + t.replay(goal...)
	example.Steps = append(example.Steps, t.forwardSteps(f)...)
	others := "No other choice of senders does better."
	if f.outcome != failed {
		others = "Another choice of senders does better, but the paper gives no rule that finds it."
	}
	example.stepf("Its total delay is %s = %d. %s", joinValues(slotsOf(f.run.Schedule), " + "), f.claimed, others)
	example.stepf("This schedule has %s = %d: %s.", joinValues(slotsOf(best), " + "), best.Delay(), describeSchedule(best))
	return example, nil
}

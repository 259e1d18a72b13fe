package harvest

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/scheduling"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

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
func (t *trial) stepThroughLemma(example *audit.Counterexample, slots []int) {
	example.Stepf("For the m-th file, Lemma 1 adds up G over all nodes against k·m (3), over all but the one with the most A against (k−1)·m (4), "+
		"and over the %s with the least A against m (5).", scheduling.Count(len(t.nodes)-t.k+1, "node"))
	for m, slot := range slots {
		example.Stepf("m = %d passes in slot %d: %s.", m+1, slot, describeConditions(t.paper.Conditions(slot, m+1)))
	}
}

func (t *trial) slotsOfAlgorithm2(files int) []int {
	slots := make([]int, files)
	for m := range slots {
		slots[m], _ = t.paper.Algorithm2(m + 1)
	}
	return slots
}

// stepThroughShortage shows why the files do not fit by the deadline.
func (t *trial) stepThroughShortage(ctx context.Context, example *audit.Counterexample, files, deadline int) error {
	system, err := t.system.Until(deadline)
	if err != nil {
		return err
	}
	proof, err := system.Shortage(ctx, files)
	if err != nil {
		return err
	}
	if proof == nil || system.CheckShortage(proof) != nil {
		return fmt.Errorf("%w on %v: the paper undercounts, which Lemma 1's proof rules out", model.ErrDisagreement, t.network)
	}
	example.Steps = append(example.Steps, scheduling.Explain(system, proof, strconv.Itoa)...)
	return nil
}

// overcount explains a count of files that is too high, reached at the given slots.
func (t *trial) overcount(ctx context.Context, a *audit.Auditor, f finding, slots []int) (audit.Counterexample, error) {
	example, err := t.example(ctx, a, ilp.MostFiles, f.files)
	if err != nil {
		return example, err
	}
	example.Claimed = strconv.Itoa(f.claimed)
	example.Actual = strconv.Itoa(f.actual)
	example.Summary = fmt.Sprintf("%v: %s, not %d", t.network, scheduling.Count(f.actual, "file"), f.claimed)
	example.Replay = t.replay("--method", string(scheduling.PaperForward))
	t.stepThroughLemma(&example, slots)
	example.Stepf("So the paper promises %s by slot %d, but the most that fit is %d.", scheduling.Count(f.files, "file"), t.slots(), f.actual)
	return example, t.stepThroughShortage(ctx, &example, f.files, t.slots())
}

func explainSufficiency(ctx context.Context, a *audit.Auditor, t *trial, f finding) (audit.Counterexample, error) {
	return t.overcount(ctx, a, f, t.paper.Lemma1(f.files))
}

func explainAlgorithm1(ctx context.Context, a *audit.Auditor, t *trial, f finding) (audit.Counterexample, error) {
	return t.overcount(ctx, a, f, t.slotsOfAlgorithm2(f.files))
}

func explainAlgorithm2(ctx context.Context, a *audit.Auditor, t *trial, f finding) (audit.Counterexample, error) {
	example, err := t.example(ctx, a, ilp.LeastTime, f.files)
	if err != nil {
		return example, err
	}
	example.Claimed = strconv.Itoa(f.claimed)
	example.Actual = strconv.Itoa(f.actual)
	if f.actual == never {
		example.Actual = fmt.Sprintf("more than %d", t.slots())
	}
	example.Summary = fmt.Sprintf("%v M=%d: not by slot %d", t.network, f.files, f.claimed)
	example.Replay = t.replay("--files", strconv.Itoa(f.files), "--method", string(scheduling.PaperForward))
	t.stepThroughLemma(&example, t.slotsOfAlgorithm2(f.files))
	example.Stepf("So Algorithm 2 answers T = %d for %s, which is too early.", f.claimed, scheduling.Count(f.files, "file"))
	return example, t.stepThroughShortage(ctx, &example, f.files, f.claimed)
}

package harvest

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/scheduling"
)

// stuck explains a run that gets stuck, given the steps that lead there.
func (t *trial) stuck(ctx context.Context, a *audit.Auditor, f finding, method scheduling.Method, steps []string) (audit.Counterexample, error) {
	example, err := t.example(ctx, a, ilp.AnySchedule, f.files)
	if err != nil {
		return example, err
	}
	example.Claimed = "the algorithm finds a schedule"
	example.Actual = "it gets stuck, though a schedule exists"
	example.Summary = fmt.Sprintf("%v M=%d: stuck", t.network, f.files)
	example.Replay = t.replay("--files", strconv.Itoa(f.files), "--deadline", strconv.Itoa(t.slots()),
		"--method", string(method), "--choice", string(f.choice))
	example.Steps = append(example.Steps, steps...)
	if f.outcome == audit.Failed {
		example.Stepf("Every other way to choose gets stuck too.")
	} else {
		example.Stepf("Other choices do lead to a schedule, but the paper gives no rule that finds them.")
	}
	optima, err := t.system.BruteForce(ctx)
	if err != nil || f.files > optima.MostFiles() {
		return example, err
	}
	example.Stepf("Yet %s fit: %s.", scheduling.Count(f.files, "file"), describeSchedule(optima.Quickest[f.files]))
	return example, nil
}

// forwardSteps tells a run of Algorithm 3 slot by slot.
func (t *trial) forwardSteps(f finding) []string {
	_, g := t.paper.Algorithm4()
	used := make([]int, len(g))
	left := f.files
	var steps []string
	for slot := 1; slot <= t.slots() && left > 0; slot++ {
		var able []int
		for i := range g {
			if g[i][slot-1] > used[i] {
				able = append(able, i+1)
			}
		}
		step := fmt.Sprintf("Slot %d: %s can pay", slot, describeNodes(able))
		at := slices.Index(slotsOf(f.run.Schedule), slot)
		switch {
		case at >= 0:
			for _, node := range f.run.Schedule[at].Nodes {
				used[node-1]++
			}
			step += fmt.Sprintf(", and Algorithm 3 sends from %s", describeNodes(f.run.Schedule[at].Nodes))
			left--
			if left > 0 {
				step += fmt.Sprintf(", since Algorithm 1 counts %d more on the energy left", left)
			}
		case len(able) < t.k:
			step += ", and a file needs k = " + strconv.Itoa(t.k)
		default:
			step += fmt.Sprintf(", but whichever k send, Algorithm 1 finds no room for %s", scheduling.Count(left-1, "more file"))
		}
		steps = append(steps, step+".")
	}
	return steps
}

func explainForward(ctx context.Context, a *audit.Auditor, t *trial, f finding) (audit.Counterexample, error) {
	steps := append(t.forwardSteps(f), fmt.Sprintf("The slots are over, with %d of %d files sent.", len(f.run.Schedule), f.files))
	return t.stuck(ctx, a, f, scheduling.PaperForward, steps)
}

func explainBackward(ctx context.Context, a *audit.Auditor, t *trial, f finding) (audit.Counterexample, error) {
	b, g := t.paper.Algorithm4()
	left := slices.Repeat([]int{t.slots()}, len(g))
	var steps []string
	for slot := t.slots(); slot >= f.run.Stuck; slot-- {
		var marked []int
		for i := range g {
			left[i] = min(left[i], g[i][slot-1])
			if b[i][slot-1] && left[i] == g[i][slot-1] {
				marked = append(marked, i+1)
			}
		}
		step := fmt.Sprintf("Slot %d: the updated G is (%s), and B marks %s", slot, join(left, ","), describeNodes(marked))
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

func explainDelay(ctx context.Context, a *audit.Auditor, t *trial, f finding) (audit.Counterexample, error) {
	example, err := t.example(ctx, a, ilp.LeastDelay, f.files)
	if err != nil {
		return example, err
	}
	optima, err := t.system.BruteForce(ctx)
	if err != nil {
		return example, asTooLarge(err)
	}
	best := optima.Quickest[f.files]
	example.Claimed = strconv.Itoa(f.claimed)
	example.Actual = strconv.Itoa(f.actual)
	example.Summary = fmt.Sprintf("%v M=%d: delay %d > %d", t.network, f.files, f.claimed, f.actual)
	goal := []string{"--files", strconv.Itoa(f.files), "--objective", "delay"}
	byPaper := slices.Concat(goal, []string{"--method", string(scheduling.PaperForward), "--choice", string(f.choice)})
	example.Replay = t.replay(byPaper...) + "; " + t.replay(goal...)
	example.Steps = append(example.Steps, t.forwardSteps(f)...)
	others := "No other choice of senders does better."
	if f.outcome != audit.Failed {
		others = "Another choice of senders does better, but the paper gives no rule that finds it."
	}
	example.Stepf("Its total delay is %s = %d. %s", join(slotsOf(f.run.Schedule), " + "), f.claimed, others)
	example.Stepf("This schedule has %s = %d: %s.", join(slotsOf(best), " + "), best.Delay(), describeSchedule(best))
	if idle := t.firstIdleSlot(best); idle > 0 {
		example.Stepf("It idles in slot %d, though k nodes can pay. O1 and O2 allow that, and the prose of Section II does not.", idle)
	} else {
		example.Stepf("It sends whenever k nodes can pay, as the prose of Section II asks.")
	}
	return example, nil
}

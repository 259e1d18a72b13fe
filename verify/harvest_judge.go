package verify

import (
	"context"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// harvestTrial is one case with both sides ready: the paper's answers and the true ones.
type harvestTrial struct {
	harvestCase
	system *harvest.System
	paper  *harvest.Paper
	truth  harvestTruth
	// most is the true answer to O1.
	most int
	// onlyMost limits a judge to one number of files, where the truth is costly.
	onlyMost bool
}

func newHarvestTrial(ctx context.Context, c harvestCase, truth func(context.Context, *harvest.System) harvestTruth) (*harvestTrial, error) {
	t := &harvestTrial{harvestCase: c, system: c.system()}
	var err error
	if t.paper, err = t.system.Paper(ctx); err != nil {
		return nil, err
	}
	t.truth = truth(ctx, t.system)
	t.most, err = t.truth(ilp.MostFiles, 0)
	return t, err
}

// harvestFinding is how a statement fares on a trial, and for how many files.
type harvestFinding struct {
	outcome outcome
	files   int
	// claimed is the paper's value, and actual the true one.
	claimed, actual int
	// run and choice are the run of Algorithm 3 or 5 that shows the failure.
	run    harvest.Run
	choice harvest.Choice
}

// harvestStatement tests one statement of the paper. One that is provably true needs no explain.
type harvestStatement struct {
	judge   func(context.Context, *harvestTrial) (harvestFinding, error)
	explain func(context.Context, *auditor, *harvestTrial, harvestFinding) (Counterexample, error)
}

// search tests the statement against the exact condition.
func (s harvestStatement) search(quick harvestReach, trials int, sample harvestSample, regions ...region[harvestCase]) search[harvestCase] {
	judge := func(ctx context.Context, c harvestCase) (*harvestTrial, harvestFinding, error) {
		t, err := newHarvestTrial(ctx, c, byCondition)
		if err != nil {
			return nil, harvestFinding{}, err
		}
		finding, err := s.judge(ctx, t)
		return t, finding, asTooLarge(err)
	}
	result := search[harvestCase]{
		spaces: harvestSpaces(quick, harvestDeep, trials, sample), shrink: harvestCase.smaller, regions: regions,
		test: func(ctx context.Context, _ *auditor, c harvestCase) (outcome, error) {
			_, finding, err := judge(ctx, c)
			return finding.outcome, err
		},
		explain: func(ctx context.Context, a *auditor, c harvestCase, _ outcome) (Counterexample, error) {
			t, finding, err := judge(ctx, c)
			if err != nil {
				return Counterexample{}, err
			}
			return s.explain(ctx, a, t, finding)
		},
	}
	if s.explain == nil {
		result.explain = nil
	}
	return result
}

// gravest judges each number of files from the top down, and returns the gravest finding.
func (t *harvestTrial) gravest(top int, judge func(files int) (harvestFinding, error)) (harvestFinding, error) {
	gravest := harvestFinding{outcome: outside}
	for files := top; files >= 1 && gravest.outcome != failed && (files == top || !t.onlyMost); files-- {
		finding, err := judge(files)
		if err != nil {
			return harvestFinding{}, err
		}
		if finding.files = files; finding.outcome == failed || gravest.outcome <= passed && finding.outcome > gravest.outcome {
			gravest = finding
		}
	}
	return gravest, nil
}

func judgeNecessity(_ context.Context, t *harvestTrial) (harvestFinding, error) {
	return t.gravest(t.most, func(files int) (harvestFinding, error) {
		return harvestFinding{outcome: passedIf(t.paper.Lemma1(files) != nil), actual: t.most}, nil
	})
}

func judgeSufficiency(_ context.Context, t *harvestTrial) (harvestFinding, error) {
	return t.gravest(t.slots(), func(files int) (harvestFinding, error) {
		if t.paper.Lemma1(files) == nil {
			return harvestFinding{outcome: outside}, nil
		}
		return harvestFinding{outcome: passedIf(files <= t.most), claimed: files, actual: t.most}, nil
	})
}

func judgeAlgorithm1(_ context.Context, t *harvestTrial) (harvestFinding, error) {
	files := t.paper.Algorithm1()
	return harvestFinding{outcome: passedIf(files == t.most), files: files, claimed: files, actual: t.most}, nil
}

func judgeAlgorithm2(_ context.Context, t *harvestTrial) (harvestFinding, error) {
	return t.gravest(max(t.most, t.paper.Algorithm1()), func(files int) (harvestFinding, error) {
		claimed, fits := t.paper.Algorithm2(files)
		if !fits {
			claimed = harvestNever
		}
		actual, err := t.truth(ilp.LeastTime, files)
		return harvestFinding{outcome: passedIf(claimed == actual), claimed: claimed, actual: actual}, err
	})
}

// judgeChoices says whether a run is bad under every choice, under some, or under none.
// The runs are readings of one algorithm; it is blamed only for what all of them do.
func judgeChoices(bad func(harvest.Run) (bool, error), runs ...func(harvest.Choice) (harvest.Run, error)) (harvestFinding, error) {
	finding := harvestFinding{outcome: passed}
	for _, stage := range []harvestFinding{{outcome: failedSomeChoices, choice: harvest.Worst}, {outcome: failed, choice: harvest.Best}} {
		for _, run := range runs {
			var err error
			if stage.run, err = run(stage.choice); err != nil {
				return finding, err
			}
			if isBad, err := bad(stage.run); err != nil || !isBad {
				return finding, err
			}
		}
		finding = stage
	}
	return finding, nil
}

func isStuck(run harvest.Run) (bool, error) { return run.Stuck != 0, nil }

// forwardReadings ends with the listing's reading, which is the one that workbench schedule replays.
func (t *harvestTrial) forwardReadings(ctx context.Context, files int) []func(harvest.Choice) (harvest.Run, error) {
	reading := func(lookahead harvest.Lookahead) func(harvest.Choice) (harvest.Run, error) {
		return func(choice harvest.Choice) (harvest.Run, error) {
			return t.paper.Forward(ctx, files, lookahead, choice)
		}
	}
	return []func(harvest.Choice) (harvest.Run, error){reading(harvest.FromNextSlot), reading(harvest.FromThisSlot)}
}

func judgeForward(ctx context.Context, t *harvestTrial) (harvestFinding, error) {
	return t.gravest(t.most, func(files int) (harvestFinding, error) {
		return judgeChoices(isStuck, t.forwardReadings(ctx, files)...)
	})
}

func judgeBackward(ctx context.Context, t *harvestTrial) (harvestFinding, error) {
	return t.gravest(t.most, func(files int) (harvestFinding, error) {
		return judgeChoices(isStuck, func(choice harvest.Choice) (harvest.Run, error) { return t.paper.Backward(ctx, files, choice) })
	})
}

// judgeDelay leaves runs that get stuck to judgeForward.
func judgeDelay(ctx context.Context, t *harvestTrial) (harvestFinding, error) {
	return t.gravest(t.most, func(files int) (harvestFinding, error) {
		least := 0
		finding, err := judgeChoices(func(run harvest.Run) (_ bool, err error) {
			// Nothing beats the first slots.
			if run.Stuck != 0 || run.Schedule.Time() == files {
				return false, nil
			}
			least, err = t.truth(ilp.LeastDelay, files)
			return run.Schedule.Delay() > least, err
		}, t.forwardReadings(ctx, files)...)
		finding.claimed, finding.actual = finding.run.Schedule.Delay(), least
		return finding, err
	})
}

package twolayer

import (
	"context"

	"github.com/dss-workbench/workbench/internal/audit"
)

// existence is the claim that a design exists throughout the range of a theorem.
type existence struct{ theorem bound }

func (e existence) test(where audit.Subset[pair]) audit.Test[pair] {
	return audit.Test[pair]{Spaces: pairsAndSample, Judge: e.judge, Explain: e.explain, Shrink: pair.Smaller, Regions: []audit.Subset[pair]{where}}
}

func (e existence) judge(ctx context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	if p.K < 3 || !e.theorem.applies(optimum{pair: p}) {
		return audit.Outside, nil
	}
	o, err := search(ctx, p, e.theorem.repair)
	if err != nil || o.exists() {
		return audit.Passed, err
	}
	return audit.FailedExistence, nil
}

func (e existence) explain(ctx context.Context, a *audit.Auditor, p pair) (audit.Counterexample, error) {
	o, err := search(ctx, p, e.theorem.repair)
	if err != nil {
		return audit.Counterexample{}, err
	}
	example, err := o.workedThrough(ctx, a)
	if err != nil {
		return audit.Counterexample{}, err
	}
	const presumed = "a design exists"
	literal := notCovered
	if p.K >= 3 && e.theorem.literal(int64(p.N), int64(p.K), nil).covered {
		literal = presumed
	}
	example.Claimed = presumed
	example.Transcriptions = audit.Transcribed(presumed, literal)
	example.Stepf("So the theorem is not false here, but it has no overhead to compare with MSR's %s.", o.msr())
	return example, nil
}

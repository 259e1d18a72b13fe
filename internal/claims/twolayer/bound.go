package twolayer

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// bound is a claim that relates the least overhead to another value.
type bound struct {
	repair   twolayer.Repair
	relation relation
	// applies says whether the hypotheses hold, beside k ≥ 3. Nil means always.
	applies func(optimum) bool
	// name calls the other value by a word or two, and value computes it.
	name  string
	value func(optimum) rat.Rat
	// because derives that value, or says where the paper's argument slips.
	because func(optimum) string
}

type relation string

const (
	equalTo  relation = "="
	atMost   relation = "≤"
	lessThan relation = "<"
)

func (b bound) test(regions ...audit.Subset[pair]) audit.Test[pair] {
	return audit.Test[pair]{Spaces: pairsAndSample, Judge: b.judge, Explain: b.explain, Shrink: pair.Smaller, Regions: regions}
}

func (b bound) judge(ctx context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	o, err := search(ctx, p, b.repair)
	if err != nil {
		return audit.Outside, err
	}
	return b.outcome(o), nil
}

func (b bound) outcome(o optimum) audit.Outcome {
	switch {
	case o.K < 3 || b.applies != nil && !b.applies(o):
		return audit.Outside
	case !o.exists():
		return audit.FailedExistence
	}
	sign := o.Overhead.Cmp(b.value(o))
	switch b.relation {
	case lessThan:
		return audit.StrictlyLess(sign)
	case atMost:
		return audit.PassedIf(sign <= 0)
	}
	return audit.PassedIf(sign == 0)
}

func (b bound) explain(ctx context.Context, a *audit.Auditor, p pair) (audit.Counterexample, error) {
	o, err := search(ctx, p, b.repair)
	if err != nil {
		return audit.Counterexample{}, err
	}
	example, err := o.workedThrough(ctx, a)
	if err != nil {
		return audit.Counterexample{}, err
	}
	value := b.value(o)
	example.Claimed = fmt.Sprintf("E %s %s", b.relation, value)
	if !o.exists() {
		example.Stepf("So there is no overhead to compare with %s (%s).", value, b.name)
		return example, nil
	}
	example.Summary = fmt.Sprintf("%s: %s %s %s %s", p, o.Overhead, audit.Relation(o.Overhead.Cmp(value)), b.name, value)
	example.Stepf("%s", b.because(o))
	example.Stepf("So the claim is %s, but %s.", example.Claimed, example.Actual)
	return example, nil
}

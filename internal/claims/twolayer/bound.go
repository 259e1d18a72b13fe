package twolayer

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// bound is a claim that relates the least overhead to another value, wherever a design exists.
type bound struct {
	repair   twolayer.Repair
	relation relation
	// applies says whether the other hypotheses hold. Nil means always.
	applies func(optimum) bool
	// name calls the other value by a word or two, and value computes it.
	name  string
	value func(optimum) rat.Rat
	// because derives that value, or says where the paper's argument slips.
	because func(optimum) string
	// literal is the same claim, transcribed again.
	literal printedClaim
}

type relation string

const (
	equalTo  relation = "="
	atMost   relation = "≤"
	lessThan relation = "<"
)

func (b bound) test(revision int, regions ...audit.Subset[pair]) audit.Test[pair] {
	return audit.Test[pair]{
		Spaces:   pairsAndSample,
		Judge:    b.judge,
		Explain:  b.explain,
		Shrink:   pair.Smaller,
		Regions:  regions,
		Revision: revision,
	}
}

func (b bound) judge(ctx context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	o, err := search(ctx, p, b.repair)
	if err != nil {
		return audit.Outside, err
	}
	return b.outcome(o), nil
}

func (b bound) outcome(o optimum) audit.Outcome {
	if !o.exists() || b.applies != nil && !b.applies(o) {
		return audit.Outside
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
	example.Summary = fmt.Sprintf("%s: %s %s %s %s", p, o.Overhead, audit.Relation(o.Overhead.Cmp(value)), b.name, value)
	example.Transcriptions = audit.Transcribed(b.says(o), b.literal.says(o))
	example.Stepf("%s", b.because(o))
	example.Stepf("So the claim is %s, but %s.", example.Claimed, example.Actual)
	return example, nil
}

// says returns what the claim makes of an optimum that exists.
func (b bound) says(o optimum) string {
	outcome := b.outcome(o)
	if outcome == audit.Outside {
		return notCovered
	}
	return saying(string(b.relation), b.value(o).String(), outcome == audit.Passed)
}

func (c printedClaim) says(o optimum) string {
	var optimal [][2]int64
	for _, d := range o.Designs {
		optimal = append(optimal, [2]int64{int64(d.Y), int64(d.Z)})
	}
	claim := c(int64(o.N), int64(o.K), optimal)
	if !claim.covered {
		return notCovered
	}
	return saying(claim.relation, claim.value.RatString(), claim.holdsFor(o.Overhead.Big()))
}

const notCovered = "nothing"

func saying(relation, value string, holds bool) string {
	return fmt.Sprintf("E %s %s, which is %t", relation, value, holds)
}

package audit

import (
	"cmp"
	"context"
	"errors"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
)

// Verdict is the answer about a claim.
type Verdict string

// The verdicts.
const (
	// Holds means that no instance in the scope fails. It says nothing about other instances.
	Holds Verdict = "holds"
	// Refuted means that an instance fails.
	Refuted Verdict = "refuted"
	// Undecided means that the search was cut short or had nothing to test.
	Undecided Verdict = "undecided"
)

// Kind is a way in which a claim fails.
type Kind string

// The kinds of failure, gravest first.
const (
	// False means that the claim is wrong, whatever choices its source leaves open.
	False Kind = "false"
	// FalseUnderSomeChoices means that some of the choices left open work, and others do not.
	FalseUnderSomeChoices Kind = "false under some choices"
	// OnlyEqual means that an inequality claimed as strict holds with equality.
	OnlyEqual Kind = "equal where strict was claimed"
	// NoDesign means that the claim speaks of a design, and none meets the constraints.
	NoDesign Kind = "no feasible design exists"
)

// Result is what the search found out about one claim.
type Result struct {
	Claim
	Verdict Verdict `json:"verdict"`
	// Reason says why the search is incomplete, if it is.
	Reason string `json:"reason,omitempty"`
	// Scope sums up Searches in a few words.
	Scope string `json:"scope"`
	// Checked counts the instances that met the hypotheses and were tested.
	Checked  int64    `json:"checked,string"`
	Searches []Search `json:"searches"`
	// Counterexample is one that survives the kindest reading, or else the smallest of the gravest kind, or nil.
	Counterexample *Counterexample `json:"counterexample"`
	// Failures has an entry for each kind of failure met, gravest first.
	Failures []Failure `json:"failures"`
	// Regions says how the claim fares in parts of the scope.
	Regions []Region `json:"regions"`
	// Evidence holds the comparisons behind the verdict that are small enough to show.
	Evidence []Table `json:"evidence"`

	excluded, infeasible int64
}

// Search is one set of instances that was walked.
type Search struct {
	Description string `json:"description"`
	// Random is true for a seeded sample, and false for an exhaustive search.
	Random  bool  `json:"random"`
	Checked int64 `json:"checked,string"`
	// Complete is false if the walk ended early, at a counterexample or on a stop.
	Complete bool `json:"complete"`
}

// Failure counts the instances that fail in one way.
type Failure struct {
	Kind     Kind            `json:"kind"`
	Count    int64           `json:"count,string"`
	Smallest *Counterexample `json:"smallest"`
}

// Region is a named part of the scope.
type Region struct {
	Name    string `json:"name"`
	Checked int64  `json:"checked,string"`
	Failed  int64  `json:"failed,string"`
}

const emptyScope = "no instance in the scope meets the hypotheses"

// decide sets the verdict from the findings, and from the error that cut the search short, if any.
func (r *Result) decide(ctx context.Context, err error) {
	switch {
	case err != nil && ctx.Err() != nil:
		r.Reason = "stopped before the search ended"
	case err != nil:
		r.Reason = err.Error()
	case sweep.Partial(ctx):
		r.Reason = "one shard covers only a part of the scope"
	case r.Checked == 0:
		r.Reason = emptyScope
	}
	if errors.Is(err, model.ErrDisagreement) {
		r.Failures, r.Counterexample = []Failure{}, nil // the judge is in doubt, and so is all that it found
	}
	switch {
	case len(r.Failures) > 0:
		r.Verdict = Refuted
		r.Counterexample = cmp.Or(r.Counterexample, r.Failures[0].Smallest)
	case r.Reason != "":
		r.Verdict = Undecided
	default:
		r.Verdict = Holds
	}
}

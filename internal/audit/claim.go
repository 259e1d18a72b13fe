package audit

import (
	"context"
	"fmt"
	"iter"
	"strings"
)

// Claim is one checkable statement.
type Claim struct {
	// ID is the system and a name, such as "protect.epsilon".
	ID string `json:"id"`
	// Paper names the paper that the claim is from or about.
	Paper string `json:"paper"`
	// Place is where the paper states the claim. It is empty if the claim is the workbench's own.
	Place string `json:"place"`
	// Topic is a few plain words for what a paper's claim is about. Claims may share one.
	Topic string `json:"topic,omitempty"`
	// Statement is the claim in our words, and Hypotheses says which instances it covers.
	Statement  string `json:"statement"`
	Hypotheses string `json:"hypotheses"`
	// Reading says how a misprint or a loose phrase was understood.
	Reading string `json:"reading,omitempty"`
	// Choice names what the paper leaves open, such as a tie-break. Every option is tried.
	Choice string `json:"choice,omitempty"`
	// Correction is the ID of the claim that mends this one where it fails.
	Correction string `json:"correction,omitempty"`

	test anyTest
}

// System returns the part of the ID before the dot.
func (c Claim) System() string {
	system, _, _ := strings.Cut(c.ID, ".")
	return system
}

// about says which claim of the catalogue an error belongs to.
func (c Claim) about(err error) error {
	if c.Paper == "" {
		return err
	}
	return fmt.Errorf("%s: %w", c.ID, err)
}

// Define returns the claim, ready to be audited by the test.
func Define[I any](claim Claim, test Test[I]) Claim {
	claim.test = &test
	return claim
}

// Test decides a claim whose instances have type I. Its functions run concurrently.
type Test[I any] struct {
	Spaces Spaces[I]
	// Judge says how the claim fares on one instance.
	Judge func(context.Context, *Auditor, I) (Outcome, error)
	// Explain works through an instance that failed. It fills in all but Kind, with two
	// Confirmations or more, one of them [Auditor.BySolver], and for a paper's claim two Transcriptions.
	// Leave it out where both sides of the
	// claim are the workbench's own trusted methods: a failure is then model.ErrDisagreement.
	Explain func(context.Context, *Auditor, I) (Counterexample, error)

	// The rest is optional.

	// Kindest is searched last. Its first failure leads, as the one that an author can least dispute.
	Kindest *Reading[I]
	// Revision rises when Spaces, Judge or Regions change in meaning, so that stored shards are not taken for them.
	Revision int
	// Shrink yields instances that are smaller than the given one, boldest first.
	Shrink func(I) iter.Seq[I]
	// StopEarly ends the search at the first outcome Failed. Otherwise all failures are counted.
	StopEarly bool
	// Regions show where a refuted claim does hold. They make sense only without StopEarly.
	Regions []Subset[I]
	// Evidence returns small tables that show the comparison, whatever the verdict.
	Evidence func(context.Context, *Auditor) ([]Table, error)
}

// Reading is the instances on which a claim is easiest to defend.
type Reading[I any] struct {
	// Name is a few words, such as "equal costs".
	Name   string
	Spaces Spaces[I]
}

// Subset is a part of the scope that is counted by itself.
type Subset[I any] struct {
	name     string
	contains func(I) bool
}

// Where names the instances that meet a condition.
func Where[I any](name string, contains func(I) bool) Subset[I] { return Subset[I]{name, contains} }

// Outcome is how a claim fares on one instance.
type Outcome int8

// The outcomes. Those after Passed are the kinds of failure, gravest first. Shards store them by number.
const (
	Outside           Outcome = iota // the hypotheses do not hold, so the instance does not count
	unanswerable                     // a user's claim needs a quantity of an infeasible model; that does not count either
	Passed                           // the claim is true
	Failed                           // false; where the claim has a Choice, under every one
	FailedSomeChoices                // false under some choices, and true under others
	FailedStrictness                 // equal where strict was claimed
	FailedExistence                  // no feasible design exists
	outcomes
)

// noInstance is for an index of a Space that stands for no system at all. It is not counted.
const noInstance Outcome = -1

var kinds = [outcomes]Kind{
	Failed:            False,
	FailedSomeChoices: FalseUnderSomeChoices,
	FailedStrictness:  OnlyEqual,
	FailedExistence:   NoDesign,
}

// PassedIf returns Passed or Failed.
func PassedIf(ok bool) Outcome {
	if ok {
		return Passed
	}
	return Failed
}

// StrictlyLess judges the claim a < b, given the sign of a − b.
func StrictlyLess(sign int) Outcome {
	if sign == 0 {
		return FailedStrictness
	}
	return PassedIf(sign < 0)
}

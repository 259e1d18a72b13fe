package verify

import "github.com/dss-workbench/workbench/internal/audit"

// What is asked.
type (
	// Options says how far to search, and with what. Solver is required. Deep, N, K, Slots, MaxEnergy
	// and Trials replace each claim's own scope, Seed fixes the random instances, and Jobs is how
	// many instances are tested at once, by default one per core.
	Options = audit.Options
	// Claim is one checkable statement, with an ID such as "protect.epsilon".
	Claim = audit.Claim
	// Question is a user's own Claim about one of the Systems, on the instances Where a condition holds.
	Question = audit.Question
	// Quantity is a name that a Question may use.
	Quantity = audit.Quantity
)

// What is found.
type (
	// Result is what Audit found out about one claim: the Verdict, the Scope, and any Counterexample.
	Result = audit.Result
	// Answer is what Check found out.
	Answer = audit.Answer
	// Verdict is the answer about a claim.
	Verdict = audit.Verdict
	// Kind is a way in which a claim fails.
	Kind = audit.Kind
	// Search is one set of instances that was walked.
	Search = audit.Search
	// Failure counts the instances that fail in one way.
	Failure = audit.Failure
	// Region is a named part of the scope.
	Region = audit.Region
	// Counterexample is an Instance on which a claim fails: the Claimed and Actual values, Steps and
	// Tables to follow with a pencil, independent Confirmations, and a Replay command.
	Counterexample = audit.Counterexample
	// Instance holds the parameters of one system. Those that the system lacks are zero.
	Instance = audit.Instance
	// Confirmation is the value that one method gives.
	Confirmation = audit.Confirmation
	// Table has Rows of text under its Columns. Its method Number returns a cell that is an exact number.
	Table = audit.Table
)

// The verdicts.
const (
	// Holds means that no instance in the scope fails. It says nothing about other instances.
	Holds = audit.Holds
	// Refuted means that an instance fails.
	Refuted = audit.Refuted
	// Undecided means that the search was cut short or had nothing to test.
	Undecided = audit.Undecided
)

// The kinds of failure, gravest first.
const (
	// False means that the claim is wrong, whatever choices its source leaves open.
	False = audit.False
	// FalseUnderSomeChoices means that some of the choices left open work, and others do not.
	FalseUnderSomeChoices = audit.FalseUnderSomeChoices
	// OnlyEqual means that an inequality claimed as strict holds with equality.
	OnlyEqual = audit.OnlyEqual
	// NoDesign means that the claim speaks of a design, and none meets the constraints.
	NoDesign = audit.NoDesign
)

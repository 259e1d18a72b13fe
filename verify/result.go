package verify

import "github.com/dss-workbench/workbench/internal/audit"

// Verdict is the answer about a claim.
type Verdict string

// The verdicts.
const (
	// Holds means that no instance in the scope fails. It says nothing about other instances.
	Holds = Verdict(audit.Holds)
	// Refuted means that an instance fails.
	Refuted = Verdict(audit.Refuted)
	// Undecided means that the search was cut short or had nothing to test.
	Undecided = Verdict(audit.Undecided)
)

// Kind is a way in which a claim fails.
type Kind string

// The kinds of failure, gravest first.
const (
	// False means that the claim is wrong, whatever choices its source leaves open.
	False = Kind(audit.False)
	// FalseUnderSomeChoices means that some of the choices left open work, and others do not.
	FalseUnderSomeChoices = Kind(audit.FalseUnderSomeChoices)
	// OnlyEqual means that an inequality claimed as strict holds with equality.
	OnlyEqual = Kind(audit.OnlyEqual)
	// NoDesign means that the claim speaks of a design, and none meets the constraints.
	NoDesign = Kind(audit.NoDesign)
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
}

// Failure counts the instances that fail in one way.
type Failure struct {
	Kind     Kind            `json:"kind"`
	Count    int64           `json:"count,string"`
	Smallest *Counterexample `json:"smallest"`
}

// Counterexample is an instance on which a claim fails, with what it takes to believe that.
type Counterexample struct {
	Kind     Kind     `json:"kind"`
	Instance Instance `json:"instance"`
	// Claimed and Actual are the values of the two sides.
	Claimed string `json:"claimed"`
	Actual  string `json:"actual"`
	// Summary gives the instance and both values in a short line.
	Summary string `json:"summary"`
	// Steps and Tables work through the instance, so that a reader can follow with a pencil.
	Steps  []string `json:"steps"`
	Tables []Table  `json:"tables"`
	// Confirmations are independent computations of the true value. They agree.
	Confirmations []Confirmation `json:"confirmations"`
	// Transcriptions are the paper's side, by the implementation that was judged and by a literal one. They agree.
	Transcriptions []Confirmation `json:"paper_confirmations,omitempty"`
	// Reading, unless empty, names the kindest reading of the claim, under which this instance still fails.
	Reading string `json:"reading,omitempty"`
	// Replay is a shell command that shows the failure.
	Replay string `json:"replay"`
	// Random says that it comes from a sample. It was shrunk if it could be, but a smaller one may exist.
	Random bool `json:"random,omitempty"`
}

// Answer is what Check found out.
type Answer struct {
	Question
	Verdict Verdict `json:"verdict"`
	// Reason says why the verdict is Undecided.
	Reason string `json:"reason,omitempty"`
	// Scope says which instances were walked. The walk ends at the first counterexample.
	Scope string `json:"scope"`
	// Checked counts the instances on which the claim was decided. Excluded counts those that
	// Where left out, and Infeasible those on which it needs a quantity that does not exist.
	Checked        int64           `json:"checked,string"`
	Excluded       int64           `json:"excluded,string"`
	Infeasible     int64           `json:"infeasible,string"`
	Counterexample *Counterexample `json:"counterexample"`
}

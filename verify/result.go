package verify

import (
	"fmt"

	"github.com/dss-workbench/workbench/rat"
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
	// Counterexample is the smallest of the gravest kind, or nil.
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
	// Replay is a shell command that shows the failure.
	Replay string `json:"replay"`
}

// Instance holds the parameters of one system. Those that the system lacks are zero.
type Instance struct {
	N int `json:"n,omitempty"`
	K int `json:"k,omitempty"`
	// D is the number of helpers in a repair.
	D int `json:"d,omitempty"`
	// P and Q are the nodes in a group and the pieces on a node, under interference alignment.
	P int `json:"p,omitempty"`
	Q int `json:"q,omitempty"`
	// Cost has an entry for each energy-harvesting node, and Energy a row of arrivals.
	Cost   []rat.Rat   `json:"cost,omitempty"`
	Energy [][]rat.Rat `json:"energy,omitempty"`
	// Files is the number of files M for which the claim fails.
	Files int `json:"files,omitempty"`
}

// Confirmation is the value that one method gives.
type Confirmation struct {
	Method string `json:"method"`
	Value  string `json:"value"`
	// Engine names the solver, if the method is a linear or integer program.
	Engine string `json:"engine,omitempty"`
}

// Table is text in rows and columns. Exact numbers are written as rat.Rat writes them.
type Table struct {
	Title   string     `json:"title"`
	Columns []string   `json:"columns"`
	Rows    [][]string `json:"rows"`
}

// add appends a row, each value as fmt prints it.
func (t *Table) add(values ...any) {
	row := make([]string, len(values))
	for i, value := range values {
		row[i] = fmt.Sprint(value)
	}
	t.Rows = append(t.Rows, row)
}

// stepf appends a step to the explanation.
func (c *Counterexample) stepf(format string, args ...any) {
	c.Steps = append(c.Steps, fmt.Sprintf(format, args...))
}

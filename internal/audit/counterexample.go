package audit

import (
	"fmt"

	"github.com/dss-workbench/workbench/internal/base/ordered"
	"github.com/dss-workbench/workbench/rat"
)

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

	// arithmetic says that no solved quantity was read, so there is nothing to confirm.
	arithmetic bool
	// oneMethod says that the subject has no second method for this instance.
	oneMethod bool
}

// Stepf appends a step to the explanation.
func (c *Counterexample) Stepf(format string, args ...any) {
	c.Steps = append(c.Steps, fmt.Sprintf(format, args...))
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
	// Parameters has all that was given to a model file, and its defaults.
	Parameters ordered.Object[string] `json:"parameters,omitempty"`
}

// Confirmation is the value that one method gives.
type Confirmation struct {
	Method string `json:"method"`
	Value  string `json:"value"`
	// Engine names the solver, if the method is a linear or integer program.
	Engine string `json:"engine,omitempty"`
}

// Transcribed sets the paper's side as it was judged beside the same from a literal transcription.
func Transcribed(judged, literal string) []Confirmation {
	return []Confirmation{{Method: "the implementation that was judged", Value: judged}, {Method: "a literal transcription", Value: literal}}
}

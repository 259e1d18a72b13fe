package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Question is a user's own claim.
type Question struct {
	// System is one of Systems.
	System string `json:"system"`
	// Claim is a condition on the system's Quantities, such as "bandwidth == (n-1)/k".
	Claim string `json:"claim"`
	// Where, unless empty, is a condition that picks the instances the claim is about.
	Where string `json:"where,omitempty"`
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

// Quantity is a name that a Question may use.
type Quantity struct {
	// Usage is the name with its arguments, such as "alpha(m)".
	Usage   string
	Meaning string
}

// checkable is a subject with its types hidden.
type checkable interface {
	system() string
	offers() []Quantity
	searchFor(Question, Options) (searcher, error)
}

var subjects = []checkable{protectSubject, twoLayerSubject, regenSubject, harvestSubject}

// Systems returns the systems that a Question can be about.
func Systems() []string {
	var names []string
	for _, s := range subjects {
		names = append(names, s.system())
	}
	return names
}

// Quantities returns the names that a system offers, or nil if there is no such system.
func Quantities(system string) []Quantity {
	if i := slices.Index(Systems(), system); i >= 0 {
		return subjects[i].offers()
	}
	return nil
}

// Check searches every instance in the scope, smallest first, for one on which the claim is false.
// Options.N is required. As with Audit, an Undecided answer may come with an error that says why.
func Check(ctx context.Context, question Question, options Options) (*Answer, error) {
	i := slices.Index(Systems(), question.System)
	switch {
	case i < 0:
		return nil, fmt.Errorf("there is no system %.40q; choose one of %s", question.System, strings.Join(Systems(), ", "))
	case len(options.N) == 0:
		return nil, errors.New("the scope has no values of n; give some")
	}
	searching, err := subjects[i].searchFor(question, options)
	if err != nil {
		return nil, err
	}
	results, err := Audit(ctx, []Claim{{ID: question.System, search: searching}}, options)
	if results == nil {
		return nil, err
	}
	r := results[0]
	answer := &Answer{
		Question: question, Verdict: r.Verdict, Reason: r.Reason, Scope: r.Searches[0].Description,
		Checked: r.Checked, Excluded: r.excluded, Infeasible: r.infeasible, Counterexample: r.Counterexample,
	}
	if r.Reason == emptyScope {
		answer.Reason = "the claim was decided on no instance"
	}
	return answer, err
}

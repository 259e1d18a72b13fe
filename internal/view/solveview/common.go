// Package solveview lays out the answers about any model: its optimum, frontier and capacity,
// and the stories of its cuts.
package solveview

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/base/ordered"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

type numbers = ordered.Object[rat.Rat]

// headJSON starts the JSON of every answer.
type headJSON struct {
	view.Envelope
	Model      string                 `json:"model"`
	Parameters ordered.Object[string] `json:"parameters"`
	Engine     string                 `json:"engine"`
	Certified  bool                   `json:"certified"`
}

func head(in *solving.Instance, engine string, certified bool) headJSON {
	h := headJSON{Model: in.Name, Engine: engine, Certified: certified}
	for _, p := range in.Parameters {
		h.Parameters.Add(p.Name, p.Text)
	}
	return h
}

func quantitiesAt(in *solving.Instance, values []rat.Rat) numbers {
	var all numbers
	for _, quantity := range in.Quantities {
		all.Add(quantity.Name, quantity.Form.At(values))
	}
	return all
}

func variablesAt(in *solving.Instance, values []rat.Rat) numbers {
	var all numbers
	for v, variable := range in.Problem.Program.Variables() {
		all.Add(variable.Name, values[v])
	}
	return all
}

// formJSON has the key "1" for a constant.
func formJSON(in *solving.Instance, form linear.Form) numbers {
	var terms numbers
	for _, term := range form.Collected().Terms {
		terms.Add(in.Problem.Program.Variables()[term.Var].Name, term.Coef)
	}
	if !form.Constant.IsZero() || len(terms) == 0 {
		terms.Add("1", form.Constant)
	}
	return terms
}

type checksJSON struct {
	States          int          `json:"states"`
	Cuts            int          `json:"cuts"`
	Interchangeable [][]string   `json:"interchangeable_groups,omitempty"`
	MaxFlow         *maxFlowJSON `json:"max_flow,omitempty"`
}

type maxFlowJSON struct {
	Histories int `json:"histories"`
	// Exhaustive is the number of steps up to which every history was tried, or −1.
	Exhaustive int `json:"exhaustive_steps"`
	Longest    int `json:"longest_steps"`
}

// checks adds the facts of how a storage system's answer was checked, and returns them for JSON.
func checks(r *view.Result, e *solving.Evidence) *checksJSON {
	if e == nil {
		return nil
	}
	result := &checksJSON{States: e.States, Cuts: e.Cuts}
	var symmetries []string
	for _, class := range e.Interchangeable {
		var names []string
		for _, group := range class {
			names = append(names, groupName(group))
		}
		result.Interchangeable = append(result.Interchangeable, names)
		symmetries = append(symmetries, abridged(names))
	}
	r.Factf("histories", "all, of any length: %s, %s derived again", english.Plural(e.States, "cut state", ""), english.Plural(e.Cuts, "cut", ""))
	if len(symmetries) > 0 {
		r.Factf("symmetry", "the groups %s are interchangeable", strings.Join(symmetries, ", and so "))
	}
	if e.Flow != nil {
		result.MaxFlow = &maxFlowJSON{e.Flow.Histories, e.Flow.Exhaustive, e.Flow.Longest}
		r.Factf("max-flow", "agrees on %s of up to %s", english.Plural(e.Flow.Histories, "concrete history", "concrete histories"), english.Plural(e.Flow.Longest, "step", ""))
	}
	return result
}

func abridged(names []string) string {
	const most = 10
	if len(names) > most {
		names = append(names[:most-1:most-1], fmt.Sprint(len(names)-most+1, " more"))
	}
	return english.WordSeries(names, "and")
}

func status(r *view.Result, status string, certified bool) {
	if certified {
		r.Factf("status", "%s (certified)", status)
	} else {
		r.Factf("status", "%s (the solver's word; not certified)", status)
	}
}

func start(title string, in *solving.Instance) view.Result {
	return view.Result{Document: reports.Document{Title: title + in.Title(), Notes: append([]string{}, in.Notes...)}}
}

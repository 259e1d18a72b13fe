// Package auditview lays out the catalogue of claims, and the results of verify and check.
package auditview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/claims"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/reports"
)

// Place says where a claim is stated.
func Place(claim audit.Claim) string { return cmp.Or(claim.Place, "the workbench's own") }

type listJSON struct {
	view.Envelope
	Claims []audit.Claim `json:"claims"`
}

// List shows claims without their verdicts.
func List(format view.Format, listed []audit.Claim) view.Result {
	table := reports.Table{Columns: []string{"claim", "statement"}}
	for _, claim := range listed {
		id := claim.ID
		for _, line := range wrap(format, claim.Statement+" ("+Place(claim)+")") {
			table.Add(reports.Text(id), reports.Text(line))
			id = ""
		}
	}
	result := view.Result{JSON: listJSON{Claims: listed}}
	result.Table(table)
	return result
}

// Audit is a finished audit.
type Audit struct {
	Engine  string         `json:"engine"`
	Results []audit.Result `json:"claims"`
	// Report is the path of the web page, if one was written.
	Report string `json:"report,omitempty"`
}

type auditJSON struct {
	view.Envelope
	Audit
}

// Detail is how much of an audit is shown.
type Detail int

// The levels of detail. CSV holds one table, so it has only the overview.
const (
	// Summary is the overview.
	Summary Detail = iota
	// Comparisons follows the overview with the solver's values beside the papers' own.
	Comparisons
	// Explanations has each claim in full, and no overview.
	Explanations
)

// DetailFor returns Explanations for one claim, or if each was named by its own ID, and otherwise Summary.
func DetailFor(names []string, selected []audit.Claim) Detail {
	byPrefix := slices.ContainsFunc(selected, func(c audit.Claim) bool { return !slices.Contains(names, c.ID) })
	if byPrefix && len(selected) > 1 {
		return Summary
	}
	return Explanations
}

// View lays out the audit. Whole says that it is of the whole catalogue, which must fit a screen.
func (a Audit) View(format view.Format, detail Detail, whole bool) view.Result {
	e := explanation{format: format}
	if detail == Explanations && format != reports.CSV {
		for _, result := range a.Results {
			e.claim(a.Engine, result)
		}
	} else {
		e.parts = []part{{Document: a.overview(whole && format == reports.Terminal)}}
	}
	if detail == Comparisons {
		e.comparisons(a.Engine, a.Results)
	}
	if a.Report != "" {
		e.current().Notes = append(e.current().Notes, "Report written to "+a.Report)
	}
	return e.view(auditJSON{Audit: a})
}

// Overview has a row for each claim.
func (a Audit) Overview() reports.Document { return a.overview(false) }

// overview, if it is to fold, moves to a note our own corrections that hold and belong to a single claim.
func (a Audit) overview(fold bool) reports.Document {
	table := reports.Table{Columns: []string{"claim", "verdict", "scope", "checked", "smallest counterexample"}}
	var folded []string
	for _, r := range a.Results {
		if fold && r.Place == "" && r.Verdict == audit.Holds && len(correctedBy(r.ID)) == 1 {
			folded = append(folded, r.ID)
			continue
		}
		table.Add(reports.Text(r.ID), reports.Text(string(r.Verdict)), reports.Text(r.Scope), reports.Int(r.Checked), reports.Text(remark(r)))
	}
	var notes []string
	if len(folded) > 0 {
		notes = wrap(reports.Terminal, "Further corrections that hold: "+strings.Join(folded, ", "))
	}
	notes = append(notes, fmt.Sprintf("Engine %s: %s. For a worked explanation: workbench verify CLAIM", a.Engine, a.totals()))
	return reports.Document{Tables: []reports.Table{table}, Notes: notes}
}

func (a Audit) totals() string {
	counts := map[audit.Verdict]int{}
	for _, r := range a.Results {
		counts[r.Verdict]++
	}
	totals := fmt.Sprintf("%s, %d holding in the scope shown, %d refuted",
		english.Plural(len(a.Results), "claim", ""), counts[audit.Holds], counts[audit.Refuted])
	if counts[audit.Undecided] > 0 {
		totals += fmt.Sprintf(", %d undecided", counts[audit.Undecided])
	}
	return totals
}

var kindMarks = map[audit.Kind]string{
	audit.FalseUnderSomeChoices: "[some choices] ",
	audit.OnlyEqual:             "[only equal] ",
	audit.NoDesign:              "[no design] ",
}

// remark is the counterexample in a line or, if there is none, a pointer in brackets.
func remark(r audit.Result) string {
	switch {
	case r.Counterexample != nil:
		return kindMarks[r.Counterexample.Kind] + r.Counterexample.Summary
	case r.Reason != "":
		reason, _, _ := strings.Cut(r.Reason, ":")
		return "(" + reason + ")"
	case r.Correction != "":
		return "(but see " + r.Correction + ")"
	}
	if mended := correctedBy(r.ID); len(mended) > 0 {
		return "(corrects " + mended[0] + ")"
	}
	return ""
}

// correctedBy returns the claims that have the given one as their correction.
func correctedBy(id string) []string {
	var ids []string
	for _, claim := range claims.All() {
		if claim.Correction == id {
			ids = append(ids, claim.ID)
		}
	}
	return ids
}

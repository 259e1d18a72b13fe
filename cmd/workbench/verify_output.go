package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/olekukonko/tablewriter/pkg/twwarp"

	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/verify"
)

type verifyJSON struct {
	envelope
	Engine string          `json:"engine"`
	Claims []verify.Result `json:"claims"`
	Report string          `json:"report,omitempty"`
}

type verifyListJSON struct {
	envelope
	Claims []verify.Claim `json:"claims"`
}

func verifyPlace(claim verify.Claim) string { return cmp.Or(claim.Place, "the workbench's own") }

// verifyLineWidth is where prose wraps in a terminal.
const verifyLineWidth = 100

// verifyLines breaks prose into lines for a terminal. The other formats do that themselves.
func verifyLines(style reports.Style, text string) []string {
	if style.Format != reports.Terminal || text == "" {
		return []string{text}
	}
	lines, _ := twwarp.WrapString(text, verifyLineWidth)
	return lines
}

func verifyList(a *app, claims []verify.Claim) error {
	table := reports.Table{Columns: []string{"claim", "statement"}}
	for _, claim := range claims {
		id := claim.ID
		for _, line := range verifyLines(a.style, claim.Statement+" ("+verifyPlace(claim)+")") {
			table.Add(reports.Text(id), reports.Text(line))
			id = ""
		}
	}
	return a.emit(reports.Document{Tables: []reports.Table{table}}, verifyListJSON{Claims: claims})
}

// emitParts is emit for a result in which facts and tables take turns. CSV holds the first part.
func (a *app) emitParts(parts []reports.Document, result jsonResult) error {
	if a.style.Format == formatJSON || a.style.Format == reports.CSV {
		return a.emit(parts[0], result)
	}
	a.writing.Lock()
	defer a.writing.Unlock()
	return a.write(func(w io.Writer) error {
		for i, part := range parts {
			if i > 0 {
				fmt.Fprintln(w)
			}
			if err := part.Write(w, a.style); err != nil {
				return err
			}
		}
		return nil
	})
}

// emitAudit is emitParts, ending with the path of the report if one was written.
func (a *app) emitAudit(parts []reports.Document, result verifyJSON) error {
	if result.Report != "" {
		last := &parts[len(parts)-1]
		last.Notes = append(last.Notes, "Report written to "+result.Report)
	}
	return a.emitParts(parts, result)
}

// verifyOverview has a row for each claim. To fit a screen, fold moves to a note
// the workbench's own corrections that hold and belong to a single claim.
func verifyOverview(engine string, results []verify.Result, fold bool) reports.Document {
	table := reports.Table{Columns: []string{"claim", "verdict", "scope", "checked", "smallest counterexample"}}
	counts := map[verify.Verdict]int{}
	var folded, notes []string
	for _, r := range results {
		counts[r.Verdict]++
		if fold && r.Place == "" && r.Verdict == verify.Holds && len(verifyCorrects(r.ID)) == 1 {
			folded = append(folded, r.ID)
			continue
		}
		table.Add(reports.Text(r.ID), reports.Text(string(r.Verdict)), reports.Text(r.Scope), reports.Int(r.Checked), reports.Text(verifyRemark(r)))
	}
	tally := fmt.Sprintf("%d holding in the scope shown, %d refuted", counts[verify.Holds], counts[verify.Refuted])
	if counts[verify.Undecided] > 0 {
		tally += fmt.Sprintf(", %d undecided", counts[verify.Undecided])
	}
	if len(folded) > 0 {
		notes, _ = twwarp.WrapString("Further corrections that hold: "+strings.Join(folded, ", "), verifyLineWidth)
	}
	notes = append(notes, fmt.Sprintf("Engine %s: %s, %s. For a worked explanation: workbench verify CLAIM", engine, english.Plural(len(results), "claim", ""), tally))
	return reports.Document{Tables: []reports.Table{table}, Notes: notes}
}

var verifyKindPrefixes = map[verify.Kind]string{
	verify.FalseUnderSomeChoices: "[some choices] ", verify.OnlyEqual: "[only equal] ", verify.NoDesign: "[no design] ",
}

// verifyRemark is the counterexample in a line or, if there is none, a pointer in brackets.
func verifyRemark(r verify.Result) string {
	switch {
	case r.Counterexample != nil:
		return verifyKindPrefixes[r.Counterexample.Kind] + r.Counterexample.Summary
	case r.Reason != "":
		reason, _, _ := strings.Cut(r.Reason, ":")
		return "(" + reason + ")"
	case r.Correction != "":
		return "(but see " + r.Correction + ")"
	}
	if mended := verifyCorrects(r.ID); len(mended) > 0 {
		return "(corrects " + mended[0] + ")"
	}
	return ""
}

// verifyCorrects returns the claims that have the given one as their correction.
func verifyCorrects(id string) []string {
	var ids []string
	for _, claim := range verify.Claims() {
		if claim.Correction == id {
			ids = append(ids, claim.ID)
		}
	}
	return ids
}

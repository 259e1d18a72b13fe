package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter/pkg/twwarp"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/verify"
)

type verifyJSON struct {
	envelope
	Engine string          `json:"engine"`
	Claims []verify.Result `json:"claims"`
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

func verifyEmit(a *app, engine string, results []verify.Result, inFull bool) error {
	parts := []reports.Document{verifyOverview(engine, results)}
	if inFull && a.style.Format != reports.CSV {
		e := explanation{style: a.style}
		for _, result := range results {
			e.claim(engine, result)
		}
		parts = e.parts
	}
	return a.emitParts(parts, verifyJSON{Engine: engine, Claims: results})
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

func verifyOverview(engine string, results []verify.Result) reports.Document {
	table := reports.Table{Columns: []string{"claim", "verdict", "scope", "checked", "smallest counterexample"}}
	counts := map[verify.Verdict]int{}
	for _, r := range results {
		counts[r.Verdict]++
		table.Add(reports.Text(r.ID), reports.Text(string(r.Verdict)), reports.Text(r.Scope), reports.Int(r.Checked), reports.Text(verifyRemark(r)))
	}
	tally := fmt.Sprintf("%d hold in the scope shown, %d refuted", counts[verify.Holds], counts[verify.Refuted])
	if counts[verify.Undecided] > 0 {
		tally += fmt.Sprintf(", %d undecided", counts[verify.Undecided])
	}
	return reports.Document{Tables: []reports.Table{table}, Notes: []string{
		fmt.Sprintf("Engine %s: %s. For a worked explanation: workbench verify CLAIM", engine, tally),
	}}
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

// explanation is a result in full, as documents that follow one another.
type explanation struct {
	style reports.Style
	parts []reports.Document
}

func (e *explanation) begin(title string) { e.parts = append(e.parts, reports.Document{Title: title}) }

func (e *explanation) current() *reports.Document { return &e.parts[len(e.parts)-1] }

// fact adds labelled prose, unless it is empty.
func (e *explanation) fact(label, text string) {
	if text == "" {
		return
	}
	for _, line := range verifyLines(e.style, text) {
		e.literal(label, line)
		label = ""
	}
}

// literal adds a line that must stay whole, such as a command.
func (e *explanation) literal(label, text string) {
	e.current().Facts = append(e.current().Facts, reports.Fact{Label: label, Value: reports.Text(text)})
}

// tables adds tables whose exact numbers follow --digits.
func (e *explanation) tables(tables ...verify.Table) {
	for _, source := range tables {
		table := reports.Table{Title: source.Title, Columns: source.Columns}
		for _, row := range source.Rows {
			cells := make([]reports.Cell, len(row))
			for i, text := range row {
				cells[i] = reports.Text(text)
				if number, err := rat.Parse(text); err == nil && number.String() == text {
					cells[i] = reports.Number(number)
				}
			}
			table.Add(cells...)
		}
		e.current().Tables = append(e.current().Tables, table)
	}
}

func (e *explanation) claim(engine string, r verify.Result) {
	e.begin(r.ID + ": " + string(r.Verdict))
	e.fact("Claim", r.Statement)
	e.fact("Hypotheses", r.Hypotheses)
	if r.Place == "" {
		e.fact("Source", "The workbench's own claim, on the model of "+r.Paper)
	} else {
		e.fact("Source", r.Paper+": "+r.Place)
	}
	e.fact("Corrects", strings.Join(verifyCorrects(r.ID), ", "))
	e.fact("Reading", r.Reading)
	e.fact("Left open", r.Choice)
	e.searches(r.Searches)
	e.fact("Incomplete", r.Reason)
	for _, failure := range r.Failures {
		e.fact("Failures", fmt.Sprintf("%d of %d: %s", failure.Count, r.Checked, verifyKind(failure.Kind, r.Choice)))
	}
	e.regions(r.Regions)
	e.fact("Engine", engine)
	for _, failure := range r.Failures {
		e.counterexample("Smallest counterexample: "+verifyKind(failure.Kind, r.Choice), failure.Smallest)
	}
	if len(r.Evidence) > 0 {
		e.begin("")
		e.tables(r.Evidence...)
	}
	claims := verify.Claims()
	if i := slices.IndexFunc(claims, func(c verify.Claim) bool { return c.ID == r.Correction }); i >= 0 {
		e.begin("Correction")
		e.fact("Claim", claims[i].Statement)
		e.fact("Hypotheses", claims[i].Hypotheses)
		e.literal("Check it", "workbench verify "+r.Correction)
	}
}

func verifyKind(kind verify.Kind, choice string) string {
	if kind == verify.False && choice != "" {
		return "false under every choice"
	}
	return string(kind)
}

func (e *explanation) searches(searches []verify.Search) {
	for _, search := range searches {
		text := fmt.Sprintf("%s: %d checked", search.Description, search.Checked)
		if !search.Complete {
			text += ", and there the search ended"
		}
		e.fact("Searched", text)
	}
}

func (e *explanation) regions(regions []verify.Region) {
	for _, region := range regions {
		switch {
		case region.Failed > 0:
			e.fact("Fails where", fmt.Sprintf("%s: on %d of %d", region.Name, region.Failed, region.Checked))
		case region.Checked > 0:
			e.fact("Holds where", fmt.Sprintf("%s: on all %d", region.Name, region.Checked))
		}
	}
}

func (e *explanation) counterexample(title string, c *verify.Counterexample) {
	e.begin(title)
	e.fact("In short", c.Summary)
	e.fact("Claimed", c.Claimed)
	e.fact("Actual", c.Actual)
	e.workings(c)
}

func (e *explanation) workings(c *verify.Counterexample) {
	e.tables(c.Tables...)
	e.begin("")
	for i, step := range c.Steps {
		e.fact(fmt.Sprintf("Step %d", i+1), step)
	}
	for _, confirmation := range c.Confirmations {
		method := confirmation.Method
		if confirmation.Engine != "" {
			method += " (" + confirmation.Engine + ")"
		}
		e.fact("Confirmed", "by "+method+": "+confirmation.Value)
	}
	e.literal("Replay", c.Replay)
}

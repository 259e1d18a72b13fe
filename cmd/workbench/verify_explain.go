package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/verify"
)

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

// verifyComparisons are the claims that set the solver beside a paper's own numbers.
var verifyComparisons = []string{"protect.figure2a", "harvest.examples", "harvest.algorithms-vs-ilp", "twolayer.figures"}

func (e *explanation) comparisons(engine string, results []verify.Result) {
	for _, r := range results {
		if !slices.Contains(verifyComparisons, r.ID) {
			continue
		}
		e.begin(fmt.Sprintf("%s, by %s: %s", r.ID, engine, r.Verdict))
		e.tables(r.Evidence...)
		if len(r.Regions) > 0 {
			table := reports.Table{Title: r.Scope, Columns: []string{"part", "compared", "disagreements"}}
			for _, region := range r.Regions {
				table.Add(reports.Text(region.Name), reports.Int(region.Checked), reports.Int(region.Failed))
			}
			e.current().Tables = append(e.current().Tables, table)
		}
	}
}

// Package surveyview lays out and draws the tables and frontiers of models over ranges.
package surveyview

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/survey"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

type headJSON struct {
	view.Envelope
	Models    []string `json:"models"`
	Engine    string   `json:"engine"`
	Certified bool     `json:"certified"`
	Complete  bool     `json:"complete"`
	Notes     []string `json:"notes,omitempty"`
}

type tableJSON struct {
	headJSON
	Columns []string     `json:"columns"`
	Rows    []survey.Row `json:"rows"`
}

func start(title string, c *survey.Comparison, head headJSON) view.Result {
	r := view.Result{Document: reports.Document{Title: title + english.WordSeries(c.Models(), "and"), Notes: slices.Clone(c.Notes)}}
	if head.Certified {
		r.Notef("Engine %s; every value is certified.", head.Engine)
	} else {
		r.Notef("Engine %s; where the status says so, an optimum is the solver's word.", head.Engine)
	}
	if !head.Complete {
		r.Notef("Cut short: these are only the first instances.")
	}
	return r
}

// Table has a line for each point, with the models side by side. JSON has a row for each model and point.
func Table(t *survey.Table) view.Result {
	rows := slices.Concat(t.Lines...)
	head := headJSON{Models: t.Models(), Engine: t.Engine, Complete: t.Complete, Notes: t.Notes}
	head.Certified = !slices.ContainsFunc(rows, func(row survey.Row) bool { return !row.Certified })
	r := start("", t.Comparison, head)
	r.JSON = tableJSON{head, append([]string{}, t.Columns...), rows}

	columns := layOut(t, rows)
	var table reports.Table
	for _, c := range columns {
		table.Columns = append(table.Columns, c.title)
	}
	for _, line := range t.Lines {
		cells := make([]reports.Cell, len(columns))
		for i, c := range columns {
			if at := slices.IndexFunc(line, func(row survey.Row) bool { return c.model == "" || row.Model == c.model }); at >= 0 {
				cells[i] = c.cell(line[at])
			}
		}
		table.Add(cells...)
	}
	r.Table(table)
	return r
}

// column reads a cell from one model's row, or from any if model is empty.
type column struct {
	title, model string
	cell         func(survey.Row) reports.Cell
}

func layOut(t *survey.Table, rows []survey.Row) []column {
	var columns []column
	models := t.Models()
	// addEach adds a column for each model that has something to put into it.
	addEach := func(title string, has func(survey.Row) bool, cell func(survey.Row) reports.Cell) {
		for _, name := range models {
			c := column{title, name, cell}
			if len(models) > 1 {
				c.title = fmt.Sprintf("%s %s", name, title)
			}
			if slices.ContainsFunc(rows, func(row survey.Row) bool { return row.Model == name && has(row) }) {
				columns = append(columns, c)
			}
		}
	}
	shown := parameterNames(t, rows)
	for _, name := range shown {
		columns = append(columns, column{title: name, cell: func(row survey.Row) reports.Cell { return parameterCell(row.Head, name) }})
	}
	for _, name := range t.Columns {
		has := func(row survey.Row) bool {
			_, found := row.Quantities.Get(name)
			return (found || !t.HasDefaults) && !slices.Contains(shown, name) // a column that was asked for stays, even if empty
		}
		addEach(name, has, func(row survey.Row) reports.Cell {
			if value, found := row.Quantities.Get(name); found {
				return reports.Number(value)
			}
			return reports.Cell{}
		})
	}
	addEach("status", func(row survey.Row) bool { return !row.Certified || row.Status != "" && row.Status != model.Optimal }, statusCell)
	return columns
}

// parameterNames lists the ranges and, for one model, its defaults too. Those of several may differ.
func parameterNames(t *survey.Table, rows []survey.Row) []string {
	var names []string
	if len(t.Models()) > 1 {
		for _, r := range t.Grid {
			names = append(names, r.Name)
		}
		return names
	}
	for _, row := range rows {
		for _, p := range row.Parameters {
			if !slices.Contains(names, p.Key) {
				names = append(names, p.Key)
			}
		}
	}
	return names
}

func parameterCell(head survey.Head, name string) reports.Cell {
	text, _ := head.Parameters.Get(name)
	if x, err := rat.Parse(text); err == nil {
		return reports.Number(x)
	}
	return reports.Text(text)
}

func statusCell(row survey.Row) reports.Cell {
	if !row.Certified {
		return reports.Text(string(row.Status) + ", not certified")
	}
	return reports.Text(string(row.Status))
}

// equations writes "n = 4, k = 2" for those of the names that an instance has.
func equations(head survey.Head, names []string) string {
	var parts []string
	for _, name := range names {
		if text, found := head.Parameters.Get(name); found {
			parts = append(parts, fmt.Sprintf("%s = %.24s", name, text))
		}
	}
	return strings.Join(parts, ", ")
}

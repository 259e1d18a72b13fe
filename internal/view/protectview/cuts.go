package protectview

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

const (
	maxListedCuts = 10_000_000_000
	// maxTypesetTerms limits Markdown and LaTeX, whose tables are built in memory.
	maxTypesetTerms = 1_000_000
)

type cutCounts struct {
	view.Envelope
	N         int     `json:"n"`
	K         int     `json:"k"`
	Cuts      rat.Rat `json:"cuts"`
	Essential rat.Rat `json:"essential"`
}

// cutEntry is one cut of a list. Alpha and Beta are the paper's j and l, from stage n down.
type cutEntry struct {
	Survivors int     `json:"survivors"`
	Alpha     []int64 `json:"alpha"`
	Beta      []int64 `json:"beta"`
	Capacity  string  `json:"capacity"`
}

// CutCounts lays out how many cuts there are.
func CutCounts(set protection.CutSet) view.Result {
	result := view.Result{JSON: cutCounts{N: set.System.N(), K: set.System.K(), Cuts: set.Total, Essential: set.Essential}}
	result.Document.Title = "Cuts for " + set.System.String()
	result.Fact("cuts", reports.Number(set.Total))
	result.Fact("essential", reports.Number(set.Essential))
	return result
}

// CutList lays out the cuts for one format. Where it can, it writes them as they are made.
// When ctx ends, so does the list, in good form.
func CutList(ctx context.Context, set protection.CutSet, format view.Format) (view.Result, error) {
	typeset := format == reports.Markdown || format == reports.LaTeX
	if err := admitList(set, typeset); err != nil {
		return view.Result{}, err
	}
	list := cutList{ctx, set}
	if typeset {
		return view.Result{Document: list.document()}, nil
	}
	return view.Result{Own: map[view.Format]func(io.Writer) error{
		reports.Terminal: list.writeText, reports.CSV: list.writeCSV, view.JSON: list.writeJSON,
	}}, nil
}

func admitList(set protection.CutSet, typeset bool) error {
	tooLarge := func(limit int64, remedy string) error {
		return fmt.Errorf("%v is %w to list: it has %s cuts, and the limit is %d; %s",
			set.System, model.ErrTooLarge, combin.Abridge(set.Len().Big().Num()), limit, remedy)
	}
	exceeds := func(limit int64) bool { return set.Len().Cmp(rat.Int(limit)) > 0 }
	maxTypeset := int64(maxTypesetTerms / set.System.Failures())
	switch {
	case exceeds(maxListedCuts) && set.OnlyEssential:
		return tooLarge(maxListedCuts, "drop --list")
	case exceeds(maxListedCuts):
		return tooLarge(maxListedCuts, fmt.Sprintf("add --essential for the %v that imply the rest, or drop --list", set.Essential))
	case typeset && exceeds(maxTypeset):
		return tooLarge(maxTypeset, "use --format table, csv or json, which stream")
	}
	return nil
}

type cutList struct {
	ctx context.Context
	protection.CutSet
}

// name is the paper's for the set of cuts with these survivors.
func (l cutList) name(cut cuts.Cut) string {
	return "c(" + strconv.Itoa(l.System.N()) + "," + strconv.Itoa(cut.Survivors) + ")"
}

func (l cutList) document() reports.Document {
	table := reports.Table{Columns: []string{"set", "capacity"}}
	for cut := range l.All(l.ctx) {
		table.Add(reports.Text(l.name(cut)), reports.Text(cut.String()))
	}
	return reports.Document{Title: "Cuts for " + l.System.String(), Tables: []reports.Table{table}}
}

func (l cutList) writeText(w io.Writer) error {
	for cut := range l.All(l.ctx) {
		if _, err := io.WriteString(w, l.name(cut)+"  "+cut.String()+"\n"); err != nil {
			return err
		}
	}
	return nil
}

// writeCSV writes the constraint matrix: a row for each cut, a column for each variable.
func (l cutList) writeCSV(w io.Writer) error {
	row := []string{"survivors"}
	for nodes := l.System.N(); nodes >= l.System.K(); nodes-- {
		row = append(row, "alpha_"+strconv.Itoa(nodes), "beta_"+strconv.Itoa(nodes))
	}
	width := len(row) - 1 // there is no β_k
	out := csv.NewWriter(w)
	if err := out.Write(row[:width]); err != nil {
		return err
	}
	for cut := range l.All(l.ctx) {
		row = append(row[:0], strconv.Itoa(cut.Survivors))
		for term := range cut.Terms() {
			row = append(row, strconv.FormatInt(term.Alpha, 10), strconv.FormatInt(term.Beta, 10))
		}
		for len(row) < width {
			row = append(row, "0")
		}
		if err := out.Write(row[:width]); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// writeJSON adds "list" and "complete" to the counts' object, one cut a line.
func (l cutList) writeJSON(w io.Writer) error {
	if err := view.OpenJSONList(w, CutCounts(l.CutSet).JSON, "list"); err != nil {
		return err
	}
	separator := ""
	var entry cutEntry
	for cut := range l.All(l.ctx) {
		entry = cutEntry{cut.Survivors, entry.Alpha[:0], entry.Beta[:0], cut.String()}
		for term := range cut.Terms() {
			entry.Alpha = append(entry.Alpha, term.Alpha)
			entry.Beta = append(entry.Beta, term.Beta)
		}
		entry.Beta = entry.Beta[:len(entry.Beta)-1]
		line, err := json.Marshal(entry)
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "%s\n    %s", separator, line); err != nil {
			return err
		}
		separator = ","
	}
	_, err := fmt.Fprintf(w, "\n  ],\n  \"complete\": %t\n}\n", l.ctx.Err() == nil)
	return err
}

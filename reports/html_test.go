package reports_test

import (
	"io"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

func TestPageKeepsTextAsText(t *testing.T) {
	const hostile = `"><script>alert(1)</script>`
	table := reports.Table{Title: hostile, Columns: []string{hostile}, Rows: [][]reports.Cell{{reports.Text(hostile)}}}
	section := reports.Section{
		ID: hostile, Title: hostile, Paragraphs: []string{hostile}, Command: hostile,
		Figure:   &reports.Figure{SVG: []byte(hostile), Description: hostile},
		Document: reports.Document{Title: hostile, Facts: []reports.Fact{{Label: hostile, Value: reports.Text(hostile)}}, Tables: []reports.Table{table}, Notes: []string{hostile}},
	}
	page := section
	page.Sections = []reports.Section{section}
	var html strings.Builder
	if err := page.WriteHTML(&html, reports.Style{}); err != nil {
		t.Fatal(err)
	}
	if strings.Contains(html.String(), "<script") || !strings.Contains(html.String(), "&lt;script&gt;") {
		t.Error(html.String())
	}
}

func TestPageLinksStressesAndRounds(t *testing.T) {
	table := reports.Table{Columns: []string{"claim", "verdict", "value", "remark"}}
	table.Add(reports.Text("a.b"), reports.Text("refuted"), reports.Number(rat.New(2, 3)), reports.Cell{})
	page := reports.Section{Document: reports.Document{Tables: []reports.Table{table}}, Stressed: []string{"refuted"}, Sections: []reports.Section{{ID: "a.b", Title: "A"}}}
	var html strings.Builder
	if err := page.WriteHTML(&html, reports.Style{Rounded: true, Digits: 2}); err != nil {
		t.Fatal(err)
	}
	const row = `<td><a href="#a.b">a.b</a></td><td><strong>refuted</strong></td><td class="number">0.67</td><td></td>`
	for _, want := range []string{row, `<li><a href="#a.b">A</a>`, `<section id="a.b"><h2>A</h2>`} {
		if !strings.Contains(html.String(), want) {
			t.Errorf("no %s in %s", want, html.String())
		}
	}
	page.Document.Tables[0].Add(reports.Text("short"))
	if page.WriteHTML(io.Discard, reports.Style{}) == nil {
		t.Error("a ragged table was accepted")
	}
}

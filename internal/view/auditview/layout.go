package auditview

import (
	"github.com/olekukonko/tablewriter/pkg/twwarp"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/reports"
)

// lineWidth is where prose wraps in a terminal.
const lineWidth = 100

// labelWidth is the room for the longest label of an explanation.
const labelWidth = len("Fails where  ")

// wrap breaks prose into lines for a terminal. The other formats do that themselves.
func wrap(format view.Format, text string) []string {
	if format != reports.Terminal {
		return []string{text}
	}
	lines, _ := twwarp.WrapString(text, lineWidth)
	return lines
}

// explanation is a result in full, as documents that follow one another.
type explanation struct {
	format view.Format
	// width is the terminal's, or 0.
	width int
	parts []part
}

// part is a document that may end with a shell command, which a web page sets as code.
type part struct {
	reports.Document
	commandLabel, command string
}

func (e *explanation) begin(title string) {
	e.parts = append(e.parts, part{Document: reports.Document{Title: title}})
}

func (e *explanation) current() *part { return &e.parts[len(e.parts)-1] }

func (e *explanation) fact(label string, value reports.Cell) {
	e.current().Facts = append(e.current().Facts, reports.Fact{Label: label, Value: value})
}

// prose adds labelled text, unless it is empty.
func (e *explanation) prose(label, text string) {
	if text == "" {
		return
	}
	lines := wrap(e.format, text)
	if room := e.width - labelWidth; e.format == reports.Terminal && 0 < room && room < lineWidth {
		lines = reports.Wrap(text, room)
	}
	for _, line := range lines {
		e.fact(label, reports.Text(line))
		label = ""
	}
}

func (e *explanation) endWithCommand(label, command string) {
	e.current().commandLabel = label
	e.current().command = command
}

// tables adds tables whose exact numbers follow --digits.
func (e *explanation) tables(tables ...audit.Table) {
	for _, source := range tables {
		table := reports.Table{Title: source.Title, Columns: source.Columns}
		for row, texts := range source.Rows {
			cells := make([]reports.Cell, len(texts))
			for column, text := range texts {
				cells[column] = reports.Text(text)
				if number, ok := source.Number(row, column); ok {
					cells[column] = reports.Number(number)
				}
			}
			table.Add(cells...)
		}
		e.current().Tables = append(e.current().Tables, table)
	}
}

func (e *explanation) view(object view.Object) view.Result {
	documents := make([]reports.Document, len(e.parts))
	for i, p := range e.parts {
		if p.command != "" {
			p.Facts = append(p.Facts, reports.Fact{Label: p.commandLabel, Value: reports.Text(p.command)})
		}
		documents[i] = p.Document
	}
	return view.Result{Document: documents[0], More: documents[1:], JSON: object}
}

// section has the first part as its head, and the others inside it.
func (e *explanation) section() reports.Section {
	sections := make([]reports.Section, len(e.parts))
	for i, p := range e.parts {
		sections[i] = reports.Section{Title: p.Title, Document: p.Document, Command: p.command}
		sections[i].Document.Title = ""
	}
	head := sections[0]
	head.Sections = sections[1:]
	return head
}

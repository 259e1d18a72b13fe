package reports

import (
	"io"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
)

func (d Document) writeMarkdown(w io.Writer, style Style) error {
	show := func(c Cell) string { return escape.Markdown(c.readable(style)) }
	var blocks, facts []string
	if d.Title != "" {
		blocks = append(blocks, "**"+escape.Markdown(d.Title)+"**")
	}
	for _, fact := range d.Facts {
		facts = append(facts, "- "+escape.Markdown(fact.Label)+": "+show(fact.Value))
	}
	if len(facts) > 0 {
		blocks = append(blocks, strings.Join(facts, "\n"))
	}
	for _, table := range d.Tables {
		if table.Title != "" {
			blocks = append(blocks, "**"+escape.Markdown(table.Title)+"**")
		}
		rule := make([]string, len(table.Columns))
		for column := range rule {
			rule[column] = "---"
			if table.isNumeric(column) {
				rule[column] = "---:"
			}
		}
		texts := table.texts(show)
		var lines []string
		for _, cells := range append([][]string{texts[0], rule}, texts[1:]...) {
			lines = append(lines, "| "+strings.Join(cells, " | ")+" |")
		}
		blocks = append(blocks, strings.Join(lines, "\n"))
	}
	return writeBlocks(w, append(blocks, escapeEach(d.readableNotes(style), escape.Markdown)...))
}

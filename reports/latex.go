package reports

import (
	"io"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
)

// writeLaTeX writes booktabs tabulars to \input into a paper. Titles and
// notes become comments, since the caption is the author's to write.
func (d Document) writeLaTeX(w io.Writer, style Style) error {
	blocks := []string{latexComments(`Needs \usepackage{booktabs}.`, d.Title)}
	tables := d.Tables
	if len(d.Facts) > 0 {
		facts := Table{Columns: []string{"quantity", "value"}}
		for _, fact := range d.Facts {
			facts.Add(Text(fact.Label), fact.Value)
		}
		tables = append([]Table{facts}, tables...)
	}
	for _, table := range tables {
		blocks = append(blocks, strings.TrimPrefix(latexComments(table.Title)+"\n"+table.latex(style), "\n"))
	}
	if notes := d.readableNotes(style); len(notes) > 0 {
		blocks = append(blocks, latexComments(notes...))
	}
	return writeBlocks(w, blocks)
}

func latexComments(texts ...string) string {
	var lines []string
	for _, text := range texts {
		if text != "" {
			lines = append(lines, "% "+escape.Terminal(text))
		}
	}
	return strings.Join(lines, "\n")
}

func (t Table) latex(style Style) string {
	alignment := ""
	for column := range t.Columns {
		if t.isNumeric(column) {
			alignment += "r"
		} else {
			alignment += "l"
		}
	}
	lines := []string{`\begin{tabular}{` + alignment + `}`, `\toprule`}
	for i, cells := range t.texts(func(c Cell) string { return c.latex(style) }) {
		lines = append(lines, strings.Join(cells, " & ")+` \\`)
		if i == 0 {
			lines = append(lines, `\midrule`)
		}
	}
	return strings.Join(append(lines, `\bottomrule`, `\end{tabular}`), "\n")
}

func (c Cell) latex(style Style) string {
	text := escape.LaTeX(c.readable(style))
	if c.kind == textCell || c.tooLong(style) {
		return text
	}
	return "$" + text + "$"
}

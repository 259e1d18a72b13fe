package reports

import (
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/dss-workbench/workbench/internal/base/escape"
)

// factDigits is how many places the decimal beside a fact's fraction has.
const factDigits = 6

func (d Document) writeTerminal(w io.Writer, style Style) error {
	var blocks []string
	if head := d.terminalHead(style); len(head) > 0 {
		blocks = append(blocks, strings.Join(head, "\n"))
	}
	for _, table := range d.Tables {
		block, err := table.terminal(style)
		if err != nil {
			return err
		}
		blocks = append(blocks, block)
	}
	if notes := d.readableNotes(style); len(notes) > 0 {
		blocks = append(blocks, strings.Join(escapeEach(notes, escape.Terminal), "\n"))
	}
	return writeBlocks(w, blocks)
}

func (d Document) terminalHead(style Style) []string {
	var lines []string
	if d.Title != "" {
		lines = append(lines, escape.Terminal(d.Title))
	}
	width := 0
	for _, fact := range d.Facts {
		width = max(width, utf8.RuneCountInString(fact.Label))
	}
	for _, fact := range d.Facts {
		padding := strings.Repeat(" ", width-utf8.RuneCountInString(fact.Label)+2)
		lines = append(lines, escape.Terminal(fact.Label+padding+fact.Value.withDecimal(style)))
	}
	return lines
}

// withDecimal is readable, with the decimal value beside a fraction.
func (c Cell) withDecimal(style Style) string {
	text := c.readable(style)
	if c.kind != numberCell || c.number.IsInt() || style.Rounded || c.tooLong(style) {
		return text
	}
	return text + " (" + strings.TrimSuffix(strings.TrimRight(c.number.Decimal(factDigits), "0"), ".") + ")"
}

func (t Table) terminal(style Style) (string, error) {
	texts := t.texts(func(c Cell) string { return escape.Terminal(c.readable(style)) })
	var lines []string
	var err error
	if t.Title != "" {
		lines = append(lines, escape.Terminal(t.Title))
	}
	wrapped, fits := texts, true
	if style.Width > 0 {
		wrapped, fits = fitted(texts, style.Width)
	}
	if last := len(t.Columns) - 1; !fits && last > 0 && !t.isNumeric(last) {
		lines, err = t.appendSpilled(lines, texts, style.Width)
	} else {
		lines, err = t.appendGrid(lines, wrapped)
	}
	return strings.Join(lines, "\n"), err
}

// appendSpilled is for a table that is too wide: the last column goes below the others, in each row.
func (t Table) appendSpilled(lines []string, texts [][]string, width int) ([]string, error) {
	const indent = "    "
	last := len(t.Columns) - 1
	others := make([][]string, len(texts))
	for i, row := range texts {
		others[i] = row[:last]
	}
	others, _ = fitted(others, width)
	grid, err := t.appendGrid(nil, others)
	for i := 0; i < len(others) && err == nil; i++ {
		height := 1
		for _, text := range others[i] {
			height = max(height, 1+strings.Count(text, "\n"))
		}
		height = min(height, len(grid))
		lines, grid = append(lines, grid[:height]...), grid[height:]
		for _, line := range Wrap(texts[i][last], width-len(indent)) {
			if line != "" {
				lines = append(lines, indent+line)
			}
		}
		if i == 0 && len(grid) > 0 {
			lines, grid = append(lines, grid[0]), grid[1:] // the rule under the heading
		}
	}
	return lines, err
}

func (t Table) appendGrid(lines []string, texts [][]string) ([]string, error) {
	alignment := make(tw.Alignment, len(texts[0]))
	for column := range alignment {
		alignment[column] = tw.AlignLeft
		if t.isNumeric(column) {
			alignment[column] = tw.AlignRight
		}
	}
	var drawn strings.Builder
	writer := tablewriter.NewTable(&drawn,
		tablewriter.WithRendition(tw.Rendition{
			Borders:  tw.BorderNone,
			Symbols:  tw.NewSymbolCustom("plain").WithRow("-").WithColumn(" ").WithCenter(" "),
			Settings: tw.Settings{Lines: tw.Lines{ShowHeaderLine: tw.On}, Separators: tw.Separators{BetweenColumns: tw.On}},
		}),
		tablewriter.WithPadding(tw.Padding{Right: " ", Overwrite: true}),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithTrimSpace(tw.Off),
		tablewriter.WithAlignment(alignment),
		tablewriter.WithEastAsian(tw.Off), // the same bytes in every locale
	)
	writer.Header(texts[0])
	if err := errors.Join(writer.Bulk(texts[1:]), writer.Render()); err != nil {
		return nil, err
	}
	for line := range strings.Lines(drawn.String()) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return lines, nil
}

func escapeEach(texts []string, escaper func(string) string) []string {
	escaped := make([]string, len(texts))
	for i, text := range texts {
		escaped[i] = escaper(text)
	}
	return escaped
}

// writeBlocks writes the blocks with an empty line between them.
func writeBlocks(w io.Writer, blocks []string) error {
	if len(blocks) == 0 {
		return nil
	}
	_, err := io.WriteString(w, strings.Join(blocks, "\n\n")+"\n")
	return err
}

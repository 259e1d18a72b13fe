package energyfile

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/input/delimited"
	"github.com/dss-workbench/workbench/rat"
)

// body reads the rows of data.
type body struct {
	*reader
	*shape
	scanner delimited.Scanner
	numbers delimited.Numbers
	row     delimited.Row
	// cells holds the current row's values, and long those that are no short decimals.
	cells []decimal
	long  []rat.Rat

	series     []series
	names      nodeNames
	slots      slotLabels
	rows       int
	longValues int
	// footer is the row of text or totals that ended the data.
	footer    int
	shortened bool
}

func (r *reader) readBody(ctx context.Context, s *shape) (*Table, error) {
	b := &body{reader: r, shape: s, scanner: s.body, cells: make([]decimal, len(s.values))}
	b.numbers = delimited.Numbers{Mark: r.options.Decimal, Body: s.body, Typed: r.converted, Counts: func(column int) bool {
		_, found := slices.BinarySearch(s.values, column)
		return found
	}}
	if r.converted {
		b.numbers.Mark = delimited.Point
	}
	if err := b.start(); err != nil {
		return nil, err
	}
	for unpolled := 0; len(b.scanner.Rest) > 0; {
		unpolled += s.width
		if unpolled > 1<<14 {
			unpolled = 0
			if ctx.Err() != nil {
				return nil, fmt.Errorf("reading %s: %w", r.name, ctx.Err())
			}
		}
		if err := b.readRow(); err != nil {
			return nil, err
		}
	}
	return b.finish()
}

// start checks the limits and the header, and makes room for the columns.
func (b *body) start() error {
	rest := b.scanner.Rest
	// Blank lines count too, but a row of values needs two bytes for each.
	mostRows := min(bytes.Count(rest, []byte{'\n'}), len(rest)/(2*len(b.values))) + 1
	if (mostRows-1)*len(b.values) > maxValues {
		return b.errorf("about %d rows of %d values are past the limit of %d values; use fewer slots", mostRows, len(b.values), maxValues)
	}
	if b.layout == NodeRows {
		return b.checkSlotTitles()
	}
	if len(b.values) > maxNodes {
		return b.tooManyNodes()
	}
	b.series = make([]series, len(b.values))
	for i, column := range b.values {
		b.series[i].units = make([]int64, 0, mostRows)
		if b.header != nil {
			if err := b.names.add(b.title(column)); err != nil {
				return b.errorAt(b.widthLine, column, "%w", err)
			}
		}
	}
	return nil
}

func (b *body) tooManyNodes() error {
	return b.errorf("there are more nodes than the limit of %d; check --layout", maxNodes)
}

// checkSlotTitles refuses a header such as 1,2,4 or t1,t2,cost above rows of nodes.
func (b *body) checkSlotTitles() error {
	if b.header == nil {
		return nil
	}
	const digits = "0123456789"
	numbered := 0
	for _, column := range b.values {
		if bytes.ContainsAny(b.title(column), digits) {
			numbered++
		}
	}
	for _, column := range b.values {
		title := b.title(column)
		if 2*numbered > len(b.values) && !bytes.ContainsAny(title, digits) {
			return b.errorAt(b.widthLine, column, "%.40q does not name a slot as the other columns do; rename it, or pass --skip-column %d", title, column+1)
		}
		if problem := b.slots.add(title); problem != "" {
			return b.errorAt(b.widthLine, column, "%s; give each slot one column, in order", problem)
		}
	}
	return nil
}

func (b *body) readRow() error {
	if !b.readPlainRow() {
		if !b.scanner.Next(&b.row) || b.row.Comment || b.endsTable() {
			return nil
		}
		if err := b.parseCells(); err != nil {
			return err
		}
	}
	if b.footer > 0 {
		return b.errorAt(b.footer, b.margin, "this row of text or totals has more values below it, in row %d; remove it, and keep one table in a file", b.row.Line)
	}
	if err := b.takeLabels(); err != nil {
		return err
	}
	return b.store()
}

// endsTable recognises a row of totals, or a remark below the table.
func (b *body) endsTable() bool {
	cells := b.row.Cells
	first := cells[slices.IndexFunc(cells, isFilled)]
	switch {
	case b.rows == 0 || '+' <= first[0] && first[0] <= '9':
		return false
	case isSummary(first):
		b.notef("left out row %d, %q, as a summary of the others", b.row.Line, first)
	case b.footer > 0:
		return len(cells) != b.width || !looksLikeData(cells[:min(len(cells), sampledCells)])
	case b.isRemark():
		b.notef("left out the text below the values, from row %d on", b.row.Line)
	default:
		return false
	}
	b.footer = cmp.Or(b.footer, b.row.Line)
	return true
}

// isRemark is not fooled by the name of a node whose values were cut off.
func (b *body) isRemark() bool {
	cells := b.row.Cells
	if len(cells) == 1 && b.width > 1 && bytes.Count(cells[0], []byte(" ")) > 1 {
		return true
	}
	return b.row.AfterBlank && len(cells) != b.width && !looksLikeData(cells[:min(len(cells), sampledCells)])
}

func (b *body) parseCells() error {
	row := &b.row
	if len(row.Cells) > b.width {
		return b.errorAt(row.Line, b.width, "this row has %d cells, but row %d has %d; give every row the same number of values%s",
			len(row.Cells), b.widthLine, b.width, b.commaHint())
	}
	if column := slices.IndexFunc(row.Cells, isFilled); column < b.margin {
		return b.errorAt(row.Line, column, "this column is empty in the rows above; fill it or clear it")
	}
	for i, column := range b.values {
		if column >= len(row.Cells) {
			return b.valueError(column, fmt.Errorf("a value is missing: this row has %d cells, but row %d has %d; write 0 where no energy arrives",
				len(row.Cells), b.widthLine, b.width))
		}
		if err := b.parseCell(i, row.Cells[column]); err != nil {
			return b.valueError(column, err)
		}
	}
	return nil
}

// valueError names the place as the user sees it, which for JSON's named lists is not a row and a column.
func (b *body) valueError(column int, err error) error {
	if b.namedLists {
		return b.errorf("row %d (%.40q), value %d: %w", b.row.Line, b.row.Cell(0), column, err)
	}
	return b.errorAt(b.row.Line, column, "%w", err)
}

func (b *body) commaHint() string {
	if b.scanner.Separator == ',' {
		return " (with decimal commas, separate the cells by semicolons)"
	}
	return ""
}

func (b *body) parseCell(i int, cell []byte) error {
	if short, ok := asShortFloat(cell); ok {
		b.shortened = b.shortened || len(bytes.TrimRight(cell[:len(cell)-4], "0")) > len(short)
		cell = short
	}
	var ok bool
	b.cells[i], ok = parseDecimal(cell, b.numbers.Mark)
	if ok {
		return nil
	}
	if len(cell) == 0 {
		return fmt.Errorf("a value is missing; write 0 where no energy arrives, or pass --skip-column %d", b.values[i]+1)
	}
	value, err := b.numbers.Parse(cell)
	switch {
	case err != nil && delimited.IsMissing(cell):
		return fmt.Errorf("%q marks a missing value; write the energy, or 0 where none arrives", cell)
	case err != nil && b.rows == 0 && !b.namedLists && kindOf(cell) >= moment:
		return fmt.Errorf("%w, or pass --skip-column %d if this column is not energy", err, b.values[i]+1)
	case err != nil:
		return err
	case value.Sign() < 0:
		return fmt.Errorf("%.40s is negative, which energy cannot be; write 0, or convert sensor readings with \"workbench import\"", cell)
	}
	b.cells[i], ok = asDecimal(value)
	if !ok {
		if b.long == nil {
			b.long = make([]rat.Rat, len(b.values))
		}
		b.cells[i], b.long[i] = decimal{places: isLong}, value
	}
	return nil
}

func (b *body) takeLabels() error {
	if len(b.naming) == 0 || b.options.FirstColumn == Ignored {
		return nil
	}
	label := b.row.Cell(b.naming[0])
	if b.layout == NodeRows {
		if err := b.names.add(label); err != nil {
			return b.errorAt(b.row.Line, b.naming[0], "%w", err)
		}
		return nil
	}
	for _, column := range b.naming[1:] {
		label = slices.Concat(label, []byte(" "), b.row.Cell(column))
	}
	if problem := b.slots.add(label); problem != "" {
		return b.errorAt(b.row.Line, b.naming[0], "%s; give each slot one row, in order, or pass --first-column ignore to take the rows as they come", problem)
	}
	return nil
}

func (b *body) store() error {
	b.rows++
	if b.layout == NodeRows {
		if b.rows > maxNodes {
			return b.tooManyNodes()
		}
		b.series = append(b.series, series{units: make([]int64, 0, len(b.cells))})
	}
	next, stride := 0, 1
	if b.layout == NodeRows {
		next = len(b.series) - 1
		stride = 0
	}
	for i, cell := range b.cells {
		target := &b.series[next]
		next += stride
		if target.addInPlace(cell) {
			continue
		}
		b.longValues -= len(target.exact)
		if cell.places == isLong {
			target.addExact(b.long[i])
		} else {
			target.add(cell)
		}
		b.longValues += len(target.exact)
		if b.longValues > maxLongValues {
			return b.errorAt(b.row.Line, b.values[i], "more than %d values are in nodes with fractions or very long decimals, which is the limit; round them to 9 digits", maxLongValues)
		}
	}
	return nil
}

func (b *body) finish() (*Table, error) {
	if b.rows == 0 {
		return nil, b.errorf("%w", errNoData)
	}
	if b.numbers.Note != "" {
		b.notef("%s", b.numbers.Note)
	}
	if b.shortened {
		b.notef("values with 19 digits, as numpy.savetxt writes them, were read as Python prints them: 2.999999999999999889e-01 is 0.3")
	}
	table := &Table{Nodes: make([]Node, len(b.series)), Slots: b.rows}
	if b.layout == NodeRows {
		table.Slots = len(b.values)
	}
	for i := range b.series {
		table.Nodes[i] = b.series[i].node()
		if b.names.list != nil {
			table.Nodes[i].Name = b.names.list[i]
		}
	}
	return table, nil
}

package energyfile

import (
	"bytes"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/lazy"
	"github.com/dss-workbench/workbench/internal/input/delimited"
)

const (
	sampledRows  = 100
	sampledCells = 64
	// By chance, a few values can count 1, 2, 3. From these lengths on, that is not believed.
	suspiciousColumn = 5
	suspiciousRow    = 10
	noticeable       = 3
)

// headRow is one of the file's first rows, from which its shape is inferred.
type headRow struct {
	delimited.Row // only the first sampledCells cells
	width         int
	from          delimited.Scanner // placed before the row
	isData        bool
}

// whole reads the row again with all its cells.
func (h *headRow) whole() [][]byte {
	var row delimited.Row
	scanner := h.from
	scanner.Next(&row)
	return row.Cells
}

// head is the top of a table: an optional header and the first rows of data.
type head struct {
	header *headRow
	rows   []*headRow
	// margin is the number of empty columns on the left.
	margin int
}

func sampleRows(scanner delimited.Scanner) []*headRow {
	var rows []*headRow
	var row delimited.Row
	for cells, counted := 0, 0; counted < sampledRows && (cells < 200_000 || counted < suspiciousColumn+2); cells += len(row.Cells) {
		from := scanner
		if !scanner.Next(&row) {
			break
		}
		sampled := &headRow{Row: row, width: len(row.Cells), from: from}
		sampled.Cells = slices.Clone(row.Cells[:min(len(row.Cells), sampledCells)])
		if row.Comment {
			if len(rows) > 0 && rows[len(rows)-1].Comment {
				rows = rows[:len(rows)-1] // of several comments, only the last can be a header
			}
			cells -= len(row.Cells)
		} else {
			sampled.isData = looksLikeData(sampled.Cells) && !isProse(sampled.Cells)
			counted++
		}
		rows = append(rows, sampled)
	}
	return rows
}

// looksLikeData errs towards yes: a damaged row must be reported, not passed over as a title.
func looksLikeData(cells [][]byte) bool {
	var values, labels, others int
	for _, cell := range cells {
		switch kind := kindOf(cell); {
		case kind == numeric || kind == damaged:
			values++
		case kind == blank:
		case values == 0:
			labels++
		default:
			others++
		}
	}
	return values > 0 && !isUnitsRow(cells) && (labels <= 2 && others == 0 || values >= labels+others)
}

var phrase = lazy.Regexp(`\pL{3} +\S+ +\S|\S +\S+ +\pL{3}|^\d+ +\pL{7}`)

// isProse recognises a title that has numbers in it, such as "Energy of 3 nodes, 5 slots".
func isProse(cells [][]byte) bool {
	return phrase().Match(cells[0][:min(len(cells[0]), maxNameLength)]) &&
		!slices.ContainsFunc(cells, func(cell []byte) bool { return delimited.IsNumber(cell) || len(cell) > 0 && delimited.IsMissing(cell) })
}

// isUnitsRow recognises the dashes below a header whose columns have no unit.
func isUnitsRow(cells [][]byte) bool {
	return !slices.ContainsFunc(cells, func(cell []byte) bool { return !isUnit(cell) })
}

// findHead separates titles, the header and the data.
func (r *reader) findHead(scanner delimited.Scanner) (head, error) {
	rows := sampleRows(scanner)
	if r.untitled {
		for _, row := range rows {
			row.isData = true
		}
	}
	width := usualWidth(rows)
	if width == 0 {
		return head{}, r.explainNoData(rows)
	}
	start := firstDataRow(rows, width)
	h := head{margin: sampledCells}
	for _, row := range rows[start:] {
		if !row.Comment {
			h.rows = append(h.rows, row)
			h.margin = min(h.margin, slices.IndexFunc(append(slices.Clip(row.Cells), []byte("end")), isFilled))
		}
	}
	var err error
	h.header, err = r.headerAbove(rows[:start], h)
	if err != nil {
		return head{}, err
	}
	if h.header != nil {
		h.margin = min(h.margin, max(slices.IndexFunc(h.header.Cells, isFilled), 0))
	} else if isHeader, err := r.startsWithHeader(h); err != nil {
		return head{}, err
	} else if isHeader {
		h.header, h.rows = h.rows[0], h.rows[1:]
	}
	if len(h.rows) == 0 {
		return head{}, r.errorf("row %d is a header with no rows below it; add the energy values", h.header.Line)
	}
	r.noteTitles(rows[:start], h.header)
	return h, nil
}

func isFilled(cell []byte) bool { return len(cell) > 0 }

// usualWidth is the commonest width of the rows of data, or 0 if there are none.
func usualWidth(rows []*headRow) int {
	times, usual := map[int]int{}, 0
	for _, row := range rows {
		if row.isData {
			times[row.width]++
			if times[row.width] >= times[usual] {
				usual = row.width
			}
		} else if !row.Comment && titleOf(row.Cell(0)) != "" && row.width > 1 && times[row.width] == 0 && usual < row.width && usual <= 2 {
			times, usual = map[int]int{}, 0 // what came before this header were details such as "Latitude, 45"
		}
	}
	return usual
}

func (r *reader) explainNoData(rows []*headRow) error {
	rows = slices.DeleteFunc(rows, func(row *headRow) bool { return row.Comment })
	if len(rows) < 2 {
		return r.errorf("%w", errNoData)
	}
	last := rows[len(rows)-1]
	column := len(last.Cells) - 1
	return r.errorAt(last.Line, column, "%.40q is not a number: %w", last.Cells[column], errNoData)
}

// firstDataRow passes over details such as "Latitude: 45", but not over a ragged first row.
func firstDataRow(rows []*headRow, width int) int {
	start := slices.IndexFunc(rows, func(row *headRow) bool { return row.isData && row.width == width })
	for i := start - 1; i >= 0; i-- {
		row := rows[i]
		label := row.Cell(0)
		switch {
		case row.Comment:
		case !row.isData && kindOf(label) != numeric:
			if row.width >= width-1 && row.width > 1 || !slices.ContainsFunc(rows[:i], startsWithNumber) {
				return start
			}
		case !row.isData && row.width != width:
		case kindOf(label) == word && (label[len(label)-1] == ':' || row.width <= 3 && row.width < width && rows[i+1].AfterBlank):
		case kindOf(label) == word && row.width < width && titleOf(rows[start].Cell(0)) != "":
		case kindOf(label) == word && len(label) > 2 && row.width < width && startsWithNumber(rows[start]):
		default:
			start = i
		}
	}
	return start
}

func startsWithNumber(row *headRow) bool { return row.isData && kindOf(row.Cell(0)) == numeric }

// headerAbove picks the header from the text rows above the data, where group names or units may surround it.
func (r *reader) headerAbove(above []*headRow, h head) (*headRow, error) {
	if r.options.Header == NoHeader || len(above) == 0 {
		return nil, nil
	}
	first := h.rows[0]
	var header *headRow
	for _, row := range slices.Backward(above[max(len(above)-4, 0):]) {
		if row.Comment {
			// numpy.savetxt writes its header as a comment.
			if header == nil && row.width == first.width && (titleOf(row.Cell(0)) != "" && row.from.Separator != delimited.Spaces ||
				calendarTitle().MatchString(folded(row.Cell(0))) || listed(row.Cells) != "") {
				header = row
			}
			continue
		}
		filled := len(slices.DeleteFunc(slices.Clone(row.Cells), func(cell []byte) bool { return len(cell) == 0 }))
		titled := titleOf(row.Cell(h.margin)) != ""
		if row.isData || filled == 1 && (first.width-h.margin > 2 || first.width-h.margin == 2 && !titled && row.width < first.width) {
			continue
		}
		if row.width == first.width && titled {
			return row, r.checkNothingBetween(above, row, first)
		}
		if header == nil || header.Comment || row.width == first.width && repeatsItself(header.Cells) {
			header = row
		}
	}
	if header == nil {
		return nil, r.checkNoBareName(above[len(above)-1], first)
	}
	if header.from.Separator == delimited.Spaces && first.AfterBlank && r.options.Header == "" && r.options.Layout == "" &&
		kindOf(first.Cell(0)) == numeric && titleOf(header.Cell(0)) == "" && listed(header.Cells) == "" {
		return nil, nil // a title that happens to have a word for each column
	}
	if header.width == first.width {
		return header, r.checkNothingBetween(above, header, first)
	}
	return r.unevenHeader(header, h)
}

// checkNoBareName refuses a "title" that looks like the name of a node whose values are missing.
func (r *reader) checkNoBareName(title, first *headRow) error {
	name := title.Cell(0)
	next := first.Cell(0)
	if title.Comment || first.AfterBlank || title.width != 1 || title.Width == 1 || kindOf(next) != word || titleOf(next) != "" ||
		bytes.Count(name, []byte(" ")) != bytes.Count(next, []byte(" ")) {
		return nil
	}
	return r.errorAt(title.Line, 1, "%.40q has no values; give it some, or pass --header no if it is a title", name)
}

// checkNothingBetween refuses a row below the header that is no row of units, but has a label like the data's.
func (r *reader) checkNothingBetween(above []*headRow, header, first *headRow) error {
	for _, row := range above[slices.Index(above, header)+1:] {
		label := kindOf(row.Cell(0))
		if !row.Comment && (label == numeric || label == moment || row.isData ||
			label == word && kindOf(first.Cell(0)) == word && titleOf(header.Cell(0)) == NodeRows && !isUnit(row.Cell(0))) {
			return r.errorAt(row.Line, 1, "this row lies between the header and the first row of numbers; give it numbers, or remove it")
		}
	}
	return nil
}

func isUnit(cell []byte) bool {
	name := folded(cell)
	return name == "" || name == "unit" || name == "units" || (name[0] == '(' || name[0] == '[') && kindOf(cell) == word
}

// repeatsItself tells a row of units from a row of names.
func repeatsItself(cells [][]byte) bool {
	last := len(cells) - 1
	return last > 0 && slices.Equal(cells[last], cells[last-1]) || isUnit(cells[last])
}

// unevenHeader decides on a text row whose width is not the data's.
func (r *reader) unevenHeader(row *headRow, h head) (*headRow, error) {
	first := h.rows[0]
	titled := titleOf(row.Cell(h.margin)) != ""
	labels := h.column(h.margin)
	prose := row.from.Separator == delimited.Spaces || first.AfterBlank || isProse(row.Cells)
	switch {
	case row.width == first.width-1 && !titled && (!prose || listed(row.Cells) != "") && (kindOf(labels[0]) >= moment || len(labels) > 1 && counts(labels)):
		return row, nil // R leaves out the title of the row names
	case r.options.Header == "" && prose && !titled && listed(row.Cells) == "":
		return nil, nil
	case r.options.Header == "" && !titled && titleOf(first.Cell(h.margin)) != "":
		return nil, nil
	case row.width > first.width && titled:
		return row, nil // the body reports the missing value, unless its column is skipped
	}
	return nil, r.errorAt(first.Line, min(row.width, first.width),
		"this row has %d cells, but the header in row %d has %d; give each column one name and one value, or pass --header no if row %d is a title",
		first.width, row.Line, row.width, row.Line)
}

// startsWithHeader decides whether a first row of numbers names the columns, as in "node,1,2,3".
func (r *reader) startsWithHeader(h head) (bool, error) {
	if r.options.Header != "" {
		return r.options.Header == WithHeader, nil
	}
	first := h.rows[0]
	cells := first.Cells[min(h.margin, len(first.Cells)-1):]
	corner := kindOf(cells[0])
	if corner != numeric {
		cells = cells[1:]
	}
	if len(h.rows) == 1 {
		return corner == word && titleOf(first.Cell(h.margin)) != "" && counts(cells) && len(cells) > 1, nil
	}
	below := kindOf(h.rows[1].Cell(h.margin))
	switch {
	case corner == word && (below == numeric || below == moment):
		return true, nil
	case corner == word && titleOf(first.Cell(h.margin)) != "" && (len(first.Cell(h.margin)) > 1 || counts(cells)):
		return true, nil
	case corner == blank && below != blank && counts(cells) && (below != numeric || counts(h.column(h.margin)[1:])):
		return true, nil
	case corner == blank && below >= moment && evenStep(cells) > 0:
		return true, nil
	case corner == moment || !counts(cells) || len(cells) < noticeable:
		return false, nil
	case len(cells) >= suspiciousRow:
		return false, r.errorAt(first.Line, h.margin, "this row counts %s, %s, %s..., so it may be a header or energy; pass --header yes or --header no",
			cells[0], cells[1], cells[2])
	}
	r.notef("row %d counts %s, %s, %s... and was read as energy; if it is a header, pass --header yes", first.Line, cells[0], cells[1], cells[2])
	return false, nil
}

func (r *reader) noteTitles(above []*headRow, header *headRow) {
	var titles []*headRow
	for _, row := range above {
		if row != header && !row.Comment {
			titles = append(titles, row)
		}
	}
	if len(titles) == 1 {
		r.notef("left out the text in row %d, above the values", titles[0].Line)
	} else if len(titles) > 1 {
		r.notef("left out %d rows of text above the values, from row %d on", len(titles), titles[0].Line)
	}
}

// column returns the sampled cells of one column, without a last row of totals or text.
func (h head) column(index int) [][]byte {
	var cells [][]byte
	for i, row := range h.rows {
		if i == 0 || row.isData && !isSummary(row.Cell(h.margin)) {
			cells = append(cells, row.Cell(index))
		}
	}
	return cells
}

package energyfile

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/dss-workbench/workbench/internal/input/delimited"
)

// maxTitledColumns bounds the search for columns that are not energy. A wider table has a column for each slot.
const maxTitledColumns = 10_000

// shape says which cells of the rows are what.
type shape struct {
	layout Layout
	// body is placed before the first row of data.
	body delimited.Scanner
	// header has a cell for each column, or is nil. widthLine is the row that set the width.
	header    [][]byte
	widthLine int
	width     int
	// Columns before margin are empty, and those from there up to labelsEnd label the rows.
	margin, labelsEnd int
	// values lists the columns of energy, and strays those of labels that stand among them.
	values, strays []int
	// naming lists the columns that together give a row its name, or its slot.
	naming []int
}

func (r *reader) findShape(scanner delimited.Scanner) (*shape, error) {
	h, err := r.findHead(scanner)
	if err != nil {
		return nil, err
	}
	first := h.rows[0]
	s := &shape{body: first.from, width: first.width, widthLine: first.Line, margin: h.margin}
	if h.header != nil {
		s.header = h.header.whole()
		if len(s.header) == s.width-1 && titleOf(s.title(s.margin)) == "" {
			s.header = slices.Insert(s.header, 0, nil)
		}
		s.width = len(s.header)
		s.widthLine = h.header.Line
	} else {
		// A first row that is short of its last value is the one to blame.
		for _, row := range h.rows {
			if row.width > s.width && row.width == usualWidth(h.rows) && len(h.rows) > 2 {
				s.width, s.widthLine = row.width, row.Line
			}
		}
	}
	if s.width > delimited.MaxCells {
		return nil, r.errorf("row %d is past the limit of %d columns; write a row for each slot instead", s.widthLine, delimited.MaxCells)
	}
	s.labelsEnd, err = r.findLabels(h, s)
	if err != nil {
		return nil, err
	}
	s.values, err = r.findValues(h, s)
	if err != nil {
		return nil, err
	}
	s.layout, err = r.findLayout(h, s)
	if err != nil {
		return nil, err
	}
	s.naming = s.findNaming()
	return s, nil
}

// labels lists all the columns that label the rows.
func (s *shape) labels() []int {
	var columns []int
	for column := s.margin; column < s.labelsEnd; column++ {
		columns = append(columns, column)
	}
	return append(columns, s.strays...)
}

// findNaming prefers a column titled "node" or "slot" to an index or a date beside it.
func (s *shape) findNaming() []int {
	columns := s.labels()
	for _, column := range columns {
		if title := s.title(column); s.layout == NodeRows && titleOf(title) == NodeRows || s.layout == SlotRows && folded(title) == "slot" {
			return []int{column}
		}
	}
	if len(columns) > 1 && s.header != nil && len(s.title(columns[0])) == 0 {
		return columns[1:]
	}
	return columns
}

// title returns the header's cell, which is empty if there is none.
func (s *shape) title(column int) []byte {
	if column < len(s.header) {
		return s.header[column]
	}
	return nil
}

// isText reports whether a column holds words or times and no number, so it cannot be damaged energy.
func isText(cells [][]byte) bool {
	text := false
	for _, cell := range cells {
		switch kindOf(cell) {
		case numeric:
			return false
		case word, moment:
			text = true
		case damaged:
			text = text || !delimited.IsMissing(cell) && bytes.ContainsAny(cell, "-:_")
		}
	}
	return text
}

// findLabels returns where the columns that label the rows end.
func (r *reader) findLabels(h head, s *shape) (int, error) {
	labelled, err := r.hasLabels(h, s)
	if !labelled || err != nil {
		return s.margin, err
	}
	end := s.margin + 1
	for ; end < min(s.width-1, sampledCells); end++ {
		if more, err := r.isFurtherLabel(h, s, end); err != nil {
			return 0, err
		} else if !more {
			break
		}
	}
	if end > s.margin+1 {
		r.notef("columns %d to %d were read as labels", s.margin+1, end)
	}
	return end, nil
}

// isFurtherLabel recognises a time after a date, a slot after an index, and the like.
func (r *reader) isFurtherLabel(h head, s *shape, column int) (bool, error) {
	cells := h.column(column)
	title := s.title(column)
	first := s.title(s.margin)
	firstKind, kind := titleOf(first), titleOf(title)
	nodesAndSlots := firstKind != "" && kind != "" && firstKind != kind
	if nodesAndSlots && column == s.width-2 && (len(title) > 1 || isText(cells)) {
		return false, r.errorAt(s.widthLine, column, "there is a column of nodes and a column of slots, so a row holds one value; "+
			"pivot the table to a column for each node")
	}
	switch name := folded(title); {
	case isText(cells):
		return s.header != nil && (len(cells) > 1 || titleOf(title) != "") || kindOf(cells[0]) == moment, nil
	case len(name) > 1 && nodeTitle().MatchString(name):
		return indexTitle().MatchString(folded(first)), nil
	case !calendarTitle().MatchString(name) || r.skips(s, column):
		return false, nil
	case evenStep(cells) > 0, len(cells) == 1, evenStep(h.column(s.margin)) == 0:
		return true, nil
	}
	return false, r.errorAt(s.widthLine, column, "%.40q may be a part of the time or a node; pass --skip-column %d, or rename the node", title, column+1)
}

func (r *reader) skips(s *shape, column int) bool {
	return slices.ContainsFunc(r.options.Skip, func(name string) bool { return s.columnNamed(name) == column })
}

// columnNamed returns the column with that header or number, or −1.
func (s *shape) columnNamed(name string) int {
	column := slices.IndexFunc(s.header, func(title []byte) bool { return bytes.EqualFold(title, []byte(name)) })
	if number, err := strconv.Atoi(name); column < 0 && err == nil && number >= 1 && number <= s.width {
		return number - 1
	}
	return column
}

func (r *reader) hasLabels(h head, s *shape) (bool, error) {
	if r.options.FirstColumn != "" {
		return r.options.FirstColumn != Energy, nil
	}
	cells := h.column(s.margin)
	corner := s.title(s.margin)
	switch {
	case s.width-s.margin < 2:
		return false, nil
	case isText(cells):
		return true, nil
	case s.header != nil && (titleOf(corner) != "" || indexTitle().MatchString(folded(corner))):
		return true, nil
	case s.header != nil && kindOf(corner) == word && counts(s.header[s.margin+1:min(s.width, sampledCells)]):
		return true, nil
	case s.header != nil && (listed([][]byte{corner}) != "" || kindOf(corner) == numeric):
		return false, nil
	case len(cells) < noticeable || evenStep(cells) == 0 || slices.EqualFunc(cells, h.column(s.margin+1), bytes.Equal):
		return false, nil
	}
	return r.risingColumnIsLabels(h, s, cells)
}

// risingColumnIsLabels decides on an untitled first column that rises in even steps.
func (r *reader) risingColumnIsLabels(h head, s *shape, cells [][]byte) (bool, error) {
	start := string(bytes.Join(cells[:noticeable], []byte(", "))) + "..."
	switch layout := r.options.Layout; {
	case counts(cells) && (layout == SlotRows || layout == "" && s.header != nil):
		r.notef("column %d counts %s and was read as labels; if it is energy, pass --first-column energy", s.margin+1, start)
		return true, nil
	case len(cells) >= suspiciousColumn && (layout == SlotRows || layout == "" && (counts(cells) || len(cells) >= suspiciousRow)):
		return false, r.errorAt(h.rows[0].Line, s.margin, "this column runs %s, so it may hold slots, node numbers or energy; "+
			"pass --layout slots --first-column labels for slots, --layout nodes --first-column labels for node numbers, or --first-column energy", start)
	case counts(cells) || len(cells) >= suspiciousColumn:
		r.notef("column %d runs %s and was read as energy; if it numbers the rows, pass --first-column labels and --layout", s.margin+1, start)
	}
	return false, nil
}

// findValues lists the columns after the labels, less those that are skipped.
func (r *reader) findValues(h head, s *shape) ([]int, error) {
	skipped := map[int]bool{}
	for _, name := range r.options.Skip {
		column := s.columnNamed(name)
		if column < 0 {
			return nil, r.errorf("there is no column %q to skip; give its header, or its number from 1 to %d", name, s.width)
		}
		if column == s.margin && column < s.labelsEnd {
			return nil, r.errorf("column %q holds labels, not energy; to leave the first column unread, pass --first-column ignore", name)
		}
		skipped[column] = true
	}
	values := make([]int, 0, max(s.width-s.labelsEnd, 0))
	for column := s.labelsEnd; column < s.width; column++ {
		switch {
		case len(skipped) > 0 && skipped[column]:
		case column >= s.width-2 && isSummary(s.title(column)):
			r.notef("left out column %d, %q, as a summary of the others", column+1, s.title(column))
		case s.width <= maxTitledColumns && isRemarkTitle(s.title(column)):
			r.notef("left out column %d, %q, as remarks", column+1, s.title(column))
		case s.width <= maxTitledColumns && r.options.FirstColumn != Energy && isLabelTitle(s.title(column)):
			r.notef("column %d, %q, was read as labels", column+1, s.title(column))
			s.strays = append(s.strays, column)
		default:
			values = append(values, column)
		}
	}
	if len(values) == 0 {
		return nil, r.errorAt(h.rows[0].Line, s.labelsEnd, "%w", errNoData)
	}
	return values, nil
}

func (r *reader) findLayout(h head, s *shape) (Layout, error) {
	if r.options.Layout != "" {
		return r.options.Layout, nil
	}
	var titles [][]byte
	for _, column := range s.values[:min(len(s.values), sampledCells)] {
		titles = append(titles, s.title(column))
	}
	for _, column := range s.labels() {
		labels := h.column(column)
		title := titleOf(s.title(column))
		named := kindOf(labels[0]) == word && listed(labels) != SlotRows
		switch {
		case title == SlotRows && named && (evenStep(titles) > 0 || listed(titles) == SlotRows):
			return NodeRows, nil // "slot" titles the header's own row: slot,1,2,3
		case title == NodeRows && listed(labels) == SlotRows:
			return SlotRows, nil
		case title != "":
			return title, nil
		case listed(labels) != "":
			return listed(labels), nil
		}
	}
	labelled := s.labelsEnd > s.margin
	switch across := listed(titles); {
	case across == SlotRows:
		return NodeRows, nil
	case across == NodeRows:
		return SlotRows, nil
	case labelled && isText(h.column(s.margin)), !labelled && (s.header == nil || counts(titles)):
		return NodeRows, nil
	case labelled && s.header != nil && isText(titles) && evenStep(h.column(s.margin)) > 0:
		return SlotRows, nil
	}
	return "", r.errorAt(s.widthLine, s.margin, "nothing tells whether a row is a node or a slot; "+
		`pass --layout nodes or --layout slots, or add a first column titled "node" or "slot"`)
}

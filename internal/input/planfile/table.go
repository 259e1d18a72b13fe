package planfile

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/dss-workbench/workbench/internal/input/delimited"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// headings lists what nodes, alpha and beta may be called.
var headings = [3][]string{{"nodes", "stage", "s", "m"}, {"alpha", "α"}, {"beta", "β"}}

// layout says in which columns nodes, alpha and beta stand, and how many columns there are.
type layout struct {
	columns [3]int
	width   int
}

// headerLayout reports whether the row names each of the three columns.
func headerLayout(name string, row *delimited.Row) (found layout, isHeader bool, err error) {
	names := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		names[i] = strings.ToLower(width.Narrow.String(string(cell)))
	}
	found.width = len(names)
	for field, spellings := range headings {
		at := slices.IndexFunc(spellings, func(spelling string) bool { return slices.Contains(names, spelling) })
		if at < 0 {
			return layout{}, false, nil
		}
		found.columns[field] = slices.Index(names, spellings[at])
	}
	for _, column := range found.columns {
		if slices.Contains(names[column+1:], names[column]) {
			return layout{}, false, fmt.Errorf("%s:%d: there are two columns %s; keep one", name, row.Line, names[column])
		}
	}
	return found, true, nil
}

// findBody passes any title, and returns the scanner at the first stage.
func findBody(name string, scanner delimited.Scanner) (delimited.Scanner, layout, error) {
	var row delimited.Row
	titled := false
	for start := scanner; scanner.Next(&row); start = scanner {
		if found, isHeader, err := headerLayout(name, &row); isHeader || err != nil {
			return scanner, found, err
		}
		switch {
		case row.Comment:
		case !delimited.IsNumber(row.Cell(0)) || !delimited.IsNumber(row.Cell(1)):
			titled = true
		case !titled:
			return start, layout{[3]int{0, 1, 2}, 3}, nil
		}
	}
	// Text above the numbers may be a header in another order, so the columns are not guessed.
	return scanner, layout{}, fmt.Errorf("%s: found no plan; give the header nodes,alpha,beta and then a row for each stage, or the JSON of 'workbench protect'", name)
}

func parseTable(name string, text []byte, mark delimited.Mark) (*File, error) {
	scanner, found, err := findBody(name, delimited.NewScanner(text, mark))
	if err != nil {
		return nil, err
	}
	numbers := delimited.Numbers{Mark: mark, Body: scanner, Counts: func(column int) bool { return slices.Contains(found.columns[:], column) }}
	file := &File{}
	var row delimited.Row
	for scanner.Next(&row) {
		if row.Comment {
			continue
		}
		// Only the last stage has no beta. What follows it after a gap is another table, or a footer.
		ended := len(file.stages) > 1 && file.stages[len(file.stages)-1].beta == nil
		if ended && row.AfterBlank && !delimited.IsNumber(row.Cell(found.columns[0])) {
			break
		}
		if len(file.stages) == protect.MaxNodes {
			return nil, fmt.Errorf("%s: there are more than the limit of %d stages", name, protect.MaxNodes)
		}
		s, err := found.stage(fmt.Sprintf("%s:%d", name, row.Line), &row, &numbers)
		if err != nil {
			return nil, err
		}
		file.stages = append(file.stages, s)
	}
	file.Note = numbers.Note
	return file, file.settle(name)
}

func (l layout) stage(place string, row *delimited.Row, numbers *delimited.Numbers) (stage, error) {
	if len(row.Cells) > l.width {
		return stage{}, fmt.Errorf("%s: the row has %d cells for %d columns; check its separators, and name the columns in a header", place, len(row.Cells), l.width)
	}
	var values [3]*rat.Rat
	for field, column := range l.columns {
		if cell := row.Cell(column); !delimited.IsMissing(cell) {
			value, err := numbers.Parse(cell)
			if err != nil {
				return stage{}, fmt.Errorf("%s: %s: %w", place, headings[field][0], err)
			}
			values[field] = &value
		}
	}
	nodes, err := nodeCount(place, values[0])
	return stage{place, nodes, values[1], values[2]}, err
}

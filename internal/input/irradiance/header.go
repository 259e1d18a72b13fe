package irradiance

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/dss-workbench/workbench/internal/base/lazy"
	"github.com/dss-workbench/workbench/internal/input/delimited"
)

const (
	maxPreambleRows = 200
	maxColumns      = 10_000
	listedColumns   = 24
)

// table is a file's header, and the place below it.
type table struct {
	titles []string
	line   int
	body   delimited.Scanner
	// summed lists the columns that the options name.
	summed []int
}

func (t *table) describe() string {
	var titles []string
	for _, column := range t.summed {
		titles = append(titles, fmt.Sprintf("%.60q", t.titles[column]))
	}
	return strings.Join(titles, " + ")
}

// findTable takes the first row that has all the columns. A preamble may use other separators
// than the table does, so each is tried.
func (t *trace) findTable(text []byte) (*table, error) {
	if start := bytes.TrimSpace(text[:min(len(text), 64)]); bytes.HasPrefix(start, []byte("{")) {
		return nil, t.errorf("this is JSON; download the data as CSV")
	}
	sniffed := delimited.NewScanner(text, t.options.Decimal)
	var likeliest, alone *table
	var likeliestMatches int
	for _, separator := range []byte{sniffed.Separator, ',', ';', '\t', delimited.Spaces} {
		sniffed.Separator = separator
		for _, candidate := range headers(sniffed) {
			found := 0
			for _, name := range t.options.Columns {
				found += min(len(matches(candidate.titles, name)), 1)
			}
			switch complete := found > 0 && found == len(t.options.Columns); {
			case complete && len(candidate.titles) > 1:
				return candidate, t.resolve(candidate)
			case complete && alone == nil:
				alone = candidate
			case likeliest == nil, found > likeliestMatches,
				found == likeliestMatches && separator != delimited.Spaces && len(candidate.titles) >= len(likeliest.titles):
				likeliest, likeliestMatches = candidate, found
			}
		}
	}
	if alone != nil {
		likeliest = alone
	}
	if likeliest == nil {
		return nil, t.errorf("found no header with numbers below it in the first %d rows; give a table with a name above each column", maxPreambleRows)
	}
	return likeliest, t.resolve(likeliest)
}

// headers returns the rows of text that have a row of their width with a number shortly below.
func headers(scanner delimited.Scanner) []*table {
	var found, pending []*table
	var row delimited.Row
	for range maxPreambleRows {
		if !scanner.Next(&row) {
			break
		}
		if len(row.Cells) > maxColumns {
			continue
		}
		if !slices.ContainsFunc(row.Cells, delimited.IsNumber) || startsWithWords(row.Cells) {
			candidate := &table{line: row.Line, body: scanner}
			for _, cell := range row.Cells {
				candidate.titles = append(candidate.titles, string(cell))
			}
			pending = append(pending[max(len(pending)-maxUnitRows, 0):], candidate)
			continue
		}
		pending = slices.DeleteFunc(pending, func(candidate *table) bool {
			fits := 2*len(candidate.titles) > len(row.Cells) && 2*row.Width > len(candidate.titles)
			if fits {
				found = append(found, candidate)
			}
			return fits
		})
	}
	return found
}

func startsWithWords(cells [][]byte) bool {
	return len(cells) > 2 && !slices.ContainsFunc(cells[:3], func(cell []byte) bool { return len(cell) == 0 || cell[0] < 'A' })
}

var trailingUnit = lazy.Regexp(`(?: \([^()]*\)| ?\[[^\[\]]*\]|\([^()]*/[^()]*\))$`)

func folded(title string) string {
	return strings.Join(strings.Fields(strings.ToLower(strings.ReplaceAll(norm.NFKC.String(title), "_", " "))), " ")
}

// matches returns the columns that name could mean, at the first degree of strictness that finds any.
func matches(titles []string, name string) []int {
	for _, alternative := range append([]string{name}, strings.Split(name, "|")...) {
		wanted := folded(alternative)
		for _, same := range []func(string) bool{
			func(title string) bool { return title == alternative },
			func(title string) bool { return folded(title) == wanted },
			func(title string) bool { return trailingUnit().ReplaceAllString(folded(title), "") == wanted },
		} {
			var columns []int
			for column, title := range titles {
				if title != "" && same(title) {
					columns = append(columns, column)
				}
			}
			if columns != nil {
				return columns
			}
		}
	}
	return nil
}

func (t *trace) resolve(header *table) error {
	if len(t.options.Columns) == 0 {
		return t.errorf("say with --column which to read; row %d has %s", header.line, list(header.titles, ""))
	}
	for _, name := range t.options.Columns {
		switch columns := matches(header.titles, name); {
		case len(columns) == 0:
			return t.errorf("there is no column %.60q; row %d has %s", name, header.line, list(header.titles, name))
		case len(columns) > 1:
			return t.errorAt(header.line, columns[1], "%.60q could mean %.60q in column %d or %.60q; give the full name, or rename one",
				name, header.titles[columns[0]], columns[0]+1, header.titles[columns[1]])
		case slices.Contains(header.summed, columns[0]):
			return t.errorf("--column names %.60q twice; name it once, and multiply with --scale", header.titles[columns[0]])
		default:
			header.summed = append(header.summed, columns[0])
		}
	}
	return nil
}

// list quotes the titles. If they are many, those that contain the wanted name come first.
func list(titles []string, wanted string) string {
	var near, others []string
	for _, title := range titles {
		quoted := fmt.Sprintf("%.60q", title)
		if len(titles) > listedColumns && strings.Contains(folded(title), folded(wanted)) {
			near = append(near, quoted)
		} else {
			others = append(others, quoted)
		}
	}
	text := strings.Join(append(near, others...)[:min(len(titles), listedColumns)], ", ")
	if more := len(titles) - listedColumns; more > 0 {
		text += fmt.Sprintf(" and %d more", more)
	}
	return text
}

package reports

import (
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
)

// columnGap is the space between two columns of a terminal's table.
const columnGap = 2

var narrow = &runewidth.Condition{}

// Wrap breaks a text at spaces into lines of at most that width. A longer word stays whole.
func Wrap(text string, width int) []string {
	if narrow.StringWidth(text) <= width {
		return []string{text}
	}
	lines := []string{""}
	for word := range strings.FieldsSeq(text) {
		switch last := &lines[len(lines)-1]; {
		case *last == "":
			*last = word
		case narrow.StringWidth(*last+" "+word) <= width:
			*last += " " + word
		default:
			lines = append(lines, word)
		}
	}
	return lines
}

// fitted wraps the widest columns of a table until it fits. It returns false if not even their longest words do.
func fitted(texts [][]string, width int) ([][]string, bool) {
	widths, least := make([]int, len(texts[0])), make([]int, len(texts[0]))
	for _, row := range texts {
		for column, text := range row {
			widths[column] = max(widths[column], narrow.StringWidth(text))
			for word := range strings.FieldsSeq(text) {
				least[column] = max(least[column], narrow.StringWidth(word))
			}
		}
	}
	excess := columnGap*len(widths) - 1 - width // the rule under the heading is one longer than the last column
	for _, w := range widths {
		excess += w
	}
	for ; excess > 0; excess-- {
		widest := -1
		for column, w := range widths {
			if w > least[column] && (widest < 0 || w > widths[widest]) {
				widest = column
			}
		}
		if widest < 0 {
			return texts, false
		}
		widths[widest]--
	}
	wrapped := make([][]string, len(texts))
	for i, row := range texts {
		wrapped[i] = slices.Clone(row)
		for column, text := range row {
			wrapped[i][column] = strings.Join(Wrap(text, widths[column]), "\n")
		}
	}
	return wrapped, true
}

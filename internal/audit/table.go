package audit

import (
	"fmt"

	"github.com/dss-workbench/workbench/rat"
)

// Table is text and exact numbers in rows and columns.
type Table struct {
	Title   string   `json:"title"`
	Columns []string `json:"columns"`
	// Rows has every cell as text, with exact numbers as rat.Rat writes them.
	Rows [][]string `json:"rows"`

	numbers map[position]rat.Rat
}

type position struct{ row, column int }

// Text is a cell of plain words.
type Text string

func (t Text) String() string { return string(t) }

// Add appends a row. A cell that is a rat.Rat stays a number.
func (t *Table) Add(cells ...fmt.Stringer) {
	if t.numbers == nil {
		t.numbers = map[position]rat.Rat{}
	}
	row := make([]string, len(cells))
	for column, cell := range cells {
		row[column] = cell.String()
		if number, ok := cell.(rat.Rat); ok {
			t.numbers[position{len(t.Rows), column}] = number
		}
	}
	t.Rows = append(t.Rows, row)
}

// Number returns the exact number in a cell, counted from 0, or false if the cell is text.
// JSON holds only the text.
func (t Table) Number(row, column int) (rat.Rat, bool) {
	number, ok := t.numbers[position{row, column}]
	return number, ok
}

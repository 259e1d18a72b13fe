// Package energyfile reads tables of energy arrivals as people have them: delimited text,
// JSON, xlsx, and matrices pasted from MATLAB or NumPy.
//
// Every format is first rewritten as delimited text, so one set of rules finds the header,
// the labels and the layout. Values are exact, and what could be read in two ways is refused.
package energyfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/input/delimited"
	"github.com/dss-workbench/workbench/internal/input/textfile"
	"github.com/dss-workbench/workbench/rat"
)

// The size limits.
const (
	maxBytes      = 2<<30 - 1<<20
	maxValues     = 200_000_000
	maxLongValues = 20_000_000 // in nodes that need Node.Exact
	maxNodes      = 1_000_000
	maxNameLength = 1000
)

// Table is the energy that each node harvests in each slot.
type Table struct {
	Nodes []Node
	Slots int
	// Notes say what was read and what was left out. Each starts with the file's name.
	Notes []string
}

// Node is one node's arrivals, none of them negative.
type Node struct {
	// Name is empty if the file names no nodes.
	Name string
	// The arrival in slot l, counted from 0, is Units[l]/Per. The sum of Units fits an int64.
	Units []int64
	Per   int64
	// Exact replaces Units for a node with fractions, or with too many digits for them.
	Exact []rat.Rat
}

// At returns the arrival in a slot, counted from 0.
func (n Node) At(slot int) rat.Rat {
	if n.Exact != nil {
		return n.Exact[slot]
	}
	return rat.New(n.Units[slot], n.Per)
}

// ReadFile reads the file at path, or stdin if path is "-". The content decides the format.
func ReadFile(ctx context.Context, path string, stdin io.Reader, options Options) (*Table, error) {
	raw, err := textfile.Load(ctx, path, stdin, maxBytes)
	if err != nil {
		return nil, err
	}
	return parse(ctx, textfile.Name(path), raw, options)
}

// reader holds one file's state on its way to a Table.
type reader struct {
	name    string
	options Options
	notes   []string
	// converted says that the text was rewritten from another format, whose numbers are plain.
	converted bool
	// untitled says that the format has no room for titles, so every row is the header or data.
	untitled bool
	// namedLists says that each row is a JSON list, after its name.
	namedLists bool
}

func parse(ctx context.Context, name string, raw []byte, options Options) (*Table, error) {
	r := &reader{name: name, options: options}
	scanner, err := r.open(ctx, raw)
	if err != nil {
		return nil, err
	}
	if r.converted && options.Decimal == delimited.Comma {
		return nil, r.errorf("--decimal comma applies only to delimited text; leave it out")
	}
	shape, err := r.findShape(scanner)
	if err != nil {
		return nil, err
	}
	table, err := r.readBody(ctx, shape)
	if err != nil {
		return nil, err
	}
	summary := fmt.Sprintf("%s: %s, %s (a row is a %s)", r.name,
		english.Plural(len(table.Nodes), "node", ""), english.Plural(table.Slots, "slot", ""), shape.layout.singular())
	table.Notes = append([]string{summary}, r.notes...)
	return table, nil
}

// open recognises the format and returns its rows.
func (r *reader) open(ctx context.Context, raw []byte) (delimited.Scanner, error) {
	if bytes.HasPrefix(raw, []byte("PK\x03\x04")) {
		return r.rewritten(r.fromWorkbook(ctx, raw))
	}
	if r.options.Sheet != "" {
		return delimited.Scanner{}, r.errorf("--sheet applies only to an xlsx workbook; leave it out")
	}
	text, err := textfile.Decode(r.name, raw, r.options.Encoding)
	if err != nil {
		return delimited.Scanner{}, err
	}
	if text.Guessed {
		r.notef("%s", textfile.GuessNote)
	}
	if start, found := findJSON(text.Bytes); found {
		return r.rewritten(r.fromJSON(ctx, text.Bytes, start))
	}
	if matrix, found := findMatrix(text.Bytes, r.options.Decimal); found {
		return r.rewritten(r.fromMatrix(ctx, matrix))
	}
	return delimited.NewScanner(text.Bytes, r.options.Decimal), nil
}

func (r *reader) rewritten(text []byte, err error) (delimited.Scanner, error) {
	r.converted = true
	return delimited.Scanner{Rest: text, Separator: '\t'}, err
}

func (r *reader) notef(format string, args ...any) {
	r.notes = append(r.notes, r.name+": "+fmt.Sprintf(format, args...))
}

func (r *reader) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", r.name, fmt.Errorf(format, args...))
}

// errorAt takes the column counted from 0.
func (r *reader) errorAt(line, column int, format string, args ...any) error {
	return r.errorf("row %d, column %d: %w", line, column+1, fmt.Errorf(format, args...))
}

var errNoData = errors.New("no energy values found; give a row of numbers for each node, such as 1,0,2")

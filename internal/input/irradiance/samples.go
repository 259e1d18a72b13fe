package irradiance

import (
	"context"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/input/delimited"
	"github.com/dss-workbench/workbench/rat"
)

// maxUnitRows is how many rows of units and the like may follow the header.
const maxUnitRows = 3

var (
	// No sensor's offset at night is this low, so it covers −999, −7999, −9900 and −9999.
	markersBelow = rat.Int(-900)
	otherMarkers = []rat.Rat{rat.Int(-99), rat.New(-999, 10), rat.New(-9999, 100), rat.Int(9999), rat.New(99999, 10), rat.Int(99999), rat.Int(999999)}
)

func (o Options) isMarker(value rat.Rat) bool {
	if o.Markers != nil {
		return slices.ContainsFunc(o.Markers, value.Equal)
	}
	return value.Cmp(markersBelow) <= 0 || slices.ContainsFunc(otherMarkers, value.Equal)
}

// sampleReader reads the rows below the header.
type sampleReader struct {
	*trace
	*table
	numbers delimited.Numbers
	clock   *clock

	negatives, missing int
	lowest             rat.Rat
	firstMissing       string
}

func (t *trace) readSamples(ctx context.Context, header *table) error {
	r := &sampleReader{trace: t, table: header}
	r.numbers = delimited.Numbers{Mark: t.options.Decimal, Body: header.body, Counts: func(int) bool { return true }}
	var row delimited.Row
	textRow, unitRows := 0, 0
	for scanner := header.body; scanner.Next(&row); {
		if ctx.Err() != nil {
			return fmt.Errorf("reading %s: %w", t.name, ctx.Err())
		}
		switch {
		case row.Comment:
		case r.isText(&row) && len(t.samples) == 0 && unitRows < maxUnitRows:
			unitRows++
		case textRow == 0 && r.isText(&row):
			textRow = row.Line
			if r.hasValue(&row) {
				t.notef("left out row %d and those below it, which are not samples", row.Line)
			}
		case textRow > 0 && !r.isSample(&row):
		case textRow > 0:
			return t.errorAt(textRow, 0, "this row is not a sample, but row %d below it is; mend or remove it", row.Line)
		default:
			if err := r.add(&row); err != nil {
				return err
			}
		}
	}
	if len(t.samples) == 0 {
		return t.errorf("there are no samples below the header in row %d; check the file", header.line)
	}
	return r.report()
}

// isText recognises units above the samples, and a legend or totals below them.
func (r *sampleReader) isText(row *delimited.Row) bool {
	if r.clock != nil {
		cell := row.Cell(r.clock.columns[0])
		return (startsAsText(cell) || len(cell) == 0 && !r.hasValue(row)) && !r.isSample(row)
	}
	first := row.Cell(0)
	if len(r.samples) > 0 {
		return startsAsText(first) && (row.AfterBlank || row.Width < len(r.titles)) && !r.hasValue(row) && !delimited.IsMissing(first)
	}
	return !r.hasValue(row) && !slices.ContainsFunc(row.Cells, delimited.IsNumber) && findClock(r.table, row) == nil &&
		(len(r.titles) > 1 || !delimited.IsMissing(first))
}

func (r *sampleReader) isSample(row *delimited.Row) bool {
	if r.clock == nil {
		return r.hasValue(row) && row.Width >= len(r.titles)
	}
	_, hasTime := r.clock.read(row)
	return hasTime
}

func startsAsText(cell []byte) bool { return len(cell) > 0 && (cell[0] < '0' || cell[0] > '9') }

func (r *sampleReader) hasValue(row *delimited.Row) bool {
	return slices.ContainsFunc(r.summed, func(column int) bool { return delimited.IsNumber(row.Cell(column)) })
}

func (r *sampleReader) add(row *delimited.Row) error {
	if len(row.Cells) > len(r.titles) || row.Width < len(r.titles) {
		return r.errorAt(row.Line, min(len(row.Cells), len(r.titles)), "this row has %d cells, but the header in row %d has %d; mend or remove it",
			row.Width, r.line, len(r.titles))
	}
	if len(r.samples) == maxSamples {
		return r.errorf("there are more samples than the limit of %d; use a part of the file", maxSamples)
	}
	if len(r.samples) == 0 {
		r.clock = findClock(r.table, row)
		if r.clock != nil {
			r.timed, r.order = true, r.clock.order
		} else if column := slices.IndexFunc(r.titles, isTimeTitle); column >= 0 && r.options.Interval == 0 && !delimited.IsNumber(row.Cell(column)) {
			return r.errorAt(row.Line, column, "cannot read the time %.40q; write times like 2024-01-31 13:00, or pass --interval to do without them", row.Cell(column))
		}
	}
	next := sample{line: row.Line}
	if r.clock != nil {
		var ok bool
		next.stamp, ok = r.clock.read(row)
		if !ok {
			return r.errorAt(row.Line, r.clock.columns[0], "cannot read the time %.60q; write it as in the rows above", r.clock.text(row))
		}
	}
	for _, column := range r.summed {
		value, err := r.reading(row, column)
		if err != nil {
			return r.errorAt(row.Line, column, "%w", err)
		}
		next.value = next.value.Add(value)
	}
	r.samples = append(r.samples, next)
	return nil
}

// reading returns a cell's value, which is 0 if it is negative or missing.
func (r *sampleReader) reading(row *delimited.Row, column int) (rat.Rat, error) {
	cell := row.Cell(column)
	value, err := r.numbers.Parse(cell)
	switch {
	case err == nil && r.options.isMarker(value), err != nil && delimited.IsMissing(cell):
		r.missing++
		if r.missing == 1 {
			r.firstMissing = fmt.Sprintf("row %d, column %d: %.40q", row.Line, column+1, cell)
		}
		return rat.Rat{}, nil
	case err == nil && value.Sign() < 0:
		r.negatives++
		r.lowest = rat.Min(r.lowest, value)
		return rat.Rat{}, nil
	}
	return value, err
}

func (r *sampleReader) report() error {
	missing := english.Plural(r.missing, "missing value", "")
	if r.missing > 0 && !r.options.ZeroMissing {
		return r.errorf("%s marks a missing value (%d in all); fill them in, or pass --missing zero to count them as no energy", r.firstMissing, r.missing)
	}
	if r.missing > 0 {
		r.notef("%s counted as 0, the first in %s", missing, r.firstMissing)
	}
	if r.negatives > 0 {
		r.notef("%s became 0 (the lowest was %.4g)", english.Plural(r.negatives, "negative reading", ""), r.lowest.Float64())
	}
	if r.numbers.Note != "" {
		r.notef("%s", r.numbers.Note)
	}
	return nil
}

// Package irradiance turns measured time series, such as NREL's MIDC, TMY3 and NSRDB files
// and those of PVGIS, into energy per slot.
package irradiance

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/input/delimited"
	"github.com/dss-workbench/workbench/internal/input/textfile"
	"github.com/dss-workbench/workbench/internal/input/timestamp"
	"github.com/dss-workbench/workbench/rat"
)

// The size limits.
const (
	maxBytes   = 1 << 30
	maxSamples = 10_000_000 // in a file, those that fill gaps included
	maxValues  = 60_000_000 // nodes times slots
)

// Options says what to read and how to convert it.
type Options struct {
	// Columns are added up. Each is a header, with or without its unit; "a|b" takes the first that a file has.
	Columns []string
	// Scale multiplies every value.
	Scale rat.Rat
	// Slot is the length of a slot, or 0 for one sample.
	Slot time.Duration
	// Watts says that a sample is power, held for one interval. The energy is then in joules.
	Watts bool
	// Interval is the time between samples, or 0 to take it from the file.
	Interval time.Duration
	// ZeroMissing counts missing samples as no energy. Otherwise they are errors.
	ZeroMissing bool
	// Markers, unless nil, replaces the usual numbers that stand for a missing value.
	Markers []rat.Rat
	// Trim cuts all files to the length of the shortest. Otherwise unequal lengths are an error.
	Trim      bool
	DateOrder timestamp.Order
	Decimal   delimited.Mark
	Encoding  string
}

// Result has a row of Energy for each file, all of one length.
type Result struct {
	Energy [][]rat.Rat
	// Slot is the length of a slot, or 0 if the files have no times.
	Slot time.Duration
	// Notes say what was read and what was changed.
	Notes []string
}

// trace is one file on its way to a row of energy.
type trace struct {
	name    string
	options Options
	notes   []string

	samples []sample
	// timed says that the samples have stamps, and order how to read their dates.
	timed    bool
	order    timestamp.Order
	interval time.Duration
	start    time.Time
	energy   []rat.Rat
}

type sample struct {
	line  int
	stamp timestamp.Stamp
	value rat.Rat
}

// Import reads the files at paths, where "-" is stdin.
func Import(ctx context.Context, paths []string, stdin io.Reader, options Options) (*Result, error) {
	if options.Scale.Sign() <= 0 {
		return nil, fmt.Errorf("--scale is %s; give a positive factor", options.Scale)
	}
	if first := slices.Index(paths, "-"); first >= 0 && slices.Contains(paths[first+1:], "-") {
		return nil, errors.New("standard input can be read only once; name the other files")
	}
	var traces []*trace
	values := 0
	for _, path := range paths {
		text, err := textfile.ReadFile(ctx, path, stdin, textfile.Options{Limit: maxBytes, Encoding: options.Encoding})
		if err != nil {
			return nil, err
		}
		t := &trace{name: textfile.Name(path), options: options}
		if err := t.convert(ctx, text); err != nil {
			return nil, err
		}
		values += len(t.energy)
		if values > maxValues {
			return nil, fmt.Errorf("the result is past the limit of %d values; choose a longer --slot", maxValues)
		}
		traces = append(traces, t)
	}
	return align(traces, options)
}

func (t *trace) convert(ctx context.Context, text textfile.Text) error {
	table, err := t.findTable(text.Bytes)
	if err != nil && text.Guessed {
		return fmt.Errorf("%w (%s)", err, textfile.GuessNote)
	} else if err != nil {
		return err
	}
	if err := t.readSamples(ctx, table); err != nil {
		return err
	}
	read := english.Plural(len(t.samples), "sample", "")
	values, err := t.spaceEvenly()
	if err != nil {
		return err
	}
	if t.interval > 0 {
		read += " of " + Spell(t.interval)
	}
	t.notes = slices.Insert(t.notes, 0, fmt.Sprintf("%s: %s from %s", t.name, read, table.describe()))
	t.samples = nil
	return t.addUp(values)
}

// addUp turns evenly spaced samples into slots, the first of which starts at the first sample.
func (t *trace) addUp(values []rat.Rat) error {
	o := t.options
	if t.interval == 0 && (o.Watts || o.Slot > 0) {
		return t.errorf("--slot and --watts need the time between samples, which this file does not show; pass it as --interval")
	}
	perSlot := 1
	if o.Slot > 0 {
		if o.Slot%t.interval != 0 {
			return t.errorf("a slot of %s is not a whole number of samples of %s; give a multiple of %[2]s as --slot", Spell(o.Slot), Spell(t.interval))
		}
		perSlot = int(min(o.Slot/t.interval, 2*maxSamples))
	}
	factor := o.Scale
	if o.Watts {
		factor = factor.Mul(rat.New(int64(t.interval), int64(time.Second)))
	}
	for slot := range slices.Chunk(values, perSlot) {
		var sum rat.Rat
		for _, value := range slot {
			sum = sum.Add(value)
		}
		t.energy = append(t.energy, sum.Mul(factor))
	}
	if rest := len(values) % perSlot; rest > 0 {
		t.notef("the last slot has only %d of its %d samples", rest, o.Slot/t.interval)
	}
	return nil
}

// align checks that slot l means the same in every file.
func align(traces []*trace, options Options) (*Result, error) {
	first := traces[0]
	shortest := slices.MinFunc(traces, func(a, b *trace) int { return len(a.energy) - len(b.energy) })
	result := &Result{Slot: max(options.Slot, first.interval)}
	for _, t := range traces {
		if t.interval != first.interval && t.interval > 0 && first.interval > 0 {
			differ := fmt.Sprintf("its samples are %s apart, and those of %s %s", Spell(t.interval), first.name, Spell(first.interval))
			if options.Slot == 0 {
				return nil, t.errorf("%s; give a common --slot, and --watts if they are power", differ)
			} else if !options.Watts {
				t.notef("%s, so their sums differ in scale; if they are power, pass --watts", differ)
			}
		}
	}
	for _, t := range traces {
		if extra := len(t.energy) - len(shortest.energy); extra > 0 && !options.Trim {
			return nil, t.errorf("it has %d slots, but %s has %d; pass --trim to cut all files to the shortest", len(t.energy), shortest.name, len(shortest.energy))
		} else if extra > 0 {
			t.notef("cut the last %s", english.Plural(extra, "slot", ""))
		}
		if t.timed && first.timed && !t.start.Equal(first.start) {
			t.notef("starts at %s, and %s at %s; slot 1 is the start of each", spellTime(t.start), first.name, spellTime(first.start))
		}
		result.Energy = append(result.Energy, t.energy[:len(shortest.energy)])
		result.Notes = append(result.Notes, t.notes...)
	}
	return result, nil
}

// Spell writes a duration as a flag would give it: 10m, not 10m0s.
func Spell(d time.Duration) string {
	return strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(d.String())
}

func spellTime(at time.Time) string {
	return strings.TrimPrefix(strings.TrimSuffix(at.Format(time.DateTime), ":00"), "0001-01-01 ")
}

func (t *trace) notef(format string, args ...any) {
	t.notes = append(t.notes, t.name+": "+fmt.Sprintf(format, args...))
}

func (t *trace) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.name, fmt.Errorf(format, args...))
}

// errorAt takes the column counted from 0.
func (t *trace) errorAt(line, column int, format string, args ...any) error {
	return t.errorf("row %d, column %d: %w", line, column+1, fmt.Errorf(format, args...))
}

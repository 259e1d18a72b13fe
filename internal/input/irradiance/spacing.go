package irradiance

import (
	"cmp"
	"slices"
	"time"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/input/timestamp"
	"github.com/dss-workbench/workbench/rat"
)

const day = 24 * time.Hour

// spacing is the time from each sample to the next, under one reading of the dates.
type spacing struct {
	order    timestamp.Order
	steps    []time.Duration
	interval time.Duration
	// irregular counts the steps that are not the interval, and splices those that join the months of a typical year.
	irregular, splices int
	leapDayLeftOut     bool
	// impossible is the line of a date that does not exist in this order, or 0.
	impossible int
}

// spaceEvenly returns a value for each interval from the first sample to the last.
func (t *trace) spaceEvenly() ([]rat.Rat, error) {
	values := make([]rat.Rat, 0, len(t.samples))
	if !t.timed {
		t.interval = t.options.Interval
		t.notef("found no times, so gaps in time cannot be seen")
		for _, s := range t.samples {
			values = append(values, s.value)
		}
		return values, nil
	}
	s, err := t.chooseSpacing()
	if err != nil {
		return nil, err
	}
	t.order, t.interval = s.order, s.interval
	t.start, _ = t.samples[0].stamp.Time(s.order)
	values = append(values, t.samples[0].value)
	var gaps, lost, firstGap int
	for i, step := range s.steps {
		intervals, err := t.intervalsIn(step, i)
		if err != nil {
			return nil, err
		}
		if intervals > 1 {
			gaps++
			lost += intervals - 1
			if gaps == 1 {
				firstGap = i
			}
			if len(t.samples)+lost > maxSamples {
				return nil, t.errorAfter(i, "a gap that is past the limit of %d samples; mend the time, or use a part of the file", maxSamples)
			}
		}
		values = append(append(values, make([]rat.Rat, intervals-1)...), t.samples[i+1].value)
	}
	if s.splices > 0 {
		t.notef("the months come from different years, and were joined as a typical year")
	} else if s.leapDayLeftOut {
		t.notef("has no 29 February, so 1 March follows 28 February")
	}
	missing := english.Plural(lost, "sample", "") + " in " + english.Plural(gaps, "gap", "")
	if gaps > 0 && !t.options.ZeroMissing {
		return nil, t.errorAfter(firstGap, "a gap in samples that are %s apart (missing in all: %s); fill them in, or pass --missing zero to count them as no energy", Spell(t.interval), missing)
	} else if gaps > 0 {
		t.notef("gaps in time counted as 0 (missing in all: %s), the first before row %d", missing, t.samples[firstGap+1].line)
	}
	return values, nil
}

// intervalsIn allows a logger's clock to be off by a twentieth of the interval.
func (t *trace) intervalsIn(step time.Duration, i int) (int, error) {
	switch {
	case step == 0:
		return 0, t.errorAfter(i, "so a time is repeated; remove one row, or give standard time if the clocks went back")
	case step < 0:
		return 0, t.errorAfter(i, "so time runs backwards; sort the rows, or give standard time if the clocks went back")
	case t.interval == 0 || t.interval > 366*day:
		return 0, t.errorAfter(i, "which leaves the time between samples unclear; pass it as --interval")
	case step == t.interval:
		return 1, nil
	}
	rounded := step.Round(t.interval)
	if rounded == 0 || (step-rounded).Abs() > t.interval/20 {
		return 0, t.errorAfter(i, "%s later, though samples are %s apart; resample the file to even steps", Spell(step), Spell(t.interval))
	}
	return int(min(rounded/t.interval, 2*maxSamples)), nil
}

// errorAfter is about the step from sample i to the next.
func (t *trace) errorAfter(i int, format string, args ...any) error {
	before, _ := t.samples[i].stamp.Time(t.order)
	after, _ := t.samples[i+1].stamp.Time(t.order)
	return t.errorf("row %d: %s follows %s, "+format, append([]any{t.samples[i+1].line, spellTime(after), spellTime(before)}, args...)...)
}

// chooseSpacing reads dates such as 01/02/2024 in the order that is given, or else in the only one that makes sense.
func (t *trace) chooseSpacing() (spacing, error) {
	given := cmp.Or(t.options.DateOrder, t.order)
	chosen := t.spacingIn(cmp.Or(given, timestamp.MonthFirst))
	if t.options.DateOrder == "" && t.samples[0].stamp.Swappable && (given == "" || chosen.impossible > 0) {
		other := t.spacingIn(map[bool]timestamp.Order{true: timestamp.MonthFirst, false: timestamp.DayFirst}[given == timestamp.DayFirst])
		switch {
		case other.impossible > 0:
		case chosen.impossible > 0, other.irregular == 0 && chosen.irregular > 0:
			chosen = other
		case slices.Equal(chosen.steps, other.steps), chosen.irregular == 0 && other.irregular > 0:
		default:
			return spacing{}, t.errorf("row %d: the dates can be read with the month or the day first; pass --date-order mdy or --date-order dmy", t.samples[0].line)
		}
	}
	if chosen.impossible > 0 {
		return spacing{}, t.errorf("row %d: the date does not exist in the order %s; mend it, or check --date-order", chosen.impossible, chosen.order)
	}
	return chosen, nil
}

func (t *trace) spacingIn(order timestamp.Order) spacing {
	s := spacing{order: order, interval: t.options.Interval}
	var last time.Time
	times := map[time.Duration]int{}
	for i, next := range t.samples {
		at, exists := next.stamp.Time(order)
		if !exists {
			s.impossible = next.line
			return s
		}
		step := at.Sub(last)
		if i > 0 {
			if !next.stamp.HasDate && step < -day/2 && step > -day {
				step += day
			}
			s.steps = append(s.steps, step)
			times[step]++
			commoner := times[step] > times[s.interval] || times[step] == times[s.interval] && step < s.interval
			if step > 0 && t.options.Interval == 0 && (s.interval == 0 || commoner) {
				s.interval = step
			}
		}
		last = at
	}
	for i, step := range s.steps {
		if step != s.interval {
			s.splice(i, t.samples[i].stamp, t.samples[i+1].stamp)
		}
	}
	return s
}

// splice measures a step within the calendar if it enters a month of another year, as in a
// typical meteorological year, or skips a leap day, which such files and NSRDB's leave out.
func (s *spacing) splice(i int, from, to timestamp.Stamp) {
	const commonYear = 2001
	entered, _ := to.Time(s.order)
	otherYear := from.Year != to.Year
	from.Year, to.Year = commonYear, commonYear
	before, _ := from.Time(s.order)
	after, _ := to.Time(s.order)
	if before.Month() == time.December && after.Month() == time.January {
		after = after.AddDate(1, 0, 0)
	}
	step := after.Sub(before)
	switch isNewYear := s.steps[i] == step; {
	case !to.HasDate || entered.Day() != 1 || isNewYear:
	case otherYear && step > 0 && step <= day:
		s.steps[i] = step
		s.splices++
	case step == s.interval:
		s.steps[i], s.leapDayLeftOut = step, true
	}
	if s.steps[i] != s.interval {
		s.irregular++
	}
}

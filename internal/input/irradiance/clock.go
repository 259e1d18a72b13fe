package irradiance

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dss-workbench/workbench/internal/base/lazy"
	"github.com/dss-workbench/workbench/internal/input/delimited"
	"github.com/dss-workbench/workbench/internal/input/timestamp"
)

// clock reads a row's time from one column or several.
type clock struct {
	columns []int
	parts   []part
	// order is what the header says of the dates, if anything.
	order timestamp.Order
}

// part adds what one cell says to a stamp.
type part func(cell string, stamp *timestamp.Stamp) bool

func (c *clock) with(column int, p part) {
	c.columns = append(c.columns, column)
	c.parts = append(c.parts, p)
}

func (c *clock) read(row *delimited.Row) (timestamp.Stamp, bool) {
	var stamp timestamp.Stamp
	for i, p := range c.parts {
		if !p(string(row.Cell(c.columns[i])), &stamp) {
			return stamp, false
		}
	}
	_, monthFirst := stamp.Time(timestamp.MonthFirst)
	_, dayFirst := stamp.Time(timestamp.DayFirst)
	return stamp, monthFirst || dayFirst
}

func (c *clock) text(row *delimited.Row) string {
	var cells []string
	for _, column := range c.columns {
		cells = append(cells, string(row.Cell(column)))
	}
	return strings.Join(cells, " ")
}

var (
	timeTitle = lazy.Regexp(`^(local |utc |unix )?(date|time|epoch|datum|zeit)`)
	zoneTitle = lazy.Regexp(`^([a-z]{1,2}[sd]t|utc|gmt|hhmm|time( \(hhmm\))?)$`)
	hourTitle = lazy.Regexp(`^(hour|hr|hh)\b`)
	timeUnit  = lazy.Regexp(`^(?:t|time|elapsed(?: time)?) ?[(\[ ](ms|s|sec|min|h)[)\]]?$`)
	units     = map[string]time.Duration{"ms": time.Millisecond, "s": time.Second, "sec": time.Second, "min": time.Minute, "h": time.Hour}
)

func isTimeTitle(title string) bool { return timeTitle().MatchString(folded(title)) }

// clockFinder knows a header and the first sample below it.
type clockFinder struct {
	clock
	titles, cells []string
}

// findClock returns nil if the row shows no time.
func findClock(header *table, row *delimited.Row) *clock {
	var f clockFinder
	for column, title := range header.titles {
		cell := string(row.Cell(column))
		if slices.Contains(header.summed, column) {
			title, cell = "", ""
		}
		f.titles = append(f.titles, folded(title))
		f.cells = append(f.cells, cell)
	}
	f.findDate()
	if stamp, _ := f.read(row); !stamp.HasClock {
		f.findTimeOfDay()
	}
	if f.parts == nil {
		return nil
	}
	return &f.clock
}

func (f *clockFinder) titled(names ...string) int {
	return slices.IndexFunc(f.titles, func(title string) bool { return slices.Contains(names, title) })
}

// first returns the first column whose title is wanted and whose cell p can read, or −1.
func (f *clockFinder) first(wanted func(title string) bool, p part) int {
	for column, cell := range f.cells {
		if wanted(f.titles[column]) && p(cell, &timestamp.Stamp{}) {
			f.with(column, p)
			return column
		}
	}
	return -1
}

func anyTitle(string) bool { return true }

func (f *clockFinder) findDate() {
	if column := f.first(anyTitle, remembering(writtenDate)); column >= 0 {
		if title := f.titles[column]; strings.Contains(title, "mm/dd") {
			f.order = timestamp.MonthFirst
		} else if strings.Contains(title, "dd/mm") {
			f.order = timestamp.DayFirst
		}
		return
	}
	year, month, day := f.titled("year", "yr", "yyyy"), f.titled("month", "mo", "mon"), f.titled("day", "dy")
	switch dayOfYear := f.titled("doy", "day of year", "jday"); {
	case month >= 0 && day >= 0:
		if year >= 0 {
			f.with(year, whole(func(n int, s *timestamp.Stamp) { s.Year = n }))
		}
		f.with(month, whole(func(n int, s *timestamp.Stamp) { s.Month = n }))
		f.with(day, whole(func(n int, s *timestamp.Stamp) { s.Day, s.HasDate = n, true }))
	case year >= 0 && dayOfYear >= 0:
		f.with(year, whole(func(n int, s *timestamp.Stamp) { s.Year = n }))
		f.with(dayOfYear, whole(func(n int, s *timestamp.Stamp) {
			date := time.Date(s.Year, time.January, n, 0, 0, 0, 0, time.UTC)
			s.Month = int(date.Month())
			s.Day = date.Day()
			s.HasDate = date.Year() == s.Year
		}))
	default:
		f.first(func(title string) bool { return timeTitle().MatchString(title) && !timeUnit().MatchString(title) }, numericDate)
	}
}

func (f *clockFinder) findTimeOfDay() {
	if f.first(anyTitle, writtenTime) >= 0 {
		return
	}
	if column := slices.IndexFunc(f.titles, timeUnit().MatchString); column >= 0 && f.parts == nil {
		f.with(column, elapsed(units[timeUnit().FindStringSubmatch(f.titles[column])[1]]))
		return
	}
	if f.first(hourTitle().MatchString, amount(time.Hour)) >= 0 {
		if column := f.titled("minute", "min", "mn"); column >= 0 {
			f.with(column, amount(time.Minute))
		}
		if column := f.titled("second", "sec"); column >= 0 {
			f.with(column, amount(time.Second))
		}
	} else if f.parts != nil {
		// MIDC's raw files give 13:05 as 1305, under the name of the time zone.
		f.first(zoneTitle().MatchString, whole(func(n int, s *timestamp.Stamp) {
			s.Clock += time.Duration(n/100)*time.Hour + time.Duration(n%100)*time.Minute
		}))
	}
}

// remembering spares reading the same date for each sample of its day.
func remembering(date part) part {
	var lastCell string
	var last timestamp.Stamp
	var ok bool
	return func(cell string, stamp *timestamp.Stamp) bool {
		if cell != lastCell {
			lastCell = cell
			ok = date(cell, &last)
		}
		*stamp = last
		return ok
	}
}

func writtenDate(cell string, stamp *timestamp.Stamp) (ok bool) {
	if start, end, isPeriod := strings.Cut(cell, "/"); isPeriod && len(start) == len(end) && len(start) >= len(time.DateOnly) {
		cell = start
	}
	*stamp, ok = timestamp.Parse(cell)
	return ok && stamp.HasDate
}

func writtenTime(cell string, stamp *timestamp.Stamp) bool {
	clock, ok := timestamp.Parse(cell)
	stamp.Clock += clock.Clock
	return ok && !clock.HasDate
}

// numericDate reads 20240131, 202401311300, Unix seconds or milliseconds, and a spreadsheet's serial days.
func numericDate(cell string, stamp *timestamp.Stamp) (ok bool) {
	value, err := strconv.ParseFloat(cell, 64)
	var at time.Time
	switch digits := len(cell); {
	case err != nil:
		return false
	case digits == 8 && value > 1.9e7:
		return writtenDate(fmt.Sprintf("%s-%s-%s", cell[:4], cell[4:6], cell[6:]), stamp)
	case (digits == 12 || digits == 14) && value > 1.9e11 && !strings.Contains(cell, "."):
		return writtenDate(cell[:8]+":"+cell[8:], stamp)
	case value > 1e12 && value < 4e12:
		at = time.UnixMilli(int64(value))
	case value > 5e8 && value < 4e9:
		at = time.UnixMilli(int64(math.Round(value * 1000)))
	case value > 25_569 && value < 73_000: // 1970 to 2099
		at = time.Unix(int64(math.Round((value-25_569)*24*60*60)), 0)
	default:
		return false
	}
	*stamp = stampOf(at)
	stamp.HasClock = value > 1e8 || value != math.Floor(value)
	return true
}

func stampOf(at time.Time) timestamp.Stamp {
	at = at.UTC()
	return timestamp.Stamp{Year: at.Year(), Month: int(at.Month()), Day: at.Day(), Clock: at.Sub(at.Truncate(24 * time.Hour)), HasDate: true, HasClock: true}
}

func whole(set func(int, *timestamp.Stamp)) part {
	return func(cell string, stamp *timestamp.Stamp) bool {
		n, err := strconv.Atoi(strings.TrimSuffix(cell, ".0"))
		set(n, stamp)
		return err == nil && n >= 0 && n <= 9999
	}
}

func amount(unit time.Duration) part {
	return func(cell string, stamp *timestamp.Stamp) bool {
		value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
		span := math.Round(value * float64(unit/time.Millisecond))
		stamp.Clock += time.Duration(span) * time.Millisecond
		return err == nil && span >= 0 && span < 3e12
	}
}

// elapsed counts from the start of a day, as if the file began there.
func elapsed(unit time.Duration) part {
	return func(cell string, stamp *timestamp.Stamp) bool {
		stamp.Year, stamp.Month, stamp.Day, stamp.HasDate = 1, 1, 1, true
		return amount(unit)(cell, stamp)
	}
}

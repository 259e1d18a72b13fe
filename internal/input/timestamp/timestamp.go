// Package timestamp reads the dates and times of data loggers and spreadsheets.
//
// time.Parse needs the layout beforehand and refuses 24:00, which ends each day of a TMY3 file.
package timestamp

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/dss-workbench/workbench/internal/base/lazy"
)

// Order says how to read a date such as 01/02/2024.
type Order string

// The orders.
const (
	MonthFirst Order = "mdy"
	DayFirst   Order = "dmy"
)

// String returns "mdy" or "dmy", or "" if the order is not known.
func (o *Order) String() string { return string(*o) }

// Set makes an Order a flag's value.
func (o *Order) Set(text string) error {
	if Order(text) != MonthFirst && Order(text) != DayFirst {
		return errors.New("use mdy or dmy")
	}
	*o = Order(text)
	return nil
}

// Type names the flag's value in help.
func (*Order) Type() string { return "mdy|dmy" }

// Stamp is a date, a time of day, or both.
type Stamp struct {
	Year, Month, Day int
	// Clock is the time since midnight, up to 24 hours, less the zone's offset from UTC.
	Clock             time.Duration
	HasDate, HasClock bool
	// Swappable says that the text does not tell the day from the month. Month is then the first number.
	Swappable bool
}

var (
	compact   = lazy.Regexp(`^(\d{4})(\d\d)(\d\d)[:T_ ](\d\d):?(\d\d):?(\d\d)?Z?$`)
	yearFirst = lazy.Regexp(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:$|[T_, ] *)`)
	yearLast  = lazy.Regexp(`^(\d\d?)([-/.])(\d\d?)[-/.](\d{4}|\d\d)(?:$|[T_, ] *)`)
	dayName   = lazy.Regexp(`^(\d\d?)[-. ]+([A-Za-z]{3,9})[-., ]+(\d{4}|\d\d)(?:$|[, ] *)`)
	nameDay   = lazy.Regexp(`^([A-Za-z]{3,9})\.? (\d\d?),? (\d{4})(?:$|[, ] *)`)
	clock     = lazy.Regexp(`^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(?i:([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?$`)
)

// Parse reads a date, a time of day, or a date followed by a time.
func Parse(text string) (stamp Stamp, ok bool) {
	if len(text) < len("0:00") || len(text) > 48 || !strings.ContainsAny(text, ":-/. T_") {
		return Stamp{}, false
	}
	if m := compact().FindStringSubmatch(text); m != nil {
		text = m[1] + "-" + m[2] + "-" + m[3] + " " + m[4] + ":" + m[5] + ":" + (m[6] + "00")[:2]
	}
	stamp, rest := cutDate(text)
	if rest != "" {
		stamp.Clock, stamp.HasClock = parseClock(rest)
		if !stamp.HasClock {
			return Stamp{}, false
		}
	}
	_, monthFirst := stamp.Time(MonthFirst)
	_, dayFirst := stamp.Time(DayFirst)
	return stamp, monthFirst || dayFirst
}

func cutDate(text string) (stamp Stamp, rest string) {
	date := func(year string, month, day int) Stamp {
		stamp := Stamp{Year: number(year), Month: month, Day: day, HasDate: true}
		if len(year) == 2 {
			stamp.Year = 1969 + (stamp.Year+31)%100 // the POSIX rule: 69 is 1969, 68 is 2068
		}
		return stamp
	}
	if text[1] == ':' || text[2] == ':' {
		return Stamp{}, text
	}
	if m := yearFirst().FindStringSubmatch(text); m != nil {
		return date(m[1], number(m[2]), number(m[3])), text[len(m[0]):]
	}
	if m := yearLast().FindStringSubmatch(text); m != nil {
		if m[2] == "." { // no country puts the month first between dots
			return date(m[4], number(m[3]), number(m[1])), text[len(m[0]):]
		}
		stamp = date(m[4], number(m[1]), number(m[3]))
		stamp.Swappable = true
		return stamp, text[len(m[0]):]
	}
	if m := dayName().FindStringSubmatch(text); m != nil {
		return date(m[3], monthNamed(m[2]), number(m[1])), text[len(m[0]):]
	}
	if m := nameDay().FindStringSubmatch(text); m != nil {
		return date(m[3], monthNamed(m[1]), number(m[2])), text[len(m[0]):]
	}
	return Stamp{}, text
}

func parseClock(text string) (time.Duration, bool) {
	m := clock().FindStringSubmatch(text)
	if m == nil {
		return 0, false
	}
	hour, minute, second := number(m[1]), number(m[2]), number(m[3])
	if m[5] != "" {
		if hour > 12 {
			return 0, false
		}
		hour %= 12
		if strings.EqualFold(m[5], "p") {
			hour += 12
		}
	}
	since := time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(number((m[4] + "000000000")[:9]))
	offset := time.Duration(number(m[7])*60+number(m[8])) * time.Minute
	if m[6] == "-" {
		offset = -offset
	}
	return since - offset, minute < 60 && second < 60 && since <= 24*time.Hour
}

// number reads digits that a pattern has matched; none at all are 0.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func monthNamed(name string) int {
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), strings.ToLower(name)) {
			return int(month)
		}
	}
	return 0
}

// Time returns the instant, if the date exists when read in that order.
// A time of day alone falls on the zero time's day.
func (s Stamp) Time(order Order) (time.Time, bool) {
	if !s.HasDate {
		return time.Time{}.Add(s.Clock), true
	}
	month, day := s.Month, s.Day
	if s.Swappable && order == DayFirst {
		month, day = day, month
	}
	midnight := time.Date(s.Year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return midnight.Add(s.Clock), int(midnight.Month()) == month && midnight.Day() == day
}

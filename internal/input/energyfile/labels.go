package energyfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/dss-workbench/workbench/internal/input/timestamp"
)

// nodeNames collects names, which must tell the nodes apart.
type nodeNames struct {
	list []string
	seen map[string]bool
}

func (n *nodeNames) add(cell []byte) error {
	if len(cell) > maxNameLength {
		return fmt.Errorf("a name of %d bytes is past the limit of %d; shorten it", len(cell), maxNameLength)
	}
	name := strings.ReplaceAll(string(cell), "\n", " ")
	switch {
	case name == "":
		return errors.New("this node has no name, though others have; name it")
	case n.seen[name]:
		return fmt.Errorf("a second node is named %.40q; give each node its own name", name)
	case n.seen == nil:
		n.seen = map[string]bool{}
	}
	n.list = append(n.list, name)
	n.seen[name] = true
	return nil
}

// slotLabels checks that numbers or times advance in even steps, so that no slot is lost, repeated
// or out of order. Labels of any other kind pass.
type slotLabels struct {
	previous []byte
	// A date such as 01/02/2024 has two readings, and one of them must hold throughout.
	readings [2]progress
	count    int
	opaque   bool
}

type progress struct {
	last, step float64
	broken     bool
}

// add returns what is wrong with the next label, or "".
func (s *slotLabels) add(label []byte) (problem string) {
	if len(label) == 0 {
		return "the slot's label is missing"
	}
	previous := s.previous
	if s.opaque {
		if _, isNumber := approximate(label); isNumber && s.count == 1 {
			return fmt.Sprintf("%.40q, the label before, is not a number as %.40q is", previous, label)
		}
		s.count++
		return ""
	}
	positions, period, ok := positionsOf(label)
	if !ok {
		s.opaque = s.count == 0
		if s.opaque {
			s.previous, s.count = label, 1
			return ""
		}
		return fmt.Sprintf("%.40q is not a slot or a time as %.40q is", label, previous)
	}
	for i := range s.readings {
		reading := &s.readings[i]
		step := positions[i] - reading.last
		if step < -period/2 && step > -period {
			step += period
		}
		if s.count == 1 {
			reading.step = step
		}
		reading.broken = reading.broken || s.count > 0 && !isNear(step, reading.step)
		reading.last = positions[i]
	}
	s.previous = label
	s.count++
	switch {
	case !s.readings[0].broken || !s.readings[1].broken:
		return ""
	case bytes.Equal(label, previous):
		return fmt.Sprintf("slot %.40q is repeated", label)
	}
	return fmt.Sprintf("%.40q follows %.40q, so the slots do not advance in even steps", label, previous)
}

// positionsOf places a label on a line, or on a circle of the given period if it is a time of day.
func positionsOf(label []byte) (positions [2]float64, period float64, ok bool) {
	if value, ok := approximate(label); ok {
		return [2]float64{value, value}, 0, true
	}
	if at, ok := parseISO(label); ok {
		return [2]float64{at, at}, 0, true
	}
	stamp, ok := timestamp.Parse(string(label))
	if !ok {
		// "t12" and "slot 12" are numbers too.
		if digits := bytes.IndexAny(label, "0123456789"); digits > 0 && oneSlot().MatchString(folded(label)) {
			value, ok := approximate(label[digits:])
			return [2]float64{value, value}, 0, ok
		}
		return positions, 0, false
	}
	for i, order := range []timestamp.Order{timestamp.MonthFirst, timestamp.DayFirst} {
		at, _ := stamp.Time(order)
		positions[i] = seconds(at)
	}
	if !stamp.HasDate {
		period = (24 * time.Hour).Seconds() - 1e-3
	}
	return positions, period, true
}

// parseISO is a fast path for the commonest labels.
func parseISO(label []byte) (float64, bool) {
	if len(label) != len(time.DateTime) {
		return 0, false
	}
	layout := time.DateTime
	if label[len(time.DateOnly)] == 'T' {
		layout = "2006-01-02T15:04:05"
	}
	at, err := time.Parse(layout, string(label))
	return seconds(at), err == nil
}

func seconds(at time.Time) float64 { return float64(at.Unix()) + float64(at.Nanosecond())/1e9 }

package modelfile

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/rat"
)

// maxRangeValues is the most values of one name.
const maxRangeValues = 100_000

// Range is NAME=VALUES: the settings that a sweep tries for one name. Numbers rise.
type Range struct {
	Name string
	// Text is the values as they were written.
	Text   string
	Values []Setting
}

// Numbers returns the values, or false if some are not numbers.
func (r Range) Numbers() ([]rat.Rat, bool) {
	numbers := make([]rat.Rat, len(r.Values))
	for i, setting := range r.Values {
		x, isNumber := asNumber(setting.value)
		if !isNumber {
			return nil, false
		}
		numbers[i] = x
	}
	return numbers, true
}

// ParseRanges reads arguments such as n=4..12, alpha=0..1:1/10, k=2,3,8 and mode=lazy,eager,
// and all that ParseSettings does.
func ParseRanges(ctx context.Context, arguments []string, files Files) ([]Range, error) {
	var ranges []Range
	var firsts []Setting
	for _, argument := range arguments {
		r, err := parseRange(ctx, argument, files)
		if err != nil {
			return nil, err
		}
		ranges = append(ranges, r)
		firsts = append(firsts, r.Values[0])
	}
	return ranges, CheckRepeats(firsts)
}

func parseRange(ctx context.Context, argument string, files Files) (Range, error) {
	name, text, _ := strings.Cut(argument, "=")
	r := Range{Name: name, Text: text}
	if _, isFile := FileOf(argument); isFile || !IsSetting(argument) {
		var err error
		r.Values, err = ParseSettings(ctx, []string{argument}, files)
		return r, err
	}
	for _, part := range SplitList(text) {
		if err := r.add(strings.TrimSpace(part)); err != nil {
			return r, fmt.Errorf("in %.60s: %w", argument, err)
		}
	}
	if _, allNumbers := r.Numbers(); allNumbers {
		slices.SortFunc(r.Values, func(a, b Setting) int { return a.Parameter().Number.Cmp(*b.Parameter().Number) })
	}
	seen := map[string]bool{}
	r.Values = slices.DeleteFunc(r.Values, func(s Setting) bool {
		repeated := seen[s.value.String()]
		seen[s.value.String()] = true
		return repeated
	})
	return r, nil
}

// IsSetting reports whether an argument has the form NAME=..., and so is not a model's name or path.
func IsSetting(argument string) bool {
	name, _, found := strings.Cut(argument, "=")
	return found && isName(name) && !strings.HasSuffix(argument, Extension)
}

// SplitList parts a text at the commas outside brackets.
func SplitList(text string) []string {
	var parts []string
	depth, start := 0, 0
	for i, c := range text {
		switch {
		case c == '[' || c == '(':
			depth++
		case c == ']' || c == ')':
			depth--
		case c == ',' && depth == 0:
			parts = append(parts, text[start:i])
			start = i + 1
		}
	}
	return append(parts, text[start:])
}

// add appends one value, or those of FIRST..LAST or FIRST..LAST:STEP.
func (r *Range) add(part string) error {
	from, rest, isInterval := strings.Cut(part, "..")
	if !isInterval || strings.ContainsAny(part, `["'`) {
		value, err := parseValue(part)
		if err != nil {
			return err
		}
		value.Freeze()
		r.Values = append(r.Values, Setting{Name: r.Name, Text: part, value: value})
		return r.checkRoom(rat.Rat{})
	}
	to, stepText, stepped := strings.Cut(rest, ":")
	if !stepped {
		stepText = "1"
	}
	var numbers [3]rat.Rat
	for i, text := range []string{from, to, stepText} {
		var isNumber bool
		numbers[i], isNumber = parseNumber(text)
		if !isNumber || i == 1 && strings.HasPrefix(text, ".") {
			return errors.New("a range has numbers for its ends, as in 2..12 or 0..1:1/10; to tie one name to another, give it a wide range and add --where")
		}
	}
	first, last, step := numbers[0], numbers[1], numbers[2]
	switch {
	case last.Cmp(first) < 0:
		return errors.New("the range is empty; write the smaller number first")
	case step.Sign() <= 0:
		return errors.New("the step of a range must be above 0, as in 0..1:1/10")
	case !stepped && !last.Sub(first).IsInt():
		return fmt.Errorf("steps of 1 from %.20v miss %.20v; give the step, as in 0..1/2:1/10", first, last)
	}
	if err := r.checkRoom(last.Sub(first).Quo(step).Floor().Add(rat.Int(1))); err != nil {
		return err
	}
	for x := first; x.Cmp(last) <= 0; x = x.Add(step) {
		r.Values = append(r.Values, NumberSetting(r.Name, x))
	}
	return nil
}

func parseNumber(text string) (rat.Rat, bool) {
	const mostBits = 256
	x, err := rat.Parse(strings.TrimSpace(text))
	return x, err == nil && bitLen(x) <= mostBits
}

func (r *Range) checkRoom(more rat.Rat) error {
	if more.Add(rat.Int(len(r.Values))).Cmp(rat.Int(maxRangeValues)) > 0 {
		return fmt.Errorf("the range has more than the limit of %d values; narrow it, or give a step, as in 0..1000:100", maxRangeValues)
	}
	return nil
}

// Package span reads ranges of whole numbers: "5", "3..10" or "3,5,8".
package span

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	maxValue = 1_000_000_000
	maxCount = 1_000_000
)

// Parse returns the numbers of a range, rising and without repeats. The forms mix: "2..5,8".
func Parse(text string) ([]int, error) {
	var values []int
	for part := range strings.SplitSeq(text, ",") {
		from, to, isInterval := strings.Cut(part, "..")
		if !isInterval {
			to = from
		}
		first, firstErr := strconv.Atoi(strings.TrimSpace(from))
		last, lastErr := strconv.Atoi(strings.TrimSpace(to))
		switch {
		case firstErr != nil || lastErr != nil || first < 0 || last < 0 || max(first, last) > maxValue:
			return nil, fmt.Errorf("%.40q is not a range of whole numbers from 0 to %d; write it like 5, 3..10 or 3,5,8", part, maxValue)
		case last < first:
			return nil, fmt.Errorf("the range %d..%d is empty; write the smaller number first", first, last)
		case len(values)+last-first >= maxCount:
			return nil, fmt.Errorf("the range has more than the limit of %d numbers; narrow it", maxCount)
		}
		for value := first; value <= last; value++ {
			values = append(values, value)
		}
	}
	slices.Sort(values)
	return slices.Compact(values), nil
}

// Between returns first, first+1, ..., last.
func Between(first, last int) []int {
	var values []int
	for value := first; value <= last; value++ {
		values = append(values, value)
	}
	return values
}

// Within returns those of the rising values that lie from first to last.
func Within(values []int, first, last int) []int {
	from, _ := slices.BinarySearch(values, first)
	to, _ := slices.BinarySearch(values, last+1)
	return values[from:max(from, to)]
}

// Format writes rising numbers in a short form that Parse reads.
func Format(values []int) string {
	var parts []string
	for start := 0; start < len(values); {
		end := start
		for end+1 < len(values) && values[end+1] == values[end]+1 {
			end++
		}
		part := strconv.Itoa(values[start])
		if end > start {
			part += ".." + strconv.Itoa(values[end])
		}
		parts = append(parts, part)
		start = end + 1
	}
	return strings.Join(parts, ",")
}

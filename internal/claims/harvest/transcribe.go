package harvest

import (
	"context"
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/systems/harvest"
)

// transcriber words the paper's answer for some files twice: from systems/harvest, and from the literal transcription.
type transcriber func(ctx context.Context, t *trial, files int) (judged, literally string, err error)

func (c network) literal() literal {
	p := literal{k: c.k}
	for _, n := range c.nodes {
		row := make([]int, len(n.energy))
		for l, arrival := range n.energy {
			row[l] = int(arrival)
		}
		p.v = append(p.v, n.cost)
		p.e = append(p.e, row)
	}
	return p
}

func transcribeLemma1(_ context.Context, t *trial, files int) (judged, literally string, err error) {
	describe := func(slots []int, sums func(slot, m int) [3]int) string {
		if slots == nil {
			return "no slots meet (3)–(5)"
		}
		parts := make([]string, len(slots))
		for m, slot := range slots {
			sides := sums(slot, m+1)
			parts[m] = fmt.Sprintf("slot %d with %s", slot, join(sides[:], ", "))
		}
		return "(3)–(5) are met in " + strings.Join(parts, "; ")
	}
	judged = describe(t.paper.Lemma1(files), func(slot, m int) [3]int {
		c := t.paper.Conditions(slot, m)
		return [3]int{c[0].Have, c[1].Have, c[2].Have}
	})
	p := t.literal()
	return judged, describe(p.lemma1(files), func(slot, _ int) [3]int { return p.sums(p.definition1(), slot) }), nil
}

func transcribeAlgorithm1(_ context.Context, t *trial, _ int) (judged, literally string, err error) {
	p := t.literal()
	return fmt.Sprint("M = ", t.paper.Algorithm1()), fmt.Sprint("M = ", p.algorithm1(p.definition1(), 1)), nil
}

func transcribeAlgorithm2(_ context.Context, t *trial, files int) (judged, literally string, err error) {
	describe := func(deadline int) string {
		if deadline == never {
			return fmt.Sprint("T > ", t.slots())
		}
		return fmt.Sprint("T = ", deadline)
	}
	return describe(t.algorithm2(files)), describe(t.literal().algorithm2(files)), nil
}

// describeExtremes takes the total delays under the best and the worst choices, never for a run that is stuck.
func describeExtremes(best, worst int) string {
	switch {
	case best == never:
		return "always stuck"
	case worst == never:
		return fmt.Sprintf("delay %d at best, stuck at worst", best)
	case best == worst:
		return fmt.Sprintf("always delay %d", best)
	}
	return fmt.Sprintf("delay %d at best, %d at worst", best, worst)
}

func (read reading) describe() (string, error) {
	var delays []int
	for _, choice := range []harvest.Choice{harvest.Best, harvest.Worst} {
		run, err := read(choice)
		if err != nil {
			return "", err
		}
		delays = append(delays, delayOf(run))
	}
	return describeExtremes(delays[0], delays[1]), nil
}

// delayOf is never for a run that is stuck.
func delayOf(run harvest.Run) int {
	if run.Stuck != 0 {
		return never
	}
	return run.Schedule.Delay()
}

func transcribeForward(ctx context.Context, t *trial, files int) (judged, literally string, err error) {
	var first, second [2]string
	for i, read := range t.forwardReadings(ctx, files) {
		if first[i], err = read.describe(); err != nil {
			return "", "", err
		}
	}
	for i, skip := range []int{1, 0} {
		best, worst, err := t.literal().algorithm3(ctx, files, skip)
		if err != nil {
			return "", "", err
		}
		second[i] = describeExtremes(best, worst)
	}
	describe := func(by [2]string) string {
		if by[0] == by[1] {
			return by[0]
		}
		return fmt.Sprintf("by the text, %s; by the listing, %s", by[0], by[1])
	}
	return describe(first), describe(second), nil
}

func transcribeBackward(ctx context.Context, t *trial, files int) (judged, literally string, err error) {
	if judged, err = t.backwardReading(ctx, files).describe(); err != nil {
		return "", "", err
	}
	best, worst, err := t.literal().algorithm5(ctx, files)
	return judged, describeExtremes(best, worst), err
}

func (c printedCode) transcribe() (judged, literally string) {
	judged = fmt.Sprintf("k=%d, d=%d, α=%s, β=%s", c.k, c.d, c.alpha, c.beta)
	return judged, literalCodes[fmt.Sprintf("%s U=%s n=%d", c.end, c.size, c.n)]
}

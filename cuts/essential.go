package cuts

import (
	"context"
	"iter"
	"math/big"

	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Essential is the cut of c(n,m) that crosses all m survivors in the stage with p nodes.
// Its capacity is m·(α_p + Σ (q−m)β_q over m < q ≤ p). Every cut's capacity is a weighted
// mean of these, with weights j_p/m, so they imply all the others.
type Essential struct {
	// Survivors is m, and Stage is p, with m ≤ p ≤ n.
	Survivors, Stage int
}

// Cut returns e as a cut of the system.
func (e Essential) Cut(system protect.System) Cut {
	cut := Cut{e.Survivors, make([]int, system.N()-e.Survivors+1)}
	cut.Crossings[system.N()-e.Stage] = e.Survivors
	return cut
}

// Essentials yields the essential cuts, in the order in which All meets them.
func Essentials(system protect.System) iter.Seq[Essential] {
	return func(yield func(Essential) bool) {
		for m := system.N() - 1; m >= system.K(); m-- {
			for p := system.N(); p >= m; p-- {
				if !yield(Essential{m, p}) {
					return
				}
			}
		}
	}
}

// EssentialCount returns the number of essential cuts: (n−k)(n−k+3)/2.
func EssentialCount(system protect.System) int64 {
	failures := int64(system.Failures())
	return failures * (failures + 3) / 2
}

// Bottleneck is the least capacity among the cuts for one number of survivors.
type Bottleneck struct {
	// Essential is the first essential cut with that capacity.
	Essential
	Capacity rat.Rat
	// Ties is the number of essential cuts with that capacity.
	Ties int
}

// Weakest returns the bottleneck for n−1, ..., k survivors, in O(n−k) exact operations.
//
// With B_p = Σ β_q and A_p = Σ q·β_q over q > p, the capacity of (m,p) divided by m is
// (A_m − m·B_m) + (α_p − A_p + m·B_p). The second part is a line in m for each p, so the
// least capacity lies on the lower envelope of those lines.
func Weakest(ctx context.Context, plan protect.Plan) ([]Bottleneck, error) {
	system := plan.System()
	weakest := make([]Bottleneck, 0, system.Failures())
	lower := envelope{{intercept: plan.Alpha(system.N()), stage: system.N(), copies: 1}}
	var a, b rat.Rat
	for m := system.N() - 1; m >= system.K(); m-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a = a.Add(plan.Beta(m + 1).Mul(rat.Int(m + 1)))
		b = b.Add(plan.Beta(m + 1))
		lower.add(line{slope: b, intercept: plan.Alpha(m).Sub(a), stage: m, copies: 1})
		x := rat.Int(m)
		least, stage, ties := lower.minimum(x)
		weakest = append(weakest, Bottleneck{Essential{m, stage}, least.Add(a.Sub(x.Mul(b))).Mul(x), ties})
	}
	return weakest, nil
}

// Tight returns how many of all the cuts, and how many of the essential ones, have a capacity
// of exactly 1, given the bottlenecks of a plan that keeps the file.
func Tight(ctx context.Context, weakest []Bottleneck) (all *big.Int, essential int64, err error) {
	all = new(big.Int)
	for _, bottleneck := range weakest {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		if bottleneck.Capacity.Equal(rat.Int(1)) {
			// A mean is least only if each survivor is cut in one of the tied stages.
			all.Add(all, combin.Binomial(bottleneck.Survivors+bottleneck.Ties-1, bottleneck.Survivors))
			essential += int64(bottleneck.Ties)
		}
	}
	return all, essential, nil
}

type line struct {
	slope, intercept rat.Rat
	stage, copies    int
}

func (l line) at(x rat.Rat) rat.Rat { return l.intercept.Add(l.slope.Mul(x)) }

// envelope holds, by rising slope, the lines that are lowest somewhere, if only in a tie.
// Slopes must be added in rising order, and x must fall from one query to the next.
type envelope []line

func (e *envelope) add(next line) {
	lines := *e
	if last := &lines[len(lines)-1]; last.slope.Equal(next.slope) {
		switch next.intercept.Cmp(last.intercept) {
		case 0:
			last.copies++
			return
		case 1:
			return
		}
		lines = lines[:len(lines)-1]
	}
	for len(lines) >= 2 {
		before, last := lines[len(lines)-2], lines[len(lines)-1]
		if crossing(last, next).Cmp(crossing(before, last)) <= 0 {
			break
		}
		lines = lines[:len(lines)-1]
	}
	lines = append(lines, next)
	*e = lines
}

func crossing(flat, steep line) rat.Rat {
	return flat.intercept.Sub(steep.intercept).Quo(steep.slope.Sub(flat.slope))
}

func (e *envelope) minimum(x rat.Rat) (least rat.Rat, stage, ties int) {
	least, ties = (*e)[0].at(x), (*e)[0].copies
	first := 0
	for i := 1; i < len(*e); i++ {
		value := (*e)[i].at(x)
		order := value.Cmp(least)
		if order > 0 {
			break
		}
		if order < 0 {
			least, first, ties = value, i, 0
		}
		ties += (*e)[i].copies
	}
	*e = (*e)[first:]
	return least, (*e)[0].stage, ties
}

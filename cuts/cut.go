// Package cuts decides whether a protection plan keeps the file, in three ways: by every
// source–collector cut of Zhao et al.'s equations (3)–(5) (All, Scan), by the few essential
// cuts that imply the rest (Weakest), and by max-flow on the explicit information flow
// graph (Graph), which shares no logic with the other two. All arithmetic is exact.
package cuts

import (
	"context"
	"iter"
	"math/big"
	"slices"
	"strconv"

	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Cut is a member of the paper's c(n,m): it separates the source from a collector that
// reads m survivors, by crossing one storage edge of each.
type Cut struct {
	// Survivors is m.
	Survivors int
	// Crossings is j_n, ..., j_m: how many survivors are cut in each stage. They add up to m.
	Crossings []int
}

// Term is one stage's share of a cut's capacity: Alpha·α_Nodes + Beta·β_Nodes.
type Term struct {
	Nodes int
	// Alpha is the paper's j, and Beta its l of equation (5). Beta is 0 in the last stage.
	Alpha, Beta int64
}

// Terms yields the cut's terms, from the stage with n nodes down to the one with m.
func (c Cut) Terms() iter.Seq[Term] {
	return func(yield func(Term) bool) {
		var crossed int64
		for i, j := range c.Crossings {
			doomed := len(c.Crossings) - 1 - i
			crossed += int64(j)
			if !yield(Term{c.Survivors + doomed, int64(j), int64(doomed) * crossed}) {
				return
			}
		}
	}
}

// Capacity returns the cut's capacity under a plan for the same n. The plan keeps the file
// only if that is at least 1.
func (c Cut) Capacity(plan protect.Plan) rat.Rat {
	var sum rat.Rat
	for term := range c.Terms() {
		sum = sum.Add(plan.Alpha(term.Nodes).Mul(rat.Int(term.Alpha)))
		if term.Beta != 0 {
			sum = sum.Add(plan.Beta(term.Nodes).Mul(rat.Int(term.Beta)))
		}
	}
	return sum
}

// Clone returns a copy with Crossings of its own.
func (c Cut) Clone() Cut { return Cut{c.Survivors, slices.Clone(c.Crossings)} }

// String writes the capacity as the paper's (1) does: "4α_6 + (6-5)·4β_6 + 1α_5".
func (c Cut) String() string {
	var text []byte
	number := func(n int, then string) { text = append(strconv.AppendInt(text, int64(n), 10), then...) }
	crossed := 0
	for term := range c.Terms() {
		crossed += int(term.Alpha)
		number(int(term.Alpha), "α_")
		if term.Nodes == c.Survivors {
			number(term.Nodes, "")
			break
		}
		number(term.Nodes, " + (")
		number(term.Nodes, "-")
		number(c.Survivors, ")·")
		number(crossed, "β_")
		number(term.Nodes, " + ")
	}
	return string(text)
}

// All yields every cut of c(n,n−1), ..., c(n,k), each set in the order of the paper's (1).
// It stores none: a cut's Crossings are overwritten by the next, so Clone one to keep it.
func All(system protect.System) iter.Seq[Cut] {
	return func(yield func(Cut) bool) {
		for m := system.N() - 1; m >= system.K(); m-- {
			cut := Cut{m, make([]int, system.N()-m+1)}
			cut.Crossings[0] = m
			for more := true; more; more = nextComposition(cut.Crossings) {
				if !yield(cut) {
					return
				}
			}
		}
	}
}

// nextComposition steps to the next way to write the same sum, in falling lexicographic
// order, and reports whether there is one.
func nextComposition(parts []int) bool {
	last := len(parts) - 1
	for i := last - 1; i >= 0; i-- {
		if parts[i] > 0 {
			rest := parts[last]
			parts[last] = 0
			parts[i]--
			parts[i+1] = rest + 1
			return true
		}
	}
	return false
}

// Count returns the number of cuts that All yields: C(n,1) + ... + C(n,n−k).
func Count(ctx context.Context, system protect.System) (*big.Int, error) {
	sum, err := combin.BinomialSum(ctx, system.N(), system.Failures())
	if err != nil {
		return nil, err
	}
	return sum.Sub(sum, big.NewInt(1)), nil
}

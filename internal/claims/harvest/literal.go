package harvest

import (
	"context"
	"fmt"
	"iter"
	"slices"
)

// This file transcribes the paper a second time, line by line and in whole numbers, to confirm
// what systems/harvest says of it. It must not import that package, nor borrow its shortcuts.

// literal is the paper's input: k, the costs v, and E by node and then by slot − 1.
type literal struct {
	k int
	v []int
	e grid
}

type grid [][]int

func (m grid) clone() grid {
	rows := make(grid, len(m))
	for i := range m {
		rows[i] = slices.Clone(m[i])
	}
	return rows
}

func (p literal) slots() int { return len(p.e[0]) }

// definition1 returns A, by (1) and (2).
func (p literal) definition1() grid {
	a := p.e.clone()
	for i := range a {
		for l := 1; l <= p.slots(); l++ {
			z := 0
			for r := 0; r <= l-1; r++ {
				z = min(z+p.e[i][l-r-1], (r+1)*p.v[i])
			}
			a[i][l-1] = z
		}
	}
	return a
}

// sums returns the left sides of (3), (4) and (5) at slot l. A tie in A goes whichever way makes a side least.
func (p literal) sums(a grid, l int) [3]int {
	floor := func(i int) int { return a[i][l-1] / p.v[i] }
	poorer := func(i, j int) bool { return a[i][l-1] < a[j][l-1] || a[i][l-1] == a[j][l-1] && floor(i) < floor(j) }
	total, richest := 0, 0
	for i := range a {
		total += floor(i)
		if poorer(richest, i) {
			richest = i
		}
	}
	inS := make([]bool, len(a))
	overS := 0
	for range len(a) - p.k + 1 {
		poorest := slices.Index(inS, false)
		for i := range a {
			if !inS[i] && poorer(i, poorest) {
				poorest = i
			}
		}
		inS[poorest] = true
		overS += floor(poorest)
	}
	return [3]int{total, total - floor(richest), overS}
}

func (p literal) meets(a grid, l, m int) bool {
	sums := p.sums(a, l)
	return sums[0] >= p.k*m && sums[1] >= (p.k-1)*m && sums[2] >= m
}

// lemma1 returns the first sequence l_1 < ... < l_M = T that meets the conditions, or nil.
func (p literal) lemma1(files int) []int {
	a := p.definition1()
	var before []int
	for l := 1; l < p.slots(); l++ {
		before = append(before, l)
	}
	for sequence := range choose(before, files-1) {
		sequence = append(sequence, p.slots())
		met := true
		for m, l := range sequence {
			met = met && p.meets(a, l, m+1)
		}
		if met {
			return sequence
		}
	}
	return nil
}

// algorithm1 reads the columns of A from slot first on.
func (p literal) algorithm1(a grid, first int) int {
	files := 0
	for l := first; l <= p.slots(); l++ {
		if p.meets(a, l, files+1) {
			files++
		}
	}
	return files
}

// algorithm2 returns never if it runs past the arrivals.
func (p literal) algorithm2(files int) int {
	a := p.definition1()
	t := 0
	for m := 1; m <= files; m++ {
		t++
		for t <= p.slots() && !p.meets(a, t, m) {
			t++
		}
	}
	if t > p.slots() {
		return never
	}
	return t
}

// literalRun is a run under way: its updated A or B, its files f, and the sum of their slots.
type literalRun struct {
	updated      grid
	files, delay int
}

// literalRuns keeps one of each.
type literalRuns map[string]literalRun

func (runs literalRuns) add(run literalRun) { runs[fmt.Sprint(run)] = run }

// extremes returns the least and the greatest total delay, which is never for a run that lacks files.
func (runs literalRuns) extremes(files int) (best, worst int) {
	best = never
	for _, run := range runs {
		if run.files < files {
			run.delay = never
		}
		best = min(best, run.delay)
		worst = max(worst, run.delay)
	}
	return best, worst
}

// algorithm3 makes every choice in step 5. Step 7 starts at slot l + skip.
func (p literal) algorithm3(ctx context.Context, files, skip int) (best, worst int, err error) {
	runs := literalRuns{"": {updated: p.definition1()}}
	for l := 1; l <= p.slots(); l++ {
		next := literalRuns{}
		for _, run := range runs {
			if run.files == files { // step 3
				next.add(run)
				continue
			}
			sent := false
			for delta := range choose(p.able(run.updated, l), p.k) { // step 5
				if err := ctx.Err(); err != nil {
					return 0, 0, err
				}
				hat := p.spend(run.updated, delta, l)
				if p.algorithm1(hat, l+skip) >= files-run.files-1 { // steps 7–9
					next.add(literalRun{hat, run.files + 1, run.delay + l})
					sent = true
				}
			}
			if !sent {
				next.add(run)
			}
		}
		runs = next
	}
	best, worst = runs.extremes(files)
	return best, worst, nil
}

// able lists the nodes that (9) lets send in slot l.
func (p literal) able(a grid, l int) (able []int) {
	for i := range a {
		if a[i][l-1]/p.v[i] >= 1 {
			able = append(able, i)
		}
	}
	return able
}

// spend is step 6.
func (p literal) spend(a grid, senders []int, l int) grid {
	hat := a.clone()
	for _, i := range senders {
		for r := l; r <= p.slots(); r++ {
			hat[i][r-1] -= p.v[i]
		}
	}
	return hat
}

func sum(values []int) int {
	total := 0
	for _, value := range values {
		total += value
	}
	return total
}

// algorithm4 returns B. G is a sum over its row.
func (p literal) algorithm4() grid {
	b := make(grid, len(p.e))
	for i := range b {
		b[i] = make([]int, p.slots())
		for r := 1; r <= p.slots(); r++ {
			if sum(p.e[i][:r])-p.v[i]*sum(b[i][:r-1]) >= p.v[i] {
				b[i][r-1] = 1
			}
		}
	}
	return b
}

// algorithm5 makes every choice in steps 4 and 8, for at most T files.
func (p literal) algorithm5(ctx context.Context, files int) (best, worst int, err error) {
	runs := literalRuns{"": {updated: p.algorithm4()}}
	for q := 1; q <= files; q++ {
		l := p.slots() - q + 1
		next := literalRuns{}
		for _, run := range runs {
			if run.updated == nil {
				next.add(run)
				continue
			}
			for _, delta := range p.stage(run.updated, l) {
				if err := ctx.Err(); err != nil {
					return 0, 0, err
				}
				if b, ok := withoutMarks(run.updated, delta, l); ok {
					next.add(literalRun{b, run.files + 1, run.delay + l})
				} else {
					next.add(literalRun{})
				}
			}
		}
		runs = next
	}
	best, worst = runs.extremes(files)
	return best, worst, nil
}

// stage returns each set of senders that steps 3–10 allow in slot l.
func (p literal) stage(b grid, l int) [][]int {
	var marked, unmarked []int // (10)
	for i := range b {
		if b[i][l-1] == 1 {
			marked = append(marked, i)
		} else {
			unmarked = append(unmarked, i)
		}
	}
	if len(marked) >= p.k {
		return slices.Collect(choose(marked, p.k))
	}
	var sets [][]int
	most := 0
	for c := range choose(unmarked, p.k-len(marked)) { // (11): the largest G have the largest sum
		g := 0
		for _, i := range c {
			g += sum(b[i][:l])
		}
		if g > most {
			most, sets = g, nil
		}
		if g == most {
			sets = append(sets, slices.Concat(marked, c))
		}
	}
	return sets
}

// withoutMarks is steps 11–20. It fails where their search for a mark runs out of slots.
func withoutMarks(b grid, senders []int, l int) (grid, bool) {
	b = b.clone()
	for _, i := range senders {
		r := l
		for r >= 1 && b[i][r-1] == 0 {
			r--
		}
		if r == 0 {
			return nil, false
		}
		b[i][r-1] = 0
	}
	return b, true
}

// choose yields every subset of a size, each in a new slice, in lexicographic order.
func choose(items []int, size int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		if size == 0 {
			yield(nil)
			return
		}
		for first := 0; first+size <= len(items); first++ {
			for rest := range choose(items[first+1:], size-1) {
				if !yield(append([]int{items[first]}, rest...)) {
					return
				}
			}
		}
	}
}

// literalCodes are Section V's, each under the kind, the file size and the n that come with it.
var literalCodes = map[string]string{
	"MSR U=2.4 n=4": "k=3, d=3, α=0.8, β=0.8",
	"MSR U=1 n=3":   "k=2, d=2, α=0.5, β=0.5",
	"MSR U=1 n=10":  "k=5, d=9, α=0.2, β=0.04",
	"MBR U=1 n=10":  "k=5, d=9, α=0.257, β=0.0268",
}

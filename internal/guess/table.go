package guess

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/rat"
)

// point stands for the samples that agree in the parameters that are kept.
type point struct {
	at      []rat.Rat
	value   rat.Rat
	samples []Sample
}

// table holds the samples as a function of the parameters that matter.
type table struct {
	names  []string
	points []point
}

// Omission is a parameter that no formula was allowed to use.
type Omission struct {
	Name  string `json:"name"`
	Cause Cause  `json:"cause"`
}

// Cause says why a parameter was left out.
type Cause string

// The causes.
const (
	Constant   Cause = "constant"   // it has one value
	Tied       Cause = "tied"       // it is a linear function of those before it
	Irrelevant Cause = "irrelevant" // samples that differ in it alone have the same value
)

// newTable leaves out the parameters that add nothing. Merging the samples that differ only in
// those keeps a fitted sample from coming back as a test. It returns false if the values
// are no function of the parameters.
func newTable(names []string, samples []Sample) (t table, omitted []Omission, isFunction bool) {
	omitted = []Omission{}
	var kept []int
	for i, independent := range independentParameters(samples) {
		differs := func(s Sample) bool { return !s.Parameters[i].Equal(samples[0].Parameters[i]) }
		switch {
		case independent:
			kept = append(kept, i)
		case slices.ContainsFunc(samples, differs):
			omitted = append(omitted, Omission{names[i], Tied})
		default:
			omitted = append(omitted, Omission{names[i], Constant})
		}
	}
	t.points, isFunction = project(samples, kept)
	for i := len(kept) - 1; i >= 0 && isFunction; i-- {
		fewer := slices.Delete(slices.Clone(kept), i, i+1)
		// A few merges may be chance.
		if merged, ok := project(samples, fewer); ok && len(merged) >= MinSamples && 4*len(merged) <= 3*len(t.points) {
			omitted = append(omitted, Omission{names[kept[i]], Irrelevant})
			kept = fewer
			t.points = merged
		}
	}
	for _, i := range kept {
		t.names = append(t.names, names[i])
	}
	return t, omitted, isFunction
}

// independentParameters marks those that are no linear function of the ones before them.
func independentParameters(samples []Sample) []bool {
	var system echelon
	system.reset(1 + len(samples[0].Parameters))
	for _, s := range samples {
		row := []residue{1}
		for _, x := range s.Parameters {
			row = append(row, residueOf(x))
		}
		system.insert(row)
	}
	return system.pivot[1:]
}

// project merges the samples that agree in the kept parameters, unless their values differ.
func project(samples []Sample, kept []int) (points []point, consistent bool) {
	position := map[string]int{}
	for _, s := range samples {
		var at []rat.Rat
		var key strings.Builder
		for _, i := range kept {
			at = append(at, s.Parameters[i])
			key.WriteString(s.Parameters[i].String() + " ")
		}
		i, seen := position[key.String()]
		if !seen {
			i = len(points)
			position[key.String()] = i
			points = append(points, point{at: at, value: s.Value})
		}
		if !points[i].value.Equal(s.Value) {
			return nil, false
		}
		points[i].samples = append(points[i].samples, s)
	}
	slices.SortFunc(points, func(a, b point) int { return slices.CompareFunc(a.at, b.at, rat.Rat.Cmp) })
	return points, true
}

// rangeOf returns the values of a parameter, rising.
func rangeOf(points []point, parameter int) []rat.Rat {
	values := make([]rat.Rat, len(points))
	for i, p := range points {
		values[i] = p.at[parameter]
	}
	slices.SortFunc(values, rat.Rat.Cmp)
	return slices.CompactFunc(values, rat.Rat.Equal)
}

// holdOut sets aside the largest quarter or more of the points, whatever their values. A point is as
// large as the parameter that is furthest along its range. A short range has no value to spare.
func (t table) holdOut() (fitted, tested []point) {
	const shortRange = 4
	ranges := make([][]rat.Rat, len(t.names))
	longest := 0
	for i := range ranges {
		ranges[i] = rangeOf(t.points, i)
		longest = max(longest, len(ranges[i]))
	}
	type sized struct {
		point
		furthest, total rat.Rat
	}
	points := make([]sized, len(t.points))
	for i, p := range t.points {
		points[i].point = p
		for parameter, values := range ranges {
			rank, _ := slices.BinarySearchFunc(values, p.at[parameter], rat.Rat.Cmp)
			along := rat.New(rank+1, len(values))
			points[i].total = points[i].total.Add(along)
			if len(values) > shortRange {
				points[i].furthest = rat.Max(points[i].furthest, along)
			}
		}
		if longest <= shortRange {
			points[i].furthest = points[i].total
		}
	}
	slices.SortStableFunc(points, func(a, b sized) int { return cmp.Or(a.furthest.Cmp(b.furthest), a.total.Cmp(b.total)) })
	most := min(len(points)*3/4, len(points)-MinTests-1, MaxFitted)
	// Points of one size stay together, unless that leaves too few.
	count := slices.IndexFunc(points, func(p sized) bool { return p.furthest.Equal(points[most].furthest) })
	if 3*count < most {
		count = most
	}
	var all []point
	for _, p := range points {
		all = append(all, p.point)
	}
	return all[:count], all[count:]
}

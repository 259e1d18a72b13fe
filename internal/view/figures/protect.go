// Package figures turns computed results into figures. It computes nothing itself.
package figures

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/rat"
)

// Unit is what an axis counts data in. Per is its size in the unit of the results.
type Unit struct {
	Name chart.Label
	Per  rat.Rat
}

// FileSizes is the unit of results for a file of size 1.
var FileSizes = Unit{"× file size", rat.Int(1)}

func (u Unit) of(amount rat.Rat) float64 { return coordinate(amount.Quo(u.Per)) }

// coordinate keeps a positive amount from underflowing to 0, so that the chart refuses it and does not misdraw it.
func coordinate(amount rat.Rat) float64 {
	if amount.Sign() > 0 {
		return max(amount.Float64(), math.SmallestNonzeroFloat64)
	}
	return amount.Float64()
}

func (u Unit) axis(quantity chart.Label) chart.Axis {
	return chart.Axis{Label: quantity + " (" + u.Name + ")", FromZero: true}
}

var (
	survivorsAxis = chart.Axis{Label: "Nodes left at the end, $k$", Whole: true}
	nodesAxis     = chart.Axis{Label: "Nodes at the start, $n$", Whole: true}
)

func strategySeries() []chart.Series {
	return []chart.Series{{Name: "OP (optimal)"}, {Name: "MS (least storage)", Style: 1}, {Name: "MRB (least repair bandwidth)", Style: 2}}
}

func pairNote(pair compare.Pair) chart.Label {
	return chart.Labelf("$n = %d$, $k = %d$", pair.N, pair.K)
}

// Line is a run of pairs along which one number varies.
type Line struct {
	axis chart.Axis
	note chart.Label
	x    func(compare.Pair) int
}

// NewLine finds what varies along the pairs: k for one n, or else n for one k or one n − k.
func NewLine(pairs []compare.Pair) (Line, error) {
	first := pairs[0]
	n, k := func(p compare.Pair) int { return p.N }, func(p compare.Pair) int { return p.K }
	fixed := func(of func(compare.Pair) int) bool {
		return !slices.ContainsFunc(pairs, func(p compare.Pair) bool { return of(p) != of(first) })
	}
	switch {
	case fixed(n):
		return Line{survivorsAxis, chart.Labelf("$n = %d$", first.N), k}, nil
	case fixed(k):
		return Line{nodesAxis, chart.Labelf("$k = %d$", first.K), n}, nil
	case fixed(func(p compare.Pair) int { return p.N - p.K }):
		return Line{nodesAxis, chart.Labelf("$n − k = %d$", first.N-first.K), n}, nil
	}
	return Line{}, errors.New("both n and k vary, and the figure has one x axis; give a single --n, --k or --failures")
}

// Measure is one of a plan's totals.
type Measure struct {
	name  string
	label chart.Label
	of    func(compare.Totals) rat.Rat
}

// The measures.
var (
	Bandwidth    = Measure{"Protection bandwidth", "Protection bandwidth $δ$", func(t compare.Totals) rat.Rat { return t.Bandwidth }}
	FinalStorage = Measure{"Storage requirement", "Storage per node $α_{k}$", func(t compare.Totals) rat.Rat { return t.FinalStorage }}
	TotalStorage = Measure{"Total storage", "Total storage $σ$", func(t compare.Totals) rat.Rat { return t.Storage }}
)

// Strategies draws a measure of OP, MS and MRB along a line, as in Zhao et al.'s Fig. 2a and 3d.
func Strategies(rows []compare.TotalsRow, line Line, measure Measure, unit Unit, logarithmic bool) chart.Figure {
	series := strategySeries()
	for _, row := range rows {
		for i, totals := range row.All() {
			series[i].Add(float64(line.x(row.Pair)), unit.of(measure.of(totals)))
		}
	}
	body := chart.Single(line.axis, unit.axis(measure.label), series...)
	if logarithmic {
		body = body.Logarithmic()
	}
	return chart.Figure{Description: measure.name + " of the strategies OP, MS and MRB", Note: line.note, Body: body}
}

// LeastBandwidth draws OP's bandwidth against the number of failures, with a curve for each n, as in Fig. 2b.
func LeastBandwidth(rows []compare.TotalsRow, unit Unit) chart.Figure {
	var series []chart.Series
	for i, row := range rows {
		if i == 0 || row.N != rows[i-1].N {
			series = append(series, chart.Series{Name: chart.Labelf("$n = %d$", row.N), Style: chart.Style(len(series))})
		}
		series[len(series)-1].Add(float64(row.N-row.K), unit.of(row.OP.Bandwidth))
	}
	return chart.Figure{
		Description: "Least protection bandwidth against the number of failures",
		Body:        chart.Single(chart.Axis{Label: "Node failures, $n − k$", Whole: true}, unit.axis("Least bandwidth $δ$"), series...),
	}
}

func stages(row compare.PlanRow, unit Unit, name string, quantity chart.Label, of func(compare.Amounts) *rat.Rat) chart.Figure {
	series := strategySeries()
	for _, stage := range row.Stages {
		for i, amounts := range stage.All() {
			if amount := of(amounts); amount != nil {
				series[i].Add(float64(stage.Nodes), unit.of(*amount))
			}
		}
	}
	return chart.Figure{
		Description: name + " in each stage under the strategies OP, MS and MRB", Note: pairNote(row.Pair),
		Body: chart.Single(chart.Axis{Label: "Nodes alive, $s$", Whole: true, Reversed: true}, unit.axis(quantity), series...),
	}
}

// StageStorage draws what a node stores in each stage, as in Fig. 3a and 3c.
func StageStorage(row compare.PlanRow, unit Unit) chart.Figure {
	return stages(row, unit, "Storage", "Storage per node $α_{s}$", func(a compare.Amounts) *rat.Rat { return &a.Alpha })
}

// StageTraffic draws each stage's traffic, as in Fig. 3b.
func StageTraffic(row compare.PlanRow, unit Unit) chart.Figure {
	return stages(row, unit, "Repair bandwidth", "Repair bandwidth $γ_{s}$", func(a compare.Amounts) *rat.Rat { return a.Traffic })
}

// Spot is a point in the plane of bandwidth and storage.
type Spot struct{ Bandwidth, Storage rat.Rat }

// Frontier draws the vertices of the bandwidth–storage frontier, and where the strategies lie.
func Frontier(pair compare.Pair, vertices []Spot, strategies compare.Strategies[Spot], weighted bool, unit Unit) chart.Figure {
	series := append([]chart.Series{{Name: "frontier and its vertices", Shape: chart.Corners}}, strategySeries()...)
	for _, vertex := range vertices {
		series[0].Add(unit.of(vertex.Bandwidth), unit.of(vertex.Storage))
	}
	for i, spot := range strategies.All() {
		series[i+1].Shape, series[i+1].Style = chart.Markers, []chart.Style{3, 1, 2}[i]
		series[i+1].Add(unit.of(spot.Bandwidth), unit.of(spot.Storage))
	}
	x, y := unit.axis(Bandwidth.label), unit.axis(TotalStorage.label)
	if weighted {
		x = unit.axis("Weighted bandwidth")
	}
	x.FromZero, y.FromZero = false, false
	return chart.Figure{Description: "The bandwidth–storage frontier, with OP, MS and MRB", Note: pairNote(pair), Body: chart.Single(x, y, series...)}
}

// log10 also takes numbers past the range of float64.
func log10(x rat.Rat) float64 {
	var mantissa big.Float
	exponent := new(big.Float).SetPrec(64).SetRat(x.Big()).MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	return (math.Log2(fraction) + float64(exponent)) / math.Log2(10)
}

// Cuts draws the number of cuts, and of essential ones, against n.
func Cuts(rows []compare.CutRow) chart.Figure {
	all, essential := chart.Series{Name: "all cuts"}, chart.Series{Name: "essential cuts", Style: 1}
	for _, row := range rows {
		all.Add(float64(row.N), log10(row.Cuts))
		essential.Add(float64(row.N), math.Log10(float64(row.Essential)))
	}
	return chart.Figure{
		Description: "The number of cuts against the number of nodes",
		Body:        chart.Single(nodesAxis, chart.Axis{Label: "Cuts (rows of the linear program)", Powers: true}, all, essential),
	}
}

// SolveTimes draws each method's time against n. It needs at least one timing.
func SolveTimes(timings []compare.Timing, engine string) chart.Figure {
	const wide = 30
	x := nodesAxis
	x.Powers = timings[len(timings)-1].N > wide*timings[0].N
	series := make([]chart.Series, len(compare.TimedMethods))
	for _, timing := range timings {
		i := slices.Index(compare.TimedMethods, timing.Method)
		n := float64(timing.N)
		if x.Powers {
			n = math.Log10(n)
		}
		series[i].Name, series[i].Style = chart.Literal(string(timing.Method)), chart.Style(i)
		series[i].Add(n, math.Log10(timing.Seconds))
	}
	return chart.Figure{
		Description: fmt.Sprintf("Measured solve time against the number of nodes, with the engine %s", engine),
		Note:        "engine " + chart.Literal(engine),
		Body:        chart.Single(x, chart.Axis{Label: "Measured solve time (s)", Powers: true}, series...),
	}
}

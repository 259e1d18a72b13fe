package figures

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	protectclaims "github.com/dss-workbench/workbench/internal/claims/protect"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/rat"
)

// log10 also takes numbers past the range of float64.
func log10(x rat.Rat) float64 {
	var mantissa big.Float
	exponent := new(big.Float).SetPrec(64).SetRat(x.Big()).MantExp(&mantissa)
	fraction, _ := mantissa.Float64()
	return (math.Log2(fraction) + float64(exponent)) / math.Log2(10)
}

// Cuts draws the number of cuts, and of essential ones, against n.
func Cuts(rows []protectclaims.CutRow, growth tabulate.Growth) chart.Figure {
	all := chart.Series{Name: "all cuts"}
	essential := chart.Series{Name: "essential cuts", Style: 1}
	for _, row := range rows {
		all.Add(float64(row.N), log10(row.Cuts))
		essential.Add(float64(row.N), math.Log10(float64(row.Essential)))
	}
	return chart.Figure{
		Description: "The number of cuts against the number of nodes",
		Note:        growthNote(growth),
		Body:        chart.Single(nodesAxis, chart.Axis{Label: "Cuts (rows of the linear program)", Powers: true}, all, essential),
	}
}

// SolveTimes draws each method's time against n. It needs at least one timing.
func SolveTimes(timings []protectclaims.Timing, growth tabulate.Growth, engine string, budget time.Duration) chart.Figure {
	const wide = 30
	x := nodesAxis
	x.Powers = timings[len(timings)-1].N > wide*timings[0].N
	series := make([]chart.Series, len(protectclaims.TimedMethods))
	for _, timing := range timings {
		i := slices.Index(protectclaims.TimedMethods, timing.Method)
		n := float64(timing.N)
		if x.Powers {
			n = math.Log10(n)
		}
		series[i].Name = chart.Literal(string(timing.Method))
		series[i].Style = chart.Style(i)
		series[i].Add(n, math.Log10(timing.Seconds))
	}
	return chart.Figure{
		Description: fmt.Sprintf("Measured solve time against the number of nodes, with the engine %s", engine),
		Note:        chart.Labelf("engine %s; %s; each solve within %v", chart.Literal(engine), growthNote(growth), budget),
		Body:        chart.Single(x, chart.Axis{Label: "Measured solve time (s)", Powers: true}, series...),
	}
}

// growthNote says how k follows n.
func growthNote(growth tabulate.Growth) chart.Label {
	if growth.K != nil {
		return chart.Labelf("$k = %d$", *growth.K)
	}
	return chart.Labelf("$k/n = %.20v$, rounded down", growth.Rate)
}

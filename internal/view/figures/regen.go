package figures

import (
	regenclaims "github.com/dss-workbench/workbench/internal/claims/regen"
	"github.com/dss-workbench/workbench/internal/draw/chart"
)

// tradeOffStyles leaves out the two styles that mark the ends.
var tradeOffStyles = [...]chart.Style{0, 4, 5, 7, 6, 3}

// MaxTradeOffs is the most curves that TradeOffs can tell apart.
const MaxTradeOffs = len(tradeOffStyles)

// TradeOffs draws the storage–repair trade-off of regenerating codes that share one k.
func TradeOffs(curves []regenclaims.TradeOff) chart.Figure {
	msr := chart.Series{Name: "MSR", Shape: chart.Markers, Style: 1}
	mbr := chart.Series{Name: "MBR", Shape: chart.Markers, Style: 2}
	add := func(series *chart.Series, corner regenclaims.Corner) {
		series.Add(corner.Bandwidth.Float64(), corner.Alpha.Float64())
	}
	series := make([]chart.Series, len(curves))
	for i, curve := range curves {
		series[i] = chart.Series{Name: chart.Labelf("$d = %d$", curve.D), Style: tradeOffStyles[i]}
		for _, corner := range curve.Corners {
			add(&series[i], corner)
		}
		add(&msr, curve.Corners[0])
		add(&mbr, curve.Corners[len(curve.Corners)-1])
	}
	x := fileSizes.freeAxis("Repair bandwidth $γ = dβ$")
	y := fileSizes.freeAxis("Storage per node $α$")
	return chart.Figure{
		Description: "The storage–repair trade-off of regenerating codes", Note: chart.Labelf("$k = %d$", curves[0].K),
		Body: chart.Single(x, y, append(series, msr, mbr)...),
	}
}

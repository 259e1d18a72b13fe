package figures

import (
	"math"
	"strings"

	twolayerclaims "github.com/dss-workbench/workbench/internal/claims/twolayer"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// mostBarGroups is the most pairs whose bars stay wide enough to tell apart.
const mostBarGroups = 9

// Designs draws the true optimum beside the paper's value and the other schemes, as in Shen et al.'s
// Figures 2 and 3. The rows are for one kind of repair.
func Designs(rows []twolayerclaims.DesignRow) chart.Figure {
	repair := rows[0].Repair
	claimed := chart.Label("two-layer, as claimed")
	if repair == twolayer.Hybrid {
		claimed = "two-layer, claimed bound"
	}
	series := []chart.Series{
		{Name: "two-layer, true optimum", Absent: "no feasible design"}, {Name: claimed}, {Name: "MSR"}, {Name: "MBR"},
		{Name: "group alignment"}, {Name: "interference alignment"}, {Name: "traditional"},
	}
	x := chart.Axis{Label: "Code parameters $(n, k)$"}
	for i, row := range rows {
		x.Categories = append(x.Categories, chart.Literal(row.String()))
		b := row.Baselines
		for j, blocks := range []*rat.Rat{row.Overhead, row.Paper, &b.MSR, &b.MBR, b.GroupAlignment, &b.Alignment, &b.Traditional} {
			point := chart.Point{X: float64(i), Y: math.NaN()}
			if blocks != nil {
				point.Y = blocks.Float64()
			}
			// The claim is often too close to the truth for the eye.
			if blocks != nil && j < 2 && len(rows) <= mostBarGroups {
				point.Text = chart.Literal(strings.TrimSuffix(blocks.Decimal(2), ".00"))
			}
			series[j].Points = append(series[j].Points, point)
		}
	}
	for i := range series {
		series[i].Style = chart.Style(i)
		if len(rows) <= mostBarGroups {
			series[i].Shape = chart.Bars
		}
	}
	note := chart.Literal(string(repair)) + " repair"
	if twolayerclaims.HasFigure3(rows) {
		note += ", as captioned (the paper's text says exact)"
	}
	return chart.Figure{
		Description: "Blocks read in " + string(repair) + " repair: the true two-layer optimum, the paper's claim and the other schemes",
		Note:        note,
		Body:        chart.Single(x, chart.Axis{Label: "Mean repair overhead (blocks read)", FromZero: true}, series...),
	}
}

package compareview

import (
	regenclaims "github.com/dss-workbench/workbench/internal/claims/regen"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/reports"
)

// TradeOffs lists and draws the corners of regenerating codes.
func TradeOffs(curves []regenclaims.TradeOff, wanted int) view.Result {
	table := reports.Table{Columns: []string{"k", "d", "α", "β", "γ"}}
	for _, curve := range curves {
		for _, corner := range curve.Corners {
			table.Add(reports.Int(curve.K), reports.Int(curve.D), reports.Number(corner.Alpha), reports.Number(corner.Beta), reports.Number(corner.Bandwidth))
		}
	}
	result := solvedList("Corners of the storage–repair trade-off, from MSR to MBR, in units of the file's size", curves, wanted, nil)
	result.Table(table)
	result.Figure = figures.TradeOffs(curves)
	return result
}

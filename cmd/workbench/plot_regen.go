package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/reports"
)

var plotRegen = exhibitKind{
	use: "regen", short: "The storage-repair trade-off of regenerating codes",
	long: fmt.Sprintf(`Draws the trade-off of Dimakis et al. between the storage of a node and the bandwidth of a
repair, with its MSR and MBR ends. Up to k = %d the linear program confirms every corner.`, compare.SolvedRegenK),
	example: "  workbench plot regen -o regen.svg\n  workbench plot regen --k 10 --d 10,12,14,18 -o regen.pdf",
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		k := cmd.Flags().Int("k", 5, "nodes that recover the file")
		var helpers []int
		rangeVar(cmd.Flags(), &helpers, "d", fmt.Sprintf("helpers in a repair, up to %d values (default 2k-1)", figures.MaxTradeOffs))
		return func([]string) (*exhibit, error) {
			if helpers == nil {
				helpers = []int{2**k - 1}
			}
			if len(helpers) > figures.MaxTradeOffs {
				return nil, fmt.Errorf("--d has %d values, and a reader can tell %d curves apart; list a few, as in --d 5,7,9", len(helpers), figures.MaxTradeOffs)
			}
			curves, err := compare.TradeOffs(cmd.Context(), *k, helpers, a.solver)
			if len(curves) == 0 {
				return nil, err
			}
			e, _ := newListExhibit("Corners of the storage–repair trade-off, from MSR to MBR, in units of the file's size", curves, len(helpers))
			table := reports.Table{Columns: []string{"k", "d", "α", "β", "γ"}}
			for _, curve := range curves {
				for _, corner := range curve.Corners {
					table.Add(reports.Int(curve.K), reports.Int(curve.D), reports.Number(corner.Alpha), reports.Number(corner.Beta), reports.Number(corner.Bandwidth))
				}
			}
			e.document.Tables = []reports.Table{table}
			return e.drawn(figures.TradeOffs(curves), err)
		}
	},
}

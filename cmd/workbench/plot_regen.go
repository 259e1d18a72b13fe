package main

import (
	"fmt"

	"github.com/spf13/cobra"

	regenclaims "github.com/dss-workbench/workbench/internal/claims/regen"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/compareview"
	"github.com/dss-workbench/workbench/internal/view/figures"
)

var plotRegen = exhibitKind{
	use: "regen", short: "The storage-repair trade-off of regenerating codes",
	long: fmt.Sprintf(`Draws the trade-off of Dimakis et al. between the storage of a node and the bandwidth of a
repair, with its MSR and MBR ends. Up to k = %d the linear program confirms every corner.
For any n, k and d, and for tables and claims, use the shipped model, as in
'workbench plot frontier regenerating n=10 k=5 d=5,7,9'.`, regenclaims.SolvedK),
	example: "  workbench plot regen -o regen.svg\n  workbench plot regen --k 10 --d 10,12,14,18 -o regen.pdf",
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		k := 5
		anyNodes.bind(cmd.Flags(), nil, &k)
		var helpers []int
		rangeVar(cmd.Flags(), &helpers, "d", fmt.Sprintf("helpers in a repair, up to %d values (default 2k-1)", figures.MaxTradeOffs))
		return func([]string, view.Format) (*view.Result, error) {
			if helpers == nil {
				helpers = []int{2*k - 1}
			}
			if len(helpers) > figures.MaxTradeOffs {
				return nil, fmt.Errorf("--d has %d values, and a reader can tell %d curves apart; list a few, as in --d 5,7,9", len(helpers), figures.MaxTradeOffs)
			}
			curves, err := regenclaims.TradeOffs(cmd.Context(), k, helpers, a.solver)
			if len(curves) == 0 {
				return nil, err
			}
			return new(compareview.TradeOffs(curves, len(helpers))), err
		}
	},
}

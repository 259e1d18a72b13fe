package main

import (
	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/protectview"
)

var plotFrontier = exhibitKind{
	use: "frontier [MODEL... NAME=RANGE...]", short: "The frontiers of any models on one pair of axes, or protection's with OP, MS and MRB",
	long: `Draws the vertices that 'workbench frontier' lists, with a curve for each model and each
combination of the ranges.

` + rangeHelp + `

Without a MODEL, it draws protection's frontier, with the strategies OP, MS and MRB marked.`,
	example: `  workbench plot frontier regenerating n=10 k=5 d=5,7,9 -o trade-off.svg
  workbench plot frontier no-newcomers lead-node n=8 k=3 -o both.pdf
  workbench plot frontier --n 10 --k 5 --max-stage-traffic 1.1 -o frontier.pdf`,
	args: cobra.ArbitraryArgs, sharded: true,
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		protect := &protectModelFlags{n: 6, k: 3}
		protect.bindDivisible(cmd)
		protectOnly := flagNames(cmd.Flags())
		var models surveyFlags
		models.bind(a, cmd)
		between := bindBetween(cmd)
		return func(args []string, format view.Format) (*view.Result, error) {
			if err := checkFrontierFlags(cmd, args, protectOnly); err != nil {
				return nil, err
			}
			if len(args) > 0 {
				return models.frontiers(args, *between, format)
			}
			protect.defaultPair()
			frontier, err := a.findFrontier(cmd.Context(), protect)
			if frontier == nil {
				return nil, err
			}
			if !frontier.Feasible() && view.IsImage(format) {
				a.notef("%v", protection.ErrNoPlan)
			}
			return new(protectview.Frontier(frontier)), err
		}
	},
}

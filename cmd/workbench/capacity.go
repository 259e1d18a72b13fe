package main

import (
	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view/solveview"
)

func init() { register(newCapacityCommand) }

func newCapacityCommand(a *app) *cobra.Command {
	flags := modelFlags{app: a, solverless: true}
	cmd := &cobra.Command{
		Use:     "capacity MODEL NAME=VALUE...",
		GroupID: groupSolve,
		Short:   "Find the largest file that a system keeps, and its worst history",
		Long: `Finds the least cut over every failure history, whatever the model requires or minimises.
With all variables fixed that is a number, and comes with the worst history. With some
left open it is a minimum of linear forms, none of them redundant.

` + modelHelp,
		Example: `  workbench capacity regenerating n=4 k=3 alpha=5 beta=1
  workbench capacity regenerating n=4 k=3 --explain`,
		Args:              needsModel,
		ValidArgsFunction: completeModel,
		RunE: func(cmd *cobra.Command, args []string) error {
			capacity, err := answer(&flags, cmd, args, func(in *solving.Instance, options solving.Options) (*solving.Capacity, error) {
				return solving.FindCapacity(cmd.Context(), in, options)
			})
			if err != nil {
				return err
			}
			return a.show(solveview.Capacity(capacity, a.style.Format))
		},
	}
	flags.bind(cmd, "tell the history of each form")
	return cmd
}

package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view/protectview"
)

func init() { register(newFrontierCommand) }

func newFrontierCommand(a *app) *cobra.Command {
	var flags protectModelFlags
	cmd := &cobra.Command{
		Use:     "frontier --n N --k K",
		GroupID: groupSolve,
		Short:   "List the vertices of the bandwidth-storage trade-off",
		Long: `Lists exactly the vertices of the trade-off between protection bandwidth and storage, by
rising bandwidth, and places the strategies OP, MS and MRB. Between two neighbours, every
blend of their plans is on the frontier too. JSON has each vertex's plan. n-k may be up to 100.

'workbench plot frontier' draws it.`,
		Example: `  workbench frontier --n 6 --k 3
  workbench frontier --n 10 --k 5 --max-stage-traffic 1.1 --digits 4`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			frontier, err := a.findFrontier(cmd.Context(), &flags)
			if frontier == nil {
				return err
			}
			return errors.Join(a.show(protectview.Frontier(frontier)), err)
		},
	}
	flags.bindDivisible(cmd)
	return cmd
}

// findFrontier serves frontier and plot frontier. After a stop, a part comes with the error.
func (a *app) findFrontier(ctx context.Context, flags *protectModelFlags) (*protection.Frontier, error) {
	request, err := flags.request()
	if err != nil {
		return nil, err
	}
	engine, err := a.solver()
	if err != nil {
		return nil, err
	}
	spinner := a.progress("finding vertices", -1)
	defer func() { _ = spinner.Finish() }()
	return protection.FindFrontier(ctx, request, engine)
}

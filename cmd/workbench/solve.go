package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view/solveview"
	"github.com/dss-workbench/workbench/model"
)

func init() { register(newSolveCommand) }

type solveCommand struct {
	modelFlags
	certificates certificateFlags
}

func newSolveCommand(a *app) *cobra.Command {
	c := &solveCommand{modelFlags: modelFlags{app: a}}
	cmd := &cobra.Command{
		Use:     "solve MODEL NAME=VALUE...",
		GroupID: groupSolve,
		Short:   "Solve your own system, or a shipped one, over every failure history",
		Long: `Finds the exact optimum of a model's objectives, in order, such that every collector of every
failure history gets the file. If there is none, it says which constraints clash.

` + modelHelp,
		Example: `  workbench solve regenerating n=10 k=5 d=7 --explain
  workbench solve racks r=4 m=2 k=5 --minimize storage,bandwidth
  workbench solve mine.star n=8 k=4 --require 'storage <= 1/4' --certificate proof.vipr`,
		Args:              needsModel,
		ValidArgsFunction: completeModel,
		RunE:              c.run,
	}
	c.bind(cmd, "show the constraints that prove the optimum, and tell each cut's history")
	c.bindRequire(cmd)
	c.bindObjectives(cmd)
	c.certificates.bind(cmd, "the answer to the first objective", "the second objective, and if given again of the next")
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.certificates.check(c.app, cmd); err != nil {
		return err
	}
	solution, err := answer(&c.modelFlags, cmd, args, func(in *solving.Instance, options solving.Options) (*solving.Solution, error) {
		if err := c.certificates.fit(len(in.Objectives)); err != nil {
			return nil, err
		}
		return solving.SolveOrBound(cmd.Context(), in, options)
	})
	if err != nil {
		return err
	}
	if err := c.app.show(solveview.Solution(solution, c.app.style.Format)); err != nil {
		return err
	}
	if err := c.certificates.write(c.app, solution.Certificate); err != nil {
		return err
	}
	if errors.Is(solution.Unfinished, model.ErrTooLarge) {
		return fmt.Errorf("%w: branch and bound reached its limit of effort; the result has what it found and proved", errUndecided)
	}
	return solution.Unfinished
}

package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view/solveview"
)

func init() { register(newSolveCommand) }

type solveCommand struct {
	modelFlags
	certificate string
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
	outputVar(cmd.Flags(), &c.certificate, "certificate", "write a VIPR proof of the first objective's bound, or of infeasibility, to this `FILE`")
	return cmd
}

func (c *solveCommand) run(cmd *cobra.Command, args []string) error {
	certify := cmd.Flags().Changed("certificate")
	if certify && (c.certificate == "" || c.certificate == "-") {
		return errors.New("standard output holds the result; give --certificate a file name")
	}
	solution, err := answer(&c.modelFlags, cmd, args, func(in *solving.Instance, options solving.Options) (*solving.Solution, error) {
		if certify && in.Problem.Program.HasIntegers() {
			return nil, errors.New("a certificate proves a linear program, and this model has integer variables; leave out --certificate")
		}
		return solving.Solve(cmd.Context(), in, options)
	})
	if err != nil {
		return err
	}
	if err := c.app.show(solveview.Solution(solution, c.app.style.Format)); err != nil || !certify {
		return err
	}
	certificate, scope, err := solution.Certificate()
	if err != nil {
		return err
	}
	return c.app.writeCertificate(c.certificate, certificate, scope)
}

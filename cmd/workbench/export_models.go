package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/regen"
)

const (
	exportBandwidth = "bandwidth"
	exportStorage   = "storage"
)

func (e *exporter) protectCommand() *cobra.Command {
	var flags protectModelFlags
	var method lp.Method
	var objective string
	cmd := &cobra.Command{
		Use:   "protect --n N --k K",
		Short: "The protection program, with every cut or the essential ones",
		Long: `Write the program that 'workbench protect' solves. Its optimum is the least
bandwidth. --objective storage solves that first, and writes the second program:
the least storage among the plans of least bandwidth.`,
		Example: `  workbench export protect --n 10 --k 5 --method full -o full.lp
  workbench export protect --n 6 --k 3 --packets 30 --max-stage-traffic 30 -o packets.mps`,
		Args: cobra.NoArgs,
		RunE: e.run(func(cmd *cobra.Command, _ []string) (*model.Program, error) {
			request, err := flags.request()
			if err != nil {
				return nil, err
			}
			p, err := request.Problem.Program(cmd.Context(), method)
			if err == nil && objective == exportStorage {
				err = e.secondObjective(cmd.Context(), request.Problem, p)
			}
			if err != nil {
				return nil, err
			}
			exportInUnits(p.Program, request)
			return p.Program, nil
		}),
	}
	flags.bind(cmd)
	choiceVar(cmd, cmd.Flags(), &method, "method", "which cuts to write", lp.Reduced, lp.Full)
	choiceVar(cmd, cmd.Flags(), &objective, "objective", "what to minimise", exportBandwidth, exportStorage)
	return cmd
}

// secondObjective holds the bandwidth at its least, and minimises the storage.
func (e *exporter) secondObjective(ctx context.Context, problem lp.Protection, p *lp.ProtectionProgram) error {
	solver, err := e.solver()
	if err != nil {
		return err
	}
	result, err := problem.Solve(ctx, solver, lp.Options{Jobs: e.jobs})
	if err != nil {
		return err
	}
	if result.Status != model.Optimal {
		return errors.New("no plan meets the budgets, so there is no least bandwidth to hold; leave out --objective storage, or raise the budgets")
	}
	least := result.Objective.Mul(rat.Int(max(problem.Packets, 1)))
	p.Family("least_bandwidth", "the bandwidth stays at its least").Add(p.Bandwidth(), model.AtMost, least)
	p.SetObjective(model.Minimize, p.Storage())
	return nil
}

// exportInUnits makes the optimum the one that protect shows for --size. Whole packets stay
// the variables' unit; other variables take the unit of the size.
func exportInUnits(p *model.Program, request protection.Request) {
	if packets := request.Problem.Packets; packets > 0 {
		sense, objective := p.Objective()
		var priced model.Expr
		for _, term := range objective {
			priced = priced.Plus(request.Scaled(term.Coef).Quo(rat.Int(packets)), term.Var)
		}
		p.SetObjective(sense, priced)
		return
	}
	for row := range model.Row(p.NumRows()) {
		relation, rhs := p.RHS(row)
		p.SetRHS(row, relation, request.Scaled(rhs))
	}
	for v, variable := range p.Variables() {
		lower, upper := variable.Lower, variable.Upper
		lower.Value, upper.Value = request.Scaled(lower.Value), request.Scaled(upper.Value)
		p.SetBounds(model.Var(v), lower, upper)
	}
}

func (e *exporter) regenCommand() *cobra.Command {
	var k, d int
	var objective string
	var goal lp.RegenGoal
	cmd := &cobra.Command{
		Use:   "regen --k K --d D",
		Short: "The storage-repair trade-off of regenerating codes, with its 2^k cuts",
		Long: `Write the trade-off between a node's storage alpha and a repair's bandwidth
d*beta, for a file of size 1. With no budget, the least bandwidth is the MBR point's,
and the least storage the MSR point's.`,
		Example: `  workbench export regen --k 5 --d 9 --max-alpha 1/5 -o msr.lp`,
		Args:    cobra.NoArgs,
		RunE: e.run(func(cmd *cobra.Command, _ []string) (*model.Program, error) {
			code, err := regen.New(k, d)
			if err != nil {
				return nil, err
			}
			goal.LeastStorage = objective == exportStorage
			goal.MaxAlpha.Finite, goal.MaxBandwidth.Finite = cmd.Flags().Changed("max-alpha"), cmd.Flags().Changed("max-bandwidth")
			return lp.RegenProgram(code, goal)
		}),
	}
	flags := cmd.Flags()
	anyNodes.bind(flags, nil, &k)
	flags.IntVar(&d, "d", 0, "helpers in a repair, at least k")
	numberVar(flags, &goal.MaxAlpha.Value, "max-alpha", "budget for a node's storage")
	numberVar(flags, &goal.MaxBandwidth.Value, "max-bandwidth", "budget for a repair's bandwidth")
	choiceVar(cmd, flags, &objective, "objective", "what to minimise", exportBandwidth, exportStorage)
	requireFlags(cmd, "k", "d")
	return cmd
}

func (e *exporter) scheduleCommand() *cobra.Command {
	var flags scheduleFlags
	cmd := &cobra.Command{
		Use:     "schedule FILE --k K --cost V",
		Aliases: []string{"harvest"},
		Short:   "A 0-1 scheduling program: O1, O2, F1 or least delay",
		Long: `Write the 0-1 program that 'workbench schedule' poses with the same flags: O1 by
default, O2 with --files, F1 with --files and --deadline, and least total delay
with --files and --objective delay.`,
		Example: `  workbench export schedule energy.csv --k 2 --cost 1 -o o1.lp
  workbench export schedule energy.csv --k 2 --cost 1 --files 3 --battery 2 -o o2.mps`,
		Args: cobra.ExactArgs(1),
		RunE: e.run(func(cmd *cobra.Command, args []string) (*model.Program, error) {
			return flags.program(e.app, cmd, args[0])
		}),
	}
	flags.bind(cmd)
	return cmd
}

func (e *exporter) twolayerCommand() *cobra.Command {
	var flags twolayerFlags
	cmd := &cobra.Command{
		Use:     "twolayer --n N --k K",
		Short:   "The 0-1 program that chooses a two-layer design",
		Long:    `Write the program that 'workbench twolayer' solves. Its optimum is the least repair overhead.`,
		Example: `  workbench export twolayer --n 12 --k 8 --repair hybrid -o hybrid.lp`,
		Args:    cobra.NoArgs,
		RunE:    e.run(func(*cobra.Command, []string) (*model.Program, error) { return flags.program() }),
	}
	flags.bind(cmd)
	return cmd
}

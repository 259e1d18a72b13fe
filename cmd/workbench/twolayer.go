package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

func init() { register(newTwolayerCommand) }

// twolayerFlags name a two-layer design problem.
type twolayerFlags struct {
	n, k   int
	repair twolayer.Repair
}

func (f *twolayerFlags) bind(cmd *cobra.Command) {
	twolayerNodes.bind(cmd.Flags(), &f.n, &f.k)
	choiceVar(cmd, cmd.Flags(), &f.repair, "repair", "repair of blocks in no group", twolayer.Exact, twolayer.Hybrid)
	requireFlags(cmd, "n", "k")
}

func (f *twolayerFlags) system() (twolayer.System, error) { return twolayer.New(f.n, f.k) }

func (f *twolayerFlags) program() (*model.Program, error) {
	system, err := f.system()
	if err != nil {
		return nil, err
	}
	return ilp.TwoLayerProgram(system, f.repair)
}

type twolayerMethod string

const (
	twolayerAuto   twolayerMethod = "auto"
	twolayerILP    twolayerMethod = "ilp"
	twolayerSearch twolayerMethod = "search"
)

func newTwolayerCommand(a *app) *cobra.Command {
	var flags twolayerFlags
	var method twolayerMethod
	var parameters twolayer.Parameters
	cmd := &cobra.Command{
		Use:     "twolayer --n N --k K",
		GroupID: groupSolve,
		Short:   "Find the two-layer design with the cheapest repairs",
		Long: `Chooses x upper nodes, each combining y lower blocks, and z upper blocks to repair a
block in no group, so that a repair reads the fewest blocks on average (Shen et al.).

The 0-1 program is solved and checked by a direct search of every design. Past the
engine's size limit, --method auto uses the search alone, and --method ilp refuses.
The optimum is shown beside the paper's value and the other repair schemes.`,
		Example: `  workbench twolayer --n 9 --k 5
  workbench twolayer --n 12 --k 8 --repair hybrid --p 3 --q 2
  workbench twolayer --n 11 --k 9    # infeasible, and why`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			system, err := flags.system()
			if err != nil {
				return err
			}
			if err := checkBaselines(cmd); err != nil {
				return err
			}
			baselines, err := system.Baselines(parameters)
			if err != nil {
				return err
			}
			result, err := a.solveTwolayer(cmd.Context(), system, flags.repair, method)
			if err != nil {
				return err
			}
			result.Baselines = baselines
			return a.emit(result.document(), result)
		},
	}
	flags.bind(cmd)
	choiceVar(cmd, cmd.Flags(), &method, "method", "method", twolayerAuto, twolayerILP, twolayerSearch)
	bindBaselines(cmd, &parameters)
	return cmd
}

func (a *app) solveTwolayer(ctx context.Context, system twolayer.System, repair twolayer.Repair, method twolayerMethod) (*twolayerResult, error) {
	if method == twolayerSearch && a.engine != solver.Auto {
		a.notef("method search needs no solver, so --engine %s is not used", a.engine)
	}
	var solved *ilp.TwoLayerResult
	if method != twolayerSearch {
		engine, err := a.solver()
		if err != nil {
			return nil, err
		}
		answer, err := ilp.SolveTwoLayer(ctx, engine, system, repair)
		switch {
		case err == nil:
			solved = &answer
		case method == twolayerAuto && errors.Is(err, model.ErrTooLarge):
			a.notef("the 0-1 program is too large for the %s engine, so the direct search alone answers", engine.Name())
		default:
			return nil, err
		}
	}
	optimum, err := system.Search(ctx, repair)
	if err != nil {
		return nil, err
	}
	result := newTwolayerResult(system, repair, optimum)
	if solved != nil {
		if err := solved.Agrees(optimum); err != nil {
			return nil, err
		}
		result.Method, result.Engine = twolayerILP, solved.Engine
	}
	clash, err := system.Clash(ctx, repair)
	result.Clash = append(result.Clash, clash...)
	return result, err
}

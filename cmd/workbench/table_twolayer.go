package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	twolayerclaims "github.com/dss-workbench/workbench/internal/claims/twolayer"
	"github.com/dss-workbench/workbench/internal/design"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/compareview"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

var tableTwolayer = exhibitKind{
	use:   "twolayer",
	short: "Two-layer optima beside the paper's formulas and all baselines",
	long: `Compares the least mean number of blocks that a two-layer repair reads with what Shen et
al. claim, and with the other schemes. The optimum comes from the 0-1 program and is
confirmed by direct search. The default pairs are those of the paper's Figure 2 for
exact repair, and of its Figure 3 for hybrid repair.`,
	example: `  workbench table twolayer
  workbench table twolayer --n 9..12 --k 5..8 --repair exact
  workbench table twolayer --pairs 11:6,11:9 --q 2 --digits 2`,
	sharded: true,
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		const both = "both"
		f := newDesignFlags(a, cmd)
		var repair twolayer.Repair
		choiceVar(cmd, cmd.Flags(), &repair, "repair", "repair of blocks in no group", both, twolayer.Exact, twolayer.Hybrid)
		return func([]string, view.Format) (*view.Result, error) {
			if repair == both {
				return f.designs(twolayer.Exact, twolayer.Hybrid)
			}
			return f.designs(repair)
		}
	},
}

// designFlags select two-layer problems and their baselines.
type designFlags struct {
	twolayerclaims.Comparison
	cmd    *cobra.Command
	ranges tabulate.Ranges
	pairs  []tabulate.Pair
}

func newDesignFlags(a *app, cmd *cobra.Command) *designFlags {
	f := &designFlags{cmd: cmd}
	f.Solver = a.solver
	bindPairRanges(cmd, twolayerNodes, &f.ranges)
	flags := cmd.Flags()
	flags.Var(&parsedValue[[]tabulate.Pair]{&f.pairs, "N:K,...", "", tabulate.ParsePairs}, "pairs", "single pairs, in place of ranges (default the paper's)")
	choiceVar(cmd, flags, &f.Method, "method", "auto solves the 0-1 program wherever it fits", design.Auto, design.Search)
	bindBaselines(cmd, &f.Parameters)
	return f
}

func (f *designFlags) selected(repair twolayer.Repair) ([]tabulate.Pair, error) {
	ranged := pairRangesGiven(f.cmd)
	switch {
	case f.pairs != nil && ranged:
		return nil, errors.New("--pairs and the ranges both choose n and k; give one or the other")
	case f.pairs != nil:
		return f.pairs, nil
	case !ranged:
		return twolayerclaims.FigurePairs[repair], nil
	case f.ranges.N == nil:
		return nil, errors.New("--k and --failures need --n, as in --n 5..12")
	}
	return f.ranges.Pairs()
}

func (f *designFlags) designs(repairs ...twolayer.Repair) (*view.Result, error) {
	if err := checkBaselines(f.cmd); err != nil {
		return nil, err
	}
	var cases []twolayerclaims.DesignCase
	for _, repair := range repairs {
		pairs, err := f.selected(repair)
		if err != nil {
			return nil, err
		}
		for _, pair := range pairs {
			cases = append(cases, twolayerclaims.DesignCase{Pair: pair, Repair: repair})
		}
	}
	rows, err := f.Designs(f.cmd.Context(), cases)
	if len(rows) == 0 {
		return nil, err
	}
	return new(compareview.Designs(rows, len(cases), f.Parameters)), err
}

// bindBaselines adds the flags for the other schemes' parameters.
func bindBaselines(cmd *cobra.Command, parameters *twolayer.Parameters) {
	cmd.Flags().IntVar(&parameters.D, "d", 0, "helpers in MSR and MBR repair (default n-1)")
	cmd.Flags().IntVar(&parameters.P, "p", 0, "nodes in a group under group alignment (default 2)")
	cmd.Flags().IntVar(&parameters.Q, "q", 0, "pieces on a node under both kinds of alignment (default n-k)")
}

// checkBaselines refuses the 0 that twolayer.Parameters would read as "not given".
func checkBaselines(cmd *cobra.Command) error {
	for _, name := range []string{"d", "p", "q"} {
		value, _ := cmd.Flags().GetInt(name)
		if value == 0 && givenAny(cmd, name) {
			return fmt.Errorf("--%s is 0; give a positive number, or leave it out for the default", name)
		}
	}
	return nil
}

package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/design"
	"github.com/dss-workbench/workbench/reports"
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
		return func([]string) (*exhibit, error) {
			repairs := []twolayer.Repair{repair}
			if repair == both {
				repairs = []twolayer.Repair{twolayer.Exact, twolayer.Hybrid}
			}
			e, _, err := f.designs(repairs...)
			return e, err
		}
	},
}

// designFlags select two-layer problems and their baselines.
type designFlags struct {
	app        *app
	cmd        *cobra.Command
	ranges     compare.Ranges
	pairs      []compare.Pair
	parameters twolayer.Parameters
	method     design.Method
}

func newDesignFlags(a *app, cmd *cobra.Command) *designFlags {
	f := &designFlags{app: a, cmd: cmd}
	bindPairRanges(cmd, &f.ranges)
	flags := cmd.Flags()
	flags.Var(&parsedValue[[]compare.Pair]{&f.pairs, "N:K,...", "", parsePairs}, "pairs", "single pairs, in place of ranges (default the paper's)")
	choiceVar(cmd, flags, &f.method, "method", "auto solves the 0-1 program wherever it fits", design.Auto, design.Search)
	bindBaselines(cmd, &f.parameters)
	return f
}

func parsePairs(text string) (pairs []compare.Pair, _ error) {
	for part := range strings.SplitSeq(text, ",") {
		first, second, _ := strings.Cut(strings.TrimSpace(part), ":")
		n, nErr := strconv.Atoi(first)
		k, kErr := strconv.Atoi(second)
		if nErr != nil || kErr != nil {
			return nil, fmt.Errorf("%.40q is not a pair n:k; write them like 5:3,9:5", part)
		}
		pairs = append(pairs, compare.Pair{N: n, K: k})
	}
	return pairs, nil
}

func (f *designFlags) selected(repair twolayer.Repair) ([]compare.Pair, error) {
	ranged := slices.ContainsFunc([]string{"n", "k", "failures"}, f.cmd.Flags().Changed)
	switch {
	case f.pairs != nil && ranged:
		return nil, errors.New("--pairs and the ranges both choose n and k; give one or the other")
	case f.pairs != nil:
		return f.pairs, nil
	case !ranged:
		return compare.FigurePairs(repair), nil
	case f.ranges.N == nil:
		return nil, errors.New("--k and --failures need --n, as in --n 5..12")
	}
	return f.ranges.Pairs()
}

func (f *designFlags) designs(repairs ...twolayer.Repair) (*exhibit, []compare.DesignRow, error) {
	if err := checkBaselines(f.cmd); err != nil {
		return nil, nil, err
	}
	var cases []compare.DesignCase
	for _, repair := range repairs {
		pairs, err := f.selected(repair)
		if err != nil {
			return nil, nil, err
		}
		for _, pair := range pairs {
			cases = append(cases, compare.DesignCase{Pair: pair, Repair: repair})
		}
	}
	var open compare.Opener
	if f.method != design.Search {
		open = f.app.solver
	}
	rows, err := compare.Designs(f.cmd.Context(), cases, f.parameters, open)
	if len(rows) == 0 {
		return nil, nil, err
	}
	e, _ := newListExhibit("Two-layer storage: blocks read in a repair, beside the paper's value and the other schemes", rows, len(cases))
	table, wrong := designTable(rows)
	e.document.Tables = []reports.Table{table}
	e.notef("The paper's value fails in %d of %d rows. It is a closed form for exact repair, and an upper bound for hybrid.", wrong, len(rows))
	e.notef("IA is interference alignment. The baselines have %s.", f.baselineText())
	return e, rows, err
}

func (f *designFlags) baselineText() string {
	or := func(value int, otherwise string) string {
		if value == 0 {
			return otherwise
		}
		return strconv.Itoa(value)
	}
	return fmt.Sprintf("d = %s, p = %s, q = %s", or(f.parameters.D, "n − 1"), or(f.parameters.P, "2"), or(f.parameters.Q, "n − k"))
}

func designTable(rows []compare.DesignRow) (table reports.Table, wrong int) {
	table.Columns = []string{"repair", "n", "k", "optimum", "(x, y, z)", "paper", "paper's value", "traditional", "MSR", "MBR", "IA", "group IA"}
	for _, row := range rows {
		design := reports.Text("infeasible")
		if row.Design != nil {
			design = reports.Text(row.Design.String())
		}
		if !row.Standing.Agrees() {
			wrong++
		}
		b := row.Baselines
		table.Add(reports.Text(string(row.Repair)), reports.Int(row.N), reports.Int(row.K), optionalNumber(row.Overhead), design,
			optionalNumber(row.Paper), reports.Text(string(row.Standing)), reports.Number(b.Traditional),
			reports.Number(b.MSR), reports.Number(b.MBR), reports.Number(b.Alignment), optionalNumber(b.GroupAlignment))
	}
	return table, wrong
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
		if value, _ := cmd.Flags().GetInt(name); value == 0 && cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s is 0; give a positive number, or leave it out for the default", name)
		}
	}
	return nil
}

package main

import (
	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/tabulate"
)

func init() { register(newTableCommand) }

func tableKinds() []exhibitKind {
	return []exhibitKind{tableProtect, tableStages, tableSchedule, tableTwolayer}
}

func newTableCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "table KIND",
		GroupID: groupPublish,
		Short:   "Compare optima with the papers' strategies, formulas and algorithms",
		Long: `Table sets the solved models beside the papers' answers, over any ranges. Disagreements
with a paper are shown and are answers, so the exit code is 0. Numbers are exact
fractions unless --digits rounds them.`,
		Example: `  workbench table protect
  workbench table stages --n 10 --k 5 --format latex --digits 3
  workbench table schedule
  workbench table twolayer --n 5..12 --format csv`,
	}
	a.addExhibits(cmd, "table", tableKinds())
	return cmd
}

// bindPairRanges adds the flags that select pairs (n, k). The ranges' first values are the defaults.
func bindPairRanges(cmd *cobra.Command, terms nodeTerms, ranges *tabulate.Ranges) {
	terms.defaultK("every k below n").bindRanges(cmd.Flags(), &ranges.N, &ranges.K)
	rangeVar(cmd.Flags(), &ranges.Failures, "failures", "values of n-k, in place of --k")
}

func pairRangesGiven(cmd *cobra.Command) bool { return givenAny(cmd, "n", "k", "failures") }

package main

import (
	"fmt"

	"github.com/spf13/cobra"

	protectclaims "github.com/dss-workbench/workbench/internal/claims/protect"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/compareview"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/solver"
	"github.com/dss-workbench/workbench/systems/protect"
)

var tableProtect = exhibitKind{
	use:   "protect",
	short: "OP, MS and MRB with savings, checked by max-flow",
	long: `Compares the optimal protection plan (OP) with minimum storage (MS) and minimum repair
bandwidth (MRB): the bandwidth δ, the storage α of one of the last k nodes, and the share
of each that OP saves. Max-flow on the explicit flow graph checks all three plans.`,
	example: `  workbench table protect
  workbench table protect --n 6..12 --failures 2 --total-storage
  workbench table protect --n 1000 --k 100,300,500 --size 1GB --digits 0`,
	sharded: true,
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		f := newStrategyRanges(a, cmd, protectclaims.EvaluationNodes)
		f.bindStorage(cmd)
		maxFlow := cmd.Flags().Bool("max-flow", false, fmt.Sprintf("check every row by max-flow (default for n up to %d)", protectFlowNodes))
		return func([]string, view.Format) (*view.Result, error) {
			switch {
			case *maxFlow:
				f.flowNodes = protect.MaxNodes
			case !givenAny(cmd, "max-flow"):
				f.flowNodes = protectFlowNodes
			}
			return f.totals(nil)
		}
	},
}

var tableStages = exhibitKind{
	use:   "stages",
	short: "The plans of OP, MS and MRB, stage by stage",
	long: `Lists each strategy's plan: while s nodes are alive, each stores α and sends β to each
of the others, which makes the stage's traffic γ = s(s-1)β. With no range given, n = 10 and k = 5.`,
	example: `  workbench table stages --n 10 --k 5
  workbench table stages --n 6 --size 60 --format markdown`,
	sharded: true,
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		f := newStrategyRanges(a, cmd, protectclaims.EvaluationNodes)
		return func([]string, view.Format) (*view.Result, error) {
			if !pairRangesGiven(cmd) {
				f.ranges.K = []int{protectclaims.Figure3K}
			}
			problems, size, err := f.problems()
			if err != nil {
				return nil, err
			}
			rows, err := f.comparison(size).Plans(cmd.Context(), problems)
			if len(rows) == 0 {
				return nil, err
			}
			return new(compareview.Plans(rows, len(problems), size)), err
		}
	},
}

// strategyFlags say how the optimum is found for a comparison of the strategies.
type strategyFlags struct {
	protectModelFlags
	app    *app
	method lp.Method
}

func (f *strategyFlags) bindMethod(cmd *cobra.Command) {
	choiceVar(cmd, cmd.Flags(), &f.method, "method",
		fmt.Sprintf("how to find the optimum; auto is reduced up to n-k = %d and then formula", protectclaims.SolvedFailures),
		lp.Auto, lp.Full, lp.Stream, lp.Reduced, lp.Formula)
}

func (f *strategyFlags) comparison(size datasize.Size) protectclaims.Comparison {
	method := f.method
	// Someone who names an engine wants to see it at work.
	if method == lp.Auto && f.app.engine != solver.Auto {
		method = lp.Reduced
	}
	return protectclaims.Comparison{Method: method, Solver: f.app.solver, Size: size.Amount}
}

// strategyRanges are the flags of a comparison over many pairs.
type strategyRanges struct {
	strategyFlags
	ranges       tabulate.Ranges
	totalStorage bool
	// flowNodes is the largest n that is checked by max-flow.
	flowNodes int
}

func newStrategyRanges(a *app, cmd *cobra.Command, nodes ...int) *strategyRanges {
	f := &strategyRanges{strategyFlags: strategyFlags{app: a}, ranges: tabulate.Ranges{N: nodes}}
	f.bindMethod(cmd)
	f.bindSize(cmd)
	bindPairRanges(cmd, protectNodes, &f.ranges)
	return f
}

func (f *strategyRanges) bindStorage(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.totalStorage, "total-storage", false, "show the storage σ of all nodes and stages, in place of α")
}

func (f *strategyRanges) problems() ([]lp.Protection, datasize.Size, error) {
	size, err := f.fileSize()
	if err != nil {
		return nil, size, err
	}
	pairs, err := f.ranges.Pairs()
	if err != nil {
		return nil, size, err
	}
	problems, err := protectclaims.Problems(pairs)
	return problems, size, err
}

// totals compares the strategies' totals, and draws them unless draw is nil.
func (f *strategyRanges) totals(draw func([]protectclaims.TotalsRow, datasize.Size) chart.Figure) (*view.Result, error) {
	problems, size, err := f.problems()
	if err != nil {
		return nil, err
	}
	rows, err := f.comparison(size).Totals(f.cmd.Context(), problems, f.flowNodes)
	if len(rows) == 0 {
		return nil, err
	}
	result := compareview.Totals(rows, len(problems), size, f.storageMeasure())
	if draw != nil {
		result.Figure = draw(rows, size)
	}
	return &result, err
}

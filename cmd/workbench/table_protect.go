package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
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
		f := newStrategyRanges(a, cmd, 10)
		var view strategyView
		view.bind(cmd)
		maxFlow := cmd.Flags().Bool("max-flow", false, fmt.Sprintf("check every row by max-flow (default for n up to %d)", protectFlowNodes))
		return func([]string) (*exhibit, error) {
			if *maxFlow {
				view.flowNodes = protect.MaxNodes
			} else if !cmd.Flags().Changed("max-flow") {
				view.flowNodes = protectFlowNodes
			}
			e, _, err := f.totals(view)
			return e, err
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
		f := newStrategyRanges(a, cmd, 10)
		return func([]string) (*exhibit, error) {
			if !slices.ContainsFunc([]string{"n", "k", "failures"}, cmd.Flags().Changed) {
				f.ranges.K = []int{5}
			}
			problems, size, err := f.problems()
			if err != nil {
				return nil, err
			}
			e, _, err := f.plans(problems, size)
			return e, err
		}
	},
}

// strategyFlags say how the optimum is found for a comparison of the strategies.
type strategyFlags struct {
	app    *app
	model  protectModelFlags
	method lp.Method
}

func (f *strategyFlags) bind(a *app, cmd *cobra.Command) {
	f.app, f.model.cmd = a, cmd
	choiceVar(cmd, cmd.Flags(), &f.method, "method",
		fmt.Sprintf("how to find the optimum; auto is reduced up to n-k = %d and then formula", compare.SolvedFailures),
		lp.Auto, lp.Full, lp.Stream, lp.Reduced, lp.Formula)
}

func (f *strategyFlags) protection(size datasize.Size) compare.Protection {
	method := f.method
	// Someone who names an engine wants to see it at work.
	if method == lp.Auto && f.app.engine != solver.Auto {
		method = lp.Reduced
	}
	return compare.Protection{Method: method, Solver: f.app.solver, Size: size.Amount}
}

// strategyRanges are the flags of a comparison over many pairs.
type strategyRanges struct {
	strategyFlags
	ranges compare.Ranges
}

func newStrategyRanges(a *app, cmd *cobra.Command, nodes ...int) *strategyRanges {
	f := &strategyRanges{ranges: compare.Ranges{N: nodes}}
	f.bind(a, cmd)
	bindPairRanges(cmd, &f.ranges)
	f.model.bindSize(cmd)
	return f
}

func (f *strategyRanges) problems() ([]lp.Protection, datasize.Size, error) {
	size, err := f.model.fileSize()
	if err != nil {
		return nil, size, err
	}
	pairs, err := f.ranges.Pairs()
	if err != nil {
		return nil, size, err
	}
	problems, err := compare.Problems(pairs)
	return problems, size, err
}

// measure says what amounts are counted in.
func sizeMeasure(s datasize.Size) string {
	switch {
	case s.Unit != datasize.Plain:
		return fmt.Sprintf("in %s, for a file of %v", s.Unit, s.Amount)
	case s.Amount.Equal(rat.Int(1)):
		return "in units of the file's size"
	}
	return fmt.Sprintf("for a file of size %v", s.Amount)
}

// strategyView chooses the columns of the strategies' table.
type strategyView struct {
	totalStorage bool
	// flowNodes is the largest n that is checked by max-flow.
	flowNodes int
}

func (v *strategyView) bind(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&v.totalStorage, "total-storage", false, "show the storage σ of all nodes and stages, in place of α")
}

func (v strategyView) storage() (name string, of func(compare.Totals) rat.Rat) {
	if v.totalStorage {
		return "σ", func(t compare.Totals) rat.Rat { return t.Storage }
	}
	return "α", func(t compare.Totals) rat.Rat { return t.FinalStorage }
}

func (f *strategyRanges) totals(view strategyView) (*exhibit, []compare.TotalsRow, error) {
	problems, size, err := f.problems()
	if err != nil {
		return nil, nil, err
	}
	rows, err := f.protection(size).Totals(f.model.cmd.Context(), problems, view.flowNodes)
	if len(rows) == 0 {
		return nil, nil, err
	}
	e, result := newListExhibit("Protection without newcomers: OP beside MS and MRB, "+sizeMeasure(size), rows, len(problems))
	result.Size, result.Unit = &size.Amount, string(size.Unit)
	view.fill(e, rows)
	return e, rows, err
}

func (v strategyView) fill(e *exhibit, rows []compare.TotalsRow) {
	symbol, storage := v.storage()
	bandwidth := func(t compare.Totals) rat.Rat { return t.Bandwidth }
	table := reports.Table{Columns: []string{"n", "k"}}
	for _, name := range []string{"δ", symbol} {
		table.Columns = append(table.Columns, name+" OP", name+" MS", name+" MRB", name+" vs MS", name+" vs MRB")
	}
	flowed := rows[0].MaxFlow != nil
	if flowed {
		table.Columns = append(table.Columns, "max-flow")
	}
	for _, row := range rows {
		cells := []reports.Cell{reports.Int(row.N), reports.Int(row.K)}
		for _, of := range []func(compare.Totals) rat.Rat{bandwidth, storage} {
			cells = append(cells, reports.Number(of(row.OP)), reports.Number(of(row.MS)), reports.Number(of(row.MRB)),
				reports.Percent(of(row.SavedFromMS)), reports.Percent(of(row.SavedFromMRB)))
		}
		if flows := row.MaxFlow; flows != nil {
			cells = append(cells, reports.Number(rat.Min(flows.OP, rat.Min(flows.MS, flows.MRB))))
		} else if flowed {
			cells = append(cells, reports.Cell{})
		}
		table.Add(cells...)
	}
	e.document.Tables = []reports.Table{table}
	meaning := "α what each of the last k nodes stores"
	if v.totalStorage {
		meaning = "σ the storage of all nodes and stages"
	}
	e.notef("δ is the bandwidth, %s, and “vs” the share that OP saves.", meaning)
	if flowed {
		e.notef("max-flow is the least share of the file that reaches a collector, over all stages of all three plans.")
	}
}

func (f *strategyFlags) plans(problems []lp.Protection, size datasize.Size) (*exhibit, []compare.PlanRow, error) {
	rows, err := f.protection(size).Plans(f.model.cmd.Context(), problems)
	if len(rows) == 0 {
		return nil, nil, err
	}
	e, result := newListExhibit("Protection without newcomers: the plans stage by stage, "+sizeMeasure(size), rows, len(problems))
	result.Size, result.Unit = &size.Amount, string(size.Unit)
	table := reports.Table{Columns: []string{"n", "k", "s"}}
	for _, name := range compare.StrategyNames {
		table.Columns = append(table.Columns, "α "+name, "β "+name, "γ "+name)
	}
	for _, row := range rows {
		for _, stage := range row.Stages {
			cells := []reports.Cell{reports.Int(row.N), reports.Int(row.K), reports.Int(stage.Nodes)}
			for _, amounts := range stage.All() {
				cells = append(cells, reports.Number(amounts.Alpha), optionalNumber(amounts.Beta), optionalNumber(amounts.Traffic))
			}
			table.Add(cells...)
		}
	}
	e.document.Tables = []reports.Table{table}
	e.notef("Each of s nodes stores α and sends β to each of the others; γ is the stage's traffic.")
	return e, rows, err
}

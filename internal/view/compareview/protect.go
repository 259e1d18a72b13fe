package compareview

import (
	"slices"

	protectclaims "github.com/dss-workbench/workbench/internal/claims/protect"
	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// Totals sets the bandwidth and storage of OP beside those of MS and MRB.
func Totals(rows []protectclaims.TotalsRow, wanted int, size datasize.Size, storage figures.Measure) view.Result {
	table := reports.Table{Columns: []string{"n", "k"}}
	for _, symbol := range []string{"δ", storage.Symbol} {
		table.Columns = append(table.Columns, symbol+" OP", symbol+" MS", symbol+" MRB", symbol+" vs MS", symbol+" vs MRB")
	}
	// The smallest n comes first, so that row is checked if any is.
	hasFlows := rows[0].MaxFlow != nil
	if hasFlows {
		table.Columns = append(table.Columns, "max-flow")
	}
	for _, row := range rows {
		cells := slices.Concat(pairCells(row.Pair), totalsCells(row, figures.Bandwidth.Of), totalsCells(row, storage.Of))
		if hasFlows {
			cells = append(cells, view.Optional(row.LeastFlow()))
		}
		table.Add(cells...)
	}
	result := solvedList("Protection without newcomers: OP beside MS and MRB", rows, wanted, &size)
	result.Table(table)
	result.Notef("δ is the bandwidth, %s %s, and “vs” the share that OP saves.", storage.Symbol, storage.Meaning)
	if hasFlows {
		result.Notef("max-flow is the least share of the file that reaches a collector, over all stages of all three plans.")
	}
	return result
}

func pairCells(pair tabulate.Pair) []reports.Cell {
	return []reports.Cell{reports.Int(pair.N), reports.Int(pair.K)}
}

func totalsCells(row protectclaims.TotalsRow, of func(protectclaims.Totals) rat.Rat) []reports.Cell {
	return []reports.Cell{
		reports.Number(of(row.OP)), reports.Number(of(row.MS)), reports.Number(of(row.MRB)),
		reports.Percent(of(row.SavedFromMS)), reports.Percent(of(row.SavedFromMRB)),
	}
}

// Plans lists the plans of OP, MS and MRB stage by stage.
func Plans(rows []protectclaims.PlanRow, wanted int, size datasize.Size) view.Result {
	table := reports.Table{Columns: []string{"n", "k", "s"}}
	for _, name := range protectclaims.StrategyNames {
		table.Columns = append(table.Columns, "α "+name, "β "+name, "γ "+name)
	}
	for _, row := range rows {
		for _, stage := range row.Stages {
			cells := append(pairCells(row.Pair), reports.Int(stage.Nodes))
			for _, amounts := range stage.All() {
				cells = append(cells, reports.Number(amounts.Alpha), view.Optional(amounts.Beta), view.Optional(amounts.Traffic))
			}
			table.Add(cells...)
		}
	}
	result := solvedList("Protection without newcomers: the plans stage by stage", rows, wanted, &size)
	result.Table(table)
	result.Notef("Each of s nodes stores α and sends β to each of the others; γ is the stage's traffic.")
	return result
}

// Cuts lists and draws the number of cuts as n grows.
func Cuts(rows []protectclaims.CutRow, growth tabulate.Growth, complete bool) view.Result {
	table := reports.Table{Columns: []string{"n", "k", "cuts", "essential"}}
	for _, row := range rows {
		table.Add(reports.Int(row.N), reports.Int(row.K), reports.Number(row.Cuts), reports.Int(row.Essential))
	}
	return view.Result{
		Document: reports.Document{Title: "Cuts of the protection program", Tables: []reports.Table{table}},
		JSON:     listObject[protectclaims.CutRow]{Engine: tabulate.NoEngine, Complete: complete, Rows: rows},
		Figure:   figures.Cuts(rows, growth),
	}
}

// SolveTimes lists and draws each method's time as n grows.
func SolveTimes(timings []protectclaims.Timing, growth tabulate.Growth, timer protectclaims.Timer, complete bool) view.Result {
	table := reports.Table{Columns: []string{"n", "k", "method", "seconds"}}
	for _, timing := range timings {
		table.Add(reports.Int(timing.N), reports.Int(timing.K), reports.Text(string(timing.Method)), view.Measured(timing.Seconds))
	}
	engine := timer.Solver.Name()
	return view.Result{
		Document: reports.Document{Title: "Measured solve times with the engine " + engine, Tables: []reports.Table{table}},
		JSON:     listObject[protectclaims.Timing]{Engine: engine, Complete: complete, Rows: timings},
		Figure:   figures.SolveTimes(timings, growth, engine, timer.Budget.Time),
		Digits:   6,
	}
}

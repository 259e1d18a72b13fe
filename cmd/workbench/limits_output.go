package main

import (
	"fmt"
	"time"

	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/limits"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

type limitsJSON struct {
	envelope
	Engine        string        `json:"engine"`
	Jobs          int           `json:"jobs"`
	BudgetSeconds float64       `json:"budget_seconds"`
	BudgetBytes   int64         `json:"budget_bytes"`
	Complete      bool          `json:"complete"`
	Rows          []limits.Row  `json:"rows"`
	Reached       []limitsReach `json:"reached"`
}

// limitsReach is the largest n that a method solved within the budget, or 0 if none, with its least k.
type limitsReach struct {
	Method lp.Method `json:"method"`
	N      int       `json:"n"`
	K      int       `json:"k"`
}

func limitsReached(methods []lp.Method, rows []limits.Row) []limitsReach {
	reached := make([]limitsReach, len(methods))
	for i, method := range methods {
		reached[i].Method = method
		for _, row := range rows {
			if i < len(row.Runs) && row.Runs[i].Outcome == limits.Measured && row.N > reached[i].N {
				reached[i].N, reached[i].K = row.N, row.K
			}
		}
	}
	return reached
}

func limitsDocument(result limitsJSON) reports.Document {
	sizes := reports.Table{Columns: []string{"n", "k", "cuts", "essential", "tight"}}
	reached := reports.Table{Title: "Largest size solved within the budget", Columns: []string{"method", "n", "k"}}
	for _, reach := range result.Reached {
		sizes.Columns = append(sizes.Columns, string(reach.Method))
		if reach.N == 0 {
			reached.Add(reports.Text(string(reach.Method)), reports.Text("none"), reports.Cell{})
		} else {
			reached.Add(reports.Text(string(reach.Method)), reports.Int(reach.N), reports.Int(reach.K))
		}
	}
	for _, row := range result.Rows {
		cells := make([]reports.Cell, len(sizes.Columns))
		counts := copy(cells, []reports.Cell{reports.Int(row.N), reports.Int(row.K), limitsCount(row.Cuts), reports.Number(row.Essential), limitsCount(row.Tight)})
		for i, run := range row.Runs {
			cells[counts+i] = reports.Text(limitsRun(run))
		}
		sizes.Add(cells...)
	}
	budget := time.Duration(result.BudgetSeconds * float64(time.Second))
	document := reports.Document{
		Title: "How far each protection method goes",
		Facts: []reports.Fact{
			{Label: "budget for a run", Value: reports.Text(fmt.Sprintf("%v and %s", budget, datasize.RoundedBytes(rat.Int(result.BudgetBytes))))},
			{Label: "engine", Value: reports.Text(result.Engine)},
			{Label: "cores", Value: reports.Int(result.Jobs)},
			{Label: "tight", Value: reports.Text("cuts that the optimal plan meets with equality")},
			{Label: "predicted", Value: reports.Text("not run; scaled up from the largest measured run")},
			{Label: "skipped", Value: reports.Text("not run; a smaller run went over the budget")},
			{Label: "refused", Value: reports.Text("past a stated limit of the method or the engine")},
		},
		Tables: []reports.Table{sizes, reached},
	}
	if !result.Complete {
		document.Notes = []string{"The survey ended early, so larger sizes may be within reach."}
	}
	return document
}

// limitsCount keeps the table narrow. JSON has the exact counts.
func limitsCount(count rat.Rat) reports.Cell {
	const longest = 11
	if digits := count.String(); len(digits) > longest {
		return reports.Text(fmt.Sprintf("%s.%se%d", digits[:1], digits[1:3], len(digits)-1))
	}
	return reports.Number(count)
}

func limitsRun(run limits.Run) string {
	memory := ""
	if run.PeakBytes > 0 {
		memory = fmt.Sprintf(", %d MiB", (run.PeakBytes+1<<19)>>20)
	}
	switch {
	case run.Outcome == limits.Predicted:
		return fmt.Sprintf("predicted %.0f s%s", run.Seconds, memory)
	case run.Outcome != limits.Measured:
		return string(run.Outcome)
	case run.Seconds < 1:
		return fmt.Sprintf("%.1f ms%s", 1000*run.Seconds, memory)
	}
	return fmt.Sprintf("%.1f s%s", run.Seconds, memory)
}

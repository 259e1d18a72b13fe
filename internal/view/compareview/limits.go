package compareview

import (
	"fmt"
	"slices"

	protectclaims "github.com/dss-workbench/workbench/internal/claims/protect"
	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/run/measure"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

type limitsObject struct {
	view.Envelope
	Engine        string                    `json:"engine"`
	Jobs          int                       `json:"jobs"`
	BudgetSeconds float64                   `json:"budget_seconds"`
	BudgetBytes   int64                     `json:"budget_bytes"`
	Complete      bool                      `json:"complete"`
	Rows          []protectclaims.SurveyRow `json:"rows"`
	Reached       []protectclaims.Reach     `json:"reached"`
}

// Limits shows how far each method went in a survey, which may have no row.
func Limits(survey protectclaims.Survey, rows []protectclaims.SurveyRow, engine string, jobs int, complete bool) view.Result {
	budget := survey.Budget
	reached := survey.Reached(rows)
	result := view.Result{JSON: limitsObject{
		Engine: engine, Jobs: jobs, BudgetSeconds: budget.Time.Seconds(), BudgetBytes: budget.Bytes,
		Complete: complete, Rows: rows, Reached: reached,
	}}
	result.Document.Title = "How far each protection method goes"
	result.Factf("budget for a run", "%v and %s", budget.Time, datasize.RoundedBytes(rat.Int(budget.Bytes)))
	result.Fact("engine", reports.Text(engine))
	result.Fact("cores", reports.Int(jobs))
	result.Factf("tight", "cuts that the optimal plan meets with equality")
	result.Factf("predicted", "not run; scaled up from the largest measured run")
	result.Factf("skipped", "not run; a smaller run went over the budget")
	result.Factf("refused", "past a stated limit of the method or the engine")
	result.Table(surveyTable(survey.Methods, rows))
	result.Table(reachTable(reached))
	if !complete {
		result.Notef("The survey ended early, so larger sizes may be within reach.")
	}
	return result
}

func surveyTable(methods []lp.Method, rows []protectclaims.SurveyRow) reports.Table {
	table := reports.Table{Columns: []string{"n", "k", "cuts", "essential", "tight"}}
	for _, method := range methods {
		table.Columns = append(table.Columns, string(method))
	}
	for _, row := range rows {
		// A survey that ended early leaves the last cells empty.
		runs := make([]reports.Cell, len(methods))
		for i, run := range row.Runs {
			runs[i] = reports.Text(describeRun(run))
		}
		counts := []reports.Cell{reports.Count(row.Cuts), reports.Number(row.Essential), reports.Count(row.Tight)}
		table.Add(slices.Concat(pairCells(row.Pair), counts, runs)...)
	}
	return table
}

func reachTable(reached []protectclaims.Reach) reports.Table {
	table := reports.Table{Title: "Largest size solved within the budget", Columns: []string{"method", "n", "k"}}
	for _, reach := range reached {
		method := reports.Text(string(reach.Method))
		if reach.N == 0 {
			table.Add(method, reports.Text("none"), reports.Cell{})
		} else {
			table.Add(method, reports.Int(reach.N), reports.Int(reach.K))
		}
	}
	return table
}

func describeRun(run protectclaims.Run) string {
	const mebibyte = 1 << 20
	memory := ""
	if run.PeakBytes > 0 {
		memory = fmt.Sprintf(", %d MiB", (run.PeakBytes+mebibyte/2)/mebibyte)
	}
	switch {
	case run.Outcome == protectclaims.Predicted:
		return fmt.Sprintf("predicted %.0f s%s", run.Seconds, memory)
	case run.Outcome != measure.Measured:
		return string(run.Outcome)
	case run.Seconds < 1:
		return fmt.Sprintf("%.1f ms%s", 1000*run.Seconds, memory)
	}
	return fmt.Sprintf("%.1f s%s", run.Seconds, memory)
}

package solveview

import (
	"fmt"

	"github.com/dss-workbench/workbench/internal/survey"
	"github.com/dss-workbench/workbench/reports"
)

// WitnessJSON is the part of a counterexample that tells its histories.
type WitnessJSON struct {
	// History is the worst one, or else the first of Histories, whose cuts bound the optimum or clash.
	History   []callJSON   `json:"history,omitempty"`
	Histories [][]callJSON `json:"histories,omitempty"`
	Variables numbers      `json:"variables,omitempty"`
}

// Witness tells the histories of a counterexample. A nil one has none.
func Witness(w *survey.Witness, format reports.Format) ([]reports.Table, WitnessJSON) {
	const mostTables = 3
	if w == nil {
		return nil, WitnessJSON{}
	}
	t := teller{Instance: w.Instance, values: w.Values}
	result := WitnessJSON{History: t.json(w.Stories[0])}
	role := "whose cut is in the clash"
	if w.Values != nil {
		result.Variables = variablesAt(w.Instance, w.Values)
		role = "whose cut bounds the optimum"
	}
	if w.Worst {
		return []reports.Table{t.table("The worst history", w.Stories[0], format)}, result
	}
	var tables []reports.Table
	for i, story := range w.Stories {
		result.Histories = append(result.Histories, t.json(story))
		title := "The history " + role
		if len(w.Stories) > 1 {
			title = fmt.Sprintf("History %d of %d %s", i+1, len(w.Stories), role)
		}
		if i == mostTables-1 && len(w.Stories) > mostTables {
			title += "; JSON has the others"
		}
		if i < mostTables {
			tables = append(tables, t.table(title, story, format))
		}
	}
	return tables, result
}

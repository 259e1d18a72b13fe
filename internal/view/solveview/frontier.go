package solveview

import (
	"slices"

	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/reports"
)

type frontierJSON struct {
	headJSON
	Status   model.Status `json:"status"`
	Complete bool         `json:"complete"`
	Between  [2]string    `json:"between"`
	Vertices []numbers    `json:"vertices"`
	// Points has the variables at each vertex.
	Points  []numbers           `json:"points"`
	Checks  *checksJSON         `json:"checks,omitempty"`
	Reasons []reasonJSON        `json:"reasons,omitempty"`
	Clash   []reasonJSON        `json:"clash,omitempty"`
	ClashIs optimize.Minimality `json:"clash_is,omitempty"`
	Notes   []string            `json:"notes,omitempty"`
}

// Frontier lays out the vertices of a trade-off.
func Frontier(f *solving.Frontier, format reports.Format) view.Result {
	r := start("Frontier of ", f.Instance)
	result := &frontierJSON{
		headJSON: head(f.Instance, f.Engine, f.Complete), Status: f.Status, Complete: f.Complete,
		Between: [2]string{f.Between[0].Name, f.Between[1].Name}, Vertices: []numbers{}, Points: []numbers{}, Notes: f.Notes,
	}
	r.JSON = result
	if f.Complete {
		status(&r, string(f.Status), true)
	} else {
		r.Factf("status", "stopped (not certified)")
		r.Notef("The search was stopped. Vertices may be missing, and these have not been through the checker.")
	}
	r.Fact("vertices", reports.Int(len(f.Vertices)))
	r.Factf("engine", "%s", f.Engine)
	if f.Complete {
		result.Checks = checks(&r, f.Evidence)
	}
	x := newExplainer(&r, f.Instance, format)
	if f.Status == model.Infeasible {
		result.Clash, result.ClashIs = x.clash(f.Reasons, f.Minimality), f.Minimality
	} else {
		r.Table(vertexTable(f, result))
		result.Reasons = x.list("The constraints that shape the frontier", f.Reasons)
	}
	x.tell()
	return r
}

// vertexTable shows the variables too, if they are few.
func vertexTable(f *solving.Frontier, result *frontierJSON) reports.Table {
	const mostVariables = 6
	var table reports.Table
	for _, values := range f.Vertices {
		var vertex numbers
		for _, axis := range f.Between {
			vertex.Add(axis.Name, axis.Form.At(values))
		}
		point := variablesAt(f.Instance, values)
		result.Vertices, result.Points = append(result.Vertices, vertex), append(result.Points, point)
		shown := slices.Clone(vertex)
		for _, variable := range point {
			if len(point) <= mostVariables && !slices.Contains(result.Between[:], variable.Key) {
				shown = append(shown, variable)
			}
		}
		table.Columns = nil
		var row []reports.Cell
		for _, entry := range shown {
			table.Columns, row = append(table.Columns, entry.Key), append(row, reports.Number(entry.Value))
		}
		table.Add(row...)
	}
	return table
}

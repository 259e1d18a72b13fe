package protectview

import (
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

type frontierObject struct {
	view.Envelope
	N          int                        `json:"n"`
	K          int                        `json:"k"`
	Size       rat.Rat                    `json:"size"`
	Unit       datasize.Unit              `json:"unit,omitempty"`
	Engine     string                     `json:"engine"`
	Status     model.Status               `json:"status"`
	Certified  bool                       `json:"certified"`
	Complete   bool                       `json:"complete"`
	Vertices   []frontierVertex           `json:"vertices"`
	Strategies []protection.StrategyPoint `json:"strategies"`
}

type frontierVertex struct {
	protection.Point
	Stages []Stage `json:"stages"`
}

func newFrontierObject(f *protection.Frontier) frontierObject {
	object := frontierObject{
		N: f.Problem.System.N(), K: f.Problem.System.K(), Size: f.Size.Amount, Unit: f.Size.Unit,
		Engine: f.Engine, Status: model.Infeasible, Certified: f.Complete, Complete: f.Complete,
		Vertices: []frontierVertex{}, Strategies: f.Strategies,
	}
	if f.Feasible() {
		object.Status = model.Optimal
	}
	for _, vertex := range f.Vertices {
		object.Vertices = append(object.Vertices, frontierVertex{vertex.Point, Stages(f.Request, vertex.Plan)})
	}
	return object
}

// Frontier lists and draws the vertices of a frontier, and places the strategies.
func Frontier(f *protection.Frontier) view.Result {
	page := &Page{Request: f.Request}
	page.JSON = newFrontierObject(f)
	page.Figure = figures.Frontier(f)
	page.Document.Title = "Bandwidth-storage frontier, " + f.Problem.System.String()
	page.FileFact()
	page.Fact("vertices", reports.Int(len(f.Vertices)))
	page.Fact("engine", reports.Text(f.Engine))
	if !f.Feasible() {
		page.Notef("No plan meets the budgets. 'workbench protect' with the same flags shows why.")
		return page.Result
	}
	page.Table(frontierTable(f))
	for _, strategy := range f.Strategies {
		here := func(vertex protection.Vertex) bool { return vertex.Equal(strategy.Point) }
		if !slices.ContainsFunc(f.Vertices, here) {
			page.Notef("%s is not among the vertices: its %s is %s and its storage %s.",
				abbreviation(strategy.Name), ObjectiveName(f.Request), Brief(strategy.Bandwidth), Brief(strategy.Storage))
		}
	}
	if !f.Complete {
		page.Notef("The search was stopped. These are vertices, but there may be more.")
	}
	page.Notef("'workbench plot frontier' with the same flags draws it.")
	return page.Result
}

func frontierTable(f *protection.Frontier) reports.Table {
	table := reports.Table{Columns: []string{ObjectiveName(f.Request), "storage", "storage saved per unit sent", "strategy"}}
	for i, vertex := range f.Vertices {
		var names []string
		for _, strategy := range f.Strategies {
			if vertex.Equal(strategy.Point) {
				names = append(names, abbreviation(strategy.Name))
			}
		}
		table.Add(reports.Number(vertex.Bandwidth), reports.Number(vertex.Storage), view.Optional(f.Rate(i)), reports.Text(strings.Join(names, ", ")))
	}
	return table
}

func abbreviation(strategy protection.Strategy) string { return strings.ToUpper(string(strategy)) }

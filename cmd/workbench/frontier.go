package main

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view/protectview"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/systems/protect"
)

func init() { register(newFrontierCommand) }

type frontierJSON struct {
	envelope
	N         int          `json:"n"`
	K         int          `json:"k"`
	Size      rat.Rat      `json:"size"`
	Unit      string       `json:"unit,omitempty"`
	Engine    string       `json:"engine"`
	Status    model.Status `json:"status"`
	Certified bool         `json:"certified"`
	// Complete is false after a stop: the vertices listed are right, but some may be missing.
	Complete   bool               `json:"complete"`
	Vertices   []frontierVertex   `json:"vertices"`
	Strategies []frontierStrategy `json:"strategies"`
}

type frontierPoint struct {
	Bandwidth rat.Rat `json:"bandwidth"`
	Storage   rat.Rat `json:"storage"`
}

type frontierVertex struct {
	frontierPoint
	Stages []protectview.Stage `json:"stages"`
}

type frontierStrategy struct {
	Name protection.Strategy `json:"name"`
	frontierPoint
}

func newFrontierCommand(a *app) *cobra.Command {
	var flags protectModelFlags
	cmd := &cobra.Command{
		Use:     "frontier --n N --k K",
		GroupID: groupSolve,
		Short:   "List the vertices of the bandwidth-storage trade-off",
		Long: `Lists exactly the vertices of the trade-off between protection bandwidth and storage, by
rising bandwidth, and places the strategies OP, MS and MRB. Between two neighbours, every
blend of their plans is on the frontier too. JSON has each vertex's plan. n-k may be up to 100.

'workbench plot frontier' draws it.`,
		Example: `  workbench frontier --n 6 --k 3
  workbench frontier --n 10 --k 5 --max-stage-traffic 1.1 --digits 4`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			request, err := flags.request()
			if err != nil {
				return err
			}
			return frontierRun(cmd.Context(), a, request)
		},
	}
	flags.bindDivisible(cmd)
	return cmd
}

func frontierRun(ctx context.Context, a *app, request protection.Request) error {
	engine, err := a.solver()
	if err != nil {
		return err
	}
	spinner := a.progress("finding vertices", -1)
	vertices, stopped := request.Problem.Frontier(ctx, engine)
	_ = spinner.Finish()
	if stopped != nil && (ctx.Err() == nil || len(vertices) == 0) {
		return stopped
	}
	result := frontierResult(request, vertices)
	result.Engine, result.Complete, result.Certified = engine.Name(), stopped == nil, stopped == nil
	if err := a.emit(frontierDocument(request, result), result); err != nil {
		return err
	}
	return stopped
}

func frontierResult(request protection.Request, vertices []lp.Vertex) frontierJSON {
	system := request.Problem.System
	result := frontierJSON{
		N: system.N(), K: system.K(), Size: request.Size.Amount, Unit: string(request.Size.Unit),
		Status: model.Infeasible, Vertices: []frontierVertex{},
	}
	point := func(plan protect.Plan) frontierPoint {
		return frontierPoint{request.Scaled(request.Problem.Objective(plan)), request.Scaled(plan.Storage())}
	}
	for _, vertex := range vertices {
		stages := protectview.Stages(request, vertex.Plan)
		result.Vertices = append(result.Vertices, frontierVertex{point(vertex.Plan), stages})
	}
	if len(vertices) > 0 {
		result.Status = model.Optimal
		result.Strategies = append(result.Strategies, frontierStrategy{protection.OP, point(vertices[0].Plan)})
	}
	result.Strategies = append(result.Strategies,
		frontierStrategy{protection.MS, point(protect.MinimumStorage(system))},
		frontierStrategy{protection.MRB, point(protect.MinimumRepairBandwidth(system))})
	return result
}

func frontierDocument(request protection.Request, result frontierJSON) reports.Document {
	page := &protectview.Page{Request: request}
	page.Document.Title = "Bandwidth-storage frontier, " + request.Problem.System.String()
	page.FileFact()
	page.Fact("vertices", reports.Int(len(result.Vertices)))
	page.Fact("engine", reports.Text(result.Engine))
	if result.Status == model.Infeasible {
		page.Notef("No plan meets the budgets. 'workbench protect' with the same flags shows why.")
		return page.Document
	}
	table := reports.Table{Columns: []string{protectview.ObjectiveName(request), "storage", "storage saved per unit sent", "strategy"}}
	elsewhere := slices.Clone(result.Strategies)
	for i, vertex := range result.Vertices {
		var rate reports.Cell
		if i > 0 && result.Complete {
			before := result.Vertices[i-1]
			rate = reports.Number(before.Storage.Sub(vertex.Storage).Quo(vertex.Bandwidth.Sub(before.Bandwidth)))
		}
		var names []string
		elsewhere = slices.DeleteFunc(elsewhere, func(strategy frontierStrategy) bool {
			here := strategy.Bandwidth.Equal(vertex.Bandwidth) && strategy.Storage.Equal(vertex.Storage)
			if here {
				names = append(names, strings.ToUpper(string(strategy.Name)))
			}
			return here
		})
		table.Add(reports.Number(vertex.Bandwidth), reports.Number(vertex.Storage), rate, reports.Text(strings.Join(names, ", ")))
	}
	page.Table(table)
	for _, strategy := range elsewhere {
		page.Notef("%s is not among the vertices: its %s is %s and its storage %s.", strings.ToUpper(string(strategy.Name)),
			protectview.ObjectiveName(request), protectview.Brief(strategy.Bandwidth), protectview.Brief(strategy.Storage))
	}
	if !result.Complete {
		page.Notef("The search was stopped. These are vertices, but there may be more.")
	}
	page.Notef("'workbench plot frontier' with the same flags draws it.")
	return page.Document
}

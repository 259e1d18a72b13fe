package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

var plotFlow = exhibitKind{
	use: "flow", short: "The information flow graph with a minimum cut marked; also as DOT",
	long: `Draws the information flow graph of a protection plan, as in Fig. 1 of Zhao et al., and
marks a minimum cut, found by exact max-flow. Each node appears twice in a stage, joined
by its storage. With --plan, a cut below 1 shows where your own plan loses the file.`,
	example: `  workbench plot flow -o flow.svg
  workbench plot flow --n 7 --k 4 --strategy mrb --survivors 5 -o flow.pdf
  workbench plot flow --n 30 --k 27 -o flow.dot`,
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		f := &flowFlags{app: a}
		f.bind(cmd)
		f.bindPlan(cmd, "draw")
		f.applyDefaults = f.defaultPair(6, 4)
		flags := cmd.Flags()
		flags.IntVar(&f.survivors, "survivors", 0, "nodes that the collector reads, from k to n-1 (default k, or where a plan fails)")
		return f.compute
	},
}

type flowFlags struct {
	planFlags
	app           *app
	survivors     int
	applyDefaults func()
}

type flowJSON struct {
	envelope
	compare.Pair
	Strategy  protection.Strategy `json:"strategy"`
	Survivors int                 `json:"survivors"`
	MaxFlow   rat.Rat             `json:"max_flow"`
	Edges     []flowEdge          `json:"edges"`
}

// flowEdge has null for an unlimited capacity.
type flowEdge struct {
	From     string   `json:"from"`
	To       string   `json:"to"`
	Capacity *rat.Rat `json:"capacity"`
	Flow     rat.Rat  `json:"flow"`
	InCut    bool     `json:"in_cut"`
}

// plan finds the plan as the protect command does.
func (f *flowFlags) plan(cmd *cobra.Command) (*protection.Answer, error) {
	if f.planFile == "" {
		f.applyDefaults()
	}
	question, err := f.question(f.app)
	if err != nil {
		return nil, err
	}
	system := question.Problem.System
	switch {
	case cmd.Flags().Changed("survivors") && (f.survivors < system.K() || f.survivors >= system.N()):
		return nil, fmt.Errorf("--survivors is %d; give a number from k = %d to n − 1 = %d", f.survivors, system.K(), system.N()-1)
	case plotFormatOf(cmd).isImage() && system.N() > figures.MaxFlowNodes:
		return nil, fmt.Errorf("the graph is %w to read as a picture: n may be up to %d; write it as DOT, with -o flow.dot", model.ErrTooLarge, figures.MaxFlowNodes)
	case cuts.GraphEdges(system, cmp.Or(f.survivors, system.K())) > cuts.MaxGraphEdges:
		return nil, fmt.Errorf("the graph is %w: it has more than %d edges; use a smaller n, or more --survivors", model.ErrTooLarge, cuts.MaxGraphEdges)
	}
	answer, err := f.app.solveProtection(cmd.Context(), question)
	if err != nil || answer.Plan == nil {
		return nil, cmp.Or(err, compare.ErrNoPlan)
	}
	return answer, nil
}

func (f *flowFlags) compute([]string) (*exhibit, error) {
	cmd := f.cmd
	answer, err := f.plan(cmd)
	if err != nil {
		return nil, err
	}
	survivors := answer.Problem.System.K()
	if answer.Violation != nil && answer.Violation.Cut != nil {
		survivors = answer.Violation.Cut.Survivors
	}
	graph, err := compare.MinimumCut(cmd.Context(), *answer.Plan, cmp.Or(f.survivors, survivors))
	if err != nil {
		return nil, err
	}
	name := strings.ToUpper(string(answer.Strategy))
	if answer.Strategy == protection.OwnPlan {
		name = "the given plan"
	}
	switch format := plotFormatOf(cmd); {
	case format == plotDOT:
		return &exhibit{graph: &graph}, nil
	case format.isImage():
		return &exhibit{figure: figures.FlowGraph(graph, name)}, nil
	}
	return flowNumbers(graph, answer.Strategy, name), nil
}

func flowNumbers(graph compare.CutGraph, strategy protection.Strategy, name string) *exhibit {
	system := graph.Plan.System()
	result := flowJSON{Pair: compare.Pair{N: system.N(), K: system.K()}, Strategy: strategy, Survivors: graph.Survivors, MaxFlow: graph.Value}
	table := reports.Table{Columns: []string{"from", "to", "capacity", "flow", "minimum cut"}}
	for i, edge := range graph.Edges {
		row := flowEdge{graph.VertexName(edge.From), graph.VertexName(edge.To), nil, graph.OnEdge[i], graph.Crosses(edge)}
		capacity, inCut := reports.Text("∞"), reports.Cell{}
		if edge.Kind != cuts.Unlimited {
			row.Capacity, capacity = &edge.Capacity, reports.Number(edge.Capacity)
		}
		if row.InCut {
			inCut = reports.Text("yes")
		}
		result.Edges = append(result.Edges, row)
		table.Add(reports.Text(row.From), reports.Text(row.To), capacity, reports.Number(row.Flow), inCut)
	}
	document := reports.Document{
		Title:  fmt.Sprintf("Information flow graph, %v, %s, in units of the file's size", system, name),
		Facts:  []reports.Fact{{Label: "survivors", Value: reports.Int(graph.Survivors)}, {Label: "maximum flow", Value: reports.Number(graph.Value)}},
		Tables: []reports.Table{table},
	}
	return &exhibit{document: document, result: result}
}

package figures

import (
	"fmt"
	"io"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// MaxFlowNodes is the largest n of a flow graph that can be read as a picture.
const MaxFlowNodes = 24

// brief writes a number exactly if that is short, and otherwise rounded.
func brief(relation string, x rat.Rat) chart.Label {
	const longest = 9
	if text := x.String(); len(text) <= longest {
		return chart.Labelf("$%s = %s$", relation, text)
	}
	return chart.Labelf("$%s ≈ %.3g$", relation, x.Float64())
}

// cutKey starts the legend of a flow graph.
func cutKey() chart.Key {
	key := chart.Key{Filled: "source's side", Open: "collector's side"}
	key.Strokes[chart.Bold] = "minimum cut"
	return key
}

// FlowGraph draws an information flow graph with its minimum cut. Capacities are in file sizes.
func FlowGraph(g protection.CutGraph, strategy string) chart.Figure {
	system := g.Plan.System()
	// A stage takes two columns for its vertices, and some room for its transmissions.
	const stageColumns = 2.8
	column := func(stage int) float64 { return 1.2 + stageColumns*float64(system.N()-stage) }
	d := chart.Diagram{Key: cutKey()}
	d.Strokes[chart.Plain] = "stored, $α$"
	d.Strokes[chart.Dashed] = "unlimited"
	d.Strokes[chart.Faint] = "sent, $β$"
	for i, v := range g.Vertices {
		vertex := chart.Vertex{Place: chart.Place{Column: column(v.Stage), Row: float64(v.Node)}, Name: chart.Labelf("%d", v.Node), Filled: g.SourceSide[i]}
		switch v.Role {
		case cuts.Source:
			vertex.Name = "S"
			vertex.Place = chart.Place{Row: float64(system.N()+1) / 2}
		case cuts.Collector:
			vertex.Name = "DC"
			vertex.Place = chart.Place{Column: column(g.Survivors) + 2.2, Row: float64(g.Survivors+1) / 2}
		case cuts.Out:
			vertex.Column++
		case cuts.In:
		}
		d.Vertices = append(d.Vertices, vertex)
	}
	strokes := map[cuts.EdgeKind]chart.Stroke{cuts.Unlimited: chart.Dashed, cuts.Stored: chart.Plain, cuts.Sent: chart.Faint}
	for _, edge := range g.Edges {
		arrow := chart.Arrow{From: edge.From, To: edge.To, Stroke: strokes[edge.Kind]}
		if g.Crosses(edge) {
			arrow.Stroke = chart.Bold
		}
		d.Arrows = append(d.Arrows, arrow)
	}
	for stage := system.N(); stage >= g.Survivors; stage-- {
		d.Captions = append(d.Captions, chart.Caption{Place: chart.Place{Column: column(stage) + 0.5, Row: 0.3}, Text: brief(fmt.Sprintf("α_{%d}", stage), g.Plan.Alpha(stage))})
		if stage > g.Survivors {
			place := chart.Place{Column: column(stage) + (1+stageColumns)/2, Row: -0.15}
			d.Captions = append(d.Captions, chart.Caption{Place: place, Text: brief(fmt.Sprintf("β_{%d}", stage), g.Plan.Beta(stage))})
		}
	}
	return chart.Figure{
		Description: "The information flow graph with a minimum cut",
		Note:        systemNote(system) + ", " + chart.Literal(strategy) + "; the cut's capacity" + brief("", g.Value) + "; all amounts × file size",
		Body:        d,
	}
}

// WriteDOT writes an information flow graph for Graphviz, with exact capacities in file sizes.
func WriteDOT(w io.Writer, g protection.CutGraph) error {
	dot := startDOT(w, fmt.Sprintf("%v, %d survivors", g.Plan.System(), g.Survivors), g.Value)
	for i := range g.Vertices {
		dot.vertex(g.VertexName(i), g.SourceSide[i])
	}
	for _, edge := range g.Edges {
		capacity := &edge.Capacity
		if edge.Kind == cuts.Unlimited {
			capacity = nil
		}
		dot.edge(g.VertexName(edge.From), g.VertexName(edge.To), capacity, edge.Kind == cuts.Stored, g.Crosses(edge))
	}
	return dot.finish()
}

// WriteEmptyDOT is WriteDOT where there is no plan.
func WriteEmptyDOT(w io.Writer, system protect.System) error {
	_, err := fmt.Fprintf(w, "digraph flow {\n\tlabel=\"%v; %s\";\n}\n", system, noPlan)
	return err
}

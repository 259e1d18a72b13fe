package cuts

import (
	"fmt"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// MaxGraphEdges is the size limit of a Graph, which has about (n³ − m³)/3 edges.
const MaxGraphEdges = 1_000_000

// Role says what a vertex stands for.
type Role int8

// The roles. A node is split into In and Out in every stage, and the edge between them is its storage.
const (
	Source Role = iota
	In
	Out
	Collector
)

// Vertex is a vertex of the information flow graph.
type Vertex struct {
	Role Role
	// Node counts from 1, and Stage is the number of nodes alive. Both are 0 for Source and Collector.
	Node, Stage int
}

// EdgeKind says what limits an edge.
type EdgeKind int8

// The kinds of edge.
const (
	// Unlimited edges leave the source, reach the collector, or carry a node into the next stage.
	Unlimited EdgeKind = iota
	// Stored edges run from a node's In to its Out, with capacity α.
	Stored
	// Sent edges run from a node's Out to another node's In in the next stage, with capacity β.
	Sent
)

// Edge is a directed edge. From and To index Graph.Vertices.
type Edge struct {
	From, To int
	Kind     EdgeKind
	// Capacity is 0, and means nothing, on an Unlimited edge.
	Capacity rat.Rat
}

// Graph is the information flow graph of a plan. Node n fails first, then n−1, and so on;
// by symmetry that order stands for all. Unlike the paper's cuts, the graph has every
// transmission, and limits the storage of the nodes that fail as well.
type Graph struct {
	// Vertices starts with the Source and ends with the Collector.
	Vertices []Vertex
	Edges    []Edge
}

// NewGraph returns the graph in which the collector reads nodes 1..survivors, for k ≤ survivors < n.
func NewGraph(plan protect.Plan, survivors int) (*Graph, error) {
	n, k := plan.System().N(), plan.System().K()
	if survivors < k || survivors >= n {
		return nil, fmt.Errorf("the plan has no stage that leaves %d survivors; use %d to %d", survivors, k, n-1)
	}
	edges := GraphEdges(plan.System(), survivors)
	if edges > MaxGraphEdges {
		return nil, fmt.Errorf("the flow graph from %d nodes down to %d is %w: it has %d edges, and the limit is %d; use a smaller n or fewer failures",
			n, survivors, model.ErrTooLarge, edges, MaxGraphEdges)
	}
	g := &Graph{Vertices: []Vertex{{Role: Source}}, Edges: make([]Edge, 0, edges)}
	var earlier []int // the Out vertices of the stage before, by node
	for stage := n; stage >= survivors; stage-- {
		var outs []int
		for node := 1; node <= stage; node++ {
			in, out := len(g.Vertices), len(g.Vertices)+1
			g.Vertices = append(g.Vertices, Vertex{In, node, stage}, Vertex{Out, node, stage})
			if stage == n {
				g.Edges = append(g.Edges, Edge{From: 0, To: in})
			}
			for _, from := range earlier {
				if g.Vertices[from].Node == node {
					g.Edges = append(g.Edges, Edge{From: from, To: in})
				} else {
					g.Edges = append(g.Edges, Edge{from, in, Sent, plan.Beta(stage + 1)})
				}
			}
			g.Edges = append(g.Edges, Edge{in, out, Stored, plan.Alpha(stage)})
			outs = append(outs, out)
		}
		earlier = outs
	}
	for _, from := range earlier {
		g.Edges = append(g.Edges, Edge{From: from, To: len(g.Vertices)})
	}
	g.Vertices = append(g.Vertices, Vertex{Role: Collector})
	return g, nil
}

// GraphEdges returns the number of edges that NewGraph would make.
func GraphEdges(system protect.System, survivors int) int64 {
	edges := int64(2*system.N() + survivors)
	for stage := int64(survivors); stage < int64(system.N()); stage++ {
		edges += stage * (stage + 2)
	}
	return edges
}

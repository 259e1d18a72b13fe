package protection_test

import (
	"testing"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/internal/testkit/expect"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

func TestMinimumCutCrossesTransmissions(t *testing.T) {
	graph := expect.Must(protection.MinimumCut(t.Context(), protect.ClosedForm(expect.Must(protect.New(6, 4))), 4))
	kinds := map[cuts.EdgeKind]int{}
	for _, i := range graph.MinCut {
		kinds[graph.Edges[i].Kind]++
	}
	// This is the paper's 4α_6 + 8β_6 + 4β_5.
	expect.Printed(t, "1 4 12 0", graph.Value, kinds[cuts.Stored], kinds[cuts.Sent], kinds[cuts.Unlimited])

	for _, pair := range expect.Must(tabulate.Ranges{N: span.Between(2, 7)}.Pairs()) {
		system := expect.Must(protect.New(pair.N, pair.K))
		for _, plan := range []protect.Plan{protect.ClosedForm(system), protect.MinimumStorage(system), protect.MinimumRepairBandwidth(system)} {
			graph := expect.Must(protection.MinimumCut(t.Context(), plan, pair.K))
			var capacity rat.Rat
			for _, i := range graph.MinCut {
				capacity = capacity.Add(graph.Edges[i].Capacity)
			}
			expect.Printed(t, "1 true false", capacity, graph.SourceSide[0], graph.SourceSide[len(graph.Vertices)-1])
		}
	}
}

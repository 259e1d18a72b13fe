package compare

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func opener(s model.Solver) Opener { return func() (model.Solver, error) { return s, nil } }

func expect(t *testing.T, want string, got ...any) {
	t.Helper()
	if text := fmt.Sprintln(got...); text != want+"\n" {
		t.Errorf("got %swant %s", text, want)
	}
}

func TestRanges(t *testing.T) {
	expect(t, "[(2, 1) (3, 1) (3, 2)]", must(Ranges{N: []int{0, 1, 2, 3}}.Pairs()))
	expect(t, "[(4, 3) (6, 3) (6, 5)]", must(Ranges{N: []int{3, 4, 6}, K: []int{0, 3, 5}}.Pairs()))
	expect(t, "[(2, 1) (5, 3) (5, 4)]", must(Ranges{N: []int{2, 5}, Failures: []int{1, 2}}.Pairs()))
	expect(t, "[(2, 1) (7, 2)]", must(AtRate([]int{1, 2, 7}, rat.New(1, 3))))
	if _, err := (Ranges{N: []int{1_000_000_000}}).Pairs(); !errors.Is(err, model.ErrTooLarge) {
		t.Errorf("a billion rows: %v", err)
	}
	if _, err := (Ranges{N: []int{3}, K: []int{3}}).Pairs(); err == nil {
		t.Error("an empty selection was accepted")
	}
}

func TestStrategiesAtTenNodes(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		p := Protection{lp.Auto, opener(s), rat.Int(1)}
		rows := must(p.Totals(t.Context(), must(Problems(must(Ranges{N: []int{10}}.Pairs()))), 10))
		for _, row := range rows {
			expect(t, "{1 1 1} true true", *row.MaxFlow, row.Certified, row.Engine == s.Name())
		}
		expect(t, "{391/180 653/72 1/4} 6", rows[3].OP, rows[3].MS.Bandwidth)
		expect(t, "0.103 0.444", rows[5].SavedFromMRB.Bandwidth.Decimal(3), rows[8].SavedFromMRB.FinalStorage.Decimal(3))

		p.Size = rat.Int(90)
		stages := must(p.Plans(t.Context(), must(Problems([]Pair{{10, 5}}))))[0].Stages
		expect(t, "9 72 90 18 30 <nil>", stages[1].Nodes, stages[1].OP.Traffic, stages[1].MS.Traffic, stages[1].MRB.Traffic, stages[5].MRB.Alpha, stages[5].OP.Beta)
	})
}

func TestLargeRowsNeedNoSolver(t *testing.T) {
	p := Protection{Method: lp.Auto, Size: rat.Int(1)}
	row := must(p.Totals(t.Context(), must(Problems([]Pair{{200, 100}})), 0))[0]
	expect(t, "{formula none true} 199/100 <nil>", row.Solved, row.OP.Bandwidth, row.MaxFlow)
}

func TestAShortFlowIsADisagreement(t *testing.T) {
	flows := Strategies[rat.Rat]{rat.Int(1), rat.Int(1), rat.New(99, 100)}
	if err := lostFile([]TotalsRow{{}, {MaxFlow: &flows}}); !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %v", err)
	}
}

func TestDesignsBesideThePaper(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		for c, want := range map[DesignCase]string{
			{Pair{5, 3}, twolayer.Exact}:   "2 4/3 too low 2",
			{Pair{9, 5}, twolayer.Exact}:   "27/13 2 too low 2",
			{Pair{12, 6}, twolayer.Exact}:  "2 2 matches 11/6",
			{Pair{11, 9}, twolayer.Exact}:  "<nil> 2 no design 5",
			{Pair{4, 2}, twolayer.Exact}:   "<nil> <nil> not stated 3/2",
			{Pair{10, 7}, twolayer.Hybrid}: "<nil> 3 no design 3",
			{Pair{12, 8}, twolayer.Hybrid}: "38/17 3 bound holds 11/4",
		} {
			row := must(Designs(t.Context(), []DesignCase{c}, twolayer.Parameters{}, opener(s)))[0]
			expect(t, want+" ilp", row.Overhead, row.Paper, row.Standing, row.Baselines.MSR, row.Method)
		}
	})
}

func TestMinimumCutCrossesTransmissions(t *testing.T) {
	graph := must(MinimumCut(t.Context(), protect.ClosedForm(must(protect.New(6, 4))), 4))
	kinds := map[cuts.EdgeKind]int{}
	for _, i := range graph.MinCut {
		kinds[graph.Edges[i].Kind]++
	}
	// This is the paper's 4α_6 + 8β_6 + 4β_5.
	expect(t, "1 4 12 0", graph.Value, kinds[cuts.Stored], kinds[cuts.Sent], kinds[cuts.Unlimited])

	for _, pair := range must(Ranges{N: span.Between(2, 7)}.Pairs()) {
		system := must(protect.New(pair.N, pair.K))
		for _, plan := range []protect.Plan{protect.ClosedForm(system), protect.MinimumStorage(system), protect.MinimumRepairBandwidth(system)} {
			graph := must(MinimumCut(t.Context(), plan, pair.K))
			var capacity rat.Rat
			for _, i := range graph.MinCut {
				capacity = capacity.Add(graph.Edges[i].Capacity)
			}
			expect(t, "1 true false", capacity, graph.SourceSide[0], graph.SourceSide[len(graph.Vertices)-1])
		}
	}
}

func TestGrowth(t *testing.T) {
	problems := must(Problems([]Pair{{10, 5}, {80, 40}}))
	expect(t, "637 20", must(CutCounts(t.Context(), problems))[0].Cuts, must(CutCounts(t.Context(), problems))[0].Essential)
	var measured []string
	for _, timing := range must(SolveTimes(t.Context(), problems, enginetest.Best(t), 1, time.Hour, func() {})) {
		measured = append(measured, fmt.Sprint(timing.N, timing.Method))
	}
	if want := []string{"10full", "10stream", "10reduced", "10formula", "80reduced", "80formula"}; !slices.Equal(measured, want) {
		t.Errorf("measured %v", measured)
	}
}

func TestTradeOffEnds(t *testing.T) {
	curve := must(TradeOffs(t.Context(), 5, []int{9}, opener(enginetest.Best(t))))[0]
	expect(t, "{1/5 1/25 9/25} {9/35 1/35 9/35} lp", curve.Corners[0], curve.Corners[4], curve.Method)
}

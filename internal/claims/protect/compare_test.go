package protect

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/dss-workbench/workbench/internal/run/measure"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/internal/testkit/expect"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

func TestStrategiesAtTenNodes(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		p := Comparison{lp.Auto, tabulate.With(s), rat.Int(1)}
		rows := expect.Must(p.Totals(t.Context(), expect.Must(Problems(expect.Must(tabulate.Ranges{N: []int{10}}.Pairs()))), 10))
		for _, row := range rows {
			expect.Printed(t, "{1 1 1} true true", *row.MaxFlow, row.Certified, row.Engine == s.Name())
		}
		expect.Printed(t, "{391/180 653/72 1/4} 6", rows[3].OP, rows[3].MS.Bandwidth)
		expect.Printed(t, "0.103 0.444", rows[5].SavedFromMRB.Bandwidth.Decimal(3), rows[8].SavedFromMRB.FinalStorage.Decimal(3))

		p.Size = rat.Int(90)
		stages := expect.Must(p.Plans(t.Context(), expect.Must(Problems([]tabulate.Pair{{N: 10, K: 5}}))))[0].Stages
		expect.Printed(t, "9 72 90 18 30 <nil>", stages[1].Nodes, stages[1].OP.Traffic, stages[1].MS.Traffic, stages[1].MRB.Traffic, stages[5].MRB.Alpha, stages[5].OP.Beta)
	})
}

func TestLargeRowsNeedNoSolver(t *testing.T) {
	p := Comparison{Method: lp.Auto, Size: rat.Int(1)}
	row := expect.Must(p.Totals(t.Context(), expect.Must(Problems([]tabulate.Pair{{N: 200, K: 100}})), 0))[0]
	expect.Printed(t, "{formula none true} 199/100 <nil>", row.Solved, row.OP.Bandwidth, row.MaxFlow)
}

func TestAShortFlowIsADisagreement(t *testing.T) {
	flows := Strategies[rat.Rat]{rat.Int(1), rat.Int(1), rat.New(99, 100)}
	if err := lostFile([]TotalsRow{{}, {MaxFlow: &flows}}); !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %v", err)
	}
}

func TestGrowth(t *testing.T) {
	problems := expect.Must(Problems([]tabulate.Pair{{N: 10, K: 5}, {N: 80, K: 40}}))
	expect.Printed(t, "637 20", expect.Must(CutCounts(t.Context(), problems))[0].Cuts, expect.Must(CutCounts(t.Context(), problems))[0].Essential)
	timer := Timer{enginetest.Best(t), 1, measure.Budget{Time: time.Hour}}
	var measured []string
	for _, timing := range expect.Must(timer.SolveTimes(t.Context(), problems, func() {})) {
		measured = append(measured, fmt.Sprint(timing.N, timing.Method))
	}
	if want := []string{"10full", "10stream", "10reduced", "10formula", "80reduced", "80formula"}; !slices.Equal(measured, want) {
		t.Errorf("measured %v", measured)
	}
}

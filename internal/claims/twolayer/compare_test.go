package twolayer

import (
	"testing"

	"github.com/dss-workbench/workbench/internal/design"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/internal/testkit/expect"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

func TestDesignsBesideThePaper(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		for c, want := range map[DesignCase]string{
			{tabulate.Pair{N: 5, K: 3}, twolayer.Exact}:   "2 4/3 too low 2",
			{tabulate.Pair{N: 9, K: 5}, twolayer.Exact}:   "27/13 2 too low 2",
			{tabulate.Pair{N: 12, K: 6}, twolayer.Exact}:  "2 2 matches 11/6",
			{tabulate.Pair{N: 11, K: 9}, twolayer.Exact}:  "<nil> 2 no design 5",
			{tabulate.Pair{N: 4, K: 2}, twolayer.Exact}:   "<nil> <nil> not stated 3/2",
			{tabulate.Pair{N: 10, K: 7}, twolayer.Hybrid}: "<nil> 3 no design 3",
			{tabulate.Pair{N: 12, K: 8}, twolayer.Hybrid}: "38/17 3 bound holds 11/4",
		} {
			row := expect.Must(Comparison{Method: design.Auto, Solver: tabulate.With(s)}.Designs(t.Context(), []DesignCase{c}))[0]
			expect.Printed(t, want+" ilp", row.Overhead, row.Paper, row.PaperIs, row.Baselines.MSR, row.Method)
		}
	})
}

package regen

import (
	"testing"

	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/internal/testkit/expect"
)

func TestTradeOffEnds(t *testing.T) {
	curve := expect.Must(TradeOffs(t.Context(), 5, []int{9}, tabulate.With(enginetest.Best(t))))[0]
	expect.Printed(t, "{1/5 1/25 9/25} {9/35 1/35 9/35} lp", curve.Corners[0], curve.Corners[4], curve.Method)
}

package protect

import (
	"context"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// CutRow counts the cuts of a protection problem.
type CutRow struct {
	tabulate.Pair
	Cuts      rat.Rat `json:"cuts"`
	Essential int64   `json:"essential,string"`
}

// CutCounts returns a row for each problem.
func CutCounts(ctx context.Context, problems []lp.Protection) ([]CutRow, error) {
	if err := admitStages(problems); err != nil {
		return nil, err
	}
	return tabulate.Rows(ctx, "cuts", problems, func(ctx context.Context, problem lp.Protection) (CutRow, error) {
		return countCuts(ctx, problem.System)
	})
}

func countCuts(ctx context.Context, system protect.System) (CutRow, error) {
	count, err := cuts.Count(ctx, system)
	if err != nil {
		return CutRow{}, err
	}
	return CutRow{pairOf(system), rat.FromBigInt(count), cuts.EssentialCount(system)}, nil
}

package harvest

import (
	"context"
	"slices"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/rat"
)

func judgeOpportunities(ctx context.Context, _ *audit.Auditor, c network) (audit.Outcome, error) {
	system := c.system()
	paper, err := system.Paper(ctx)
	if err != nil {
		return audit.Outside, err
	}
	optima, err := system.BruteForce(ctx)
	if err != nil {
		return audit.Outside, asTooLarge(err)
	}
	_, g := paper.Algorithm4()
	for slot := 1; slot <= c.slots(); slot++ {
		most, _ := slices.BinarySearch(optima.Time[1:], slot+1)
		effective := paper.Definition1(1, slot)
		byDefinition := effective.Quo(system.Cost(1)).Floor()
		if g[0][slot-1] != most || !byDefinition.Equal(rat.Int(most)) || !effective.Equal(paper.A(1, slot)) {
			return audit.Failed, nil
		}
	}
	return audit.Passed, nil
}

func judgeExactCondition(ctx context.Context, _ *audit.Auditor, c network) (audit.Outcome, error) {
	system := c.system()
	optima, err := system.BruteForce(ctx)
	if err != nil {
		return audit.Outside, asTooLarge(err)
	}
	opportunities, err := system.Opportunities(ctx)
	if err != nil || opportunities.MostFiles() != optima.MostFiles() {
		return audit.Failed, err
	}
	for files := 1; files <= optima.MostFiles(); files++ {
		schedule, err := opportunities.Schedule(ctx, files)
		if err != nil || len(schedule) != files || schedule.Time() != optima.Time[files] || system.Replay(ctx, schedule) != nil {
			return audit.Failed, ctx.Err()
		}
	}
	return audit.Passed, nil
}

func judgeLeastDelay(ctx context.Context, a *audit.Auditor, c network) (audit.Outcome, error) {
	system := c.system()
	optima, err := system.BruteForce(ctx)
	if err != nil || optima.MostFiles() == 0 {
		return audit.Outside, asTooLarge(err)
	}
	delay, err := byProgram(ctx, a.Solver, system)(ilp.LeastDelay, optima.MostFiles())
	return audit.PassedIf(delay == optima.Quickest[optima.MostFiles()].Delay()), err
}

func judgeProgram(ctx context.Context, a *audit.Auditor, c network) (audit.Outcome, error) {
	system := c.system()
	opportunities, err := system.Opportunities(ctx)
	if err != nil {
		return audit.Outside, err
	}
	files, err := byProgram(ctx, a.Solver, system)(ilp.MostFiles, 0)
	return audit.PassedIf(files == opportunities.MostFiles()), err
}

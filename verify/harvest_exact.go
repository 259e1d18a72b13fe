package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// harvestSingleNodes holds lone nodes, with arrivals above the cost too, which harvestCases leaves out.
func harvestSingleNodes(s *scope) ([]space[harvestCase], error) {
	const costs = 3
	slots, most := s.slots(4, 6), s.maxEnergy(5, 6)
	if slots > harvestMaxSlots || most > harvestLargestDigit {
		return nil, fmt.Errorf("%w: this search goes up to --slots %d and --max-energy %d", model.ErrTooLarge, harvestMaxSlots, harvestLargestDigit)
	}
	return []space[harvestCase]{{
		label:       fmt.Sprintf("T ≤ %d, E ≤ %d, v ≤ %d", slots, most, costs),
		description: fmt.Sprintf("every node with up to %d slots, arrivals up to %d and a cost up to %d", slots, most, costs),
		size:        costs * rowsOfDigits(slots, most), chunk: harvestChunk,
		walk: byIndex(func(index int64) harvestCase {
			return harvestCase{1, []harvestNode{{1 + int(index%costs), rowOfDigits(index/costs, slots, most)}}}
		}),
	}}, nil
}

func testOpportunities(ctx context.Context, _ *auditor, c harvestCase) (outcome, error) {
	system := c.system()
	paper, err := system.Paper(ctx)
	if err != nil {
		return outside, err
	}
	optima, err := system.BruteForce(ctx)
	if err != nil {
		return outside, asTooLarge(err)
	}
	_, g := paper.Algorithm4()
	for slot := 1; slot <= c.slots(); slot++ {
		most, _ := slices.BinarySearch(optima.Time[1:], slot+1)
		effective := paper.Definition1(1, slot)
		if g[0][slot-1] != most || !effective.Equal(paper.A(1, slot)) || !effective.Quo(system.Cost(1)).Floor().Equal(rat.Int(most)) {
			return failed, nil
		}
	}
	return passed, nil
}

func testExactCondition(ctx context.Context, _ *auditor, c harvestCase) (outcome, error) {
	system := c.system()
	optima, err := system.BruteForce(ctx)
	if err != nil {
		return outside, asTooLarge(err)
	}
	opportunities, err := system.Opportunities(ctx)
	if err != nil || opportunities.MostFiles() != optima.MostFiles() {
		return failed, err
	}
	for files := 1; files <= optima.MostFiles(); files++ {
		schedule, err := opportunities.Schedule(ctx, files)
		if err != nil || len(schedule) != files || schedule.Time() != optima.Time[files] || system.Replay(ctx, schedule) != nil {
			return failed, ctx.Err()
		}
	}
	return passed, nil
}

func testLeastDelay(ctx context.Context, a *auditor, c harvestCase) (outcome, error) {
	system := c.system()
	optima, err := system.BruteForce(ctx)
	if err != nil || optima.MostFiles() == 0 {
		return outside, asTooLarge(err)
	}
	delay, err := a.byProgram(ctx, system)(ilp.LeastDelay, optima.MostFiles())
	return passedIf(delay == optima.Quickest[optima.MostFiles()].Delay()), err
}

func testProgram(ctx context.Context, a *auditor, c harvestCase) (outcome, error) {
	system := c.system()
	opportunities, err := system.Opportunities(ctx)
	if err != nil {
		return outside, err
	}
	files, err := a.byProgram(ctx, system)(ilp.MostFiles, 0)
	return passedIf(files == opportunities.MostFiles()), err
}

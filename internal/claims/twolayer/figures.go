package twolayer

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/design"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// figures holds the points that Sections 4.1.3 and 4.2.3 list.
var figures = []struct {
	title, formula string
	repair         twolayer.Repair
	pairs          [][2]int
}{
	{"Figure 2: exact repair", "closed form", twolayer.Exact, [][2]int{{5, 3}, {6, 4}, {9, 5}, {12, 6}, {15, 7}, {17, 8}}},
	{"Figure 3: hybrid repair", "at most", twolayer.Hybrid, [][2]int{{5, 3}, {6, 4}, {7, 5}, {8, 6}, {10, 7}, {12, 8}}},
}

type point struct {
	pair
	repair twolayer.Repair
}

func figurePoints() (points []point) {
	for _, figure := range figures {
		for _, p := range figure.pairs {
			points = append(points, point{pair{N: p[0], K: p[1]}, figure.repair})
		}
	}
	return points
}

// compare returns the point's row of workbench table twolayer.
func (p point) compare(ctx context.Context, solver model.Solver) (DesignRow, error) {
	comparison := Comparison{Method: design.ILP, Solver: tabulate.With(solver)}
	return comparison.row(ctx, DesignCase{Pair: tabulate.Pair(p.pair), Repair: p.repair})
}

func judgePoint(ctx context.Context, a *audit.Auditor, p point) (audit.Outcome, error) {
	row, err := p.compare(ctx, a.Solver)
	if row.PaperIs == NoDesign {
		return audit.FailedExistence, err
	}
	return audit.PassedIf(row.PaperIs.Agrees()), err
}

func explainPoint(ctx context.Context, a *audit.Auditor, p point) (audit.Counterexample, error) {
	if p.repair == twolayer.Exact {
		return exactClosedForm.explain(ctx, a, p.pair)
	}
	return theorem4.explain(ctx, a, p.pair)
}

func figuresEvidence(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
	var tables []audit.Table
	for _, figure := range figures {
		table := audit.Table{
			Title:   figure.title,
			Columns: []string{"n", "k", "E by ILP", "(x, y, z)", "paper: " + figure.formula, "agree", "MSR"},
		}
		for _, p := range figure.pairs {
			row, err := point{pair{N: p[0], K: p[1]}, figure.repair}.compare(ctx, a.Solver)
			if err != nil {
				return nil, err
			}
			var overhead, best fmt.Stringer = audit.Text(row.Status), audit.Text("")
			if row.Design != nil {
				overhead, best = *row.Overhead, *row.Design
			}
			table.Add(rat.Int(row.N), rat.Int(row.K), overhead, best, *row.Paper, yesOrNo(row.PaperIs.Agrees()), row.Baselines.MSR)
		}
		tables = append(tables, table)
	}
	return tables, nil
}

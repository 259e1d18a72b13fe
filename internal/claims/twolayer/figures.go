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

var figures = []struct {
	title, formula string
	repair         twolayer.Repair
}{
	{"Figure 2: exact repair", "closed form", twolayer.Exact},
	{"Figure 3: hybrid repair", "at most", twolayer.Hybrid},
}

// FigurePairs holds the points of Figure 2, for exact repair, and of Figure 3, as Sections 4.1.3 and 4.2.3 list them.
var FigurePairs = map[twolayer.Repair][]tabulate.Pair{
	twolayer.Exact:  {{N: 5, K: 3}, {N: 6, K: 4}, {N: 9, K: 5}, {N: 12, K: 6}, {N: 15, K: 7}, {N: 17, K: 8}},
	twolayer.Hybrid: {{N: 5, K: 3}, {N: 6, K: 4}, {N: 7, K: 5}, {N: 8, K: 6}, {N: 10, K: 7}, {N: 12, K: 8}},
}

func figurePoints() (points []DesignCase) {
	for _, figure := range figures {
		for _, p := range FigurePairs[figure.repair] {
			points = append(points, DesignCase{p, figure.repair})
		}
	}
	return points
}

// compare returns the case's row of workbench table twolayer.
func (c DesignCase) compare(ctx context.Context, solver model.Solver) (DesignRow, error) {
	return Comparison{Method: design.ILP, Solver: tabulate.With(solver)}.row(ctx, c)
}

func judgePoint(ctx context.Context, a *audit.Auditor, p DesignCase) (audit.Outcome, error) {
	row, err := p.compare(ctx, a.Solver)
	if row.PaperIs == NoDesign {
		return audit.FailedExistence, err
	}
	return audit.PassedIf(row.PaperIs.Agrees()), err
}

func explainPoint(ctx context.Context, a *audit.Auditor, p DesignCase) (audit.Counterexample, error) {
	if p.Repair == twolayer.Exact {
		return exactClosedForm.explain(ctx, a, pair(p.Pair))
	}
	return theorem4.explain(ctx, a, pair(p.Pair))
}

func figuresEvidence(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
	var tables []audit.Table
	for _, figure := range figures {
		table := audit.Table{
			Title:   figure.title,
			Columns: []string{"n", "k", "E by ILP", "(x, y, z)", "paper: " + figure.formula, "agree", "MSR"},
		}
		for _, p := range FigurePairs[figure.repair] {
			row, err := DesignCase{p, figure.repair}.compare(ctx, a.Solver)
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

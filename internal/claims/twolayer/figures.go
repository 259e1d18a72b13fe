package twolayer

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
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

// plottedBound is what the bars of a figure show. A bar vouches for a design at its point.
func plottedBound(repair twolayer.Repair) bound {
	if repair == twolayer.Exact {
		return exactClosedForm
	}
	plotted := theorem4
	plotted.applies = nil
	return plotted
}

// solve returns the search's answer, once the 0–1 program has given the same.
func (p point) solve(ctx context.Context, solver model.Solver) (optimum, error) {
	o, err := search(ctx, p.pair, p.repair)
	if err != nil {
		return o, err
	}
	return o, o.confirm(ctx, solver)
}

func judgePoint(ctx context.Context, a *audit.Auditor, p point) (audit.Outcome, error) {
	o, err := p.solve(ctx, a.Solver)
	if err != nil {
		return audit.Outside, err
	}
	return plottedBound(p.repair).outcome(o), nil
}

func explainPoint(ctx context.Context, a *audit.Auditor, p point) (audit.Counterexample, error) {
	return plottedBound(p.repair).explain(ctx, a, p.pair)
}

func figuresEvidence(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
	var tables []audit.Table
	for _, figure := range figures {
		table := audit.Table{
			Title:   figure.title,
			Columns: []string{"n", "k", "E by ILP", "(x, y, z)", "paper: " + figure.formula, "agree", "MSR"},
		}
		for _, p := range figure.pairs {
			o, err := point{pair{N: p[0], K: p[1]}, figure.repair}.solve(ctx, a.Solver)
			if err != nil {
				return nil, err
			}
			var overhead, design fmt.Stringer = audit.Text(model.Infeasible), audit.Text("")
			if o.exists() {
				overhead, design = o.Overhead, o.Designs[0]
			}
			agrees := plottedBound(o.repair).outcome(o) == audit.Passed
			table.Add(rat.Int(o.N), rat.Int(o.K), overhead, design, o.claimed(), yesOrNo(agrees), o.msr())
		}
		tables = append(tables, table)
	}
	return tables, nil
}

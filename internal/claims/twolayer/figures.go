package twolayer

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// FigurePairs holds the points of Figure 2, for exact repair, and of Figure 3, as Sections 4.1.3 and 4.2.3 list them.
// Figure 3's caption says hybrid repair, and its text exact repair.
var FigurePairs = map[twolayer.Repair][]tabulate.Pair{
	twolayer.Exact:  {{N: 5, K: 3}, {N: 6, K: 4}, {N: 9, K: 5}, {N: 12, K: 6}, {N: 15, K: 7}, {N: 17, K: 8}},
	twolayer.Hybrid: {{N: 5, K: 3}, {N: 6, K: 4}, {N: 7, K: 5}, {N: 8, K: 6}, {N: 10, K: 7}, {N: 12, K: 8}},
}

// figure is one reading of a figure: its points, and what its bars are taken to say.
type figure struct {
	title  string
	points []tabulate.Pair
	claim  bound
}

var (
	figure2          = figure{"Figure 2: exact repair", FigurePairs[twolayer.Exact], exactClosedForm}
	figure3ByText    = figure{"Figure 3: exact repair, as its text says", FigurePairs[twolayer.Hybrid], theorem4.under(twolayer.Exact)}
	figure3ByCaption = figure{"Figure 3: hybrid repair, as its caption says", FigurePairs[twolayer.Hybrid], theorem4}
)

func (b bound) under(repair twolayer.Repair) bound {
	b.repair = repair
	return b
}

// figurePoint is a point of a figure, with the figure's claim.
type figurePoint struct {
	pair
	claim bound
}

func pointsOf(figures ...figure) (points []figurePoint) {
	for _, f := range figures {
		for _, p := range f.points {
			points = append(points, figurePoint{pair(p), f.claim})
		}
	}
	return points
}

// solve finds the point's optimum by the search and by the 0–1 program.
func (p figurePoint) solve(ctx context.Context, a *audit.Auditor) (optimum, error) {
	o, err := search(ctx, p.pair, p.claim.repair)
	if err == nil {
		_, err = o.confirm(ctx, a.Solver)
	}
	return o, err
}

func judgePoint(ctx context.Context, a *audit.Auditor, p figurePoint) (audit.Outcome, error) {
	o, err := p.solve(ctx, a)
	if err != nil {
		return audit.Outside, err
	}
	return p.claim.outcome(o), nil
}

func explainPoint(ctx context.Context, a *audit.Auditor, p figurePoint) (audit.Counterexample, error) {
	return p.claim.explain(ctx, a, p.pair)
}

// figuresEvidence has a table for each figure.
func figuresEvidence(figures ...figure) func(context.Context, *audit.Auditor) ([]audit.Table, error) {
	return func(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
		var tables []audit.Table
		for _, f := range figures {
			table := audit.Table{Title: f.title, Columns: []string{"n", "k", "E by ILP", "(x, y, z)", "paper", "agree", "MSR"}}
			for _, p := range pointsOf(f) {
				o, err := p.solve(ctx, a)
				if err != nil {
					return nil, err
				}
				var overhead, best, agree fmt.Stringer = audit.Text("infeasible"), audit.Text(""), audit.Text("")
				if o.exists() {
					overhead = o.Overhead
					best = o.Designs[0]
					agree = yesOrNo(f.claim.outcome(o) == audit.Passed)
				}
				claimed := audit.Text(fmt.Sprintf("%s %s", f.claim.relation, f.claim.value(o)))
				table.Add(rat.Int(p.N), rat.Int(p.K), overhead, best, claimed, agree, o.msr())
			}
			tables = append(tables, table)
		}
		return tables, nil
	}
}

package verify

import (
	"context"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// twolayerFigures holds the points that Sections 4.1.3 and 4.2.3 list.
var twolayerFigures = []struct {
	title, formula string
	repair         twolayer.Repair
	pairs          []pair
}{
	{"Figure 2: exact repair", "closed form", twolayer.Exact, []pair{{5, 3}, {6, 4}, {9, 5}, {12, 6}, {15, 7}, {17, 8}}},
	{"Figure 3: hybrid repair", "at most", twolayer.Hybrid, []pair{{5, 3}, {6, 4}, {7, 5}, {8, 6}, {10, 7}, {12, 8}}},
}

type twolayerPoint struct {
	pair
	repair twolayer.Repair
}

func twolayerFigurePoints() (points []twolayerPoint) {
	for _, figure := range twolayerFigures {
		for _, p := range figure.pairs {
			points = append(points, twolayerPoint{p, figure.repair})
		}
	}
	return points
}

func (p twolayerPoint) formula() twolayerBound {
	if p.repair == twolayer.Exact {
		return twolayerExactClosedForm
	}
	bound := twolayerTheorem4
	bound.applies = alwaysApplies
	return bound
}

// solve returns the search's answer, once the 0–1 program has given the same.
func (p twolayerPoint) solve(ctx context.Context, a *auditor) (twolayerCase, error) {
	c, err := searchTwolayer(ctx, p.pair, p.repair)
	if err != nil {
		return c, err
	}
	solved, err := ilp.SolveTwoLayer(ctx, a.solver, c.system, c.repair)
	if err != nil {
		return c, err
	}
	return c, solved.Agrees(c.Optimum)
}

func testTwolayerPoint(ctx context.Context, a *auditor, p twolayerPoint) (outcome, error) {
	c, err := p.solve(ctx, a)
	if err != nil {
		return outside, err
	}
	return p.formula().judge(c), nil
}

func explainTwolayerPoint(ctx context.Context, a *auditor, p twolayerPoint, o outcome) (Counterexample, error) {
	return p.formula().explain(ctx, a, p.pair, o)
}

func twolayerFigureEvidence(ctx context.Context, a *auditor) ([]Table, error) {
	var tables []Table
	for _, figure := range twolayerFigures {
		table := Table{Title: figure.title, Columns: []string{"n", "k", "E by ILP", "(x, y, z)", "paper: " + figure.formula, "agree", "MSR"}}
		for _, p := range figure.pairs {
			point := twolayerPoint{p, figure.repair}
			c, err := point.solve(ctx, a)
			if err != nil {
				return nil, err
			}
			overhead, design, agree := string(model.Infeasible), "", "no"
			if c.Feasible > 0 {
				overhead, design = c.Overhead.String(), c.Designs[0].String()
			}
			if point.formula().judge(c) == passed {
				agree = "yes"
			}
			table.add(p.n, p.k, overhead, design, c.claimed(), agree, msrOverhead(c))
		}
		tables = append(tables, table)
	}
	return tables, nil
}

package twolayer

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// formsOfF are the paper's three forms of the condition f ≥ 0, and the last with its misprint mended.
var formsOfF = []struct {
	name   string
	admits condition
}{
	{"(18)", byEquation18},
	{"(26)", byEquation26},
	{"(27)", asPrinted.admits},
	{"(27) mended", asMended.admits},
}

// inTheorem3Range reports whether n/k ≤ √e/(√e−1) = 2.54149408253679... No fraction with a k up to
// twolayer.MaxNodes lies between that number and its first 15 digits.
func inTheorem3Range(p pair) bool {
	return rat.New(p.N, p.K).Cmp(rat.New(int64(254_149_408_253_679), int64(1e14))) <= 0
}

// leastX returns the least x of a shape that meets the condition, or 0, and how Theorem 3 fares on the shape.
func (admits condition) leastX(o optimum, shape twolayer.Design) (int, audit.Outcome, error) {
	var least twolayer.Design
	outcome := audit.Outside
	for d := range tallDesigns(shape) {
		admitted, err := admits(o, d)
		switch {
		case err != nil:
			return 0, audit.Outside, err
		case outcome == audit.Outside && admitted:
			least = d
			outcome = audit.Passed
		case outcome == audit.Passed && (!admitted || o.system.Overhead(d).Cmp(o.system.Overhead(least)) < 0):
			return least.X, audit.Failed, nil
		}
	}
	return least.X, outcome, nil
}

func judgeTheorem3(ctx context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	o, err := search(ctx, p, twolayer.Hybrid)
	if err != nil {
		return audit.Outside, err
	}
	forms := formsOfF
	if !inTheorem3Range(p) {
		forms = forms[:1]
	}
	worst := audit.Outside
	for _, shape := range o.shapes() {
		for _, form := range forms {
			_, outcome, err := form.admits.leastX(o, shape)
			if err != nil {
				return audit.Outside, err
			}
			worst = max(worst, outcome)
		}
	}
	return worst, nil
}

func theorem3Evidence(ctx context.Context, _ *audit.Auditor) ([]audit.Table, error) {
	table := audit.Table{Title: "The least x with f ≥ 0, by each form of f", Columns: []string{"n", "k", "y", "z"}}
	for _, form := range formsOfF {
		table.Columns = append(table.Columns, form.name)
	}
	for _, p := range []pair{{N: 11, K: 6}, {N: 15, K: 6}, {N: 30, K: 12}} {
		o, err := search(ctx, p, twolayer.Hybrid)
		if err != nil {
			return nil, err
		}
		for _, shape := range o.shapes() {
			if shape.Y <= shape.Z {
				continue
			}
			row := []fmt.Stringer{rat.Int(p.N), rat.Int(p.K), rat.Int(shape.Y), rat.Int(shape.Z)}
			for _, form := range formsOfF {
				x, _, err := form.admits.leastX(o, shape)
				if err != nil {
					return nil, err
				}
				var cell fmt.Stringer = audit.Text("none")
				if x > 0 {
					cell = rat.Int(x)
				}
				row = append(row, cell)
			}
			table.Add(row...)
		}
	}
	return []audit.Table{table}, nil
}

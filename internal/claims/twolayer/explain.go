package twolayer

import (
	"context"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// workedThrough derives the optimum step by step, and confirms it by the 0–1 program.
func (o optimum) workedThrough(ctx context.Context, a *audit.Auditor) (audit.Counterexample, error) {
	answer, err := o.confirm(ctx, a.Solver)
	if err != nil {
		return audit.Counterexample{}, err
	}
	agreed := string(model.Infeasible)
	if o.exists() {
		agreed = fmt.Sprintf("%s at %s", o.Overhead, o.Designs[0])
	}
	example := audit.Counterexample{
		Instance:      o.Instance(),
		Replay:        fmt.Sprintf("workbench twolayer --n %d --k %d --repair %s", o.N, o.K, o.repair),
		Tables:        []audit.Table{o.shapeTable()},
		Confirmations: []audit.Confirmation{a.BySolver("0–1 program", agreed), {Method: "direct search", Value: agreed}},
	}
	example.Stepf("The paper confines yz to [k, ⌈√k⌉²] = [%d, %d], and y and z to [2, ⌈k/2⌉] = [2, %d]. The table tries each such pair.",
		o.K, o.root()*o.root(), halfUp(o.K))
	if o.exists() {
		o.showBest(&example)
	} else {
		o.showClash(&example, answer.Clash)
	}
	return example, nil
}

func (o optimum) showBest(example *audit.Counterexample) {
	d := o.Designs[0]
	grouped := d.X + d.X*d.Y
	ungrouped := o.system.Ungrouped(d)
	example.Actual = "E = " + o.Overhead.String()
	example.Stepf("The best design is (x, y, z) = %s. Its %d upper and grouped nodes each read y = %d blocks, "+
		"and %d ungrouped read z = %d: E = (%[2]d·%[3]d + %[4]d·%[5]d)/%[6]d = %[7]s.",
		d, grouped, d.Y, ungrouped, d.Z, o.N+d.X, o.Overhead)
}

func (o optimum) showClash(example *audit.Counterexample, clash []twolayer.Conflict) {
	var constraints []twolayer.Constraint
	var equations []string
	for _, conflict := range clash {
		constraints = append(constraints, conflict.Constraint)
		equations = append(equations, fmt.Sprintf("(%d)", conflict.Equation))
	}
	example.Actual = string(model.Infeasible)
	example.Summary = fmt.Sprintf("%s: %s clash", o.pair, strings.Join(equations, ", "))
	example.Stepf("Even the largest x that fits fails, and a smaller one leaves more blocks ungrouped with fewer helpers. These clash: %s.",
		nameConstraints(constraints))
}

// shapeTable gives the feasible x of each y and z. They form a range that ends at the largest,
// and E is monotonic in x, so its least value is at one end.
func (o optimum) shapeTable() audit.Table {
	const maxRows = 20
	table := audit.Table{Title: "Every (y, z)", Columns: []string{"y", "z", "feasible x", "least E"}}
	shapes := o.shapes()
	if len(shapes) > maxRows {
		table.Title = fmt.Sprintf("The first %d of the %d (y, z)", maxRows, len(shapes))
		shapes = shapes[:maxRows]
	}
	for _, largest := range shapes {
		y, z := rat.Int(largest.Y), rat.Int(largest.Z)
		if broken := o.system.Violated(o.repair, largest); len(broken) > 0 {
			why := fmt.Sprintf("none: x = %d breaks %s", largest.X, nameConstraints(broken))
			table.Add(y, z, audit.Text(why), audit.Text(""))
			continue
		}
		least := largest
		for least.X > 1 && o.admits(twolayer.Design{X: least.X - 1, Y: least.Y, Z: least.Z}) {
			least.X--
		}
		feasible := fmt.Sprintf("x = %d", least.X)
		if least.X < largest.X {
			feasible += fmt.Sprintf(" to %d", largest.X)
		}
		table.Add(y, z, audit.Text(feasible), rat.Min(o.system.Overhead(least), o.system.Overhead(largest)))
	}
	return table
}

func nameConstraints(constraints []twolayer.Constraint) string {
	var names []string
	for _, c := range constraints {
		names = append(names, fmt.Sprintf("(%d) %s", c.Equation, c.Formula))
	}
	return english.WordSeries(names, "and")
}

func feasibility(feasible bool) string {
	if feasible {
		return "feasible"
	}
	return "infeasible"
}

func yesOrNo(yes bool) audit.Text {
	if yes {
		return "yes"
	}
	return "no"
}

func simulateCommand(p pair, repair twolayer.Repair, d twolayer.Design) string {
	return fmt.Sprintf("workbench simulate twolayer --n %d --k %d --repair %s --design %d,%d,%d", p.N, p.K, repair, d.X, d.Y, d.Z)
}

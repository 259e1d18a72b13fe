package main

import (
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// protectSeries joins term(from), ..., term(to) with plus signs, counting down, and leaves out a long middle.
func protectSeries(from, to int, term func(int) string) string {
	const longest = 5
	if from-to >= longest {
		return strings.Join([]string{term(from), term(from - 1), "...", term(to)}, " + ")
	}
	var terms []string
	for i := from; i >= to; i-- {
		terms = append(terms, term(i))
	}
	return strings.Join(terms, " + ")
}

// inequality writes a constraint in the request's unit.
func (r protectRequest) inequality(c lp.Constraint) string {
	m := int64(c.Nodes)
	switch c.Rule {
	case lp.CutRule:
		capacity := fmt.Sprintf("%dα_%d", m, c.Stage)
		if c.Stage > c.Nodes {
			capacity += " + " + protectSeries(c.Stage, c.Nodes+1, func(q int) string { return fmt.Sprintf("%dβ_%d", m*int64(q-c.Nodes), q) })
		}
		return fmt.Sprintf("%s ≥ %v", capacity, r.size.amount)
	case lp.GrowthRule:
		return fmt.Sprintf("α_%d + %dβ_%d - α_%d ≥ 0", m+1, m, m+1, m)
	case lp.SendRule:
		return fmt.Sprintf("α_%d - β_%d ≥ 0", m, m)
	case lp.TrafficRule:
		return fmt.Sprintf("-%dβ_%d ≥ %v", m*(m-1), m, r.scaled(r.problem.MaxStageTraffic.Value).Neg())
	}
	storage := protectSeries(r.problem.System.N(), r.problem.System.K(), func(i int) string { return fmt.Sprintf("%dα_%d", i, i) })
	return fmt.Sprintf("-(%s) ≥ %v", storage, r.scaled(r.problem.MaxStorage.Value).Neg())
}

func (step protectStep) name() string {
	switch step.Rule {
	case lp.CutRule:
		return fmt.Sprintf("cut of %d survivors in stage %d", step.Nodes, step.Stage)
	case lp.GrowthRule:
		return fmt.Sprintf("stage %d stores what it has", step.Nodes)
	case lp.SendRule:
		return fmt.Sprintf("stage %d sends what it has", step.Nodes)
	case lp.TrafficRule:
		return fmt.Sprintf("traffic budget of stage %d", step.Nodes)
	}
	return "storage budget"
}

// proof adds the steps, their sum and what follows from it, for a reader with a pencil.
func (p *protectPage) proof(answer *protectAnswer, result *protectJSON) {
	if answer.plan == nil && len(result.Proof) == 0 {
		p.notef("The budgets allow a plan that splits packets, but none in whole packets. More packets may help.")
		return
	}
	steps := reports.Table{Title: "Proof: multiply each constraint and add them up", Columns: []string{"multiplier", "constraint", "inequality"}}
	for _, step := range result.Proof {
		steps.Add(reports.Number(step.Multiplier), reports.Text(step.name()), reports.Text(step.Inequality))
	}
	if len(steps.Rows) == 0 {
		p.notef("The bound of 0 needs no cut, as no weight and no β is negative.")
		return
	}
	n, sum := result.N, answer.sum
	start, side := p.scaled(sum.Alpha[0].Quo(rat.Int(n))), p.scaled(sum.AtLeast)
	known := fmt.Sprintf("The right sides add up to %s.", protectBrief(side))
	if !start.IsZero() {
		known += fmt.Sprintf(" As α_%d = %v, its term is %s, which leaves %s for the other terms.",
			n, p.scaled(rat.New(1, n)), protectBrief(start), protectBrief(side.Sub(start)))
	}
	p.notef("%s", known)
	if answer.plan == nil {
		steps.Title = "These constraints clash: multiply each and add them up"
		p.notef("Yet no variable is negative, and no other term has a positive coefficient. So no plan exists.")
	} else {
		p.notef("No variable is negative, and no other coefficient exceeds the objective's. So the %s is at least %s.",
			p.objectiveName(), protectBrief(side.Sub(start)))
	}
	p.Tables = append(p.Tables, steps, answer.sumTable())
}

// sumTable sets the sum's non-zero coefficients beside the objective's.
func (answer *protectAnswer) sumTable() reports.Table {
	table := reports.Table{Title: "The left sides add up to", Columns: []string{"variable", "coefficient"}}
	if answer.plan != nil {
		table.Columns = append(table.Columns, "in the objective")
	}
	add := func(name string, nodes int, coefficient, cost rat.Rat) {
		if !coefficient.IsZero() {
			row := []reports.Cell{reports.Text(fmt.Sprintf("%s_%d", name, nodes)), reports.Number(coefficient), reports.Number(cost)}
			table.Add(row[:len(table.Columns)]...)
		}
	}
	n := answer.problem.System.N()
	for i, coefficient := range answer.sum.Alpha {
		add("α", n-i, coefficient, rat.Rat{})
	}
	for i, coefficient := range answer.sum.Beta {
		add("β", n-i, coefficient, answer.problem.Price(n-i))
	}
	return table
}

// protectBrief writes a number for a sentence: exactly, unless that is very long.
func protectBrief(x rat.Rat) string {
	const longest, places = 60, 10
	if text := x.String(); len(text) <= longest {
		return text
	}
	return "about " + x.Decimal(places)
}

package protectview

import (
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// series joins term(from), ..., term(to) with plus signs, counting down, and leaves out a long middle.
func series(from, to int, term func(int) string) string {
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
func inequality(r protection.Request, c lp.Constraint) string {
	m := int64(c.Nodes)
	switch c.Rule {
	case lp.CutRule:
		capacity := fmt.Sprintf("%dα_%d", m, c.Stage)
		if c.Stage > c.Nodes {
			sent := func(q int) string { return fmt.Sprintf("%dβ_%d", m*int64(q-c.Nodes), q) }
			capacity += " + " + series(c.Stage, c.Nodes+1, sent)
		}
		return fmt.Sprintf("%s ≥ %v", capacity, r.Size.Amount)
	case lp.GrowthRule:
		return fmt.Sprintf("α_%d + %dβ_%d - α_%d ≥ 0", m+1, m, m+1, m)
	case lp.SendRule:
		return fmt.Sprintf("α_%d - β_%d ≥ 0", m, m)
	case lp.TrafficRule:
		return fmt.Sprintf("-%dβ_%d ≥ %v", m*(m-1), m, r.Scaled(r.Problem.MaxStageTraffic.Value).Neg())
	}
	stored := func(i int) string { return fmt.Sprintf("%dα_%d", i, i) }
	storage := series(r.Problem.System.N(), r.Problem.System.K(), stored)
	return fmt.Sprintf("-(%s) ≥ %v", storage, r.Scaled(r.Problem.MaxStorage.Value).Neg())
}

func (s step) name() string {
	switch s.Rule {
	case lp.CutRule:
		return fmt.Sprintf("cut of %d survivors in stage %d", s.Nodes, s.Stage)
	case lp.GrowthRule:
		return fmt.Sprintf("stage %d stores what it has", s.Nodes)
	case lp.SendRule:
		return fmt.Sprintf("stage %d sends what it has", s.Nodes)
	case lp.TrafficRule:
		return fmt.Sprintf("traffic budget of stage %d", s.Nodes)
	}
	return "storage budget"
}

// proof adds the steps, their sum and what follows from it, for a reader with a pencil.
func (p *Page) proof(answer *protection.Answer, steps []step) {
	switch {
	case len(steps) == 0 && answer.Plan == nil:
		p.Notef("The budgets allow a plan that splits packets, but none in whole packets. More packets may help.")
		return
	case len(steps) == 0:
		p.Notef("The bound of 0 needs no cut, as no weight and no β is negative.")
		return
	}
	table := reports.Table{Title: "Proof: multiply each constraint and add them up", Columns: []string{"multiplier", "constraint", "inequality"}}
	for _, s := range steps {
		table.Add(reports.Number(s.Multiplier), reports.Text(s.name()), reports.Text(s.Inequality))
	}
	n := p.Problem.System.N()
	start := p.Scaled(answer.Sum.Alpha[0].Quo(rat.Int(n)))
	side := p.Scaled(answer.Sum.AtLeast)
	known := fmt.Sprintf("The right sides add up to %s.", Brief(side))
	if !start.IsZero() {
		known += fmt.Sprintf(" As α_%d = %v, its term is %s, which leaves %s for the other terms.",
			n, p.Scaled(rat.New(1, n)), Brief(start), Brief(side.Sub(start)))
	}
	p.Notef("%s", known)
	if answer.Plan == nil {
		table.Title = "These constraints clash: multiply each and add them up"
		p.Notef("Yet no variable is negative, and no other term has a positive coefficient. So no plan exists.")
	} else {
		p.Notef("No variable is negative, and no other coefficient exceeds the objective's. So the %s is at least %s.",
			ObjectiveName(p.Request), Brief(side.Sub(start)))
	}
	p.Table(table)
	p.Table(sumTable(answer))
}

// sumTable sets the sum's non-zero coefficients beside the objective's.
func sumTable(answer *protection.Answer) reports.Table {
	table := reports.Table{Title: "The left sides add up to", Columns: []string{"variable", "coefficient"}}
	if answer.Plan != nil {
		table.Columns = append(table.Columns, "in the objective")
	}
	add := func(name string, nodes int, coefficient, cost rat.Rat) {
		if !coefficient.IsZero() {
			row := []reports.Cell{reports.Text(fmt.Sprintf("%s_%d", name, nodes)), reports.Number(coefficient), reports.Number(cost)}
			table.Add(row[:len(table.Columns)]...)
		}
	}
	n := answer.Problem.System.N()
	for i, coefficient := range answer.Sum.Alpha {
		add("α", n-i, coefficient, rat.Rat{})
	}
	for i, coefficient := range answer.Sum.Beta {
		add("β", n-i, coefficient, answer.Problem.Price(n-i))
	}
	return table
}

// CertificateScope says in sentences what a certificate covers.
func CertificateScope(c protection.Certificate) []string {
	rows := "every essential cut (these imply all other cuts)"
	if c.EveryCut {
		rows = "every cut"
	}
	file := "size 1"
	if c.Problem.Packets > 0 {
		file = fmt.Sprint(c.Problem.Packets, " whole packets")
	}
	program := fmt.Sprintf("Its model is the protection program for %v and a file of %s, with %s.", c.Problem.System, file, rows)
	if c.Solution.Status == model.Infeasible {
		return []string{"It proves that no plan meets the budgets.", program}
	}
	name, rest := ObjectiveName(c.Request), "It does not cover the second objective, the least storage."
	if c.OfStorage {
		name, rest = "storage", fmt.Sprintf("Its last row holds the %s at the value found. That this is the least is not in the file.", name)
	}
	if c.Problem.Packets > 0 {
		return []string{
			"In packets, it proves " + c.Claim(name) + ".", program,
			"In the cuts that count only multiples of m packets, the file is rounded up to one.", rest,
		}
	}
	return []string{"It proves " + c.Claim(name) + " times the file's size.", program, rest}
}

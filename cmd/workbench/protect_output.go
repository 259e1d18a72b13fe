package main

import (
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// protectPage builds a document about amounts in a request's unit.
type protectPage struct {
	reports.Document
	protectRequest
}

func (p *protectPage) text(label, text string) {
	p.Facts = append(p.Facts, reports.Fact{Label: label, Value: reports.Text(text)})
}

// number adds a fact, unless there is no value.
func (p *protectPage) number(label string, value *rat.Rat) {
	if value != nil {
		p.Facts = append(p.Facts, reports.Fact{Label: label, Value: reports.Number(*value)})
	}
}

// amount is number for an amount of data.
func (p *protectPage) amount(label string, value *rat.Rat) {
	if value != nil && p.size.unit == byteUnit {
		label += fmt.Sprintf(" (%s)", roundedBytes(*value))
	}
	p.number(label, value)
}

// excess adds how far an amount lies above a base, also as a share of that base.
func (p *protectPage) excess(label string, excess, base rat.Rat) {
	p.amount(label, &excess)
	if !base.IsZero() && !excess.IsZero() {
		p.Facts = append(p.Facts, reports.Fact{Label: label + ", relative", Value: reports.Percent(excess.Quo(base))})
	}
}

func (p *protectPage) notef(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

// fileFact states the file's size, unless that is the plain 1.
func (p *protectPage) fileFact() {
	if p.size.unit != noUnit {
		p.amount("file size in "+p.size.unit, &p.size.amount)
	} else if !p.size.amount.Equal(rat.Int(1)) {
		p.amount("file size", &p.size.amount)
	}
}

// objectiveName says what is minimised first.
func (r protectRequest) objectiveName() string {
	if r.problem.Weights != nil {
		return "weighted bandwidth"
	}
	return "bandwidth"
}

func (answer *protectAnswer) document(result *protectJSON) reports.Document {
	page := &protectPage{protectRequest: answer.protectRequest}
	page.Title = fmt.Sprintf("Protection without newcomers, %v: %s", answer.problem.System, map[protectStrategy]string{
		protectOP: "the optimum (OP)", protectMS: "minimum storage (MS)",
		protectMRB: "minimum repair bandwidth (MRB)", protectOwnPlan: "your plan",
	}[answer.strategy])
	page.text("status", result.verdict())
	page.fileFact()
	if answer.problem.Weights != nil {
		page.amount(answer.objectiveName(), result.Objective)
	}
	page.amount("bandwidth", result.Bandwidth)
	page.amount("storage", result.Storage)
	page.comparisons(result)
	page.number("cuts", &result.Cuts)
	if answer.strategy == protectOP {
		page.text("method", string(result.Method))
		page.text("engine", result.Engine)
	}
	if answer.plan != nil {
		page.Tables = append(page.Tables, page.stageTable(result.Stages))
	}
	page.violation(result)
	page.sensitivity(result)
	if answer.sum != nil {
		page.proof(answer, result)
	}
	page.leastBudgets(result.LeastBudgets)
	return page.Document
}

func (result *protectJSON) verdict() string {
	switch {
	case result.Violation != nil:
		return "infeasible: the plan is not valid"
	case result.Status == protectFeasible:
		return "feasible: valid, but not optimal"
	case result.Certified:
		return string(result.Status) + " (certified)"
	}
	return string(result.Status) + " (on the solver's word, not certified)"
}

func (p *protectPage) comparisons(result *protectJSON) {
	if packets := result.Packets; packets != nil {
		if p.size.unit != packetUnit {
			p.number("packets", new(rat.Int(packets.Count)))
		}
		p.amount("LP bound", &packets.Bound)
		p.excess("above the LP bound", packets.AboveBound, packets.Bound)
	}
	if optimum := result.Optimum; optimum != nil && result.Status != model.Optimal {
		p.amount("optimum's "+p.objectiveName(), &optimum.Objective)
		p.excess("extra "+p.objectiveName(), optimum.ExcessObjective, optimum.Objective)
		p.amount("optimum's storage", &optimum.Storage)
		p.excess("extra storage", optimum.ExcessStorage, optimum.Storage)
	}
}

// stageTable has the columns that the stages have values for. --plan reads it back from CSV.
func (p *protectPage) stageTable(stages []protectStage) reports.Table {
	type column struct {
		name  string
		value func(*protectStage) *rat.Rat
		show  func(rat.Rat) reports.Cell
	}
	alpha := func(s *protectStage) *rat.Rat { return &s.Alpha }
	beta := func(s *protectStage) *rat.Rat { return s.Beta }
	columns := []column{
		{"nodes", func(s *protectStage) *rat.Rat { return new(rat.Int(s.Nodes)) }, reports.Number},
		{"alpha", alpha, reports.Number},
		{"beta", beta, reports.Number},
		{"traffic", func(s *protectStage) *rat.Rat { return s.Traffic }, reports.Number},
		{"max flow", func(s *protectStage) *rat.Rat { return s.MaxFlow }, reports.Number},
		{"least beta", func(s *protectStage) *rat.Rat { return s.BetaMin }, reports.Number},
		{"greatest beta", func(s *protectStage) *rat.Rat { return s.BetaMax }, reports.Number},
	}
	if p.size.unit != packetUnit {
		columns = append(columns,
			column{"packets stored", func(s *protectStage) *rat.Rat { return s.AlphaPackets }, reports.Number},
			column{"packets to each", func(s *protectStage) *rat.Rat { return s.BetaPackets }, reports.Number})
	}
	if p.size.unit == byteUnit {
		rounded := func(x rat.Rat) reports.Cell { return reports.Text(roundedBytes(x)) }
		columns = append(columns, column{"stored", alpha, rounded}, column{"to each", beta, rounded})
	}
	columns = slices.DeleteFunc(columns, func(c column) bool { return c.value(&stages[0]) == nil && c.value(&stages[1]) == nil })
	table := reports.Table{Title: "Each node stores alpha, and sends beta to each other node"}
	for _, c := range columns {
		table.Columns = append(table.Columns, c.name)
	}
	for i := range stages {
		row := make([]reports.Cell, len(columns))
		for j, c := range columns {
			if value := c.value(&stages[i]); value != nil {
				row[j] = c.show(*value)
			}
		}
		table.Add(row...)
	}
	return table
}

func (p *protectPage) violation(result *protectJSON) {
	if result.Violation == nil {
		return
	}
	p.notef("Not valid: %s.", result.Violation.Reason)
	if cut := result.Violation.Cut; cut != nil {
		p.notef("To keep the file with %d survivors it needs %s.", cut.Survivors, cut.Inequality)
	}
	if start := result.Stages[0].Alpha.Mul(rat.Int(result.N)); !start.Equal(result.Size) && !start.IsZero() {
		p.notef("The nodes start with %v in all. If that is the file's size, add --size %v. Write fractions such as 1/%d exactly, not rounded.",
			start, start, result.N)
	}
}

func (p *protectPage) sensitivity(result *protectJSON) {
	if prices := result.ShadowPrices; prices != nil {
		p.number("shadow price of --max-stage-traffic", prices.MaxStageTraffic)
		p.number("shadow price of --max-storage", prices.MaxStorage)
		p.notef("A shadow price is the %s saved per unit of extra budget, just above the budget given.", p.objectiveName())
	}
	switch uniqueness := result.Uniqueness; {
	case uniqueness == nil:
	case uniqueness.Unique:
		p.notef("The plan is unique: all plans with the least %s send the same.", p.objectiveName())
	case uniqueness.UniqueWithLeastStorage:
		p.notef("Other plans have the same %s, within the ranges of beta shown. This is the only one of them with the least storage.", p.objectiveName())
	default:
		p.notef("The plan is not unique: others have the same %s and the same storage.", p.objectiveName())
	}
}

func (p *protectPage) leastBudgets(least *protectLeastBudgets) {
	if least == nil {
		return
	}
	p.amount("least --max-stage-traffic", least.MaxStageTraffic)
	p.amount("least --max-storage", least.MaxStorage)
	switch {
	case least.Both:
		p.notef("Neither budget is enough by itself: raise both to the least values shown.")
	case least.MaxStageTraffic != nil && least.MaxStorage != nil:
		p.notef("Raise either budget to the least value shown; the other can stay.")
	default:
		p.notef("Raise the budget to the least value shown.")
	}
}

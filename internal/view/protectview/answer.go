// Package protectview lays out the plans, proofs and cuts of protection without newcomers.
package protectview

import (
	"fmt"

	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// Answer lays out an answer for one format.
func Answer(answer *protection.Answer, format view.Format) view.Result {
	o := newObject(answer)
	if format == view.JSON {
		return view.Result{JSON: o}
	}
	p := &Page{Request: answer.Request}
	p.Document.Title = fmt.Sprintf("Protection without newcomers, %v: %s", answer.Problem.System, strategyTitle(answer.Strategy))
	p.Fact("status", reports.Text(o.verdict()))
	p.FileFact()
	if answer.Problem.Weights != nil {
		p.amount(ObjectiveName(p.Request), o.Objective)
	}
	p.amount("bandwidth", o.Bandwidth)
	p.amount("storage", o.Storage)
	p.comparisons(o)
	p.number("cuts", &o.Cuts)
	if answer.Strategy == protection.OP {
		p.Fact("method", reports.Text(string(o.Method)))
		p.Fact("engine", reports.Text(o.Engine))
	}
	if answer.Plan != nil {
		p.Table(stageTable(o.Stages, o.Unit))
	}
	p.violation(o)
	p.sensitivity(o)
	if answer.Sum != nil {
		p.proof(answer, o.Proof)
	}
	p.leastBudgets(o.LeastBudgets)
	return p.Result
}

func strategyTitle(strategy protection.Strategy) string {
	switch strategy {
	case protection.OP:
		return "the optimum (OP)"
	case protection.MS:
		return "minimum storage (MS)"
	case protection.MRB:
		return "minimum repair bandwidth (MRB)"
	}
	return "your plan"
}

func (o *object) verdict() string {
	switch {
	case o.Violation != nil:
		return "infeasible: the plan is not valid"
	case o.Status == protection.Feasible:
		return "feasible: valid, but not optimal"
	case o.Certified:
		return string(o.Status) + " (certified)"
	}
	return string(o.Status) + " (on the solver's word, not certified)"
}

func (p *Page) comparisons(o *object) {
	if o.Packets != nil {
		if o.Unit != datasize.Packets {
			p.Fact("packets", reports.Int(o.Packets.Count))
		}
		p.amount("LP bound", &o.Packets.Bound)
		p.excess("above the LP bound", o.Packets.AboveBound, o.Packets.Bound)
	}
	if o.Optimum != nil && o.Status != model.Optimal {
		objective := ObjectiveName(p.Request)
		p.amount("optimum's "+objective, &o.Optimum.Objective)
		p.excess("extra "+objective, o.Optimum.ExcessObjective, o.Optimum.Objective)
		p.amount("optimum's storage", &o.Optimum.Storage)
		p.excess("extra storage", o.Optimum.ExcessStorage, o.Optimum.Storage)
	}
}

func (p *Page) violation(o *object) {
	if o.Violation == nil {
		return
	}
	p.Notef("Not valid: %s.", o.Violation.Reason)
	if cut := o.Violation.Cut; cut != nil {
		p.Notef("To keep the file with %d survivors it needs %s.", cut.Survivors, cut.Inequality)
	}
	start := o.Stages[0].Alpha.Mul(rat.Int(o.N))
	if !start.Equal(o.Size) && !start.IsZero() {
		p.Notef("The nodes start with %v in all. If that is the file's size, add --size %v. Write fractions such as 1/%d exactly, not rounded.",
			start, start, o.N)
	}
}

func (p *Page) sensitivity(o *object) {
	objective := ObjectiveName(p.Request)
	if o.ShadowPrices != nil {
		p.number("shadow price of --max-stage-traffic", o.ShadowPrices.MaxStageTraffic)
		p.number("shadow price of --max-storage", o.ShadowPrices.MaxStorage)
		p.Notef("A shadow price is the %s saved per unit of extra budget, just above the budget given.", objective)
	}
	switch {
	case o.Uniqueness == nil:
	case o.Uniqueness.Unique:
		p.Notef("The plan is unique: all plans with the least %s send the same.", objective)
	case o.Uniqueness.UniqueWithLeastStorage:
		p.Notef("Other plans have the same %s, within the ranges of beta shown. This is the only one of them with the least storage.", objective)
	default:
		p.Notef("The plan is not unique: others have the same %s and the same storage.", objective)
	}
}

func (p *Page) leastBudgets(least *leastBudgets) {
	if least == nil {
		return
	}
	p.amount("least --max-stage-traffic", least.MaxStageTraffic)
	p.amount("least --max-storage", least.MaxStorage)
	switch {
	case least.Both:
		p.Notef("Neither budget is enough by itself: raise both to the least values shown.")
	case least.MaxStageTraffic != nil && least.MaxStorage != nil:
		p.Notef("Raise either budget to the least value shown; the other can stay.")
	default:
		p.Notef("Raise the budget to the least value shown.")
	}
}

package main

import (
	"fmt"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

const exportMaxJSONTerms = 2_000_000

var exportSenses = [...]string{model.Minimize: "min", model.Maximize: "max"}

type exportResult struct {
	envelope
	Name      string           `json:"name"`
	Sense     string           `json:"sense"`
	Objective []exportTerm     `json:"objective"`
	Variables []exportVariable `json:"variables"`
	Rows      []exportRow      `json:"rows"`
}

type exportTerm struct {
	Variable    string  `json:"variable"`
	Coefficient rat.Rat `json:"coefficient"`
}

type exportVariable struct {
	Name    string   `json:"name"`
	Lower   *rat.Rat `json:"lower,omitempty"`
	Upper   *rat.Rat `json:"upper,omitempty"`
	Integer bool     `json:"integer"`
}

type exportRow struct {
	Name     string       `json:"name"`
	Family   string       `json:"family"`
	Terms    []exportTerm `json:"terms"`
	Relation string       `json:"relation"`
	RHS      rat.Rat      `json:"rhs"`
}

func exportJSON(p *model.Program) (exportResult, error) {
	if p.NumTerms() > exportMaxJSONTerms {
		return exportResult{}, fmt.Errorf("%w: %d terms are past the limit of %d for JSON; write LP or MPS", model.ErrTooLarge, p.NumTerms(), exportMaxJSONTerms)
	}
	named := func(terms model.Expr) []exportTerm {
		list := make([]exportTerm, len(terms))
		for i, term := range terms {
			list[i] = exportTerm{p.Variables()[term.Var].Name, term.Coef}
		}
		return list
	}
	finite := func(bound model.Bound) *rat.Rat {
		if !bound.Finite {
			return nil
		}
		return &bound.Value
	}
	sense, objective := p.Objective()
	result := exportResult{Name: p.Name, Sense: exportSenses[sense], Objective: named(objective), Variables: []exportVariable{}, Rows: []exportRow{}}
	for _, v := range p.Variables() {
		result.Variables = append(result.Variables, exportVariable{v.Name, finite(v.Lower), finite(v.Upper), v.Integer})
	}
	for row := range model.Row(p.NumRows()) {
		family, _ := p.Origin(row)
		relation, rhs := p.RHS(row)
		result.Rows = append(result.Rows, exportRow{p.RowName(row), family.Name, named(p.AppendTerms(nil, row)), relation.String(), rhs})
	}
	return result, nil
}

func exportSummary(p *model.Program) reports.Document {
	sizes := map[*model.Family]int{}
	for row := range model.Row(p.NumRows()) {
		family, _ := p.Origin(row)
		sizes[family]++
	}
	table := reports.Table{Columns: []string{"family", "rows", "meaning"}}
	for _, family := range p.Families() {
		table.Add(reports.Text(family.Name), reports.Int(sizes[family]), reports.Text(family.Meaning))
	}
	sense, _ := p.Objective()
	return reports.Document{Title: p.Name, Tables: []reports.Table{table}, Facts: []reports.Fact{
		{Label: "sense", Value: reports.Text(exportSenses[sense])},
		{Label: "variables", Value: reports.Int(len(p.Variables()))},
		{Label: "rows", Value: reports.Int(p.NumRows())},
		{Label: "terms", Value: reports.Int(p.NumTerms())},
	}}
}

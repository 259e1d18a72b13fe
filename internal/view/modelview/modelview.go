// Package modelview lays out a program: for another solver, for a paper, or as a summary.
package modelview

import (
	"context"
	"fmt"
	"io"

	"github.com/dss-workbench/workbench/internal/draw/modeltex"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

const maxJSONTerms = 2_000_000

var senses = [...]string{model.Minimize: "min", model.Maximize: "max"}

// Program lays out p for one format. LaTeX shows at most that many rows of each family, or all if it is 0.
func Program(ctx context.Context, p *model.Program, format view.Format, rows int) (view.Result, error) {
	writers := map[view.Format]func(io.Writer) error{
		view.LP:       func(w io.Writer) error { return model.WriteLP(ctx, w, p) },
		view.MPS:      func(w io.Writer) error { return model.WriteMPS(ctx, w, p) },
		reports.LaTeX: func(w io.Writer) error { return modeltex.Write(w, p, rows) },
	}
	switch {
	case writers[format] != nil:
		return view.Result{Own: writers}, nil
	case format == view.JSON:
		o, err := newObject(p)
		return view.Result{JSON: o}, err
	}
	return view.Result{Document: summary(p)}, nil
}

type object struct {
	view.Envelope
	Name      string      `json:"name"`
	Sense     string      `json:"sense"`
	Objective []namedTerm `json:"objective"`
	Variables []variable  `json:"variables"`
	Rows      []namedRow  `json:"rows"`
	Remarks   []string    `json:"remarks,omitempty"`
}

type namedTerm struct {
	Variable    string  `json:"variable"`
	Coefficient rat.Rat `json:"coefficient"`
}

type variable struct {
	Name    string   `json:"name"`
	Lower   *rat.Rat `json:"lower,omitempty"`
	Upper   *rat.Rat `json:"upper,omitempty"`
	Integer bool     `json:"integer"`
}

type namedRow struct {
	Name     string      `json:"name"`
	Family   string      `json:"family"`
	Terms    []namedTerm `json:"terms"`
	Relation string      `json:"relation"`
	RHS      rat.Rat     `json:"rhs"`
}

func newObject(p *model.Program) (object, error) {
	if p.NumTerms() > maxJSONTerms {
		return object{}, fmt.Errorf("%w: %d terms are past the limit of %d for JSON; write LP or MPS", model.ErrTooLarge, p.NumTerms(), maxJSONTerms)
	}
	named := func(terms model.Expr) []namedTerm {
		list := make([]namedTerm, len(terms))
		for i, term := range terms {
			list[i] = namedTerm{p.Variables()[term.Var].Name, term.Coef}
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
	result := object{Name: p.Name, Remarks: p.Remarks, Sense: senses[sense], Objective: named(objective), Variables: []variable{}, Rows: []namedRow{}}
	for _, v := range p.Variables() {
		result.Variables = append(result.Variables, variable{v.Name, finite(v.Lower), finite(v.Upper), v.Integer})
	}
	for row := range model.Row(p.NumRows()) {
		family, _ := p.Origin(row)
		relation, rhs := p.RHS(row)
		result.Rows = append(result.Rows, namedRow{p.RowName(row), family.Name, named(p.AppendTerms(nil, row)), relation.String(), rhs})
	}
	return result, nil
}

func summary(p *model.Program) reports.Document {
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
	return reports.Document{Title: p.Name, Notes: p.Remarks, Tables: []reports.Table{table}, Facts: []reports.Fact{
		{Label: "sense", Value: reports.Text(senses[sense])},
		{Label: "variables", Value: reports.Int(len(p.Variables()))},
		{Label: "rows", Value: reports.Int(p.NumRows())},
		{Label: "terms", Value: reports.Int(p.NumTerms())},
	}}
}

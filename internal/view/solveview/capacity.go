package solveview

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

type capacityJSON struct {
	headJSON
	// Capacity is null if variables are open, or if it is Unlimited.
	Capacity  *rat.Rat  `json:"capacity"`
	Unlimited bool      `json:"unlimited,omitempty"`
	Fixed     numbers   `json:"variables"`
	Open      []string  `json:"open_variables,omitempty"`
	Forms     []numbers `json:"forms,omitempty"`
	// Cut is what crosses in History. Histories has one for each of Forms.
	Cut       numbers      `json:"cut,omitempty"`
	History   []callJSON   `json:"history,omitempty"`
	Histories [][]callJSON `json:"histories,omitempty"`
	Checks    *checksJSON  `json:"checks"`
	Notes     []string     `json:"notes,omitempty"`
}

// Capacity lays out the least cut, as a number with its history or as a minimum of forms.
func Capacity(c *solving.Capacity, format reports.Format) view.Result {
	r := start("Capacity of ", c.Instance)
	result := &capacityJSON{headJSON: head(c.Instance, "none", true), Unlimited: len(c.Forms) == 0, Notes: c.Notes}
	r.JSON = result
	names := linear.NamesIn(c.Problem.Program)
	for _, v := range c.Fixed {
		result.Fixed.Add(names(v), c.Values[v])
	}
	for _, v := range c.Open {
		result.Open = append(result.Open, names(v))
	}
	switch {
	case result.Unlimited:
		r.Factf("capacity", "unlimited")
		r.Notef("Every collector gets data that no amount limits; limit what the source sends, or what nodes keep.")
	case len(c.Open) == 0:
		addWorstHistory(&r, result, c, format)
	default:
		addForms(&r, result, c, format)
	}
	r.Factf("status", "certified")
	result.Checks = checks(&r, c.Evidence)
	return r
}

func addWorstHistory(r *view.Result, result *capacityJSON, c *solving.Capacity, format reports.Format) {
	t, story := teller{c.Instance, c.Values}, c.Stories[0]
	result.Capacity, result.Cut = &c.Forms[0].Constant, formJSON(c.Instance, story.Capacity)
	r.Fact("capacity", reports.Number(*result.Capacity))
	r.Factf("least cut", "%s", c.Text(story.Capacity))
	switch format {
	case view.JSON:
		result.History = t.json(story)
	case reports.CSV:
		r.Table(reports.Table{Columns: []string{"capacity"}, Rows: [][]reports.Cell{{reports.Number(*result.Capacity)}}})
		fallthrough
	default:
		r.Table(t.table("The worst history", story, format))
		r.Notef(storyLegend)
	}
}

func addForms(r *view.Result, result *capacityJSON, c *solving.Capacity, format reports.Format) {
	const longestFormula = 200
	table := reports.Table{Title: "The forms, by their coefficients", Columns: append(slices.Clone(result.Open), "1")}
	var texts []string
	for _, form := range c.Forms {
		result.Forms, texts = append(result.Forms, formJSON(c.Instance, form)), append(texts, c.Text(form))
		var row []reports.Cell
		for _, v := range c.Open {
			row = append(row, reports.Number(form.Coefficient(v)))
		}
		table.Add(append(row, reports.Number(form.Constant))...)
	}
	formula := "min(" + strings.Join(texts, ", ") + ")"
	if len(texts) == 1 {
		formula = texts[0]
	} else if len(formula) > longestFormula {
		formula = fmt.Sprintf("the least of the %d forms below", len(texts))
	}
	r.Factf("capacity", "%s", formula)
	r.Table(table)
	t := teller{Instance: c.Instance}
	for i, story := range c.Stories {
		switch {
		case story != nil && format == view.JSON:
			result.Histories = append(result.Histories, t.json(story))
		case story != nil:
			r.Table(t.table(texts[i], story, format))
		}
	}
	switch told := slices.IndexFunc(c.Stories, func(s *solving.Story) bool { return s == nil }); {
	case told == 0:
		r.Notef("Each form is the least for some values of the variables. --explain tells their histories.")
	case told > 0:
		r.Notef("To save memory, only the first %d histories are told.", told)
	default:
		r.Notef(storyLegend)
	}
}

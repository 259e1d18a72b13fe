package solveview

import (
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

type reasonJSON struct {
	Name       string             `json:"name"`
	Kind       solving.ReasonKind `json:"kind"`
	Constraint string             `json:"constraint"`
	Weight     *rat.Rat           `json:"weight,omitempty"`
	Place      string             `json:"place,omitempty"`
	// Form and History are those of a cut.
	Form    numbers    `json:"form,omitempty"`
	History []callJSON `json:"history,omitempty"`
}

// explainer adds tables of reasons to a result, and then the story of each cut among them, once.
type explainer struct {
	teller
	result *view.Result
	format reports.Format
	cuts   []solving.Reason
	seen   map[string]bool
}

func newExplainer(r *view.Result, in *solving.Instance, format reports.Format) *explainer {
	return &explainer{teller: teller{Instance: in}, result: r, format: format, seen: map[string]bool{}}
}

func (x *explainer) constraint(r solving.Reason) string {
	return fmt.Sprint(x.Text(r.Left), " ", r.Relation, " ", x.Text(r.Right))
}

// fitted leaves out the middle of a long constraint, unless the format is for programs.
func (x *explainer) fitted(r solving.Reason) string {
	const mostTerms = 12
	terms := r.Left.Terms
	if len(terms) <= mostTerms || x.format == reports.CSV {
		return x.constraint(r)
	}
	first := linear.Of(terms[:mostTerms/2])
	return fmt.Sprintf("%s and %d more terms %v %s", x.Text(first), len(terms)-mostTerms/2, r.Relation, x.Text(r.Right.Sub(linear.Number(r.Left.Constant))))
}

// list adds a table of the reasons, and returns them for JSON.
func (x *explainer) list(title string, reasons []solving.Reason) []reasonJSON {
	listed := []reasonJSON{}
	if len(reasons) == 0 {
		return listed
	}
	table := reports.Table{Title: title, Columns: []string{"name", "constraint", "from"}}
	if reasons[0].Weight != nil {
		table.Columns = append([]string{"weight"}, table.Columns...)
	}
	for _, r := range reasons {
		entry := reasonJSON{Name: r.Name, Kind: r.Kind, Constraint: x.constraint(r), Weight: r.Weight}
		if r.Origin.File != "" {
			entry.Place = r.Origin.String()
		}
		if r.Kind == solving.CutReason && x.format == view.JSON {
			entry.Form, entry.History = formJSON(x.Instance, r.Left), x.json(r.Story)
		}
		if r.Kind == solving.CutReason && !x.seen[r.Name] {
			x.seen[r.Name] = true
			x.cuts = append(x.cuts, r)
		}
		listed = append(listed, entry)
		row := []reports.Cell{reports.Text(r.Name), reports.Text(x.fitted(r)), reports.Text(origin(r))}
		if r.Weight != nil {
			row = append([]reports.Cell{reports.Number(*r.Weight)}, row...)
		}
		table.Add(row...)
	}
	x.result.Table(table)
	return listed
}

func origin(r solving.Reason) string {
	switch {
	case r.Kind == solving.BoundReason:
		return "the variable's value or bound"
	case r.Kind == solving.CutReason && r.Story != nil:
		return "the history below"
	case r.Kind == solving.CutReason:
		return "a history that is left out, to save memory"
	case r.Origin.Line > 0 && r.Origin.Text == "":
		return fmt.Sprint("line ", r.Origin.Line)
	case r.Origin.Line > 0:
		return fmt.Sprintf("%v: %.80s", r.Origin, strings.TrimSpace(r.Origin.Text))
	}
	return "the model"
}

var minimalityWords = map[optimize.Minimality]string{
	optimize.Smallest:    "no set of fewer rows clashes",
	optimize.Irreducible: "without any one of these rows the others can be met, though a smaller clash may lie elsewhere",
	optimize.Reduced:     "the search for a smaller clash was cut off, so some of these rows may not be needed",
}

func (x *explainer) clash(reasons []solving.Reason, minimality optimize.Minimality) []reasonJSON {
	title, domain := "The clash: with these weights, the constraints add up to a contradiction", "Within the variables' bounds"
	switch {
	case len(reasons) == 0 || reasons[0].Weight == nil:
		title = "The clash: no point in whole numbers meets these constraints"
		x.result.Notef("No point in whole numbers meets the constraints. Drop integer or binary from a variable to see how near one comes.")
	case x.Problem.Program.HasIntegers():
		domain += ", and with fractions allowed"
		fallthrough
	default:
		x.result.Notef("These constraints cannot all hold; loosen or drop a requirement, or change the parameters.")
	}
	x.result.Notef("%s, %s.", domain, minimalityWords[minimality])
	return x.list(title, reasons)
}

// tell adds the stories.
func (x *explainer) tell() {
	if x.format == view.JSON || len(x.cuts) == 0 {
		return
	}
	for _, r := range x.cuts {
		if r.Story != nil {
			x.result.Table(x.table(r.Name+": "+x.constraint(r), r.Story, x.format))
		}
	}
	x.result.Notef(storyLegend)
}

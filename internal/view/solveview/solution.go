package solveview

import (
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

type solutionJSON struct {
	headJSON
	Status model.Status `json:"status"`
	// Objective is the first of Objectives, which are the optimal values in order.
	Objective      *rat.Rat  `json:"objective"`
	Objectives     []rat.Rat `json:"objectives"`
	ObjectiveNames []string  `json:"objective_names"`
	*boundJSON
	Quantities numbers     `json:"quantities"`
	Variables  numbers     `json:"variables"`
	Checks     *checksJSON `json:"checks,omitempty"`
	// Proofs has the reasons for each objective.
	Proofs  [][]reasonJSON      `json:"proofs,omitempty"`
	Clash   []reasonJSON        `json:"clash,omitempty"`
	ClashIs optimize.Minimality `json:"clash_is,omitempty"`
	Reason  string              `json:"reason,omitempty"`
	Notes   []string            `json:"notes,omitempty"`
}

// boundJSON is about the first objective that is not certified. Gap is the distance from its value to Bound.
type boundJSON struct {
	BoundOn string   `json:"bound_on"`
	Bound   *rat.Rat `json:"bound"`
	Gap     *rat.Rat `json:"gap"`
}

// Solution lays out an optimum, or why there is none.
func Solution(s *solving.Solution, format reports.Format) view.Result {
	r := start("", s.Instance)
	result := &solutionJSON{headJSON: head(s.Instance, s.Engine, s.Certified), Status: s.Status, Objectives: []rat.Rat{}, ObjectiveNames: []string{}, Notes: s.Notes}
	r.JSON = result
	for _, objective := range s.Objectives {
		result.ObjectiveNames = append(result.ObjectiveNames, objective.Name)
	}
	switch s.Status {
	case model.Feasible:
		r.Factf("status", "feasible (the best point found; not proved optimal)")
	case model.Unknown:
		r.Factf("status", "unknown (no point found, and none ruled out)")
		addBound(&r, result, s)
	default:
		status(&r, string(s.Status), s.Certified)
	}
	if s.Status == model.Optimal || s.Status == model.Feasible {
		addPoint(&r, result, s, format)
	}
	r.Factf("engine", "%s", s.Engine)
	result.Checks = checks(&r, s.Evidence)

	x := newExplainer(&r, s.Instance, format)
	for i, proof := range s.Proofs {
		result.Proofs = append(result.Proofs, x.list(proofTitle(s, i), proof))
	}
	if s.Proofs != nil && s.Problem.Program.HasIntegers() {
		r.Notef("With integer variables the proof is a search, and no sum of constraints. Without them, --explain shows the sum.")
	}
	switch s.Status {
	case model.Infeasible:
		result.Clash, result.ClashIs = x.clash(s.Clash, s.Minimality), s.Minimality
	case model.Unbounded:
		result.Reason = s.Unbounded.Error()
		r.Document.Notes = append(r.Document.Notes, strings.Split(result.Reason, "\n")...)
	}
	x.tell()
	return r
}

func addPoint(r *view.Result, result *solutionJSON, s *solving.Solution, format reports.Format) {
	const mostVariables = 200
	result.Quantities, result.Variables = quantitiesAt(s.Instance, s.Values), variablesAt(s.Instance, s.Values)
	all := reports.Table{Columns: []string{"kind", "name", "value"}}
	for i, objective := range s.Objectives {
		value := objective.Form.At(s.Values)
		result.Objectives = append(result.Objectives, value)
		label := extreme(objective) + " " + objective.Name
		if s.Open != nil && i >= s.Open.Index {
			label = "best " + objective.Name + " found"
		}
		r.Fact(label, reports.Number(value))
		all.Add(reports.Text("objective"), reports.Text(objective.Name), reports.Number(value))
		if s.Open != nil && i == s.Open.Index {
			addBound(r, result, s)
			if result.Bound != nil {
				all.Add(reports.Text("bound"), reports.Text(objective.Name), reports.Number(*result.Bound))
			}
		}
	}
	if len(s.Objectives) > 0 {
		result.Objective = &result.Objectives[0]
	} else {
		r.Notef("The model has no objective, so this is just a feasible point.")
	}
	for _, quantity := range result.Quantities {
		if !slices.Contains(result.ObjectiveNames, quantity.Key) {
			r.Fact(quantity.Key, reports.Number(quantity.Value))
		}
		all.Add(reports.Text("quantity"), reports.Text(quantity.Key), reports.Number(quantity.Value))
	}
	variables := reports.Table{Columns: []string{"variable", "value"}}
	for _, variable := range result.Variables {
		if len(result.Variables) <= mostVariables || !variable.Value.IsZero() {
			variables.Add(reports.Text(variable.Key), reports.Number(variable.Value))
		}
		all.Add(reports.Text("variable"), reports.Text(variable.Key), reports.Number(variable.Value))
	}
	switch zeros := len(result.Variables) - len(variables.Rows); {
	case format == reports.CSV:
		r.Table(all)
	case zeros > 0:
		r.Notef("The other %d variables are 0.", zeros)
		fallthrough
	case len(variables.Rows) > 0:
		r.Table(variables)
	}
}

// addBound says what is proved of the first objective that is not certified.
func addBound(r *view.Result, result *solutionJSON, s *solving.Solution) {
	if s.Open == nil {
		return
	}
	objective := s.Objectives[s.Open.Index]
	result.boundJSON = &boundJSON{BoundOn: objective.Name}
	if !s.Open.Bound.Finite {
		r.Factf("proved bound", "none")
		return
	}
	result.Bound = &s.Open.Bound.Value
	side := map[model.Sense]string{model.Minimize: "lower", model.Maximize: "upper"}[objective.Sense]
	r.Fact("proved "+side+" bound", reports.Number(*result.Bound))
	if s.Values == nil {
		return
	}
	value := objective.Form.At(s.Values)
	result.Gap = new(value.Sub(*result.Bound).Abs())
	r.Fact("gap", reports.Number(*result.Gap))
	if !value.IsZero() {
		r.Factf("relative gap", "%.3g%%", 100*result.Gap.Quo(value.Abs()).Float64())
	}
}

func extreme(objective solving.Objective) string {
	if objective.Sense == model.Maximize {
		return "greatest"
	}
	return "least"
}

func proofTitle(s *solving.Solution, index int) string {
	const longestValue = 40
	if s.Problem.Program.HasIntegers() {
		return "The constraints that the optimum meets with equality"
	}
	objective := s.Objectives[index]
	value := objective.Form.At(s.Values).String()
	if len(value) > longestValue {
		value = "≈" + objective.Form.At(s.Values).Decimal(6)
	}
	title := "Why the " + extreme(objective) + " " + objective.Name + " is " + value
	if index > 0 {
		return title + ": what an earlier optimum holds tight is now an equation"
	}
	return title + ": with these weights, the constraints add up to that bound"
}

package vipr

import (
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// RayScope says how to read the certificate of an unbounded program.
const RayScope = "VIPR has no such claim, so the file states the rows twice: for a point, and with constants of 0 for a direction (ray_...). " +
	"Its solution is a feasible point, and a direction that no row stops and along which the objective improves by 1."

// withRay returns the program of a point and a direction of p, whose objective is the change along
// the direction, and its solution. The direction may be fractional: some multiple of it is whole.
func withRay(p *model.Program, s *model.Solution) (*model.Program, *model.Solution) {
	both := p.Clone()
	for _, v := range p.Variables() {
		both.Add(model.Variable{Name: "ray_" + v.Name, Lower: model.Bound{Finite: v.Lower.Finite}, Upper: model.Bound{Finite: v.Upper.Finite}})
	}
	along := func(terms model.Expr) model.Expr {
		for i := range terms {
			terms[i].Var += model.Var(len(p.Variables()))
		}
		return terms
	}
	rays := both.Family("ray_row", "the direction keeps to a row")
	for row := range model.Row(p.NumRows()) {
		relation, _ := p.RHS(row)
		rays.Add(along(p.AppendTerms(nil, row)), relation, rat.Rat{}, int(row)+1)
	}
	sense, objective := p.Objective()
	both.SetObjective(sense, along(slices.Clone(objective)))
	change := objective.At(s.Ray)
	values := slices.Clone(s.Values)
	for _, rate := range s.Ray {
		values = append(values, rate.Quo(change.Abs()))
	}
	return both, &model.Solution{Status: model.Feasible, Values: values, Objective: rat.Int(change.Sign())}
}

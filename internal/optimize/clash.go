package optimize

import (
	"context"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Clash says how far a problem is from feasible, and which rows are to blame.
type Clash struct {
	// Slack is the least amount by which the chosen inequalities must all be loosened, which is 0 if
	// the problem is feasible. It is unset if no amount is enough.
	Slack model.Bound
	// Program is the loosened copy of the problem's program, with the rows generated since.
	Program *model.Program
	// Duals weighs the rows of Program that clash. Without integers, and unless Slack is 0, they add up
	// to a contradiction in the problem itself.
	Duals []model.Multiplier
}

// FindClash loosens the listed inequalities of the chosen families as little as it can. Any Farkas
// ray would prove infeasibility, but this one names the very rows that set the least slack.
// Problem.Separate sees points with one more value, the slack.
func FindClash(ctx context.Context, solver model.Solver, problem Problem, chosen func(family string) bool) (Clash, error) {
	if err := problem.Program.Err(); err != nil {
		return Clash{}, err
	}
	var slack model.Var
	problem.Program, slack = loosened(problem.Program, chosen)
	search := Open(solver, problem)
	defer search.Close()
	found, err := search.Optimize(ctx, Least(model.Sum(slack)))
	if err != nil {
		return Clash{}, err
	}
	clash := Clash{Program: problem.Program, Duals: found.First().Duals}
	if found.Status == model.Optimal {
		clash.Slack = model.At(found.First().Objective)
	}
	return clash, nil
}

// loosened copies p, with every Var and Row in its place, and adds the slack.
func loosened(p *model.Program, chosen func(family string) bool) (loose *model.Program, slack model.Var) {
	loose = model.New(p.Name)
	for _, variable := range p.Variables() {
		loose.Add(variable)
	}
	slack = loose.NonNegative("slack")
	loose.Reserve(p.NumRows(), p.NumTerms())
	var terms model.Expr
	for row := range model.Row(p.NumRows()) {
		family, indices := p.Origin(row)
		relation, rhs := p.RHS(row)
		terms = p.AppendTerms(terms[:0], row)
		if chosen(family.Name) {
			terms = append(terms, slack.Times(rat.Int(int(relation))))
		}
		loose.Family(family.Name, family.Meaning).Add(terms, relation, rhs, indices...)
	}
	return loose, slack
}

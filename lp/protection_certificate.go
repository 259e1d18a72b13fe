package lp

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Certificate restates q's result as a solution of a whole program, for any checker of
// linear programs: the Program with every cut if the method was Full, and otherwise the one
// with every essential cut. It proves the first objective, or infeasibility.
func (q Protection) Certificate(ctx context.Context, result *ProtectionResult) (*model.Program, *model.Solution, error) {
	if q.Packets != 0 {
		return nil, nil, errors.New("a certificate proves a linear program, and whole packets make an integer one; drop the packets")
	}
	method := Reduced
	if result.Method == Full {
		method = Full
	}
	p, err := q.Program(ctx, method)
	if err != nil {
		return nil, nil, err
	}
	solution := &model.Solution{Status: result.Status, Engine: result.Engine, Certified: result.Certified, Objective: result.Objective}
	if result.Status == model.Optimal {
		if result.Plan.System() != q.System {
			return nil, nil, fmt.Errorf("the result is for %v, not for %v", result.Plan.System(), q.System)
		}
		solution.Values = p.values(result.Plan)
	}
	solution.Duals, err = p.duals(ctx, result.Proof)
	if err != nil {
		return nil, nil, err
	}
	return p.Program, solution, nil
}

func (p *ProtectionProgram) values(plan protect.Plan) []rat.Rat {
	values := make([]rat.Rat, len(p.Variables()))
	n := p.problem.System.N()
	for i, alpha := range p.alpha {
		values[alpha] = plan.Alpha(n - i)
	}
	for i, beta := range p.beta {
		values[beta] = plan.Beta(n - i)
	}
	var slope, level rat.Rat
	for i := range p.slope {
		slope = slope.Add(plan.Beta(n - i))
		level = level.Add(slope)
		values[p.slope[i]], values[p.level[i]] = slope, level
	}
	return values
}

// duals is the inverse of proof, for a program that has every essential cut.
func (p *ProtectionProgram) duals(ctx context.Context, proof Proof) ([]model.Multiplier, error) {
	multipliers := make(map[Constraint]rat.Rat, len(proof))
	for _, step := range proof {
		multipliers[step.Constraint] = step.Multiplier
	}
	var duals []model.Multiplier
	for row := range model.Row(p.NumRows()) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		relation, _ := p.RHS(row)
		if y := multipliers[p.constraint(row)]; !y.IsZero() {
			duals = append(duals, model.Multiplier{Row: row, Value: y.Mul(rat.Int(int(relation)))})
		}
	}
	return optimize.CancelDefinitions(p.Program, duals), nil
}

// constraint returns what a row of the program stands for, or the zero
// Constraint for a cut that is not essential.
func (p *ProtectionProgram) constraint(row model.Row) Constraint {
	family, indices := p.Origin(row)
	c := Constraint{Rule: Rule(family.Name)}
	if len(indices) > 0 {
		c.Nodes = indices[0]
	}
	if c.Rule == CutRule {
		first := p.AppendTerms(nil, row)[0] // an α, as those come first
		if !first.Coef.Equal(rat.Int(c.Nodes)) {
			return Constraint{}
		}
		c.Stage = p.problem.System.N() - int(first.Var-p.alpha[0])
	}
	return c
}

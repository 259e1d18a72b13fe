package lp

import (
	"context"
	"errors"
	"fmt"
	"slices"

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
		return nil, nil, errors.New("whole packets make an integer program, whose proof takes a solver; use PacketCertificate")
	}
	p, point, err := q.restate(ctx, result)
	if err != nil {
		return nil, nil, err
	}
	solution := &model.Solution{Status: result.Status, Engine: result.Engine, Certified: result.Certified, Objective: result.Objective}
	solution.Values = point
	solution.Duals, err = p.duals(ctx, result.Proof)
	if err != nil {
		return nil, nil, err
	}
	return p.Program, solution, nil
}

// restate returns the whole program of a result, and its plan, if any, as a point.
func (q Protection) restate(ctx context.Context, result *ProtectionResult) (*ProtectionProgram, []rat.Rat, error) {
	method := Reduced
	if result.Method == Full {
		method = Full
	}
	p, err := q.Program(ctx, method)
	if err != nil || result.Status != model.Optimal {
		return p, nil, err
	}
	if result.Plan.System() != q.System {
		return nil, nil, fmt.Errorf("the result is for %v, not for %v", result.Plan.System(), q.System)
	}
	point := p.values(result.Plan)
	for v := range point {
		point[v] = point[v].Mul(p.size)
	}
	return p, point, nil
}

// PacketCertificate is Certificate for whole packets, which the objective then counts. It runs branch
// and bound on the whole program. If that proves only a bound, the solution is not Certified.
func (q Protection) PacketCertificate(ctx context.Context, solver model.Solver, result *ProtectionResult) (*model.Program, *model.Solution, error) {
	p, point, err := q.restate(ctx, result)
	if err != nil {
		return nil, nil, err
	}
	return p.proveBySearch(ctx, solver, point)
}

func (p *ProtectionProgram) proveBySearch(ctx context.Context, solver model.Solver, point []rat.Rat) (*model.Program, *model.Solution, error) {
	solution, err := solver.Solve(ctx, p.Program)
	if unfinished, ok := errors.AsType[*model.UnfinishedError](err); ok && ctx.Err() == nil {
		solution, err = unfinished.Best, nil
	}
	if err == nil {
		solution, err = optimize.ProofOf(p.Program, solution, point)
	}
	return p.Program, solution, err
}

// StorageCertificate is Certificate or PacketCertificate for the second objective.
// The program's last row holds the first objective at the plan's value.
func (q Protection) StorageCertificate(ctx context.Context, solver model.Solver, result *ProtectionResult) (*model.Program, *model.Solution, error) {
	if result.Status != model.Optimal {
		return nil, nil, errors.New("there is no plan, and so no least storage")
	}
	p, point, err := q.restate(ctx, result)
	if err != nil {
		return nil, nil, err
	}
	hold := func() model.Row {
		p.SetObjective(model.Minimize, p.Storage())
		return p.Family("least_bandwidth", "the first objective stays at its optimum").Add(p.Bandwidth(), model.AtMost, p.Bandwidth().At(point))
	}
	if q.Packets != 0 {
		hold()
		return p.proveBySearch(ctx, solver, point)
	}
	proof, lambda, err := q.blendedProof(ctx, solver)
	if err != nil {
		return nil, nil, err
	}
	p.SetObjective(model.Minimize, slices.Concat(p.Bandwidth().Times(lambda), p.Storage()))
	duals, err := p.duals(ctx, proof)
	if err != nil {
		return nil, nil, err
	}
	duals = append(duals, model.Multiplier{Row: hold(), Value: lambda.Neg()})
	return p.Program, &model.Solution{
		Status: model.Optimal, Engine: result.Engine, Certified: true, Objective: p.Storage().At(point), Values: point, Duals: duals,
	}, nil
}

// blendedProof bounds λ times the first objective plus σ, for a λ so large that the optimum attains it.
func (q Protection) blendedProof(ctx context.Context, solver model.Solver) (proof Proof, lambda rat.Rat, err error) {
	if guess, err := q.propose(); err == nil {
		if _, err := q.accept(ctx, guess); err == nil {
			return guess.second, guess.lambda, nil
		}
	}
	p, search, err := q.search(ctx, solver)
	if err != nil {
		return nil, lambda, err
	}
	defer search.Close()
	objectives := []optimize.Objective{optimize.Least(p.Bandwidth()), optimize.Least(p.Storage())}
	found, err := search.Optimize(ctx, objectives...)
	if err != nil {
		return nil, lambda, err
	}
	second, err := optimize.Certify(p.Program, objectives, found, 1)
	if err != nil {
		return nil, lambda, err
	}
	duals := second.Solution.Duals
	return p.proof(second.Program, duals), duals[len(duals)-1].Value.Neg(), nil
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

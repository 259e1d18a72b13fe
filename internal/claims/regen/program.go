package regen

import (
	"context"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/models"
	"github.com/dss-workbench/workbench/systems/regen"
)

// pose takes k and d.
func pose(_ context.Context, values []int) (*solving.Instance, error) {
	code, err := regen.New(values[0], values[1])
	if err != nil {
		return nil, err
	}
	program, err := lp.RegenProgram(code, lp.RegenGoal{})
	if err != nil {
		return nil, err
	}
	_, bandwidth := program.Objective()
	alpha := slices.IndexFunc(program.Variables(), func(v model.Variable) bool { return v.Name == "alpha" })
	return solving.Minimizing(program,
		solving.Quantity{Name: "bandwidth", Form: linear.Of(bandwidth)},
		solving.Quantity{Name: "storage", Form: linear.Of(model.Sum(model.Var(alpha)))}), nil
}

// judgeModelFile tries the fewest helpers and the most.
func judgeModelFile(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	file, err := models.Load(ctx, "regenerating")
	if err != nil {
		return audit.Outside, err
	}
	file.Jobs, file.SkipMaxFlow = 1, true // the audit has its own cores, and its own second method
	for _, d := range slices.Compact([]int{p.K, p.N - 1}) {
		code, err := regen.New(p.K, d)
		if err != nil {
			return audit.Outside, err
		}
		corners, err := lp.RegenCorners(ctx, a.Solver, code)
		if err != nil {
			return audit.Outside, err
		}
		vertices, err := file.Frontier(ctx, a.Solver, "alpha", "beta", models.Int("n", p.N), models.Int("k", p.K), models.Int("d", d))
		if err != nil {
			return audit.Outside, err
		}
		if !slices.EqualFunc(corners, vertices, func(corner regen.Point, vertex models.Point) bool {
			return corner.Alpha.Equal(vertex["alpha"]) && corner.Beta.Equal(vertex["beta"])
		}) {
			return audit.Failed, nil
		}
	}
	return audit.Passed, nil
}

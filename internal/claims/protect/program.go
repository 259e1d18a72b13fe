package protect

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/models"
	"github.com/dss-workbench/workbench/systems/protect"
)

// pose takes n and k.
func pose(ctx context.Context, values []int) (*solving.Instance, error) {
	system, err := protect.New(values[0], values[1])
	if err != nil {
		return nil, err
	}
	p, err := lp.Protection{System: system}.Program(ctx, lp.Reduced)
	if err != nil {
		return nil, err
	}
	return solving.Minimizing(p.Program,
		solving.Quantity{Name: "bandwidth", Form: linear.Of(p.Bandwidth())},
		solving.Quantity{Name: "storage", Form: linear.Of(p.Storage())}), nil
}

func loadModel(ctx context.Context, name string) (*models.Model, error) {
	file, err := models.Load(ctx, name)
	if err == nil {
		file.Jobs, file.SkipMaxFlow = 1, true // the audit has its own cores, and its own second method
	}
	return file, err
}

func judgeModelFile(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	system, err := protect.New(p.N, p.K)
	if err != nil {
		return audit.Outside, err
	}
	result, err := lp.Protection{System: system}.Solve(ctx, a.Solver, lp.Options{Method: lp.Reduced})
	if err != nil {
		return audit.Outside, err
	}
	vertices, err := lp.Protection{System: system}.Frontier(ctx, a.Solver)
	if err != nil {
		return audit.Outside, err
	}
	file, err := loadModel(ctx, "no-newcomers")
	if err != nil {
		return audit.Outside, err
	}
	settings := []models.Setting{models.Int("n", p.N), models.Int("k", p.K)}
	solution, err := file.Solve(ctx, a.Solver, settings...)
	if err != nil {
		return audit.Outside, err
	}
	points, err := file.Frontier(ctx, a.Solver, "bandwidth", "storage", settings...)
	sameVertex := func(vertex lp.Vertex, point models.Point) bool {
		return vertex.Bandwidth.Equal(point["bandwidth"]) && vertex.Storage.Equal(point["storage"])
	}
	return audit.PassedIf(isPlan(solution.Point, result.Plan) && slices.EqualFunc(vertices, points, sameVertex)), err
}

func isPlan(point models.Point, plan protect.Plan) bool {
	for s := plan.System().N(); s > plan.System().K(); s-- {
		if !point[fmt.Sprint("beta_", s)].Equal(plan.Beta(s)) || !point[fmt.Sprint("alpha_", s-1)].Equal(plan.Alpha(s-1)) {
			return false
		}
	}
	return true
}

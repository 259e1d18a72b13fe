package protect

import (
	"context"

	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Amounts are what a plan does in one stage. The last stage sends nothing, and has no Beta or Traffic.
type Amounts struct {
	Alpha   rat.Rat  `json:"alpha"`
	Beta    *rat.Rat `json:"beta,omitempty"`
	Traffic *rat.Rat `json:"traffic,omitempty"`
}

// Stage compares the strategies while some number of nodes is alive.
type Stage struct {
	Nodes int `json:"nodes"`
	Strategies[Amounts]
}

// PlanRow holds the stages of one pair, from n nodes down to k.
type PlanRow struct {
	tabulate.Pair
	tabulate.Solved
	Stages []Stage `json:"stages"`
}

// Plans returns a row for each problem.
func (c Comparison) Plans(ctx context.Context, problems []lp.Protection) ([]PlanRow, error) {
	if totalFailures(problems)+len(problems) > tabulate.MaxRows {
		return nil, tabulate.TooManyRows("narrow --n or --k")
	}
	if err := c.admit(ctx, problems); err != nil {
		return nil, err
	}
	return tabulate.Rows(ctx, "plans", problems, c.planRow)
}

func (c Comparison) planRow(ctx context.Context, problem lp.Protection) (PlanRow, error) {
	plans, solved, err := c.solve(ctx, problem)
	if err != nil {
		return PlanRow{}, err
	}
	row := PlanRow{Pair: pairOf(problem.System), Solved: solved}
	for nodes := row.N; nodes >= row.K; nodes-- {
		amounts := eachStrategy(plans, func(plan protect.Plan) Amounts { return c.amounts(plan, nodes) })
		row.Stages = append(row.Stages, Stage{nodes, amounts})
	}
	return row, nil
}

func (c Comparison) amounts(plan protect.Plan, nodes int) Amounts {
	amounts := Amounts{Alpha: plan.Alpha(nodes).Mul(c.Size)}
	if nodes > plan.System().K() {
		amounts.Beta = new(plan.Beta(nodes).Mul(c.Size))
		amounts.Traffic = new(plan.Traffic(nodes).Mul(c.Size))
	}
	return amounts
}

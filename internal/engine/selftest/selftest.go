// Package selftest tries an engine on three small programs.
package selftest

import (
	"context"
	"fmt"
	"math"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

// tolerance is how far a floating-point optimum may lie from the proved one.
const tolerance = 1e-6

// Result is the outcome of one program.
type Result struct {
	Name   string `json:"name"`
	Passed bool   `json:"passed"`
	Detail string `json:"detail"`
}

// Run compares the answers of s with ones that the exact engine proves. Pass a floating-point
// engine bare: finished in exact arithmetic, even a broken one would give right answers.
func Run(ctx context.Context, s model.Solver) ([]Result, error) {
	var results []Result
	for _, p := range []*model.Program{
		knapsack("linear program", false, 1),
		knapsack("0–1 program", true, 1),
		knapsack("infeasible program", false, 3),
	} {
		proved, err := exact.New().Solve(ctx, p)
		if err != nil {
			return nil, err
		}
		result := Result{Name: p.Name}
		switch got, err := s.Solve(ctx, p); {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil:
			result.Detail = err.Error()
		case got.Status != proved.Status || math.Abs(got.Objective.Sub(proved.Objective).Float64()) > tolerance:
			result.Detail = fmt.Sprintf("got %s, but the proved answer is %s", describe(got), describe(proved))
		default:
			result.Passed, result.Detail = true, describe(proved)
		}
		results = append(results, result)
	}
	return results, nil
}

func describe(s *model.Solution) string {
	if s.Status == model.Optimal {
		return "optimum " + s.Objective.String()
	}
	return string(s.Status)
}

// knapsack packs at least the given number of three items.
func knapsack(name string, whole bool, leastItems int) *model.Program {
	p := model.New(name)
	var worth, weight, count model.Expr
	for i, item := range []struct{ worth, weight int }{{8, 5}, {11, 7}, {6, 4}} {
		x := p.Add(model.Variable{Name: fmt.Sprint("take_", i+1), Lower: model.At(rat.Int(0)), Upper: model.At(rat.Int(1)), Integer: whole})
		worth = worth.Plus(rat.Int(item.worth), x)
		weight = weight.Plus(rat.Int(item.weight), x)
		count = count.Plus(rat.Int(1), x)
	}
	p.Family("weight", "the load fits").Add(weight, model.AtMost, rat.Int(10))
	p.Family("count", "enough items are taken").Add(count, model.AtLeast, rat.Int(leastItems))
	p.SetObjective(model.Maximize, worth)
	return p
}

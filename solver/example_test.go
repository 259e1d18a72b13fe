package solver_test

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver"
)

func ExampleOpen() {
	p := model.New("pick one")
	x, y := p.Binary("x"), p.Binary("y")
	p.Family("budget", "the choice is affordable").Add(model.Sum(x, y), model.AtMost, rat.New(3, 2))
	p.SetObjective(model.Maximize, model.Sum(x).Plus(rat.New(4, 3), y))

	engine, _, err := solver.Open(solver.Auto)
	if err != nil {
		panic(err)
	}
	solution, err := engine.Solve(context.Background(), p)
	if err != nil {
		panic(err)
	}
	fmt.Println(solution.Objective, solution.Values, solution.Certified)
	// Output: 4/3 [0 1] true
}

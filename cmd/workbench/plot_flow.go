package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/cuts"
	protectclaims "github.com/dss-workbench/workbench/internal/claims/protect"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/internal/view/protectview"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/protect"
)

var plotFlow = exhibitKind{
	use: "flow", short: "The information flow graph with a minimum cut marked; also as DOT",
	long: `Draws the information flow graph of a protection plan, as in Fig. 1 of Zhao et al., and
marks a minimum cut, found by exact max-flow. Each node appears twice in a stage, joined
by its storage. With --plan, a cut below 1 shows where your own plan loses the file.`,
	example: `  workbench plot flow -o flow.svg
  workbench plot flow --n 7 --k 4 --strategy mrb --survivors 5 -o flow.pdf
  workbench plot flow --n 30 --k 27 -o flow.dot`,
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		f := &flowFlags{app: a}
		f.n = protectclaims.ExampleNodes
		f.k = protectclaims.ExampleK
		f.bind(cmd)
		f.bindPlan(cmd, "draw")
		cmd.Flags().IntVar(&f.survivors, "survivors", 0, "nodes that the collector reads, from k to n-1 (default k, or where a plan fails)")
		return f.compute
	},
}

type flowFlags struct {
	planFlags
	app       *app
	survivors int
}

func (f *flowFlags) check(system protect.System, format view.Format) error {
	switch {
	case givenAny(f.cmd, "survivors") && (f.survivors < system.K() || f.survivors >= system.N()):
		return fmt.Errorf("--survivors is %d; give a number from k = %d to n − 1 = %d", f.survivors, system.K(), system.N()-1)
	case view.IsImage(format) && system.N() > figures.MaxFlowNodes:
		return fmt.Errorf("the graph is %w to read as a picture: n may be up to %d; write it as DOT, with -o flow.dot", model.ErrTooLarge, figures.MaxFlowNodes)
	case cuts.GraphEdges(system, cmp.Or(f.survivors, system.K())) > cuts.MaxGraphEdges:
		return fmt.Errorf("the graph is %w: it has more than %d edges; use a smaller n, or more --survivors", model.ErrTooLarge, cuts.MaxGraphEdges)
	}
	return nil
}

func (f *flowFlags) compute(_ []string, format view.Format) (*view.Result, error) {
	if f.planFile == "" {
		f.defaultPair()
	}
	question, err := f.question(f.app)
	if err != nil {
		return nil, err
	}
	if err := f.check(question.Problem.System, format); err != nil {
		return nil, err
	}
	answer, err := f.app.solveProtection(f.cmd.Context(), question)
	if err != nil {
		return nil, err
	}
	if answer.Plan == nil {
		return f.app.plotNoPlan(answer, format), nil
	}
	graph, err := answer.FlowGraph(f.cmd.Context(), f.survivors)
	if err != nil {
		return nil, err
	}
	return new(protectview.FlowGraph(graph, answer.Strategy, format)), nil
}

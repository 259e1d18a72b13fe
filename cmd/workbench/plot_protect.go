package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	protectclaims "github.com/dss-workbench/workbench/internal/claims/protect"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/compareview"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/internal/view/protectview"
	"github.com/dss-workbench/workbench/lp"
)

func plotProtectKinds() []exhibitKind {
	const anyAxis = "\nGive a range of n with a single --k or --failures to put n on the x axis."
	const budgets = "\nWeights, budgets and packets apply to OP alone."
	return []exhibitKind{{
		use: "protect-2a", aliases: []string{"bandwidth"}, short: "Protection bandwidth of OP, MS and MRB against k",
		long:    "Fig. 2a of Zhao et al.: the bandwidth of each strategy against the nodes that are left." + anyAxis,
		example: "  workbench plot protect-2a -o bandwidth.svg\n  workbench plot protect-2a --n 6..40 --k 5 --size 64MiB -o bandwidth.pdf",
		sharded: true, bind: func(a *app, cmd *cobra.Command) exhibitor {
			f := newStrategyRanges(a, cmd, protectclaims.EvaluationNodes)
			return f.plotMeasure(func() figures.Measure { return figures.Bandwidth })
		},
	}, {
		use: "protect-2b", short: "Least protection bandwidth against the failures, for several n",
		long:    "Fig. 2b of Zhao et al.: the bandwidth of OP against n-k, with a curve for each of up to 8 values of n.",
		example: "  workbench plot protect-2b -o failures.svg\n  workbench plot protect-2b --n 10,100,1000 --failures 1..9 -o failures.pdf",
		sharded: true, bind: func(a *app, cmd *cobra.Command) exhibitor {
			f := newStrategyRanges(a, cmd, protectclaims.Figure2bNodes()...)
			return f.plotFailures
		},
	}, {
		use: "protect-3a", short: "Storage in each stage, for n = 10 and k = 5",
		long:    "Fig. 3a of Zhao et al.: what a node stores under each strategy while nodes fail." + budgets,
		example: "  workbench plot protect-3a -o storage.svg\n  workbench plot protect-3a --n 12 --k 4 --max-storage 11 -o storage.pdf",
		bind:    plotStages(protectclaims.Figure3K, figures.StageStorage),
	}, {
		use: "protect-3b", short: "Repair bandwidth in each stage, for n = 10 and k = 5",
		long:    "Fig. 3b of Zhao et al.: the traffic of each stage under each strategy." + budgets,
		example: "  workbench plot protect-3b -o traffic.svg\n  workbench plot protect-3b --n 6 --k 3 --weights 1,1/2,1/4 -o traffic.pdf",
		bind:    plotStages(protectclaims.Figure3K, figures.StageTraffic),
	}, {
		use: "protect-3c", short: "Storage in each stage, for n = 10 and k = 1",
		long:    "Fig. 3c of Zhao et al.: Fig. 3a when a single node is left." + budgets,
		example: "  workbench plot protect-3c -o storage.svg",
		bind:    plotStages(protectclaims.Figure3cK, figures.StageStorage),
	}, {
		use: "protect-3d", aliases: []string{"storage"}, short: "Storage requirement of OP, MS and MRB against k",
		long:    "Fig. 3d of Zhao et al.: what each of the last k nodes stores under each strategy." + anyAxis,
		example: "  workbench plot protect-3d -o requirement.svg\n  workbench plot protect-3d --n 20 --total-storage -o total.pdf",
		sharded: true, bind: func(a *app, cmd *cobra.Command) exhibitor {
			f := newStrategyRanges(a, cmd, protectclaims.EvaluationNodes)
			f.bindStorage(cmd)
			return f.plotMeasure(f.storageMeasure)
		},
	}}
}

func (f *strategyRanges) storageMeasure() figures.Measure {
	if f.totalStorage {
		return figures.TotalStorage
	}
	return figures.FinalStorage
}

// plotMeasure adds --log, and draws the measure that the flags choose.
func (f *strategyRanges) plotMeasure(measure func() figures.Measure) exhibitor {
	logarithmic := f.cmd.Flags().Bool("log", false, "make the y axis logarithmic")
	return func([]string, view.Format) (*view.Result, error) {
		pairs, err := f.ranges.Pairs()
		if err != nil {
			return nil, err
		}
		line, err := figures.NewLine(pairs)
		if err != nil {
			return nil, err
		}
		return f.totals(func(rows []protectclaims.TotalsRow, size datasize.Size) chart.Figure {
			return figures.Strategies(rows, line, measure(), size, *logarithmic)
		})
	}
}

func (f *strategyRanges) plotFailures([]string, view.Format) (*view.Result, error) {
	if len(f.ranges.N) > chart.MaxStyles {
		return nil, fmt.Errorf("--n has %d values, and a reader can tell %d curves apart; list a few, as in --n 10,20,50", len(f.ranges.N), chart.MaxStyles)
	}
	return f.totals(figures.LeastBandwidth)
}

// defaultPair lets --n and --k be left out, for the values that f started with. Such a k stays below n.
func (f *protectModelFlags) defaultPair() {
	f.cmd.Flag("n").Changed = true
	defaultTo(f.cmd.Flag("k"), &f.k, max(1, min(f.k, f.n-1)))
}

func plotStages(k int, draw func(protectclaims.PlanRow, protection.Request) chart.Figure) func(*app, *cobra.Command) exhibitor {
	return func(a *app, cmd *cobra.Command) exhibitor {
		f := &strategyFlags{app: a, protectModelFlags: protectModelFlags{n: protectclaims.EvaluationNodes, k: k}}
		f.bindMethod(cmd)
		f.bind(cmd)
		return func(_ []string, format view.Format) (*view.Result, error) {
			f.defaultPair()
			request, err := f.request()
			if err != nil {
				return nil, err
			}
			rows, err := f.comparison(request.Size).Plans(cmd.Context(), []lp.Protection{request.Problem})
			if errors.Is(err, protection.ErrNoPlan) {
				return f.plotWhyNoPlan(request, format)
			}
			if err != nil {
				return nil, err
			}
			result := compareview.Plans(rows, 1, request.Size)
			result.Figure = draw(rows[0], request)
			return &result, nil
		}
	}
}

func (f *strategyFlags) plotWhyNoPlan(request protection.Request, format view.Format) (*view.Result, error) {
	question := protection.Question{Request: request, Strategy: protection.OP, Method: f.method, Solver: f.app.solver, Jobs: f.app.jobs}
	answer, err := protection.Solve(f.cmd.Context(), question)
	if err != nil {
		return nil, err
	}
	return f.app.plotNoPlan(answer, format), nil
}

// plotNoPlan is the result of any figure of a plan that does not exist. That is an answer, not an error.
func (a *app) plotNoPlan(answer *protection.Answer, format view.Format) *view.Result {
	if view.IsImage(format) || format == view.DOT {
		a.notef("%v", protection.ErrNoPlan)
	}
	return new(protectview.NoPlan(answer, format))
}

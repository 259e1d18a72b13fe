package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

func plotProtectKinds() []exhibitKind {
	const anyAxis = "\nGive a range of n with a single --k or --failures to put n on the x axis."
	const budgets = "\nWeights, budgets and packets apply to OP alone."
	return []exhibitKind{{
		use: "protect-2a", aliases: []string{"bandwidth"}, short: "Protection bandwidth of OP, MS and MRB against k",
		long:    "Fig. 2a of Zhao et al.: the bandwidth of each strategy against the nodes that are left." + anyAxis,
		example: "  workbench plot protect-2a -o bandwidth.svg\n  workbench plot protect-2a --n 6..40 --k 5 --size 64MiB -o bandwidth.pdf",
		sharded: true, bind: func(a *app, cmd *cobra.Command) exhibitor {
			f := newStrategyRanges(a, cmd, 10)
			bindLogarithmic(cmd)
			return func([]string) (*exhibit, error) { return f.plotTotals(strategyView{}, figures.Bandwidth) }
		},
	}, {
		use: "protect-2b", short: "Least protection bandwidth against the failures, for several n",
		long:    "Fig. 2b of Zhao et al.: the bandwidth of OP against n-k, with a curve for each of up to 8 values of n.",
		example: "  workbench plot protect-2b -o failures.svg\n  workbench plot protect-2b --n 10,100,1000 --failures 1..9 -o failures.pdf",
		sharded: true, bind: func(a *app, cmd *cobra.Command) exhibitor {
			return newStrategyRanges(a, cmd, 6, 8, 10, 12).plotFailures
		},
	}, {
		use: "protect-3a", short: "Storage in each stage, for n = 10 and k = 5",
		long:    "Fig. 3a of Zhao et al.: what a node stores under each strategy while nodes fail." + budgets,
		example: "  workbench plot protect-3a -o storage.svg\n  workbench plot protect-3a --n 12 --k 4 --max-storage 11 -o storage.pdf",
		bind:    plotStages(5, figures.StageStorage),
	}, {
		use: "protect-3b", short: "Repair bandwidth in each stage, for n = 10 and k = 5",
		long:    "Fig. 3b of Zhao et al.: the traffic of each stage under each strategy." + budgets,
		example: "  workbench plot protect-3b -o traffic.svg\n  workbench plot protect-3b --n 6 --k 3 --weights 1,1/2,1/4 -o traffic.pdf",
		bind:    plotStages(5, figures.StageTraffic),
	}, {
		use: "protect-3c", short: "Storage in each stage, for n = 10 and k = 1",
		long:    "Fig. 3c of Zhao et al.: Fig. 3a when a single node is left." + budgets,
		example: "  workbench plot protect-3c -o storage.svg",
		bind:    plotStages(1, figures.StageStorage),
	}, {
		use: "protect-3d", aliases: []string{"storage"}, short: "Storage requirement of OP, MS and MRB against k",
		long:    "Fig. 3d of Zhao et al.: what each of the last k nodes stores under each strategy." + anyAxis,
		example: "  workbench plot protect-3d -o requirement.svg\n  workbench plot protect-3d --n 20 --total-storage -o total.pdf",
		sharded: true, bind: func(a *app, cmd *cobra.Command) exhibitor {
			f := newStrategyRanges(a, cmd, 10)
			var view strategyView
			view.bind(cmd)
			bindLogarithmic(cmd)
			return func([]string) (*exhibit, error) {
				if view.totalStorage {
					return f.plotTotals(view, figures.TotalStorage)
				}
				return f.plotTotals(view, figures.FinalStorage)
			}
		},
	}}
}

// axisUnit suits the file's size: a binary multiple of a byte, packets, or the number's own unit.
func axisUnit(s datasize.Size) figures.Unit {
	unit := figures.Unit{Name: chart.Literal(string(s.Unit)), Per: rat.Int(1)}
	switch {
	case s.Unit == datasize.Bytes:
		if name, per := datasize.BinaryUnit(s.Amount); name != "B" {
			unit = figures.Unit{Name: chart.Literal(name), Per: per}
		}
	case s.Unit == datasize.Plain && s.Amount.Equal(rat.Int(1)):
		return figures.FileSizes
	case s.Unit == datasize.Plain:
		unit.Name = "units of data"
	}
	return unit
}

// axisNote names the file's size, unless it is the unit.
func axisNote(s datasize.Size) chart.Label {
	unit := axisUnit(s)
	switch {
	case unit.Name == figures.FileSizes.Name:
		return ""
	case s.Unit == datasize.Plain:
		unit.Name = ""
	}
	return chart.Label(strings.TrimSpace(fmt.Sprintf("file size %.6g %s", s.Amount.Quo(unit.Per).Float64(), unit.Name)))
}

func bindLogarithmic(cmd *cobra.Command) {
	cmd.Flags().Bool("log", false, "make the y axis logarithmic")
}

func (f *strategyRanges) plotTotals(view strategyView, measure figures.Measure) (*exhibit, error) {
	pairs, err := f.ranges.Pairs()
	if err != nil {
		return nil, err
	}
	line, err := figures.NewLine(pairs)
	if err != nil {
		return nil, err
	}
	logarithmic, err := f.model.cmd.Flags().GetBool("log")
	if err != nil {
		return nil, err
	}
	return f.plot(view, func(rows []compare.TotalsRow, unit figures.Unit) chart.Figure {
		return figures.Strategies(rows, line, measure, unit, logarithmic)
	})
}

func (f *strategyRanges) plotFailures([]string) (*exhibit, error) {
	if len(f.ranges.N) > chart.MaxStyles {
		return nil, fmt.Errorf("--n has %d values, and a reader can tell %d curves apart; list a few, as in --n 10,20,50", len(f.ranges.N), chart.MaxStyles)
	}
	return f.plot(strategyView{}, figures.LeastBandwidth)
}

func (f *strategyRanges) plot(view strategyView, draw func([]compare.TotalsRow, figures.Unit) chart.Figure) (*exhibit, error) {
	size, err := f.model.fileSize()
	if err != nil {
		return nil, err
	}
	e, rows, err := f.totals(view)
	if e == nil {
		return nil, err
	}
	defer e.annotate(axisNote(size))
	return e.drawn(draw(rows, axisUnit(size)), err)
}

// defaultPair gives --n and --k defaults, and returns the function that applies them once the flags are read.
func (f *protectModelFlags) defaultPair(n, k int) (apply func()) {
	flags := f.cmd.Flags()
	flags.Lookup("n").DefValue, flags.Lookup("k").DefValue = strconv.Itoa(n), strconv.Itoa(k)
	return func() {
		setDefault(flags, "n", n)
		setDefault(flags, "k", max(1, min(k, f.n-1)))
	}
}

// setDefault makes a flag that was left out count as given, for code that requires it.
func setDefault(flags *pflag.FlagSet, name string, value int) {
	if !flags.Changed(name) {
		cobra.CheckErr(flags.Set(name, strconv.Itoa(value)))
	}
}

// plotNote names the request's size, and what constrains its optimum.
func plotNote(r protection.Request) chart.Label {
	var notes []string
	if note := axisNote(r.Size); note != "" {
		notes = append(notes, string(note))
	}
	q, unit := r.Problem, axisUnit(r.Size)
	budget := func(symbol string, bound model.Bound) {
		if bound.Finite {
			notes = append(notes, fmt.Sprintf("budget $%s ≤ %.6g$", symbol, r.Scaled(bound.Value).Quo(unit.Per).Float64()))
		}
	}
	budget("γ_{s}", q.MaxStageTraffic)
	budget("σ", q.MaxStorage)
	if q.Weights != nil {
		notes = append(notes, "weighted stages")
	}
	if q.Packets != 0 {
		notes = append(notes, "OP in whole packets")
	}
	return chart.Label(strings.Join(notes, "; "))
}

func plotStages(k int, draw func(compare.PlanRow, figures.Unit) chart.Figure) func(*app, *cobra.Command) exhibitor {
	return func(a *app, cmd *cobra.Command) exhibitor {
		var f strategyFlags
		f.bind(a, cmd)
		f.model.bind(cmd)
		applyDefaults := f.model.defaultPair(10, k)
		return func([]string) (*exhibit, error) {
			applyDefaults()
			request, err := f.model.request()
			if err != nil {
				return nil, err
			}
			e, rows, err := f.plans([]lp.Protection{request.Problem}, request.Size)
			if e == nil {
				return nil, err
			}
			e.figure = draw(rows[0], axisUnit(request.Size))
			e.annotate(plotNote(request))
			return e, err
		}
	}
}

var plotFrontier = exhibitKind{
	use: "frontier", short: "The bandwidth-storage frontier, with OP, MS and MRB marked",
	long:    "Draws the vertices that 'workbench frontier' lists, and takes the same flags.",
	example: "  workbench plot frontier -o frontier.svg\n  workbench plot frontier --n 10 --k 5 --max-stage-traffic 1.1 -o frontier.pdf",
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		var flags protectModelFlags
		flags.bindDivisible(cmd)
		applyDefaults := flags.defaultPair(6, 3)
		return func([]string) (*exhibit, error) {
			applyDefaults()
			request, err := flags.request()
			if err != nil {
				return nil, err
			}
			engine, err := a.solver()
			if err != nil {
				return nil, err
			}
			vertices, err := request.Problem.Frontier(cmd.Context(), engine)
			if len(vertices) == 0 || err != nil && cmd.Context().Err() == nil {
				return nil, cmp.Or(err, compare.ErrNoPlan)
			}
			result := frontierResult(request, vertices)
			result.Engine, result.Complete, result.Certified = engine.Name(), err == nil, err == nil
			e := &exhibit{document: frontierDocument(request, result), result: result}
			defer e.annotate(plotNote(request))
			return e.drawn(frontierFigure(request, result), err)
		}
	},
}

func frontierFigure(request protection.Request, result frontierJSON) chart.Figure {
	vertices := make([]figures.Spot, len(result.Vertices))
	for i, vertex := range result.Vertices {
		vertices[i] = figures.Spot(vertex.frontierPoint)
	}
	spots := map[protection.Strategy]figures.Spot{}
	for _, strategy := range result.Strategies {
		spots[strategy.Name] = figures.Spot(strategy.frontierPoint)
	}
	strategies := compare.Strategies[figures.Spot]{OP: spots[protection.OP], MS: spots[protection.MS], MRB: spots[protection.MRB]}
	return figures.Frontier(compare.Pair{N: result.N, K: result.K}, vertices, strategies, request.Problem.Weights != nil, axisUnit(request.Size))
}

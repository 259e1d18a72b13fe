package main

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// growthFlags choose a protection problem for each n.
type growthFlags struct {
	cmd   *cobra.Command
	nodes []int
	k     int
	rate  rat.Rat
}

func newGrowthFlags(cmd *cobra.Command, nodes []int) *growthFlags {
	f := &growthFlags{cmd: cmd, nodes: nodes, rate: rat.New(1, 2)}
	rangeVar(cmd.Flags(), &f.nodes, "n", "numbers of nodes")
	numberVar(cmd.Flags(), &f.rate, "rate", "k/n; k is rounded down")
	cmd.Flags().IntVar(&f.k, "k", 0, "one k for every n, in place of --rate")
	cmd.MarkFlagsMutuallyExclusive("rate", "k")
	return f
}

// problems also returns a note that says how k follows n.
func (f *growthFlags) problems() ([]lp.Protection, chart.Label, error) {
	pairs, err := compare.AtRate(f.nodes, f.rate)
	note := chart.Labelf("$k/n = %.20v$, rounded down", f.rate)
	if f.cmd.Flags().Changed("k") {
		pairs, err = compare.Ranges{N: f.nodes, K: []int{f.k}}.Pairs()
		note = chart.Labelf("$k = %d$", f.k)
	}
	if err != nil {
		return nil, "", err
	}
	problems, err := compare.Problems(pairs)
	return problems, note, err
}

var plotCuts = exhibitKind{
	use: "cuts", short: "The number of cuts, and of essential ones, against n",
	long:    "Draws how many rows the protection program has: with every cut, as in the paper, and with the\nessential cuts alone. The counts are exact.",
	example: "  workbench plot cuts -o cuts.svg\n  workbench plot cuts --n 4..2000 --rate 0.9 -o cuts.pdf",
	sharded: true,
	bind: func(_ *app, cmd *cobra.Command) exhibitor {
		f := newGrowthFlags(cmd, span.Between(2, 100))
		return func([]string) (*exhibit, error) {
			problems, note, err := f.problems()
			if err != nil {
				return nil, err
			}
			rows, err := compare.CutCounts(cmd.Context(), problems)
			if len(rows) == 0 {
				return nil, err
			}
			table := reports.Table{Columns: []string{"n", "k", "cuts", "essential"}}
			for _, row := range rows {
				table.Add(reports.Int(row.N), reports.Int(row.K), reports.Number(row.Cuts), reports.Int(row.Essential))
			}
			e := &exhibit{
				document: reports.Document{Title: "Cuts of the protection program", Tables: []reports.Table{table}},
				result:   exhibitRows[compare.CutRow]{exhibitOrigin: exhibitOrigin{Engine: "none", Complete: err == nil}, Rows: rows},
			}
			defer e.annotate(note)
			return e.drawn(figures.Cuts(rows), err)
		}
	},
}

var plotTime = exhibitKind{
	use: "time", short: "Each method's measured solve time against n",
	long: `Times the four methods of 'workbench protect' on this machine, one solve at a time. A method's
curve ends before the first n that it refuses, or does not finish within --budget. This is the
one figure that differs from run to run. 'workbench limits' measures memory too.`,
	example: "  workbench plot time --budget 100ms -o time.svg\n  workbench plot time --n 4..16 --k 3 --budget 1s --format csv",
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		f := newGrowthFlags(cmd, []int{4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 28, 32, 50, 100, 200, 500, 1000})
		budget := cmd.Flags().Duration("budget", time.Second, "the longest that one solve may take")
		return func([]string) (*exhibit, error) { return f.plotTimes(a, *budget) }
	},
}

func (f *growthFlags) plotTimes(a *app, budget time.Duration) (*exhibit, error) {
	if budget <= 0 {
		return nil, fmt.Errorf("--budget is %v; give a time such as 500ms or 10s", budget)
	}
	problems, note, err := f.problems()
	if err != nil {
		return nil, err
	}
	engine, err := a.solver()
	if err != nil {
		return nil, err
	}
	bar := a.progress("timing", int64(len(problems)))
	timings, err := compare.SolveTimes(f.cmd.Context(), problems, engine, a.jobs, budget, func() { _ = bar.Add(1) })
	_ = bar.Finish()
	if len(timings) == 0 {
		return nil, cmp.Or(err, errors.New("no method finished the first n; raise --budget, or start --n lower"))
	}
	table := reports.Table{Columns: []string{"n", "k", "method", "seconds"}}
	for _, timing := range timings {
		table.Add(reports.Int(timing.N), reports.Int(timing.K), reports.Text(string(timing.Method)), measuredCell(timing.Seconds))
	}
	e := &exhibit{
		document: reports.Document{Title: "Measured solve times with the engine " + engine.Name(), Tables: []reports.Table{table}},
		result:   exhibitRows[compare.Timing]{exhibitOrigin: exhibitOrigin{Engine: engine.Name(), Complete: err == nil}, Rows: timings},
		digits:   6,
	}
	defer e.annotate(chart.Labelf("%s; each solve within %v", note, budget))
	return e.drawn(figures.SolveTimes(timings, engine.Name()), err)
}

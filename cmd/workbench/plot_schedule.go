package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/scheduling"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/internal/view/scheduleview"
	"github.com/dss-workbench/workbench/reports"
)

// A schedule's figure has a panel for each node: the first plotUsualPanels, or up to plotMostPanels that are named.
const (
	plotUsualPanels = 10
	plotMostPanels  = 40
)

var plotSchedule = exhibitKind{
	use: "schedule [FILE]", short: "A schedule over the energy of its nodes",
	long: `Solves an energy file as 'workbench schedule' does, with the same flags, and draws a panel
for each node: the energy harvested and spent so far, and the slots in which it transmits.
Without a file it draws Example 2 of Ibrahim, Zewail and Yener.`,
	example: `  workbench plot schedule --objective delay -o schedule.svg
  workbench plot schedule examples/example2.csv --k 2 --cost 1 --battery 1 -o schedule.pdf`,
	args: cobra.MaximumNArgs(1),
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		f := &ledgerFlags{app: a, cmd: cmd}
		f.problem.bind(cmd)
		scheduleMethodVar(cmd, &f.method)
		rangeVar(cmd.Flags(), &f.nodes, "nodes", fmt.Sprintf("the nodes to show, by their numbers in the file (default the first %d)", plotUsualPanels))
		return f.compute
	},
}

type ledgerFlags struct {
	app     *app
	cmd     *cobra.Command
	problem scheduleFlags
	method  scheduling.Method
	nodes   []int
}

func (f *ledgerFlags) load(args []string) (*scheduling.Problem, error) {
	if len(args) == 1 {
		return f.problem.load(f.app, f.cmd, args[0])
	}
	example, flags := compare.Examples()[1], f.cmd.Flags()
	setDefault(flags, "k", example.K)
	if !flags.Changed("cost") && !flags.Changed("code") {
		f.problem.Cost = example.Cost
	}
	quiet := &app{stdin: strings.NewReader(example.CSV()), stderr: io.Discard, solver: f.app.solver}
	return f.problem.load(quiet, f.cmd, "-")
}

// shown returns the chosen nodes, as the system numbers them.
func (f *ledgerFlags) shown(problem *scheduling.Problem) (nodes []int, _ error) {
	count := len(problem.Numbers)
	if f.nodes == nil && plotFormatOf(f.cmd).isImage() && count > plotUsualPanels {
		f.app.notef("showing the first %d of %d nodes; --nodes chooses others", plotUsualPanels, count)
		count = plotUsualPanels
	}
	if f.nodes == nil {
		return span.Between(1, count), nil
	}
	if plotFormatOf(f.cmd).isImage() && len(f.nodes) > plotMostPanels {
		return nil, fmt.Errorf("--nodes names %d nodes, and a figure has room for %d; name fewer", len(f.nodes), plotMostPanels)
	}
	for _, number := range f.nodes {
		index, found := slices.BinarySearch(problem.Numbers, number)
		if !found {
			return nil, fmt.Errorf("--nodes has %d, which is no surviving node; choose from %s", number, span.Format(problem.Numbers))
		}
		nodes = append(nodes, index+1)
	}
	return nodes, nil
}

func (f *ledgerFlags) compute(args []string) (*exhibit, error) {
	problem, err := f.load(args)
	if err != nil {
		return nil, err
	}
	nodes, err := f.shown(problem)
	if err == nil {
		err = compare.AdmitLedgers(problem.System, len(nodes))
	}
	if err != nil {
		return nil, err
	}
	problem.Method = f.app.scheduleMethod(f.method)
	answer, err := scheduling.Solve(f.cmd.Context(), problem.Question)
	if answer == nil {
		return nil, err
	}
	return ledgerExhibit(scheduling.Outcome{Problem: problem, Answer: answer}, nodes, plotFormatOf(f.cmd)), err
}

type ledgerJSON struct {
	envelope
	Status    scheduling.Status `json:"status"`
	Engine    string            `json:"engine"`
	Certified bool              `json:"certified"`
	Files     int               `json:"files"`
	Nodes     []compare.Ledger  `json:"nodes"`
}

func ledgerExhibit(r scheduling.Outcome, nodes []int, format plotFormat) *exhibit {
	schedule := r.Answer.Schedule
	outcome := fmt.Sprintf("%s: %s", r.Answer.Status, scheduling.Count(len(schedule), "file"))
	switch {
	case r.Answer.Status == scheduling.Failed:
		schedule = r.Answer.Paper.Placed
		outcome = fmt.Sprintf("stuck in slot %d, with %s placed", r.Answer.Paper.Stuck, scheduling.Count(len(schedule), "file"))
	case !r.Answer.Scheduled():
		outcome = fmt.Sprintf("%s for %s", r.Answer.Status, scheduling.Count(r.Files, "file"))
	case r.Answer.Method.IsPaper():
		outcome = fmt.Sprintf("%s: %s", r.Answer.Method, scheduling.Count(len(schedule), "file"))
	}
	result := ledgerJSON{Status: r.Answer.Status, Engine: r.Answer.Engine, Certified: r.Answer.Certified(), Files: len(schedule)}
	for _, node := range nodes {
		ledger := compare.NewLedger(r.System, schedule, node)
		ledger.Node, ledger.Name = r.Numbers[node-1], r.Label(node)
		result.Nodes = append(result.Nodes, ledger)
	}
	summary := scheduleview.Title(r.Problem) + "; " + outcome
	if format.isImage() {
		return &exhibit{figure: figures.Schedule(result.Nodes, chart.Literal(summary))}
	}
	table := reports.Table{Columns: []string{"node", "slot", "sends", "harvested", "lost", "spent"}}
	for _, ledger := range result.Nodes {
		for _, entry := range ledger.Entries {
			sends := reports.Int(0)
			if entry.Sends {
				sends = reports.Int(1)
			}
			table.Add(reports.Text(ledger.Name), reports.Int(entry.Slot), sends, reports.Number(entry.Harvested), reports.Number(entry.Lost), reports.Number(entry.Spent))
		}
	}
	e := &exhibit{document: reports.Document{Title: summary, Tables: []reports.Table{table}}, result: result}
	e.notef("Amounts of energy are running totals; lost is what a full battery has turned away.")
	return e
}

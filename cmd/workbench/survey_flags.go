package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/survey"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/surveyview"
)

// surveyFlags are those of table and plot, for the arguments MODEL... NAME=RANGE...
type surveyFlags struct {
	modelFlags
	cmd   *cobra.Command
	where string
}

func (f *surveyFlags) bind(a *app, cmd *cobra.Command) {
	f.app, f.cmd = a, cmd
	f.bindSweep(cmd)
	cmd.Flags().StringVar(&f.where, "where", "", "take only the instances that meet this `CONDITION`, as in 'workbench check'")
	cmd.ValidArgsFunction = completeModel
}

func (f *surveyFlags) open(args []string) (*survey.Comparison, solving.Options, error) {
	options := solving.Options{Seed: f.app.seed, MaxFlow: f.sweepFlow()}
	if f.cmd.Flags().Changed("where") && f.where == "" {
		return nil, options, errEmptyWhere
	}
	models, ranges, err := f.sweep(f.cmd, args)
	if err != nil {
		return nil, options, err
	}
	comparison, err := survey.Compare(f.cmd.Context(), models, ranges, f.where)
	if err != nil {
		return nil, options, err
	}
	options.Solver, err = f.app.solver()
	return comparison, options, err
}

var errEmptyWhere = errors.New("--where is empty; give a condition, or leave the flag out")

func bindModelTable(a *app, cmd *cobra.Command) exhibitor {
	var f surveyFlags
	var columns []string
	f.bind(a, cmd)
	f.bindObjectives(cmd)
	cmd.Flags().StringArrayVar(&columns, "columns", nil, "these `EXPRESSIONS`, as in 'capacity, bandwidth/storage' (default the quantities)")
	return func(args []string, _ view.Format) (*view.Result, error) {
		comparison, options, err := f.open(args)
		if err != nil {
			return nil, err
		}
		table, err := comparison.Tabulate(cmd.Context(), survey.SplitColumns(columns...), options)
		if table == nil {
			return nil, err
		}
		return new(surveyview.Table(table)), err
	}
}

func bindModelPlot(a *app, cmd *cobra.Command) exhibitor {
	var f surveyFlags
	f.bind(a, cmd)
	f.bindObjectives(cmd)
	x := cmd.Flags().String("x", "", "the `EXPRESSION` along the x axis (default the first range)")
	y := cmd.Flags().StringArray("y", nil, "the `EXPRESSIONS` to draw (default the first quantity)")
	logarithmic := cmd.Flags().Bool("log", false, "use a logarithmic y axis")
	return func(args []string, format view.Format) (*view.Result, error) {
		comparison, options, err := f.open(args)
		if err != nil {
			return nil, err
		}
		plot, err := surveyview.NewPlot(comparison, *x, survey.SplitColumns(*y...), *logarithmic)
		if err != nil {
			return nil, err
		}
		table, stop := comparison.Tabulate(cmd.Context(), plot.Columns(comparison), options)
		if table == nil {
			return nil, stop
		}
		result := surveyview.Table(table)
		if view.IsImage(format) {
			result.Figure, err = plot.Draw(table)
		}
		if err != nil {
			return nil, err
		}
		return &result, stop
	}
}

func (f *surveyFlags) frontiers(args, between []string, format view.Format) (*view.Result, error) {
	ctx := f.cmd.Context()
	comparison, options, err := f.open(args)
	if err == nil && view.IsImage(format) {
		err = surveyview.CheckCurves(comparison.FewestCurves(ctx, chart.MaxStyles))
	}
	if err != nil {
		return nil, err
	}
	frontiers, stop := comparison.Frontiers(ctx, between, options)
	if frontiers == nil {
		return nil, stop
	}
	result, err := surveyview.Frontiers(frontiers, format)
	return result, errors.Join(err, stop)
}

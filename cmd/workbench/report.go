package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/claims"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/auditview"
	"github.com/dss-workbench/workbench/internal/view/reportview"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/reports"
)

func init() { register(newReportCommand) }

const reportDefaultPath = "report.html"

func newReportCommand(a *app) *cobra.Command {
	r := &report{app: a}
	cmd := &cobra.Command{
		Use:     "report [CLAIM...]",
		GroupID: groupPublish,
		Short:   "Write the audit, the tables and the figures as one web page",
		Long: `Report runs the audit, prints its findings, and writes one HTML page (report.html unless -o
names another): every claim with its counterexamples worked through, the comparison tables,
the figures, and the versions and commands that reproduce them. The page works offline and
prints well. Name claims, as for 'workbench verify', to audit only those.`,
		Example: `  workbench report
  workbench report twolayer -o twolayer.html --digits 3`,
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: verifyComplete,
		RunE:              r.run,
	}
	cmd.Flags().BoolVar(&r.deep, "deep", false, "audit wider scopes, which takes minutes")
	argsAreNotFiles(cmd)
	outputIsPage(cmd)
	return cmd
}

// report is one page in the making.
type report struct {
	*app
	deep bool
	path string
	page reportview.Page
	// missing is the error for the tables and figures that the page lacks.
	missing error
}

func (r *report) run(cmd *cobra.Command, names []string) error {
	selected, err := claims.Select(names...)
	if err != nil {
		return err
	}
	if r.output == "-" && cmd.Flags().Changed("format") {
		return errors.New("--format is for the audit's table, which -o - replaces with the page; drop one")
	}
	path := cmp.Or(r.output, reportDefaultPath)
	ctx := sweep.WithProgress(sweep.WithJobs(cmd.Context(), r.jobs), r.progressBars())
	engine, err := r.begin(ctx, path, names)
	if err != nil {
		return err
	}
	results, err := audit.New(audit.Options{Solver: engine, Seed: r.seed, Deep: r.deep}).Run(ctx, selected...)
	if results == nil {
		return err
	}
	written, pageErr := r.finish(ctx, results)
	if path == "-" {
		return errors.Join(err, pageErr)
	}
	// The audit took long, so its table is shown even if the page could not be written.
	r.output = ""
	audited := auditview.Audit{Engine: engine.Name(), Results: results, Report: written}
	detail := auditview.Summary
	if len(names) > 0 {
		detail = auditview.Rows
	}
	return errors.Join(r.show(audited.View(r.style.Format, detail, false)), err, pageErr)
}

// begin computes the tables and figures. They are quick, and come first so that a stop during the audit keeps them.
func (r *report) begin(ctx context.Context, path string, names []string) (model.Solver, error) {
	if err := r.guardOutput("the page", path); err != nil {
		return nil, err
	}
	engine, err := r.solver()
	if err != nil {
		return nil, err
	}
	r.path = path
	r.page.Settings = reportview.Settings{
		Version: buildVersion(), Engine: engine.Name(), EngineChoice: r.engine,
		Seed: r.seed, Style: r.style, Claims: names, Deep: r.deep,
	}
	r.missing = r.page.AddExhibits(ctx, r.exhibitsAtDefaults(tableKinds(), reports.Terminal), r.exhibitsAtDefaults(plotKinds(), view.SVG))
	return engine, nil
}

// finish writes the page. If that succeeds it returns the page's full path, even beside an error for a missing part.
func (r *report) finish(ctx context.Context, results []audit.Result) (written string, err error) {
	r.writing.Lock()
	defer r.writing.Unlock()
	err = r.writeTo(r.path, func(w io.Writer) error { return r.page.WriteHTML(w, results, ctx.Err() != nil) })
	if err == nil {
		written, _ = filepath.Abs(r.path)
	}
	return written, errors.Join(err, r.missing, ctx.Err())
}

package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/atomicfile"
	"github.com/dss-workbench/workbench/internal/escape"
	"github.com/dss-workbench/workbench/internal/sweep"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/solver"
	"github.com/dss-workbench/workbench/verify"
)

func init() { register(newReportCommand) }

const reportDefaultPath = "report.html"

func newReportCommand(a *app) *cobra.Command {
	r := &report{app: a}
	cmd := &cobra.Command{
		Use:     "report [CLAIM...]",
		GroupID: groupPublish,
		Short:   "Write the audit, the tables and the figures as one web page",
		Long: `Report runs the audit, prints its table, and writes one HTML page (report.html unless -o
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
	return cmd
}

// report is one run of the command.
type report struct {
	*app
	deep bool
	// names select the claims.
	names   []string
	solved  string
	results []verify.Result
	// problems are the errors that left something out of the page.
	problems []error
}

type reportJSON struct {
	verifyJSON
	Report string `json:"report"`
}

func (r *report) run(cmd *cobra.Command, names []string) error {
	claims, err := verify.Select(names...)
	if err != nil {
		return err
	}
	if r.output == "-" && cmd.Flags().Changed("format") {
		return errors.New("--format is for the audit's table, which -o - replaces with the page; drop one")
	}
	path := cmp.Or(r.output, reportDefaultPath)
	if path != "-" {
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	engine, err := r.solver()
	if err != nil {
		return err
	}
	r.names, r.solved = names, engine.Name()

	// The quick parts come first, so that a stop during the audit keeps them.
	ctx := sweep.WithProgress(sweep.WithJobs(cmd.Context(), r.jobs), r.progressBars())
	tables, figures := r.exhibits(ctx, reportTables, r.tableSection), r.exhibits(ctx, reportFigures, r.figureSection)
	r.results, err = verify.Audit(ctx, claims, verify.Options{Solver: engine, Seed: r.seed, Deep: r.deep})
	if r.results == nil {
		return err
	}
	if err != nil {
		r.problems = append(r.problems, err)
	}
	return errors.Join(r.deliver(path, r.page(ctx.Err() != nil, tables, figures)), errors.Join(r.problems...), ctx.Err())
}

// deliver writes the page, and prints the audit's table and the page's path.
func (r *report) deliver(path string, page reports.Section) error {
	r.writing.Lock()
	r.output = path
	err := r.write(func(w io.Writer) error { return page.WriteHTML(w, r.style) })
	r.output = ""
	r.writing.Unlock()
	if path == "-" {
		return err
	}
	overview := verifyOverview(r.solved, r.results, len(r.names) == 0 && r.style.Format == reports.Terminal)
	result := reportJSON{verifyJSON: verifyJSON{Engine: r.solved, Claims: r.results}}
	if err == nil {
		if result.Report, err = filepath.Abs(path); err != nil {
			result.Report, err = path, nil
		}
		overview.Notes = append(overview.Notes, "Report written to "+result.Report)
	}
	// The audit took long, so its table is shown even if the page could not be written.
	return errors.Join(r.emit(overview, result), err)
}

// command is a command line with the shared flags that shaped this report.
func (r *report) command(words ...string) string {
	words = append([]string{"workbench"}, words...)
	if r.seed != 1 {
		words = append(words, "--seed", fmt.Sprint(r.seed))
	}
	if r.engine != solver.Auto {
		words = append(words, "--engine", string(r.engine))
	}
	return escape.Shell(words...)
}

package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/base/suggest"
	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// exhibit is a computed table or figure, in each form that it can take.
type exhibit struct {
	document reports.Document
	result   jsonResult
	figure   chart.Figure
	// graph is set if the figure can also be written as DOT.
	graph *compare.CutGraph
	// digits, unless 0, is the default of --digits, for estimates whose exact fractions say nothing.
	digits int
}

// exhibitor computes an exhibit. If the work is cut short, it returns the finished part, or nil, with the error.
type exhibitor func(args []string) (*exhibit, error)

// exhibitKind is a subcommand of table or plot. The report shows the same ones.
type exhibitKind struct {
	use, short, long, example string
	aliases                   []string
	// args is cobra.NoArgs if nil.
	args cobra.PositionalArgs
	// sharded says that all the heavy work goes through package sweep.
	sharded bool
	// bind adds the kind's flags to cmd.
	bind func(a *app, cmd *cobra.Command) exhibitor
}

func (k exhibitKind) command(a *app) (*cobra.Command, exhibitor) {
	cmd := &cobra.Command{Use: k.use, Aliases: k.aliases, Short: k.short, Long: k.long, Example: k.example, Args: k.args}
	if k.args == nil {
		cmd.Args, cmd.ValidArgsFunction = cobra.NoArgs, cobra.NoFileCompletions
	}
	return cmd, k.bind(a, cmd)
}

// addExhibits gives parent a subcommand for each kind, which hands its exhibit to show.
func (a *app) addExhibits(parent *cobra.Command, noun string, kinds []exhibitKind, show func(*exhibit) error) {
	var names []string
	for _, kind := range kinds {
		cmd, compute := kind.command(a)
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			e, err := compute(args)
			if e == nil || sweep.Partial(cmd.Context()) {
				return err
			}
			return errors.Join(show(e), err)
		}
		if kind.sharded {
			a.sweepable(cmd)
		} else {
			unsharded := cmd.RunE
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				cmd.SetContext(sweep.WithJobs(cmd.Context(), a.jobs))
				return unsharded(cmd, args)
			}
		}
		parent.AddCommand(cmd)
		names = append(names, cmd.Name())
	}
	// A mistyped name is the thing to report, not the flags that the right one would have had.
	parent.FParseErrWhitelist.UnknownFlags = true
	parent.Args = cobra.ArbitraryArgs
	parent.RunE = func(_ *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("name a %s: %s; see '%s --help'", noun, strings.Join(names, ", "), parent.CommandPath())
		}
		if nearest := suggest.Nearest(args[0], names); nearest != "" {
			return fmt.Errorf("there is no %s %.40q; did you mean %s? The %ss are %s", noun, args[0], nearest, noun, strings.Join(names, ", "))
		}
		return fmt.Errorf("there is no %s %.40q; choose one of %s", noun, args[0], strings.Join(names, ", "))
	}
}

// exhibitRows is the JSON of an exhibit that is a list.
type exhibitRows[Row any] struct {
	envelope
	exhibitOrigin
	Size *rat.Rat `json:"size,omitempty"`
	Unit string   `json:"unit,omitempty"`
	Rows []Row    `json:"rows"`
}

// exhibitOrigin sums up how the rows were solved.
type exhibitOrigin struct {
	Engine    string `json:"engine"`
	Certified bool   `json:"certified"`
	// Complete is false if the work was cut short, so that the last rows are missing.
	Complete bool `json:"complete"`
}

// newListExhibit starts the exhibit of the first rows, of wanted in all. It names the engine and the methods.
func newListExhibit[Row interface{ How() compare.Solved }](title string, rows []Row, wanted int) (*exhibit, *exhibitRows[Row]) {
	origin := exhibitOrigin{Engine: "none", Certified: true, Complete: len(rows) == wanted}
	var methods []string
	for _, row := range rows {
		solved := row.How()
		if origin.Certified = origin.Certified && solved.Certified; solved.Engine != "none" {
			origin.Engine = solved.Engine
		}
		if !slices.Contains(methods, solved.Method) {
			methods = append(methods, solved.Method)
		}
	}
	result := &exhibitRows[Row]{exhibitOrigin: origin, Rows: rows}
	e := &exhibit{document: reports.Document{Title: title}, result: result}
	how := "Engine " + origin.Engine + ", " + english.PluralWord(len(methods), "method", "") + " " + english.WordSeries(methods, "and")
	if origin.Certified {
		how += "; every optimum is certified"
	}
	e.notef("%s.", how)
	if !origin.Complete {
		e.notef("Cut short: these are the first %d of %d cases.", len(rows), wanted)
	}
	return e, result
}

func (e *exhibit) notef(format string, args ...any) {
	e.document.Notes = append(e.document.Notes, fmt.Sprintf(format, args...))
}

// optionalNumber is an empty cell if there is no number.
func optionalNumber(number *rat.Rat) reports.Cell {
	if number == nil {
		return reports.Cell{}
	}
	return reports.Number(*number)
}

package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/dss-workbench/workbench/internal/draw/chart"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/reports"
)

func init() { register(newPlotCommand) }

func plotKinds() []exhibitKind {
	return slices.Concat(plotProtectKinds(), plotTwolayerKinds(), []exhibitKind{plotHarvest, plotSchedule, plotFlow, plotFrontier, plotCuts, plotTime, plotRegen})
}

// plotFormat is an image format, DOT, or a format for the figure's numbers.
type plotFormat string

const (
	plotAuto plotFormat = "auto"
	plotDOT  plotFormat = "dot"
)

var plotExtensions = map[string]plotFormat{
	".svg": "svg", ".pdf": "pdf", ".png": "png", ".dot": plotDOT, ".gv": plotDOT,
	".txt": "table", ".json": "json", ".csv": "csv", ".md": "markdown", ".tex": "latex",
}

func (f plotFormat) isImage() bool {
	return slices.Contains([]chart.Format{chart.SVG, chart.PDF, chart.PNG}, chart.Format(f))
}

// plotOutput says how a figure is written.
type plotOutput struct {
	app    *app
	format plotFormat
	layout chart.Layout
	title  string
}

func newPlotCommand(a *app) *cobra.Command {
	o := &plotOutput{app: a}
	cmd := &cobra.Command{
		Use:     "plot FIGURE -o FILE",
		GroupID: groupPublish,
		Short:   "Draw the papers' figures, recomputed, and others",
		Long: `Plot recomputes a figure and writes it as SVG, PDF or PNG, by the extension of -o. Each
figure has its own flags, and defaults to the paper's setting. With a table format
(--format table, or -o FILE.csv) it gives the figure's numbers instead.`,
		Example: `  workbench plot protect-2a -o bandwidth.pdf --width 88mm
  workbench plot twolayer-3 -o hybrid.png
  workbench plot harvest-2 --trials 1000 --format csv
  workbench plot flow --n 6 --k 4 -o flow.dot`,
	}
	flags := cmd.PersistentFlags()
	choiceVar(cmd, flags, &o.format, "format", "an image, or the numbers; auto follows -o, or else is svg",
		plotAuto, "svg", "pdf", "png", plotDOT, "table", "json", "csv", "markdown", "latex")
	flags.Var(&parsedValue[chart.Length]{&o.layout.Width, "LENGTH", "", chart.ParseLength}, "width", "width, such as 88mm or 3.5in (default 120mm)")
	flags.Var(&parsedValue[chart.Length]{&o.layout.Height, "LENGTH", "", chart.ParseLength}, "height", "height (default to suit the width)")
	flags.IntVar(&o.layout.DPI, "dpi", chart.DefaultDPI, "resolution of a PNG")
	flags.StringVar(&o.title, "title", "", "a title above the figure")
	a.addExhibits(cmd, "figure", plotKinds(), o.write)
	for _, figure := range cmd.Commands() {
		figure.PreRunE = func(cmd *cobra.Command, _ []string) error { return o.check(cmd) }
	}
	return cmd
}

// settleFormat reads the format from the name of the output, where --format leaves it open.
func (o *plotOutput) settleFormat() error {
	named, known := plotExtensions[strings.ToLower(filepath.Ext(o.app.output))]
	switch {
	case o.format != plotAuto && known && named != o.format && (named != "table" || o.format.isImage()):
		return fmt.Errorf("--format %s does not fit the name %s; drop --format, or change the name", o.format, o.app.output)
	case o.format == plotAuto && !known && o.app.output != "" && o.app.output != "-":
		return fmt.Errorf("the name %s does not tell the format; end it in .svg, .pdf or .png, or give --format", o.app.output)
	case o.format == plotAuto:
		o.format = cmp.Or(named, "svg")
	}
	return nil
}

// check refuses, before any work, what could not be written or would be ignored.
func (o *plotOutput) check(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	// A shard writes nothing, and its merge may be told another format.
	inParts := given("shard") || given("slurm")
	if inParts && o.format == plotAuto && o.app.output == "" {
		return o.layout.Check()
	}
	if err := o.settleFormat(); err != nil {
		return err
	}
	o.layout.Format, o.layout.Title = chart.Format(o.format), chart.Literal(o.title)
	if o.format.isImage() || o.format == plotDOT {
		return o.checkDrawing(cmd, inParts)
	}
	o.app.style.Format = reports.Format(o.format)
	return o.refuseLayout(cmd)
}

func (o *plotOutput) checkDrawing(cmd *cobra.Command, inParts bool) error {
	given := cmd.Flags().Changed
	screen, isFile := o.app.stdout.(*os.File)
	switch {
	case o.format == plotDOT && cmd.Name() != "flow":
		return errors.New("only 'plot flow' is a graph that DOT can describe; write SVG, PDF or PNG")
	case given("digits"):
		return errors.New("--digits rounds a figure's numbers; add --format table or csv, or leave it out")
	case o.format == plotDOT:
		return o.refuseLayout(cmd)
	case given("dpi") && o.layout.Format != chart.PNG:
		return errors.New("--dpi is for PNG, as SVG and PDF have no resolution; leave it out")
	case o.layout.DPI == 0:
		return errors.New("--dpi is 0; give a resolution such as 300")
	case o.app.output == "" && !inParts && isFile && term.IsTerminal(int(screen.Fd())):
		return fmt.Errorf("a terminal cannot show the figure; add -o %s.%s, or --format table for its numbers", cmd.Name(), o.format)
	}
	return o.layout.Check()
}

func (o *plotOutput) refuseLayout(cmd *cobra.Command) error {
	for _, name := range []string{"width", "height", "dpi", "title", "log"} {
		if cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s is for an image, and the format is %s; leave it out", name, o.format)
		}
	}
	return nil
}

func (o *plotOutput) write(e *exhibit) error {
	a := o.app
	if !o.format.isImage() && o.format != plotDOT {
		if e.digits > 0 && !a.style.Rounded {
			a.style.Rounded, a.style.Digits = true, e.digits
		}
		return a.emit(e.document, e.result)
	}
	a.writing.Lock()
	defer a.writing.Unlock()
	if o.format == plotDOT {
		return a.write(func(w io.Writer) error { return figures.WriteDOT(w, *e.graph) })
	}
	var image bytes.Buffer
	if err := e.figure.Write(&image, o.layout); err != nil {
		return err
	}
	return a.write(func(w io.Writer) error {
		_, err := image.WriteTo(w)
		return err
	})
}

// plotFormatOf returns the format that a figure will be written in. In a report that is SVG.
func plotFormatOf(cmd *cobra.Command) plotFormat {
	if flag := cmd.Flag("format"); flag != nil {
		return *flag.Value.(*parsedValue[plotFormat]).target
	}
	return "svg"
}

// annotate adds to the note that opens the legend.
func (e *exhibit) annotate(note chart.Label) {
	if e.figure.Note != "" && note != "" {
		e.figure.Note += "; "
	}
	e.figure.Note += note
}

// drawn gives an exhibit its figure, and says on it if err cut the work short.
func (e *exhibit) drawn(figure chart.Figure, err error) (*exhibit, error) {
	if e.figure = figure; err != nil {
		e.annotate("incomplete")
	}
	return e, err
}

package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/modelview"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

func init() { register(newExportCommand) }

// exporter holds the flags that all models share.
type exporter struct {
	*app
	minimize bool
	rows     int
	// amendments are those of a model file.
	amendments *modelfile.Amendments
}

func newExportCommand(a *app) *cobra.Command {
	e := &exporter{app: a}
	cmd := &cobra.Command{
		Use:     "export {MODEL NAME=VALUE... | PROGRAM}",
		GroupID: groupPublish,
		Short:   "Write a model as an LP, MPS or LaTeX file",
		Long: `Write a model for another solver, as an LP or free MPS file with named variables
and rows and no rounded number, or for a paper, as LaTeX by constraint family.

The extension after -o (.lp, .mps, .tex, .json, .csv, .md) chooses the format, unless
--format does. JSON has the exact program; table, csv and markdown list its families.

` + modelHelp + `
Its file holds enough cuts for the same optimum, and says which. --minimize takes
expressions after a MODEL, as under 'workbench solve'.`,
		Example: `  workbench export racks r=4 m=2 k=5 --objective storage -o racks.lp
  workbench export protect --n 10 --k 5 -o protect.lp
  workbench export schedule energy.csv --k 2 --cost 1 --files 3 -o o2.mps
  workbench export twolayer --n 9 --k 5 --format latex`,
		DisableFlagsInUseLine: true,
	}
	flags := cmd.PersistentFlags()
	formatVar(cmd, "file format", view.LP, view.MPS, reports.LaTeX, view.JSON, reports.Terminal, reports.CSV, reports.Markdown)
	flags.BoolVar(&e.minimize, "minimize", false, "write a maximisation as the minimisation of its negative, which CBC, PuLP and glpsol need in MPS")
	flags.IntVar(&e.rows, "rows", 24, "in LaTeX, the most rows to show of each family; 0 shows all")
	cmd.AddCommand(e.protectCommand(), e.regenCommand(), e.scheduleCommand(), e.twolayerCommand())
	e.bindModelFile(cmd)
	takeKindOrModel(cmd, "program", []string{"protect", "regen", "schedule", "twolayer"})
	return cmd
}

// run makes a command's RunE from the function that builds its program.
func (e *exporter) run(build func(cmd *cobra.Command, args []string) (*model.Program, error)) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := e.checkFlags(cmd); err != nil {
			return err
		}
		program, err := build(cmd, args)
		if err != nil {
			return err
		}
		return e.export(cmd.Context(), program)
	}
}

func (e *exporter) checkFlags(cmd *cobra.Command) error {
	extension := strings.ToLower(filepath.Ext(e.output))
	named := view.FormatOf(e.output)
	readByName := slices.Contains([]view.Format{view.LP, view.MPS, reports.LaTeX, view.JSON}, named)
	switch {
	case readByName && named != e.style.Format:
		return fmt.Errorf("--format %s does not go with a file that ends in %s, by which solvers would read it; change one of them", e.style.Format, extension)
	case !cmd.Flags().Changed("format") && slices.Contains([]string{".gz", ".pdf", ".xlsx"}, extension):
		return fmt.Errorf("a file that ends in %s is no LP file; end it in .lp, .mps or .tex, or give --format", extension)
	case len(e.amendments.Goals) > 0 && !cmd.HasSubCommands():
		return fmt.Errorf("only a model file takes expressions after --minimize; for %s, give the flag alone", cmd.Name())
	case e.style.Rounded:
		return errors.New("export never rounds; leave out --digits")
	case e.rows < 0:
		return fmt.Errorf("--rows is %d; give a positive number, or 0 for all", e.rows)
	case cmd.Flags().Changed("rows") && e.style.Format != reports.LaTeX:
		return errors.New("--rows only shortens LaTeX; add --format latex, or leave it out")
	}
	return nil
}

func (e *exporter) export(ctx context.Context, p *model.Program) error {
	switch sense, objective := p.Objective(); {
	case sense == model.Maximize && e.minimize:
		p.Name += "_negated"
		p.Remarks = append(p.Remarks, "The objective is negated, so this minimum is minus the model's maximum.")
		p.SetObjective(model.Minimize, objective.Times(rat.Int(-1)))
		e.notef("the objective is negated, so the file's minimum is minus the model's maximum")
	case sense == model.Maximize && e.style.Format == view.MPS:
		e.notef("the file maximises by an OBJSENSE section; CBC and PuLP ignore that and silently minimise, and glpsol does not read that at all; for those, write an LP file, or pass --minimize")
	}
	result, err := modelview.Program(ctx, p, e.style.Format, e.rows)
	if err != nil {
		return err
	}
	return e.show(result)
}

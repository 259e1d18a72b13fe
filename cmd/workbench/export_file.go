package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view/solveview"
	"github.com/dss-workbench/workbench/model"
)

// fileExporter is export for a model file.
type fileExporter struct {
	*exporter
	modelFlags      modelFlags
	objective, cuts string
}

func (e *exporter) bindModelFile(cmd *cobra.Command) {
	f := &fileExporter{exporter: e, modelFlags: modelFlags{app: e.app}}
	f.modelFlags.bindSettings(cmd)
	f.modelFlags.bindRequire(cmd)
	f.modelFlags.bindGoal(cmd, model.Maximize)
	cmd.Flags().StringVar(&f.objective, "objective", "", "write the objective with this `NAME` or number, among the optima of those before it (default the first)")
	choiceVar(cmd, cmd.Flags(), &f.cuts, "cuts", "the cuts that this optimum needs, or a set that implies all", "needed", "all")
	minimize := cmd.PersistentFlags().Lookup("minimize")
	minimize.Value = switchOrGoal{minimize.Value, &f.modelFlags.amendments}
	e.amendments = &f.modelFlags.amendments
	cmd.ValidArgsFunction = completeModel
	cmd.RunE = e.run(f.program)
}

// switchOrGoal is the switch --minimize, which also takes --minimize=EXPRESSIONS.
type switchOrGoal struct {
	pflag.Value
	amendments *modelfile.Amendments
}

func (v switchOrGoal) Set(text string) error {
	if !isExpression(text) {
		return v.Value.Set(text)
	}
	v.amendments.Goals = append(v.amendments.Goals, modelfile.Goal{Sense: model.Minimize, Text: text})
	return nil
}

func isExpression(text string) bool {
	_, err := strconv.ParseBool(text)
	return err != nil
}

func (f *fileExporter) program(cmd *cobra.Command, args []string) (*model.Program, error) {
	args = f.takeMinimized(args)
	listing, err := answer(&f.modelFlags, cmd, args, func(in *solving.Instance, options solving.Options) (*solving.Listing, error) {
		index, err := f.objectiveIndex(in)
		if err != nil {
			return nil, err
		}
		return solving.List(cmd.Context(), in, index, f.cuts == "all", options)
	})
	if err != nil {
		return nil, err
	}
	for _, note := range listing.Notes {
		f.notef("%s", note)
	}
	listing.Program.Remarks = solveview.Remarks(listing)
	return listing.Program, nil
}

// takeMinimized lets --minimize have expressions, as under solve. Here the flag is released as one
// without a value, so they arrive among the arguments. It returns the others.
func (f *fileExporter) takeMinimized(args []string) []string {
	goals := &f.modelFlags.amendments.Goals
	earlier := 0
	for i, word := range f.args[:len(f.args)-1] {
		if text, joined := strings.CutPrefix(word, "--minimize="); joined && isExpression(text) || strings.HasPrefix(word, "--maximize") {
			earlier++
		}
		next := f.args[i+1]
		if at := slices.Index(args, next); word == "--minimize" && at > 0 && !modelfile.IsSetting(next) {
			*goals = slices.Insert(*goals, min(earlier, len(*goals)), modelfile.Goal{Sense: model.Minimize, Text: next})
			args = slices.Delete(slices.Clone(args), at, at+1)
			f.minimize = false
			earlier++
		}
	}
	return args
}

func (f *fileExporter) objectiveIndex(in *solving.Instance) (int, error) {
	var names []string
	for i, objective := range in.Objectives {
		if f.objective == objective.Name || f.objective == strconv.Itoa(i+1) {
			return i, nil
		}
		names = append(names, objective.Name)
	}
	if f.objective == "" {
		return 0, nil
	}
	return 0, fmt.Errorf("%s has no objective %.40q, only [%s]; choose one, or give your own with --minimize or --maximize", in.Name, f.objective, strings.Join(names, ", "))
}

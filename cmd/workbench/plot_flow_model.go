package main

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/internal/history/timeline"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/solveview"
)

// historyFlags are those of 'plot flow' with a model.
type historyFlags struct {
	modelFlags
	cmd *cobra.Command
}

// bindHistoryFlags adds them beside a plan's, and makes the command refuse a mixture of the two.
func bindHistoryFlags(a *app, cmd *cobra.Command) *historyFlags {
	f := &historyFlags{modelFlags{app: a}, cmd}
	own := &cobra.Command{}
	f.bindSettings(own)
	f.bindRequire(own)
	f.bindObjectives(own)
	forPlan := flagsOnlyIn(cmd.Flags(), own.Flags())
	forModel := flagsOnlyIn(own.Flags(), cmd.Flags())
	cmd.Flags().AddFlagSet(own.Flags())
	annotate(cmd, takesModelsMark)
	cmd.ValidArgsFunction = completeModel
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		misplaced, advice := forModel, "--%s is for a model; name one, as in 'workbench plot flow regenerating n=5 k=3'"
		if len(args) > 0 {
			misplaced, advice = forPlan, "--%s is for a protection plan, and not for a model; leave it out, and write the model's parameters as NAME=VALUE"
		}
		for _, name := range misplaced {
			if givenAny(cmd, name) {
				return fmt.Errorf(advice, name)
			}
		}
		return nil
	}
	return f
}

func flagsOnlyIn(set, other *pflag.FlagSet) (names []string) {
	set.VisitAll(func(flag *pflag.Flag) {
		if other.Lookup(flag.Name) == nil {
			names = append(names, flag.Name)
		}
	})
	return names
}

func (f *historyFlags) compute(args []string, format view.Format) (*view.Result, error) {
	ctx := f.cmd.Context()
	// A plan's flag of that name serves both.
	if decimal := f.cmd.Flags().Lookup("decimal"); decimal.Changed {
		if err := f.energy.Decimal.Set(decimal.Value.String()); err != nil {
			return nil, err
		}
	}
	return answer(&f.modelFlags, f.cmd, args, func(in *solving.Instance, options solving.Options) (*view.Result, error) {
		worst, err := findWorst(ctx, f.cmd, in, options)
		if err != nil {
			return nil, err
		}
		story, err := worst.Cut()
		if err != nil {
			return nil, err
		}
		line, err := timeline.New(ctx, story.Cut, story.History, worst.Values, in.Text)
		if err != nil {
			return nil, err
		}
		result, err := solveview.Flow(ctx, worst, line, format)
		if err != nil {
			return nil, err
		}
		return &result, nil
	})
}

package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/internal/history/timeline"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/solveview"
	"github.com/dss-workbench/workbench/rat"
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
	forModel := append(flagsOnlyIn(own.Flags(), cmd.Flags()), "state", "shard", "slurm")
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

// foundHistory is the one unit of work that a state folder stores.
type foundHistory struct {
	Optimal  bool
	Engine   string
	Values   []rat.Rat
	Timeline *timeline.Timeline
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
		found, err := sweep.Run(sweep.WithProgress(ctx, nil), sweep.Task[foundHistory]{
			Name: "worst history", Size: 1,
			Visit: func(ctx context.Context, _, _ int64) (foundHistory, error) { return f.find(ctx, in, options) },
			Merge: func(_, found foundHistory) foundHistory { return found },
		})
		if err != nil || found.Timeline == nil {
			return nil, err
		}
		point := &solving.Worst{Instance: in, Optimal: found.Optimal, Engine: found.Engine, Values: found.Values}
		result, err := solveview.Flow(ctx, point, found.Timeline, format)
		if err != nil && !sweep.Partial(ctx) {
			return nil, err
		}
		return &result, nil
	})
}

func (f *historyFlags) find(ctx context.Context, in *solving.Instance, options solving.Options) (foundHistory, error) {
	worst, err := findWorst(ctx, f.cmd, in, options)
	if err != nil {
		return foundHistory{}, err
	}
	story, err := worst.Cut()
	if err != nil {
		return foundHistory{}, err
	}
	line, err := timeline.New(ctx, story.Cut, story.History, worst.Values, in.Text)
	return foundHistory{worst.Optimal, worst.Engine, worst.Values, line}, err
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/sim/netcode"
	"github.com/dss-workbench/workbench/internal/sim/protectsim"
	"github.com/dss-workbench/workbench/internal/view/simulateview"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

type simulateProtectCommand struct {
	flags planFlags
	files simulateFiles
	order []int
	scale rat.Rat
}

func newSimulateProtectCommand(a *app) *cobra.Command {
	c := &simulateProtectCommand{files: simulateFiles{app: a}, scale: rat.Int(1)}
	cmd := &cobra.Command{
		Use:   "protect FILE --n N --k K",
		Short: "Protect a file by a plan, fail nodes down to k, and decode it",
		Long: `Splits FILE (- for standard input) over n nodes and runs a protection plan with random
linear network coding. Nodes fail one at a time, and the last k decode.
The payload sent and stored must equal the plan's; padding, coding vectors and
redraws are reported apart. The exit code is 1 if the file does not decode.`,
		Example: `  workbench simulate protect photo.jpg --n 10 --k 5
  workbench simulate protect photo.jpg --n 6 --k 3 --strategy ms --order 2,6,1
  workbench simulate protect photo.jpg --n 6 --k 4 --scale 0.99    # must fail
  workbench simulate protect photo.jpg --n 12 --k 3 --packets 240`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("give one file to protect, or - for standard input")
			}
			return nil
		},
		RunE: c.run,
	}
	c.flags.cmd = cmd
	flags := cmd.Flags()
	protectNodes.bind(flags, &c.flags.n, &c.flags.k)
	flags.IntVar(&c.flags.packets, "packets", 0, "run the best plan in this many whole packets, a multiple of n")
	c.flags.bindPlan(cmd, "run")
	simulateListVar(cmd, &c.order, "order", "NODES", "the n-k nodes that fail, first to last (default from --seed)")
	numberVar(flags, &c.scale, "scale", "multiply the plan's traffic by this, from 0 to 1")
	c.files.bind(cmd)
	return cmd
}

func (c *simulateProtectCommand) run(cmd *cobra.Command, args []string) error {
	a := c.files.app
	ctx := cmd.Context()
	if err := c.checkCombination(cmd, args[0]); err != nil {
		return err
	}
	release, err := c.files.open(args[0])
	if err != nil {
		return err
	}
	defer release()
	plan, result, err := c.plan(ctx)
	if err != nil {
		return err
	}
	err = c.files.run(func(src io.Reader, dst io.Writer) (decoded bool, err error) {
		result.Result, err = protectsim.Run(ctx, plan, protectsim.Options{Order: c.order, Seed: a.seed}, src, dst)
		return result.Decoded, err
	})
	if err != nil {
		return err
	}
	return a.showVerdict(result.View(), result.Decoded)
}

func (c *simulateProtectCommand) checkCombination(cmd *cobra.Command, path string) error {
	given := cmd.Flags().Changed
	packets := c.flags.packets
	switch {
	case path == "-" && c.flags.planFile == "-":
		return errors.New("standard input cannot hold both the file and the plan; name one of them")
	case given("packets") && !c.flags.wantsOptimum():
		return errors.New("--packets finds the best plan in whole packets; drop it, or drop --plan or --strategy")
	case packets > netcode.MaxPackets:
		return fmt.Errorf("--packets %d is %w to simulate; give up to %d", packets, model.ErrTooLarge, netcode.MaxPackets)
	}
	return c.files.checkRecovered(cmd)
}

// plan returns the plan that the flags name, scaled, and the start of its report.
func (c *simulateProtectCommand) plan(ctx context.Context) (protect.Plan, *simulateview.Protection, error) {
	question, err := c.flags.question(c.files.app)
	if err != nil {
		return protect.Plan{}, nil, err
	}
	if err := protectsim.CheckSystem(question.Problem.System); err != nil {
		return protect.Plan{}, nil, err
	}
	plan, engine, err := protection.PlanOnly(ctx, question)
	if err != nil {
		return protect.Plan{}, nil, err
	}
	plan, err = c.scaled(plan)
	if err != nil {
		return protect.Plan{}, nil, err
	}
	return plan, simulateview.NewProtection(plan, question.Strategy, engine, c.scale), nil
}

func (c *simulateProtectCommand) scaled(plan protect.Plan) (protect.Plan, error) {
	if c.scale.Equal(rat.Int(1)) {
		return plan, nil
	}
	plan, rounded, err := protectsim.Scale(plan, c.scale)
	if err == nil && rounded {
		c.files.app.notef("the scaled plan would need over %d packets, so its traffic was rounded down to whole ones", netcode.MaxPackets)
	}
	return plan, err
}

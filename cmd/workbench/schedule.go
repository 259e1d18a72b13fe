package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/scheduling"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

func init() { register(newScheduleCommand) }

func newScheduleCommand(a *app) *cobra.Command {
	var flags scheduleFlags
	var method scheduling.Method
	var choice harvest.Choice
	cmd := &cobra.Command{
		Use:     "schedule FILE",
		GroupID: groupSolve,
		Short:   "Schedule retrievals or repairs on nodes that harvest their energy",
		Long: `Schedule reads each node's energy arrivals from FILE (- for standard input). A file is
retrieved in a slot in which k nodes each pay their cost, and a slot carries one file at most.

  (no --files)               the most files by the deadline (the paper's O1)
  --files M                  the earliest finish (O2)
  --files M --deadline T     any schedule (F1)
  --objective delay          the least sum of slots, for M files or for as many as fit

The method fast is exact and linear in time; ilp solves the 0-1 program, and alone handles
delay and finite batteries (weeks of slots can then take long: see --timeout); auto
takes fast where it applies. The two paper methods run the algorithms of Ibrahim, Zewail and
Yener as printed, and can fail. Every schedule is replayed against the arrivals first.`,
		Example: `  workbench schedule examples/example2.csv --k 2 --cost 1
  workbench schedule examples/example2.csv --k 2 --cost 1 --files 2 --objective delay
  workbench schedule examples/example2.csv --k 2 --cost 1 --battery 1
  workbench schedule examples/example2.csv --k 2 --code msr --size 0.5 --mode repair --failed 2
  printf '%s\n' 3,1,0 1,1,1 | workbench schedule - --k 2 --cost 3,1 --method paper-forward`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("choice") && !method.IsPaper() {
				return errors.New("--choice settles ties in the paper's algorithms; add --method paper-forward or paper-backward, or leave it out")
			}
			problem, err := flags.load(a, cmd, args[0])
			if err != nil {
				return err
			}
			// Someone who names an engine wants to see it at work.
			if method == scheduling.Auto && cmd.Flags().Changed("engine") && cmd.Flag("engine").Value.String() != "auto" {
				method = scheduling.ILP
			}
			problem.question.Method, problem.question.Choice = method, choice
			return runSchedule(cmd.Context(), a, problem)
		},
	}
	flags.bind(cmd)
	choiceVar(cmd, cmd.Flags(), &method, "method", "how to solve",
		scheduling.Auto, scheduling.ILP, scheduling.Fast, scheduling.PaperForward, scheduling.PaperBackward)
	choiceVar(cmd, cmd.Flags(), &choice, "choice", "which of the choices that the paper leaves open to take",
		harvest.First, harvest.Best, harvest.Worst)
	return cmd
}

func runSchedule(ctx context.Context, a *app, problem *scheduleProblem) error {
	question := problem.question
	question.Slow = func() {
		a.notef("this 0–1 program may take long; Ctrl-C or --timeout stops it and keeps a valid schedule, if one is known")
	}
	answer, err := scheduling.Solve(ctx, question)
	if answer == nil {
		return err
	}
	report := scheduleReport{scheduleProblem: problem, answer: answer}
	if question.System.HasBattery() {
		var failure error
		report.unlimited, failure = scheduleWithoutBattery(ctx, problem.question, answer)
		switch {
		case errors.Is(failure, model.ErrTooLarge):
			a.notef("what the batteries cost is not known: %v", failure)
		case failure != nil && ctx.Err() == nil:
			return failure
		case failure != nil:
			report.unlimited, err = nil, failure
		}
	}
	return errors.Join(report.emit(a), err)
}

// scheduleWithoutBattery answers the same question with unlimited batteries, to show what finite ones cost.
func scheduleWithoutBattery(ctx context.Context, q scheduling.Question, finite *scheduling.Answer) (_ *scheduling.Answer, err error) {
	if q.System, err = q.System.WithBattery(); err != nil {
		return nil, err
	}
	if q.Method = scheduling.Auto; q.Goal == ilp.LeastDelay && q.Files == 0 {
		// Delays compare only between equal numbers of files.
		if q.Files = len(finite.Schedule); q.Files == 0 {
			q.Goal = ilp.MostFiles
		}
	}
	if q.Goal != ilp.LeastDelay {
		ctx = context.WithoutCancel(ctx) // the fast method is quick enough to run after a stop
	}
	return scheduling.Solve(ctx, q)
}

package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/claims"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/internal/view/auditview"
)

func init() { register(newCheckCommand) }

const checkHelp = `Check tries a claim on every instance in the scope, smallest first, and stops at the first
counterexample. The exit code is 0 if the claim holds, 1 if it fails, and 3 if no instance decided it.
An instance on which the claim needs a quantity of an infeasible model is counted apart.

All arithmetic is exact, square roots included. Put the expression in single quotes.
  numbers      2  0.1  1e-3  1/3        + - * / % ^
  comparisons  == != < <= > >=          a < b <= c
  logic        and  or  not  implies    if C then A else B    if(C, A, B)    C ? A : B
  functions    min max abs floor ceil sqrt mod binomial harmonic factorial
  ranges       sum(i = 1..n, TERM), and likewise prod, min, max, all, any
`

func newCheckCommand(a *app) *cobra.Command {
	var question audit.Question
	var options audit.Options
	cmd := &cobra.Command{
		Use:     "check EXPRESSION --system NAME --n RANGE",
		GroupID: groupCheck,
		Short:   "Search for the smallest counterexample to your own claim",
		Long:    checkHelp + auditview.Quantities(),
		Example: `  workbench check 'bandwidth == (n-1)/k' --system protect --n 2..12
  workbench check 'bandwidth == (n-1)/k' --system protect --n 2..12 --where 'n <= 2*k'
  workbench check 'hybrid <= ceil(sqrt(k))' --system twolayer --n 4..30
  workbench check 'mbr_alpha == mbr_gamma' --system regen --n 2..10
  workbench check 'k*files <= sum(i = 1..n, G(i, T))' --system harvest --n 2..3`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("check takes one expression, not %d arguments; put it in single quotes, as in 'k < n'", len(args))
			}
			return nil
		},
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			question.Claim = args[0]
			return runCheck(a, cmd, question, options)
		},
	}
	flags := cmd.Flags()
	choiceVar(cmd, flags, &question.System, "system", "what the claim is about", claims.SystemNames()...)
	flags.Lookup("system").DefValue = "" // it is required, so the help shows no default
	flags.StringVar(&question.Where, "where", "", "try only the instances that meet this `CONDITION`")
	searchScopeFlags(cmd, &options)
	requireFlags(cmd, "system", "n")
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() != "" {
			return fmt.Errorf("%w; if that is the expression, put it in brackets, so that it does not start with a minus", err)
		}
		return cmd.Parent().FlagErrorFunc()(cmd, err)
	})
	argsAreNotFiles(cmd)
	a.sweepable(cmd)
	return cmd
}

func runCheck(a *app, cmd *cobra.Command, question audit.Question, options audit.Options) (err error) {
	if cmd.Flags().Changed("where") && question.Where == "" {
		return errors.New("--where is empty; give a condition, or leave the flag out")
	}
	if err := searchScopeError(cmd, options); err != nil {
		return err
	}
	options.Solver, err = a.solver()
	if err != nil {
		return err
	}
	system, err := claims.FindSystem(question.System)
	if err != nil {
		return err
	}
	answer, err := audit.Check(cmd.Context(), system.Subject, question, options)
	if answer == nil || sweep.Partial(cmd.Context()) {
		return err
	}
	if showErr := a.show(auditview.Check(a.style.Format, options.Solver.Name(), answer)); showErr != nil {
		return errors.Join(showErr, err)
	}
	switch {
	case answer.Verdict == audit.Refuted:
		return errNegative
	case answer.Verdict == audit.Undecided && err == nil:
		return fmt.Errorf("%w: %s; widen --n or --k, or loosen --where", errUndecided, answer.Reason)
	}
	return err
}

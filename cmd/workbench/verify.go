package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/verify"
)

func init() { register(newVerifyCommand) }

type verifyFlags struct {
	options                verify.Options
	list, explain, compare bool
	report                 string
}

func newVerifyCommand(a *app) *cobra.Command {
	var f verifyFlags
	cmd := &cobra.Command{
		Use:     "verify [CLAIM...]",
		GroupID: groupCheck,
		Short:   "Audit the papers' claims against the exact models",
		Long: `Verify searches each claim of the papers for a counterexample: first every small instance,
smallest first, then seeded random larger ones. A counterexample is shown only after a linear
or integer program and an independent method have both confirmed it.

Name a claim to have it explained in full, or give the start of several, such as harvest.
"holds" means that no instance in the scope fails. The scope flags replace each claim's own.
A refuted claim is an answer, so the exit code is 0.`,
		Example: `  workbench verify
  workbench verify harvest.lemma1-sufficient
  workbench verify protect.closed-form --n 2..40
  workbench verify twolayer --deep
  workbench verify --list`,
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: verifyComplete,
		RunE:              func(cmd *cobra.Command, names []string) error { return f.run(a, cmd, names) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.list, "list", false, "show the catalogue without searching")
	flags.BoolVar(&f.explain, "explain", false, "explain every selected claim in full")
	flags.BoolVar(&f.compare, "compare", false, "after the table, set the solver's values beside the papers' own")
	outputVar(flags, &f.report, "report", "also write the web page of 'workbench report' to this `FILE`")
	flags.BoolVar(&f.options.Deep, "deep", false, "search wider scopes, which takes minutes")
	searchScopeFlags(cmd, &f.options)
	flags.IntVar(&f.options.Trials, "trials", 0, "random instances for each claim, or 0 for none (default: the claim's own)")
	argsAreNotFiles(cmd)
	a.sweepable(cmd)
	for _, searching := range []string{"explain", "compare", "deep", "n", "k", "slots", "max-energy", "trials", "state", "slurm"} {
		cmd.MarkFlagsMutuallyExclusive("list", searching)
	}
	// The page names the commands that reproduce it, and those take each claim's own scope.
	for _, other := range []string{"list", "n", "k", "slots", "max-energy", "trials", "state", "shard", "slurm"} {
		cmd.MarkFlagsMutuallyExclusive("report", other)
	}
	cmd.MarkFlagsMutuallyExclusive("explain", "compare")
	return cmd
}

// searchScopeFlags adds the flags that verify and check share.
func searchScopeFlags(cmd *cobra.Command, options *verify.Options) {
	flags := cmd.Flags()
	rangeVar(flags, &options.N, "n", "numbers of nodes to search: 5, 3..10 or 3,5,8")
	rangeVar(flags, &options.K, "k", "values of k to search (default: every valid one)")
	flags.IntVar(&options.Slots, "slots", 0, "energy harvesting: the most time slots")
	flags.IntVar(&options.MaxEnergy, "max-energy", 0, "energy harvesting: the largest arrival")
}

// searchScopeError refuses the values that verify.Options would read as "not given".
func searchScopeError(cmd *cobra.Command, options verify.Options) error {
	switch {
	case cmd.Flags().Changed("slots") && options.Slots < 1:
		return fmt.Errorf("--slots is %d; give 1 or more", options.Slots)
	case cmd.Flags().Changed("max-energy") && options.MaxEnergy < 1:
		return fmt.Errorf("--max-energy is %d; give 1 or more", options.MaxEnergy)
	}
	return nil
}

func (f verifyFlags) run(a *app, cmd *cobra.Command, names []string) error {
	claims, err := verify.Select(names...)
	if err != nil {
		return err
	}
	if f.list {
		return verifyList(a, claims)
	}
	if err := searchScopeError(cmd, f.options); err != nil {
		return err
	}
	switch {
	case f.compare && a.style.Format == reports.CSV:
		return errors.New("--compare prints several tables, and CSV holds one; use another --format")
	case f.compare && !slices.ContainsFunc(claims, func(c verify.Claim) bool { return slices.Contains(verifyComparisons, c.ID) }):
		return fmt.Errorf("--compare has nothing to show for these claims; add one of %s", strings.Join(verifyComparisons, ", "))
	case cmd.Flags().Changed("report") && (f.report == "" || f.report == "-"):
		return errors.New("--report needs a file of its own, such as report.html")
	case f.options.Trials < 0:
		return fmt.Errorf("--trials is %d; give 0 or more", f.options.Trials)
	case f.options.Trials == 0 && cmd.Flags().Changed("trials"):
		f.options.Trials = -1
	}
	f.options.Seed = a.seed
	if f.options.Solver, err = a.solver(); err != nil {
		return err
	}
	page := &report{app: a, deep: f.options.Deep}
	if f.report != "" {
		if _, err := page.begin(cmd.Context(), f.report, names); err != nil {
			return err
		}
	}
	results, err := verify.Audit(cmd.Context(), claims, f.options)
	if results == nil || sweep.Partial(cmd.Context()) {
		return err
	}
	result := verifyJSON{Engine: f.options.Solver.Name(), Claims: results}
	if f.report != "" {
		var pageErr error
		result.Report, pageErr = page.finish(cmd.Context(), results)
		err = errors.Join(err, pageErr)
	}
	if emitErr := a.emitAudit(f.view(a.style, result.Engine, names, results), result); emitErr != nil {
		return errors.Join(emitErr, err)
	}
	if i := slices.IndexFunc(results, func(r verify.Result) bool { return r.Verdict == verify.Undecided }); err == nil && i >= 0 {
		return fmt.Errorf("%w: %s: %s; widen the scope", errUndecided, results[i].ID, results[i].Reason)
	}
	return err
}

// view explains the claims in full if each was asked for by its own ID, and otherwise sums them up.
func (f verifyFlags) view(style reports.Style, engine string, names []string, results []verify.Result) []reports.Document {
	byPrefix := slices.ContainsFunc(results, func(r verify.Result) bool { return !slices.Contains(names, r.ID) })
	e := explanation{style: style}
	if (f.explain || len(results) == 1 || !byPrefix) && !f.compare && style.Format != reports.CSV {
		for _, result := range results {
			e.claim(engine, result)
		}
		return e.parts
	}
	e.parts = []reports.Document{verifyOverview(engine, results, len(names) == 0 && style.Format == reports.Terminal)}
	if f.compare {
		e.comparisons(engine, results)
	}
	return e.parts
}

func verifyComplete(_ *cobra.Command, given []string, start string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var completions []cobra.Completion
	for _, claim := range verify.Claims() {
		if strings.HasPrefix(claim.ID, start) && !slices.Contains(given, claim.ID) {
			completions = append(completions, cobra.CompletionWithDesc(claim.ID, verifyPlace(claim)))
		}
	}
	return completions, cobra.ShellCompDirectiveNoFileComp
}

package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/claims"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/internal/view/auditview"
	"github.com/dss-workbench/workbench/reports"
)

func init() { register(newVerifyCommand) }

type verifyFlags struct {
	options                     audit.Options
	list, all, explain, compare bool
	report                      string
}

func newVerifyCommand(a *app) *cobra.Command {
	var f verifyFlags
	cmd := &cobra.Command{
		Use:     "verify [CLAIM...]",
		GroupID: groupCheck,
		Short:   "Audit the papers' claims against the exact models",
		Long: `Verify searches each claim of the papers for a counterexample: first every small instance,
smallest first, then seeded random larger ones. A counterexample is shown only after a linear
or integer program and an independent method have both confirmed it, and a second
transcription of the paper has confirmed the paper's side.

The answer is one screen of findings, each a root cause of refuted claims.
Name a finding or a claim to have it explained in full, or give the start of several
claims, such as harvest.
"holds" means that no instance in the scope fails. The scope flags replace each claim's own.
A refuted claim is an answer, so the exit code is 0.`,
		Example: `  workbench verify
  workbench verify --all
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
	flags.BoolVar(&f.all, "all", false, "show a row for each claim, in place of the findings")
	flags.BoolVar(&f.explain, "explain", false, "explain every selected claim in full")
	flags.BoolVar(&f.compare, "compare", false, "after that, set the solver's values beside the papers' own")
	outputVar(flags, &f.report, "report", "also write the web page of 'workbench report' to this `FILE`")
	flags.BoolVar(&f.options.Deep, "deep", false, "search wider scopes, which takes minutes")
	searchScopeFlags(cmd, &f.options)
	flags.IntVar(&f.options.Trials, "trials", 0, "random instances for each claim, or 0 for none (default: the claim's own)")
	argsAreNotFiles(cmd)
	a.sweepable(cmd)
	for _, searching := range []string{"all", "explain", "compare", "deep", "n", "k", "slots", "max-energy", "trials", "state", "slurm"} {
		cmd.MarkFlagsMutuallyExclusive("list", searching)
	}
	// The page names the commands that reproduce it, and those take each claim's own scope.
	for _, other := range []string{"list", "n", "k", "slots", "max-energy", "trials", "state", "shard", "slurm"} {
		cmd.MarkFlagsMutuallyExclusive("report", other)
	}
	cmd.MarkFlagsMutuallyExclusive("explain", "compare")
	cmd.MarkFlagsMutuallyExclusive("explain", "all")
	return cmd
}

// searchScopeFlags adds the flags that verify and check share.
func searchScopeFlags(cmd *cobra.Command, options *audit.Options) {
	flags := cmd.Flags()
	anyNodes.defaultK("every valid one").bindRanges(flags, &options.N, &options.K)
	flags.IntVar(&options.Slots, "slots", 0, "energy harvesting: the most time slots")
	flags.IntVar(&options.MaxEnergy, "max-energy", 0, "energy harvesting: the largest arrival")
}

// searchScopeError refuses the values that audit.Options would read as "not given".
func searchScopeError(cmd *cobra.Command, options audit.Options) error {
	switch {
	case cmd.Flags().Changed("slots") && options.Slots < 1:
		return fmt.Errorf("--slots is %d; give 1 or more", options.Slots)
	case cmd.Flags().Changed("max-energy") && options.MaxEnergy < 1:
		return fmt.Errorf("--max-energy is %d; give 1 or more", options.MaxEnergy)
	}
	return nil
}

func (f verifyFlags) run(a *app, cmd *cobra.Command, names []string) error {
	selected, err := claims.Select(names...)
	if err != nil {
		return err
	}
	if f.list {
		return a.show(auditview.List(a.style.Format, selected))
	}
	if err := f.validate(a, cmd, selected); err != nil {
		return err
	}
	options, err := f.searchOptions(a, cmd)
	if err != nil {
		return err
	}
	ctx := cmd.Context()
	page := &report{app: a, deep: options.Deep}
	if f.report != "" {
		if _, err := page.begin(ctx, f.report, names); err != nil {
			return err
		}
	}

	results, err := audit.New(options).Run(ctx, selected...)
	if results == nil || sweep.Partial(ctx) {
		return err
	}
	audited := auditview.Audit{Engine: options.Solver.Name(), Results: results}
	var pageErr error
	if f.report != "" {
		audited.Report, pageErr = page.finish(ctx, results)
	}
	audited.Width = a.terminalWidth()
	showErr := a.show(audited.View(a.style.Format, f.detail(names, selected), f.compare))
	return cmp.Or(errors.Join(showErr, err, pageErr), firstUndecided(results))
}

func (f verifyFlags) validate(a *app, cmd *cobra.Command, selected []audit.Claim) error {
	switch {
	case f.compare && a.style.Format == reports.CSV:
		return errors.New("--compare prints several tables, and CSV holds one; use another --format")
	case f.compare && !slices.ContainsFunc(selected, claims.IsComparison):
		return fmt.Errorf("--compare has nothing to show for these claims; add one of %s", strings.Join(claims.Comparisons(), ", "))
	case cmd.Flags().Changed("report") && (f.report == "" || f.report == "-"):
		return errors.New("--report needs a file of its own, such as report.html")
	case f.options.Trials < 0:
		return fmt.Errorf("--trials is %d; give 0 or more", f.options.Trials)
	}
	return searchScopeError(cmd, f.options)
}

func (f verifyFlags) searchOptions(a *app, cmd *cobra.Command) (options audit.Options, err error) {
	options = f.options
	if options.Trials == 0 && cmd.Flags().Changed("trials") {
		options.Trials = -1 // none, where 0 would leave it to each claim
	}
	options.Seed = a.seed
	options.Solver, err = a.solver()
	return options, err
}

func (f verifyFlags) detail(names []string, selected []audit.Claim) auditview.Detail {
	switch {
	case f.all, f.compare && len(names) > 0:
		return auditview.Rows
	case f.explain:
		return auditview.Explanations
	}
	return auditview.DetailFor(names, selected)
}

func firstUndecided(results []audit.Result) error {
	for _, r := range results {
		if r.Verdict == audit.Undecided {
			return fmt.Errorf("%w: %s: %s; widen the scope", errUndecided, r.ID, r.Reason)
		}
	}
	return nil
}

func verifyComplete(_ *cobra.Command, given []string, start string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var completions []cobra.Completion
	for _, claim := range claims.All() {
		if strings.HasPrefix(claim.ID, start) && !slices.Contains(given, claim.ID) {
			completions = append(completions, cobra.CompletionWithDesc(claim.ID, auditview.Place(claim)))
		}
	}
	for _, finding := range claims.Findings() {
		if strings.HasPrefix(finding.ID, start) && !slices.Contains(given, finding.ID) && !slices.Contains(finding.Claims, finding.ID) {
			completions = append(completions, cobra.CompletionWithDesc(finding.ID, finding.Summary))
		}
	}
	return completions, cobra.ShellCompDirectiveNoFileComp
}

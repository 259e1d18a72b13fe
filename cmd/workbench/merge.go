package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/solver"
)

func init() { register(newMergeCommand) }

func newMergeCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "merge DIR",
		GroupID: groupCheck,
		Short:   "Combine the shards of a search into its result",
		Long: `Merge prints what the command that was run with --shard and --state DIR would have
printed as one process, and exits with the same code. If a shard is missing, unfinished,
duplicated, damaged or mismatched, it names the shard and prints no result.

The shards' output flags apply unless given here, but only an -o given here is obeyed.`,
		Example: `  workbench verify --deep --shard 1/2 --state audit
  workbench verify --deep --shard 2/2 --state audit
  workbench merge audit --format json -o audit.json`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("merge takes one folder: the one that was given to --state")
			}
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE:              func(cmd *cobra.Command, args []string) error { return a.merge(cmd, args[0]) },
	}
	// The recorded command judges the format, since a figure has more of them.
	cmd.Flags().String("format", "", "any `FORMAT` of the recorded command (default the shards')")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(
		[]string{"table", "json", "csv", "markdown", "latex", "svg", "pdf", "png"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// merge runs the recorded command again, with its tasks reading the shards' results.
func (a *app) merge(cmd *cobra.Command, path string) error {
	folder, err := sweep.OpenFolder(cmd.Context(), path)
	if err != nil {
		return err
	}
	search := folder.Search
	if err := mergeCheckCommand(cmd.Root(), search); err != nil {
		return fmt.Errorf("cannot merge %s: %w; use the build that wrote it, %s", path, err, escape.Terminal(search.Build))
	}
	foreign, err := a.mergeCheckOrigin(cmd, search)
	if err != nil {
		return err
	}
	folder.OnFailure = a.discardResult // a command prints what it has when a task fails
	a.args = search.Words(append(a.mergeFlags(cmd, folder), seedFlag(search), engineFlag(search))...)
	err = a.rootCommand().ExecuteContext(sweep.WithFolder(cmd.Context(), folder, foreign))
	return cmp.Or(folder.Err(), err)
}

// mergeCheckCommand keeps a state folder to being data: it can start only a search, and only with a search's flags.
func mergeCheckCommand(root *cobra.Command, search sweep.Search) error {
	target, _, err := root.Find(search.Command)
	if err != nil || target.Annotations[sweepAnnotation] == "" || !slices.Equal(sweepCommandPath(target), search.Command) {
		return fmt.Errorf("it records the command %q, which has no shards", strings.Join(search.Command, " "))
	}
	for _, flag := range search.Flags {
		if target.Flag(flag.Name) == nil || sweepRoleOf(flag.Name) != sweepDecides {
			return fmt.Errorf("it records the flag %q, which is no part of a search by %s", "--"+flag.Name, target.Name())
		}
	}
	return nil
}

// mergeCheckOrigin refuses a seed or engine other than the shards', and reports
// whether they were run by another build of the workbench or of the engine.
func (a *app) mergeCheckOrigin(cmd *cobra.Command, search sweep.Search) (foreign bool, err error) {
	recorded := solver.Engine(engineFlag(search).Value)
	switch {
	case cmd.Flags().Changed("seed") && a.seed != search.Seed:
		return false, fmt.Errorf("--seed is mismatched: the shards used %d; leave it out", search.Seed)
	case a.engine != solver.Auto && a.engine != recorded:
		return false, fmt.Errorf("--engine is mismatched: the shards used %q; leave it out", search.Engine)
	}
	engine, err := engineIdentity(recorded)
	if err != nil {
		return false, fmt.Errorf("the shards used the engine %q, and so must the merge: %w", search.Engine, err)
	}
	build := buildIdentity()
	if foreign = build != search.Build || engine != search.Engine; foreign {
		a.notef("the shards are from build %q with %q, and this is %q with %q; the first results of each task are recomputed to compare",
			search.Build, search.Engine, build, engine)
	}
	return foreign, nil
}

// mergeFlags returns the recorded presentation, overridden by the merge's own flags.
func (a *app) mergeFlags(cmd *cobra.Command, folder *sweep.Folder) (flags []sweep.Flag) {
	var figure plotFormat
	if folder.Search.Command[0] == "plot" {
		figure = cmp.Or(plotFormat(cmd.Flag("format").Value.String()), plotExtensions[strings.ToLower(filepath.Ext(a.output))])
	}
	for _, flag := range folder.Presentation {
		switch {
		case cmd.Flags().Changed(flag.Name), sweepRoleOf(flag.Name) != sweepPresents:
		case flag.Name == "output":
			// Obeying it would let a folder from someone else overwrite any of the user's files.
			a.notef("the shards were given -o %q; merge writes a file only if it is given -o itself", flag.Value)
		case figure == "" || mergeSuitsFigure(flag.Name, figure):
			flags = append(flags, flag)
		}
	}
	for _, name := range []string{"format", "digits", "output", "jobs", "timeout"} {
		if flag := cmd.Flag(name); flag.Changed {
			flags = append(flags, sweep.Flag{Name: name, Value: flag.Value.String()})
		}
	}
	return flags
}

// mergeSuitsFigure reports whether a recorded flag still applies when the merge chooses a figure's format.
func mergeSuitsFigure(flag string, format plotFormat) bool {
	switch flag {
	case "format":
		return false
	case "digits":
		return !format.isImage()
	case "dpi":
		return format == "png"
	}
	return format.isImage()
}

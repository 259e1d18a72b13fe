package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
	"github.com/dss-workbench/workbench/internal/claims"
	"github.com/dss-workbench/workbench/internal/modelfile"
	"github.com/dss-workbench/workbench/internal/run/sweep"
)

// fileUse is what a command does with a file.
type fileUse int

const (
	read fileUse = iota
	written
	// checkpointed is for a state folder, whose shard files are both.
	checkpointed
)

// fileValue is a flag that names a file, and so is seen by guardFiles.
type fileValue struct {
	path *string
	use  fileUse
}

func (v *fileValue) Type() string   { return "FILE" }
func (v *fileValue) String() string { return *v.path }

func (v *fileValue) Set(path string) error {
	*v.path = path
	return nil
}

// inputVar adds a flag that names a file to read.
func inputVar(flags *pflag.FlagSet, path *string, name, usage string) {
	flags.Var(&fileValue{path, read}, name, usage)
}

// outputVar adds a flag that names a file to write with app.writeTo.
func outputVar(flags *pflag.FlagSet, path *string, name, usage string) {
	flags.Var(&fileValue{path, written}, name, usage)
}

// usesFile reports whether a flag names a file for one of the uses.
func usesFile(flag *pflag.Flag, uses ...fileUse) bool {
	file, ok := flag.Value.(*fileValue)
	return ok && slices.Contains(uses, file.use)
}

const argsAreNotFilesMark = "arguments are not files"

// argsAreNotFiles marks a command whose arguments are names or formulas. Any other's are taken for its inputs.
func argsAreNotFiles(cmd *cobra.Command) { annotate(cmd, argsAreNotFilesMark) }

const takesModelsMark = "takes models"

// usedFile is a file of the running command.
type usedFile struct {
	// name is what messages call it, and path what the user typed. A stream has no path.
	name, path string
	use        fileUse
	place      atomicfile.Place
}

// guardFiles refuses, before any work, an output that cannot be written or is another file of the command.
func (a *app) guardFiles(cmd *cobra.Command, args []string) error {
	a.files, a.readsStdin = nil, false
	for _, argument := range args {
		if path, isFile := modelfile.FileOf(argument); isFile {
			a.noteInput(path, read)
		}
		if !annotated(cmd, argsAreNotFilesMark) && cmd.Name() != "help" {
			a.noteArgument(argument, annotated(cmd, takesModelsMark))
		}
	}
	var outputs []*pflag.Flag
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		switch file, ok := flag.Value.(*fileValue); {
		case ok && file.use == written:
			outputs = append(outputs, flag)
		case ok && flag.Name == "system":
			a.noteArgument(*file.path, true)
		case ok:
			a.noteInput(*file.path, file.use)
		}
	})
	if err := a.guardStreams(); err != nil {
		return err
	}
	for _, flag := range outputs {
		role := "--" + flag.Name
		if flag.Shorthand != "" {
			role = "-" + flag.Shorthand
		}
		if err := a.claimPath(role, flag.Value.String()); err != nil {
			return err
		}
	}
	return nil
}

// noteArgument is noteInput for what may be the name of a model, which wins over a file of that name.
func (a *app) noteArgument(name string, takesModels bool) {
	if !takesModels || !claims.IsName(name) {
		a.noteInput(name, read)
	}
}

// noteInput leaves a path that leads nowhere for its reader to complain of.
func (a *app) noteInput(path string, use fileUse) {
	a.readsStdin = a.readsStdin || path == "-" && use == read
	place, err := atomicfile.Locate(path)
	if path == "" || path == "-" || err != nil {
		return
	}
	if place.IsFolder() {
		use = checkpointed
	}
	if place.Exists() || use == checkpointed {
		a.files = append(a.files, usedFile{path, path, use, place})
	}
}

// guardStreams adds the files that the standard streams were redirected to.
func (a *app) guardStreams() error {
	if place, ok := atomicfile.PlaceOf(a.stdin); ok {
		a.files = append(a.files, usedFile{name: "standard input", use: read, place: place})
	}
	outputErr := a.claimStream("standard output", a.stdout)
	messageErr := a.claimStream("standard error", a.stderr)
	if messageErr == nil {
		return outputErr
	}
	// On standard error, the refusal would itself do the damage.
	if outputErr == nil {
		complain(a.stdout, messageErr)
	}
	return errUnspoken
}

func (a *app) claimStream(name string, stream io.Writer) error {
	place, ok := atomicfile.PlaceOf(stream)
	if !ok {
		return nil
	}
	return a.claim(usedFile{name: name, use: written, place: place})
}

// guardOutput is guardFiles for an output that no flag names, such as a default. Messages call it role.
// A path that a flag did name has passed already.
func (a *app) guardOutput(role, path string) error {
	if slices.ContainsFunc(a.files, func(file usedFile) bool { return file.use == written && file.path == path }) {
		return nil
	}
	return a.claimPath(role, path)
}

func (a *app) claimPath(role, path string) error {
	if path == "" || path == "-" {
		return nil
	}
	place, err := atomicfile.Check(path)
	if err != nil {
		return err
	}
	return a.claim(usedFile{role + " " + path, path, written, place})
}

func (a *app) claim(output usedFile) error {
	for _, other := range a.files {
		if err := output.clash(other); err != nil {
			return err
		}
	}
	a.files = append(a.files, output)
	return nil
}

func (output usedFile) clash(other usedFile) error {
	shared := output.place.Shares(other.place)
	switch {
	case other.use == checkpointed && (shared || sweep.Keeps(other.path, output.place)):
		return fmt.Errorf("%s would damage the state folder %s; choose another name", output.name, other.name)
	case !shared:
		return nil
	case other.use == read && output.place.IsOpen():
		return fmt.Errorf("%s would write into an input file, %s; redirect it elsewhere", output.name, other.name)
	case other.use == read:
		return fmt.Errorf("%s would replace an input file, %s; choose another name", output.name, other.name)
	case output.place.IsOpen() && other.place.IsOpen():
		return nil // both add to the file, as after 2>&1
	}
	return fmt.Errorf("%s and %s are the same file; give each a file of its own", other.name, output.name)
}

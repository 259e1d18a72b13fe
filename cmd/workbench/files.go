package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/internal/base/atomicfile"
)

// fileUse is what a command does with a file.
type fileUse int

const (
	read fileUse = iota
	written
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

const argsAreNotFilesMark = "arguments are not files"

// argsAreNotFiles marks a command whose arguments are names or formulas. Any other's are taken for its inputs.
func argsAreNotFiles(cmd *cobra.Command) { annotate(cmd, argsAreNotFilesMark) }

// guardFiles refuses, before any work, an output that cannot be written or would destroy another file of the command.
func (a *app) guardFiles(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if file, ok := flag.Value.(*fileValue); ok && file.use == written && err == nil {
			err = a.guardOutput("--"+flag.Name, *file.path)
		}
	})
	return err
}

// guardOutput is guardFiles for one more output, which no flag names. Messages call it role.
func (a *app) guardOutput(_, path string) error {
	if path == "" || path == "-" {
		return nil
	}
	return atomicfile.Check(path)
}

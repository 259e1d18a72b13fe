package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/rat"
)

// parsedValue is a flag whose text goes through parse. Its default is the target's first value.
type parsedValue[T any] struct {
	target *T
	kind   string
	text   string
	parse  func(string) (T, error)
}

func (v *parsedValue[T]) Type() string   { return v.kind }
func (v *parsedValue[T]) String() string { return v.text }

func (v *parsedValue[T]) Set(text string) error {
	value, err := v.parse(text)
	if err == nil {
		*v.target, v.text = value, text
	}
	return err
}

// choiceVar adds a flag that takes one of choices, the first by default, and completes them.
func choiceVar[T ~string](cmd *cobra.Command, flags *pflag.FlagSet, target *T, name, usage string, choices ...T) {
	names := make([]string, len(choices))
	for i, choice := range choices {
		names[i] = string(choice)
	}
	*target = choices[0]
	parse := func(text string) (T, error) {
		if !slices.Contains(names, text) {
			return "", fmt.Errorf("choose one of %s", strings.Join(names, ", "))
		}
		return T(text), nil
	}
	flags.Var(&parsedValue[T]{target, "NAME", names[0], parse}, name, usage+": "+strings.Join(names, "|"))
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp))
}

// rangeVar adds a flag that takes 5, 3..10 or 3,5,8.
func rangeVar(flags *pflag.FlagSet, target *[]int, name, usage string) {
	flags.Var(&parsedValue[[]int]{target, "RANGE", span.Format(*target), span.Parse}, name, usage)
}

// numberVar adds a flag that takes an exact number.
func numberVar(flags *pflag.FlagSet, target *rat.Rat, name, usage string) {
	flags.Var(&parsedValue[rat.Rat]{target, "NUMBER", target.String(), rat.Parse}, name, usage)
}

// numbersVar adds a flag that takes exact numbers separated by commas.
func numbersVar(flags *pflag.FlagSet, target *[]rat.Rat, name, usage string) {
	parse := func(text string) ([]rat.Rat, error) {
		var numbers []rat.Rat
		for part := range strings.SplitSeq(text, ",") {
			number, err := rat.Parse(strings.TrimSpace(part))
			if err != nil {
				return nil, err
			}
			numbers = append(numbers, number)
		}
		return numbers, nil
	}
	texts := make([]string, len(*target))
	for i, number := range *target {
		texts[i] = number.String()
	}
	flags.Var(&parsedValue[[]rat.Rat]{target, "NUMBERS", strings.Join(texts, ","), parse}, name, usage)
}

// requireFlags marks flags that cmd cannot run without.
func requireFlags(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
}

package energyfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/internal/input/delimited"
)

// Options overrides what the reader would infer. The zero value infers everything.
type Options struct {
	Layout      Layout
	Header      Header
	FirstColumn FirstColumn
	Decimal     delimited.Mark
	Encoding    string
	// Sheet is a worksheet's name, or its number from 1.
	Sheet string
	// Skip lists columns to leave out, by header or by number from 1.
	Skip []string
}

// Layout says what a row is.
type Layout string

// The layouts.
const (
	NodeRows Layout = "nodes"
	SlotRows Layout = "slots"
)

func (l Layout) singular() string { return strings.TrimSuffix(string(l), "s") }

// Header says whether the table's first row names the columns.
type Header string

// The answers.
const (
	WithHeader Header = "yes"
	NoHeader   Header = "no"
)

// FirstColumn says what the table's first column holds.
type FirstColumn string

// The kinds of first column.
const (
	Labels  FirstColumn = "labels" // node names, or slots in even steps
	Energy  FirstColumn = "energy"
	Ignored FirstColumn = "ignore"
)

// Bind adds a flag for each option.
func (o *Options) Bind(flags *pflag.FlagSet) {
	flags.Var(choose(&o.Layout, NodeRows, SlotRows), "layout", "what a row of the file is (default: inferred)")
	flags.Var(choose(&o.Header, WithHeader, NoHeader), "header", "whether the first row names the columns (default: inferred)")
	flags.Var(choose(&o.FirstColumn, Labels, Energy, Ignored), "first-column", "what the first column holds (default: inferred)")
	flags.Var(&o.Decimal, "decimal", "the file's decimal mark")
	flags.StringVar(&o.Encoding, "encoding", "", "the file's character set, such as windows-1251 (default: inferred)")
	flags.StringVar(&o.Sheet, "sheet", "", "the worksheet of an xlsx file, by name or number")
	flags.StringArrayVar(&o.Skip, "skip-column", nil, "leave out a column, by header or number; may be repeated")
}

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value *T
	words []string
}

func choose[T ~string](value *T, allowed ...T) *choice[T] {
	c := &choice[T]{value: value}
	for _, word := range allowed {
		c.words = append(c.words, string(word))
	}
	return c
}

func (c *choice[T]) String() string { return string(*c.value) }
func (c *choice[T]) Type() string   { return strings.Join(c.words, "|") }

func (c *choice[T]) Set(text string) error {
	switch {
	case text == "auto":
		*c.value = ""
	case slices.Contains(c.words, text):
		*c.value = T(text)
	default:
		return fmt.Errorf("use %s", strings.Join(c.words, " or "))
	}
	return nil
}

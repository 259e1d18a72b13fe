package main

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/systems/protect"
)

func init() { register(newCutsCommand) }

const (
	cutsMaxListed = 10_000_000_000
	// cutsMaxTypeset limits Markdown and LaTeX, whose tables are built in memory, in terms.
	cutsMaxTypeset = 1_000_000
)

type cutsJSON struct {
	envelope
	N         int     `json:"n"`
	K         int     `json:"k"`
	Cuts      rat.Rat `json:"cuts"`
	Essential rat.Rat `json:"essential"`
}

// cutsEntry is one cut of a list. Alpha and Beta are the paper's j and l, from stage n down.
type cutsEntry struct {
	Survivors int     `json:"survivors"`
	Alpha     []int64 `json:"alpha"`
	Beta      []int64 `json:"beta"`
	Capacity  string  `json:"capacity"`
}

func newCutsCommand(a *app) *cobra.Command {
	var n, k int
	var list, essential bool
	cmd := &cobra.Command{
		Use:     "cuts --n N --k K",
		GroupID: groupSolve,
		Short:   "Count or list the cuts of the protection problem",
		Long: `Counts the source-collector cuts of Zhao et al.'s equations (3)-(5) exactly, for n up to
1,000,000, and the essential ones among them, which imply all the others.

--list prints each cut's capacity as the paper's (1) does. It streams up to 10^10 cuts.`,
		Example: `  workbench cuts --n 100 --k 50
  workbench cuts --n 6 --k 4 --list
  workbench cuts --n 60 --k 30 --list --essential --format csv`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if essential && !list {
				return errors.New("--essential narrows a list; add --list")
			}
			system, err := protect.New(n, k)
			if err != nil {
				return err
			}
			if list {
				return cutsList(cmd.Context(), a, system, essential)
			}
			counts, err := cutsCount(cmd.Context(), system)
			if err != nil {
				return err
			}
			return a.emit(reports.Document{Title: "Cuts for " + system.String(), Facts: []reports.Fact{
				{Label: "cuts", Value: reports.Number(counts.Cuts)},
				{Label: "essential", Value: reports.Number(counts.Essential)},
			}}, counts)
		},
	}
	protectNodes.bind(cmd.Flags(), &n, &k)
	cmd.Flags().BoolVar(&list, "list", false, "print every cut")
	cmd.Flags().BoolVar(&essential, "essential", false, "list only the essential cuts")
	requireFlags(cmd, "n", "k")
	return cmd
}

func cutsCount(ctx context.Context, system protect.System) (cutsJSON, error) {
	count, err := cuts.Count(ctx, system)
	if err != nil {
		return cutsJSON{}, err
	}
	return cutsJSON{N: system.N(), K: system.K(), Cuts: rat.FromBigInt(count), Essential: rat.Int(cuts.EssentialCount(system))}, nil
}

// cutsList prints the cuts as they are made. A stop ends the list in good form.
func cutsList(ctx context.Context, a *app, system protect.System, essential bool) error {
	counts, err := cutsCount(ctx, system)
	if err != nil {
		return err
	}
	length, all := counts.Cuts, cuts.All(system)
	remedy := fmt.Sprintf("add --essential for the %v that imply the rest, or drop --list", counts.Essential)
	if essential {
		length, all, remedy = counts.Essential, cutsEssential(system), "drop --list"
	}
	limit := int64(cutsMaxListed)
	typeset := a.style.Format == reports.Markdown || a.style.Format == reports.LaTeX
	if typeset && length.Cmp(rat.Int(limit)) <= 0 {
		limit, remedy = int64(cutsMaxTypeset/system.Failures()), "use --format table, csv or json, which stream"
	}
	if length.Cmp(rat.Int(limit)) > 0 {
		return fmt.Errorf("%v is %w to list: it has %s cuts, and the limit is %d; %s",
			system, model.ErrTooLarge, combin.Abridge(length.Big().Num()), limit, remedy)
	}
	var stopped error
	untilStopped := func(yield func(cuts.Cut) bool) {
		for cut := range all {
			if stopped = ctx.Err(); stopped != nil || !yield(cut) {
				return
			}
		}
	}
	switch {
	case typeset:
		err = a.emit(cutsDocument(system, untilStopped), counts)
	case a.style.Format == formatJSON:
		err = a.write(func(w io.Writer) error { return cutsWriteJSON(w, counts, untilStopped, &stopped) })
	case a.style.Format == reports.CSV:
		err = a.write(func(w io.Writer) error { return cutsWriteCSV(w, system, untilStopped) })
	default:
		err = a.write(func(w io.Writer) error { return cutsWriteText(w, system, untilStopped) })
	}
	return errors.Join(err, stopped)
}

func cutsEssential(system protect.System) iter.Seq[cuts.Cut] {
	return func(yield func(cuts.Cut) bool) {
		for essential := range cuts.Essentials(system) {
			if !yield(essential.Cut(system)) {
				return
			}
		}
	}
}

func cutsSetName(system protect.System, cut cuts.Cut) string {
	return "c(" + strconv.Itoa(system.N()) + "," + strconv.Itoa(cut.Survivors) + ")"
}

func cutsDocument(system protect.System, all iter.Seq[cuts.Cut]) reports.Document {
	table := reports.Table{Columns: []string{"set", "capacity"}}
	for cut := range all {
		table.Add(reports.Text(cutsSetName(system, cut)), reports.Text(cut.String()))
	}
	return reports.Document{Title: "Cuts for " + system.String(), Tables: []reports.Table{table}}
}

func cutsWriteText(w io.Writer, system protect.System, all iter.Seq[cuts.Cut]) error {
	for cut := range all {
		if _, err := io.WriteString(w, cutsSetName(system, cut)+"  "+cut.String()+"\n"); err != nil {
			return err
		}
	}
	return nil
}

// cutsWriteCSV writes the constraint matrix: a row for each cut, a column for each variable.
func cutsWriteCSV(w io.Writer, system protect.System, all iter.Seq[cuts.Cut]) error {
	row := []string{"survivors"}
	for nodes := system.N(); nodes >= system.K(); nodes-- {
		row = append(row, "alpha_"+strconv.Itoa(nodes), "beta_"+strconv.Itoa(nodes))
	}
	width := len(row) - 1 // there is no β_k
	out := csv.NewWriter(w)
	if err := out.Write(row[:width]); err != nil {
		return err
	}
	for cut := range all {
		row = append(row[:0], strconv.Itoa(cut.Survivors))
		for term := range cut.Terms() {
			row = append(row, strconv.FormatInt(term.Alpha, 10), strconv.FormatInt(term.Beta, 10))
		}
		for len(row) < width {
			row = append(row, "0")
		}
		if err := out.Write(row[:width]); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// cutsWriteJSON adds "list" and "complete" to the counts' object, one cut a line.
func cutsWriteJSON(w io.Writer, counts cutsJSON, all iter.Seq[cuts.Cut], stopped *error) error {
	head, err := json.MarshalIndent(counts, "", "  ")
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "%s,\n  \"list\": [", head[:len(head)-len("\n}")])
	separator := ""
	var entry cutsEntry
	for cut := range all {
		entry = cutsEntry{cut.Survivors, entry.Alpha[:0], entry.Beta[:0], cut.String()}
		for term := range cut.Terms() {
			entry.Alpha, entry.Beta = append(entry.Alpha, term.Alpha), append(entry.Beta, term.Beta)
		}
		entry.Beta = entry.Beta[:len(entry.Beta)-1]
		line, err := json.Marshal(entry)
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "%s\n    %s", separator, line); err != nil {
			return err
		}
		separator = ","
	}
	_, err = fmt.Fprintf(w, "\n  ],\n  \"complete\": %t\n}\n", *stopped == nil)
	return err
}

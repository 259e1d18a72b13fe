package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/internal/compare"
	"github.com/dss-workbench/workbench/internal/input/textfile"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/systems/harvest"
)

var tableSchedule = exhibitKind{
	use:   "schedule [FILE...]",
	short: "The 0-1 programs beside each scheduling algorithm",
	long: `Solves each instance's 0-1 programs: the most files (O1), and for that many files the
least time (O2) and the least total delay. Beside them stand Algorithms 1-5 of Ibrahim,
Zewail and Yener as printed, and the fast scheduler.

The instances are the paper's Examples 1 and 2 and seeded random ones, or else your energy
files, which are read as by 'workbench schedule'. Every disagreement is counted; the
first few of each algorithm are listed.`,
	example: `  workbench table schedule
  workbench table schedule --n 5..6 --k 4 --trials 100 --list 5
  workbench table schedule --all --format csv -o instances.csv
  workbench table schedule examples/example1.csv examples/example2.csv --k 2 --cost 1`,
	args:    cobra.ArbitraryArgs,
	sharded: true,
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		f := &contestFlags{app: a, cmd: cmd, sample: compare.DefaultSample()}
		f.bind()
		return f.compute
	},
}

// contestFlags choose the instances on which the schedulers are compared.
type contestFlags struct {
	app    *app
	cmd    *cobra.Command
	files  scheduleFlags
	sample compare.Sample
	choice harvest.Choice
	list   int
	all    bool
	// forFiles and forSample name the flags that apply only with files, and only without.
	forFiles, forSample []string
}

func (f *contestFlags) bind() {
	flags := f.cmd.Flags()
	f.files.bind(f.cmd)
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Name != "k" {
			f.forFiles = append(f.forFiles, flag.Name)
		}
	})
	flags.Lookup("battery").Hidden, flags.Lookup("objective").Hidden = true, true

	f.forSample = []string{"trials", "n", "slots", "max-energy", "max-cost", "list", "all"}
	flags.IntVar(&f.sample.Trials, "trials", f.sample.Trials, "seeded instances")
	rangeVar(flags, &f.sample.Nodes, "n", "numbers of nodes in the seeded instances")
	rangeVar(flags, &f.sample.Slots, "slots", "numbers of slots in the seeded instances")
	flags.IntVar(&f.sample.MaxEnergy, "max-energy", f.sample.MaxEnergy, "largest arrival in the seeded instances")
	flags.IntVar(&f.sample.MaxCost, "max-cost", f.sample.MaxCost, "largest cost in every other seeded instance; the rest cost 1")
	flags.IntVar(&f.list, "list", 2, "list this many of the seeded instances on which each algorithm disagrees")
	flags.BoolVar(&f.all, "all", false, "list every seeded instance")
	choiceVar(f.cmd, flags, &f.choice, "choice", "which of the choices that the paper leaves open to take", harvest.First, harvest.Best, harvest.Worst)
}

func (f *contestFlags) check(paths []string) error {
	given := f.cmd.Flags().Changed
	fileFlag, sampleFlag := slices.IndexFunc(f.forFiles, given), slices.IndexFunc(f.forSample, given)
	switch {
	case given("battery"):
		return errors.New("the algorithms assume unlimited batteries; leave out --battery, or use 'workbench schedule'")
	case given("objective"):
		return errors.New("the table compares every objective; leave out --objective")
	case len(paths) == 0 && fileFlag >= 0:
		return fmt.Errorf("--%s is about an energy file; name one, or leave the flag out", f.forFiles[fileFlag])
	case len(paths) > 0 && sampleFlag >= 0:
		return fmt.Errorf("--%s is about the seeded instances, which files replace; leave it out", f.forSample[sampleFlag])
	case given("k") && f.files.K < 1:
		return errors.New("--k counts nodes; give 1 or more")
	case f.list < 0:
		return fmt.Errorf("--list is %d; give 0 or more", f.list)
	case f.all && given("list"):
		return errors.New("--all and --list both choose the rows; give one of them")
	case slices.Contains(paths, "-") && (given("state") || given("slurm")):
		return errors.New("shards and their merge cannot share standard input; save it to a file")
	}
	return nil
}

func (f *contestFlags) entrants(paths []string) (entrants []compare.Entrant, _ error) {
	if len(paths) == 0 {
		f.sample.K = f.files.K
		return compare.ExampleEntrants()
	}
	f.sample.Trials = 0
	for _, path := range paths {
		problem, err := f.files.load(f.app, f.cmd, path)
		if err != nil {
			return nil, err
		}
		entrants = append(entrants, compare.Entrant{Name: textfile.Name(path), System: problem.System, Files: f.files.Files})
	}
	return entrants, nil
}

type contestJSON struct {
	envelope
	compare.Tally
	Certified bool           `json:"certified"`
	Complete  bool           `json:"complete"`
	Choice    harvest.Choice `json:"choice"`
}

func (f *contestFlags) compute(paths []string) (*exhibit, error) {
	if err := f.check(paths); err != nil {
		return nil, err
	}
	entrants, err := f.entrants(paths)
	if err != nil {
		return nil, err
	}
	if f.sample.Seed = f.app.seed; f.all {
		f.list = compare.KeepAll
	}
	tally, err := compare.Schedulers{Solver: f.app.solver, Choice: f.choice}.Compare(f.cmd.Context(), entrants, f.sample, f.list)
	if tally.Instances == 0 {
		return nil, err
	}
	wanted := int64(len(entrants) + f.sample.Trials)
	e := &exhibit{result: contestJSON{Tally: tally, Certified: tally.Uncertified == 0, Complete: tally.Instances == wanted, Choice: f.choice}}
	e.document.Title = "Energy-harvesting nodes: each algorithm beside the 0–1 programs"
	if f.sample.Trials > 0 {
		e.document.Title += fmt.Sprintf(", on the paper's examples and %d instances from seed %d", f.sample.Trials, f.sample.Seed)
	}
	f.fill(e, tally)
	if tally.Instances < wanted {
		e.notef("Cut short: these are the first %d of %d instances.", tally.Instances, wanted)
	}
	return e, err
}

// contestNames gives each contest's algorithm, its question, and the column that shows its answer.
var contestNames = map[compare.Contest]struct{ algorithm, question, column string }{
	compare.Algorithm1:      {"Algorithm 1", "most files M (O1)", "A1"},
	compare.Algorithm2:      {"Algorithm 2", "least time T (O2)", "A2"},
	compare.Algorithm3:      {"Algorithm 3, forward", "a schedule (F1)", "A3"},
	compare.Algorithm3Delay: {"Algorithm 3, forward", "least total delay", "A3"},
	compare.Algorithm5:      {"Algorithms 4 and 5, backward", "a schedule (F1)", "A5"},
	compare.Fast:            {"fast (the exact condition)", "O1 and O2", "fast"},
}

func (f *contestFlags) fill(e *exhibit, tally compare.Tally) {
	scores := reports.Table{Columns: []string{"algorithm", "question", "instances", "agree", "disagree"}}
	for _, score := range tally.Scores {
		names := contestNames[score.Contest]
		scores.Add(reports.Text(names.algorithm), reports.Text(names.question), reports.Int(score.Compared),
			reports.Int(score.Compared-score.Disagreed), reports.Int(score.Disagreed))
	}
	rows := reports.Table{Columns: []string{"instance", "k", "cost", "energy", "M", "A1", "T", "A2", "delay", "A3", "A5", "disagree"}}
	listed := int64(0)
	for _, row := range tally.Rows {
		rows.Add(contestCells(row)...)
		listed += int64(min(len(row.Disagreements), 1))
	}
	e.document.Tables = []reports.Table{scores, rows}
	if f.app.style.Format == reports.CSV && (f.all || f.sample.Trials == 0) {
		e.document.Tables = []reports.Table{rows} // the scores follow from these, and one table is easier to load
	}
	proof := "every optimum is certified"
	if tally.Uncertified > 0 {
		proof = fmt.Sprintf("on %d instances an optimum is the solver's word, not certified", tally.Uncertified)
	}
	e.notef("Engine %s; %s. Choices that the paper leaves open: %s.", tally.Engine, proof, f.choice)
	files := "M files"
	if f.files.Files > 0 {
		files = fmt.Sprintf("--files %d", f.files.Files)
	}
	e.notef("M, T and delay are the programs' optima, the last two for %s; A1 to A5 are the algorithms' answers.", files)
	if f.sample.Trials > 0 {
		e.notef("Energy has a word for each node. A sample misses rare failures; 'workbench verify harvest' searches for them.")
	}
	if listed < tally.Disagreeing {
		e.notef("%d of the %d instances with a disagreement are listed; --list N and --all show more.", listed, tally.Disagreeing)
	}
}

func contestCells(row compare.SchedulerRow) []reports.Cell {
	cost, energy := "", fmt.Sprintf("%d nodes × %d slots", row.Nodes, row.Slots)
	if row.Instance != nil {
		cost, energy = compare.Joined(row.Instance.Cost, " "), contestEnergy(row.Instance.Energy)
	}
	number := func(n *int, otherwise string) reports.Cell {
		if n == nil {
			return reports.Text(otherwise)
		}
		return reports.Int(*n)
	}
	var forward, backward reports.Cell
	if row.Forward != nil {
		forward, backward = number(row.Forward.Delay, "stuck"), reports.Text("ok")
		if row.Backward.Delay == nil {
			backward = reports.Text("stuck")
		}
	}
	var columns []string
	for _, contest := range row.Disagreements {
		columns = append(columns, contestNames[contest].column)
	}
	none := "none"
	if row.Files == 0 {
		none = ""
	}
	return []reports.Cell{
		reports.Text(row.Name), reports.Int(row.K), reports.Text(cost), reports.Text(energy),
		reports.Int(row.ILP.MostFiles), reports.Int(row.Paper.MostFiles), number(row.ILP.Time, none), number(row.Paper.Time, none),
		number(row.LeastDelay, ""), forward, backward, reports.Text(strings.Join(columns, " ")),
	}
}

// contestEnergy writes a word for each node: a digit for each slot, or numbers with commas if one needs more.
func contestEnergy(energy [][]rat.Rat) string {
	separator := ""
	if slices.MaxFunc(slices.Concat(energy...), rat.Rat.Cmp).Cmp(rat.Int(9)) > 0 {
		separator = ","
	}
	words := make([]string, len(energy))
	for node, arrivals := range energy {
		words[node] = compare.Joined(arrivals, separator)
	}
	return strings.Join(words, " ")
}

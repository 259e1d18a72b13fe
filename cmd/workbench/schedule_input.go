package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/input/energyfile"
	"github.com/dss-workbench/workbench/internal/scheduling"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
	"github.com/dss-workbench/workbench/systems/regen"
)

const (
	scheduleRetrieval = "retrieval"
	scheduleRepair    = "repair"
	scheduleMaxFiles  = 1_000_000_000
)

// scheduleFlags are the flags that define a scheduling problem.
type scheduleFlags struct {
	k, d, deadline, files int
	cost, battery         []rat.Rat
	size                  rat.Rat
	code, mode, failed    string
	objective             ilp.Goal
	file                  energyfile.Options
}

// scheduleProblem is a question with what it takes to speak of it in the file's terms.
type scheduleProblem struct {
	question scheduling.Question
	repair   bool
	// numbers[i-1] is the place in the file of the system's node i. They differ after a failed node.
	numbers []int
	// names has an entry for each node of the file, or none.
	names []string
	// bits is b, if the cost is 2^(2b) − 1.
	bits *rat.Rat
}

// label returns the name of one of the system's nodes, or else its number in the file.
func (p *scheduleProblem) label(node int) string {
	if number := p.numbers[node-1]; p.names != nil && p.names[number-1] != "" {
		return p.names[number-1]
	}
	return strconv.Itoa(p.numbers[node-1])
}

func (f *scheduleFlags) bind(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.size = rat.Int(1)
	anyNodes.bind(flags, nil, &f.k)
	numbersVar(flags, &f.cost, "cost", "energy of one transmission: one value, or one per node")
	choiceVar(cmd, flags, &f.code, "code", "take the cost 2^(2b)-1 from a code's point, in place of --cost", "none", "msr", "mbr")
	numberVar(flags, &f.size, "size", "with --code, the size of a file in Mbit")
	choiceVar(cmd, flags, &f.mode, "mode", "what the nodes do", scheduleRetrieval, scheduleRepair)
	flags.StringVar(&f.failed, "failed", "", "the `NODE` that is lost, by name or number; none if the file lists only survivors")
	flags.IntVar(&f.d, "d", 0, "helpers in a repair (default all other nodes)")
	flags.IntVar(&f.deadline, "deadline", 0, "the last slot that may be used (default the file's last)")
	flags.IntVar(&f.files, "files", 0, "how many files to retrieve or repair (default as many as fit)")
	choiceVar(cmd, flags, &f.objective, "objective", "what to optimise", "auto", ilp.MostFiles, ilp.LeastTime, ilp.LeastDelay)
	numbersVar(flags, &f.battery, "battery", "battery capacity: one value, or one per node (default unlimited)")
	f.file.Bind(flags)
}

// check refuses flags that are missing, clash, or would be ignored.
func (f *scheduleFlags) check(flags *pflag.FlagSet) error {
	coded, repair := f.code != "none", f.mode == scheduleRepair
	switch {
	case !flags.Changed("k") && (coded || !repair):
		return errors.New("--k is missing; give the number of nodes that a file needs")
	case flags.Changed("k") && f.k < 1, flags.Changed("d") && f.d < 1:
		return errors.New("--k and --d count nodes; give 1 or more")
	case coded && f.cost != nil:
		return errors.New("--cost and --code both set the cost of a transmission; give one of them")
	case !coded && f.cost == nil:
		return errors.New("the cost of a transmission is missing; give --cost, or --code msr or mbr")
	case !coded && flags.Changed("size"):
		return errors.New("--size only sets the cost under a code; give --code in place of --cost, or leave it out")
	case !coded && !repair && flags.Changed("d"):
		return errors.New("--d counts the helpers in a repair; add --mode repair, or leave it out")
	case repair && f.failed == "":
		return errors.New("--mode repair needs --failed: the lost node's name or number, or none if the file lists only survivors")
	case flags.Changed("files") && (f.files < 1 || f.files > scheduleMaxFiles):
		return fmt.Errorf("--files is %d; give a number from 1 to %d", f.files, scheduleMaxFiles)
	case f.objective == ilp.MostFiles && f.files > 0:
		return errors.New("--objective files looks for the number of files, which --files fixes; give one of them")
	case f.objective == ilp.LeastTime && f.files == 0:
		return errors.New("--objective time needs --files, the number of files to finish")
	}
	return nil
}

func (f *scheduleFlags) goal(hasDeadline bool) ilp.Goal {
	switch {
	case f.objective != "auto":
		return f.objective
	case f.files == 0:
		return ilp.MostFiles
	case hasDeadline:
		return ilp.AnySchedule
	}
	return ilp.LeastTime
}

// load reads the energy file and returns the problem that the flags pose, to be solved by scheduling.Auto.
func (f *scheduleFlags) load(a *app, cmd *cobra.Command, path string) (*scheduleProblem, error) {
	if err := f.check(cmd.Flags()); err != nil {
		return nil, err
	}
	table, err := energyfile.ReadFile(cmd.Context(), path, a.stdin, f.file)
	if err != nil {
		return nil, err
	}
	for _, note := range table.Notes {
		a.notef("%s", note)
	}
	problem := &scheduleProblem{repair: f.mode == scheduleRepair}
	system, err := f.system(table, problem)
	hasDeadline := cmd.Flags().Changed("deadline")
	if err == nil && hasDeadline {
		system, err = system.Until(f.deadline)
	}
	if err != nil {
		return nil, err
	}
	problem.question = scheduling.Question{System: system, Goal: f.goal(hasDeadline), Files: f.files, Method: scheduling.Auto, Solver: a.solver}
	return problem, nil
}

// system builds the surviving nodes, and records in problem how they relate to the file.
func (f *scheduleFlags) system(table *energyfile.Table, problem *scheduleProblem) (*harvest.System, error) {
	failed, err := f.failedNode(table.Nodes)
	if err != nil {
		return nil, err
	}
	var energy []harvest.Trace
	for i, node := range table.Nodes {
		if problem.names = append(problem.names, node.Name); i == failed {
			continue
		}
		problem.numbers = append(problem.numbers, i+1)
		if node.Exact != nil {
			energy = append(energy, harvest.Arrivals(node.Exact...))
		} else {
			energy = append(energy, harvest.Scaled(node.Units, node.Per))
		}
	}
	if slices.Max(problem.names) == "" {
		problem.names = nil
	}
	survivors := func(values []rat.Rat) []rat.Rat {
		if failed >= 0 && len(values) == len(table.Nodes) {
			return slices.Delete(slices.Clone(values), failed, failed+1)
		}
		return values
	}
	cost, battery := survivors(f.cost), survivors(f.battery)
	senders, d, err := f.senders(len(energy))
	if err != nil {
		return nil, err
	}
	if f.code != "none" {
		if problem.bits, err = f.bits(d); err != nil {
			return nil, err
		}
		price, err := harvest.ChannelCost(*problem.bits, energy, battery...)
		if err != nil {
			return nil, err
		}
		cost = []rat.Rat{price}
	}
	system, err := harvest.New(senders, energy, cost...)
	if err != nil {
		return nil, err
	}
	return system.WithBattery(battery...)
}

// failedNode returns the index of the node that --failed names, or −1.
func (f *scheduleFlags) failedNode(nodes []energyfile.Node) (int, error) {
	if f.failed == "" {
		return -1, nil
	}
	index := slices.IndexFunc(nodes, func(node energyfile.Node) bool { return node.Name == f.failed })
	if number, err := strconv.Atoi(f.failed); index < 0 && err == nil && number >= 1 && number <= len(nodes) {
		index = number - 1
	}
	switch {
	case index < 0 && f.failed != "none":
		return 0, fmt.Errorf("--failed %.40q is no node of the file; give its name, a number from 1 to %d, or none", f.failed, len(nodes))
	case index >= 0 && len(nodes) == 1:
		return 0, errors.New("the file's only node is the failed one; add the surviving nodes")
	}
	return index, nil
}

// senders returns how many nodes transmit in a slot, and how many would help in a repair.
func (f *scheduleFlags) senders(survivors int) (senders, d int, err error) {
	if d = f.d; d == 0 && f.failed != "" {
		d = survivors
	} else if d == 0 {
		d = max(survivors-1, f.k)
	}
	switch {
	case f.k > survivors:
		return 0, 0, fmt.Errorf("--k is %d, but only %s can transmit; lower it, or check --layout", f.k, scheduling.Count(survivors, "node"))
	case f.mode == scheduleRepair && d > survivors:
		return 0, 0, fmt.Errorf("--d is %d, but only %s can help; lower it", d, scheduling.Count(survivors, "node"))
	case d < f.k:
		return 0, 0, fmt.Errorf("--d is %d, but a repair needs at least k = %d helpers; raise it", d, f.k)
	case f.mode == scheduleRepair:
		return d, d, nil
	}
	return f.k, d, nil
}

// bits returns what a node sends in a slot: α to retrieve a file, or β to repair it.
func (f *scheduleFlags) bits(d int) (*rat.Rat, error) {
	code, err := regen.New(f.k, d)
	if err != nil {
		return nil, err
	}
	point := code.MSR()
	if f.code == "mbr" {
		point = code.MBR()
	}
	if f.mode == scheduleRepair {
		return new(point.Beta.Mul(f.size)), nil
	}
	return new(point.Alpha.Mul(f.size)), nil
}

// program returns the 0–1 program that the flags pose for an energy file.
func (f *scheduleFlags) program(a *app, cmd *cobra.Command, path string) (*model.Program, error) {
	if f.objective == ilp.LeastDelay && f.files == 0 {
		return nil, errors.New("the program for --objective delay needs --files; workbench schedule tells how many fit")
	}
	problem, err := f.load(a, cmd, path)
	if err != nil {
		return nil, err
	}
	q := problem.question
	formulation, err := ilp.NewHarvest(cmd.Context(), q.System, q.Goal, q.Files)
	if err != nil {
		return nil, err
	}
	return formulation.Program, nil
}

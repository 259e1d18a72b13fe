package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/limits"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/protect"
)

func init() { register(newLimitsCommand) }

const limitsMaxSizes = 10_000

type limitsCommand struct {
	app     *app
	ns, ks  []int
	methods []lp.Method
	budget  limits.Budget
	// child makes this process one measured run of another's survey.
	child bool
}

func newLimitsCommand(a *app) *cobra.Command {
	all := []lp.Method{lp.Full, lp.Stream, lp.Reduced, lp.Formula}
	c := &limitsCommand{
		app: a, methods: all, budget: limits.Budget{Bytes: 2 << 30},
		ns: []int{10, 16, 18, 20, 22, 28, 32, 36, 100, 1000, 2000, 4000, 10_000, 100_000},
	}
	cmd := &cobra.Command{
		Use:     "limits",
		GroupID: groupSolve,
		Short:   "Measure how far each protection method goes on this machine",
		Long: `For each size, shows the number of cuts, of essential cuts and of cuts that are tight at the
optimum, and each method's solving time and peak memory. Every run is a process of its own,
and is stopped when it passes the budget. Runs that are out of reach are predicted or
skipped, and labelled so. The methods' answers are compared wherever they overlap.`,
		Example: `  workbench limits
  workbench limits --n 10..24 --k 3,8 --method full,stream --budget 30s --max-memory 8GiB`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return c.run(cmd.Context()) },
	}
	parseMethods := func(text string) ([]lp.Method, error) {
		names := strings.Split(text, ",")
		if slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(all, lp.Method(name)) }) {
			return nil, errors.New("choose from full, stream, reduced and formula, with commas between")
		}
		return slices.DeleteFunc(slices.Clone(all), func(method lp.Method) bool { return !slices.Contains(names, string(method)) }), nil
	}
	flags := cmd.Flags()
	rangeVar(flags, &c.ns, "n", "nodes at the start")
	rangeVar(flags, &c.ks, "k", "nodes left at the end (default n/2)")
	flags.Var(&parsedValue[[]lp.Method]{&c.methods, "NAMES", "full,stream,reduced,formula", parseMethods}, "method", "the methods to measure")
	flags.DurationVar(&c.budget.Time, "budget", 5*time.Second, "time for one run")
	flags.Var(&parsedValue[int64]{&c.budget.Bytes, "AMOUNT", "2GiB", limitsParseMemory}, "max-memory", "memory for one run")
	flags.BoolVar(&c.child, "child", false, "")
	cobra.CheckErr(flags.MarkHidden("child"))
	return cmd
}

func limitsParseMemory(text string) (int64, error) {
	size, err := datasize.Parse(text)
	if err != nil {
		return 0, err
	}
	count, fits := size.Amount.Floor().Int64()
	if size.Unit != datasize.Bytes || !fits || count < 1 {
		return 0, errors.New("give a positive amount with its unit, such as 2GiB")
	}
	return count, nil
}

func (c *limitsCommand) systems() ([]protect.System, error) {
	var systems []protect.System
	for _, n := range c.ns {
		ks := c.ks
		if ks == nil {
			ks = []int{n / 2}
		}
		valid, _ := slices.BinarySearch(ks, n)
		for _, k := range ks[:valid] {
			system, err := protect.New(n, k)
			if err != nil {
				return nil, err
			}
			if systems = append(systems, system); len(systems) > limitsMaxSizes {
				return nil, fmt.Errorf("the ranges are %w: the limit is %d pairs of n and k; narrow them", model.ErrTooLarge, limitsMaxSizes)
			}
		}
	}
	if len(systems) == 0 {
		return nil, errors.New("no pair in the ranges has 1 ≤ k < n; widen --n or lower --k")
	}
	return systems, nil
}

func (c *limitsCommand) run(ctx context.Context) error {
	if c.budget.Time <= 0 {
		return errors.New("--budget is not positive; give a duration such as 5s")
	}
	systems, err := c.systems()
	if err != nil {
		return err
	}
	result := limitsJSON{Engine: "none", Jobs: c.app.jobs, BudgetSeconds: c.budget.Time.Seconds(), BudgetBytes: c.budget.Bytes, Rows: []limits.Row{}}
	var engine model.Solver
	if c.methods[0] != lp.Formula {
		if engine, err = c.app.solver(); err != nil {
			return err
		}
		result.Engine = engine.Name()
	}
	if c.child {
		report, err := limits.Measure(ctx, engine, systems[0], lp.Options{Method: c.methods[0], Jobs: c.app.jobs}, c.budget)
		if err != nil {
			return err
		}
		return c.app.write(func(w io.Writer) error { return json.NewEncoder(w).Encode(report) })
	}
	survey := limits.Survey{Methods: c.methods, Budget: c.budget, Measure: c.measureInChild}
	bar := c.app.progress("measuring", int64(len(systems)))
	for _, system := range systems {
		var row limits.Row
		if row, err = survey.Row(ctx, system); len(row.Runs) > 0 {
			result.Rows = append(result.Rows, row)
		}
		if err != nil {
			break
		}
		_ = bar.Add64(1)
	}
	_ = bar.Finish()
	result.Complete, result.Reached = err == nil, limitsReached(c.methods, result.Rows)
	return errors.Join(c.app.emit(limitsDocument(result), result), err)
}

func (c *limitsCommand) measureInChild(ctx context.Context, system protect.System, method lp.Method) (limits.Report, error) {
	self, err := os.Executable()
	if err != nil {
		return limits.Report{}, fmt.Errorf("cannot find this program to measure it: %w", err)
	}
	child := exec.CommandContext(ctx, self, "limits", "--child", "--method", string(method),
		"--n", strconv.Itoa(system.N()), "--k", strconv.Itoa(system.K()), "--jobs", strconv.Itoa(c.app.jobs),
		"--engine", string(c.app.engine), "--budget", c.budget.Time.String(), "--max-memory", fmt.Sprintf("%dB", c.budget.Bytes))
	var complaints bytes.Buffer
	child.Stderr = &complaints
	output, err := child.Output()
	if err != nil {
		// Ctrl-C reaches the child too, and may end it before this process has noticed.
		select {
		case <-ctx.Done():
			return limits.Report{}, ctx.Err()
		case <-time.After(100 * time.Millisecond):
		}
		if child.ProcessState.ExitCode() == exitNegative {
			err = model.ErrDisagreement
		}
		return limits.Report{}, fmt.Errorf("method %s failed at %v (%w); if the system ran out of memory, lower --max-memory\n%s",
			method, system, err, bytes.TrimSpace(complaints.Bytes()))
	}
	var report limits.Report
	err = json.Unmarshal(output, &report)
	return report, err
}

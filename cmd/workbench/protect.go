package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/base/atomicfile"
	"github.com/dss-workbench/workbench/internal/input/delimited"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver"
	"github.com/dss-workbench/workbench/systems/protect"
)

func init() { register(newProtectCommand) }

// protectStrategy says where the plan that is shown comes from.
type protectStrategy string

const (
	protectOP      protectStrategy = "op"
	protectMS      protectStrategy = "ms"
	protectMRB     protectStrategy = "mrb"
	protectOwnPlan protectStrategy = "plan"
)

// protectFlowNodes is the largest n for which max-flow is too quick to need asking for.
const protectFlowNodes = 16

type protectCommand struct {
	app                           *app
	flags                         protectModelFlags
	strategy                      protectStrategy
	method                        lp.Method
	decimal                       delimited.Mark
	certificate, planFile         string
	explain, sensitivity, maxFlow bool
}

func newProtectCommand(a *app) *cobra.Command {
	c := &protectCommand{app: a}
	cmd := &cobra.Command{
		Use:     "protect --n N --k K",
		GroupID: groupSolve,
		Short:   "Plan how n nodes keep a file while they fail down to k",
		Long: `Finds the plan with the least bandwidth and then the least storage for n nodes that fail
one at a time, with no newcomers, until k are left (Zhao et al.). While s nodes are alive,
each stores alpha and sends beta to each of the others. Every result is exact.

The methods give the same optimum:
  full     hands every cut to the solver, as the paper does (up to 3 million cuts)
  stream   adds cuts as they are violated, scanning all of them (up to 10^12 cuts)
  reduced  adds essential cuts as they are violated (n-k up to 3000)
  formula  uses the closed form and checks its proof, with no solver (n-k up to 200,000)
  auto     formula where it applies and no --engine is named, and otherwise reduced`,
		Example: `  workbench protect --n 10 --k 5 --explain
  workbench protect --n 10 --k 5 --strategy mrb --size 64MiB
  workbench protect --n 6 --k 3 --weights 1,1/2,1/4 --max-storage 4.5 --sensitivity
  workbench protect --n 1000 --k 300 --method reduced --certificate proof.vipr
  workbench protect --n 6 --k 3 --packets 12
  workbench protect --plan mine.csv`,
		Args: cobra.NoArgs,
		RunE: c.run,
	}
	c.flags.bind(cmd)
	flags := cmd.Flags()
	choiceVar(cmd, flags, &c.strategy, "strategy", "the optimum, minimum storage, or minimum repair bandwidth", protectOP, protectMS, protectMRB)
	choiceVar(cmd, flags, &c.method, "method", "how to find the optimum", lp.Auto, lp.Full, lp.Stream, lp.Reduced, lp.Formula)
	outputVar(flags, &c.certificate, "certificate", "write a VIPR proof of the least bandwidth, or of infeasibility, to this `FILE`")
	inputVar(flags, &c.planFile, "plan", "check the plan in this JSON or CSV `FILE` (- for standard input); exit 1 if invalid")
	flags.Var(&c.decimal, "decimal", "the decimal mark of a CSV plan")
	flags.BoolVar(&c.explain, "explain", false, "show which cuts, with which multipliers, add up to the bound")
	flags.BoolVar(&c.sensitivity, "sensitivity", false, "show each beta's range over all optimal plans")
	flags.BoolVar(&c.maxFlow, "max-flow", false, fmt.Sprintf("check every stage by max-flow on the flow graph (default for n up to %d)", protectFlowNodes))
	return cmd
}

// protectAnswer is all that the command found out, in fractions of the file.
type protectAnswer struct {
	protectRequest
	strategy protectStrategy
	optimum  *lp.ProtectionResult
	// plan is the one shown. It is nil if the optimum was asked for and there is none.
	plan      *protect.Plan
	violation *lp.Violation
	cutCount  rat.Rat

	flows                      []rat.Rat
	trafficPrice, storagePrice *rat.Rat
	ranges                     *lp.Ranges
	// sum is the proof added up, if that is to be shown.
	sum *lp.Inequality
}

func (c *protectCommand) run(cmd *cobra.Command, _ []string) error {
	ctx := cmd.Context()
	if err := c.checkCombination(cmd); err != nil {
		return err
	}
	answer, err := c.question(ctx)
	if err != nil {
		return err
	}
	if !cmd.Flags().Changed("max-flow") {
		c.maxFlow = answer.problem.System.N() <= protectFlowNodes
	}
	if err := c.checkLimits(ctx, answer.problem); err != nil {
		return err
	}
	if err := c.solve(ctx, answer); err != nil {
		return err
	}
	// The plan is finished, so it is shown even if one of the extras fails or is stopped.
	extrasErr := c.addExtras(ctx, answer)
	if errors.Is(extrasErr, model.ErrDisagreement) {
		return extrasErr
	}
	if err := answer.emit(c.app); err != nil {
		return err
	}
	if extrasErr == nil && answer.strategy == protectOwnPlan && answer.violation != nil {
		return errNegative
	}
	return extrasErr
}

func (c *protectCommand) checkCombination(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	otherPlan := given("plan") || c.strategy != protectOP
	switch {
	case given("plan") && c.planFile == "", given("certificate") && c.certificate == "":
		return errors.New("a file name is empty; give one after --plan or --certificate")
	case given("decimal") && !given("plan"):
		return errors.New("--decimal says how to read a plan; add --plan, or drop it")
	case given("plan") && given("strategy"):
		return errors.New("--plan and --strategy both name the plan; drop one")
	case otherPlan && (c.certificate != "" || c.explain || c.sensitivity):
		return errors.New("--certificate, --explain and --sensitivity are about the optimum; drop --plan or --strategy to use them")
	case given("packets") && (c.certificate != "" || c.sensitivity):
		return errors.New("--certificate and --sensitivity are about the linear program; drop --packets to use them")
	case c.certificate == "-":
		return errors.New("standard output holds the plan; give --certificate a file name")
	case c.certificate != "" && c.certificate == c.app.output:
		return errors.New("--certificate and -o name the same file; give them different ones")
	case c.certificate != "":
		return atomicfile.Check(c.certificate)
	}
	return nil
}

func (c *protectCommand) question(ctx context.Context) (*protectAnswer, error) {
	if c.planFile != "" {
		return c.readPlan(ctx)
	}
	request, err := c.flags.request()
	if err != nil {
		return nil, err
	}
	return &protectAnswer{protectRequest: request, strategy: c.strategy}, nil
}

// checkLimits refuses at once what would otherwise be refused only after the solve.
func (c *protectCommand) checkLimits(ctx context.Context, problem lp.Protection) (err error) {
	if c.method == lp.Auto && c.app.engine != solver.Auto {
		if _, err := problem.Choose(ctx, lp.Reduced); err == nil {
			c.method = lp.Reduced
		}
	}
	if c.method, err = problem.Choose(ctx, c.method); err != nil {
		return err
	}
	if c.method == lp.Formula && c.app.engine != solver.Auto && !c.sensitivity {
		c.app.notef("method formula needs no solver, so --engine %s is not used", c.app.engine)
	}
	tooLarge := func(flag string, limit int) error {
		return fmt.Errorf("%v is %w for %s: n − k is %d, and the limit is %d; drop that flag",
			problem.System, model.ErrTooLarge, flag, problem.System.Failures(), limit)
	}
	switch edges := cuts.GraphEdges(problem.System, problem.System.K()); {
	case c.certificate != "" && problem.System.Failures() > lp.MaxWrittenFailures:
		return tooLarge("--certificate", lp.MaxWrittenFailures)
	case c.sensitivity && problem.System.Failures() > lp.MaxRangeFailures:
		return tooLarge("--sensitivity", lp.MaxRangeFailures)
	case c.maxFlow && edges > cuts.MaxGraphEdges:
		return fmt.Errorf("%v is %w for --max-flow: its graph has %d edges, and the limit is %d; drop that flag",
			problem.System, model.ErrTooLarge, edges, cuts.MaxGraphEdges)
	}
	return nil
}

func (c *protectCommand) solve(ctx context.Context, answer *protectAnswer) (err error) {
	problem := answer.problem
	var engine model.Solver
	if c.method != lp.Formula {
		if engine, err = c.app.solver(); err != nil {
			return err
		}
	}
	count, err := cuts.Count(ctx, problem.System)
	if err != nil {
		return err
	}
	answer.cutCount = rat.FromBigInt(count)
	options := lp.Options{Method: c.method, Jobs: c.app.jobs}
	if c.method == lp.Stream {
		var finish func()
		options.Scanned, finish = c.scanProgress(count.Int64())
		defer finish()
	}
	if answer.optimum, err = problem.Solve(ctx, engine, options); err != nil {
		return err
	}
	switch answer.strategy {
	case protectOP:
		if answer.optimum.Status == model.Optimal {
			answer.plan = &answer.optimum.Plan
		}
		return nil
	case protectMS:
		answer.plan = new(protect.MinimumStorage(problem.System))
	case protectMRB:
		answer.plan = new(protect.MinimumRepairBandwidth(problem.System))
	}
	answer.violation, err = problem.Check(ctx, *answer.plan)
	return err
}

// scanProgress draws a bar that starts again with each scan of all the cuts.
func (c *protectCommand) scanProgress(total int64) (scanned func(int64), finish func()) {
	bar := c.app.progress("scanning cuts", total+1) // a full bar would close
	var done int64
	return func(cuts int64) {
		done += cuts
		_ = bar.Set64(done % total)
	}, func() { _ = bar.Finish() }
}

func (c *protectCommand) addExtras(ctx context.Context, answer *protectAnswer) error {
	if c.explain || answer.plan == nil {
		sum, err := answer.problem.Sum(ctx, answer.optimum.Proof)
		if err != nil {
			return err
		}
		answer.sum = &sum
	}
	if c.certificate != "" {
		if err := c.writeCertificate(ctx, answer); err != nil {
			return err
		}
	}
	if answer.plan == nil {
		return nil
	}
	if c.maxFlow {
		if err := answer.addFlows(ctx); err != nil {
			return err
		}
	}
	if answer.strategy != protectOP || answer.problem.Packets != 0 {
		return nil
	}
	return c.addSensitivity(ctx, answer)
}

// addFlows runs the independent check. For a plan that passed the cuts it must agree.
func (answer *protectAnswer) addFlows(ctx context.Context) (err error) {
	if answer.flows, err = cuts.MaxFlows(ctx, *answer.plan); err != nil {
		return err
	}
	for i, flow := range answer.flows {
		if answer.violation == nil && flow.Cmp(rat.Int(1)) < 0 {
			return fmt.Errorf("%w: the plan passes every cut, but the maximum flow to %d survivors is %v of the file",
				model.ErrDisagreement, answer.problem.System.N()-1-i, flow)
		}
	}
	return nil
}

func (c *protectCommand) addSensitivity(ctx context.Context, answer *protectAnswer) error {
	problem := answer.problem
	if !c.sensitivity && !problem.MaxStageTraffic.Finite && !problem.MaxStorage.Finite {
		return nil
	}
	engine, err := c.app.solver()
	if err != nil {
		return err
	}
	price := func(budget model.Bound, rule lp.Rule) (*rat.Rat, error) {
		if !budget.Finite {
			return nil, nil
		}
		value, err := problem.ShadowPrice(ctx, engine, rule)
		if err != nil {
			return nil, err
		}
		return &value, nil
	}
	var trafficErr, storageErr error
	answer.trafficPrice, trafficErr = price(problem.MaxStageTraffic, lp.TrafficRule)
	answer.storagePrice, storageErr = price(problem.MaxStorage, lp.StorageRule)
	if err = cmp.Or(trafficErr, storageErr); err == nil && c.sensitivity {
		answer.ranges, err = problem.Ranges(ctx, engine)
	}
	return err
}

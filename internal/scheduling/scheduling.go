// Package scheduling answers a scheduling question by any method, replays the schedule
// against the raw arrivals, and proves the answer exactly where it can.
package scheduling

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// Method is a way to find a schedule.
type Method string

// The methods.
const (
	// Auto is Fast where that applies, and otherwise ILP.
	Auto          Method = "auto"
	ILP           Method = "ilp"
	Fast          Method = "fast"
	PaperForward  Method = "paper-forward"
	PaperBackward Method = "paper-backward"
	// Greedy cannot be asked for. It answers for finite batteries where the program is not needed or not finished.
	Greedy Method = "greedy"
)

// IsPaper reports whether the method is one of the paper's algorithms.
func (m Method) IsPaper() bool { return m == PaperForward || m == PaperBackward }

// Question is a problem and the way to solve it. The deadline is the system's last slot.
type Question struct {
	System *harvest.System
	Goal   ilp.Goal
	// Files is ignored by ilp.MostFiles. With ilp.LeastDelay, 0 means as many as fit.
	Files  int
	Method Method
	// Choice settles what the paper's algorithms leave open. It defaults to harvest.First.
	Choice harvest.Choice
	// Solver is called only if the method needs one.
	Solver func() (model.Solver, error)
	// Slow, if not nil, is called before solving a program that may take long.
	Slow func()
}

// Status is the kind of answer.
type Status string

// The kinds of answer. Failed means that an algorithm of the paper got stuck.
const (
	Optimal    Status = "optimal"
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible"
	Failed     Status = "failed"
)

// Proof names the exact argument behind an answer's status.
type Proof string

// The arguments.
const (
	Unproved Proof = "none"
	// ByReplay means that nothing more than a valid schedule was asked for.
	ByReplay Proof = "replay"
	// ByCounting means that every slot carries a file.
	ByCounting Proof = "counting"
	// ByHall means that anything better violates Hall's condition.
	ByHall           Proof = "hall"
	ByBranchAndBound Proof = "branch-and-bound"
)

// Answer is a solved Question.
type Answer struct {
	Status Status
	Method Method
	Engine string
	Proof  Proof
	// Schedule has passed Replay. It is empty unless Status is Optimal or Feasible.
	Schedule harvest.Schedule
	// Shortage, if not nil, has passed CheckShortage. It rules out the files asked for,
	// or at an optimum one file more or one slot less.
	Shortage *harvest.Shortage
	// MostFiles is how many files do fit, if Status is Infeasible or Failed. With MoreMayFit it is a lower bound.
	MostFiles  int
	MoreMayFit bool
	// AtMost is a proved bound on the most files, if the method is Greedy and its answer unproved.
	AtMost int
	// Overflows is what finite batteries turn away under Schedule or, if there is none, under one for MostFiles.
	Overflows []harvest.Overflow
	// Paper is set if an algorithm of the paper ran.
	Paper *PaperRun
}

func newAnswer(method Method) *Answer {
	return &Answer{Method: method, Engine: "none", Proof: Unproved, Schedule: harvest.Schedule{}}
}

// Scheduled reports whether the answer is a schedule.
func (a *Answer) Scheduled() bool { return a.Status == Optimal || a.Status == Feasible }

// Certified reports whether the status was proved in exact arithmetic.
func (a *Answer) Certified() bool { return a.Proof != Unproved }

// Resolve returns the method that will run, or says why the one asked for does not apply.
func (q Question) Resolve() (Method, error) {
	needsILP := q.System.HasBattery() || q.Goal == ilp.LeastDelay
	switch {
	case q.Method == ILP || q.Method == Auto && needsILP:
		return ILP, nil
	case q.Method == Auto:
		return Fast, nil
	case q.Method != Fast && !q.Method.IsPaper():
		return "", fmt.Errorf("unknown method %q", q.Method)
	case q.System.HasBattery():
		return "", fmt.Errorf("--method %s assumes unlimited batteries; use --method ilp, or leave out --battery", q.Method)
	case q.Goal == ilp.LeastDelay && q.Method != PaperForward:
		return "", fmt.Errorf("--method %s does not minimise delay; use --method ilp", q.Method)
	}
	return q.Method, nil
}

// Solve answers the question. If ctx ends when a schedule is known but not yet proved
// optimal, it returns that schedule together with the error.
func Solve(ctx context.Context, q Question) (*Answer, error) {
	method, err := q.Resolve()
	if q.Slow != nil {
		q.Slow = sync.OnceFunc(q.Slow)
	}
	switch {
	case err != nil:
		return nil, err
	case q.Goal == ilp.LeastDelay && q.Files == 0:
		return leastDelayOfMostFiles(ctx, q)
	case q.System.HasBattery():
		return solveWithBatteries(ctx, q)
	case q.Goal == ilp.LeastDelay && method == ILP && q.System.Slots() > longestEasy:
		return leastDelayInLongHorizon(ctx, q)
	}
	return solveBy(ctx, q, method)
}

// leastDelayInLongHorizon keeps slots that no optimum can use out of the program.
func leastDelayInLongHorizon(ctx context.Context, q Question) (*Answer, error) {
	earliest := q
	earliest.Goal = ilp.LeastTime
	known, err := solveBy(ctx, earliest, Fast)
	if err != nil {
		return nil, err
	}
	if !known.Scheduled() {
		return known, nil
	}
	answer, err := solveWithin(ctx, q, horizon(q, known.Schedule))
	if answer == nil && ctx.Err() != nil {
		known.Status, known.Proof, known.Shortage = Feasible, Unproved, nil
		return known, err
	}
	return answer, err
}

func solveBy(ctx context.Context, q Question, method Method) (_ *Answer, err error) {
	answer := newAnswer(method)
	switch method {
	case Fast:
		err = solveFast(ctx, q, answer)
	case ILP:
		err = solveProgram(ctx, q, answer)
	default:
		err = runPaper(ctx, q, answer)
	}
	if err != nil {
		return nil, err
	}
	if err = finish(ctx, q, answer); err != nil && (!errors.Is(err, ctx.Err()) || answer.Status != Optimal || method.IsPaper()) {
		return nil, err
	}
	return answer, err
}

// finish replays the schedule, proves the status if it can, and says what was lost.
func finish(ctx context.Context, q Question, answer *Answer) error {
	if err := replay(ctx, q.System, answer.Schedule); err != nil {
		return err
	}
	if err := prove(ctx, q, answer); err != nil {
		return err
	}
	if q.System.HasBattery() {
		return describeBatteries(ctx, q, answer)
	}
	if answer.Scheduled() {
		return nil
	}
	opportunities, err := q.System.Opportunities(ctx)
	if err == nil {
		answer.MostFiles = opportunities.MostFiles()
	}
	return err
}

func leastDelayOfMostFiles(ctx context.Context, q Question) (*Answer, error) {
	count := q
	if count.Goal = ilp.MostFiles; q.Method == ILP && !q.System.HasBattery() {
		count.Method = Fast
	}
	most, err := Solve(ctx, count)
	if err != nil {
		return nil, err
	}
	if q.Files = len(most.Schedule); most.Paper != nil {
		q.Files = most.Paper.Files
	}
	if q.Files == 0 {
		return most, nil
	}
	answer, err := Solve(ctx, q)
	if answer != nil && !most.Certified() {
		if answer.Proof = Unproved; most.Status == Feasible && answer.Scheduled() {
			answer.Status = Feasible
		}
	}
	return answer, err
}

// statusOf is the status of a schedule that an exact method has found.
func statusOf(goal ilp.Goal) Status {
	if goal == ilp.AnySchedule {
		return Feasible
	}
	return Optimal
}

func solveFast(ctx context.Context, q Question, answer *Answer) error {
	opportunities, err := q.System.Opportunities(ctx)
	if err != nil {
		return err
	}
	files := q.Files
	if q.Goal == ilp.MostFiles {
		files = opportunities.MostFiles()
	}
	if files > opportunities.MostFiles() {
		answer.Status = Infeasible
		return nil
	}
	answer.Status = statusOf(q.Goal)
	answer.Schedule, err = opportunities.Schedule(ctx, files)
	return err
}

func solveProgram(ctx context.Context, q Question, answer *Answer) error {
	// Hall's condition is usually a far cheaper proof than branch and bound.
	schedule, solution, err := q.solveILP(ctx, true)
	if err != nil {
		return err
	}
	if q.Goal == ilp.MostFiles && solution.Status != model.Optimal {
		return fmt.Errorf("%w: the solver calls O1 %s, though sending nothing is a schedule", model.ErrDisagreement, solution.Status)
	}
	answer.Engine, answer.Status = solution.Engine, Infeasible
	if solution.Status == model.Optimal {
		answer.Status, answer.Schedule = statusOf(q.Goal), schedule
	}
	if solution.Certified {
		answer.Proof = ByBranchAndBound
	}
	return nil
}

func (q Question) solveILP(ctx context.Context, skipProof bool) (harvest.Schedule, *model.Solution, error) {
	program, err := ilp.NewHarvest(ctx, q.System, q.Goal, q.Files)
	if err != nil {
		return nil, nil, q.suggestFast(err)
	}
	solver, err := q.Solver()
	if err != nil {
		return nil, nil, err
	}
	if hard := q.System.HasBattery() || q.Goal == ilp.LeastDelay; hard && skipProof && q.System.Slots() > longestEasy && q.Slow != nil {
		q.Slow()
	}
	program.Program.SkipProof = skipProof
	schedule, solution, err := program.Solve(ctx, solver)
	return schedule, solution, q.suggestFast(err)
}

func (q Question) suggestFast(err error) error {
	if q.Method = Fast; errors.Is(err, model.ErrTooLarge) {
		if _, unfit := q.Resolve(); unfit == nil {
			return fmt.Errorf("%w, or --method fast", err)
		}
	}
	return err
}

// replay ignores a stop: it is quick, and no schedule may be shown without it.
func replay(ctx context.Context, system *harvest.System, schedule harvest.Schedule) error {
	if err := system.Replay(context.WithoutCancel(ctx), schedule); err != nil {
		return fmt.Errorf("%w: the schedule fails its replay: %w", model.ErrDisagreement, err)
	}
	return nil
}

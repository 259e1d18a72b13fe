package protection

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Strategy says where a plan comes from.
type Strategy string

// The optimum, minimum storage, minimum repair bandwidth, and the user's own plan.
const (
	OP      Strategy = "op"
	MS      Strategy = "ms"
	MRB     Strategy = "mrb"
	OwnPlan Strategy = "plan"
)

// Question is a request, the plan to look at, and the way to solve.
type Question struct {
	Request
	Strategy Strategy
	// Own is the plan of the strategy OwnPlan.
	Own protect.Plan
	Extras

	Method lp.Method
	// PreferSolver makes lp.Auto pass over the closed form, where a solver can take the problem.
	PreferSolver bool
	// Solver is called only if one is needed.
	Solver func() (model.Solver, error)
	Jobs   int
	// Scanning, if set, is called before lp.Stream scans that many cuts, again and again.
	Scanning func(cuts int64) (scanned func(cuts int64), finish func())
}

// Feasible is the status of a valid plan that is not the optimum.
const Feasible model.Status = "feasible"

// Answer is all that was found out, in fractions of the file.
type Answer struct {
	Request
	Strategy Strategy
	// Plan is nil if the optimum was asked for and there is none.
	Plan *protect.Plan
	// Status and Certified are about Plan.
	Status    model.Status
	Certified bool
	// Violation is the first constraint that Plan breaks, if any.
	Violation *lp.Violation
	// Excess is set for a valid plan that no solver chose.
	Excess  *Excess
	Optimum *lp.ProtectionResult
	Cuts    rat.Rat
	Findings
}

// Excess is how far a plan lies above the optimum in each objective.
type Excess struct{ Objective, Storage rat.Rat }

// Solve answers the question. If an extra fails or is stopped, the plan is finished all the same,
// so the answer comes with the error. After a disagreement there is no answer.
func Solve(ctx context.Context, q Question) (*Answer, error) {
	method, err := q.chooseMethod(ctx)
	if err != nil {
		return nil, err
	}
	if err := q.admitExtras(q.Problem.System); err != nil {
		return nil, err
	}
	answer, err := q.optimize(ctx, method)
	if err != nil {
		return nil, err
	}
	if q.Strategy != OP {
		if err := answer.judge(ctx, q.statedPlan()); err != nil {
			return nil, err
		}
	}
	err = q.addExtras(ctx, answer)
	if errors.Is(err, model.ErrDisagreement) {
		return nil, err
	}
	return answer, err
}

func (q Question) chooseMethod(ctx context.Context) (lp.Method, error) {
	if q.Method == lp.Auto && q.PreferSolver {
		if method, err := q.Problem.Choose(ctx, lp.Reduced); err == nil {
			return method, nil
		}
	}
	return q.Problem.Choose(ctx, q.Method)
}

// proposes is false where the user has asked to see a solver at work: by naming the method,
// or by naming an engine for a problem that needs none.
func (q Question) proposes(ctx context.Context) bool {
	unasked, _ := q.Problem.Choose(ctx, q.Method)
	return q.Method != lp.Reduced && unasked == lp.Reduced
}

// optimize returns the answer for the strategy OP.
func (q Question) optimize(ctx context.Context, method lp.Method) (*Answer, error) {
	count, err := cuts.Count(ctx, q.Problem.System)
	if err != nil {
		return nil, err
	}
	var engine model.Solver
	if method != lp.Formula {
		engine, err = q.Solver()
		if err != nil {
			return nil, err
		}
	}
	options := lp.Options{Method: method, Propose: q.proposes(ctx), Jobs: q.Jobs}
	if method == lp.Stream && q.Scanning != nil {
		scanned, finish := q.Scanning(count.Int64())
		defer finish()
		options.Scanned = scanned
	}
	optimum, err := q.Problem.Solve(ctx, engine, options)
	if err != nil {
		return nil, err
	}
	answer := &Answer{
		Request: q.Request, Strategy: q.Strategy, Optimum: optimum,
		Status: optimum.Status, Certified: optimum.Certified, Cuts: rat.FromBigInt(count),
	}
	if optimum.Status == model.Optimal {
		answer.Plan = &optimum.Plan
	}
	return answer, nil
}

// statedPlan is the plan of any strategy but OP.
func (q Question) statedPlan() protect.Plan {
	switch q.Strategy {
	case MS:
		return protect.MinimumStorage(q.Problem.System)
	case MRB:
		return protect.MinimumRepairBandwidth(q.Problem.System)
	}
	return q.Own
}

// judge compares a plan that no solver chose with the constraints and with the optimum.
func (a *Answer) judge(ctx context.Context, plan protect.Plan) error {
	violation, err := a.Problem.Check(ctx, plan)
	if err != nil {
		return err
	}
	a.Plan = &plan
	a.Violation = violation
	if violation != nil {
		a.Status, a.Certified = model.Infeasible, true
		return nil
	}
	a.Status, a.Certified = Feasible, false
	if a.Optimum.Status != model.Optimal {
		return nil
	}
	a.Excess = &Excess{
		Objective: a.Problem.Objective(plan).Sub(a.Optimum.Objective),
		Storage:   plan.Storage().Sub(a.Optimum.Plan.Storage()),
	}
	if a.Excess.Objective.IsZero() && a.Excess.Storage.IsZero() {
		a.Status, a.Certified = model.Optimal, a.Optimum.Certified
	}
	return nil
}

// PlanOnly returns the plan of a question without weights or budgets, unjudged, and the engine
// that found it. Only whole packets need one.
func PlanOnly(ctx context.Context, q Question) (plan protect.Plan, engine string, err error) {
	switch {
	case q.Strategy != OP:
		return q.statedPlan(), "none", nil
	case q.Problem.Packets == 0:
		return protect.ClosedForm(q.Problem.System), "none", nil
	}
	answer, err := Solve(ctx, q)
	switch {
	case err != nil:
		return protect.Plan{}, "", err
	case answer.Plan == nil:
		return protect.Plan{}, "", fmt.Errorf("no plan protects a file of %d whole packets; raise --packets", q.Problem.Packets)
	}
	return *answer.Plan, answer.Optimum.Engine, nil
}

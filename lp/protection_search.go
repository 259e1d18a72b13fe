package lp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// planSearch optimises over the plans of one Protection, adding cuts as they are violated.
// An optimum over some of the cuts that violates none of the others is an optimum over all,
// and its duals prove that.
type planSearch struct {
	*ProtectionProgram
	options Options
	known   map[cuts.Essential]bool
	solver  model.Solver
	release func()
}

// newPlanSearch needs options.Method to be Full, Stream or Reduced. Call release when done.
func newPlanSearch(ctx context.Context, solver model.Solver, q Protection, options Options) (*planSearch, error) {
	if solver == nil {
		return nil, fmt.Errorf("method %s needs a solver", options.Method)
	}
	s := &planSearch{ProtectionProgram: q.withoutCuts(), options: options, known: map[cuts.Essential]bool{}}
	if options.Method == Full {
		if err := s.addAllCuts(ctx); err != nil {
			return nil, err
		}
	} else {
		s.addLikelyCuts()
	}
	s.solver, s.release = model.Session(solver)
	return s, nil
}

// newReducedSearch is newPlanSearch for a problem that has yet to be validated.
func newReducedSearch(ctx context.Context, solver model.Solver, q Protection) (*planSearch, error) {
	if _, err := q.Choose(ctx, Reduced); err != nil {
		return nil, err
	}
	return newPlanSearch(ctx, solver, q, Options{Method: Reduced})
}

// addLikelyCuts starts with the cuts that most often bind: those in the first stage and in
// the last two, and those for the final k survivors.
func (s *planSearch) addLikelyCuts() {
	n, k := s.problem.System.N(), s.problem.System.K()
	for m := n - 1; m > k; m-- {
		s.learn(cuts.Essential{Survivors: m, Stage: n})
		s.learn(cuts.Essential{Survivors: m, Stage: m})
		s.learn(cuts.Essential{Survivors: m, Stage: m + 1})
	}
	for stage := n; stage >= k; stage-- {
		s.learn(cuts.Essential{Survivors: k, Stage: stage})
	}
}

// optimum is the answer to one or more objectives, minimised in order.
type optimum struct {
	// first answers the first objective. If it is infeasible, there is no plan.
	first     *model.Solution
	plan      protect.Plan
	certified bool
}

func (o optimum) feasible() bool { return o.first.Status == model.Optimal }

// minimise minimises each objective among the optima of those before it.
// Apart from its cuts, it leaves the program's feasible set as it was.
func (s *planSearch) minimise(ctx context.Context, objectives ...model.Expr) (optimum, error) {
	for {
		found, err := s.minimiseOverKnownCuts(ctx, objectives)
		if err != nil || !found.feasible() {
			return found, err
		}
		rows := s.NumRows()
		if err := s.addViolatedCuts(ctx, found.plan); err != nil {
			return optimum{}, err
		}
		if s.NumRows() == rows {
			return found, nil
		}
		// Later objectives are wasted while the first still lacks cuts, unless a scan costs more.
		if len(objectives) > 1 && s.options.Method == Reduced {
			if found, err = s.minimise(ctx, objectives[0]); err != nil || !found.feasible() {
				return found, err
			}
		}
	}
}

func (s *planSearch) minimiseOverKnownCuts(ctx context.Context, objectives []model.Expr) (optimum, error) {
	s.SetObjective(model.Minimize, objectives[0])
	solution, err := s.solver.Solve(ctx, s.Program)
	if errors.Is(err, model.ErrTooLarge) && s.options.Method == Full {
		count, _ := cuts.Count(context.WithoutCancel(ctx), s.problem.System)
		return optimum{}, fmt.Errorf("%w. Or, in place of all %v cuts, %s", err, count, s.problem.remedy())
	}
	if err != nil {
		return optimum{}, err
	}
	found := optimum{first: solution, certified: solution.Certified}
	switch {
	case solution.Status == model.Infeasible:
		return found, nil
	case solution.Status != model.Optimal:
		return optimum{}, fmt.Errorf("%w: %s calls the bounded program %s %s", model.ErrDisagreement, solution.Engine, s.Name, solution.Status)
	case len(objectives) == 1:
		found.plan, err = s.Plan(solution.Values)
		return found, err
	}
	defer s.restrict(solution)()
	later, err := s.minimiseOverKnownCuts(ctx, objectives[1:])
	if err != nil {
		return optimum{}, err
	}
	if !later.feasible() {
		return optimum{}, fmt.Errorf("%w: %s lost the optimum of %s that it had just found", model.ErrDisagreement, solution.Engine, s.Name)
	}
	found.plan, found.certified = later.plan, found.certified && later.certified
	return found, nil
}

// restrict narrows the program to the optima of its objective, until undo is called.
func (s *planSearch) restrict(solution *model.Solution) (undo func()) {
	if s.HasIntegers() {
		// An integer optimum has no duals, so a row holds it. Rows cannot be removed, so use a copy.
		original, originalCuts := s.Program, s.cuts
		s.Program = original.Clone()
		s.cuts = s.Family(originalCuts.Name, originalCuts.Meaning)
		_, objective := s.Objective()
		s.Family("optimal", "the first objective stays at its optimum").Add(objective, model.AtMost, solution.Objective)
		return func() { s.Program, s.cuts = original, originalCuts }
	}
	variables := slices.Clone(s.Variables())
	relations := make([]model.Relation, len(solution.Duals))
	for i, dual := range solution.Duals {
		relations[i], _ = s.RHS(dual.Row)
	}
	s.RestrictToOptima(solution)
	return func() {
		for v, variable := range variables {
			s.SetBounds(model.Var(v), variable.Lower, variable.Upper)
		}
		for i, dual := range solution.Duals {
			_, rhs := s.RHS(dual.Row)
			s.SetRHS(dual.Row, relations[i], rhs)
		}
	}
}

// addViolatedCuts adds, for each number of survivors, the least cut if it is below 1.
// If there is none, it adds nothing.
func (s *planSearch) addViolatedCuts(ctx context.Context, plan protect.Plan) error {
	whole, rows := rat.Int(1), s.NumRows()
	switch s.options.Method {
	case Stream:
		least, err := cuts.Scan(ctx, plan, cuts.ScanOptions{Jobs: s.options.Jobs, Progress: s.options.Scanned})
		if err != nil {
			return err
		}
		for _, found := range least {
			if found.Capacity.Cmp(whole) < 0 {
				s.addCut(found.Cut, s.NumRows())
			}
		}
	case Reduced:
		weakest, err := cuts.Weakest(ctx, plan)
		if err != nil {
			return err
		}
		for _, found := range weakest {
			if found.Capacity.Cmp(whole) < 0 && !s.learn(found.Essential) {
				return fmt.Errorf("%w: the answer of %s violates a cut that it was given", model.ErrDisagreement, s.solver.Name())
			}
		}
	}
	if s.NumRows() > rows {
		s.addCutsByStage(plan)
	}
	return nil
}

// addCutsByStage adds, for each α_p, the essential cut that seems to ask most of it. The least
// cuts by survivors tend to share one p, so alone they would mend one α a round. Any cut
// is valid, which is why floating point may choose these.
func (s *planSearch) addCutsByStage(plan protect.Plan) {
	n, k := s.problem.System.N(), s.problem.System.K()
	beta := make([]float64, n-k) // β_(k+1) first
	for i := range beta {
		beta[i] = plan.Beta(k + 1 + i).Float64()
	}
	for p := k + 1; p < n; p++ {
		neediest, need := 0, plan.Alpha(p).Float64()
		var slope, sent float64
		for m := p - 1; m >= k; m-- {
			slope += beta[m-k]
			sent += slope
			if asked := 1/float64(m) - sent; asked > need {
				neediest, need = m, asked
			}
		}
		if neediest != 0 {
			s.learn(cuts.Essential{Survivors: neediest, Stage: p})
		}
	}
}

// learn adds an essential cut, and reports whether it was new.
func (s *planSearch) learn(cut cuts.Essential) bool {
	if s.known[cut] {
		return false
	}
	s.known[cut] = true
	s.addEssential(cut)
	return true
}

package optimize

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Optimum is the answer to objectives in order.
type Optimum struct {
	Status model.Status
	// Solutions answers each objective among the optima of those before it. If Status is not
	// Optimal, the last one says why. Only the last one's point is sure to meet the unlisted rows.
	Solutions []*model.Solution
}

// First returns the answer to the first objective, whose duals prove its bound or infeasibility.
func (o Optimum) First() *model.Solution { return o.Solutions[0] }

// Last returns the answer to the last objective that was reached.
func (o Optimum) Last() *model.Solution { return o.Solutions[len(o.Solutions)-1] }

// Values returns the optimal point or, if unbounded, a feasible one.
func (o Optimum) Values() []rat.Rat { return o.Last().Values }

// Certified reports whether every step was proved exactly. It always is without integers.
func (o Optimum) Certified() bool {
	return !slices.ContainsFunc(o.Solutions, func(s *model.Solution) bool { return !s.Certified })
}

// Err returns nil for an optimum, and otherwise ErrInfeasible or ErrUnbounded.
func (o Optimum) Err() error {
	switch o.Status {
	case model.Infeasible:
		return ErrInfeasible
	case model.Unbounded:
		return ErrUnbounded
	}
	return nil
}

// Optimize takes each objective among the optima of those before it. With none, it finds any point.
// Apart from generated rows, it leaves the feasible set as it was.
func (s *Search) Optimize(ctx context.Context, objectives ...Objective) (Optimum, error) {
	if len(objectives) == 0 {
		objectives = []Objective{{}}
	}
	return s.generate(ctx, objectives, model.Bound{})
}

// generate adds rows until the optimum violates none. If some feasible point is known to reach
// attained, the search ends as soon as the first objective does: that proves the point optimal.
func (s *Search) generate(ctx context.Context, objectives []Objective, attained model.Bound) (Optimum, error) {
	// Later objectives are wasted while an earlier one still lacks rows, unless separating costs more.
	settled := 0
	for wanted := objectives; ; {
		found, err := s.overListedRows(ctx, s.Program, wanted, attained)
		if err != nil || found.Status == model.Infeasible || reaches(found.First(), attained) {
			return found, err
		}
		added, err := s.separate(ctx, found.Last())
		switch {
		case err != nil:
			return Optimum{}, err
		case added && !s.SlowToSeparate:
			wanted = objectives[:settled+1]
		case !added && len(wanted) < len(objectives):
			settled, wanted = len(wanted), objectives
		case !added:
			return found, nil
		}
	}
}

func reaches(solution *model.Solution, value model.Bound) bool {
	return value.Finite && solution.Status == model.Optimal && solution.Objective.Equal(value.Value)
}

func (s *Search) overListedRows(ctx context.Context, p *model.Program, objectives []Objective, attained model.Bound) (Optimum, error) {
	p.SetObjective(objectives[0].Sense, objectives[0].Terms)
	solution, err := s.solve(ctx, p)
	if err != nil {
		return Optimum{}, err
	}
	found := Optimum{solution.Status, []*model.Solution{solution}}
	if found.Status != model.Optimal || len(objectives) == 1 || reaches(solution, attained) {
		return found, nil
	}
	optima, undo := restrict(p, solution)
	defer undo()
	later, err := s.overListedRows(ctx, optima, objectives[1:], model.Bound{})
	if err != nil {
		return Optimum{}, err
	}
	if later.Status == model.Infeasible {
		return Optimum{}, fmt.Errorf("%w: %s lost the optimum of %s that it had just found", model.ErrDisagreement, solution.Engine, p.Name)
	}
	return Optimum{later.Status, append(found.Solutions, later.Solutions...)}, nil
}

// restrict returns the program of p's optima. That may be p itself, until undo is called.
func restrict(p *model.Program, optimum *model.Solution) (optima *model.Program, undo func()) {
	if p.HasIntegers() {
		optima = p.Clone() // rows cannot be removed
		sense, terms := p.Objective()
		KeepOptimal(optima, "optimal", Objective{sense, terms}, optimum)
		return optima, func() {}
	}
	variables := slices.Clone(p.Variables())
	relations := make([]model.Relation, len(optimum.Duals))
	for i, dual := range optimum.Duals {
		relations[i], _ = p.RHS(dual.Row)
	}
	p.RestrictToOptima(optimum)
	return p, func() {
		for v, variable := range variables {
			p.SetBounds(model.Var(v), variable.Lower, variable.Upper)
		}
		for i, dual := range optimum.Duals {
			_, rhs := p.RHS(dual.Row)
			p.SetRHS(dual.Row, relations[i], rhs)
		}
	}
}

// KeepOptimal narrows p to the optima of an objective, so that it can pose the next. An integer
// optimum has no duals to do that by, so a row of the named family holds it.
func KeepOptimal(p *model.Program, name string, objective Objective, optimum *model.Solution) {
	if !p.HasIntegers() {
		p.SetObjective(objective.Sense, objective.Terms)
		p.RestrictToOptima(optimum)
		return
	}
	family := p.Family(name, "an earlier objective stays at its optimum")
	if objective.Sense == model.Maximize {
		family.Require(model.GE(objective.Terms, model.Constant(optimum.Objective)))
	} else {
		family.Require(model.LE(objective.Terms, model.Constant(optimum.Objective)))
	}
}

// separate lists rows that the solution's ray or point violates, and reports whether there were any.
func (s *Search) separate(ctx context.Context, solution *model.Solution) (added bool, err error) {
	if s.Separate == nil {
		return false, nil
	}
	points := []Point{{Values: solution.Values}}
	if solution.Status == model.Unbounded {
		points = slices.Insert(points, 0, Point{Values: solution.Ray, Ray: true})
	}
	for _, point := range points {
		rows, err := s.Separate(ctx, point)
		if err != nil {
			return false, err
		}
		if len(rows) > 0 {
			return true, s.list(rows, point)
		}
	}
	return false, nil
}

// list adds rows. One of them must cut the point off, or the search would never end.
func (s *Search) list(rows []Row, point Point) error {
	cutOff := false
	for _, row := range rows {
		listed := row.AddTo(s.Program)
		cutOff = cutOff || point.violates(s.Program, listed)
	}
	if !cutOff {
		return fmt.Errorf("%w: a point of %s is said to violate rows that it meets", model.ErrDisagreement, s.Program.Name)
	}
	return s.Program.Err()
}

func (point Point) violates(p *model.Program, row model.Row) bool {
	relation, rhs := p.RHS(row)
	if point.Ray {
		rhs = rat.Rat{}
	}
	side := p.AppendTerms(nil, row).At(point.Values).Cmp(rhs)
	return side != 0 && side != int(relation)
}

package optimize

import (
	"context"
	"errors"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Range is the least and the greatest value of a variable.
type Range struct{ Least, Most rat.Rat }

// optimum is Optimize for one objective that must have an optimum, with duals.
func (s *Search) optimum(ctx context.Context, objective Objective) (*model.Solution, error) {
	if s.Program.HasIntegers() {
		return nil, errors.New("ranges and prices come from duals, which integer variables do not have")
	}
	found, err := s.Optimize(ctx, objective)
	if err != nil {
		return nil, err
	}
	return found.First(), found.Err()
}

// Narrow restricts a linear problem to the optima of the objective, for good, and returns the
// range of each term's variable over them. The coefficient, which must be positive, only scales
// the solves: one that brings the term near 1 suits a floating-point engine.
func (s *Search) Narrow(ctx context.Context, objective Objective, terms model.Expr) ([]Range, error) {
	best, err := s.optimum(ctx, objective)
	if err != nil {
		return nil, err
	}
	s.Program.RestrictToOptima(best)
	ranges := make([]Range, len(terms))
	for i, term := range terms {
		if IsFixed(s.Program.Variables()[term.Var]) {
			ranges[i] = Range{best.Values[term.Var], best.Values[term.Var]}
			continue
		}
		low, err := s.optimum(ctx, Least(model.Expr{term}))
		if err != nil {
			return nil, err
		}
		high, err := s.optimum(ctx, Most(model.Expr{term}))
		if err != nil {
			return nil, err
		}
		ranges[i] = Range{low.Values[term.Var], high.Values[term.Var]}
	}
	return ranges, nil
}

// IsFixed reports whether a variable's bounds leave it one value.
func IsFixed(v model.Variable) bool {
	return v.Lower.Finite && v.Upper.Finite && v.Lower.Value.Equal(v.Upper.Value)
}

// ShadowPrice returns how fast a linear problem's least cost falls as all listed inequalities of
// a family are loosened together. It is the exact slope just past their present right-hand sides;
// at a corner, a dual value alone could be anything between the two slopes.
func (s *Search) ShadowPrice(ctx context.Context, cost model.Expr, family string) (rat.Rat, error) {
	var rows []model.Row
	for row := range model.Row(s.Program.NumRows()) {
		if origin, _ := s.Program.Origin(row); origin.Name == family {
			rows = append(rows, row)
		}
	}
	here, price, err := s.tangent(ctx, cost, rows, rat.Rat{})
	if err != nil || price.IsZero() {
		return price, err
	}
	// The cost is convex and piecewise linear in the slack, so a tangent further on
	// has the slope sought once it passes through the optimum here.
	const shrink = 16
	for slack := rat.New(1, shrink); ; slack = slack.Quo(rat.Int(shrink)) {
		further, price, err := s.tangent(ctx, cost, rows, slack)
		if err != nil || further.Add(price.Mul(slack)).Equal(here) {
			return price, err
		}
	}
}

// tangent returns the least cost with the rows loosened by slack, and a dual price of more slack.
func (s *Search) tangent(ctx context.Context, cost model.Expr, rows []model.Row, slack rat.Rat) (least, price rat.Rat, err error) {
	loosen := func(slack rat.Rat) {
		for _, row := range rows {
			relation, rhs := s.Program.RHS(row)
			s.Program.SetRHS(row, relation, rhs.Sub(slack.Mul(rat.Int(int(relation)))))
		}
	}
	loosen(slack)
	defer loosen(slack.Neg())
	solution, err := s.optimum(ctx, Least(cost))
	if err != nil {
		return least, price, err
	}
	for _, dual := range solution.Duals {
		if _, found := slices.BinarySearch(rows, dual.Row); found {
			relation, _ := s.Program.RHS(dual.Row)
			price = price.Add(dual.Value.Mul(rat.Int(int(relation))))
		}
	}
	return solution.Objective, price, nil
}

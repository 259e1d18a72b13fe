package solver_test

import (
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// record keeps the best objective value of the feasible points it is shown.
type record struct {
	program *model.Program
	status  model.Status
	best    rat.Rat
}

func (r *record) try(point []rat.Rat) {
	if model.CheckPoint(r.program, point) != nil {
		return
	}
	sense, objective := r.program.Objective()
	value := objective.At(point)
	if r.status != model.Optimal || value.Cmp(r.best) > 0 == (sense == model.Maximize) {
		r.status, r.best = model.Optimal, value
	}
}

// tryVertices tries every vertex at which the first variables have the given values.
func (r *record) tryVertices(fixed []rat.Rat) {
	p, free := r.program, len(r.program.Variables())-len(fixed)
	if free == 0 {
		r.try(fixed)
		return
	}
	var planes [][]rat.Rat // the free variables' coefficients, then the right-hand side
	addPlane := func(terms model.Expr, rhs rat.Rat) {
		plane := make([]rat.Rat, free)
		for _, term := range terms {
			if j := int(term.Var); j < len(fixed) {
				rhs = rhs.Sub(term.Coef.Mul(fixed[j]))
			} else {
				plane[j-len(fixed)] = term.Coef
			}
		}
		planes = append(planes, append(plane, rhs))
	}
	for j := len(fixed); j < len(p.Variables()); j++ {
		addPlane(model.Sum(model.Var(j)), p.Variables()[j].Lower.Value)
		addPlane(model.Sum(model.Var(j)), p.Variables()[j].Upper.Value)
	}
	for row := range model.Row(p.NumRows()) {
		_, rhs := p.RHS(row)
		addPlane(p.AppendTerms(nil, row), rhs)
	}
	for _, chosen := range combin.Combinations(len(planes), free) {
		var system [][]rat.Rat
		for _, i := range chosen {
			system = append(system, slices.Clone(planes[i]))
		}
		if point := intersect(system); point != nil {
			r.try(slices.Concat(fixed, point))
		}
	}
}

// intersect is Gauss–Jordan elimination; it returns nil unless the planes meet in one point.
func intersect(system [][]rat.Rat) []rat.Rat {
	for c := range system {
		at := slices.IndexFunc(system[c:], func(row []rat.Rat) bool { return !row[c].IsZero() })
		if at < 0 {
			return nil
		}
		system[c], system[c+at] = system[c+at], system[c]
		for i, row := range system {
			factor := row[c].Quo(system[c][c])
			for j := range row {
				if i != c {
					row[j] = row[j].Sub(factor.Mul(system[c][j]))
				}
			}
		}
	}
	point := make([]rat.Rat, len(system))
	for c, row := range system {
		point[c] = row[len(system)].Quo(row[c])
	}
	return point
}

// bestVertex solves a linear program whose variables are all bounded.
func bestVertex(p *model.Program) (model.Status, rat.Rat) {
	r := record{program: p, status: model.Infeasible}
	r.tryVertices(nil)
	return r.status, r.best
}

// bestIntegerPoint solves a bounded program whose integer variables come first.
func bestIntegerPoint(p *model.Program) (model.Status, rat.Rat) {
	r := record{program: p, status: model.Infeasible}
	var extend func(fixed []rat.Rat)
	extend = func(fixed []rat.Rat) {
		if len(fixed) == len(p.Variables()) || !p.Variables()[len(fixed)].Integer {
			r.tryVertices(fixed)
			return
		}
		v := p.Variables()[len(fixed)]
		for x := v.Lower.Value; x.Cmp(v.Upper.Value) <= 0; x = x.Add(rat.Int(1)) {
			extend(append(fixed, x))
		}
	}
	extend(nil)
	return r.status, r.best
}

// gonumSimplex solves a program in standard form, unless gonum meets numerical trouble.
func gonumSimplex(p *model.Program) (status model.Status, best float64, decided bool) {
	c, b := make([]float64, len(p.Variables())), make([]float64, p.NumRows())
	a := mat.NewDense(len(b), len(c), nil)
	_, objective := p.Objective()
	for _, term := range objective {
		c[term.Var] = term.Coef.Float64()
	}
	for i := range b {
		_, rhs := p.RHS(model.Row(i))
		b[i] = rhs.Float64()
		for _, term := range p.AppendTerms(nil, model.Row(i)) {
			a.Set(i, int(term.Var), term.Coef.Float64())
		}
	}
	best, _, err := lp.Simplex(c, a, b, 1e-10, nil)
	switch {
	case errors.Is(err, lp.ErrInfeasible):
		return model.Infeasible, 0, true
	case errors.Is(err, lp.ErrUnbounded):
		return model.Unbounded, 0, true
	}
	return model.Optimal, best, err == nil
}

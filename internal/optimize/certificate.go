package optimize

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/model"
)

// Certificate is a linear program with a solution whose duals prove its optimum, or infeasibility.
type Certificate struct {
	Program  *model.Program
	Solution *model.Solution
}

// Certify restates the answer to a problem's first objective over the rows listed by now. Its bound
// holds for the whole problem; that its point meets the unlisted rows is not part of it.
func Certify(p *model.Program, first Objective, found Optimum) (Certificate, error) {
	switch {
	case p.HasIntegers():
		return Certificate{}, errors.New("a certificate proves a linear program, and this one has integer variables")
	case found.Status == model.Unbounded:
		return Certificate{}, errors.New("a certificate proves an optimum or infeasibility, and an objective is unbounded")
	}
	solution := *found.First()
	solution.Values = found.Values()
	certificate := Certificate{p.Clone(), &solution}
	certificate.Program.SetObjective(first.Sense, first.Terms)
	return certificate, nil
}

// Write writes the certificate as VIPR, under comments that say what it covers.
func (c Certificate) Write(w io.Writer, comments ...string) error {
	return vipr.Write(w, c.Program, c.Solution, comments...)
}

// CancelDefinitions completes a proof that weighs only p's inequalities. Each equation must define
// its last variable from earlier ones; it gets the weight that cancels that variable.
func CancelDefinitions(p *model.Program, duals []model.Multiplier) []model.Multiplier {
	costs := p.ReducedCosts(duals)
	for row := model.Row(p.NumRows()) - 1; row >= 0; row-- {
		if relation, _ := p.RHS(row); relation != model.Equal {
			continue
		}
		terms := p.AppendTerms(nil, row)
		if len(terms) == 0 {
			continue
		}
		defined := terms[len(terms)-1]
		weight := costs[defined.Var].Quo(defined.Coef)
		for _, term := range terms {
			costs[term.Var] = costs[term.Var].Sub(weight.Mul(term.Coef))
		}
		if !weight.IsZero() {
			duals = append(duals, model.Multiplier{Row: row, Value: weight})
		}
	}
	slices.SortFunc(duals, func(a, b model.Multiplier) int { return cmp.Compare(a.Row, b.Row) })
	return duals
}

package optimize

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// ErrNothingProved is wrapped by the error for a certificate of which there is nothing to write.
var ErrNothingProved = errors.New("there is nothing to prove")

// Certificate is a program with a solution that carries its proof: of an optimum, a range,
// infeasibility, or a ray.
type Certificate struct {
	Program  *model.Program
	Solution *model.Solution
	// Scope says in sentences what it covers.
	Scope []string
}

// Certify restates the answer to one of a problem's objectives over the rows listed by now, and rows
// that hold the earlier ones at their values. Its bound holds for the whole problem; that its point
// meets the unlisted rows is not part of it.
func Certify(p *model.Program, objectives []Objective, found Optimum, index int) (Certificate, error) {
	if index >= len(found.Solutions) {
		return Certificate{}, fmt.Errorf("%w of objective %d, as objective %d has no optimum", ErrNothingProved, index+1, len(found.Solutions))
	}
	p = p.Clone()
	for i, earlier := range objectives[:index] {
		hold(p, earlier, found.Solutions[i].Objective, i+1)
	}
	p.SetObjective(objectives[index].Sense, objectives[index].Terms)
	solution := *found.Solutions[index]
	var err error
	switch {
	case solution.Status == model.Unbounded:
	case p.HasIntegers():
		proof, err := ProofOf(p, &solution, found.Point())
		return Certificate{Program: p, Solution: proof}, err
	case index == 0:
		solution.Values = found.Values()
	default:
		solution.Values = found.Values()
		err = blendProofs(p, objectives[:index+1], found, &solution)
	}
	return Certificate{Program: p, Solution: &solution}, err
}

// Point returns the last feasible point that was found, or nil.
func (o Optimum) Point() []rat.Rat {
	for _, solution := range slices.Backward(o.Solutions) {
		if solution.Values != nil {
			return solution.Values
		}
	}
	return nil
}

// hold adds the row that keeps an objective from getting worse than a value.
func hold(p *model.Program, objective Objective, value rat.Rat, number int) {
	relation := model.AtMost
	if objective.Sense == model.Maximize {
		relation = model.AtLeast
	}
	p.Family("earlier_objective", "an earlier objective stays at its optimum").Add(objective.Terms, relation, value, number)
}

// ProofOf returns what the lemmas of an integer program's solution prove together with a point,
// or with its own if that is nil. A status that is only the solver's word is dropped.
func ProofOf(p *model.Program, found *model.Solution, point []rat.Rat) (*model.Solution, error) {
	proof := *found
	if point != nil {
		proof.Values = point
	}
	_, objective := p.Objective()
	switch {
	case proof.Certified && proof.Status == model.Infeasible && point == nil:
		return &proof, nil
	case proof.Values == nil && proof.Lemmas == nil:
		return nil, fmt.Errorf("%w: the search has found neither a point nor a bound", ErrNothingProved)
	case proof.Values == nil:
		proof.Status = model.Unknown
		return &proof, nil
	}
	proof.Status, proof.Objective = model.Feasible, objective.At(proof.Values)
	proof.Certified = proof.Bound.Finite && proof.Bound.Value.Equal(proof.Objective)
	if proof.Certified {
		proof.Status = model.Optimal
	}
	if found.Certified && !proof.Certified {
		return nil, fmt.Errorf("%w: the answer to %s is not the one that branch and bound proves", model.ErrDisagreement, p.Name)
	}
	return &proof, nil
}

// blendProofs gives a later objective of a linear program its duals on p, whose last rows hold the earlier ones.
//
// Its own duals hold only among the earlier optima. An earlier proof, less the row that holds its
// objective, adds up to 0 ≥ 0, so any multiple can be added. Large ones, the earliest largest, mend every sign.
func blendProofs(p *model.Program, objectives []Objective, found Optimum, solution *model.Solution) error {
	const squarings = 24
	last := len(objectives) - 1
	var err error
	for factor, tries := rat.Int(2), 0; tries < squarings; factor, tries = factor.Mul(factor), tries+1 {
		weights := map[model.Row]rat.Rat{}
		scale := rat.Int(1)
		for i := last; i >= 0; i-- {
			signed := scale
			if objectives[i].Sense != objectives[last].Sense {
				signed = scale.Neg()
			}
			for _, dual := range found.Solutions[i].Duals {
				weights[dual.Row] = weights[dual.Row].Add(dual.Value.Mul(signed))
			}
			if i < last {
				weights[model.Row(p.NumRows()-last+i)] = signed.Neg()
			}
			scale = scale.Mul(factor)
		}
		solution.Duals = nil
		for _, row := range slices.Sorted(maps.Keys(weights)) {
			if !weights[row].IsZero() {
				solution.Duals = append(solution.Duals, model.Multiplier{Row: row, Value: weights[row]})
			}
		}
		if err = model.Check(p, solution); err == nil {
			return nil
		}
	}
	return fmt.Errorf("%w: the proofs of the objectives of %s do not add up: %w", model.ErrDisagreement, p.Name, err)
}

// Claim says what the certificate proves of its objective, which has that name. Without a name there is none.
func (c Certificate) Claim(name string) string {
	s := c.Solution
	extreme, bounded, reached := "least", "at least", "at most"
	if sense, _ := c.Program.Objective(); sense == model.Maximize {
		extreme, bounded, reached = "greatest", reached, bounded
	}
	switch {
	case s.Status == model.Infeasible:
		return "that no point meets its rows"
	case s.Status == model.Unbounded:
		return "that " + name + " is unbounded"
	case name == "" && s.Status == model.Unknown:
		return "nothing of whether a point meets its rows"
	case name == "":
		return "that a point meets its rows"
	case s.Status == model.Optimal:
		return fmt.Sprintf("that the %s %s is %s", extreme, name, brief(s.Objective))
	}
	var ends []string
	if s.Bound.Finite {
		ends = append(ends, bounded+" "+brief(s.Bound.Value))
	}
	if s.Status == model.Feasible {
		ends = append(ends, reached+" "+brief(s.Objective))
	}
	return fmt.Sprintf("a range, not an optimum: the %s %s is %s", extreme, name, strings.Join(ends, " and "))
}

func brief(x rat.Rat) string {
	const longest, places = 60, 10
	if text := x.String(); len(text) <= longest {
		return text
	}
	return "about " + x.Decimal(places)
}

// Write writes the certificate as VIPR, under its scope.
func (c Certificate) Write(w io.Writer) error {
	return vipr.Write(w, c.Program, c.Solution, c.Scope...)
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

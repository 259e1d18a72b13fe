package branch

import (
	"math"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// box is the range of each variable, both exactly and in floating point.
type box struct {
	lower, upper []model.Bound
	low, high    []float64
}

func newBox(variables []model.Variable) box {
	n := len(variables)
	b := box{make([]model.Bound, n), make([]model.Bound, n), slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n)}
	for j, v := range variables {
		if v.Lower.Finite {
			b.narrow(model.Var(j), model.AtLeast, v.Lower.Value)
		}
		if v.Upper.Finite {
			b.narrow(model.Var(j), model.AtMost, v.Upper.Value)
		}
	}
	return b
}

// narrow adds a limit, unless there is a tighter one.
func (b *box) narrow(v model.Var, relation model.Relation, limit rat.Rat) {
	end, near := &b.lower[v], &b.low[v]
	if relation == model.AtMost {
		end, near = &b.upper[v], &b.high[v]
	}
	if !end.Finite || limit.Cmp(end.Value) == int(relation) {
		*end, *near = model.At(limit), approximate(limit)
	}
}

func (b *box) set(to *box) {
	copy(b.lower, to.lower)
	copy(b.upper, to.upper)
	copy(b.low, to.low)
	copy(b.high, to.high)
}

func (b *box) isEmptyAt(v model.Var) bool {
	return b.lower[v].Finite && b.upper[v].Finite && b.lower[v].Value.Cmp(b.upper[v].Value) > 0
}

// leastOf returns the least value of coef times variable j.
func (b *box) leastOf(j int, coef float64) float64 {
	switch {
	case coef == 0:
		return 0
	case coef > 0:
		return coef * b.low[j]
	}
	return coef * b.high[j]
}

// end returns the bound at which a term is least.
func (b *box) end(term model.Term) model.Bound {
	if term.Coef.Sign() > 0 {
		return b.lower[term.Var]
	}
	return b.upper[term.Var]
}

// least returns the sum of the terms' least values, and the number of terms that have none.
func (b *box) least(terms model.Expr) (sum rat.Rat, endless int) {
	for _, term := range terms {
		if end := b.end(term); end.Finite {
			sum = sum.Add(term.Coef.Mul(end.Value))
		} else {
			endless++
		}
	}
	return sum, endless
}

// boundPasses limits the sweeps over the rows for implied bounds.
const boundPasses = 50

// deriveBounds rounds the ranges of integers, and closes the open ranges that a row closes.
// A safe bound needs them: its rounding errors leave a little of every basic variable.
func (s *Search) deriveBounds() {
	open := 0
	for j, v := range s.program.Variables() {
		for _, sign := range []int{1, -1} {
			term := model.Var(j).Times(rat.Int(sign))
			if end := s.rootBox.end(term); !end.Finite {
				open++
			} else if v.Integer && !end.Value.IsInt() {
				s.addBound(term, end.Value.Mul(term.Coef), nil)
			}
		}
	}
	var terms model.Expr
	for pass, closed := 0, 1; s.guide != nil && pass < boundPasses && closed > 0 && open > 0; pass++ {
		closed = 0
		for r := range model.Row(s.program.NumRows()) {
			terms = s.program.AppendTerms(terms[:0], r)
			relation, rhs := s.program.RHS(r)
			if relation != model.AtLeast {
				closed += s.closeRanges(r, -1, terms, rhs)
			}
			if relation != model.AtMost {
				closed += s.closeRanges(r, 1, terms.Times(rat.Int(-1)), rhs.Neg())
			}
		}
		open -= closed
	}
}

// closeRanges uses terms ≤ most, which is row r times −sign, and returns the number of ranges closed.
func (s *Search) closeRanges(r model.Row, sign int, terms model.Expr, most rat.Rat) (closed int) {
	opposite := func(term model.Term) model.Term { return term.Var.Times(rat.Int(-term.Coef.Sign())) }
	isOpen := func(term model.Term) bool { return !s.rootBox.end(opposite(term)).Finite }
	if !slices.ContainsFunc(terms, isOpen) {
		return 0
	}
	sum, endless := s.rootBox.least(terms)
	for _, term := range terms {
		others, end := sum, s.rootBox.end(term)
		if !isOpen(term) || endless > 1 || endless == 1 && end.Finite {
			continue
		}
		if end.Finite {
			others = sum.Sub(term.Coef.Mul(end.Value))
		}
		least := others.Sub(most).Quo(term.Coef.Abs())
		if math.Abs(least.Float64()) < largestDerived {
			s.addBound(opposite(term), least, []model.Multiplier{{Row: r, Value: rat.Int(sign).Quo(term.Coef.Abs())}})
			closed++
		}
	}
	return closed
}

// largestDerived keeps out a bound so wide that it would upset the floating-point engine.
const largestDerived = 1e12

// addBound records that ±x, which is the term, is at least least, in a whole number.
func (s *Search) addBound(term model.Term, least rat.Rat, duals []model.Multiplier) {
	lemma := model.Lemma{Terms: model.Expr{term}, Least: least.Floor(), Proof: &model.Case{Duals: duals}}
	if s.program.Variables()[term.Var].Integer && !least.IsInt() {
		lemma.Least, lemma.Step = least.Ceil(), rat.Int(1)
	}
	s.lemmas = append(s.lemmas, lemma)
	s.rootBox.narrow(term.Var, model.Relation(term.Coef.Sign()), lemma.Least.Mul(term.Coef))
}

// refuteEquation looks for an equation whose terms step over its right-hand side, as 2x − 2y = 1 does.
// No tree could show that of integers without bounds.
func (s *Search) refuteEquation() {
	for r := range model.Row(s.program.NumRows()) {
		relation, rhs := s.program.RHS(r)
		if relation != model.Equal || rhs.IsZero() {
			continue
		}
		terms := s.program.AppendTerms(nil, r)
		step := stepOf(s.program, terms)
		if step.IsZero() || rhs.Quo(step).IsInt() {
			continue
		}
		s.root.proof = &proof{empty: true, duals: []model.Multiplier{{Row: r, Value: rat.Int(-1)}, {Row: s.nextRow(), Value: rat.Int(1)}}}
		s.lemmas = append(s.lemmas, model.Lemma{
			Terms: terms, Least: rhs.Quo(step).Ceil().Mul(step), Step: step,
			Proof: &model.Case{Duals: []model.Multiplier{{Row: r, Value: rat.Int(1)}}},
		})
		return
	}
}

// stepOf returns the greatest number that divides the terms at every integer point.
// It is 0 if there is none, or it is too fine to be of use.
func stepOf(p *model.Program, terms model.Expr) rat.Rat {
	const finestBits = 62
	num, den := new(big.Int), big.NewInt(1)
	for _, term := range terms {
		coef := term.Coef.Big()
		num.GCD(nil, nil, num, coef.Num())
		shared := new(big.Int).GCD(nil, nil, den, coef.Denom())
		den.Mul(den, shared.Quo(coef.Denom(), shared))
		if !p.Variables()[term.Var].Integer || den.BitLen() > finestBits {
			return rat.Rat{}
		}
	}
	return rat.FromBigInt(num).Quo(rat.FromBigInt(den))
}

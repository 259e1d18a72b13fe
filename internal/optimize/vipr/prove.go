package vipr

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

var errNoProof = errors.New("the solution carries no proof of its answer, so there is no certificate to write")

// inequality is a written constraint that later ones can use.
type inequality struct {
	index    int
	terms    model.Expr
	relation model.Relation
	rhs      rat.Rat
}

// limit is the written constraint "coef times a variable compares with coef·value". The zero limit is none.
type limit struct {
	index       int
	coef, value rat.Rat
}

func (l limit) exists() bool { return !l.coef.IsZero() }

type weight struct {
	constraint int
	value      rat.Rat
}

// goal is the sum that a lemma bounds from below. It is written times sign.
type goal struct {
	terms model.Expr
	sign  rat.Rat
	text  string
}

// finding is a written constraint: that the goal is at least least, or else a contradiction.
type finding struct {
	index  int
	least  rat.Rat
	absurd bool
}

// derivations returns the number of lines that the lemmas take.
func derivations(lemmas []model.Lemma) (count int) {
	var lines func(part *model.Case) int
	lines = func(part *model.Case) int {
		if part == nil || part.Split == nil {
			return 1
		}
		return 3 + lines(part.Below) + lines(part.Above)
	}
	for _, lemma := range lemmas {
		count += lines(lemma.Proof) + 1
		if !lemma.Step.IsZero() {
			count++
		}
	}
	return count
}

// derive writes a line, and returns the index of its constraint.
func (w *writer) derive(name, constraint, reason string) int {
	if name == "" {
		name = fmt.Sprint("d", w.next)
	}
	fmt.Fprintf(w, "%s %s { %s } -1\n", name, constraint, reason)
	w.next++
	return w.next - 1
}

func (g goal) atLeast(least rat.Rat) string {
	return fmt.Sprintf("%c %s %s", "LEG"[g.sign.Sign()+1], least.Mul(g.sign), g.text)
}

func (g goal) state(f finding) string {
	if f.absurd {
		return fmt.Sprintf("%c %s 0", "LEG"[g.sign.Sign()+1], g.sign)
	}
	return g.atLeast(f.least)
}

func newGoal(terms model.Expr, sign rat.Rat) goal {
	return goal{terms, sign, string(appendVector(nil, terms.Times(sign)))}
}

// lemma writes the cases, then the rounding if there is any, and then the lemma itself.
func (w *writer) lemma(name string, lemma model.Lemma, g goal) error {
	found, err := w.settle(lemma.Proof, g)
	if err != nil {
		return err
	}
	factor := rat.Int(1)
	if step := lemma.Step; !step.IsZero() {
		steps, whole := newGoal(g.terms.Times(factor.Quo(step)), g.sign), found.least.Quo(step).Ceil()
		if found.absurd {
			whole = lemma.Least.Quo(step).Ceil()
		}
		index := w.derive("", steps.atLeast(whole), fmt.Sprintf("rnd 1  %d %s", found.index, factor.Quo(step)))
		found, factor = finding{index: index, least: whole.Mul(step)}, step
	}
	if !found.absurd && found.least.Cmp(lemma.Least) < 0 {
		return errNoProof
	}
	index := w.derive(name, g.atLeast(lemma.Least), fmt.Sprintf("lin 1  %d %s", found.index, factor))
	w.admit(inequality{index, lemma.Terms, model.AtLeast, lemma.Least})
	return nil
}

// admit makes a written constraint the next row, until undo is called.
func (w *writer) admit(row inequality) (undo func()) {
	count := len(w.derived)
	w.derived = append(w.derived, row)
	if len(row.terms) != 1 {
		return func() { w.derived = w.derived[:count] }
	}
	term := row.terms[0]
	inward := int(row.relation) * term.Coef.Sign()
	end := &w.limits[term.Var][(1-inward)/2]
	before := *end
	if value := row.rhs.Quo(term.Coef); !end.exists() || value.Cmp(end.value) == inward {
		*end = limit{row.index, term.Coef, value}
	}
	return func() { w.derived, *end = w.derived[:count], before }
}

// settle writes what a case proves.
func (w *writer) settle(part *model.Case, g goal) (finding, error) {
	if part == nil {
		return finding{}, errNoProof
	}
	if part.Split == nil {
		weights, found, err := w.combine(part, g)
		if err == nil {
			found.index = w.derive("", g.state(found), linear(weights, g.sign))
		}
		return found, err
	}
	var sides [2]finding
	var assumed [2]int
	for i, side := range []*model.Case{part.Below, part.Above} {
		row := inequality{terms: part.Split, relation: model.Relation(2*i - 1), rhs: part.Floor.Add(rat.Int(i))}
		row.index = w.derive("", fmt.Sprintf("%c %s %s", "LG"[i], row.rhs, appendVector(nil, row.terms)), "asm")
		undo := w.admit(row)
		found, err := w.settle(side, g)
		if err != nil {
			return finding{}, err
		}
		undo()
		sides[i], assumed[i] = found, row.index
	}
	weaker := sides[0]
	if weaker.absurd || !sides[1].absurd && sides[1].least.Cmp(weaker.least) < 0 {
		weaker = sides[1]
	}
	weaker.index = w.derive("", g.state(weaker), fmt.Sprintf("uns %d %d  %d %d", sides[0].index, assumed[0], sides[1].index, assumed[1]))
	return weaker, nil
}

// combine returns the weights with which rows and bounds add up to a bound on the goal, or to a contradiction.
func (w *writer) combine(leaf *model.Case, g goal) ([]weight, finding, error) {
	rest := make([]rat.Rat, len(w.limits))
	if !leaf.Empty {
		for _, term := range g.terms {
			rest[term.Var] = term.Coef
		}
	} else if weights := w.crossedLimits(); weights != nil {
		return weights, finding{absurd: true}, nil
	}
	var weights []weight
	var total rat.Rat
	for _, dual := range leaf.Duals {
		row, exists := w.row(dual.Row)
		if !exists || int(row.relation)*dual.Value.Sign() < 0 {
			return nil, finding{}, errNoProof
		}
		for _, term := range row.terms {
			rest[term.Var] = rest[term.Var].Sub(dual.Value.Mul(term.Coef))
		}
		weights = append(weights, weight{row.index, dual.Value})
		total = total.Add(dual.Value.Mul(row.rhs))
	}
	// The bounds make up what the rows leave of the goal.
	for v, value := range rest {
		if value.IsZero() {
			continue
		}
		end := w.limits[v][(1-value.Sign())/2]
		if !end.exists() {
			return nil, finding{}, errNoProof
		}
		weights = append(weights, weight{end.index, value.Quo(end.coef)})
		total = total.Add(value.Mul(end.value))
	}
	if leaf.Empty && total.Sign() <= 0 {
		return nil, finding{}, errNoProof
	}
	return weights, finding{least: total, absurd: leaf.Empty}, nil
}

// crossedLimits returns the weights that add up an empty range to 0 ≥ 1, or nil.
func (w *writer) crossedLimits() []weight {
	for _, ends := range w.limits {
		lower, upper := ends[0], ends[1]
		if lower.exists() && upper.exists() && lower.value.Cmp(upper.value) > 0 {
			share := rat.Int(1).Quo(lower.value.Sub(upper.value))
			return []weight{{lower.index, share.Quo(lower.coef)}, {upper.index, share.Neg().Quo(upper.coef)}}
		}
	}
	return nil
}

// row returns a row of the program or the proof. Its terms last until the next call.
func (w *writer) row(r model.Row) (row inequality, exists bool) {
	switch at := int(r) - w.program.NumRows(); {
	case r < 0 || at >= len(w.derived):
		return inequality{}, false
	case at >= 0:
		return w.derived[at], true
	}
	w.terms = w.program.AppendTerms(w.terms[:0], r)
	relation, rhs := w.program.RHS(r)
	return inequality{w.bounds + int(r), w.terms, relation, rhs}, true
}

// linear returns the reason that adds up constraints, with the weights times a factor.
func linear(weights []weight, factor rat.Rat) string {
	slices.SortStableFunc(weights, func(a, b weight) int { return a.constraint - b.constraint })
	var merged []weight // VIPR lists a constraint once
	for _, next := range weights {
		if last := len(merged) - 1; last >= 0 && merged[last].constraint == next.constraint {
			merged[last].value = merged[last].value.Add(next.value)
		} else {
			merged = append(merged, next)
		}
	}
	text := fmt.Append(nil, "lin ", len(merged))
	for _, weight := range merged {
		text = fmt.Appendf(text, "  %d %s", weight.constraint, weight.value.Mul(factor))
	}
	return string(text)
}

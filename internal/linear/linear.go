// Package linear has sums of a program's variables with a constant, such as 2·alpha + 1/3.
package linear

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Form is Terms + Constant. Like its parts it is a value, which no method changes.
type Form struct {
	Terms    model.Expr
	Constant rat.Rat
}

// Number returns the form without variables.
func Number(value rat.Rat) Form { return Form{Constant: value} }

// Of returns the form without a constant.
func Of(terms model.Expr) Form { return Form{Terms: terms} }

// Add returns f + g, in time that follows the length of g.
func (f Form) Add(g Form) Form {
	for _, term := range g.Terms {
		f.Terms = f.Terms.Plus(term.Coef, term.Var)
	}
	f.Constant = f.Constant.Add(g.Constant)
	return f
}

// Sub returns f − g.
func (f Form) Sub(g Form) Form { return f.Add(g.Times(rat.Int(-1))) }

// Times returns factor·f.
func (f Form) Times(factor rat.Rat) Form { return Form{f.Terms.Times(factor), f.Constant.Mul(factor)} }

// Collected returns f with one term for each variable that matters, in the variables' order.
func (f Form) Collected() Form {
	sorted := slices.Clone(f.Terms)
	slices.SortFunc(sorted, func(a, b model.Term) int { return cmp.Compare(a.Var, b.Var) })
	terms := sorted[:0]
	for _, term := range sorted {
		if last := len(terms) - 1; last >= 0 && terms[last].Var == term.Var {
			terms[last].Coef = terms[last].Coef.Add(term.Coef)
		} else {
			terms = append(terms, term)
		}
	}
	f.Terms = slices.DeleteFunc(terms, func(term model.Term) bool { return term.Coef.IsZero() })
	return f
}

// Coefficient returns how much of a variable f has.
func (f Form) Coefficient(v model.Var) rat.Rat {
	var sum rat.Rat
	for _, term := range f.Terms {
		if term.Var == v {
			sum = sum.Add(term.Coef)
		}
	}
	return sum
}

// At evaluates f at the values, which are indexed by Var.
func (f Form) At(values []rat.Rat) rat.Rat { return f.Terms.At(values).Add(f.Constant) }

// Side returns f as one side of a constraint.
func (f Form) Side() model.Side { return model.Total(f.Terms, model.Constant(f.Constant)) }

// Key is equal for two forms if and only if they are the same function.
func (f Form) Key() string {
	return f.Text(func(v model.Var) string { return "x" + strconv.Itoa(int(v)) })
}

// Text writes f as a model file would: "2*alpha - beta + 1/3".
func (f Form) Text(name func(model.Var) string) string {
	var text strings.Builder
	write := func(coef rat.Rat, variable string) {
		switch {
		case coef.Sign() < 0 && text.Len() == 0:
			text.WriteString("-")
		case coef.Sign() < 0:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		}
		switch size := coef.Abs(); {
		case variable == "":
			text.WriteString(size.String())
		case size.Equal(rat.Int(1)):
			text.WriteString(variable)
		default:
			text.WriteString(size.String() + "*" + variable)
		}
	}
	for _, term := range f.Collected().Terms {
		write(term.Coef, name(term.Var))
	}
	if !f.Constant.IsZero() || text.Len() == 0 {
		write(f.Constant, "")
	}
	return text.String()
}

// NamesIn returns the function that names p's variables, for Text.
func NamesIn(p *model.Program) func(model.Var) string {
	return func(v model.Var) string { return p.Variables()[v].Name }
}

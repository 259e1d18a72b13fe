package guess

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/rat"
)

// printer writes formulas in the language of check, or in LaTeX.
type printer struct {
	latex bool
	names []string
	// points decide the signs of factors.
	points []point
}

// pick returns the format of the printer's language, filled in.
func (w printer) pick(plain, latex string, args ...any) string {
	if w.latex {
		return fmt.Sprintf(latex, args...)
	}
	return fmt.Sprintf(plain, args...)
}

func (w printer) formula(f *formula) string {
	if f.second == nil {
		return w.piece(f.first)
	}
	return w.pick("if %s then %s else %s", `\begin{cases} %[2]s & \text{if } %[1]s \\ %[3]s & \text{otherwise} \end{cases}`,
		w.condition(*f.condition), w.piece(f.first), w.piece(f.second))
}

// condition writes each parameter on the side where it is positive, with the first on the left.
func (w printer) condition(c condition) string {
	left, right := polynomial{}, polynomial{}
	for m, slope := range c.form.polynomial() {
		if slope.Sign() > 0 {
			left.add(m, slope)
		} else {
			right.add(m, slope.Neg())
		}
	}
	strict, weak := "<", w.pick("<=", `\le`)
	if c.form.slopes[c.form.first()] > 0 {
		right.add(monomial{}, c.bound)
	} else {
		left.add(monomial{}, c.bound.Neg())
		left, right = right, left
		strict, weak = ">", w.pick(">=", `\ge`)
	}
	sign := weak
	if c.strict {
		sign = strict
	}
	return w.polynomial(left, w.parameters()) + " " + sign + " " + w.polynomial(right, w.parameters())
}

// summand is a term's text without its sign.
type summand struct {
	text     string
	negative bool
}

// sum starts with a positive term if there is one, as in 1 - k.
func sum(terms []summand) string {
	if len(terms) == 0 {
		return "0"
	}
	first := max(slices.IndexFunc(terms, func(t summand) bool { return !t.negative }), 0)
	text := terms[first].text
	if terms[first].negative {
		text = "-" + text
	}
	for i, t := range terms {
		switch {
		case i == first:
		case t.negative:
			text += " - " + t.text
		default:
			text += " + " + t.text
		}
	}
	return text
}

func (w printer) piece(p *piece) string {
	var variables []string
	for _, a := range p.variables {
		variables = append(variables, w.atom(a))
	}
	values := w.valuesOf(p)
	var terms []summand
	if len(p.numerator) > 0 {
		q := newQuotient(p.numerator, p.denominator, values)
		if len(q.above) == 1 && len(q.below) == 0 && q.scale.Abs().Equal(rat.Int(1)) {
			terms = w.terms(q.above[0].scaled(q.scale), variables)
		} else {
			terms = []summand{{w.quotient(q, variables, ""), q.scale.Sign() < 0}}
		}
	}

	// Harmonic numbers share a coefficient where they can, as in 2*(harmonic(n) - harmonic(k)).
	var coefficients []quotient
	var groups [][]summand
	for i, h := range p.harmonics {
		q := newQuotient(p.coefficients[i], p.denominator, values)
		group := slices.IndexFunc(coefficients, q.equalButForSign)
		if group < 0 {
			group = len(groups)
			coefficients = append(coefficients, q)
			groups = append(groups, nil)
		}
		groups[group] = append(groups[group], summand{w.atom(h), q.scale.Sign() < 0})
	}
	for i, group := range groups {
		term := group[0]
		if len(group) > 1 {
			term = summand{text: "(" + sum(group) + ")"}
		}
		term.text = w.quotient(coefficients[i], variables, term.text)
		terms = append(terms, term)
	}
	return sum(terms)
}

// valuesOf returns the values of a piece's variables at the points where it is right.
func (w printer) valuesOf(p *piece) (values [][]rat.Rat) {
	for i, point := range w.points {
		if !p.agrees[i] {
			continue
		}
		at := make([]rat.Rat, len(p.variables))
		for j, a := range p.variables {
			at[j], _ = a.inner(point.at)
		}
		values = append(values, at)
	}
	return values
}

// quotient writes the size of q, times a further factor unless that is empty.
func (w printer) quotient(q quotient, variables []string, further string) string {
	scale := q.scale.Abs().Big()
	above := w.factors(scale.Num().String(), q.above, variables)
	below := w.factors(scale.Denom().String(), q.below, variables)
	if further != "" {
		above = append(above, further)
	}
	top, bottom := w.product(above), w.product(below)
	if w.latex && further == "" && len(above) == 1 && len(q.above) == 1 {
		top = w.polynomial(q.above[0], variables)
	}
	switch {
	case len(below) == 0:
		return top
	case w.latex && len(below) == 1 && len(q.below) == 1:
		bottom = w.polynomial(q.below[0], variables)
	case !w.latex && len(below) > 1:
		bottom = "(" + bottom + ")"
	}
	return w.pick("%s/%s", `\frac{%s}{%s}`, top, bottom)
}

// factors writes a whole number, unless it is 1, and polynomials, of which equal ones are adjacent.
func (w printer) factors(number string, polynomials []polynomial, variables []string) (texts []string) {
	if number != "1" {
		texts = append(texts, number)
	}
	for len(polynomials) > 0 {
		count := 1
		for count < len(polynomials) && polynomials[count].equal(polynomials[0]) {
			count++
		}
		text := w.polynomial(polynomials[0], variables)
		if len(polynomials[0]) > 1 {
			text = "(" + text + ")"
		}
		texts = append(texts, w.power(text, count))
		polynomials = polynomials[count:]
	}
	return texts
}

func (w printer) product(factors []string) string {
	if len(factors) == 0 {
		return "1"
	}
	return strings.Join(factors, w.pick("*", " "))
}

func (w printer) power(base string, exponent int) string {
	if exponent == 1 {
		return base
	}
	return w.pick("%s^%d", "%s^{%d}", base, exponent)
}

func (w printer) polynomial(p polynomial, variables []string) string {
	return sum(w.terms(p, variables))
}

func (w printer) terms(p polynomial, variables []string) (terms []summand) {
	monomials := p.monomials()
	slices.SortStableFunc(monomials, func(a, b monomial) int {
		return cmp.Or(cmp.Compare(b.degree(), a.degree()), cmp.Compare(p[b].Sign(), p[a].Sign()))
	})
	for _, m := range monomials {
		var factors []string
		if size := p[m].Abs().String(); size != "1" {
			factors = append(factors, size)
		}
		for i, name := range variables {
			if m[i] > 0 {
				factors = append(factors, w.power(name, int(m[i])))
			}
		}
		terms = append(terms, summand{w.product(factors), p[m].Sign() < 0})
	}
	return terms
}

func (w printer) atom(a *atom) string {
	form := a.form.polynomial()
	text := w.polynomial(form, w.parameters())
	if a.rounding != unrounded {
		if len(form) > 1 {
			text = "(" + text + ")"
		}
		divisor := w.polynomial(a.divisor.polynomial(), w.parameters())
		text = w.pick("%s(%s/%s)", `\l%[1]s %[2]s/%[3]s \r%[1]s`, a.rounding, text, divisor)
	}
	if a.harmonic {
		return w.pick("harmonic(%s)", "H_{%s}", text)
	}
	return text
}

var greek = strings.Fields("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega")

func (w printer) parameters() []string {
	if !w.latex {
		return w.names
	}
	names := make([]string, len(w.names))
	for i, name := range w.names {
		switch escaped := escape.LaTeX(name); {
		case len(escaped) == 1:
			names[i] = name
		case slices.Contains(greek, name):
			names[i] = `\` + name
		default:
			names[i] = `\textit{` + escaped + `}`
		}
	}
	return names
}

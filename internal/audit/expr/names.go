package expr

import (
	"maps"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/suggest"
)

// anyNumber is the arity of a function that takes two arguments or more.
const anyNumber = -1

var functions = map[string]struct {
	arity int
	usage string
}{
	"min": {anyNumber, "min(a, b, ...)"}, "max": {anyNumber, "max(a, b, ...)"},
	"abs": {1, "abs(x)"}, "floor": {1, "floor(x)"}, "ceil": {1, "ceil(x)"}, "sqrt": {1, "sqrt(x)"}, "mod": {2, "mod(a, b)"},
	"binomial": {2, "binomial(n, k)"}, "harmonic": {1, "harmonic(n)"}, "factorial": {1, "factorial(n)"},
}

// folds run over a range. The value says whether the term is a condition.
var folds = map[string]bool{"sum": false, "prod": false, "min": false, "max": false, "all": true, "any": true}

// named reads what starts with a name: a variable, a quantity, a range or a function call.
func (p *parser) named(name token) *node {
	n := &node{text: name.text, from: name.from, to: name.to, at: name.from}
	if n.index = slices.Index(p.variables, name.text); n.index >= 0 {
		n.kind = variableNode
		return n
	}
	function, isFunction := functions[name.text]
	_, isFold := folds[name.text]
	// A plain quantity may share its name with a function: a bracket tells them apart.
	n.index = p.quantity(name.text)
	isCall := (isFunction || isFold) && p.peek().is("(")
	if n.index >= 0 && (!isCall || len(p.names[n.index].Arguments) > 0) {
		quantity := p.names[n.index]
		n.kind, n.truth = quantityNode, quantity.Truth
		if len(quantity.Arguments) > 0 {
			p.call(n, len(quantity.Arguments), quantity.String())
		}
		return n
	}
	if isFold && (!isFunction || p.ahead(2).is("=", "in")) {
		return p.fold(n)
	}
	if !isFunction {
		p.unknown(name)
	}
	n.kind = functionNode
	p.call(n, function.arity, function.usage)
	return n
}

func (p *parser) quantity(name string) int {
	return slices.IndexFunc(p.names, func(n Name) bool { return n.Name == name })
}

func (p *parser) call(n *node, arity int, usage string) {
	if p.peek().is("(") {
		n.args, n.to = p.arguments()
	}
	if len(n.args) != arity && (arity != anyNumber || len(n.args) < 2) {
		fail(n.at, "%s is used as %s", n.text, usage)
	}
	for _, arg := range n.args {
		typed(arg, false)
	}
}

// fold reads the rest of sum(i = 1..n, term), sum(i in 1..n, term) or sum(i, 1, n, term).
func (p *parser) fold(n *node) *node {
	demand := func(ok bool) {
		if !ok {
			fail(p.peek().from, "%s is used as %[1]s(i = FIRST..LAST, TERM)", n.text)
		}
	}
	demand(p.accept("(") && p.peek().kind == nameToken && p.ahead(1).is("=", "in", ","))
	variable := p.take()
	if slices.Contains(p.variables, variable.text) || p.quantity(variable.text) >= 0 {
		fail(variable.from, "%s already has a meaning here; give the range's variable another name", variable.text)
	}
	p.take()
	first := typed(p.expression(), false)
	demand(p.accept("..", ","))
	last := typed(p.expression(), false)
	demand(p.accept(","))

	n.kind, n.truth, n.variable, n.index = rangeNode, folds[n.text], variable.text, len(p.variables)
	p.variables = append(p.variables, variable.text)
	p.slots = max(p.slots, len(p.variables))
	n.args = []*node{first, last, typed(p.expression(), n.truth)}
	p.variables = p.variables[:n.index]
	n.to = p.expect(")").to
	return n
}

// usualNames maps what other tools and the papers call a function to its name here.
var usualNames = map[string]string{"C": "binomial", "choose": "binomial", "binom": "binomial", "H": "harmonic", "forall": "all", "exists": "any"}

func (p *parser) unknown(name token) {
	known := slices.Clone(p.variables)
	for _, quantity := range p.names {
		known = append(known, quantity.Name)
	}
	known = slices.Concat(known, slices.Sorted(maps.Keys(functions)), slices.Sorted(maps.Keys(folds)))
	nearest := usualNames[name.text]
	if nearest == "" {
		nearest = suggest.Nearest(name.text, known)
	}
	if nearest == "" {
		fail(name.from, "unknown name %.40q; --help lists the names", name.text)
	}
	fail(name.from, "unknown name %.40q; did you mean %s?", name.text, nearest)
}

package expr

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/rat"
)

type evaluator struct {
	calculator
	names     []Name
	lookup    Lookup
	variables []binding // by slot; the first depth of them are in scope
	depth     int
	constants map[int]rat.Rat // the quantities without arguments that have been looked up
	tracing   bool
	last      *compared
}

type binding struct {
	name  string
	value int
}

// compared records a comparison for Explain.
type compared struct {
	node        *node
	left, right number
	sign        int
	bindings    []string
}

func (t *tree) evaluator(ctx context.Context, lookup Lookup) *evaluator {
	return &evaluator{
		calculator: calculator{ctx: ctx}, names: t.names, lookup: lookup,
		variables: make([]binding, t.slots), constants: map[int]rat.Rat{},
	}
}

func (e *evaluator) truth(n *node) bool {
	e.spend(1)
	switch n.kind {
	case quantityNode:
		holds := !e.quantity(n).IsZero()
		e.last = nil
		return holds
	case comparisonNode:
		return e.comparison(n)
	case conditionalNode:
		return e.truth(e.branch(n))
	case rangeNode:
		// "all" ends at the first false term, and "any" at the first true one.
		undecided := n.text == "all"
		result := undecided
		e.each(n, func(term *node) bool {
			result = e.truth(term)
			return result == undecided
		})
		return result
	}
	first := e.truth(n.args[0])
	switch n.text {
	case "not":
		return !first
	case "and":
		return first && e.truth(n.args[1])
	case "or":
		return first || e.truth(n.args[1])
	case "implies":
		return !first || e.truth(n.args[1])
	}
	return (first == e.truth(n.args[1])) == (n.text == "==")
}

func (e *evaluator) comparison(n *node) bool {
	left, right := e.number(n.args[0]), e.number(n.args[1])
	e.at = n.at
	sign := e.compare(left, right)
	if e.tracing {
		e.last = &compared{node: n, left: left, right: right, sign: sign}
		for _, variable := range e.variables[:e.depth] {
			e.last.bindings = append(e.last.bindings, fmt.Sprintf("%s = %d", variable.name, variable.value))
		}
	}
	switch n.text {
	case "==":
		return sign == 0
	case "!=":
		return sign != 0
	case "<":
		return sign < 0
	case "<=":
		return sign <= 0
	case ">":
		return sign > 0
	}
	return sign >= 0
}

func (e *evaluator) branch(n *node) *node {
	if e.truth(n.args[0]) {
		return n.args[1]
	}
	return n.args[2]
}

func (e *evaluator) number(n *node) number {
	e.spend(1)
	switch n.kind {
	case literalNode:
		return rational(n.value)
	case variableNode:
		return integer(e.variables[n.index].value)
	case quantityNode:
		return rational(e.quantity(n))
	case conditionalNode:
		return e.number(e.branch(n))
	case rangeNode:
		return e.fold(n)
	}
	first := e.number(n.args[0])
	if len(n.args) == 1 {
		e.at = n.at
		return e.unary(n.text, first)
	}
	for _, arg := range n.args[1:] {
		next := e.number(arg)
		e.at = n.at
		first = e.binary(n.text, first, next)
	}
	return first
}

func (e *evaluator) quantity(n *node) rat.Rat {
	if value, known := e.constants[n.index]; known {
		return value
	}
	var arguments []rat.Rat
	for _, arg := range n.args {
		if !e.names[n.index].Fractional {
			arguments = append(arguments, rat.Int(e.wholeValue(arg, "an index")))
			continue
		}
		value := e.number(arg)
		if value.ext != nil {
			fail(arg.from, "%s takes a rational number; leave the square root out", n.text)
		}
		arguments = append(arguments, value.rational)
	}
	e.at = n.at
	e.spend(e.names[n.index].Steps)
	value, err := e.lookup(n.index, arguments)
	if err != nil {
		fail(n.at, "%w", err)
	}
	if len(n.args) == 0 {
		e.constants[n.index] = value
	}
	return value
}

func (e *evaluator) wholeValue(n *node, role string) int {
	value := e.number(n)
	e.at = n.from
	return e.whole(value, role)
}

// each visits the term for each value of a range's variable, while visit returns true.
func (e *evaluator) each(n *node, visit func(term *node) bool) {
	first, last := e.wholeValue(n.args[0], "the start of a range"), e.wholeValue(n.args[1], "the end of a range")
	if last-first >= MaxTerms {
		fail(n.at, "this range has %d values, past the limit of %d; shorten it", last-first+1, MaxTerms)
	}
	e.depth++
	for value := first; value <= last; value++ {
		e.variables[n.index] = binding{n.variable, value}
		if !visit(n.args[2]) {
			break
		}
	}
	e.depth--
}

func (e *evaluator) fold(n *node) number {
	var total number
	empty := true
	e.each(n, func(term *node) bool {
		value := e.number(term)
		if e.at = n.at; !empty {
			value = e.binary(n.text, total, value)
		}
		total, empty = value, false
		return true
	})
	switch {
	case !empty || n.text == "sum":
		return total
	case n.text != "prod":
		fail(n.at, "%s of an empty range has no value", n.text)
	}
	return integer(1)
}

package expr

import (
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

type nodeKind int8

const (
	literalNode     nodeKind = iota
	variableNode             // index is its slot
	quantityNode             // index is its position in the names
	operatorNode             // arithmetic or logic, named by text
	comparisonNode           // named by text
	conditionalNode          // args are the condition and the two branches
	functionNode             // named by text
	rangeNode                // named by text; args are first, last and the term; index is the variable's slot
)

// node is the part source[from:to] of an expression. Errors point to at.
type node struct {
	kind         nodeKind
	text         string
	variable     string
	index        int
	value        rat.Rat
	args         []*node
	truth        bool // a condition rather than a number
	from, to, at int
}

func (n *node) uses(match func(name int) bool) bool {
	return n.kind == quantityNode && match(n.index) || slices.ContainsFunc(n.args, func(arg *node) bool { return arg.uses(match) })
}

// parser descends from the loosest operator to the tightest, and checks types on the way up.
type parser struct {
	source    []rune
	tokens    []token
	next      int
	names     []Name
	variables []string // of the ranges around the present place; a variable's slot is its position
	slots     int
	depth     int
}

func (p *parser) peek() token { return p.ahead(0) }

func (p *parser) ahead(distance int) token { return p.tokens[min(p.next+distance, len(p.tokens)-1)] }

func (t token) is(symbols ...string) bool {
	return t.kind == symbolToken && slices.Contains(symbols, t.text)
}

func (p *parser) take() token {
	taken := p.peek()
	p.next++
	return taken
}

func (p *parser) accept(symbols ...string) bool {
	found := p.peek().is(symbols...)
	if found {
		p.next++
	}
	return found
}

func (p *parser) expect(symbol string) token {
	if !p.peek().is(symbol) {
		p.unexpected(`"` + symbol + `"`)
	}
	return p.take()
}

func (p *parser) unexpected(wanted string) {
	found := p.peek()
	if found.kind == endToken {
		fail(found.from, "the expression ends too soon; %s should follow", wanted)
	}
	if p.next > 0 && (found.kind != symbolToken || found.is("(")) {
		if before := p.tokens[p.next-1]; before.kind != symbolToken || before.is(")") {
			fail(found.from, "an operator is missing before %.40q; write a product with *, as in 2*k", found.text)
		}
	}
	fail(found.from, "expected %s, but found %.40q", wanted, string(p.source[found.from:found.to]))
}

// nested parses one level further in.
func (p *parser) nested(parse func() *node) *node {
	if p.depth++; p.depth > MaxNesting {
		fail(p.peek().from, "the expression is nested past the limit of %d levels; simplify it", MaxNesting)
	}
	defer func() { p.depth-- }()
	return parse()
}

// typed returns n, which must be a condition if truth is set, and a number otherwise.
func typed(n *node, truth bool) *node {
	switch {
	case truth && !n.truth:
		fail(n.from, "this is a number, but a condition is needed; compare it with something, as in x <= 2")
	case !truth && n.truth:
		fail(n.from, "this is a condition, but a number is needed; write if(CONDITION, 1, 0) to count it")
	}
	return n
}

func operation(operator token, truth bool, args ...*node) *node {
	for _, arg := range args {
		typed(arg, truth)
	}
	return &node{
		kind: operatorNode, text: operator.text, args: args, truth: truth,
		from: min(operator.from, args[0].from), to: args[len(args)-1].to, at: operator.from,
	}
}

// whole reads all the text, as a condition if truth is set, and as a number otherwise.
func (p *parser) whole(truth bool) *node {
	switch {
	case p.peek().kind == endToken && truth:
		fail(0, "the expression is empty; write a condition such as k < n")
	case p.peek().kind == endToken:
		fail(0, "the expression is empty; name a quantity")
	}
	root := p.conditional()
	if p.peek().kind != endToken {
		p.unexpected("an operator or the end")
	}
	return typed(root, truth)
}

func (p *parser) expression() *node { return p.nested(p.conditional) }

func (p *parser) conditional() *node {
	condition := p.implication()
	if !p.accept("?") {
		return condition
	}
	yes := p.expression()
	p.expect(":")
	return choice(condition.from, condition, yes, p.expression())
}

func choice(from int, condition, yes, no *node) *node {
	args := []*node{typed(condition, true), yes, typed(no, yes.truth)}
	return &node{kind: conditionalNode, args: args, truth: yes.truth, from: from, to: no.to, at: from}
}

func (p *parser) implication() *node {
	left := p.chain(true, p.conjunction, "or")
	if !p.peek().is("implies") {
		return left
	}
	operator := p.take()
	if !left.truth {
		fail(operator.from, `this means "implies", which joins two conditions; for "at least" write >=`)
	}
	return operation(operator, true, left, p.nested(p.implication))
}

func (p *parser) conjunction() *node { return p.chain(true, p.negation, "and") }

// chain parses operands joined by operators that group from the left.
func (p *parser) chain(truth bool, operand func() *node, operators ...string) *node {
	left := operand()
	for p.peek().is(operators...) {
		operator := p.take()
		left = operation(operator, truth, left, operand())
	}
	return left
}

func (p *parser) negation() *node {
	if p.peek().is("not") {
		operator := p.take()
		return operation(operator, true, p.nested(p.negation))
	}
	return p.comparison()
}

// comparison reads a < b <= c as a < b and b <= c.
func (p *parser) comparison() *node {
	left := p.sum()
	result := left
	for first := true; p.peek().is("==", "=", "!=", "<", "<=", ">", ">="); first = false {
		operator := p.take()
		if operator.text == "=" {
			operator.text = "=="
		}
		right := p.sum()
		var link *node
		if left.truth && right.truth && operator.is("==", "!=") {
			link = operation(operator, true, left, right)
		} else {
			link = operation(operator, false, left, right)
			link.kind, link.truth = comparisonNode, true
		}
		if !first {
			operator.text = "and"
			link = operation(operator, true, result, link)
		}
		result, left = link, right
	}
	return result
}

func (p *parser) sum() *node { return p.chain(false, p.product, "+", "-") }

func (p *parser) product() *node { return p.chain(false, p.signed, "*", "/", "%") }

// signed reads -a^b as -(a^b), and a^b^c as a^(b^c).
func (p *parser) signed() *node {
	if p.peek().is("-", "+") {
		sign := p.take()
		zero := &node{kind: literalNode, from: sign.from, to: sign.from}
		return operation(sign, false, zero, p.nested(p.signed))
	}
	base := p.primary()
	if !p.peek().is("^") {
		return base
	}
	operator := p.take()
	return operation(operator, false, base, p.nested(p.signed))
}

func (p *parser) primary() *node {
	switch first := p.peek(); {
	case first.kind == numberToken:
		value, err := rat.Parse(p.take().text)
		if err != nil {
			fail(first.from, "%w", err)
		}
		return &node{kind: literalNode, value: value, from: first.from, to: first.to, at: first.from}
	case first.kind == nameToken:
		return p.named(p.take())
	case p.accept("("):
		inner := p.expression()
		inner.from, inner.to = first.from, p.expect(")").to
		return inner
	case p.accept("if"):
		return p.ifForm(first)
	}
	p.unexpected("a number or a name")
	return nil
}

// ifForm reads the rest of "if c then a else b" or of "if(c, a, b)".
func (p *parser) ifForm(keyword token) *node {
	if p.bracketHasComma() {
		args, to := p.arguments()
		if len(args) != 3 {
			fail(keyword.from, "if takes a condition and two values, as in if(n > 2*k, 1, 0)")
		}
		n := choice(keyword.from, args[0], args[1], args[2])
		n.to = to
		return n
	}
	condition := p.expression()
	p.expect("then")
	yes := p.expression()
	p.expect("else")
	return choice(keyword.from, condition, yes, p.expression())
}

// bracketHasComma reports whether a bracket opens here and holds a comma of its own.
func (p *parser) bracketHasComma() bool {
	if !p.peek().is("(") {
		return false
	}
	for distance, depth := 1, 1; depth > 0 && p.ahead(distance).kind != endToken; distance++ {
		switch t := p.ahead(distance); {
		case t.is("("):
			depth++
		case t.is(")"):
			depth--
		case t.is(",") && depth == 1:
			return true
		}
	}
	return false
}

// arguments reads a bracketed list, and returns where it ends.
func (p *parser) arguments() (args []*node, to int) {
	p.expect("(")
	for more := !p.peek().is(")"); more; more = p.accept(",") {
		args = append(args, p.expression())
	}
	return args, p.expect(")").to
}

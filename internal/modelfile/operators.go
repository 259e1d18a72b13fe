package modelfile

import (
	"cmp"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/rat"
)

var (
	arithmeticOperators = []syntax.Token{
		syntax.PLUS, syntax.MINUS, syntax.STAR, syntax.SLASH, syntax.SLASHSLASH, syntax.PERCENT,
		syntax.AMP, syntax.PIPE, syntax.CIRCUMFLEX, syntax.LTLT, syntax.GTGT,
	}
	comparisons = []syntax.Token{syntax.LT, syntax.LE, syntax.EQL, syntax.NEQ, syntax.GE, syntax.GT}

	errDivisionByZero = misusef("this divides by 0; rule out such parameters with assume")
)

// inPlace returns the token of "op=".
func inPlace(op syntax.Token) syntax.Token { return op - syntax.PLUS + syntax.PLUS_EQ }

// update is x op= y, which changes a list, a dict or a set itself.
func (e *evaluation) update(op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	var method string
	switch x.(type) {
	case *starlark.List:
		method = map[syntax.Token]string{syntax.PLUS: "extend"}[op]
	case *starlark.Dict:
		method = map[syntax.Token]string{syntax.PIPE: "update"}[op]
	}
	if method == "" {
		return e.arithmetic(op, x, y)
	}
	bound, err := x.(starlark.HasAttrs).Attr(method)
	if err == nil {
		_, err = e.callMethod(bound.(*starlark.Builtin), starlark.Tuple{y}, nil)
	}
	return x, err
}

func (e *evaluation) arithmetic(op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	a, xIsForm := asForm(x)
	b, yIsForm := asForm(y)
	xNodes, xIsNodes := x.(*nodes)
	yNodes, yIsNodes := y.(*nodes)
	bitwise := op >= syntax.AMP
	switch {
	case xIsNodes && yIsNodes:
		return xNodes.combine(op, yNodes)
	case xIsForm && yIsForm && !bitwise && len(a.Terms)+len(b.Terms) > 0:
		return e.linearArithmetic(op, a, b)
	case xIsForm && yIsForm && !bitwise:
		return e.made(numberArithmetic(op, a.Constant, b.Constant))
	case op == syntax.CIRCUMFLEX:
		return nil, misusef("^ is not a power; write pow(a, b)")
	}
	if err := e.foresee(op, x, y); err != nil {
		return nil, err
	}
	result, err := starlark.Binary(op, x, y)
	if err != nil && strings.HasPrefix(err.Error(), "unknown binary op") {
		return nil, misusef("there is no %s between %s and %s; %s", op, describe(x), describe(y), operandAdvice(x, y))
	}
	return e.made(result, err)
}

func operandAdvice(operands ...starlark.Value) string {
	for _, v := range operands {
		switch v.(type) {
		case *nodes:
			return "sets of nodes combine with -, | and &, and len gives their number"
		case *word:
			return "source and unlimited only stand alone, as arguments of send, broadcast and keep"
		case *constraint:
			return "a constraint can only be given to require"
		case starlark.Bool:
			return "write 1 if condition else 0 to count"
		case starlark.NoneType:
			return "a function without a return gives None"
		case *starlark.List:
			return "add up a list with sum, or take an item, as in w[0]"
		}
	}
	return "check the values of the parameters"
}

// foresee pays beforehand for the operators whose result can be far longer than their operands.
func (e *evaluation) foresee(op syntax.Token, x, y starlark.Value) error {
	if format, isText := x.(starlark.String); isText && op == syntax.PERCENT {
		return e.foreseeText(strings.Count(string(format), "%("), y)
	}
	if op != syntax.STAR {
		return nil
	}
	if _, countFirst := x.(starlark.Int); countFirst {
		x, y = y, x
	}
	if count, isCount := y.(starlark.Int); isCount && count.Sign() > 0 && starlark.Len(x) > 0 {
		times, small := count.Int64()
		if !small || times > maxSteps/int64(starlark.Len(x)) {
			return errRunaway
		}
	}
	return nil
}

// foreseeText refuses to write out the values, once and then repeats more times, if that is too long.
func (e *evaluation) foreseeText(repeats int, values ...starlark.Value) error {
	length, err := e.weigh(0, values...)
	if err == nil && length*(repeats+1) > maxText {
		return errLongText
	}
	return err
}

func numberArithmetic(op syntax.Token, x, y rat.Rat) (starlark.Value, error) {
	switch {
	case op == syntax.PLUS:
		return numberValue(x.Add(y)), nil
	case op == syntax.MINUS:
		return numberValue(x.Sub(y)), nil
	case op == syntax.STAR:
		return numberValue(x.Mul(y)), nil
	case y.IsZero():
		return nil, errDivisionByZero
	case op == syntax.SLASH:
		return numberValue(x.Quo(y)), nil
	case op == syntax.SLASHSLASH:
		return numberValue(x.Quo(y).Floor()), nil
	}
	return numberValue(x.Sub(y.Mul(x.Quo(y).Floor()))), nil
}

func (e *evaluation) linearArithmetic(op syntax.Token, a, b linear.Form) (starlark.Value, error) {
	if op == syntax.PLUS || op == syntax.MINUS {
		if op == syntax.MINUS {
			b = b.Times(rat.Int(-1))
		}
		sum, copied := a.Add(b), 0
		if len(a.Terms) > 0 && &sum.Terms[0] != &a.Terms[0] { // a long sum mostly grows in place
			copied = cap(sum.Terms)
		}
		return e.expression(sum), e.chargeForm(b, copied)
	}
	a, b = a.Collected(), b.Collected()
	if op == syntax.STAR && len(a.Terms) == 0 {
		a, b = b, a
	}
	x, y := e.expression(a), e.expression(b)
	switch {
	case op == syntax.STAR && len(b.Terms) > 0:
		return nil, misusef("the product of %.60s and %.60s is not linear, as both have a variable; make one of them a parameter", x, y)
	case op == syntax.SLASH && len(b.Terms) > 0:
		return nil, misusef("dividing by %.60s is not linear, as it has a variable; multiply both sides by it, or make it a parameter", y)
	case op != syntax.STAR && op != syntax.SLASH:
		return nil, misusef("%s of a variable is not linear; add an integer variable for the quotient, with var(name, integer=True)", op)
	case op == syntax.SLASH && b.Constant.IsZero():
		return nil, errDivisionByZero
	case op == syntax.SLASH:
		b.Constant = rat.Int(1).Quo(b.Constant)
	}
	product := a.Times(b.Constant)
	return e.expression(product), e.chargeForm(product, 0)
}

// chargeForm pays for a new form, and for that many other terms.
func (e *evaluation) chargeForm(form linear.Form, others int) error {
	for _, term := range form.Terms {
		if err := e.chargeBits(bitLen(term.Coef)); err != nil {
			return err
		}
	}
	return cmp.Or(e.chargeBits(bitLen(form.Constant)), e.charge(len(form.Terms)+others, itemSteps))
}

// expression returns a number if the form has no terms.
func (e *evaluation) expression(form linear.Form) starlark.Value {
	if len(form.Terms) == 0 {
		return numberValue(form.Constant)
	}
	return &expression{form: form, names: e.model.nameOf}
}

func (e *evaluation) compare(op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	a, xIsForm := asForm(x)
	b, yIsForm := asForm(y)
	if xIsForm && yIsForm && len(a.Terms)+len(b.Terms) > 0 {
		relation, allowed := relations[op]
		if !allowed {
			return nil, misusef("a variable cannot be compared with %s; in a require write <=, >= or ==, and in an if use only parameters", op)
		}
		difference := &expression{form: a.Sub(b), names: e.model.nameOf}
		c := &constraint{difference: difference, relation: relation, place: e.here()}
		if !e.model.sealed && e.world == nil {
			e.model.constraints = append(e.model.constraints, c)
		}
		return c, e.chargeForm(difference.form, itemSteps)
	}
	if _, err := e.weigh(0, x, y); err != nil {
		return nil, err
	}
	if op == syntax.EQL || op == syntax.NEQ {
		if err := mismatch(x, y); err != nil {
			return nil, err
		}
		equal, err := starlark.Equal(x, y)
		return starlark.Bool(equal == (op == syntax.EQL)), err
	}
	sign, err := order(x, y)
	holds := op == syntax.LT && sign < 0 || op == syntax.LE && sign <= 0 || op == syntax.GE && sign >= 0 || op == syntax.GT && sign > 0
	return starlark.Bool(holds), err
}

// mismatch refuses the tests for equality that Starlark would call false, though they are slips or
// depend on a variable. It looks inside lists and dicts, which must have been weighed.
func mismatch(x, y starlark.Value) error {
	for _, pair := range [][2]starlark.Value{{x, y}, {y, x}} {
		_, isNumber := asNumber(pair[1])
		switch pair[0].(type) {
		case *nodes:
			if isNumber {
				return misusef("a set of nodes is no number; write len(nodes)")
			}
		case *expression, *constraint:
			if pair[1] != starlark.None {
				return misusef("whether %.60s equals %.60s is unknown until the program is solved; write require(a == b) for each pair, "+
					"and choose among values with binary variables", pair[0].String(), describe(pair[1]))
			}
		}
	}
	if x.Type() != y.Type() || starlark.Len(x) != starlark.Len(y) {
		return nil
	}
	var err error
	switch x := x.(type) {
	case *starlark.List, starlark.Tuple:
		for i := range starlark.Len(x) {
			err = cmp.Or(err, mismatch(x.(starlark.Indexable).Index(i), y.(starlark.Indexable).Index(i)))
		}
	case *starlark.Dict:
		for key, value := range x.Entries() {
			if other, found, _ := y.(*starlark.Dict).Get(key); found {
				err = cmp.Or(err, mismatch(value, other))
			}
		}
	}
	return err
}

// searchable pays for seeking an item in a container, and refuses if the answer depends on a variable.
func (e *evaluation) searchable(item, container starlark.Value) error {
	length, err := e.weigh(0, item)
	if err != nil {
		return err
	}
	switch container.(type) {
	case starlark.String:
		return e.charge(starlark.Len(container)/itemSteps, length)
	case *starlark.List, starlark.Tuple:
		err = e.charge(starlark.Len(container), length)
		for i := 0; i < starlark.Len(container) && err == nil; i++ {
			err = mismatch(item, container.(starlark.Indexable).Index(i))
		}
	default:
		err = mismatch(item, container)
	}
	return err
}

// order compares numbers of either kind, also inside lists and tuples.
func order(x, y starlark.Value) (int, error) {
	a, xIsNumber := asNumber(x)
	b, yIsNumber := asNumber(y)
	if xIsNumber && yIsNumber {
		return a.Cmp(b), nil
	}
	if x.Type() == y.Type() {
		switch x := x.(type) {
		case starlark.String:
			return cmp.Compare(x, y.(starlark.String)), nil
		case starlark.Bool:
			return cmp.Compare(x.String(), y.String()), nil // False, then True
		case starlark.Tuple, *starlark.List:
			return orderItems(x.(starlark.Indexable), y.(starlark.Indexable))
		}
	}
	for _, v := range []starlark.Value{x, y} {
		if _, isExpression := v.(*expression); isExpression {
			return 0, misusef("the lesser or greater of variables is not linear; add a variable t with require(t <= a) and require(t <= b), or >= for the greater")
		}
	}
	return 0, misusef("%s and %s have no order; %s", describe(x), describe(y), operandAdvice(x, y))
}

func orderItems(x, y starlark.Indexable) (int, error) {
	for i := range min(x.Len(), y.Len()) {
		if sign, err := order(x.Index(i), y.Index(i)); sign != 0 || err != nil {
			return sign, err
		}
	}
	return x.Len() - y.Len(), nil
}

func (e *evaluation) contains(op syntax.Token, item, container starlark.Value) (starlark.Value, error) {
	inner, itemIsNodes := item.(*nodes)
	if outer, ok := container.(*nodes); ok && itemIsNodes {
		return starlark.Bool(inner.settled().Within(outer.settled()) == (op == syntax.IN)), nil
	}
	if err := e.searchable(item, container); err != nil {
		return nil, err
	}
	return starlark.Binary(op, item, container)
}

// test refuses a condition that has no value yet.
func test(v starlark.Value) (starlark.Value, error) {
	switch v.(type) {
	case *expression, *constraint:
		return nil, misusef("this condition has a variable, which has no value until the program is solved; " +
			"state each constraint in a require of its own, and let if, and, or and not test only parameters")
	}
	return v, nil
}

// unused refuses a statement that only looks as if it did something.
func unused(v starlark.Value) (starlark.Value, error) {
	switch v := v.(type) {
	case *constraint:
		return nil, misusef("this constraint has no effect; put it in require(...)")
	case starlark.Callable:
		return nil, misusef("%s is not called; add its brackets", v.Name())
	}
	return starlark.None, nil
}

// Package expr reads a claim such as "bandwidth == (n-1)/k" and decides it exactly.
//
// Values are rationals and what square roots make of them. No comparison rests on a tolerance.
package expr

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/dss-workbench/workbench/rat"
)

// The limits. Those on evaluation hold for each call of Holds or Value.
const (
	MaxLength   = 4000       // characters in an expression
	MaxNesting  = 64         // brackets, calls and operators inside one another
	MaxExponent = 10_000     // size of an exponent, and of an argument of harmonic or factorial
	MaxTerms    = 1_000_000  // values in the range of one sum
	MaxBits     = 1 << 17    // size of a numerator or denominator
	MaxRoots    = 200        // different irrational square roots
	MaxWork     = 20_000_000 // steps, of which arithmetic on long numbers takes many
)

// Name is a quantity that an expression may use.
type Name struct {
	Name string
	// Arguments names the arguments, if it takes any. They are whole numbers
	// that fit an int32, or any rationals if Fractional is set.
	Arguments  []string
	Fractional bool
	// Truth marks a condition. Its value is 0 for false and anything else for true.
	Truth bool
	// Steps is what each lookup counts towards MaxWork, for one that is slow every time.
	Steps int
}

// String returns the name as it is used, such as "G(i, l)".
func (n Name) String() string {
	if len(n.Arguments) == 0 {
		return n.Name
	}
	return n.Name + "(" + strings.Join(n.Arguments, ", ") + ")"
}

// Lookup returns the value of a quantity, given by its position in the names passed to Parse.
type Lookup func(name int, arguments []rat.Rat) (rat.Rat, error)

// tree is a parsed expression.
type tree struct {
	source []rune
	names  []Name
	root   *node
	slots  int
}

// Condition is an expression that is true or false. It is safe for concurrent use.
type Condition struct{ tree }

// Number is an expression with a value. It is safe for concurrent use.
type Number struct{ tree }

// Parse reads a condition over the given names. Its error is an *Error.
func Parse(text string, names []Name) (*Condition, error) {
	t, err := parse(text, names, true)
	if err != nil {
		return nil, err
	}
	return &Condition{*t}, nil
}

// ParseNumber reads a numeric expression over the given names. Its error is an *Error.
func ParseNumber(text string, names []Name) (*Number, error) {
	t, err := parse(text, names, false)
	if err != nil {
		return nil, err
	}
	return &Number{*t}, nil
}

func parse(text string, names []Name, truth bool) (t *tree, err error) {
	if len(text) > 4*MaxLength || len([]rune(text)) > MaxLength {
		return nil, &Error{Cause: fmt.Errorf("the expression is past the limit of %d characters; shorten it", MaxLength)}
	}
	source := []rune(text)
	defer catch(source, &err)
	p := parser{source: source, tokens: scan(source), names: names}
	root := p.whole(truth)
	return &tree{source: source, names: names, root: root, slots: p.slots}, nil
}

// Uses reports whether the expression mentions a quantity for which match is true.
func (t *tree) Uses(match func(name int) bool) bool { return t.root.uses(match) }

// Value evaluates the expression, which must come out rational. Its error is as that of Holds.
func (n *Number) Value(ctx context.Context, lookup Lookup) (value rat.Rat, err error) {
	defer catch(n.source, &err)
	e := n.evaluator(ctx, lookup)
	result := e.number(n.root)
	if result.ext != nil {
		fail(n.root.from, "the value is %.60s, with a square root in it; square the expression, or round it with floor or ceil", e.format(result))
	}
	return result.rational, nil
}

// IsOperand reports whether the text can stand before a comparison without brackets.
func (n *Number) IsOperand() bool {
	return !slices.ContainsFunc(scan(n.source), func(t token) bool { return t.is("if", "?") })
}

// Holds decides the condition. "and", "or", "implies" and conditionals evaluate only what they need.
// Its error is an *Error, which wraps that of lookup or ctx if one of them is the cause.
func (c *Condition) Holds(ctx context.Context, lookup Lookup) (holds bool, err error) {
	defer catch(c.source, &err)
	return c.evaluator(ctx, lookup).truth(c.root), nil
}

// Comparison is the last comparison that an evaluation made, which is one that settled it.
type Comparison struct {
	Left, Right Side
	// Operator is one of ==, !=, <, <=, > and >=.
	Operator string
	// Sign is that of Left − Right.
	Sign int
	// Bindings gives the variables of the ranges around it, such as "m = 3".
	Bindings []string
}

// Side is one side of a Comparison.
type Side struct {
	Text, Value string
	node        *node
}

// Uses reports whether the side mentions a quantity for which match is true.
func (s Side) Uses(match func(name int) bool) bool { return s.node.uses(match) }

// Explain evaluates the condition and returns the comparison that settled it, or nil if none did.
func (c *Condition) Explain(ctx context.Context, lookup Lookup) (comparison *Comparison, err error) {
	defer catch(c.source, &err)
	e := c.evaluator(ctx, lookup)
	e.tracing = true
	e.truth(c.root)
	last := e.last
	if last == nil {
		return nil, nil
	}
	e.work = 0 // showing the values has a budget of its own
	side := func(n *node, value number) Side {
		return Side{strings.Join(strings.Fields(string(c.source[n.from:n.to])), " "), e.format(value), n}
	}
	return &Comparison{
		Left: side(last.node.args[0], last.left), Right: side(last.node.args[1], last.right),
		Operator: last.node.text, Sign: last.sign, Bindings: last.bindings,
	}, nil
}

// Error is a problem at one place in an expression.
type Error struct {
	Cause  error
	source []rune
	at     int
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// excerptReach is how many characters an error shows on either side of its caret.
const excerptReach = 50

// Error gives the cause, then the expression with a caret under the place.
func (e *Error) Error() string {
	if len(e.source) == 0 {
		return e.Cause.Error()
	}
	from, to := max(e.at-excerptReach, 0), min(e.at+excerptReach, len(e.source))
	before, after := "", ""
	if from > 0 {
		before = "..."
	}
	if to < len(e.source) {
		after = "..."
	}
	excerpt := strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, string(e.source[from:to]))
	return fmt.Sprintf("%v\n    %s%s%s\n    %s^", e.Cause, before, excerpt, after, strings.Repeat(" ", len(before)+e.at-from))
}

// fail unwinds the recursive parser or evaluator to the exported function, where catch ends it.
func fail(at int, format string, args ...any) {
	panic(&Error{Cause: fmt.Errorf(format, args...), at: at})
}

func catch(source []rune, err *error) {
	switch problem := recover().(type) {
	case nil:
	case *Error:
		problem.source = source
		*err = problem
	default:
		panic(problem)
	}
}

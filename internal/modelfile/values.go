package modelfile

import (
	"errors"
	"fmt"
	"math/big"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// immutable has the methods of a value that nothing changes, and that is no key of a dict.
type immutable struct{}

func (immutable) Freeze()              {}
func (immutable) Truth() starlark.Bool { return true }
func (immutable) Hash() (uint32, error) {
	return 0, errors.New("this cannot be a key; use a number or a text")
}

// fraction is a number that is not whole. Whole ones are always starlark.Int.
type fraction struct {
	immutable
	value rat.Rat
}

func (*fraction) Type() string            { return "fraction" }
func (f *fraction) String() string        { return f.value.String() }
func (f *fraction) Hash() (uint32, error) { return starlark.String(f.String()).Hash() }

func (f *fraction) Cmp(other starlark.Value, _ int) (int, error) {
	return f.value.Cmp(other.(*fraction).value), nil
}

func numberValue(x rat.Rat) starlark.Value {
	if n, small := x.Int64(); small {
		return starlark.MakeInt64(n)
	}
	if x.IsInt() {
		return starlark.MakeBigInt(x.Big().Num())
	}
	return &fraction{value: x}
}

func asNumber(v starlark.Value) (rat.Rat, bool) {
	switch v := v.(type) {
	case starlark.Int:
		if n, small := v.Int64(); small {
			return rat.Int(n), true
		}
		return rat.FromBigInt(v.BigInt()), true
	case *fraction:
		return v.value, true
	}
	return rat.Rat{}, false
}

// bitLen is the length of x's numerator and denominator together, or 0 if they fit machine words.
func bitLen(x rat.Rat) int {
	if _, _, small := x.Frac(); small {
		return 0
	}
	exact := x.Big()
	return exact.Num().BitLen() + exact.Denom().BitLen()
}

func wholeOf(v starlark.Value) (*big.Int, bool) {
	n, ok := v.(starlark.Int)
	if !ok {
		return nil, false
	}
	return n.BigInt(), true
}

// expression is a linear expression in the variables.
type expression struct {
	immutable
	form  linear.Form
	names func(model.Var) string
}

func (*expression) Type() string     { return "expression" }
func (e *expression) String() string { return e.form.Text(e.names) }

func asForm(v starlark.Value) (linear.Form, bool) {
	if e, ok := v.(*expression); ok {
		return e.form, true
	}
	x, ok := asNumber(v)
	return linear.Number(x), ok
}

// constraint is "difference relation 0".
type constraint struct {
	immutable
	difference *expression
	relation   model.Relation
	place      event.Place
	required   bool
}

func (*constraint) Type() string     { return "constraint" }
func (c *constraint) String() string { return fmt.Sprint(c.difference, " ", c.relation, " 0") }

// word is source or unlimited.
type word struct {
	immutable
	name string
}

var (
	sourceWord    = &word{name: "source"}
	unlimitedWord = &word{name: "unlimited"}
)

func (w *word) Type() string   { return w.name }
func (w *word) String() string { return w.name }

// describe names a value in a message.
func describe(v starlark.Value) string {
	switch v := v.(type) {
	case starlark.Int, *fraction:
		return fmt.Sprintf("the number %.40s", v.String())
	case starlark.String:
		return fmt.Sprintf("the text %.40q", string(v))
	case *expression:
		return fmt.Sprintf("%.60s, which has a variable", v.String())
	case *nodes:
		return "a set of nodes"
	case *word, starlark.Bool, starlark.NoneType:
		return v.String()
	case *starlark.Builtin:
		return fmt.Sprintf("the function %s without its ()", v.Name())
	}
	return "a " + v.Type()
}

var relations = map[syntax.Token]model.Relation{syntax.LE: model.AtMost, syntax.EQL: model.Equal, syntax.GE: model.AtLeast}

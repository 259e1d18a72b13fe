package modelfile

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/dss-workbench/workbench/internal/base/lazy"
	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/base/suggest"
)

const (
	noImports = "a model file imports nothing; delete this line. Fractions are exact as they are, and sum, pow, floor, ceil and binomial are there already"
	noMemory  = "nothing outside a function changes once the top level has run; to remember something between steps, put nodes in another group with regroup"
	noFloats  = "every number is exact; write it as a fraction, such as 1/3 or 0.25"
)

// syntaxHint explains an error whose message and line both match.
type syntaxHint struct {
	message string
	line    func() *regexp.Regexp
	advice  string
}

var syntaxHints = []syntaxHint{
	{"does not associate", lazy.Regexp(``), "comparisons do not chain; write a <= b and b <= c, or one require for each"},
	{"", lazy.Regexp(`^\s*(import|from)\b`), noImports},
	{"", lazy.Regexp(`^\s*(global|nonlocal)\b`), noMemory},
	{"", lazy.Regexp(`^\s*(assert|raise)\b`), `there is no assert or raise; write assume(condition, "why")`},
	{"", lazy.Regexp(`^\s*(class|try|except|finally|with|del|yield|async)\b`), "a model file has no classes, exceptions, with, del or yield; use functions, lists and dicts"},
	{"**", lazy.Regexp(``), "there is no **; write pow(a, b)"},
	{"got for", lazy.Regexp(`\{[^:]*\bfor\b`), "there is no set comprehension; write set([x for x in ...])"},
	{"got for", lazy.Regexp(`\S.*\bfor\b`), "a loop inside a call needs square brackets; write sum([x for x in ...])"},
	{"string literal", lazy.Regexp(`\b[fF]r?["']`), `there are no f-strings; write var("beta", s) for an indexed variable, or "rack%d" % i for text`},
	{"", lazy.Regexp(`\bis\b`), "there is no 'is'; write == or !="},
	{"", lazy.Regexp(`(&&|\|\|)`), "write 'and' and 'or' for && and ||"},
	{"", lazy.Regexp(`(=<|=>)`), "write <= and >="},
	{"", lazy.Regexp(`\d\.\.\d`), "a range is written range(first, last + 1)"},
	{"input character", lazy.Regexp(`[≤≥≠−–×·“”‘’\x{a0}]`), `this character is typeset; write <=, >=, !=, -, *, straight quotes and plain spaces`},
	{"", lazy.Regexp(`\b\d+_\d`), "a number has no _; write its digits together"},
	{"want ':'", lazy.Regexp(`\{[^:]*(,|\})`), "there are no set literals; write a list, or set([...])"},
	{"got identifier", lazy.Regexp(`(\b\d+|\)) ?[\pL_]`), "an operator or a comma is missing; a product needs its *, as in 2 * beta"},
	{"'='", lazy.Regexp(``), "a single = assigns; write == to compare"},
	{"want ':'", lazy.Regexp(`^\s*(def|if|elif|else|for|while)\b`), "this line must end with a colon"},
	{"indent", lazy.Regexp(``), "the indentation is wrong; indent a block below its colon, and all its lines alike"},
	{"end of file", lazy.Regexp(``), "the file ends inside a bracket; close it"},
	{"excessive nesting", lazy.Regexp(``), "this is nested past the limit of about 1000 levels; name a part of it"},
}

var textOrComment = lazy.Regexp(`"[^"]*"|'[^']*'|#.*`)

func (s source) explainSyntax(err error) error {
	failure, ok := errors.AsType[syntax.Error](err)
	if !ok {
		return err
	}
	place := s.place(failure.Pos)
	if strings.HasPrefix(failure.Msg, "got newline") && place.Column == 1 && place.Line > 1 {
		place = s.at(place.Line-1, len([]rune(s.lines[place.Line-2]))+1) // the parser has read past the line's end
	}
	code := textOrComment().ReplaceAllString(place.Text, `""`)
	for _, hint := range syntaxHints {
		if strings.Contains(failure.Msg, hint.message) && hint.line().MatchString(code) {
			return place.Errorf("%s", hint.advice)
		}
	}
	return place.Errorf("this does not read as Starlark (%s); look for a missing bracket, comma or quote here or just before", failure.Msg)
}

// absent has what Python's users reach for.
var absent = map[string]string{
	"math": "write pow, floor, ceil and binomial without it", "Fraction": noFloats, "inf": "write unlimited", "comb": "write binomial",
	"sqrt": "roots are not exact, so pass the value as a parameter", "log": "logarithms are not exact, so pass the value as a parameter",
	"round": "write floor(x + 1/2)", "map": "write [f(x) for x in ...]", "filter": "write [x for x in ... if ...]",
	"divmod": "write a // b and a % b", "true": "write True", "false": "write False", "open": "a model reads no files; pass data as a parameter, such as energy=@FILE",
}

// explainNames explains what the resolver found. Known lists the names beside the predeclared ones.
func (s source) explainNames(err error, known, quantities []string) error {
	failures, ok := errors.AsType[resolve.ErrorList](err)
	if !ok {
		return err
	}
	place, message := s.place(failures[0].Pos), failures[0].Msg
	if strings.HasPrefix(message, "keyword argument must") {
		return place.Errorf("a single = names an argument; write == to compare")
	}
	name, undefined := strings.CutPrefix(message, "undefined: ")
	if !undefined {
		return place.Errorf("%s", message)
	}
	name, _, _ = strings.Cut(name, " ")
	known = slices.DeleteFunc(slices.Concat(known, predeclared().Keys(), starlark.Universe.Keys()), func(k string) bool { return k[0] == '$' })
	switch nearest := suggest.Nearest(name, known); {
	case slices.Contains(quantities, name):
		return place.Errorf("%s names a quantity only in results; to use it here, write %s = quantity(%q, ...)", name, name, name)
	case absent[name] != "":
		return place.Errorf("there is no %s; %s", name, absent[name])
	case slices.Contains(known, name):
		return place.Errorf("%s has no value here; set it at the top level before this line, or in this function", name)
	case nearest != "" && len(name) > 1:
		return place.Errorf("%s is not defined; did you mean %s?", name, nearest)
	case len(s.lines) == 1 && strings.HasPrefix(s.name, "--"):
		return place.Errorf("%s is no parameter, variable or quantity of the model; see what 'workbench solve' prints without %s", name, s.name)
	}
	return place.Errorf("%s is not defined; declare it, as in %s = param(%q) or %s = var(%q)", name, name, name, name, name)
}

// runtimeHints are remedies for Starlark's own errors, by a part of their message.
var runtimeHints = []struct{ message, advice string }{
	{"frozen", noMemory},
	{"local variable", "give it a value earlier in the function. If it is a global: " + noMemory},
	{"global variable", "move the line that gives it a value before this one"},
	{"called recursively", "write a loop in place of recursion"},
	{"out of range", "positions count from 0"},
	{"not in dict", "check the range that the dict was built for"},
	{"unhandled index operation nodes", "nodes have no order, so write choose(nodes, 1) for any one, or loop over them"},
	{"invalid slice operand nodes", "nodes have no order, so write choose(nodes, count)"},
	{"nodes has no", "sets of nodes have len, -, | and &"},
	{"has no len", "if it is a parameter, give a list, as in 'w=[1, 2]'"},
	{"unhandled index operation", "if it is a parameter, give a list, as in 'w=[1, 2]'"},
	{"unknown conversion", "numbers are exact, so write %s or %d"},
	{"non-function", "a product needs its *, and no name may hide a function"},
	{"fraction", "use a whole number, such as floor(x) or a // b"},
	{"expression", "a variable has no value until the program is solved; use a parameter here"},
}

// explainRun puts an error of the interpreter at the innermost place in the source.
func (s source) explainRun(ctx context.Context, e *evaluation, err error) error {
	failure, ok := errors.AsType[*starlark.EvalError](err)
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case !ok:
		return err
	}
	if placed, ok := errors.AsType[*mistake.Error](err); ok {
		return placed
	}
	place := s.at(0, 0)
	for _, frame := range failure.CallStack {
		if frame.Pos.Line > 0 {
			place = s.place(frame.Pos)
		}
	}
	if e.thread.Steps >= maxSteps {
		return place.Errorf("%w", errRunaway)
	}
	cause := errors.Unwrap(failure)
	if _, ours := errors.AsType[misuse](cause); !ours {
		for _, hint := range runtimeHints {
			if strings.Contains(failure.Msg, hint.message) {
				return place.Errorf("%s; %s", failure.Msg, hint.advice)
			}
		}
	}
	return place.Errorf("%w", cause)
}

// misuse is an error of ours, which has its remedy already.
type misuse struct{ error }

func (m misuse) Unwrap() error { return m.error }

func misusef(format string, args ...any) error { return misuse{fmt.Errorf(format, args...)} }

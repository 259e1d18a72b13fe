package modelfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"go.starlark.net/starlark"

	"github.com/dss-workbench/workbench/internal/base/mistake"
	"github.com/dss-workbench/workbench/internal/base/suggest"
	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// The limits of what one file declares.
const (
	maxVariables = 100_000
	maxFamilies  = 1000
	maxNamed     = 1000 // parameters, quantities and objectives, each
	maxPrinted   = 50
)

// ErrAssumption is wrapped by the error for parameters that a file's assume refuses.
var ErrAssumption = errors.New("the model does not take these parameters")

// builder gathers what a file declares. Once it is sealed, nothing changes it.
type builder struct {
	settings []Setting
	sealed   bool

	parameters   []parameter
	variables    []variable
	variableAt   map[string]model.Var
	requirements []requirement
	families     map[string]bool
	quantities   []solving.Quantity
	objectives   []solving.Objective
	printed      []string
	constraints  []*constraint
	// joined has the groups that were given nodes, and asked the first place that asks for each other one.
	joined map[event.Group]bool
	asked  map[event.Group]event.Place
}

type parameter struct {
	Setting
	origin mistake.Place
}

type variable struct {
	name   string
	kind   variableKind
	origin mistake.Place
}

type variableKind struct{ integer, binary, free bool }

// requirement is "form relation 0".
type requirement struct {
	form            linear.Form
	relation        model.Relation
	family, meaning string
	origin          mistake.Place
}

func (b *builder) nameOf(v model.Var) string { return b.variables[v].name }

func (b *builder) print(text string) {
	if !b.sealed && len(b.printed) < maxPrinted {
		b.printed = append(b.printed, fmt.Sprintf("print: %.200s", text))
	}
}

func (b *builder) parameter(name string) (parameter, bool) {
	i := slices.IndexFunc(b.parameters, func(p parameter) bool { return p.Name == name })
	if i < 0 {
		return parameter{}, false
	}
	return b.parameters[i], true
}

func programFunctions() map[string]function {
	return map[string]function{
		"param": atTopLevel((*evaluation).param), "assume": atTopLevel((*evaluation).assume),
		"require": atTopLevel((*evaluation).require), "quantity": atTopLevel((*evaluation).quantity),
		"minimize": atTopLevel((*evaluation).objectives), "maximize": atTopLevel((*evaluation).objectives),
		"var": (*evaluation).variable,
	}
}

func atTopLevel(f function) function {
	return func(e *evaluation, in invocation) (starlark.Value, error) {
		if e.world != nil {
			return nil, misusef("%s cannot be called inside %s(); move it to the top level", in.name, e.call)
		}
		if e.model.sealed {
			return nil, misusef("%s belongs in the model's file; give just the expression here", in.name)
		}
		return f(e, in)
	}
}

func (e *evaluation) origin() mistake.Place {
	place := e.here()
	return e.source.at(place.Line, place.Column)
}

func isName(text string) bool {
	const longest = 200
	foreign := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return text != "" && len(text) <= longest && !strings.ContainsFunc(text, foreign) && !unicode.IsDigit([]rune(text)[0])
}

func nameArgument(function string, v starlark.Value) (string, error) {
	name, isText := v.(starlark.String)
	if !isText || !isName(string(name)) {
		return "", misusef(`%s needs a name in quotes, of up to 200 letters, digits and _, not %s; write %s("name", ...)`, function, describe(v), function)
	}
	return string(name), nil
}

func tooMany(what string, limit int) error {
	return misusef("the model is %w: it has more than the limit of %d %s; use smaller parameters", model.ErrTooLarge, limit, what)
}

func (e *evaluation) param(in invocation) (starlark.Value, error) {
	var nameValue, fallback starlark.Value
	if err := in.unpack("param(name, default=...)", &nameValue, &fallback); err != nil {
		return nil, err
	}
	name, err := nameArgument(in.name, nameValue)
	if err != nil {
		return nil, err
	}
	b := e.model
	if known, found := b.parameter(name); found {
		return known.value, nil
	}
	if _, taken := b.variableAt[name]; taken {
		return nil, misusef("%s is a variable already; give the parameter another name", name)
	}
	setting, given := find(b.settings, name)
	_, wantsNumber := asNumber(fallback)
	switch {
	case len(b.parameters) == maxNamed:
		return nil, tooMany("parameters", maxNamed)
	case given && wantsNumber && setting.value.Type() == "string":
		return nil, misusef("%s is given as %s, but its default is a number; give a number such as 3, 0.25 or 1/3", name, describe(setting.value))
	case given && fallback != nil && fallback.Type() == "bool" && setting.value.Type() == "string":
		return nil, misusef("%s is given as %s, which would count as true; give True or False", name, describe(setting.value))
	case !given && fallback == nil:
		return nil, b.missing(name)
	case !given:
		if err := e.foreseeText(0, fallback); err != nil {
			return nil, err
		}
		setting = Setting{Name: name, Text: fallback.String(), value: fallback}
	}
	b.parameters = append(b.parameters, parameter{setting, e.origin()})
	return setting.value, nil
}

func (b *builder) missing(name string) error {
	var unused []string
	for _, setting := range b.settings {
		if _, used := b.parameter(setting.Name); !used && len(setting.Name) > 1 {
			unused = append(unused, setting.Name)
		}
	}
	if nearest := suggest.Nearest(name, unused); nearest != "" {
		return misusef("the parameter %s has no value; did you mean it by %s? Add %s=VALUE after the model's name", name, nearest, name)
	}
	return misusef("the parameter %s has no value; add %s=VALUE after the model's name", name, name)
}

func (e *evaluation) assume(in invocation) (starlark.Value, error) {
	var condition, why starlark.Value = nil, starlark.String("")
	if err := in.unpack(`assume(condition, why="")`, &condition, &why); err != nil {
		return nil, err
	}
	if _, err := test(condition); err != nil {
		return nil, misusef("assume is about parameters, and this condition has a variable; write require for a constraint")
	}
	if condition.Type() == "string" {
		return nil, misusef("the condition is a text, which always counts as true; leave out its quotes")
	}
	reason, isText := why.(starlark.String)
	if !isText {
		return nil, misusef("assume takes one condition and a text, not %s; join conditions with and", describe(why))
	}
	if condition.Truth() {
		return starlark.None, nil
	}
	var values []string
	for _, p := range e.model.parameters {
		values = append(values, fmt.Sprintf("%s=%.40s", p.Name, p.Text))
	}
	return nil, misusef("%w (%s): %s", ErrAssumption, strings.Join(values, " "), cmp.Or(string(reason), "choose ones that meet this condition"))
}

func (e *evaluation) variable(in invocation) (starlark.Value, error) {
	const usage = "var(name, integer=False, binary=False, free=False)"
	indices := in.args[min(1, len(in.args)):]
	in.args = in.args[:len(in.args)-len(indices)]
	var nameValue starlark.Value
	options := [...]starlark.Value{starlark.False, starlark.False, starlark.False}
	if err := in.unpack(usage, &nameValue, &options[0], &options[1], &options[2]); err != nil {
		return nil, err
	}
	name, err := nameArgument(in.name, nameValue)
	if err != nil {
		return nil, err
	}
	for _, index := range indices {
		text, isText := starlark.AsString(index)
		if whole, isWhole := index.(starlark.Int); isWhole && whole.Sign() >= 0 {
			text = whole.String()
		} else if !isText {
			return nil, misusef("a variable's index is a whole number from 0 up or a word, not %s; for a variable by size, use len(nodes)", describe(index))
		}
		name += "_" + text
		if !isName(name) {
			return nil, misusef("%.40q is no name for a variable; use up to 200 letters, digits and _", name)
		}
	}
	if i := slices.IndexFunc(options[:], func(option starlark.Value) bool { return option.Type() != "bool" && option.Type() != "int" }); i >= 0 {
		return nil, misusef("an option of var is True or False, not %s; leave out any quotes", describe(options[i]))
	}
	kind := variableKind{bool(options[0].Truth()), bool(options[1].Truth()), bool(options[2].Truth())}
	v, err := e.declare(name, kind)
	if err != nil {
		return nil, err
	}
	return e.expression(linear.Of(model.Sum(v))), e.charge(len(name), 1)
}

// declare returns the variable of a name. Options given at any one mention hold for all.
func (e *evaluation) declare(name string, kind variableKind) (model.Var, error) {
	b := e.model
	v, known := b.variableAt[name]
	plain := kind == variableKind{}
	switch {
	case kind.binary && kind.free:
		return 0, misusef("%s cannot be both binary and free; leave out one", name)
	case known && (plain || kind == b.variables[v].kind || b.sealed):
		return v, nil
	case known && b.variables[v].kind != variableKind{}:
		return 0, misusef("%s has other options on line %d; give them in one place", name, b.variables[v].origin.Line)
	case known:
		b.variables[v].kind = kind
		return v, nil
	case b.sealed:
		return 0, misusef("the model has no variable %s; check its name and indices", name)
	case len(b.variables) == maxVariables:
		return 0, tooMany("variables", maxVariables)
	}
	if _, taken := b.parameter(name); taken {
		return 0, misusef("%s is a parameter already; give the variable another name", name)
	}
	b.variableAt[name] = model.Var(len(b.variables))
	b.variables = append(b.variables, variable{name, kind, e.origin()})
	return b.variableAt[name], nil
}

func (e *evaluation) require(in invocation) (starlark.Value, error) {
	var condition, familyValue starlark.Value = nil, starlark.String("require")
	if err := in.unpack(`require(constraint, family="require")`, &condition, &familyValue); err != nil {
		return nil, err
	}
	meaning, isText := starlark.AsString(familyValue)
	if !isText {
		return nil, misusef("require takes one constraint and a name for its family, not %s; write one require for each constraint", describe(familyValue))
	}
	r, err := requirementOf(condition)
	if err != nil || r == nil {
		return starlark.None, err
	}
	b := e.model
	if c, isConstraint := condition.(*constraint); isConstraint {
		c.required = true
	}
	r.family, r.meaning, r.origin = familyName(meaning), fmt.Sprintf("%.200s", meaning), e.origin()
	b.families[r.family] = true
	if len(b.families) > maxFamilies {
		return nil, misusef("the model is %w: it has more than the limit of %d families; give like constraints the same name", model.ErrTooLarge, maxFamilies)
	}
	b.requirements = append(b.requirements, *r)
	return starlark.None, e.charge(len(r.form.Terms)+tableSteps, itemSteps)
}

// familyName makes one word of any text.
func familyName(text string) string {
	words := strings.FieldsFunc(fmt.Sprintf("%.60s", text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return cmp.Or(strings.Join(words, "_"), "require")
}

// requirementOf returns nil for a comparison of numbers that is true.
func requirementOf(condition starlark.Value) (*requirement, error) {
	switch c := condition.(type) {
	case *constraint:
		return &requirement{form: c.difference.form, relation: c.relation}, nil
	case starlark.Bool:
		if c {
			return nil, nil
		}
		return &requirement{form: linear.Number(rat.Int(-1)), relation: model.AtLeast}, nil
	}
	return nil, misusef("a requirement is one comparison, such as a <= b, not %s; for several, write a loop", describe(condition))
}

func (e *evaluation) linearArgument(function string, v starlark.Value) (linear.Form, error) {
	form, isForm := asForm(v)
	if !isForm {
		return form, misusef("%s needs a number or a linear expression, not %s; %s", function, describe(v), linearAdvice(v))
	}
	return form.Collected(), e.charge(len(form.Terms), itemSteps)
}

func linearAdvice(v starlark.Value) string {
	if _, isText := v.(starlark.String); isText {
		return "leave out the quotes"
	}
	return operandAdvice(v)
}

func (e *evaluation) quantity(in invocation) (starlark.Value, error) {
	var nameValue, value starlark.Value
	if err := in.unpack("quantity(name, expression)", &nameValue, &value); err != nil {
		return nil, err
	}
	name, err := nameArgument(in.name, nameValue)
	if err != nil {
		return nil, err
	}
	form, err := e.linearArgument(in.name, value)
	if err != nil {
		return nil, err
	}
	b := e.model
	if i := slices.IndexFunc(b.quantities, func(q solving.Quantity) bool { return q.Name == name }); i >= 0 {
		if b.quantities[i].Form.Key() == form.Key() {
			return value, nil
		}
		return nil, misusef("the quantity %s is defined on line %d already; give this one another name", name, b.quantities[i].Origin.Line)
	}
	if len(b.quantities) == maxNamed {
		return nil, tooMany("quantities", maxNamed)
	}
	b.quantities = append(b.quantities, solving.Quantity{Name: name, Form: form, Origin: e.origin()})
	return value, nil
}

// objectives is minimize and maximize. Each call adds to those before it.
func (e *evaluation) objectives(in invocation) (starlark.Value, error) {
	if len(in.args) == 0 || len(in.kwargs) > 0 {
		return nil, misusef("%s takes one or more expressions; write %s(a, b, ...)", in.name, in.name)
	}
	if len(e.model.objectives)+len(in.args) > maxNamed {
		return nil, tooMany("objectives", maxNamed)
	}
	sense := model.Minimize
	if in.name == "maximize" {
		sense = model.Maximize
	}
	for _, arg := range in.args {
		form, err := e.linearArgument(in.name, arg)
		if err != nil {
			return nil, err
		}
		e.model.objectives = append(e.model.objectives, solving.Objective{Quantity: solving.Quantity{Form: form, Origin: e.origin()}, Sense: sense})
	}
	return starlark.None, nil
}

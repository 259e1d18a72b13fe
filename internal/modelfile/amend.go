package modelfile

import (
	"context"
	"maps"
	"strings"

	"go.starlark.net/starlark"

	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/model"
)

// Amendments change a model from outside its file.
type Amendments struct {
	// Require has further constraints.
	Require []string
	// Goals, if there are any, replace the model's objectives.
	Goals []Goal
}

// Goal is a list of expressions to minimise or to maximise, such as "storage, bandwidth".
type Goal struct {
	Sense model.Sense
	Text  string
}

// Flag is the flag that gives the goal.
func (g Goal) Flag() string {
	if g.Sense == model.Maximize {
		return "--maximize"
	}
	return "--minimize"
}

// Words returns the amendments as a command line has them.
func (a Amendments) Words() []string {
	var words []string
	for _, goal := range a.Goals {
		words = append(words, goal.Flag(), goal.Text)
	}
	for _, text := range a.Require {
		words = append(words, "--require", text)
	}
	return words
}

// Apply amends an instance.
func (a Amendments) Apply(ctx context.Context, in *solving.Instance) error {
	for _, text := range a.Require {
		if err := Require(ctx, in, "--require", text); err != nil {
			return err
		}
	}
	if len(a.Goals) > 0 {
		in.Objectives = nil
	}
	for _, goal := range a.Goals {
		objectives, err := Objectives(ctx, in, goal.Sense, goal.Flag(), goal.Text)
		if err != nil {
			return err
		}
		in.Objectives = append(in.Objectives, objectives...)
	}
	return nil
}

// Require adds a constraint such as "storage <= 1/4" to an instance. Label names the text in errors.
func Require(ctx context.Context, in *solving.Instance, label, text string) error {
	e, value, err := evaluate(ctx, in, label, text)
	if err != nil {
		return err
	}
	r, err := requirementOf(value)
	if err != nil {
		return e.source.at(1, 1).Errorf("%w", err)
	}
	if r != nil {
		r.family, r.meaning, r.origin = "extra", "a requirement beside the model's own", e.source.at(1, 1)
		addRequirements(in, []requirement{*r})
	}
	return nil
}

// Objectives reads expressions such as "storage, bandwidth + storage/2".
func Objectives(ctx context.Context, in *solving.Instance, sense model.Sense, label, text string) ([]solving.Objective, error) {
	e, value, err := evaluate(ctx, in, label, text)
	if err != nil {
		return nil, err
	}
	values, several := value.(starlark.Tuple)
	if !several || len(values) == 0 {
		values = starlark.Tuple{value}
	}
	var objectives []solving.Objective
	for _, v := range values {
		form, err := e.linearArgument(label, v)
		if err != nil {
			return nil, e.source.at(1, 1).Errorf("%w", err)
		}
		objectives = append(objectives, solving.Objective{Quantity: solving.Quantity{Form: form, Origin: e.source.at(1, 1)}, Sense: sense})
	}
	return named(in, objectives), nil
}

// evaluate runs one expression over the names of an instance's parameters, variables and quantities.
func evaluate(ctx context.Context, in *solving.Instance, label, text string) (*evaluation, starlark.Value, error) {
	text = strings.TrimSpace(text)
	e := &evaluation{source: newSource(label, text), model: &builder{sealed: true, variableAt: map[string]model.Var{}}}
	names := e.namesOf(in)
	tree, err := dialect.ParseExpr(label, text, 0)
	if text == "" {
		return nil, nil, e.source.at(0, 0).Errorf("the expression is empty; give one, or leave this out")
	}
	if err != nil {
		return nil, nil, e.source.explainSyntax(err)
	}
	rewriter := &rewriter{source: e.source}
	tree = rewriter.expression(tree)
	if rewriter.err != nil {
		return nil, nil, rewriter.err
	}
	all := maps.Clone(predeclared())
	maps.Copy(all, names)
	var value starlark.Value
	err = e.run(ctx, func() (err error) {
		value, err = starlark.EvalExprOptions(dialect, e.thread, tree, all)
		return e.source.explainNames(err, names.Keys(), nil)
	})
	return e, value, err
}

func (e *evaluation) namesOf(in *solving.Instance) starlark.StringDict {
	names := starlark.StringDict{}
	for _, p := range in.Parameters {
		if value, err := parseValue(p.Text); err == nil {
			names[p.Name] = value
		}
	}
	for i, v := range in.Problem.Program.Variables() {
		e.model.variableAt[v.Name] = model.Var(i)
		e.model.variables = append(e.model.variables, variable{name: v.Name})
		names[v.Name] = e.expression(linear.Of(model.Sum(model.Var(i))))
	}
	for _, q := range in.Quantities {
		names[q.Name] = e.expression(q.Form)
	}
	return names
}

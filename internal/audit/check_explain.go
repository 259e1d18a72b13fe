package audit

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/internal/base/escape"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// maxShownValues is how many of the values that a claim read its explanation lists.
const maxShownValues = 12

func (c check[I, M]) explain(ctx context.Context, a *Auditor, instance I) (Counterexample, error) {
	described := c.Describe(instance, a.Options)
	first, err := c.trace(ctx, a, instance, c.Solved)
	if err != nil {
		return Counterexample{}, err
	}
	second, err := c.trace(ctx, a, instance, c.Independent)
	if errors.Is(err, ErrInfeasible) {
		err = fmt.Errorf("%w at %s: only %s finds the model infeasible", model.ErrDisagreement, described.Words, c.Independent.Name)
	}
	if err != nil {
		return Counterexample{}, err
	}

	list := lastValues
	if !slices.Equal(first.solved, second.solved) {
		// The difference may lie among the values that lastValues hides.
		list = func(values []string) string { return strings.Join(values, ", ") }
	}
	example := Counterexample{
		Instance: described.Instance,
		Tables:   described.Tables,
		Replay:   c.replay(described.Flags),
		Confirmations: []Confirmation{
			c.Solved.confirmation(first.models, list(first.solved), a.Solver.Name()),
			c.Independent.confirmation(second.models, list(second.solved), ""),
		},
	}
	example.arithmetic = !c.condition.Uses(c.isSolved) || example.Confirmations[0].Method == ""
	example.oneMethod = !example.arithmetic && example.Confirmations[1].Method == "" && slices.Equal(first.solved, second.solved)
	if len(first.all) > 0 {
		example.Stepf("Here %s.", lastValues(first.all))
	}
	if first.comparison != nil {
		c.showSides(&example, described.Words, *first.comparison)
		return example, nil
	}
	last := first.all[max(len(first.all)-1, 0):]
	example.Claimed = "true"
	example.Actual = "false"
	example.Summary = described.Words + ": " + lastValues(last)
	return example, nil
}

func (m Method[I, M]) confirmation(models M, value, engine string) Confirmation {
	if m.Account == nil {
		return Confirmation{Method: m.Name, Value: value, Engine: engine}
	}
	account := m.Account(models)
	account.Value = value
	return account
}

// evaluation is the comparison that settled a claim, and the values that were read on the way.
type evaluation[M any] struct {
	models      M
	comparison  *expr.Comparison
	all, solved []string
}

func (c check[I, M]) trace(ctx context.Context, a *Auditor, instance I, method Method[I, M]) (evaluation[M], error) {
	models, err := method.Open(ctx, a, instance)
	if err != nil {
		return evaluation[M]{}, err
	}
	e := evaluation[M]{models: models}
	seen := map[string]bool{}
	lookup := func(name int, arguments []rat.Rat) (rat.Rat, error) {
		d := c.Definitions[name]
		value, err := d.Value(models, arguments)
		text := equation(d.Name, arguments, value)
		if err != nil || seen[text] {
			return value, err
		}
		seen[text] = true
		e.all = append(e.all, text)
		if d.Solved {
			e.solved = append(e.solved, text)
		}
		return value, nil
	}
	e.comparison, err = c.condition.Explain(ctx, lookup)
	return e, err
}

// equation writes "alpha(3) = 1/2".
func equation(name expr.Name, arguments []rat.Rat, value rat.Rat) string {
	call := expr.Name{Name: name.Name}
	for _, argument := range arguments {
		call.Arguments = append(call.Arguments, argument.String())
	}
	if name.Truth {
		return fmt.Sprintf("%v is %t", call, !value.IsZero())
	}
	return fmt.Sprintf("%v = %v", call, value)
}

// lastValues lists the values that were read last, which are those that settled the claim.
func lastValues(values []string) string {
	if len(values) == 0 {
		return "no solved quantity is needed"
	}
	if hidden := len(values) - maxShownValues; hidden > 0 {
		values = append([]string{fmt.Sprintf("%d earlier values", hidden)}, values[hidden:]...)
	}
	return strings.Join(values, ", ")
}

// showSides fills in the two sides. The actual one is the left, unless only the right is solved for.
func (c check[I, M]) showSides(example *Counterexample, words string, sides expr.Comparison) {
	actual, claimed := sides.Left, sides.Right
	if claimed.Uses(c.isSolved) && !actual.Uses(c.isSolved) {
		actual, claimed = claimed, actual
	}
	example.Actual = actual.Value
	example.Claimed = claimed.Value

	if len(sides.Bindings) > 0 {
		words += " " + strings.ReplaceAll(strings.Join(sides.Bindings, " "), " = ", "=")
		example.Stepf("The claim is settled at %s.", strings.Join(sides.Bindings, ", "))
	}
	relation := fmt.Sprintf("%s %s %s", sides.Left.Text, Relation(sides.Sign), sides.Right.Text)
	example.Stepf("So %s, and the claim is false.", relation)

	var values []string
	for _, side := range []expr.Side{sides.Left, sides.Right} {
		if side.Text != side.Value {
			values = append(values, strings.Replace(side.Text+" = "+side.Value, "= ≈", "≈", 1))
		}
	}
	if len(values) == 0 {
		values = append(values, relation)
	}
	example.Summary = words + ": " + strings.Join(values, ", ")
}

// Relation returns <, = or > for a sign of −1, 0 or 1.
func Relation(sign int) string { return [...]string{"<", "=", ">"}[sign+1] }

func (c check[I, M]) replay(scope []string) string {
	flags := append([]string{"--system", c.question.System}, scope...)
	if c.question.Where != "" {
		flags = append(flags, "--where", c.question.Where)
	}
	if strings.HasPrefix(c.question.Claim, "-") {
		return "workbench check " + escape.Shell(append(flags, "--", c.question.Claim)...)
	}
	return "workbench check " + escape.Shell(append([]string{c.question.Claim}, flags...)...)
}

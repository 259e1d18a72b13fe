package verify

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

// parsedQuestion is a Question that has been read against a subject's names.
type parsedQuestion[I, M any] struct {
	subject[I, M]
	question     Question
	options      Options
	claim, where *expr.Condition
}

func (s subject[I, M]) searchFor(question Question, options Options) (searcher, error) {
	names := make([]expr.Name, len(s.quantities))
	for i, q := range s.quantities {
		names[i] = q.Name
	}
	p := parsedQuestion[I, M]{subject: s, question: question, options: options}
	var err error
	if p.claim, err = expr.Parse(question.Claim, names); err != nil {
		return nil, err
	}
	solving := p.claim.Uses(s.isSolved)
	arithmetic := !solving
	if question.Where != "" {
		if p.where, err = expr.Parse(question.Where, names); err != nil {
			return nil, fmt.Errorf("in --where: %w", err)
		}
		solving = solving || p.where.Uses(s.isSolved)
	}
	spaces := func(sc *scope) ([]space[I], error) {
		all, err := s.space(sc, solving)
		return []space[I]{all}, err
	}
	return search[I]{spaces: spaces, test: p.test, explain: p.explain, stopEarly: true, arithmetic: arithmetic}, nil
}

func (s subject[I, M]) isSolved(name int) bool { return s.quantities[name].solved }

func (s subject[I, M]) lookup(models M) expr.Lookup {
	return func(name int, arguments []rat.Rat) (rat.Rat, error) {
		return s.quantities[name].value(models, arguments)
	}
}

func (p parsedQuestion[I, M]) test(ctx context.Context, a *auditor, instance I) (outcome, error) {
	models, err := p.open(ctx, a, instance, false)
	if err != nil {
		return outside, err
	}
	included, holds := true, false
	if p.where != nil {
		included, err = p.where.Holds(ctx, p.lookup(models))
	}
	if included && err == nil {
		holds, err = p.claim.Holds(ctx, p.lookup(models))
	}
	switch {
	case errors.Is(err, errNoValue):
		return unanswerable, nil
	case err != nil:
		return outside, p.located(instance, err)
	case !included:
		return outside, nil
	}
	return passedIf(holds), nil
}

// located says on which instance the expression had no value.
func (p parsedQuestion[I, M]) located(instance I, err error) error {
	words, _ := p.describe(instance)
	if errors.Is(err, model.ErrTooLarge) || errors.Is(err, model.ErrDisagreement) {
		if inner, ok := errors.AsType[*expr.Error](err); ok {
			err = inner.Cause
		}
		return fmt.Errorf("at %s: %w", words, err)
	}
	return fmt.Errorf("at %s: %w\nMend the expression, or leave such instances out with --where.", words, err) //nolint:revive,staticcheck // the remedy follows the caret, on a line of its own
}

// maxShownValues is how many of the values that a claim read its explanation lists.
const maxShownValues = 12

// reading is one evaluation of the claim: the comparison that settled it, and the values it read.
type reading struct {
	comparison  *expr.Comparison
	all, solved []string
}

func (p parsedQuestion[I, M]) read(ctx context.Context, a *auditor, instance I, independent bool) (r reading, err error) {
	models, err := p.open(ctx, a, instance, independent)
	if err != nil {
		return r, err
	}
	seen := map[string]bool{}
	r.comparison, err = p.claim.Explain(ctx, func(name int, arguments []rat.Rat) (rat.Rat, error) {
		q := p.quantities[name]
		value, err := q.value(models, arguments)
		if text := q.withValue(arguments, value); err == nil && !seen[text] {
			seen[text] = true
			r.all = append(r.all, text)
			if q.solved {
				r.solved = append(r.solved, text)
			}
		}
		return value, err
	})
	if independent && errors.Is(err, errNoValue) {
		words, _ := p.describe(instance)
		err = fmt.Errorf("%w at %s: only %s finds the model infeasible", model.ErrDisagreement, words, p.methods[1])
	}
	return r, err
}

// withValue writes "alpha(3) = 1/2".
func (q quantity[M]) withValue(arguments []rat.Rat, value rat.Rat) string {
	call := expr.Name{Name: q.Name.Name}
	for _, argument := range arguments {
		call.Arguments = append(call.Arguments, argument.String())
	}
	if q.Truth {
		return fmt.Sprintf("%v is %t", call, !value.IsZero())
	}
	return fmt.Sprintf("%v = %v", call, value)
}

// lastValues lists the values that were read last, which are those that settled the claim.
func lastValues(values []string) string {
	if hidden := len(values) - maxShownValues; hidden > 0 {
		values = append([]string{fmt.Sprintf("%d earlier values", hidden)}, values[hidden:]...)
	}
	if len(values) == 0 {
		return "no solved quantity is needed"
	}
	return strings.Join(values, ", ")
}

func (p parsedQuestion[I, M]) explain(ctx context.Context, a *auditor, instance I, _ outcome) (Counterexample, error) {
	first, err := p.read(ctx, a, instance, false)
	if err != nil {
		return Counterexample{}, err
	}
	second, err := p.read(ctx, a, instance, true)
	if err != nil {
		return Counterexample{}, err
	}
	words, c := p.describe(instance)
	c.Confirmations = []Confirmation{a.solved(p.methods[0], lastValues(first.solved)), {Method: p.methods[1], Value: lastValues(second.solved)}}
	if !slices.Equal(first.solved, second.solved) {
		c.Confirmations[0].Value, c.Confirmations[1].Value = strings.Join(first.solved, ", "), strings.Join(second.solved, ", ")
	}
	c.Replay = p.replay(c.Instance)
	if len(first.all) > 0 {
		c.stepf("Here %s.", lastValues(first.all))
	}
	if first.comparison == nil {
		c.Claimed, c.Actual, c.Summary = "true", "false", words+": "+lastValues(first.all[max(len(first.all)-1, 0):])
		return c, nil
	}
	p.compare(&c, words, *first.comparison)
	return c, nil
}

// compare fills in the two sides. The actual one is the left, unless only the right is solved for.
func (p parsedQuestion[I, M]) compare(c *Counterexample, words string, sides expr.Comparison) {
	left, right := sides.Left, sides.Right
	c.Actual, c.Claimed = left.Value, right.Value
	if right.Uses(p.isSolved) && !left.Uses(p.isSolved) {
		c.Actual, c.Claimed = right.Value, left.Value
	}
	if len(sides.Bindings) > 0 {
		words += " " + strings.ReplaceAll(strings.Join(sides.Bindings, " "), " = ", "=")
		c.stepf("The claim is settled at %s.", strings.Join(sides.Bindings, ", "))
	}
	var values []string
	for _, side := range []expr.Side{left, right} {
		if side.Text != side.Value {
			values = append(values, strings.Replace(side.Text+" = "+side.Value, "= ≈", "≈", 1))
		}
	}
	relation := fmt.Sprintf("%s %s %s", left.Text, []string{"<", "=", ">"}[sides.Sign+1], right.Text)
	if len(values) == 0 {
		values = append(values, relation)
	}
	c.Summary = words + ": " + strings.Join(values, ", ")
	c.stepf("So %s, and the claim is false.", relation)
}

// replay returns the check whose first counterexample is the instance.
func (p parsedQuestion[I, M]) replay(instance Instance) string {
	flags := []string{"--system", p.name, "--n", fmt.Sprint(max(instance.N, len(instance.Energy))), "--k", fmt.Sprint(instance.K)}
	if p.options.Slots != 0 {
		flags = append(flags, "--slots", fmt.Sprint(p.options.Slots))
	}
	if p.options.MaxEnergy != 0 {
		flags = append(flags, "--max-energy", fmt.Sprint(p.options.MaxEnergy))
	}
	if p.question.Where != "" {
		flags = append(flags, "--where", p.question.Where)
	}
	if strings.HasPrefix(p.question.Claim, "-") {
		return "workbench check " + escape.Shell(append(flags, "--", p.question.Claim)...)
	}
	return "workbench check " + escape.Shell(append([]string{p.question.Claim}, flags...)...)
}

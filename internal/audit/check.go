package audit

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/rat"
)

// Question is a user's own claim.
type Question struct {
	// System is the name of a system, such as "protect".
	System string `json:"system"`
	// Claim is a condition on the system's quantities, such as "bandwidth == (n-1)/k".
	Claim string `json:"claim"`
	// Where, unless empty, is a condition that picks the instances the claim is about.
	Where string `json:"where,omitempty"`
}

// Answer is what Check found out.
type Answer struct {
	Question
	Verdict Verdict `json:"verdict"`
	// Reason says why the verdict is Undecided.
	Reason string `json:"reason,omitempty"`
	// Scope says which instances were walked. The walk ends at the first counterexample.
	Scope string `json:"scope"`
	// Checked counts the instances on which the claim was decided. Excluded counts those that
	// Where left out, and Infeasible those on which it needs a quantity that does not exist.
	Checked        int64           `json:"checked,string"`
	Excluded       int64           `json:"excluded,string"`
	Infeasible     int64           `json:"infeasible,string"`
	Counterexample *Counterexample `json:"counterexample"`
}

// Check searches every instance of the subject in the scope, smallest first, for one on which the
// claim is false. As with [Auditor.Run], an Undecided answer may come with an error that says why.
func Check(ctx context.Context, subject Checkable, question Question, options Options) (*Answer, error) {
	claim, err := subject.claim(question)
	if err != nil {
		return nil, err
	}
	results, err := New(options).Run(ctx, claim)
	if results == nil {
		return nil, err
	}
	result := results[0]
	if result.Reason == emptyScope {
		result.Reason = "the claim was decided on no instance"
	}
	return &Answer{
		Question:       question,
		Verdict:        result.Verdict,
		Reason:         result.Reason,
		Scope:          result.Searches[0].Description,
		Checked:        result.Checked,
		Excluded:       result.excluded,
		Infeasible:     result.infeasible,
		Counterexample: result.Counterexample,
	}, err
}

// check is a Question that has been read against a subject's names.
type check[I, M any] struct {
	Subject[I, M]
	question Question
	// where is nil if the question has none.
	condition, where *expr.Condition
}

func (s Subject[I, M]) claim(question Question) (Claim, error) {
	names := make([]expr.Name, len(s.Definitions))
	for i, d := range s.Definitions {
		names[i] = d.Name
	}
	condition, err := expr.Parse(question.Claim, names)
	if err != nil {
		return Claim{}, err
	}
	c := check[I, M]{Subject: s, question: question, condition: condition}
	if question.Where != "" {
		c.where, err = expr.Parse(question.Where, names)
		if err != nil {
			return Claim{}, fmt.Errorf("in --where: %w", err)
		}
	}
	return Define(Claim{ID: question.System}, Test[I]{
		Spaces:     c.spaces,
		Judge:      c.judge,
		Explain:    c.explain,
		StopEarly:  true,
		arithmetic: !condition.Uses(c.isSolved),
	}), nil
}

func (c check[I, M]) isSolved(name int) bool { return c.Definitions[name].Solved }

func (c check[I, M]) spaces(scope *Scope) ([]Space[I], error) {
	solving := c.condition.Uses(c.isSolved) || c.where != nil && c.where.Uses(c.isSolved)
	all, err := c.Space(scope, solving)
	return []Space[I]{all}, err
}

func (c check[I, M]) judge(ctx context.Context, a *Auditor, instance I) (Outcome, error) {
	models, err := c.Solved.Open(ctx, a, instance)
	if err != nil {
		return Outside, err
	}
	outcome, err := c.evaluate(ctx, models)
	switch {
	case errors.Is(err, ErrInfeasible):
		return unanswerable, nil
	case err != nil:
		return Outside, locate(c.Describe(instance, a.Options), err)
	}
	return outcome, nil
}

func (c check[I, M]) evaluate(ctx context.Context, models M) (Outcome, error) {
	lookup := func(name int, arguments []rat.Rat) (rat.Rat, error) {
		return c.Definitions[name].Value(models, arguments)
	}
	if c.where != nil {
		included, err := c.where.Holds(ctx, lookup)
		if err != nil || !included {
			return Outside, err
		}
	}
	holds, err := c.condition.Holds(ctx, lookup)
	return PassedIf(holds), err
}

// locate says on which instance the expression had no value.
func locate(instance Description, err error) error {
	if !spoilsOneClaim(err) {
		//nolint:revive,staticcheck // the remedy follows the caret, on a line of its own
		return fmt.Errorf("at %s: %w\nMend the expression, or leave such instances out with --where.", instance.Words, err)
	}
	if inner, ok := errors.AsType[*expr.Error](err); ok {
		err = inner.Cause
	}
	return fmt.Errorf("at %s: %w", instance.Words, err)
}

package audit

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/internal/base/mistake"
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
	var searched []string
	for _, search := range result.Searches {
		if search.Random && search.Complete && search.Checked < int64(options.Trials) {
			search.Description += fmt.Sprintf(", of which %d could be checked", search.Checked)
		}
		searched = append(searched, search.Description)
	}
	return &Answer{
		Question:       question,
		Verdict:        result.Verdict,
		Reason:         result.Reason,
		Scope:          strings.Join(searched, ", then "),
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
	names := NamesOf(s.Definitions)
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
	test := &Test[I]{Judge: c.judge, Explain: c.explain, StopEarly: true}
	test.Spaces = func(scope *Scope) ([]Space[I], error) {
		spaces, err := c.spaces(scope)
		if len(spaces) > 1 {
			test.Shrink = spaces[0].Beyond.Shrink
		}
		return spaces, err
	}
	return Claim{ID: question.System, test: test}, nil
}

func (c check[I, M]) isSolved(name int) bool { return c.Definitions[name].Solved }

func (c check[I, M]) spaces(scope *Scope) ([]Space[I], error) {
	solving := c.condition.Uses(c.isSolved) || c.where != nil && c.where.Uses(c.isSolved)
	all, err := c.Space(scope, solving)
	trials := scope.Trials(0, 0)
	switch {
	case err != nil || trials == 0:
		return []Space[I]{all}, err
	case all.Beyond == nil:
		return nil, errors.New("--trials draws instances past the scope, and here nothing can grow; give a range of numbers, or leave it out")
	}
	return []Space[I]{all, Sampled(scope, trials, all.Beyond.Description, all.Beyond.Draw)}, nil
}

func (c check[I, M]) judge(ctx context.Context, a *Auditor, instance I) (Outcome, error) {
	models, err := c.Solved.Open(ctx, a, instance)
	if errors.Is(err, ErrOutside) {
		return noInstance, nil
	}
	if err != nil {
		return Outside, err
	}
	outcome, err := c.evaluate(ctx, models)
	switch {
	case errors.Is(err, ErrInfeasible):
		return unanswerable, nil
	case err != nil:
		return Outside, Locate(c.Describe(instance, a.Options).Words, err)
	}
	return outcome, nil
}

func (c check[I, M]) evaluate(ctx context.Context, models M) (Outcome, error) {
	lookup := LookupIn(c.Definitions, models)
	if c.where != nil {
		included, err := c.where.Holds(ctx, lookup)
		if err != nil || !included {
			return Outside, err
		}
	}
	holds, err := c.condition.Holds(ctx, lookup)
	return PassedIf(holds), err
}

// Locate says on which instance the expression had no value.
func Locate(instance string, err error) error {
	inner, inExpression := errors.AsType[*expr.Error](err)
	if _, inModel := errors.AsType[*mistake.Error](err); inExpression && !inModel && !spoilsOneClaim(err) {
		//nolint:revive,staticcheck // the remedy follows the caret, on a line of its own
		return fmt.Errorf("at %s: %w\nMend the expression, or leave such instances out with --where.", instance, err)
	}
	if inExpression {
		err = inner.Cause
	}
	return fmt.Errorf("at %s: %w", instance, err)
}

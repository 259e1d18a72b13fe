package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// MaxSampled is the most instances in the scope of Sample, which keeps every value.
const MaxSampled = 1_000_000

// Samples holds the values of an expression on the instances in a scope.
type Samples struct {
	// Scope says which instances were walked.
	Scope string
	// Operand is the expression, in brackets if a comparison needs them.
	Operand string
	// Parameters names the numbers in each row's At.
	Parameters []string
	Observations
}

// Observations sums up a run of instances. Shards store it, so its JSON form must not change.
type Observations struct {
	Rows []Observation `json:"rows"`
	// Excluded counts the instances that Where left out, and Infeasible those without a value.
	Excluded   int64 `json:"excluded"`
	Infeasible int64 `json:"infeasible"`
}

// Observation is one instance's parameters and value.
type Observation struct {
	At    []rat.Rat `json:"at"`
	Value rat.Rat   `json:"value"`
}

func (r Observations) merge(later Observations) Observations {
	return Observations{append(r.Rows, later.Rows...), r.Excluded + later.Excluded, r.Infeasible + later.Infeasible}
}

// Sample evaluates the question's Claim, which is here a number, on every instance of the subject in the scope.
func Sample(ctx context.Context, subject Checkable, question Question, options Options) (*Samples, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	if options.Jobs > 0 {
		ctx = sweep.WithJobs(ctx, options.Jobs)
	}
	return subject.sample(ctx, question, options)
}

// sampler is a numeric Question that has been read against a subject's names.
type sampler[I, M any] struct {
	Subject[I, M]
	auditor *Auditor
	number  *expr.Number
	where   *expr.Condition
}

func (s Subject[I, M]) sample(ctx context.Context, question Question, options Options) (*Samples, error) {
	samples := &Samples{Operand: question.Claim}
	names := NamesOf(s.Definitions)
	for _, d := range s.Definitions {
		if d.Parameter {
			samples.Parameters = append(samples.Parameters, d.Name.Name)
		}
	}
	number, err := expr.ParseNumber(question.Claim, names)
	if err != nil {
		return nil, err
	}
	if !number.IsOperand() {
		samples.Operand = "(" + question.Claim + ")"
	}
	where, err := expr.Parse(cmp.Or(question.Where, "0 == 0"), names)
	if err != nil {
		return nil, fmt.Errorf("in --where: %w", err)
	}

	isSolved := func(name int) bool { return s.Definitions[name].Solved }
	scope := &Scope{Options: options}
	space, err := s.Space(scope, number.Uses(isSolved) || where.Uses(isSolved))
	if err := cmp.Or(err, scope.unread()); err != nil {
		return nil, err
	}
	samples.Scope = cmp.Or(space.Description, space.Label)
	if space.Size < 0 || space.Size > MaxSampled {
		return nil, fmt.Errorf("%w: the scope %s is past the limit of %d instances for a guess; narrow it", model.ErrTooLarge, space.Label, MaxSampled)
	}

	reader := sampler[I, M]{s, New(options), number, where}
	samples.Observations, err = sweep.Run(ctx, sweep.Task[Observations]{
		Name: question.System, Size: space.Size, Chunk: space.Chunk, Merge: Observations.merge,
		Visit: func(ctx context.Context, from, to int64) (found Observations, err error) {
			for _, instance := range space.Walk(from, to) {
				if err := reader.visit(ctx, instance, &found); err != nil {
					return Observations{}, err
				}
			}
			return found, nil
		},
	})
	if err != nil {
		return nil, err
	}
	return samples, nil
}

func (s sampler[I, M]) visit(ctx context.Context, instance I, found *Observations) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	models, err := s.Solved.Open(ctx, s.auditor, instance)
	if errors.Is(err, ErrOutside) {
		return nil
	}
	if err != nil {
		return err
	}
	row, included, err := s.read(ctx, models)
	switch {
	case errors.Is(err, ErrInfeasible):
		found.Infeasible++
	case err != nil:
		return cmp.Or(ctx.Err(), Locate(s.Describe(instance, s.auditor.Options).Words, err))
	case included:
		found.Rows = append(found.Rows, row)
	default:
		found.Excluded++
	}
	return nil
}

func (s sampler[I, M]) read(ctx context.Context, models M) (row Observation, included bool, err error) {
	lookup := LookupIn(s.Definitions, models)
	included, err = s.where.Holds(ctx, lookup)
	if err != nil || !included {
		return row, false, err
	}
	for _, d := range s.Definitions {
		if !d.Parameter {
			continue
		}
		value, err := d.Value(models, nil)
		if err != nil {
			return row, false, err
		}
		row.At = append(row.At, value)
	}
	row.Value, err = s.number.Value(ctx, lookup)
	return row, true, err
}

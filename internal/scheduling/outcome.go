package scheduling

import (
	"context"
	"errors"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
)

// Outcome is a problem with its answer, and what finite batteries cost.
type Outcome struct {
	*Problem
	Answer *Answer
	// Unlimited is the answer with unlimited batteries, if the problem has finite ones and it was found.
	Unlimited *Answer
	// TooLarge is set if Unlimited is past a size limit.
	TooLarge error
}

// Outcome solves the problem, and again without its finite batteries. Like Solve, it returns what it has after a stop.
func (p *Problem) Outcome(ctx context.Context) (*Outcome, error) {
	answer, stopped := Solve(ctx, p.Question)
	if answer == nil {
		return nil, stopped
	}
	outcome := &Outcome{Problem: p, Answer: answer}
	if !p.System.HasBattery() {
		return outcome, stopped
	}
	unlimited, err := solveUnlimited(ctx, p.Question, len(answer.Schedule))
	switch {
	case err == nil:
		outcome.Unlimited = unlimited
	case errors.Is(err, model.ErrTooLarge):
		outcome.TooLarge = err
	case ctx.Err() == nil:
		return nil, err
	default:
		stopped = err
	}
	return outcome, stopped
}

// solveUnlimited answers q with unlimited batteries, given how many files were scheduled with finite ones.
func solveUnlimited(ctx context.Context, q Question, scheduled int) (*Answer, error) {
	system, err := q.System.WithBattery()
	if err != nil {
		return nil, err
	}
	q.System = system
	q.Method = Auto
	q.Slow = nil
	if q.Goal == ilp.LeastDelay && q.Files == 0 {
		q.Files = scheduled // delays compare only between equal numbers of files
		if scheduled == 0 {
			q.Goal = ilp.MostFiles
		}
	}
	if q.Goal != ilp.LeastDelay {
		ctx = context.WithoutCancel(ctx) // the fast method is quick enough to run after a stop
	}
	return Solve(ctx, q)
}

package scheduling

import (
	"cmp"
	"context"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// PaperRun is what the paper's algorithms promised and did.
type PaperRun struct {
	// Files and Deadline are what Algorithm 1 or 2 said would fit, and Algorithm 3 or 5 was given.
	Files    int `json:"files"`
	Deadline int `json:"deadline"`
	// Stuck is the slot in which the algorithm could not go on, and Placed the files it had by then.
	Stuck  int              `json:"stuck,omitempty"`
	Placed harvest.Schedule `json:"placed,omitempty"`
}

// runPaper reduces the question to F1 by Algorithm 1 or 2, and solves that by Algorithm 3 or 5.
func runPaper(ctx context.Context, q Question, answer *Answer) error {
	paper, err := q.System.Paper(ctx)
	if err != nil {
		return err
	}
	files := q.Files
	deadline := q.System.Slots()
	fits := true
	switch q.Goal {
	case ilp.MostFiles:
		files = paper.Algorithm1()
	case ilp.LeastTime:
		deadline, fits = paper.Algorithm2(files)
	default:
		fits = files <= paper.Algorithm1()
	}
	if !fits {
		answer.Status = Infeasible
		return nil
	}
	if deadline < q.System.Slots() {
		shorter, err := q.System.Until(deadline)
		if err != nil {
			return err
		}
		paper, err = shorter.Paper(ctx)
		if err != nil {
			return err
		}
	}
	var run harvest.Run
	choice := cmp.Or(q.Choice, harvest.First)
	if q.Method == PaperForward {
		run, err = paper.Forward(ctx, files, harvest.FromThisSlot, choice)
	} else {
		run, err = paper.Backward(ctx, files, choice)
	}
	if err != nil {
		return err
	}
	answer.Paper = &PaperRun{Files: files, Deadline: deadline}
	if run.Stuck != 0 {
		answer.Status = Failed
		answer.Paper.Stuck = run.Stuck
		answer.Paper.Placed = run.Schedule
		return replay(ctx, q.System, run.Schedule)
	}
	answer.Status = statusOf(q.Goal)
	answer.Schedule = append(answer.Schedule, run.Schedule...)
	return nil
}

package compare

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/scheduling"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// Contest is one algorithm's answer to one question, which a 0–1 program also answers.
type Contest string

// The contests.
const (
	Algorithm1      Contest = "algorithm1"
	Algorithm2      Contest = "algorithm2"
	Algorithm3      Contest = "algorithm3"
	Algorithm3Delay Contest = "algorithm3-delay"
	Algorithm5      Contest = "algorithm5"
	Fast            Contest = "fast"
)

// Contests lists them all.
var Contests = []Contest{Algorithm1, Algorithm2, Algorithm3, Algorithm3Delay, Algorithm5, Fast}

// Entrant is a system to run the contests on.
type Entrant struct {
	Name   string
	System *harvest.System
	// Files is the M for the least time and the schedules, or 0 for as many as fit.
	Files int
	// Instance, if set, is kept in the row.
	Instance *Instance
}

// Optima holds the most files, and the least time for a row's Files. Time is nil if those do not fit.
type Optima struct {
	MostFiles int  `json:"most_files"`
	Time      *int `json:"time"`
}

// Run is how Algorithm 3 or 5 fared. Delay, the sum of the files' slots, is nil if it got stuck.
type Run struct {
	Status scheduling.Status `json:"status"`
	Delay  *int              `json:"delay"`
}

// SchedulerRow holds every method's answers for one system.
type SchedulerRow struct {
	Name     string    `json:"name"`
	Nodes    int       `json:"nodes"`
	Slots    int       `json:"slots"`
	K        int       `json:"k"`
	Instance *Instance `json:"instance"`
	Solved
	// Files is the M of the times and the schedules.
	Files int    `json:"files"`
	ILP   Optima `json:"ilp"`
	Fast  Optima `json:"fast"`
	// Paper is from Algorithms 1 and 2.
	Paper Optima `json:"paper"`
	// LeastDelay is from the 0–1 program. It and the runs are nil unless Files files fit.
	LeastDelay *int `json:"least_delay"`
	Forward    *Run `json:"forward"`
	Backward   *Run `json:"backward"`
	// Disagreements lists the contests whose answer is not the program's.
	Disagreements []Contest `json:"disagreements"`
}

func same(a, b *int) bool { return a == b || a != nil && b != nil && *a == *b }

// outcome reports whether a contest applies to the row, and whether the algorithm agrees with the program.
func (r SchedulerRow) outcome(contest Contest) (applies, agrees bool) {
	finished := func(run *Run) bool { return run != nil && run.Delay != nil }
	switch contest {
	case Algorithm1:
		return true, r.Paper.MostFiles == r.ILP.MostFiles
	case Algorithm2:
		return r.Files > 0, same(r.Paper.Time, r.ILP.Time)
	case Algorithm3:
		return r.Forward != nil, finished(r.Forward)
	case Algorithm3Delay:
		return finished(r.Forward), finished(r.Forward) && same(r.Forward.Delay, r.LeastDelay)
	case Algorithm5:
		return r.Backward != nil, finished(r.Backward)
	}
	return true, r.Fast.MostFiles == r.ILP.MostFiles && same(r.Fast.Time, r.ILP.Time)
}

// Schedulers runs the algorithms of Ibrahim, Zewail and Yener and the fast scheduler beside the 0–1 programs.
type Schedulers struct {
	Solver Opener
	Choice harvest.Choice
}

func (s Schedulers) row(ctx context.Context, e Entrant) (SchedulerRow, error) {
	system := e.System
	row := SchedulerRow{
		Name: e.Name, Nodes: system.N(), Slots: system.Slots(), K: system.K(), Instance: e.Instance,
		Solved: Solved{Method: string(scheduling.ILP), Certified: true}, Files: e.Files, Disagreements: []Contest{},
	}
	if err := s.solvePrograms(ctx, system, &row); err != nil {
		return row, fmt.Errorf("%s: %w", e.Name, err)
	}
	if err := s.runAlgorithms(ctx, system, &row); err != nil {
		return row, fmt.Errorf("%s: %w", e.Name, err)
	}
	for _, contest := range Contests {
		if applies, agrees := row.outcome(contest); applies && !agrees {
			row.Disagreements = append(row.Disagreements, contest)
		}
	}
	return row, nil
}

func (s Schedulers) solvePrograms(ctx context.Context, system *harvest.System, row *SchedulerRow) error {
	solve := func(goal ilp.Goal) (harvest.Schedule, error) {
		answer, err := scheduling.Solve(ctx, scheduling.Question{System: system, Goal: goal, Files: row.Files, Method: scheduling.ILP, Solver: s.Solver})
		if err != nil {
			return nil, err
		}
		row.Engine, row.Certified = answer.Engine, row.Certified && answer.Certified()
		return answer.Schedule, nil
	}
	most, err := solve(ilp.MostFiles)
	if row.ILP.MostFiles = len(most); row.Files == 0 {
		row.Files = len(most)
	}
	if err != nil || row.Files == 0 || row.Files > len(most) {
		return err
	}
	earliest, err := solve(ilp.LeastTime)
	if err != nil {
		return err
	}
	promptest, err := solve(ilp.LeastDelay)
	row.ILP.Time, row.LeastDelay = new(earliest.Time()), new(promptest.Delay())
	return err
}

func leastTime(files int, method func(files int) (deadline int, ok bool)) *int {
	if files > 0 {
		if deadline, ok := method(files); ok {
			return &deadline
		}
	}
	return nil
}

func (s Schedulers) runAlgorithms(ctx context.Context, system *harvest.System, row *SchedulerRow) error {
	opportunities, err := system.Opportunities(ctx)
	if err != nil {
		return err
	}
	paper, err := system.Paper(ctx)
	if err != nil {
		return err
	}
	row.Fast = Optima{opportunities.MostFiles(), leastTime(row.Files, opportunities.LeastTime)}
	row.Paper = Optima{paper.Algorithm1(), leastTime(row.Files, paper.Algorithm2)}
	if row.LeastDelay == nil {
		return nil
	}
	run := func(method scheduling.Method) (*Run, error) {
		answer, err := scheduling.Solve(ctx, scheduling.Question{System: system, Goal: ilp.AnySchedule, Files: row.Files, Method: method, Choice: s.Choice, Solver: s.Solver})
		switch {
		case err != nil:
			return nil, err
		case answer.Status != scheduling.Feasible:
			return &Run{Status: answer.Status}, nil
		}
		return &Run{answer.Status, new(answer.Schedule.Delay())}, nil
	}
	if row.Forward, err = run(scheduling.PaperForward); err == nil {
		row.Backward, err = run(scheduling.PaperBackward)
	}
	return err
}

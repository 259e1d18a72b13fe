package harvest

import (
	"context"
	"iter"
	"slices"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// compare returns the network's row of workbench table schedule, for as many files as fit.
func (c network) compare(ctx context.Context, solver model.Solver) (Row, error) {
	comparison := Comparison{Solver: tabulate.With(solver), Choice: harvest.First}
	return comparison.row(ctx, Problem{Name: c.String(), System: c.system()})
}

// solve returns just the 0–1 programs' part of that row.
func (c network) solve(ctx context.Context, solver model.Solver) (row Row, err error) {
	err = Comparison{Solver: tabulate.With(solver)}.solvePrograms(ctx, c.system(), &row)
	return row, err
}

// optimum is the oracle of the row's 0–1 programs, for its Files or more.
func (r Row) optimum(goal ilp.Goal, files int) (int, error) {
	switch {
	case goal == ilp.MostFiles:
		return r.ILP.MostFiles, nil
	case files > r.ILP.MostFiles:
		return never, nil
	case goal == ilp.LeastTime:
		return *r.ILP.Time, nil
	}
	return *r.LeastDelay, nil
}

// trial sets the paper against the row's 0–1 programs. Its network is for explanations, and judges need none.
func (r Row) trial(ctx context.Context, c network, system *harvest.System) (*trial, error) {
	t, err := newTrial(ctx, c, system, r.optimum)
	if err != nil {
		return nil, err
	}
	t.only = r.Files
	return t, nil
}

// algorithms are the paper's answers that a 0–1 program also gives. The same statements judge a Row,
// on its one run of each, and the claims, on every choice and reading.
var algorithms = []struct {
	id   Algorithm
	name string
	statement
}{
	{Algorithm1, "Algorithm 1, most files", algorithm1},
	{Algorithm2, "Algorithm 2, least time", algorithm2},
	{Algorithm3, "Algorithm 3, a schedule", forwardFinishes},
	{Algorithm3Delay, "Algorithm 3, least delay", forwardDelay},
	{Algorithm5, "Algorithms 4 and 5, a schedule", backwardFinishes},
}

// algorithmRun is one of the algorithms on one network.
type algorithmRun struct {
	*sharedTrial
	algorithm int
}

// sharedTrial lets the runs on one network solve each program once.
type sharedTrial struct {
	network
	trial *trial
}

func (s *sharedTrial) open(ctx context.Context, solver model.Solver) (*trial, error) {
	if s.trial != nil {
		return s.trial, nil
	}
	row, err := s.solve(ctx, solver)
	if err != nil {
		return nil, err
	}
	s.trial, err = row.trial(ctx, s.network, s.system())
	return s.trial, err
}

// algorithmRuns is each algorithm on the worked examples, and on random networks.
func algorithmRuns(s *audit.Scope) ([]audit.Space[algorithmRun], error) {
	eachAlgorithm := func(c network) []algorithmRun {
		shared := &sharedTrial{network: c}
		runs := make([]algorithmRun, len(algorithms))
		for i := range runs {
			runs[i] = algorithmRun{shared, i}
		}
		return runs
	}
	examples := audit.Listed("Examples 1, 2", workedExamples[0].network, workedExamples[1].network)
	random := smallNetworks.sample(s, s.Trials(300, 3000))
	var spaces []audit.Space[algorithmRun]
	for _, space := range []audit.Space[network]{examples, random} {
		space.Chunk = 10
		spaces = append(spaces, audit.Expand(space, int64(len(algorithms)), eachAlgorithm))
	}
	return spaces, nil
}

// equalCostRuns is Algorithm 1 on every small network with equal costs. The claim has no such
// dimensions for a user to set. The exact condition picks out those that are worth solving programs for.
func equalCostRuns(*audit.Scope) ([]audit.Space[algorithmRun], error) {
	spaces, err := equalCostsOnly.Spaces(&audit.Scope{})
	overcounts := func(c network) bool {
		t, err := trialByCondition(context.Background(), c)
		return err != nil || t.paper.Algorithm1() != t.most
	}
	first := func(c network) []algorithmRun { return []algorithmRun{{sharedTrial: &sharedTrial{network: c}}} }
	return []audit.Space[algorithmRun]{audit.Expand(filtered(spaces[0], overcounts), 1, first)}, err
}

func byAlgorithm() (regions []audit.Subset[algorithmRun]) {
	for i, algorithm := range algorithms {
		regions = append(regions, audit.Where(algorithm.name, func(r algorithmRun) bool { return r.algorithm == i }))
	}
	return regions
}

func (r algorithmRun) smaller() iter.Seq[algorithmRun] {
	var runs []algorithmRun
	for c := range r.network.smaller() {
		runs = append(runs, algorithmRun{&sharedTrial{network: c}, r.algorithm})
	}
	return slices.Values(runs)
}

func judgeRun(ctx context.Context, a *audit.Auditor, r algorithmRun) (audit.Outcome, error) {
	t, err := r.open(ctx, a.Solver)
	if err != nil {
		return audit.Outside, err
	}
	return algorithms[r.algorithm].outcome(ctx, t)
}

func explainRun(ctx context.Context, a *audit.Auditor, r algorithmRun) (audit.Counterexample, error) {
	t, err := r.open(ctx, a.Solver)
	if err != nil {
		return audit.Counterexample{}, err
	}
	return algorithms[r.algorithm].counterexample(ctx, a, t)
}

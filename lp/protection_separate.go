package lp

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// pose returns q for package optimize. It needs options.Method to be Full, Stream or Reduced.
// Generated cuts start from the likely ones and those given.
func (q Protection) pose(ctx context.Context, solver model.Solver, options Options, given ...cuts.Essential) (*ProtectionProgram, optimize.Problem, error) {
	if solver == nil {
		return nil, optimize.Problem{}, fmt.Errorf("method %s needs a solver", options.Method)
	}
	p := q.withoutCuts()
	if options.Method == Full {
		return p, optimize.Problem{Program: p.Program}, p.addAllCuts(ctx)
	}
	p.addRunningSums()
	s := &separator{program: p, options: options, known: map[cuts.Essential]bool{}}
	for _, row := range s.unknown(append(likelyCuts(q.System), given...)) {
		row.AddTo(p.Program)
	}
	return p, optimize.Problem{Program: p.Program, Separate: s.separate, SlowToSeparate: options.Method == Stream}, nil
}

// search opens the method Reduced on a problem that has yet to be validated.
func (q Protection) search(ctx context.Context, solver model.Solver, given ...cuts.Essential) (*ProtectionProgram, *optimize.Search, error) {
	if _, err := q.Choose(ctx, Reduced); err != nil {
		return nil, nil, err
	}
	p, problem, err := q.pose(ctx, solver, Options{Method: Reduced}, given...)
	if err != nil {
		return nil, nil, err
	}
	return p, optimize.Open(solver, problem), nil
}

// likelyCuts returns the cuts that most often bind: those in the first stage and in
// the last two, and those for the final k survivors.
func likelyCuts(system protect.System) []cuts.Essential {
	n, k := system.N(), system.K()
	var likely []cuts.Essential
	for m := n - 1; m > k; m-- {
		for _, stage := range []int{n, m, m + 1} {
			likely = append(likely, cuts.Essential{Survivors: m, Stage: stage})
		}
	}
	for stage := n; stage >= k; stage-- {
		likely = append(likely, cuts.Essential{Survivors: k, Stage: stage})
	}
	return likely
}

// separator finds the cuts that a plan violates.
type separator struct {
	program *ProtectionProgram
	options Options
	known   map[cuts.Essential]bool
	scanned int
}

// separate returns, for each number of survivors, the least cut if it is below 1.
func (s *separator) separate(ctx context.Context, point optimize.Point) ([]optimize.Row, error) {
	if point.Ray {
		return nil, nil // a cut has no negative coefficient, so it stops no ray
	}
	plan, err := s.program.Plan(point.Values)
	if err != nil {
		return nil, err
	}
	violated := s.violatedEssentials
	if s.options.Method == Stream {
		violated = s.violatedByScan
	}
	rows, err := violated(ctx, plan)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	return append(rows, s.unknown(neediestCuts(plan))...), nil
}

func (s *separator) violatedByScan(ctx context.Context, plan protect.Plan) ([]optimize.Row, error) {
	least, err := cuts.Scan(ctx, plan, cuts.ScanOptions{Jobs: s.options.Jobs, Progress: s.options.Scanned})
	var rows []optimize.Row
	for _, found := range least {
		if found.Capacity.Cmp(rat.Int(1)) < 0 {
			s.scanned++
			rows = append(rows, cutRow(s.program.cut(found.Cut, nil), found.Cut.Survivors, s.scanned))
		}
	}
	return rows, err
}

func (s *separator) violatedEssentials(ctx context.Context, plan protect.Plan) ([]optimize.Row, error) {
	weakest, err := cuts.Weakest(ctx, plan)
	var violated []cuts.Essential
	for _, found := range weakest {
		if found.Capacity.Cmp(rat.Int(1)) >= 0 {
			continue
		}
		if s.known[found.Essential] {
			return nil, fmt.Errorf("%w: the solver's answer violates a cut that it was given", model.ErrDisagreement)
		}
		violated = append(violated, found.Essential)
	}
	return s.unknown(violated), err
}

// neediestCuts returns, for each α_p, the essential cut that seems to ask most of it. The least
// cuts by survivors tend to share one p, so alone they would mend one α a round. Any cut
// is valid, which is why floating point may choose these.
func neediestCuts(plan protect.Plan) []cuts.Essential {
	n, k := plan.System().N(), plan.System().K()
	beta := make([]float64, n-k) // β_(k+1) first
	for i := range beta {
		beta[i] = plan.Beta(k + 1 + i).Float64()
	}
	var found []cuts.Essential
	for p := k + 1; p < n; p++ {
		neediest, need := 0, plan.Alpha(p).Float64()
		var slope, sent float64
		for m := p - 1; m >= k; m-- {
			slope += beta[m-k]
			sent += slope
			if asked := 1/float64(m) - sent; asked > need {
				neediest, need = m, asked
			}
		}
		if neediest != 0 {
			found = append(found, cuts.Essential{Survivors: neediest, Stage: p})
		}
	}
	return found
}

// unknown returns the rows of the cuts that it has not returned before.
func (s *separator) unknown(essentials []cuts.Essential) []optimize.Row {
	var rows []optimize.Row
	for _, cut := range essentials {
		if !s.known[cut] {
			s.known[cut] = true
			rows = append(rows, cutRow(s.program.essential(cut), cut.Survivors, cut.Stage))
		}
	}
	return rows
}

func cutRow(cut model.Constraint, indices ...int) optimize.Row {
	return optimize.Row{Family: string(CutRule), Meaning: cutMeaning, Indices: indices, Constraint: cut}
}

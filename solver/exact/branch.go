package exact

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/dss-workbench/workbench/internal/branch"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// The effort on an integer program. These are counts and not times, so whether an answer is
// certified is the same on every machine.
const (
	// searchWork, in coefficients visited, ends the engine's own search after a few minutes.
	searchWork = 5_000_000_000
	// proofWork is what a search gets with a guide, and unguidedWork after any other proposer.
	proofWork    = 300_000_000
	unguidedWork = 30_000_000
	// A guide's own search gets few nodes at first, so that a hard program soon has a good bound too.
	firstNodes = 1_000
	laterNodes = 200_000
)

const (
	// coldTerms is the size up to which a point is completed sooner without a proposed basis.
	coldTerms = 2_000
	// lastPointTime is how long a stopped search waits to complete the last point proposed.
	lastPointTime = 150 * time.Millisecond
)

// relaxations is the simplex as branch.Exact.
type relaxations struct {
	last *simplex
	rows int
}

func (r *relaxations) Solve(ctx context.Context, p *model.Program, lower, upper []model.Bound, start *model.Basis, effort int64) (*model.Solution, int64, error) {
	if start != nil || r.last == nil || r.last.program != p || r.rows != p.NumRows() {
		r.last, r.rows = newSimplex(p, start), p.NumRows()
	}
	s := r.last
	copy(s.lower, lower)
	copy(s.upper, upper)
	s.work, s.maxWork = 0, effort
	status, err := s.solve(ctx)
	if errors.Is(err, errEffortSpent) {
		err = branch.ErrEffortSpent
	}
	if err != nil {
		r.last = nil
		return nil, s.work, err
	}
	return s.solution(status), s.work, nil
}

func branchAlone(ctx context.Context, p *model.Program) (*model.Solution, error) {
	search := branch.New(p, nil, &relaxations{})
	defer search.Close()
	stopped := search.Run(ctx, searchWork)
	if errors.Is(stopped, branch.ErrEffortSpent) {
		stopped = pastEffort(p, "use HiGHS (workbench setup) or a smaller instance")
	}
	return conclude(ctx, search, name, stopped)
}

func pastEffort(p *model.Program, remedy string) error {
	return fmt.Errorf("%w: exact branch and bound passed its limit of effort on %s; give any unbounded integers bounds, or %s",
		model.ErrTooLarge, p.Name, remedy)
}

// conclude returns a certified answer, or else a *model.UnfinishedError.
func conclude(ctx context.Context, search *branch.Search, engine string, stopped error) (*model.Solution, error) {
	solution, err := search.Answer(ctx)
	if err != nil {
		return nil, err
	}
	solution.Engine = engine
	switch {
	case solution.Certified:
		return solution, nil
	case ctx.Err() != nil:
		stopped = ctx.Err()
	case stopped == nil:
		return nil, fmt.Errorf("%w: branch and bound ended without a proof", model.ErrDisagreement)
	}
	return nil, &model.UnfinishedError{Best: solution, Cause: stopped}
}

func (f finisher) solveInteger(ctx context.Context, p *model.Program) (*model.Solution, error) {
	if guide, ok := f.proposer.(branch.Guide); ok && !p.SkipProof {
		return f.branchWith(ctx, p, guide)
	}
	proposal, err := f.proposer.Solve(ctx, p)
	if err == nil {
		proposal, err = f.confirm(ctx, p, proposal)
	}
	switch _, objective := p.Objective(); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return takeOver(ctx, p, err)
	case !fits(p), p.SkipProof && (len(objective) > 0 || proposal.Values == nil):
		return proposal, nil
	}
	search := branch.New(p, nil, &relaxations{})
	defer search.Close()
	if proposal.Values != nil {
		search.Offer(proposal.Values)
	}
	return f.orProposal(ctx, p, search, proposal, search.Run(ctx, unguidedWork))
}

// branchWith proves a first bound, and then lets the guide's search and the exact one take turns.
func (f finisher) branchWith(ctx context.Context, p *model.Program, guide branch.Guide) (*model.Solution, error) {
	search := branch.New(p, guide, &relaxations{})
	defer search.Close()
	search.Limit = proofWork
	_ = search.Relax(ctx, proofWork/10) // Run takes up what this leaves
	var stopped error
	posed := p
	if search.Unbounded() {
		posed = p.Clone()
		posed.SetObjective(model.Minimize, nil)
	}
	var proposal *model.Solution
	for _, turn := range turns(ctx) {
		if turn.nodes > 0 && ctx.Err() == nil && !isFinal(proposal) {
			if turn.nodes == laterNodes {
				search.Report(ctx, fmt.Sprintf("; the engine tries %d nodes", turn.nodes))
			}
			proposal = f.propose(ctx, posed, guide, turn.nodes)
		}
		if proposal != nil && proposal.Values != nil {
			search.Offer(proposal.Values)
		}
		stopped = search.Run(ctx, turn.work)
		if !errors.Is(stopped, branch.ErrEffortSpent) {
			break
		}
	}
	return f.orProposal(ctx, p, search, proposal, stopped)
}

// turn is a search by the guide within so many nodes, and then the exact one up to so much work in all.
type turn struct {
	nodes int
	work  int64
}

func turns(ctx context.Context) []turn {
	if branch.BudgetOf(ctx) != nil { // the guide's work is not counted, so only a search that has paid its share gets any
		return []turn{{0, proofWork}, {firstNodes, proofWork}}
	}
	return []turn{{firstNodes, proofWork / 10}, {laterNodes, proofWork}}
}

func isFinal(proposal *model.Solution) bool {
	return proposal != nil && (proposal.Status == model.Optimal || proposal.Status == model.Infeasible)
}

// propose returns nil where the guide fails, as the search can do without it.
func (f finisher) propose(ctx context.Context, p *model.Program, guide branch.Guide, nodes int) *model.Solution {
	proposal, err := guide.Propose(ctx, p, nodes)
	if err != nil {
		return nil
	}
	if ctx.Err() != nil {
		var cancel func()
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), lastPointTime)
		defer cancel()
	}
	proposal, _ = f.confirm(ctx, p, proposal)
	return proposal
}

// orProposal concludes a search. If that ran out of effort and found nothing against the proposal,
// the proposal's status stands, uncertified.
func (f finisher) orProposal(ctx context.Context, p *model.Program, search *branch.Search, proposal *model.Solution, stopped error) (*model.Solution, error) {
	if errors.Is(stopped, branch.ErrEffortSpent) {
		stopped = pastEffort(p, "use a smaller instance")
	}
	solution, err := conclude(ctx, search, f.Name(), stopped)
	unfinished, ok := errors.AsType[*model.UnfinishedError](err)
	if !ok || !errors.Is(err, model.ErrTooLarge) || !isFinal(proposal) {
		return solution, err
	}
	best := unfinished.Best
	if (best.Values == nil) != (proposal.Values == nil) || !best.Objective.Equal(proposal.Objective) {
		return nil, err
	}
	best.Status = proposal.Status
	return best, nil
}

// confirm returns a proposal with an exactly feasible point, and without any claim to a proof.
func (f finisher) confirm(ctx context.Context, p *model.Program, proposal *model.Solution) (*model.Solution, error) {
	answer := &model.Solution{Status: proposal.Status, Engine: f.Name()}
	if proposal.Status == model.Unbounded {
		return nil, fmt.Errorf("%s gives no ray for an integer program", f.Name())
	}
	if proposal.Status != model.Optimal && proposal.Status != model.Feasible {
		return answer, nil
	}
	point, err := f.complete(ctx, p, proposal.Values)
	if err == nil {
		err = model.CheckPoint(p, point)
	}
	if err != nil {
		return nil, fmt.Errorf("the point of %s fails in exact arithmetic (%w)", f.Name(), err)
	}
	_, objective := p.Objective()
	answer.Values, answer.Objective = point, objective.At(point)
	return answer, nil
}

// complete keeps the proposed integers and computes the best continuous values for them.
func (f finisher) complete(ctx context.Context, p *model.Program, proposed []rat.Rat) ([]rat.Rat, error) {
	if len(proposed) != len(p.Variables()) {
		return nil, errors.New("it has the wrong length")
	}
	if !slices.ContainsFunc(p.Variables(), func(v model.Variable) bool { return !v.Integer }) {
		return proposed, nil
	}
	rest := p.Clone()
	for j, variable := range p.Variables() {
		if variable.Integer {
			rest.Variables()[j] = model.Variable{Name: variable.Name, Lower: model.At(proposed[j]), Upper: model.At(proposed[j])}
		}
	}
	var solver model.Solver = f
	if p.NumTerms() <= coldTerms && fits(rest) {
		solver = New()
	}
	solution, err := solver.Solve(ctx, rest)
	if err != nil {
		return nil, err
	}
	if solution.Status != model.Optimal {
		return nil, fmt.Errorf("its integers leave the rest %s", solution.Status)
	}
	return solution.Values, nil
}

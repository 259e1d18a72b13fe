package highs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"
	"time"

	"github.com/dss-workbench/workbench/model"
)

const (
	// smallTerms bounds the programs that solve too fast to be worth a goroutine of their own,
	// and that leave an instance light enough to keep.
	smallTerms = 5_000
	// From hugeTerms on, the copy made for HiGHS is returned to the system before the solve.
	hugeTerms = 1_000_000
	// tightTolerance is the least that HiGHS accepts; its own is 1e-7.
	tightTolerance = 1e-10
	// scaleByLargest has HiGHS scale columns as the binding scales rows.
	scaleByLargest = 4
	// deadlineSlack lets the context end before HiGHS's own time limit, which is the backstop.
	deadlineSlack = 50 * time.Millisecond
)

// session is an instance and what has been loaded into it.
type session struct {
	library    *Library
	h          *instance
	program    *model.Program
	terms      int
	tactic     tactic // lasts for the session
	sieve      *sieve // nil unless the program is tall
	columns    columns
	magnitudes []float64 // from balance
	rows       rows      // without the coefficients
}

func (s *session) Name() string { return s.library.Name() }

func (s *session) release() {
	if s.h != nil && s.terms <= smallTerms && s.tactic == (tactic{}) {
		s.library.general.giveBack(s.h)
		s.h = nil
	}
	s.discard()
}

// discard drops an instance that has seen an error: a run after one can still report "optimal".
func (s *session) discard() {
	if s.h != nil {
		s.h.close()
	}
	*s = session{library: s.library, tactic: s.tactic}
}

func (s *session) Solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	if err := p.Err(); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if p.NumTerms() > math.MaxInt32 {
		return nil, fmt.Errorf("%w: HiGHS reads at most %d coefficients", model.ErrTooLarge, math.MaxInt32)
	}
	if len(p.Variables()) == 0 {
		return &model.Solution{Status: statusWithoutVariables(p), Engine: s.Name()}, nil
	}
	solution, err := s.attempt(ctx, p)
	if !errors.Is(err, errNoAnswer) {
		return solution, err
	}
	return retry(ctx, p, err, func(t tactic) (*model.Solution, error) {
		other := session{library: s.library, tactic: t}
		defer other.release()
		return other.attempt(ctx, p)
	})
}

func (s *session) attempt(ctx context.Context, p *model.Program) (*model.Solution, error) {
	change, err := s.prepare(ctx, p)
	if err != nil {
		s.discard()
		return nil, err
	}
	apply := s.applyDetached
	if p.NumTerms() <= smallTerms {
		apply = s.apply
	}
	solution, err := apply(ctx, change)
	if err == nil && solution.Values != nil {
		_, objective := p.Objective()
		solution.Objective = objective.At(solution.Values)
	}
	return solution, err
}

// statusWithoutVariables answers what HiGHS only calls "empty".
func statusWithoutVariables(p *model.Program) model.Status {
	for r := range model.Row(p.NumRows()) {
		if relation, rhs := p.RHS(r); !rhs.IsZero() && -rhs.Sign() != int(relation) {
			return model.Infeasible
		}
	}
	return model.Optimal
}

// applyDetached returns as soon as ctx ends, though presolve does not poll for interrupts.
// The work left behind then owns the instance, and closes it when HiGHS comes back.
func (s *session) applyDetached(ctx context.Context, change *update) (*model.Solution, error) {
	worker := *s
	var solution *model.Solution
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		solution, err = worker.apply(ctx, change)
	}()
	select {
	case <-done:
		*s = worker
		return solution, err
	case <-ctx.Done():
		*s = session{library: s.library}
		go func() {
			<-done
			worker.discard()
		}()
		return nil, ctx.Err()
	}
}

// update is what HiGHS must be told. It refers to no Program, which its owner may change after a stop.
type update struct {
	fresh       bool
	newRows     rows
	changedRows []int
}

func (s *session) prepare(ctx context.Context, p *model.Program) (*update, error) {
	magnitudes := s.magnitudes
	if s.program != p {
		magnitudes = balance(p)
	}
	c, err := scaleColumns(p, magnitudes)
	if err != nil {
		return nil, err
	}
	change := &update{fresh: s.program != p || !slices.Equal(c.scale, s.columns.scale)}
	if change.fresh {
		s.release()
		if isTall(p) {
			s.sieve = &sieve{}
		}
	}
	for i, factor := range s.rows.scale {
		lower, upper, err := rowRange(p, model.Row(i), factor)
		if err != nil {
			return nil, err
		}
		if lower != s.rows.lower[i] || upper != s.rows.upper[i] {
			s.rows.lower[i], s.rows.upper[i] = lower, upper
			change.changedRows = append(change.changedRows, i)
		}
	}
	change.newRows, err = scaleRows(ctx, p, c, model.Row(len(s.rows.scale)), p.NumTerms()-s.terms)
	if err != nil {
		return nil, err
	}
	s.program = p
	s.terms = p.NumTerms()
	s.columns = c
	s.magnitudes = magnitudes
	s.rows.scale = append(s.rows.scale, change.newRows.scale...)
	s.rows.lower = append(s.rows.lower, change.newRows.lower...)
	s.rows.upper = append(s.rows.upper, change.newRows.upper...)
	return change, nil
}

func (s *session) apply(ctx context.Context, change *update) (solution *model.Solution, err error) {
	defer func() {
		if err != nil {
			s.discard()
		}
	}()
	if change.fresh && s.columns.integrality != nil && s.terms <= smallTerms {
		if solution, err := s.tryRelaxation(ctx, change.newRows); solution != nil || err != nil {
			s.program = nil // nothing is loaded, so there is nothing to resume
			return solution, err
		}
	}
	if err := s.load(change); err != nil {
		return nil, err
	}
	if copied := len(change.newRows.value); copied >= hugeTerms && s.sieve == nil {
		change.newRows = rows{}
		debug.FreeOSMemory()
	}
	if err := s.tune(); err != nil {
		return nil, err
	}
	decide := s.decide
	if s.sieve != nil {
		decide = s.sift
	}
	status, err := decide(ctx)
	if err != nil {
		return nil, err
	}
	return s.proposal(status)
}

func (s *session) load(change *update) (err error) {
	if s.h == nil {
		s.h, err = s.library.general.take(s.library.newInstance)
		if err != nil {
			return err
		}
	}
	newRows := change.newRows
	if s.sieve != nil {
		s.sieve.hold(newRows)
		newRows = s.sieve.release(s.sieve.equations(s.rows, len(s.columns.cost)), s.rows)
	}
	if change.fresh {
		return s.pass(newRows)
	}
	err = s.h.changeColumns(s.columns)
	for _, i := range change.changedRows {
		if at := s.positionOf(i); at != held {
			err = errors.Join(err, s.h.changeRow(at, s.rows.lower[i], s.rows.upper[i]))
		}
	}
	if len(newRows.lower) > 0 {
		err = errors.Join(err, s.h.addRows(newRows))
	}
	return err
}

func (s *session) pass(r rows) error {
	// Without presolve an LP always ends at a basis, which is what the exact engine needs.
	presolve := "off"
	if s.columns.integrality != nil {
		presolve = "choose"
	}
	if err := s.h.setString("presolve", presolve); err != nil {
		return err
	}
	if s.tactic != (tactic{}) {
		if err := s.h.setString(s.tactic.option, s.tactic.value); err != nil {
			return err
		}
	}
	return s.h.pass(s.columns, r)
}

// tune has HiGHS finish a large linear program as well as it can, since each
// pivot that it leaves to the exact engine costs as much as thousands of its own.
func (s *session) tune() error {
	if s.terms <= smallTerms || s.columns.integrality != nil || s.tactic != (tactic{}) {
		return nil
	}
	// This only saves time, so a version that lacks it may refuse.
	_ = s.h.setInt("simplex_scale_strategy", scaleByLargest)
	return errors.Join(
		s.h.setDouble("primal_feasibility_tolerance", tightTolerance),
		s.h.setDouble("dual_feasibility_tolerance", tightTolerance),
	)
}

// runWithin runs what is loaded until it is solved or ctx ends.
func runWithin(ctx context.Context, h *instance) (modelStatus, error) {
	limit := math.Inf(1)
	if deadline, ok := ctx.Deadline(); ok {
		limit = (max(time.Until(deadline), 0) + deadlineSlack).Seconds()
	}
	if err := h.setDouble("time_limit", limit); err != nil {
		return 0, err
	}
	stopped := make(chan struct{})
	h.setStop(false)
	disarm := context.AfterFunc(ctx, func() {
		h.setStop(true)
		close(stopped)
	})
	status, err := h.run()
	if !disarm() {
		<-stopped // the flag must not be written once the instance is closed
		return 0, ctx.Err()
	}
	return status, err
}

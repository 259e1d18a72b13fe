package audit

import (
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/model"
)

// Options says how far to search, and with what. A zero field leaves the choice to each claim.
type Options struct {
	// Solver solves the linear and integer programs. It is required.
	Solver model.Solver
	// Deep widens every default scope.
	Deep bool
	// Seed fixes the random instances.
	Seed uint64
	// N and K are the values of n and k to search exhaustively, rising.
	N, K []int
	// Slots and MaxEnergy are the most time slots, and the largest arrival, in an
	// exhaustive search of energy-harvesting systems.
	Slots, MaxEnergy int
	// Trials is the number of random instances for each claim. A negative number means none.
	Trials int
	// Jobs is how many instances are tested at once, by default one per core. No result depends on it.
	Jobs int
}

func (o Options) validate() error {
	switch {
	case o.Solver == nil:
		return errors.New("the options have no Solver; give one, such as the exact engine")
	case o.Slots < 0 || o.MaxEnergy < 0:
		return errors.New("the most slots and the largest arrival cannot be negative")
	case o.Jobs < 0:
		return fmt.Errorf("the options have %d Jobs; give 1 or more, or 0 for one per core", o.Jobs)
	}
	for _, values := range [][]int{o.N, o.K} {
		for i, value := range values {
			if value < 0 || i > 0 && value <= values[i-1] {
				return fmt.Errorf("the values of n and k must rise from 0 or more, but %d is out of place", value)
			}
		}
	}
	return nil
}

// Scope is how a claim reads the Options. Its methods take the claim's defaults, quick and deep,
// and record which options were read, so that one that no selected claim reads can be refused.
type Scope struct {
	Options Options
	read    struct{ n, k, slots, maxEnergy, trials bool }
}

// Depth returns deep under Options.Deep, and otherwise quick.
func (s *Scope) Depth(quick, deep int) int {
	if s.Options.Deep {
		return deep
	}
	return quick
}

// Nodes returns the values of n: the user's, or else from 2 to the default.
func (s *Scope) Nodes(quick, deep int) []int {
	s.read.n = true
	if s.Options.N != nil {
		return s.Options.N
	}
	return span.Between(2, s.Depth(quick, deep))
}

// Ks returns the values of k from first to last that the user allows.
func (s *Scope) Ks(first, last int) []int {
	s.read.k = true
	if s.Options.K == nil {
		return span.Between(first, last)
	}
	return span.Within(s.Options.K, first, last)
}

// Slots returns the most time slots.
func (s *Scope) Slots(quick, deep int) int {
	s.read.slots = true
	return s.chosenOr(s.Options.Slots, quick, deep)
}

// MaxEnergy returns the largest energy arrival.
func (s *Scope) MaxEnergy(quick, deep int) int {
	s.read.maxEnergy = true
	return s.chosenOr(s.Options.MaxEnergy, quick, deep)
}

// Trials returns the number of random instances, which may be 0.
func (s *Scope) Trials(quick, deep int) int {
	s.read.trials = true
	return s.chosenOr(s.Options.Trials, quick, deep)
}

// FurtherTrials is Trials for a sample that follows an exhaustive search. A user who names
// values of n or k wants only those, and gets no random instances without asking for them.
func (s *Scope) FurtherTrials(quick, deep int) int {
	if s.Options.N != nil || s.Options.K != nil {
		return s.Trials(0, 0)
	}
	return s.Trials(quick, deep)
}

func (s *Scope) chosenOr(chosen, quick, deep int) int {
	if chosen != 0 {
		return max(chosen, 0)
	}
	return s.Depth(quick, deep)
}

// unread returns an error if an option was set that nothing has read.
func (s *Scope) unread() error {
	options := []struct {
		name      string
		set, read bool
	}{
		{"--n", s.Options.N != nil, s.read.n},
		{"--k", s.Options.K != nil, s.read.k},
		{"--slots", s.Options.Slots != 0, s.read.slots},
		{"--max-energy", s.Options.MaxEnergy != 0, s.read.maxEnergy},
		{"--trials", s.Options.Trials != 0, s.read.trials},
	}
	for _, option := range options {
		if option.set && !option.read {
			return fmt.Errorf("%s would have no effect, as this search has no such dimension to widen; leave it out", option.name)
		}
	}
	return nil
}

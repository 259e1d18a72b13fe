package verify

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/rat"
)

// errNoValue is the error of a quantity that does not exist, because its model is infeasible.
var errNoValue = errors.New("the model is infeasible")

// subject is a system as a user's claim sees it. I is an instance, and M its models.
type subject[I, M any] struct {
	name       string
	quantities []quantity[M]
	// space returns the instances. Solving says whether their models will be solved.
	space func(s *scope, solving bool) (space[I], error)
	// open returns models that are solved when a quantity first needs them: by the solver
	// or, if independent is set, by the second method.
	open func(ctx context.Context, a *auditor, instance I, independent bool) (M, error)
	// methods names the two ways to solve.
	methods [2]string
	// describe returns an instance in a few words, and as a counterexample without values.
	describe func(I) (string, Counterexample)
}

// quantity is a name and the way to its value.
type quantity[M any] struct {
	expr.Name
	meaning string
	solved  bool // it comes from the solver
	value   func(models M, arguments []rat.Rat) (rat.Rat, error)
}

// given returns a quantity that takes no solver. Usage is its name and its whole-number arguments.
func given[M any](usage, meaning string, value func(M, []int) (rat.Rat, error)) quantity[M] {
	words := strings.FieldsFunc(usage, func(r rune) bool { return strings.ContainsRune("(, )", r) })
	return quantity[M]{
		Name: expr.Name{Name: words[0], Arguments: words[1:]}, meaning: meaning,
		value: func(models M, arguments []rat.Rat) (rat.Rat, error) {
			indices := make([]int, len(arguments))
			for i, argument := range arguments {
				index, _ := argument.Int64()
				indices[i] = int(index)
			}
			return value(models, indices)
		},
	}
}

// parameter returns a quantity that is a whole number of the instance itself.
func parameter[M any](name, meaning string, value func(M) int) quantity[M] {
	return given(name, meaning, func(models M, _ []int) (rat.Rat, error) { return rat.Int(value(models)), nil })
}

// solvedFor returns a quantity that comes from the solver.
func solvedFor[M any](usage, meaning string, value func(M, []int) (rat.Rat, error)) quantity[M] {
	q := given(usage, meaning, value)
	q.solved = true
	return q
}

// then returns a function that applies next to the value of first, once.
func then[A, B any](first func() (A, error), next func(A) (B, error)) func() (B, error) {
	return sync.OnceValues(func() (B, error) {
		value, err := first()
		if err != nil {
			var none B
			return none, err
		}
		return next(value)
	})
}

// readFrom returns the value function that reads a quantity from one of the models.
func readFrom[M, S any](source func(M) (S, error), read func(S, []int) (rat.Rat, error)) func(M, []int) (rat.Rat, error) {
	return func(models M, at []int) (rat.Rat, error) {
		solved, err := source(models)
		if err != nil {
			return rat.Rat{}, err
		}
		return read(solved, at)
	}
}

// asCondition marks a quantity whose value comes from truthValue.
func (q quantity[M]) asCondition() quantity[M] {
	q.Truth = true
	return q
}

func truthValue(truth bool) rat.Rat {
	if truth {
		return rat.Int(1)
	}
	return rat.Rat{}
}

// indexError returns an error unless first ≤ index ≤ last.
func indexError(name string, index, first, last int) error {
	if index < first || index > last {
		return fmt.Errorf("%s is %d, but here it runs from %d to %d", name, index, first, last)
	}
	return nil
}

func (s subject[I, M]) system() string { return s.name }

func (s subject[I, M]) offers() []Quantity {
	offered := make([]Quantity, len(s.quantities))
	for i, q := range s.quantities {
		offered[i] = Quantity{q.String(), q.meaning}
	}
	return offered
}

// maxCheckChunk keeps a unit of work short when every instance needs a solve.
const maxCheckChunk = 64

// pairSpace returns the space function of a subject whose instances are pairs.
func pairSpace(limit func(s *scope, solving bool) int) func(*scope, bool) (space[pair], error) {
	return func(s *scope, solving bool) (space[pair], error) {
		all, err := s.pairs(0, 0, limit(s, solving))
		all.chunk = min(1+all.size/4096, maxCheckChunk)
		return all, err
	}
}

func describePair(p pair) (string, Counterexample) {
	return p.String(), Counterexample{Instance: p.instance()}
}

package audit

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/rat"
)

// ErrInfeasible is the error of a quantity that does not exist, because its model is infeasible.
var ErrInfeasible = errors.New("the model is infeasible")

// ErrOutside is the error of Method.Open for parameters that make no sense, which a search skips.
var ErrOutside = errors.New("there is no such system")

// Subject is a system as a user's claim sees it. I is an instance, and M its models.
type Subject[I, M any] struct {
	Definitions []Definition[M]
	// Space returns the instances. Solving says whether their models will be solved.
	Space func(s *Scope, solving bool) (Space[I], error)
	// Solved finds the quantities with the solver. Independent finds them again for a counterexample.
	Solved, Independent Method[I, M]
	Describe            func(I, Options) Description
}

// Method is one way to an instance's quantities.
type Method[I, M any] struct {
	Name string
	// Open returns models that are solved when a quantity first needs them.
	Open func(context.Context, *Auditor, I) (M, error)
	// Account, if set, replaces Name, and says how the values that were read were found.
	// It names no method if that took only arithmetic or, as the second one, if it has no check for this instance.
	Account func(M) Confirmation
}

// Description is an instance as a counterexample shows it.
type Description struct {
	// Words name it in a short line, such as "n=3 k=1".
	Words    string
	Instance Instance
	Tables   []Table
	// Flags narrow the scope of workbench check, so that this is the first counterexample.
	Flags []string
}

// Checkable is a Subject with its types hidden.
type Checkable interface {
	Quantities() []Quantity
	claim(Question) (Claim, error)
	sample(context.Context, Question, Options) (*Samples, error)
}

// Quantity is a name that a Question may use.
type Quantity struct {
	// Usage is the name with its arguments, such as "alpha(m)".
	Usage   string
	Meaning string
}

// Quantities returns the names that the subject offers.
func (s Subject[I, M]) Quantities() []Quantity {
	quantities := make([]Quantity, len(s.Definitions))
	for i, d := range s.Definitions {
		quantities[i] = Quantity{Usage: d.Name.String(), Meaning: d.Meaning}
	}
	return quantities
}

// Definition is a quantity and the way to its value.
type Definition[M any] struct {
	Name    expr.Name
	Meaning string
	// Solved marks a value that comes from the solver, and so has to be confirmed.
	Solved bool
	// Parameter marks a number of the instance itself.
	Parameter bool
	Value     func(models M, arguments []rat.Rat) (rat.Rat, error)
}

// NamesOf returns the names that an expression over the definitions may use.
func NamesOf[M any](definitions []Definition[M]) []expr.Name {
	names := make([]expr.Name, len(definitions))
	for i, d := range definitions {
		names[i] = d.Name
	}
	return names
}

// LookupIn gives such an expression the values of one instance.
func LookupIn[M any](definitions []Definition[M], models M) expr.Lookup {
	return func(name int, arguments []rat.Rat) (rat.Rat, error) {
		return definitions[name].Value(models, arguments)
	}
}

// Getter returns a quantity's value at whole-number arguments.
type Getter[M any] func(models M, at []int) (rat.Rat, error)

// Given defines a quantity that takes no solver. Usage is its name and its whole-number arguments.
func Given[M any](usage, meaning string, get Getter[M]) Definition[M] {
	words := strings.FieldsFunc(usage, func(r rune) bool { return strings.ContainsRune("(, )", r) })
	value := func(models M, arguments []rat.Rat) (rat.Rat, error) {
		at := make([]int, len(arguments))
		for i, argument := range arguments {
			index, _ := argument.Int64()
			at[i] = int(index)
		}
		return get(models, at)
	}
	return Definition[M]{Name: expr.Name{Name: words[0], Arguments: words[1:]}, Meaning: meaning, Value: value}
}

// Parameter defines a whole number of the instance itself.
func Parameter[M any](name, meaning string, get func(M) int) Definition[M] {
	d := Given(name, meaning, func(models M, _ []int) (rat.Rat, error) { return rat.Int(get(models)), nil })
	d.Parameter = true
	return d
}

// Solved defines a quantity that comes from the solver.
func Solved[M any](usage, meaning string, get Getter[M]) Definition[M] {
	d := Given(usage, meaning, get)
	d.Solved = true
	return d
}

// AsCondition marks a quantity whose value is an [Indicator].
func (d Definition[M]) AsCondition() Definition[M] {
	d.Name.Truth = true
	return d
}

// Indicator returns 1 for true and 0 for false.
func Indicator(truth bool) rat.Rat {
	if truth {
		return rat.Int(1)
	}
	return rat.Rat{}
}

// From reads a quantity from one of the models.
func From[M, S any](source func(M) (S, error), get Getter[S]) Getter[M] {
	return func(models M, at []int) (rat.Rat, error) {
		solved, err := source(models)
		if err != nil {
			return rat.Rat{}, err
		}
		return get(solved, at)
	}
}

// Field is From for a quantity that has no arguments and always exists.
func Field[M, S any](source func(M) (S, error), get func(S) rat.Rat) Getter[M] {
	return From(source, func(solved S, _ []int) (rat.Rat, error) { return get(solved), nil })
}

// CheckIndex returns an error unless first ≤ index ≤ last.
func CheckIndex(name string, index, first, last int) error {
	if index < first || index > last {
		return fmt.Errorf("%s is %d, but here it runs from %d to %d", name, index, first, last)
	}
	return nil
}

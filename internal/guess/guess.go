// Package guess finds the simplest exact formula for a table of values. It knows no system.
//
// It fits on the smaller samples, modulo a prime, and settles on one formula before it sees the larger
// ones. That formula is printed, read back as check reads it, and evaluated exactly on every sample.
package guess

import (
	"context"
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/rat"
)

// The limits.
const (
	MaxParameters    = 4       // that matter
	MaxDegree        = 8       // of a numerator or denominator
	MaxRoundedDegree = 4       // of those that hold a floor or ceil
	MaxUnknowns      = 160     // monomials in one piece's polynomials, up to their degrees
	MaxHarmonics     = 3       // harmonic numbers in one piece
	MaxCoefficient   = 1 << 26 // numerator and denominator of a coefficient
	MaxFitted        = 1500    // samples to fit on; all others are tests
	MinSamples       = 8       // that differ in a parameter that matters
	MinTests         = 3       // such samples held out, for each piece
)

// Sample is a value, and the parameters at which it was found.
type Sample struct {
	Parameters []rat.Rat
	Value      rat.Rat
}

// Result is what Find found.
type Result struct {
	// Conjecture is right on every sample. If it is nil, Reason says why, and Remedy what may help.
	Conjecture     *Conjecture
	Reason, Remedy string
	// Partial, which may come in its place, is right on every sample that meets a linear condition.
	Partial *Conjecture
	// Searched says whether the table allowed a search at all.
	Searched bool
	Omitted  []Omission
	// Unextended names the parameters that take no new value in a test.
	Unextended []string
}

// Conjecture is a formula that has passed its tests.
type Conjecture struct {
	// Formula is in the language of check.
	Formula string `json:"formula"`
	LaTeX   string `json:"latex"`
	// Where is the condition of a partial conjecture.
	Where      string `json:"where,omitempty"`
	WhereLaTeX string `json:"where_latex,omitempty"`
	// Fitted counts the samples that the search saw, and Tested the larger ones that it did not.
	Fitted int     `json:"fitted"`
	Tested int     `json:"tested"`
	Pieces []Piece `json:"pieces"`
}

// Piece is a formula without cases, and the samples on which it applies.
type Piece struct {
	Where   string `json:"where,omitempty"`
	Formula string `json:"formula"`
	Fitted  int    `json:"fitted"`
	Tested  int    `json:"tested"`
}

const widen = "widen the ranges"

// Find looks for a formula in the named parameters. The same samples, in any order, give the same formula.
func Find(ctx context.Context, names []string, samples []Sample) (*Result, error) {
	for _, s := range samples {
		if len(s.Parameters) != len(names) {
			return nil, fmt.Errorf("a sample has %d parameters, but there are %d names", len(s.Parameters), len(names))
		}
	}
	result := &Result{Omitted: []Omission{}, Remedy: widen}
	if len(samples) < MinSamples {
		result.Reason = fmt.Sprintf("it takes at least %d instances to fit and test, not %d", MinSamples, len(samples))
		return result, nil
	}
	t, omitted, isFunction := newTable(names, samples)
	result.Omitted = omitted
	switch {
	case !isFunction:
		result.Reason = "instances with the same parameters have different values, so no formula in " + strings.Join(names, ", ") + " can give them"
		result.Remedy = "give whatever else varies a single value, or keep to one with --where"
	case len(t.points) < MinSamples:
		result.Reason = fmt.Sprintf("it takes at least %d different instances to fit and test, not %d", MinSamples, len(t.points))
	case len(t.names) > MaxParameters:
		result.Reason = fmt.Sprintf("the value depends on %s, which is past the limit of %d parameters", strings.Join(t.names, ", "), MaxParameters)
		result.Remedy = "give some of them a single value"
	default:
		if err := result.search(ctx, t); err != nil {
			return nil, err
		}
	}
	return result, nil
}

func (r *Result) search(ctx context.Context, t table) error {
	for _, name := range t.names {
		if _, err := expr.ParseNumber(name, []expr.Name{{Name: name}}); err != nil {
			return fmt.Errorf("a formula cannot name the parameter %.40q; rename it", name)
		}
	}
	fitted, tested := t.holdOut()
	for i, name := range t.names {
		if len(rangeOf(fitted, i)) == len(rangeOf(t.points, i)) {
			r.Unextended = append(r.Unextended, name)
		}
	}
	s := newSearch(ctx, fitted)
	whole, part := s.simplest()
	examiner := examiner{names: t.names, fitted: s.points, tested: tested}

	r.Searched = true
	r.Reason = fmt.Sprintf("no formula fits the %d smaller instances with values to spare", count(fitted))
	r.Remedy = widen + ", since a longer formula takes more instances, or keep to one regime with --where"
	if whole != nil {
		r.Conjecture, r.Reason = examiner.examine(ctx, whole)
	}
	if r.Conjecture != nil {
		r.Remedy = ""
	} else if part != nil {
		r.Partial, _ = examiner.examine(ctx, part)
	}
	return ctx.Err()
}

// count returns the number of samples behind the points.
func count(points []point) (samples int) {
	for _, p := range points {
		samples += len(p.samples)
	}
	return samples
}

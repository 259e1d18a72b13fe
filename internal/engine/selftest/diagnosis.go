package selftest

import (
	"context"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/solver/highs"
)

// Diagnosis is the self-test of an engine in use.
type Diagnosis struct {
	Engine string
	// Library is nil for the built-in engine.
	Library *highs.Library
	Results []Result
}

// Diagnose tests the engine that proposes the answers of inUse.
func Diagnose(ctx context.Context, inUse model.Solver) (Diagnosis, error) {
	diagnosis := Diagnosis{Engine: inUse.Name()}
	tested := exact.New()
	// A library that is not in use is never loaded, as it may be what the user is avoiding.
	if inUse.Name() != tested.Name() {
		library, err := highs.Load()
		if err != nil {
			return diagnosis, err
		}
		diagnosis.Library = library
		tested = library
	}
	var err error
	diagnosis.Results, err = Run(ctx, tested)
	return diagnosis, err
}

// Passed reports whether every answer was right.
func (d Diagnosis) Passed() bool {
	return !slices.ContainsFunc(d.Results, func(r Result) bool { return !r.Passed })
}

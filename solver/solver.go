// Package solver opens an engine whose answers are exact: HiGHS finished in
// rational arithmetic where HiGHS is installed, and the built-in engine otherwise.
package solver

import (
	"fmt"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/solver/highs"
)

// Engine names a choice of solver.
type Engine string

// The choices.
const (
	// Auto is HiGHS if it can be loaded, else Exact.
	Auto  Engine = "auto"
	HiGHS Engine = "highs"
	Exact Engine = "exact"
)

// Open returns the chosen engine. Advice is empty, or something to tell the user once:
// how to get HiGHS, or that the installed version is known to give wrong answers.
func Open(engine Engine) (s model.Solver, advice string, err error) {
	if engine == Exact {
		return exact.New(), "", nil
	}
	if engine != Auto && engine != HiGHS {
		return nil, "", fmt.Errorf("unknown engine %q; use auto, highs or exact", engine)
	}
	library, err := highs.Load()
	switch {
	case err == nil:
		return exact.Finish(library), library.Warning(), nil
	case engine == HiGHS:
		return nil, "", err
	}
	return exact.New(), "using the built-in exact engine, because " + err.Error(), nil
}

package selftest

import (
	"context"
	"testing"

	"github.com/dss-workbench/workbench/model"
)

type alwaysZero struct{}

func (alwaysZero) Name() string { return "zero" }

func (alwaysZero) Solve(context.Context, *model.Program) (*model.Solution, error) {
	return &model.Solution{Status: model.Optimal}, nil
}

func TestABrokenEngineFails(t *testing.T) {
	results, err := Run(t.Context(), alwaysZero{})
	if err != nil || len(results) == 0 {
		t.Fatal(results, err)
	}
	for _, result := range results {
		if result.Passed {
			t.Errorf("%s passed", result.Name)
		}
	}
}

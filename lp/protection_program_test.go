package lp_test

import (
	"testing"

	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/protect"
)

// No optimum presses against the upper limits on α and β, so this does.
func TestTheGreatestAmountsAreThoseOfThePaper(t *testing.T) {
	system, _ := protect.New(5, 2)
	program, err := lp.Protection{System: system}.Program(t.Context(), lp.Full)
	if err != nil {
		t.Fatal(err)
	}
	program.SetObjective(model.Maximize, model.Sum(program.Alpha(2)))
	solution, err := exact.New().Solve(t.Context(), program.Program)
	// Each node sends all that it has, so a stage with s nodes multiplies α by s.
	if want := rat.New(5*4*3, 5); err != nil || !solution.Objective.Equal(want) {
		t.Errorf("the greatest α_2 is %v (%v), want %v", solution.Objective, err, want)
	}
}

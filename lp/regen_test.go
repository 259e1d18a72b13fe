package lp_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/regen"
)

func regenCode(t *testing.T, k, d int) regen.Code {
	t.Helper()
	code, err := regen.New(k, d)
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func TestRegenGoals(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		for _, c := range []struct {
			goal lp.RegenGoal
			want string
		}{
			{lp.RegenGoal{}, "{9/35 1/35} true"},
			{lp.RegenGoal{LeastStorage: true}, "{1/5 1/25} true"},
			{lp.RegenGoal{MaxAlpha: model.At(rat.New(6, 29))}, "{6/29 1/29} true"},
			{lp.RegenGoal{LeastStorage: true, MaxBandwidth: model.At(rat.New(9, 29))}, "{6/29 1/29} true"},
			{lp.RegenGoal{MaxAlpha: model.At(rat.New(1, 6))}, "{0 0} false"},
		} {
			point, feasible, err := lp.SolveRegen(t.Context(), s, regenCode(t, 5, 9), c.goal)
			if got := fmt.Sprint(point, feasible); err != nil || got != c.want {
				t.Errorf("%+v: got %s, %v; want %s", c.goal, got, err, c.want)
			}
		}
	})
}

func TestRegenCornersAreThoseOfTheFormula(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		for _, code := range []regen.Code{regenCode(t, 1, 1), regenCode(t, 1, 4), regenCode(t, 4, 4), regenCode(t, 7, 12), regenCode(t, 5, regen.MaxHelpers)} {
			corners, err := lp.RegenCorners(t.Context(), s, code)
			if err != nil || fmt.Sprint(corners) != fmt.Sprint(code.Corners()) {
				t.Errorf("%v: got %v, %v; want %v", code, corners, err, code.Corners())
			}
		}
	})
}

func TestRegenProgramHasEveryCutUpToItsLimit(t *testing.T) {
	if p, err := lp.RegenProgram(regenCode(t, 6, 8), lp.RegenGoal{}); err != nil || p.NumRows() != 64 {
		t.Errorf("got %v, %v; want 64 rows", p, err)
	}
	if _, err := lp.RegenProgram(regenCode(t, lp.MaxRegenK+1, 99), lp.RegenGoal{}); !errors.Is(err, model.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}

func TestAFloatingPointEngineStillGivesExactAnswers(t *testing.T) {
	bare, code := enginetest.HiGHS(t), regenCode(t, 5, 9)
	point, _, err := lp.SolveRegen(t.Context(), bare, code, lp.RegenGoal{})
	if got := fmt.Sprint(point); err != nil || got != "{9/35 1/35}" {
		t.Errorf("got %s, %v", got, err)
	}
	corners, err := lp.RegenCorners(t.Context(), bare, code)
	if err != nil || fmt.Sprint(corners) != fmt.Sprint(code.Corners()) {
		t.Errorf("got %v, %v; want %v", corners, err, code.Corners())
	}
	if result := solve(t, bare, protection(t, 10, 4), lp.Reduced); result.Objective.String() != "391/180" || !result.Certified {
		t.Errorf("got %v, certified %v", result.Objective, result.Certified)
	}
}

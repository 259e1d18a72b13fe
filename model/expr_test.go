package model_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

func TestPlusLeavesEarlierExpressionsAlone(t *testing.T) {
	base := make(model.Expr, 0, 8)
	for length := range 300 {
		first, second := base.Plus(rat.Int(2), 0), base.Plus(rat.Int(3), 1)
		shorter := first[:length].Plus(rat.Int(4), 2)
		if got := fmt.Sprint(first[length], second[length], shorter[length]); got != "{2 0} {3 1} {4 2}" {
			t.Fatalf("after %d terms: got %s", length, got)
		}
		base = first
	}
}

func TestPlusLeavesAnAppendedTermAlone(t *testing.T) {
	var base model.Expr
	for length := range 300 {
		appended := base
		appended = append(appended, model.Var(1).Times(rat.Int(3)))
		base = base.Plus(rat.Int(2), 0)
		if got := fmt.Sprint(appended[length], base[length]); got != "{3 1} {2 0}" {
			t.Fatalf("after %d terms: got %s", length, got)
		}
	}
}

func TestALoopOfPlusSeldomCopies(t *testing.T) {
	copies := testing.AllocsPerRun(1, func() {
		var sum model.Expr
		for v := range model.Var(100_000) {
			sum = sum.Plus(rat.Int(1), v)
		}
	})
	if copies > 100 {
		t.Errorf("%v copies", copies)
	}
}

func TestConstraintsHaveTwoSides(t *testing.T) {
	p := model.New("sides")
	x, y := p.NonNegative("x"), p.NonNegative("y")
	two := model.Constant(rat.Int(2))
	for _, c := range []struct {
		constraint model.Constraint
		want       string
	}{
		{model.LE(x, y), "[{1 0} {-1 1}] <= 0"},
		{model.GE(model.Total(y.Times(rat.Int(3)), two), model.Sum(x, y)), "[{-1 0} {2 1}] >= -2"},
		{model.EQ(two, model.Total(model.Sum(x).Times(rat.New(1, 2)), two, two)), "[{-1/2 0}] = 2"},
	} {
		row := p.Family("f", "").Require(c.constraint)
		relation, rhs := p.RHS(row)
		if got := fmt.Sprint(p.AppendTerms(nil, row), relation, rhs); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestAVariableOfAnotherProgramIsAnError(t *testing.T) {
	other := model.New("other")
	other.NonNegative("x")
	foreign := other.NonNegative("y")
	misuses := map[string]func(*model.Program){
		"a row of family f": func(p *model.Program) { p.Family("f", "").Require(model.LE(foreign, model.Var(0))) },
		"a bound":           func(p *model.Program) { p.SetBounds(foreign, model.Bound{}, model.Bound{}) },
		"the objective":     func(p *model.Program) { p.SetObjective(model.Minimize, model.Sum(foreign)) },
	}
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		for where, misuse := range misuses {
			p := model.New("mine")
			p.NonNegative("z")
			misuse(p)
			p.RestrictToOptima(&model.Solution{Values: make([]rat.Rat, 1)})
			_, solving := solver.Solve(t.Context(), p)
			for _, err := range []error{
				solving, p.Clone().Err(), model.CheckPoint(p, make([]rat.Rat, 1)), model.Check(p, &model.Solution{Status: model.Infeasible}),
				model.WriteLP(t.Context(), io.Discard, p), model.WriteMPS(t.Context(), io.Discard, p),
			} {
				if err == nil || !strings.Contains(err.Error(), where+" uses variable 1 of another program") {
					t.Errorf("%s: got %v", where, err)
				}
			}
		}
	})
}

// This test is for the race detector.
func TestGoroutinesMayExtendOneExpression(t *testing.T) {
	var base model.Expr
	for length := range 200 {
		var extending sync.WaitGroup
		for v := range model.Var(4) {
			extending.Go(func() {
				if last := base.Plus(rat.Int(2), v)[length]; last.Var != v {
					t.Errorf("after %d terms: added variable %d, and got %d", length, v, last.Var)
				}
			})
		}
		extending.Wait()
		base = slices.Clip(base).Plus(rat.Int(1), 0)
	}
}

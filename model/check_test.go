package model_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

func ints(values ...int) []rat.Rat {
	numbers := make([]rat.Rat, len(values))
	for i, value := range values {
		numbers[i] = rat.Int(value)
	}
	return numbers
}

func duals(values ...int) (multipliers []model.Multiplier) {
	for row, value := range ints(values...) {
		multipliers = append(multipliers, model.Multiplier{Row: model.Row(row), Value: value})
	}
	return multipliers
}

// diet is min 2x + 3y with x + y ≥ 4, x/3 ≤ 1 and x, y ≥ 0.
func diet() *model.Program {
	p := model.New("diet")
	x, y := p.NonNegative("x"), p.NonNegative("y")
	p.Family("need", "").Add(model.Sum(x, y), model.AtLeast, rat.Int(4))
	p.Family("stock", "").Add(model.Expr{}.Plus(rat.New(1, 3), x), model.AtMost, rat.Int(1), 7)
	p.SetObjective(model.Minimize, model.Expr{}.Plus(rat.Int(2), x).Plus(rat.Int(3), y))
	return p
}

func TestCheckAcceptsProofsAndRejectsWrongOnes(t *testing.T) {
	infeasible, unbounded, integer := diet(), diet(), diet()
	infeasible.SetBounds(1, model.At(rat.Int(0)), model.At(rat.New(1, 2)))
	unbounded.SetObjective(model.Maximize, model.Sum(0, 1))
	integer.Binary("z")
	optimum := func(objective int, values []rat.Rat, proof []model.Multiplier) *model.Solution {
		return &model.Solution{Status: model.Optimal, Objective: rat.Int(objective), Values: values, Duals: proof}
	}
	farkas := func(ray ...int) *model.Solution {
		return &model.Solution{Status: model.Infeasible, Duals: duals(ray...)}
	}
	ray := func(direction ...int) *model.Solution {
		return &model.Solution{Status: model.Unbounded, Values: ints(3, 1), Ray: ints(direction...)}
	}
	hair, _ := rat.Parse("3.000000000000000000000000000001")
	for _, c := range []struct {
		program  *model.Program
		solution *model.Solution
		want     string // empty if the proof is right
	}{
		{diet(), optimum(9, ints(3, 1), duals(3, -3)), ""},
		{diet(), optimum(8, ints(3, 1), duals(3, -3)), "does not have the objective value"},
		{diet(), optimum(10, ints(2, 2), duals(3, -3)), "prove the bound 9, not 10"},
		{diet(), optimum(8, ints(4, 0), duals(2, 0)), "stock_7 is violated"},
		{diet(), optimum(9, []rat.Rat{hair, rat.Int(1)}, duals(3, -3)), "stock_7 is violated"},
		{diet(), optimum(9, ints(0, 3), duals(3, -3)), "need is violated"},
		{diet(), optimum(13, ints(-1, 5), duals(3, -3)), "outside its bounds"},
		{diet(), optimum(9, ints(3), duals(3, -3)), "1 values for 2 variables"},
		{diet(), optimum(9, ints(3, 1), nil), "prove the bound 0"},
		{diet(), optimum(9, ints(3, 1), duals(1, 5)), "wrong sign"},
		{diet(), optimum(9, ints(3, 1), duals(4, -7)), "leave y unbounded"},
		{diet(), optimum(9, ints(3, 1), duals(3, -3, 1)), "no row 2"},
		{integer, optimum(9, append(ints(3, 1), rat.New(1, 2)), duals(3, -3)), "not an integer"},
		{infeasible, farkas(1, -3), ""},
		{infeasible, farkas(), "no contradiction"},
		{infeasible, farkas(2, -7), "no contradiction"},
		{infeasible, farkas(-1, 3), "wrong sign"},
		{diet(), farkas(1, -3), "leave y unbounded"},
		{unbounded, ray(0, 1), ""},
		{unbounded, ray(1, 0), "leaves row stock_7"},
		{unbounded, ray(-1, 2), "leaves the bounds of x"},
		{unbounded, ray(0, 0), "does not improve"},
		{unbounded, ray(1), "a ray of 1 values"},
		{diet(), ray(0, 1), "does not improve"},
		{diet(), &model.Solution{}, "unknown status"},
	} {
		err := model.Check(c.program, c.solution)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.solution, err, c.want)
		}
	}
}

// Each program is built around a point and duals that prove it optimal, from fractions both short and long.
func TestCheckIsExactWithFractions(t *testing.T) {
	tiny, _ := rat.Parse("1e-60")
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		positive := func() rat.Rat {
			return rat.New(1+random.IntN(50), 1+random.IntN(12)).Add(tiny.Mul(rat.Int(random.IntN(8) / 7)))
		}
		p := model.New("fractions")
		s := &model.Solution{Status: model.Optimal}
		var objective model.Expr
		for range 5 {
			value := positive()
			s.Values = append(s.Values, value)
			objective = objective.Plus(positive(), p.Add(model.Variable{Name: "x", Lower: model.At(value)}))
		}
		for i := range 4 {
			var terms model.Expr
			for v := range model.Var(5) {
				terms = terms.Plus(positive().Sub(positive()), v)
			}
			dual := model.Multiplier{Row: p.Family("row", "").Add(terms, model.AtLeast, terms.At(s.Values), i), Value: positive()}
			s.Duals = append(s.Duals, dual)
			objective = append(objective, terms.Times(dual.Value)...)
		}
		p.SetObjective(model.Minimize, objective)
		s.Objective = objective.At(s.Values)
		if err := model.Check(p, s); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		row := model.Row(random.IntN(4))
		_, rhs := p.RHS(row)
		for want, shift := range map[string]rat.Rat{"violated": tiny.Mul(tiny), "the duals prove": tiny.Mul(tiny).Neg()} {
			p.SetRHS(row, model.AtLeast, rhs.Add(shift))
			if err := model.Check(p, s); err == nil || !strings.Contains(err.Error(), want) {
				t.Fatalf("seed %d: got %v, want %q", seed, err, want)
			}
		}
	}
}

package solver_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// decimalProgram has coefficients of six digits, so its vertices are long fractions. Each row and column is then
// multiplied by a power of ten up to ±spread, which changes neither the status nor the optimum.
func decimalProgram(seed uint64, spread int) *model.Program {
	random, scaling := rand.New(rand.NewPCG(seed, 0)), rand.New(rand.NewPCG(seed, 1))
	power := func() rat.Rat { return number(fmt.Sprint("1e", scaling.IntN(2*spread+1)-spread)) }
	decimal := func() rat.Rat { return rat.New(random.IntN(2_000_000)-1_000_000, 100_000) }
	p := model.New(fmt.Sprint("seed ", seed, ", spread ", spread))
	var units, objective model.Expr
	for j := range 24 {
		unit := power()
		upper := model.Bound{Value: rat.Int(50).Quo(unit), Finite: seed%2 == 0}
		x := p.Add(model.Variable{Name: fmt.Sprint("x_", j), Lower: model.At(rat.Rat{}), Upper: upper})
		units = units.Plus(unit, x)
		objective = objective.Plus(decimal().Mul(unit), x)
	}
	p.SetObjective(model.Minimize, objective)
	for i := range 16 + random.IntN(8) {
		var terms model.Expr
		for range 8 {
			unit := units[random.IntN(len(units))]
			terms = terms.Plus(decimal().Mul(unit.Coef), unit.Var)
		}
		factor := power()
		p.Family("row", "").Add(terms.Times(factor), model.Relation(i%3-1), decimal().Mul(factor), i)
	}
	return p
}

func TestScalingChangesNoAnswer(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		seen := map[model.Status]bool{}
		for seed := range uint64(16) {
			want := solve(t, s, decimalProgram(seed, 0))
			seen[want.Status] = true
			spreads := []int{4, 8, 12}
			if seed == 0 {
				spreads = append(spreads, 400) // far outside the range of a float
			}
			for _, spread := range spreads {
				p := decimalProgram(seed, spread)
				expect(t, p, solve(t, s, p), want.Status, want.Objective)
			}
		}
		if len(seen) != 3 {
			t.Errorf("only %v came up, so the test is too weak", seen)
		}
	})
}

package model_test

import (
	"testing"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// provedPacking is max x + y with 2x + 2y ≤ 3 and x, y in {0, 1}. Its first lemma rounds that row,
// and its second splits on x without need, so that every kind of step is there.
func provedPacking() (*model.Program, *model.Solution) {
	p := model.New("packing")
	x, y := p.Binary("x"), p.Binary("y")
	p.Family("row", "").Add(model.Sum(x, x, y, y), model.AtMost, rat.Int(3))
	p.SetObjective(model.Maximize, model.Sum(x, y))
	cost, one := model.Sum(x, y).Times(rat.Int(-1)), rat.Int(1)
	return p, &model.Solution{
		Status: model.Optimal, Objective: one, Values: []rat.Rat{one, {}}, Bound: model.At(one),
		Lemmas: []model.Lemma{
			{Terms: cost, Least: one.Neg(), Step: one, Proof: &model.Case{Duals: []model.Multiplier{{Row: 0, Value: rat.New(-1, 2)}}}},
			{Terms: cost, Least: one.Neg(), Proof: &model.Case{
				Split: model.Sum(x), Below: &model.Case{}, Above: &model.Case{Duals: []model.Multiplier{{Row: 1, Value: one}}},
			}},
		},
	}
}

func TestWrongLemmasAreRejected(t *testing.T) {
	if err := model.Check(provedPacking()); err != nil {
		t.Fatal(err)
	}
	type (
		program  = *model.Program
		solution = *model.Solution
	)
	for name, spoil := range map[string]func(p program, s solution){
		"no rounding":             func(_ program, s solution) { s.Lemmas[0].Step = rat.Rat{} },
		"too coarse a step":       func(_ program, s solution) { s.Lemmas[0].Step = rat.Int(2) },
		"a negative step":         func(_ program, s solution) { s.Lemmas[0].Step = rat.Int(-1) },
		"rounding a continuous y": func(p program, _ solution) { p.Variables()[1].Integer = false },
		"a wrong sign":            func(_ program, s solution) { s.Lemmas[0].Proof.Duals[0].Value = rat.New(1, 2) },
		"a lemma that cites itself": func(_ program, s solution) {
			s.Lemmas[0].Proof.Duals[0] = model.Multiplier{Row: 1, Value: rat.Int(1)}
		},
		"a closed split":      func(_ program, s solution) { s.Lemmas[1].Proof.Above.Duals[0].Row = 3 },
		"a missing side":      func(_ program, s solution) { s.Lemmas[1].Proof.Above = nil },
		"the other's range":   func(_ program, s solution) { s.Lemmas[1].Proof.Above.Duals = nil },
		"a false emptiness":   func(_ program, s solution) { s.Lemmas[1].Proof.Above.Empty = true },
		"a fractional floor":  func(_ program, s solution) { s.Lemmas[1].Proof.Floor = rat.New(-1, 2) },
		"a fractional split":  func(_ program, s solution) { s.Lemmas[1].Proof.Split[0].Coef = rat.New(1, 2) },
		"a foreign split":     func(_ program, s solution) { s.Lemmas[1].Proof.Split[0].Var = 7 },
		"an open range":       func(p program, _ solution) { p.SetBounds(1, model.At(rat.Int(0)), model.Bound{}) },
		"another objective":   func(p program, _ solution) { p.SetObjective(model.Maximize, model.Sum(0, 1, 1)) },
		"the other sense":     func(p program, _ solution) { p.SetObjective(model.Minimize, model.Sum(0, 1)) },
		"a gap":               func(_ program, s solution) { s.Objective, s.Values = rat.Rat{}, make([]rat.Rat, 2) },
		"a looser row":        func(p program, _ solution) { p.SetRHS(0, model.AtMost, rat.Int(4)) },
		"no lemmas":           func(_ program, s solution) { s.Lemmas = s.Lemmas[:0] },
		"false infeasibility": func(_ program, s solution) { s.Status = model.Infeasible },
	} {
		p, s := provedPacking()
		if spoil(p, s); model.Check(p, s) == nil {
			t.Errorf("%s passes", name)
		}
	}
}

package exact_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

// liar proposes the same answer to everything, or fails if it has none.
type liar struct{ answer *model.Solution }

func (liar) Name() string { return "liar" }

func (l liar) Solve(context.Context, *model.Program) (*model.Solution, error) {
	if l.answer == nil {
		return nil, errors.New("broken")
	}
	return l.answer, nil
}

// packing is max 3x + 2y with x + y ≤ 7/2, twice that row, x ≤ 5/2 and x, y ≥ 0.
func packing(integer bool) *model.Program {
	p := model.New("packing")
	x := p.Add(model.Variable{Name: "x", Lower: model.At(rat.Int(0)), Integer: integer})
	y := p.Add(model.Variable{Name: "y", Lower: model.At(rat.Int(0)), Integer: integer})
	rows := p.Family("row", "")
	rows.Add(model.Sum(x, y), model.AtMost, rat.New(7, 2), 0)
	rows.Add(model.Sum(x, y, x, y), model.AtMost, rat.Int(7), 1)
	rows.Add(model.Sum(x), model.AtMost, rat.New(5, 2), 2)
	p.SetObjective(model.Maximize, model.Sum(x, x, x, y, y))
	return p
}

func point(x, y rat.Rat) *model.Solution {
	return &model.Solution{Status: model.Optimal, Certified: true, Values: []rat.Rat{x, y}}
}

func TestFinishCorrectsWrongProposals(t *testing.T) {
	at := func(basic []model.Var, tight ...model.Row) *model.Solution {
		return &model.Solution{Status: model.Optimal, Basis: &model.Basis{Basic: basic, Tight: tight}}
	}
	for name, proposal := range map[string]*model.Solution{
		"an error":             nil,
		"infeasible":           {Status: model.Infeasible, Duals: []model.Multiplier{{Row: 99}}},
		"unbounded":            {Status: model.Unbounded},
		"a false ray":          {Status: model.Unbounded, Ray: []rat.Rat{rat.Int(0), rat.Int(1)}},
		"a short ray":          {Status: model.Unbounded, Ray: []rat.Rat{rat.Int(1)}},
		"a suboptimal basis":   at([]model.Var{1}, 0),
		"an infeasible basis":  at([]model.Var{0}, 0),
		"a singular basis":     at([]model.Var{0, 1}, 0, 1),
		"a malformed basis":    at([]model.Var{0, 7}, 9),
		"a suboptimal point":   point(rat.Int(0), rat.Int(3)),
		"an infeasible point":  point(rat.Int(3), rat.Int(0)),
		"a point of fractions": point(rat.New(5, 2), rat.Int(1)),
	} {
		for want, integer := range map[string]bool{"19/2": false, "8": true} {
			got, err := exact.Finish(liar{proposal}).Solve(t.Context(), packing(integer))
			if err != nil || got.Status != model.Optimal || got.Objective.String() != want || !got.Certified {
				t.Errorf("after %s: got %+v, %v; want %s, certified", name, got, err, want)
			}
		}
	}
}

func TestUnprovedIntegerAnswersAreNotCertified(t *testing.T) {
	skipped := packing(true)
	skipped.SkipProof = true

	// No choice of even weights is odd, but without cuts a search must try nearly all of them to see it.
	parity := model.New("parity")
	var sum model.Expr
	for j := range 61 {
		sum = sum.Plus(rat.Int(2), parity.Binary(fmt.Sprint("x_", j)))
	}
	parity.Family("odd", "").Add(sum, model.AtLeast, rat.Int(61))
	parity.Family("odd", "").Add(sum, model.AtMost, rat.Int(61))

	for p, proposal := range map[*model.Program]*model.Solution{
		skipped: point(rat.Int(0), rat.Int(3)),
		parity:  {Status: model.Infeasible, Certified: true},
	} {
		got, err := exact.Finish(liar{proposal}).Solve(t.Context(), p)
		if err != nil || got.Status != proposal.Status || got.Certified {
			t.Errorf("%s: got %+v, %v; want the proposal, uncertified", p.Name, got, err)
		}
	}
}

func TestSizeLimit(t *testing.T) {
	p := model.New("wide")
	for j := range 5001 {
		p.NonNegative(fmt.Sprint("x_", j))
	}
	for _, s := range []model.Solver{exact.New(), exact.Finish(liar{})} {
		if _, err := s.Solve(t.Context(), p); !errors.Is(err, model.ErrTooLarge) {
			t.Errorf("%s: got %v", s.Name(), err)
		}
	}
}

func TestFinishFollowsAProposedRay(t *testing.T) {
	p := model.New("two ways out")
	x, y := p.NonNegative("x"), p.NonNegative("y")
	p.SetObjective(model.Maximize, model.Sum(x, x, y))
	got, err := exact.Finish(liar{&model.Solution{Status: model.Unbounded, Ray: []rat.Rat{{}, rat.Int(3)}}}).Solve(t.Context(), p)
	if err != nil || !got.Certified || fmt.Sprint(got.Ray) != "[0 1]" {
		t.Errorf("got %+v, %v; want the proposed ray, though x pays more", got, err)
	}
}

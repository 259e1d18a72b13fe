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

// corner returns a walk from (0,6) by (2,2) to (6,0).
func corner() exact.Walk {
	p := model.New("corner")
	x, y := p.NonNegative("x"), p.NonNegative("y")
	sides := p.Family("side", "")
	sides.Require(model.GE(model.Sum(x, x, y), model.Constant(rat.Int(6))), 1)
	sides.Require(model.GE(model.Sum(x, y, y), model.Constant(rat.Int(6))), 2)
	none := func(context.Context, []rat.Rat) (bool, error) { return false, nil }
	return exact.Walk{Program: p, First: model.Sum(x), Second: model.Sum(y), Separate: none, Patience: 10}
}

func edges(ctx context.Context, walk exact.Walk) (found string, err error) {
	for edge, err := range walk.Edges(ctx) {
		if err != nil {
			return found, err
		}
		found += fmt.Sprint(edge.Weight, " from ", edge.Proof.Values, "; ")
	}
	return found, nil
}

func TestWalkRecoversFromAWrongStart(t *testing.T) {
	for _, start := range []*model.Basis{nil, {Basic: []model.Var{0}, Tight: []model.Row{1}}, {Basic: []model.Var{7}}} {
		walk := corner()
		walk.Start = start
		if got, err := edges(t.Context(), walk); err != nil || got != "1/2 from [0 6]; 2 from [2 2]; " {
			t.Errorf("from %v: got %s (%v)", start, got, err)
		}
	}
}

func TestWalkYieldsNoEdgeThatFailsTheChecker(t *testing.T) {
	walk := corner()
	walk.Separate = func(_ context.Context, values []rat.Rat) (bool, error) {
		if !values[0].IsZero() {
			walk.Program.SetRHS(0, model.AtLeast, rat.Int(5)) // the walk's vertex is now out of date
		}
		return false, nil
	}
	if got, err := edges(t.Context(), walk); got != "" || !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %s (%v)", got, err)
	}
}

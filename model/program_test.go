package model_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

func TestRowsAreStoredSortedMergedAndExact(t *testing.T) {
	p := model.New("rows")
	x, y, z := p.Binary("x"), p.Binary("y"), p.Binary("z")
	terms := model.Sum(z, y, x).Plus(rat.Int(-1), y).Plus(rat.New(1, 3), x).Plus(rat.Int(1<<30), z)
	row := p.Family("mix", "").Add(terms, model.AtMost, rat.Int(-5), 4, 6)
	relation, rhs := p.RHS(row)
	if got := fmt.Sprint(p.RowName(row), p.AppendTerms(nil, row), relation, rhs); got != "mix_4_6[{4/3 0} {1073741825 2}] <= -5" {
		t.Errorf("got %s", got)
	}
}

func TestCloneIsIndependent(t *testing.T) {
	original := diet()
	clone := original.Clone()
	added := clone.Family("need", "").Add(model.Sum(0), model.Equal, rat.New(1, 7), 1)
	clone.SetRHS(0, model.AtMost, rat.Int(0))
	clone.SetBounds(0, model.Bound{}, model.Bound{})
	original.Family("need", "").Add(model.Sum(1), model.Equal, rat.New(1, 9), 2)

	_, cloneRHS := clone.RHS(added)
	if got := fmt.Sprint(clone.RowName(added), clone.AppendTerms(nil, added), cloneRHS); got != "need_1[{1 0}] 1/7" {
		t.Errorf("the clone's row became %s", got)
	}
	if relation, _ := original.RHS(0); relation != model.AtLeast || !original.Variables()[0].Lower.Finite {
		t.Error("changing the clone changed the original")
	}
}

func Example() {
	p := model.New("two disks")
	x, y := p.NonNegative("x"), p.NonNegative("y")
	survive := p.Family("survive", "each failure leaves enough data")
	file := model.Constant(rat.Int(1))
	survive.Require(model.GE(model.Total(x, y.Times(rat.Int(2))), file), 1)
	survive.Require(model.GE(model.Total(y, x.Times(rat.Int(2))), file), 2)
	p.SetObjective(model.Minimize, model.Sum(x, y))

	solution, err := exact.New().Solve(context.Background(), p)
	if err != nil {
		panic(err)
	}
	fmt.Println(solution.Status, solution.Objective, solution.Values, model.Check(p, solution))
	// Output: optimal 2/3 [1/3 1/3] <nil>
}

package optimize_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

func threeObjectives(random *rand.Rand, integers bool) (*model.Program, []optimize.Objective) {
	p := model.New("ordered")
	for j := range 6 {
		p.Add(model.Variable{Name: fmt.Sprint("x_", j), Lower: model.At(rat.Int(-1)), Upper: model.At(rat.Int(3)), Integer: integers && j < 4})
	}
	sparse := func() (terms model.Expr) {
		for v := range model.Var(6) {
			terms = terms.Plus(rat.New(random.IntN(2)*(random.IntN(200)-100), 1+random.IntN(30)), v)
		}
		return terms
	}
	for i := range 4 {
		p.Family("row", "").Add(sparse(), model.AtMost, rat.Int(random.IntN(9)), i)
	}
	var objectives []optimize.Objective
	for range 3 {
		objectives = append(objectives, optimize.Objective{Sense: model.Sense(random.IntN(2)), Terms: sparse()})
	}
	return p, objectives
}

func TestEveryObjectiveHasACertificate(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		random := rand.New(rand.NewPCG(1, 9))
		for round := range 100 {
			p, objectives := threeObjectives(random, round%2 == 1)
			search := optimize.Open(solver, optimize.Problem{Program: p})
			found, err := search.Optimize(t.Context(), objectives...)
			search.Close()
			if err != nil {
				t.Fatal(err)
			}
			for i, objective := range objectives {
				var text bytes.Buffer
				certificate, err := optimize.Certify(p, objectives, found, i)
				if err == nil {
					err = certificate.Write(&text)
				}
				if err != nil {
					t.Fatal(round, i, err)
				}
				claim, err := vipr.Check(t.Context(), text.Bytes())
				want := objective.Terms.At(found.Values()).Big()
				if err != nil || claim.Lower.Cmp(want) != 0 || claim.Upper.Cmp(want) != 0 || claim.Constraints != 12+4+i {
					t.Fatalf("objective %d is %v, but: %+v, %v\n%s", i+1, want, claim, err, &text)
				}
			}
		}
	})
}

package optimize

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

const x, y model.Var = 0, 1

// halfPlane is a·x + b·y ≥ c.
type halfPlane struct{ a, b, c int }

func (h halfPlane) terms() model.Expr {
	return model.Expr{x.Times(rat.Int(h.a)), y.Times(rat.Int(h.b))}
}

func (h halfPlane) row(index int) Row {
	return Row{Family: "plane", Indices: []int{index}, Constraint: model.GE(h.terms(), model.Constant(rat.Int(h.c)))}
}

// generated lists none of the half-planes, and hands out the first that is violated.
func generated(planes ...halfPlane) Problem {
	p := model.New("planes")
	p.NonNegative("x")
	p.NonNegative("y")
	return Problem{Program: p, Separate: func(_ context.Context, point Point) ([]Row, error) {
		for i, h := range planes {
			need := rat.Int(h.c)
			if point.Ray {
				need = rat.Rat{}
			}
			if h.terms().At(point.Values).Cmp(need) < 0 {
				return []Row{h.row(i)}, nil
			}
		}
		return nil, nil
	}}
}

func listed(planes ...halfPlane) Problem {
	p := generated().Program
	for i, h := range planes {
		h.row(i).AddTo(p)
	}
	return Problem{Program: p}
}

func open(t *testing.T, solver model.Solver, problem Problem) *Search {
	search := Open(solver, problem)
	t.Cleanup(search.Close)
	return search
}

func TestGeneratedRowsGiveTheAnswerOfListedOnes(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		random := rand.New(rand.NewPCG(5, 6))
		seen := map[model.Status]int{}
		for round := range 300 {
			planes := make([]halfPlane, 1+random.IntN(5))
			for i := range planes {
				planes[i] = halfPlane{random.IntN(9) - 4, random.IntN(9) - 4, random.IntN(12) - 8}
			}
			objectives := []Objective{{model.Sense(round % 2), model.Sum(x, y)}, Most(model.Sum(x))}
			lazy := generated(planes...)
			lazy.SlowToSeparate = round%3 == 0
			got, err := open(t, solver, lazy).Optimize(t.Context(), objectives...)
			want, wantErr := open(t, exact.New(), listed(planes...)).Optimize(t.Context(), objectives...)
			if err != nil || wantErr != nil || got.Status != want.Status || !got.Certified() {
				t.Fatalf("%v: got %s (%v), want %s (%v)", planes, got.Status, err, want.Status, wantErr)
			}
			if got.Status == model.Optimal && !slices.EqualFunc(got.Values(), want.Values(), rat.Rat.Equal) {
				t.Fatalf("%v: got %v, want %v", planes, got.Values(), want.Values())
			}
			if got.Status != model.Unbounded {
				checkCertificate(t, lazy.Program, objectives[0], got)
			}
			seen[got.Status]++
		}
		if len(seen) != 3 {
			t.Errorf("the programs were only %v", seen)
		}
	})
}

func checkCertificate(t *testing.T, p *model.Program, first Objective, found Optimum) {
	t.Helper()
	var text bytes.Buffer
	certificate, err := Certify(p, []Objective{first}, found, 0)
	if err == nil {
		err = certificate.Write(&text)
	}
	if err != nil {
		t.Fatal(err)
	}
	claim, err := vipr.Check(t.Context(), text.Bytes())
	if err != nil || claim.Infeasible != (found.Status == model.Infeasible) {
		t.Fatalf("the certificate proves %+v (%v), but the problem is %s", claim, err, found.Status)
	}
}

func TestFrontierSkipsPointsInsideAnEdge(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		// The middle edge is parallel to the first chord, and one more line touches a vertex.
		search := open(t, solver, generated(halfPlane{3, 1, 6}, halfPlane{1, 1, 4}, halfPlane{1, 3, 6}, halfPlane{2, 1, 5}))
		told := 0
		frontier, err := search.Frontier(t.Context(), Least(model.Sum(x)), Most(model.Sum(y).Times(rat.Int(-1))), func(Optimum) { told++ })
		var got [][]rat.Rat
		for _, vertex := range frontier.Vertices {
			got = append(got, vertex.Values())
		}
		if fmt.Sprint(got, told, err) != "[[0 6] [1 3] [3 1] [6 0]] 4 <nil>" {
			t.Errorf("got %v, %d, %v", got, told, err)
		}
		if _, err := search.Frontier(t.Context(), Least(model.Sum(x)), Most(model.Sum(y)), nil); !errors.Is(err, ErrUnbounded) {
			t.Errorf("got %v", err)
		}
	})
}

func TestRangesPricesAndClashes(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		withBudget := func(most int) Problem {
			problem := generated(halfPlane{3, 1, 6}, halfPlane{1, 1, 4}, halfPlane{1, 3, 6}, halfPlane{1, -1, -2})
			problem.Program.Family("budget", "").Require(model.LE(x, model.Constant(rat.Int(most))))
			return problem
		}
		ranges, err := open(t, solver, withBudget(9)).Narrow(t.Context(), Least(model.Sum(x, y)), model.Sum(x, y))
		if fmt.Sprint(ranges, err) != "[{1 3} {1 3}] <nil>" {
			t.Errorf("ranges: got %v, %v", ranges, err)
		}
		for most, want := range map[int]string{2: "1", 3: "1/3", 6: "0"} {
			price, err := open(t, solver, withBudget(most)).ShadowPrice(t.Context(), model.Sum(y), "budget")
			if err != nil || price.String() != want {
				t.Errorf("the price at x ≤ %d: got %v (%v), want %s", most, price, err, want)
			}
		}
		clash, err := FindClash(t.Context(), solver, withBudget(0), func(family string) bool { return family == "budget" })
		if err != nil || len(clash.Duals) != 3 || clash.Slack.Value.String() != "1" || clash.Program.RowName(clash.Duals[0].Row) != "budget" {
			t.Errorf("clash: got %+v, %v", clash, err)
		}
	})
}

func TestARowThatCutsNothingOffIsADisagreement(t *testing.T) {
	problem := generated()
	problem.Separate = func(context.Context, Point) ([]Row, error) { return []Row{halfPlane{1, 1, 0}.row(1)}, nil }
	if _, err := open(t, exact.New(), problem).Optimize(t.Context()); !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %v", err)
	}
}

package optimize

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

// randomTradeOff has variables of every kind of range, rows of every relation, and many ties.
// Every other inequality is generated. Its numbers are scaled by unit.
func randomTradeOff(seed uint64, unit rat.Rat) (problem Problem, a, b Objective) {
	random := rand.New(rand.NewPCG(seed, 1))
	amount := func(n int) rat.Rat { return unit.Mul(rat.Int(n)) }
	p := model.New("random")
	var rows []Row
	for i := range 2 + random.IntN(5) {
		v := p.Add(model.Variable{Name: fmt.Sprint("x_", i)})
		lower, upper := amount(-random.IntN(3)), amount(random.IntN(5))
		if random.IntN(3) > 0 {
			p.SetBounds(v, model.At(lower), model.At(upper))
			continue
		}
		rows = append(rows, Row{Constraint: model.GE(v, model.Constant(lower))}, Row{Constraint: model.LE(v, model.Constant(upper))})
	}
	sum := func() (terms model.Expr) {
		for v := range p.Variables() {
			terms = append(terms, model.Var(v).Times(rat.Int(random.IntN(7)-3)))
		}
		return terms
	}
	for range random.IntN(12) {
		rows = append(rows, Row{Constraint: model.LE(sum(), model.Constant(amount(random.IntN(6))))})
	}
	if random.IntN(4) == 0 {
		p.Family("equal", "").Require(model.EQ(sum(), model.Constant(rat.Rat{})))
	}
	all := p.Clone()
	for i := range rows {
		rows[i].Family, rows[i].Indices = "row", []int{i}
		rows[i].AddTo(all)
		if i%2 == 0 {
			rows[i].AddTo(p)
		}
	}
	problem = Problem{Program: p, Separate: firstViolated(all, rows)}
	return problem, Objective{model.Sense(random.IntN(2)), sum()}, Objective{model.Sense(random.IntN(2)), sum()}
}

// firstViolated separates the rows, which are the last of all.
func firstViolated(all *model.Program, rows []Row) func(context.Context, Point) ([]Row, error) {
	return func(_ context.Context, point Point) ([]Row, error) {
		for i := range rows {
			if point.violates(all, model.Row(all.NumRows()-len(rows)+i)) {
				return rows[i : i+1], nil
			}
		}
		return nil, nil
	}
}

func TestWalkFindsTheVerticesThatChordsFind(t *testing.T) {
	tiny := rat.Int(1).Quo(rat.FromBigInt(new(big.Int).Lsh(big.NewInt(3), 400))) // too small for the walk's floating point
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		inner := 0
		for seed := range uint64(100) {
			unit := []rat.Rat{rat.Int(1), rat.New(1, 7), rat.New(1_000_003, 3), tiny}[seed%4]
			vertices := func(patience int) (places []string) {
				problem, a, b := randomTradeOff(seed, unit)
				told := 0
				f, err := open(t, solver, problem).frontier(t.Context(), a, b, func(Optimum) { told++ }, patience)
				if err != nil || told != len(f.Vertices) || len(f.Proofs) < len(f.Vertices)-1 {
					t.Fatalf("seed %d, patience %d: told of %d of %d vertices, with %d proofs: %v", seed, patience, told, len(f.Vertices), len(f.Proofs), err)
				}
				for _, vertex := range f.Vertices {
					places = append(places, fmt.Sprint(a.Terms.At(vertex.Values()), b.Terms.At(vertex.Values())))
				}
				return places
			}
			want := vertices(0)
			for _, patience := range []int{2, walkPatience} {
				if got := vertices(patience); !slices.Equal(got, want) {
					t.Fatalf("seed %d, patience %d: the walk finds %v, and chords %v", seed, patience, got, want)
				}
			}
			inner += max(len(want)-2, 0)
		}
		if inner < 50 {
			t.Errorf("the frontiers had only %d vertices between their ends", inner)
		}
	})
}

func TestWalkMustJoinTheEnds(t *testing.T) {
	point := func(a, b int) []rat.Rat { return []rat.Rat{rat.Int(a), rat.Int(b)} }
	for _, c := range []struct {
		ends  [2][]rat.Rat
		edges int
		want  error
	}{
		{[2][]rat.Rat{point(0, 6), point(6, 0)}, 2, nil},
		{[2][]rat.Rat{point(0, 7), point(6, 0)}, 0, model.ErrDisagreement},
		{[2][]rat.Rat{point(0, 6), point(7, 0)}, 1, model.ErrDisagreement},
	} {
		search := open(t, exact.New(), generated(halfPlane{2, 1, 6}, halfPlane{1, 2, 6}))
		edges := 0
		err := search.walk(t.Context(), model.Sum(x), model.Sum(y), c.ends, walkPatience, func(_, _ *model.Solution) { edges++ })
		if !errors.Is(err, c.want) || edges != c.edges {
			t.Errorf("between %v: %d edges and %v, want %d and %v", c.ends, edges, err, c.edges, c.want)
		}
	}
}

package optimize_test

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/branch"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

const randomRows = 7

// someRows returns the seed's program with only some of its rows.
func someRows(seed uint64, subset uint) *model.Program {
	r := rand.New(rand.NewPCG(seed, 1))
	p := model.New("random")
	for range 3 {
		p.Add(model.Variable{Name: "x", Lower: model.At(rat.Int(-4)), Upper: model.At(rat.Int(4)), Integer: seed%3 == 0})
	}
	for i := range randomRows {
		var terms model.Expr
		for v := range model.Var(3) {
			terms = append(terms, v.Times(rat.Int(r.IntN(7)-3)))
		}
		if rhs := rat.Int(r.IntN(5)); subset>>i&1 == 1 {
			p.Family("row", "").Add(terms, model.AtLeast, rhs, i)
		}
	}
	return p
}

func TestConflictsAreAsSmallAsTryingEverySubsetFinds(t *testing.T) {
	conflicts := 0
	for seed := range uint64(60) {
		build := func(subset uint) *model.Program { return someRows(seed, subset) }
		solve := func(subset uint) *model.Solution {
			solution, err := exact.New().Solve(t.Context(), build(subset))
			if err != nil {
				t.Fatal(err)
			}
			return solution
		}
		const all = 1<<randomRows - 1
		proof := solve(all)
		if proof.Status != model.Infeasible {
			continue
		}
		conflicts++
		fewest := randomRows
		for subset := range uint(all) {
			if bits.OnesCount(subset) < fewest && solve(subset).Status == model.Infeasible {
				fewest = bits.OnesCount(subset)
			}
		}
		known := optimize.Conflict{Rows: []model.Row{0, 1, 2, 3, 4, 5, 6}, Duals: proof.Duals}
		found, err := optimize.ShrinkConflict(t.Context(), exact.New(), build(all), known)
		var subset uint
		for _, row := range found.Rows {
			subset |= 1 << row
		}
		if err != nil || found.Minimality != optimize.Smallest || len(found.Rows) != fewest || !slices.IsSorted(found.Rows) || solve(subset).Status != model.Infeasible {
			t.Fatalf("seed %d: got %+v, %v; want %d rows", seed, found, err, fewest)
		}
		if seed%3 != 0 {
			if err := model.Check(build(all), &model.Solution{Status: model.Infeasible, Duals: found.Duals}); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
	}
	if conflicts < 20 {
		t.Errorf("only %d programs were infeasible", conflicts)
	}
}

// addTriangle adds three rows that only fractions meet, and returns them.
func addTriangle(p *model.Program) (rows []model.Row) {
	corners := []model.Var{p.Binary("a"), p.Binary("b"), p.Binary("c")}
	for i, corner := range corners {
		rows = append(rows, p.Family("side", "").Add(model.Sum(corner, corners[(i+1)%3]), model.Equal, rat.Int(1), i))
	}
	return rows
}

func TestAnIntegerProofNamesItsRows(t *testing.T) {
	p := model.New("long")
	for i := range 600 { // too many to drop one at a time
		p.Family("pair", "").Add(model.Sum(p.Binary("x"), p.Binary("y")), model.AtLeast, rat.Int(1), i)
	}
	triangle := addTriangle(p)
	proof, err := exact.New().Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	found, err := optimize.ShrinkConflict(t.Context(), exact.New(), p, optimize.Conflict{Rows: optimize.CitedRows(proof, p.NumRows())})
	if err != nil || !slices.Equal(found.Rows, triangle) || found.Minimality == optimize.Reduced {
		t.Errorf("got %d rows, %s, %v", len(found.Rows), found.Minimality, err)
	}
}

// metered adds up what its solves draw from their budget.
type metered struct {
	model.Solver
	work *int64
}

func (m metered) Solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	budget := branch.BudgetOf(ctx)
	if budget == nil {
		return nil, errors.New("a solve has no budget")
	}
	before := budget.Left
	defer func() { *m.work += before - budget.Left }()
	return m.Solver.Solve(ctx, p)
}

func TestAHardPartDoesNotHoldUpAConflict(t *testing.T) {
	p := model.New("market split")
	x := p.Binary("odd")
	odd := p.Family("odd", "").Add(model.Expr{x.Times(rat.Int(2))}, model.Equal, rat.Int(1))
	var items []model.Var
	for range 40 {
		items = append(items, p.Binary("x"))
	}
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 5 {
		var terms model.Expr
		total := 0
		for _, item := range items {
			weight := r.IntN(100)
			terms, total = append(terms, item.Times(rat.Int(weight))), total+weight
		}
		p.Family("half", "").Add(terms, model.Equal, rat.Int(total/2), i)
	}
	var work int64
	found, err := optimize.ShrinkConflict(t.Context(), metered{exact.New(), &work}, p, optimize.Conflict{Rows: []model.Row{0, 1, 2, 3, 4, 5}})
	if err != nil || !slices.Equal(found.Rows, []model.Row{odd}) || found.Minimality != optimize.Smallest {
		t.Errorf("got %+v, %v", found, err)
	}
	if work < 1_000_000 || work > 45_000_000 {
		t.Errorf("the work was %d", work)
	}
}

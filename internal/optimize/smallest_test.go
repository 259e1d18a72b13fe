package optimize_test

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

func TestConflictsAreAsSmallAsTryingEverySubsetFinds(t *testing.T) {
	const rows = 7
	conflicts := 0
	for seed := range uint64(60) {
		// build returns the seed's program with only some of its rows.
		build := func(subset uint) *model.Program {
			r := rand.New(rand.NewPCG(seed, 1))
			p := model.New("random")
			for range 3 {
				p.Add(model.Variable{Name: "x", Lower: model.At(rat.Int(-4)), Upper: model.At(rat.Int(4)), Integer: seed%3 == 0})
			}
			for i := range rows {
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
		solve := func(subset uint) *model.Solution {
			solution, err := exact.New().Solve(t.Context(), build(subset))
			if err != nil {
				t.Fatal(err)
			}
			return solution
		}
		const all = 1<<rows - 1
		proof := solve(all)
		if proof.Status != model.Infeasible {
			continue
		}
		conflicts++
		fewest := rows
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

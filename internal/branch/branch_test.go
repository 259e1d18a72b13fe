package branch_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/branch"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

// simplex is the exact engine, on a copy of the program without its integers.
type simplex struct{ solves *int }

func (s simplex) Solve(ctx context.Context, p *model.Program, lower, upper []model.Bound, _ *model.Basis, _ int64) (*model.Solution, int64, error) {
	*s.solves++
	p = p.Clone()
	for v := range p.Variables() {
		p.Variables()[v] = model.Variable{Lower: lower[v], Upper: upper[v]}
	}
	solution, err := exact.New().Solve(ctx, p)
	return solution, 1000, err
}

// knapsack returns a program with three rows, and its optimum by enumeration.
func knapsack(seed uint64, items int) (*model.Program, rat.Rat) {
	random := rand.New(rand.NewPCG(seed, 1))
	p := model.New(fmt.Sprint("knapsack ", seed))
	numbers := make([][4]int, items)
	var sums [4]model.Expr
	for j := range numbers {
		x := p.Binary(fmt.Sprint("x_", j))
		for i := range 3 {
			numbers[j][i] = 1 + random.IntN(99)
			numbers[j][3] += numbers[j][i]
		}
		numbers[j][3] += random.IntN(20)
		for i, number := range numbers[j] {
			sums[i] = sums[i].Plus(rat.New(number, 10), x)
		}
	}
	room := 25 * items
	for i := range 3 {
		p.Family("room", "").Add(sums[i], model.AtMost, rat.New(room, 10), i)
	}
	p.SetObjective(model.Maximize, sums[3])
	var best func(j int, used [4]int) int
	best = func(j int, used [4]int) int {
		if max(used[0], used[1], used[2]) > room {
			return 0
		}
		if j == items {
			return used[3]
		}
		without := best(j+1, used)
		for i := range used {
			used[i] += numbers[j][i]
		}
		return max(without, best(j+1, used))
	}
	return p, rat.New(best(0, [4]int{}), 10)
}

func TestAResumedSearchNarrowsItsProvedRange(t *testing.T) {
	p, optimum := knapsack(1, 18)
	var solves int
	search := branch.New(p, enginetest.HiGHS(t), simplex{&solves})
	defer search.Close()
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	bounds := map[string]bool{}
	for effort := int64(10_000); ; effort += effort / 2 {
		err := search.Run(t.Context(), effort)
		for _, ctx := range []context.Context{t.Context(), stopped} {
			s, failure := search.Answer(ctx)
			if failure != nil || s.Bound.Value.Cmp(optimum) < 0 || s.Objective.Cmp(optimum) > 0 || s.Certified != s.Bound.Value.Equal(s.Objective) {
				t.Fatalf("got %+v, %v; the optimum is %v", s, failure, optimum)
			}
			if err == nil && !s.Certified {
				t.Fatal("the search ended without a proof")
			}
			bounds[s.Bound.Value.String()] = true
		}
		if !errors.Is(err, branch.ErrEffortSpent) {
			break
		}
	}
	if len(bounds) < 4 || solves > 30 {
		t.Errorf("the bounds were %v, after %d exact solves", bounds, solves)
	}
}

// erratic spoils a share of the answers of a guide's relaxations.
type erratic struct {
	branch.Guide
	branch.Relaxation
	random *rand.Rand
}

func (e erratic) Relax(cost []float64) (_ branch.Relaxation, err error) {
	e.Relaxation, err = e.Guide.Relax(cost)
	return e, err
}

func (e erratic) Solve(ctx context.Context, lower, upper []float64) branch.Estimate {
	estimate := e.Relaxation.Solve(ctx, lower, upper)
	switch e.random.IntN(10) {
	case 0:
		estimate.Status = model.Infeasible
	case 1:
		e.spoil(estimate.Duals)
	case 2:
		e.spoil(estimate.Values)
	case 3:
		clear(estimate.Values)
	}
	return estimate
}

func (e erratic) Tableau(v model.Var) []float64 {
	weights := e.Relaxation.Tableau(v)
	if e.random.IntN(2) == 0 {
		e.spoil(weights)
	}
	return weights
}

func (e erratic) spoil(numbers []float64) {
	for i := range numbers {
		numbers[i] *= 1 + e.random.NormFloat64()/20
	}
}

func TestAWrongGuideCostsOnlyTime(t *testing.T) {
	for seed := range uint64(6) {
		p, optimum := knapsack(seed, 14)
		guide := erratic{Guide: enginetest.HiGHS(t), random: rand.New(rand.NewPCG(seed, 2))}
		search := branch.New(p, guide, simplex{new(0)})
		err := search.Run(t.Context(), 1e9)
		s, failure := search.Answer(t.Context())
		search.Close()
		if err != nil || failure != nil || !s.Certified || !s.Objective.Equal(optimum) {
			t.Errorf("%s: got %+v, %v, %v; want %v", p.Name, s, err, failure, optimum)
		}
	}
}

func TestAnInfeasibleOfferIsCaught(t *testing.T) {
	p, _ := knapsack(1, 5)
	search := branch.New(p, nil, simplex{new(0)})
	search.Offer([]rat.Rat{rat.Int(9), {}, {}, {}, {}})
	if _, err := search.Answer(t.Context()); !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %v", err)
	}
}

// costly makes each solve count as much as many.
type costly struct{ simplex }

func (c costly) Solve(ctx context.Context, p *model.Program, lower, upper []model.Bound, _ *model.Basis, _ int64) (*model.Solution, int64, error) {
	solution, _, err := c.simplex.Solve(ctx, p, lower, upper, nil, 0)
	return solution, 100_000, err
}

func TestALongSearchSaysHowFarItIs(t *testing.T) {
	p, _ := knapsack(1, 18)
	search := branch.New(p, nil, costly{simplex{new(int)}})
	defer search.Close()
	var shares []int
	ctx := branch.WithProgress(t.Context(), func(activity string) {
		var share int
		if _, err := fmt.Sscanf(activity, "branch and bound at %d%% of its limit", &share); err != nil {
			t.Errorf("%q: %v", activity, err)
		}
		shares = append(shares, share)
	})
	if err := search.Run(ctx, 6_000_000); !errors.Is(err, branch.ErrEffortSpent) {
		t.Fatal(err)
	}
	if len(shares) < 3 || !slices.IsSorted(shares) || shares[0] > 50 || shares[len(shares)-1] < 50 {
		t.Errorf("the shares were %v", shares)
	}
}

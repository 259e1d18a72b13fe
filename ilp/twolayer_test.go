package ilp_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

func ExampleSolveTwoLayer() {
	system, _ := twolayer.New(12, 8)
	result, _ := ilp.SolveTwoLayer(context.Background(), exact.New(), system, twolayer.Hybrid)
	fmt.Println(result.Status, result.Overhead, result.Design, result.Certified)
	// Output: optimal 38/17 (5, 2, 4) true
}

func TestTwoLayerMatchesDirectSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pairs := [][2]int{{26, 25}, {31, 25}, {60, 49}, {90, 81}, {200, 9}, {200, 4}}
	for n := 2; n <= 18; n++ {
		for k := 1; k < n; k++ {
			pairs = append(pairs, [2]int{n, k})
		}
	}
	for range 20 {
		n := 19 + random.IntN(100)
		pairs = append(pairs, [2]int{n, 1 + random.IntN(n-1)})
	}
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		for _, pair := range pairs {
			system, _ := twolayer.New(pair[0], pair[1])
			for _, repair := range []twolayer.Repair{twolayer.Exact, twolayer.Hybrid} {
				searched, _ := system.Search(t.Context(), repair)
				solved, err := ilp.SolveTwoLayer(t.Context(), solver, system, repair)
				if err := errors.Join(err, solved.Agrees(searched)); err != nil || !solved.Certified {
					t.Errorf("%v %s: certified %v, %v", pair, repair, solved.Certified, err)
				}
			}
		}
	})
}

// sloppyOnce stands for a floating-point engine that takes a near-optimal point for the optimum:
// its first answer is the worst feasible design, unproved.
type sloppyOnce struct {
	model.Solver
	answered bool
}

func (s *sloppyOnce) Solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	if s.answered {
		return s.Solver.Solve(ctx, p)
	}
	s.answered = true
	worst := p.Clone()
	_, objective := p.Objective()
	worst.SetObjective(model.Maximize, objective)
	solution, err := s.Solver.Solve(ctx, worst)
	if err == nil {
		solution.Certified = false
	}
	return solution, err
}

func TestTwoLayerMendsAnUnprovedAnswer(t *testing.T) {
	system, _ := twolayer.New(21, 8)
	searched, _ := system.Search(t.Context(), twolayer.Hybrid)
	solved, err := ilp.SolveTwoLayer(t.Context(), &sloppyOnce{Solver: exact.New()}, system, twolayer.Hybrid)
	if err := errors.Join(err, solved.Agrees(searched)); err != nil {
		t.Error(err)
	}
}

func TestTwoLayerAgreesRejectsWrongAnswers(t *testing.T) {
	system, _ := twolayer.New(16, 9)
	searched, _ := system.Search(t.Context(), twolayer.Hybrid)
	right := ilp.TwoLayerResult{Status: model.Optimal, Design: searched.Designs[0], Overhead: searched.Overhead}
	for name, err := range map[string]error{
		"infeasible":  ilp.TwoLayerResult{Status: model.Infeasible}.Agrees(searched),
		"feasible":    right.Agrees(twolayer.Optimum{}),
		"another tie": ilp.TwoLayerResult{Status: model.Optimal, Design: searched.Designs[1], Overhead: searched.Overhead}.Agrees(searched),
		"overhead":    ilp.TwoLayerResult{Status: model.Optimal, Design: right.Design, Overhead: rat.Int(2)}.Agrees(searched),
	} {
		if !errors.Is(err, model.ErrDisagreement) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestTwoLayerLimit(t *testing.T) {
	system, _ := twolayer.New(twolayer.MaxNodes, 50_000)
	if _, err := ilp.TwoLayerProgram(system, twolayer.Exact); !errors.Is(err, model.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// The conformance suite: every test in this file runs on both engines.

func solve(t *testing.T, s model.Solver, p *model.Program) *model.Solution {
	t.Helper()
	solution, err := s.Solve(t.Context(), p)
	if err != nil {
		t.Fatalf("%s: %v", p.Name, err)
	}
	if !solution.Certified {
		t.Fatalf("%s: the answer is not certified", p.Name)
	}
	if !p.HasIntegers() {
		if err := model.Check(p, solution); err != nil {
			t.Fatalf("%s: %v", p.Name, err)
		}
	}
	return solution
}

func expect(t *testing.T, p *model.Program, got *model.Solution, status model.Status, objective rat.Rat) {
	t.Helper()
	if got.Status != status || status == model.Optimal && !got.Objective.Equal(objective) {
		t.Fatalf("%s: got %s %v, want %s %v", p.Name, got.Status, got.Objective, status, objective)
	}
}

func requireEachStatus(t *testing.T, seen map[model.Status]int, statuses ...model.Status) {
	t.Helper()
	for _, status := range statuses {
		if seen[status] < 20 {
			t.Errorf("only %d programs were %s, so the test is too weak", seen[status], status)
		}
	}
}

func TestLinearProgramsAgainstVertexEnumeration(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		seen := map[model.Status]int{}
		for seed := range uint64(600) {
			p := randomProgram(seed, shape{variables: 3, rows: 4, boxed: true})
			status, best := bestVertex(p)
			got := solve(t, s, p)
			expect(t, p, got, status, best)
			if got.Engine != s.Name() {
				t.Fatalf("%s: solved by %s, not %s", p.Name, got.Engine, s.Name())
			}
			seen[status]++
		}
		requireEachStatus(t, seen, model.Optimal, model.Infeasible)
	})
}

func TestLinearProgramsAgainstGonum(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		seen := map[model.Status]int{}
		for seed := range uint64(1000) {
			p := randomStandardForm(seed)
			got := solve(t, s, p)
			status, best, decided := gonumSimplex(p)
			if !decided {
				continue
			}
			if got.Status != status || status == model.Optimal && math.Abs(got.Objective.Float64()-best) > 1e-6 {
				t.Fatalf("%s: got %s %v, gonum has %s %v", p.Name, got.Status, got.Objective, status, best)
			}
			seen[status]++
		}
		requireEachStatus(t, seen, model.Optimal, model.Infeasible, model.Unbounded)
	})
}

func TestLargerLinearProgramsProveTheirAnswers(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		seen := map[model.Status]int{}
		for seed := range uint64(600) {
			seen[solve(t, s, randomProgram(seed, shape{variables: 14, rows: 16})).Status]++
		}
		requireEachStatus(t, seen, model.Optimal, model.Infeasible, model.Unbounded)
	})
}

func TestIntegerProgramsAgainstBruteForce(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		seen := map[model.Status]int{}
		for seed := range uint64(400) {
			p := randomProgram(seed, shape{variables: 5, rows: 4, boxed: true, integers: 5 - int(seed%3)})
			status, best := bestIntegerPoint(p)
			expect(t, p, solve(t, s, p), status, best)
			seen[status]++
		}
		requireEachStatus(t, seen, model.Optimal, model.Infeasible)
	})
}

// Large weights that differ in their last digits are where tolerances give wrong answers.
func TestKnapsacksWithLargeWeights(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		for seed := range uint64(30) {
			random := rand.New(rand.NewPCG(seed, 1))
			p := model.New(fmt.Sprint("knapsack ", seed))
			var worth, weight model.Expr
			for j := range 10 {
				x := p.Binary(fmt.Sprint("x_", j))
				worth = worth.Plus(rat.Int(1e10+random.Int64N(100)), x)
				weight = weight.Plus(rat.Int(1e12+random.Int64N(100)), x)
			}
			p.Family("weight", "").Add(weight, model.AtMost, rat.Int(int64(4e12+150)))
			p.SetObjective(model.Maximize, worth)
			status, best := bestIntegerPoint(p)
			expect(t, p, solve(t, s, p), status, best)
		}
	})
}

func TestSpecialPrograms(t *testing.T) {
	for _, c := range []struct {
		name, text string
		status     model.Status
		objective  string
	}{
		{"empty", "min", model.Optimal, "0"},
		{"no variables, true row", "min; >= -1", model.Optimal, "0"},
		{"no variables, false row", "min; = 2", model.Infeasible, "0"},
		{"no rows", "max 3; bounds 0 2", model.Optimal, "6"},
		{"no rows, unbounded", "max 3", model.Unbounded, "0"},
		{"crossed bounds", "min 1; bounds 2 1", model.Infeasible, "0"},
		{"row of zeros", "min 1; 0 >= 1", model.Infeasible, "0"},
		{"repeated equation", "min 1 1; 1 2 = 3; 2 4 = 6; 1 2 = 3", model.Optimal, "3/2"},
		{"primal and dual infeasible", "min -1 -1; 1 -1 >= 1; -1 1 >= 1", model.Infeasible, "0"},
		{"Beale's cycle", "min -3/4 150 -1/50 6; 1/4 -60 -1/25 9 <= 0; 1/2 -90 -1/50 3 <= 0; 0 0 1 0 <= 1", model.Optimal, "-1/20"},
		{"infeasible within tolerance", "min 1; 1 >= 1; 1 <= 0.999999999999999999999", model.Infeasible, "0"},
		{"costs equal in floating point", "min 1.00000000000000000001 1 1.00000000000000000001; 1 1 1 >= 1", model.Optimal, "1"},
		{"tiny coefficient", "min 1 0; 1e-12 1 >= 1; 0 1 <= 0", model.Optimal, "1e12"},
		{"coefficients too far apart for HiGHS", "min 1 0; 1e-30 1 >= 1; 0 1 <= 0", model.Optimal, "1e30"},
		{"bound that HiGHS takes for infinite", "max 1; 1 <= 1e25", model.Optimal, "1e25"},
		{"beyond float64", "max 1e400; 1e500 <= 1e100", model.Optimal, "1"},
		{"integer gap", "min 1; 2 = 1; integer", model.Infeasible, "0"},
		{"no integer within the bounds", "min 1; bounds 1/3 2/3; integer", model.Infeasible, "0"},
		{"integer unbounded", "max 1 1; 2 -2 <= 1; integer", model.Unbounded, "0"},
		{"integer infeasible, relaxation unbounded", "max 1 0; 0 2 = 1; integer", model.Infeasible, "0"},
		{"integer just out of reach", "max 1; 1 <= 2.9999999999; integer", model.Optimal, "2"},
	} {
		t.Run(c.name, func(t *testing.T) {
			enginetest.Each(t, func(t *testing.T, s model.Solver) {
				p := parseProgram(c.name, c.text)
				expect(t, p, solve(t, s, p), c.status, number(c.objective))
			})
		})
	}
}

// In an assignment problem every vertex is highly degenerate.
func TestDegenerateAssignments(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		const size = 15
		p := model.New("assignment")
		var cost model.Expr
		sums := make([]model.Expr, 2*size)
		for i := range size {
			for j := range size {
				x := p.NonNegative(fmt.Sprint("x_", i, "_", j))
				sums[i], sums[size+j] = sums[i].Plus(rat.Int(1), x), sums[size+j].Plus(rat.Int(1), x)
				cost = cost.Plus(rat.Int(i*j), x)
			}
		}
		for i, sum := range sums {
			p.Family("once", "").Add(sum, model.Equal, rat.Int(1), i)
		}
		expect(t, p, solve(t, s, p), model.Optimal, rat.Rat{})
		p.SetObjective(model.Minimize, cost)
		expect(t, p, solve(t, s, p), model.Optimal, rat.Int(size*(size-1)*(size-2)/6)) // the rearrangement inequality
	})
}

func TestSessionsMatchFreshSolves(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		session, release := model.Session(s)
		defer release()
		for seed := range uint64(60) {
			p := randomProgram(seed, shape{variables: 6, rows: 2, boxed: true})
			random := rand.New(rand.NewPCG(seed, 2))
			changing := p.Family("more", "").Add(randomTerms(random, p), model.AtMost, rat.Int(1))
			for range 12 {
				fresh := solve(t, s, p)
				expect(t, p, solve(t, session, p), fresh.Status, fresh.Objective)
				switch random.IntN(5) {
				case 0:
					p.SetObjective(model.Sense(random.IntN(2)), randomTerms(random, p))
				case 1:
					p.SetBounds(0, model.At(rat.Int(-random.IntN(3))), model.At(rat.Int(random.IntN(3))))
				case 2:
					p.SetRHS(changing, model.Relation(random.IntN(3)-1), rat.Int(random.IntN(5)))
				case 3:
					p.NonNegative("late")
				default:
					p.Family("more", "").Add(randomTerms(random, p), model.AtMost, rat.Int(random.IntN(6)))
				}
			}
		}
	})
}

func TestRestrictToOptimaMatchesPinningTheObjective(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		for seed := range uint64(300) {
			p := randomProgram(seed, shape{variables: 5, rows: 4, boxed: true})
			first := solve(t, s, p)
			if first.Status != model.Optimal {
				continue
			}
			_, objective := p.Objective()
			pinned := p.Clone()
			pinned.Family("pin", "").Add(objective, model.Equal, first.Objective)
			p.RestrictToOptima(first)
			second := randomTerms(rand.New(rand.NewPCG(seed, 3)), p)
			p.SetObjective(model.Minimize, second)
			pinned.SetObjective(model.Minimize, second)
			expect(t, p, solve(t, s, p), model.Optimal, solve(t, s, pinned).Objective)
		}
	})
}

// The whole solution must be the same, so that output does not depend on the number of jobs.
func TestConcurrentSolvesMatchSerialOnes(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		const count = 120
		programs, serial := make([]*model.Program, count), make([]*model.Solution, count)
		for i := range programs {
			programs[i] = randomProgram(uint64(i), shape{variables: 8, rows: 6, boxed: true, integers: i % 2 * 8})
			if i%3 == 0 {
				programs[i].SetObjective(model.Minimize, nil) // every point ties
			}
			serial[i] = solve(t, s, programs[i])
		}
		var group errgroup.Group
		for worker := range uint64(8) {
			group.Go(func() error {
				for _, i := range rand.New(rand.NewPCG(worker, 4)).Perm(count) {
					got, err := s.Solve(t.Context(), programs[i])
					if err != nil {
						return err
					}
					if !reflect.DeepEqual(got, serial[i]) {
						return fmt.Errorf("%s: got %+v, but %+v when solved alone", programs[i].Name, got, serial[i])
					}
				}
				return nil
			})
		}
		if err := group.Wait(); err != nil {
			t.Fatal(err)
		}
	})
}

func TestCancellation(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		easy := parseProgram("easy", "max 1 1; 2 2 <= 5; integer")
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := s.Solve(ended, easy); !errors.Is(err, context.Canceled) {
			t.Errorf("with an ended context: got %v", err)
		}
		// The second size is solved on a goroutine of its own.
		for _, rows := range []int{7, 30} {
			hard := marketSplit(rows)
			running, cancel := context.WithCancel(t.Context())
			time.AfterFunc(30*time.Millisecond, cancel)
			if _, err := s.Solve(running, hard); !errors.Is(err, context.Canceled) {
				t.Errorf("cancelled: got %v", err)
			}
			expect(t, easy, solve(t, s, easy), model.Optimal, rat.Int(2))

			timed, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
			if _, err := s.Solve(timed, hard); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("timed out: got %v", err)
			}
			cancel()
			expect(t, easy, solve(t, s, easy), model.Optimal, rat.Int(2))
		}
	})
}

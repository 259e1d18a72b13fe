package scheduling

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/scheduling/labels"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/harvest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func using(s model.Solver) func() (model.Solver, error) {
	return func() (model.Solver, error) { return s, nil }
}

func randomSystem(r *rand.Rand, n, slots int, batteries bool) *harvest.System {
	energy, cost, battery := make([]harvest.Trace, n), make([]rat.Rat, n), make([]rat.Rat, n)
	for i := range energy {
		units := make([]int64, slots)
		for l := range units {
			units[l] = r.Int64N(2) * r.Int64N(9)
		}
		energy[i], cost[i] = harvest.Scaled(units, 3), rat.New(2+r.IntN(3), 2)
		battery[i] = cost[i].Mul(rat.New(3+r.IntN(8), 4))
	}
	if !batteries {
		battery = nil
	}
	return must(must(harvest.New(1+r.IntN(n), energy, cost...)).WithBattery(battery...))
}

// agrees compares every goal, and every number of files up to one too many, with brute force.
func agrees(t *testing.T, q Question, goals ...ilp.Goal) {
	t.Helper()
	truth := must(q.System.BruteForce(t.Context()))
	most := truth.MostFiles()
	for _, q.Goal = range goals {
		for q.Files = max(1, most-2); q.Files <= most+1; q.Files++ {
			answer, err := Solve(t.Context(), q)
			if err != nil {
				t.Fatalf("%+v on %+v: %v", q, q.System, err)
			}
			right := len(answer.Schedule) == q.Files
			switch {
			case q.Goal == ilp.MostFiles:
				right = len(answer.Schedule) == most
			case q.Files > most:
				right = answer.Status == Infeasible && (answer.MostFiles == most || answer.MoreMayFit && answer.MostFiles < most)
			case q.Goal == ilp.LeastTime:
				right = right && answer.Schedule.Time() == truth.Time[q.Files]
			case q.Goal == ilp.LeastDelay:
				right = right && answer.Schedule.Delay() == truth.Quickest[q.Files].Delay()
			}
			if !right || q.System.Slots() <= longestEasy && !answer.Certified() {
				t.Fatalf("%+v on %+v: got %+v, brute force %+v", q, q.System, answer, truth)
			}
			if q.Goal == ilp.MostFiles {
				break
			}
		}
	}
}

func TestEveryExactMethodMatchesBruteForce(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, s model.Solver) {
		r := rand.New(rand.NewPCG(1, 1))
		for trial := range 80 {
			q := Question{System: randomSystem(r, 1+r.IntN(4), 1+r.IntN(7), trial%4 > 0), Method: ILP, Solver: using(s)}
			agrees(t, q, ilp.MostFiles, ilp.LeastTime, ilp.AnySchedule, ilp.LeastDelay)
			q.Method, q.Solver = Auto, nil
			agrees(t, q, ilp.MostFiles, ilp.LeastTime, ilp.AnySchedule, ilp.LeastDelay)
			q.Method = Fast
			if !q.System.HasBattery() {
				agrees(t, q, ilp.MostFiles, ilp.LeastTime, ilp.AnySchedule)
			}
		}
	})
}

func TestLongHorizonsMatchBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for trial := range 4 {
		q := Question{System: randomSystem(r, 2, longestEasy+2, trial > 0), Method: []Method{ILP, Auto}[trial%2], Solver: using(enginetest.Best(t))}
		agrees(t, q, ilp.MostFiles, ilp.AnySchedule)
		truth := must(q.System.BruteForce(t.Context()))
		q.Goal, q.Files = ilp.LeastDelay, min(3, truth.MostFiles())
		got, want := must(Solve(t.Context(), q)).Schedule, truth.Quickest[q.Files]
		if got.Delay() != want.Delay() {
			t.Errorf("%+v: got %v, brute force %v", q.System, got, want)
		}
	}
}

// liar answers with a change to the exact engine's solution, and proves nothing.
type liar func(*model.Program, *model.Solution)

func (liar) Name() string { return "liar" }

func (l liar) Solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	solution, err := exact.New().Solve(ctx, p)
	if err == nil {
		solution.Certified = false
		l(p, solution)
	}
	return solution, err
}

func ones(k int, rows ...[]int64) *harvest.System {
	var energy []harvest.Trace
	for _, row := range rows {
		energy = append(energy, harvest.Scaled(row, 1))
	}
	return must(harvest.New(k, energy, rat.Int(1)))
}

func TestWrongAnswersOfASolverAreCaught(t *testing.T) {
	fill := func(value int) liar {
		return func(_ *model.Program, s *model.Solution) {
			for v := range s.Values {
				s.Values[v] = rat.Int(value)
			}
		}
	}
	for name, test := range map[string]struct {
		goal   ilp.Goal
		solver liar
	}{
		"too few files":         {ilp.MostFiles, fill(0)},
		"too much energy":       {ilp.MostFiles, fill(1)},
		"not the files asked":   {ilp.AnySchedule, fill(0)},
		"falsely infeasible":    {ilp.LeastTime, func(_ *model.Program, s *model.Solution) { s.Status = model.Infeasible }},
		"nothing is infeasible": {ilp.MostFiles, func(_ *model.Program, s *model.Solution) { s.Status = model.Infeasible }},
	} {
		q := Question{System: ones(2, []int64{1, 0}, []int64{1, 1}), Goal: test.goal, Method: ILP, Solver: using(test.solver)}
		if test.goal != ilp.MostFiles {
			q.Files = 1
		}
		if answer, err := Solve(t.Context(), q); !errors.Is(err, model.ErrDisagreement) {
			t.Errorf("%s: got %+v, %v", name, answer, err)
		}
	}
}

// Each node could send twice, but the first one's battery is full before the second has anything.
func waiting() *harvest.System {
	return must(ones(2, []int64{1, 1, 0, 0}, []int64{0, 0, 1, 1}).WithBattery(rat.Int(1)))
}

func TestAnUnprovedAnswerIsNotCertified(t *testing.T) {
	answer := must(Solve(t.Context(), Question{System: waiting(), Goal: ilp.MostFiles, Method: ILP, Solver: using(liar(func(*model.Program, *model.Solution) {}))}))
	if answer.Certified() || answer.Status != Optimal || len(answer.Schedule) != 1 {
		t.Errorf("got %+v", answer)
	}
}

func TestAStopKeepsTheBestScheduleAndBound(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	for _, method := range []Method{Auto, ILP} {
		q := Question{System: waiting(), Goal: ilp.MostFiles, Method: method, Solver: using(exact.New())}
		for _, q.Goal = range []ilp.Goal{ilp.MostFiles, ilp.LeastDelay} {
			answer, err := Solve(ctx, q)
			if !errors.Is(err, context.Canceled) || answer.Status != Feasible || answer.Certified() || len(answer.Schedule) != 1 || answer.AtMost != 2 {
				t.Errorf("%+v: got %+v, %v", q, answer, err)
			}
		}
		q.Goal, q.Files = ilp.AnySchedule, 2
		answer, err := Solve(ctx, q)
		if !errors.Is(err, context.Canceled) || answer.Status != Unknown || answer.Certified() || answer.MostFiles != 1 || answer.AtMost != 2 {
			t.Errorf("%+v: got %+v, %v", q, answer, err)
		}
	}
}

func TestAStopAfterAProofLeavesNothingUndecided(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	answer, err := Solve(ctx, Question{System: waiting(), Goal: ilp.MostFiles, Method: ILP, Solver: func() (model.Solver, error) {
		stop()
		return exact.New(), nil
	}})
	if err != nil || answer.Status != Optimal || answer.Proof != ByWindows || len(answer.Schedule) != 1 {
		t.Errorf("got %+v, %v", answer, err)
	}
}

// These are past brute force. The program is solved alone, with no word from the search.
func TestTheSearchMatchesTheProgram(t *testing.T) {
	solver := enginetest.Best(t)
	r := rand.New(rand.NewPCG(5, 5))
	for trial := range 12 {
		q := Question{System: randomSystem(r, 4+r.IntN(3), 16, trial%4 > 0), Method: Auto, Solver: using(solver)}
		for _, q.Goal = range []ilp.Goal{ilp.MostFiles, ilp.LeastTime, ilp.LeastDelay} {
			got := must(Solve(t.Context(), q))
			want, _, err := q.solveILP(t.Context(), true)
			if err != nil || !got.Certified() || labels.Value(q.Goal, got.Schedule) != labels.Value(q.Goal, want) {
				t.Fatalf("%+v on %+v: got %+v, and the program %v, %v", q, q.System, got, want, err)
			}
			q.Files = max(1, len(want))
		}
	}
}

func TestASolverThatContradictsTheSearchIsCaught(t *testing.T) {
	nothing := liar(func(_ *model.Program, s *model.Solution) {
		clear(s.Values)
		s.Certified = true
	})
	answer, err := Solve(t.Context(), Question{System: waiting(), Goal: ilp.MostFiles, Method: ILP, Solver: using(nothing)})
	if !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %+v, %v", answer, err)
	}
}

func TestAmount(t *testing.T) {
	for text, want := range map[string]string{"0": "0", "100": "100", "5/4": "1.25", "1/3": "1/3", "100000/300001": "about 0.333332", "1e400": "about 1e+400"} {
		if got := Amount(must(rat.Parse(text))); got != want {
			t.Errorf("Amount(%s) = %s, want %s", text, got, want)
		}
	}
}

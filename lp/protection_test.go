package lp_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/optimize/vipr"
	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/protect"
)

var solverMethods = []lp.Method{lp.Full, lp.Stream, lp.Reduced}

func protection(t testing.TB, n, k int) lp.Protection {
	t.Helper()
	system, err := protect.New(n, k)
	if err != nil {
		t.Fatal(err)
	}
	return lp.Protection{System: system}
}

func solve(t testing.TB, solver model.Solver, q lp.Protection, method lp.Method) *lp.ProtectionResult {
	t.Helper()
	result, err := q.Solve(t.Context(), solver, lp.Options{Method: method})
	if err != nil {
		t.Fatalf("%+v by %s: %v", q, method, err)
	}
	return result
}

// randomProtection has weights, often zero, and budgets on both sides of the least that work.
func randomProtection(t testing.TB, random *rand.Rand, maxNodes int) lp.Protection {
	n := 2 + random.IntN(maxNodes-1)
	q := protection(t, n, 1+random.IntN(n-1))
	for range q.System.Failures() {
		q.Weights = append(q.Weights, rat.New(random.IntN(6), 1+random.IntN(4)))
	}
	if random.IntN(2) == 0 {
		q.MaxStageTraffic = model.At(rat.New(9+random.IntN(6), 10))
	}
	if random.IntN(2) == 0 {
		q.MaxStorage = model.At(rat.Int(q.System.Failures() + 1).Mul(rat.New(19+random.IntN(8), 20)))
	}
	return q
}

func TestProtectionReferenceValues(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		for _, want := range []struct {
			n, k                        int
			bandwidth, storage, traffic string
		}{
			{6, 4, "5/4", "13/4", "[5/4 0]"},
			{10, 6, "3/2", "6", "[3/2 0 0 0]"},
			{10, 5, "9/5", "38/5", "[1 4/5 0 0 0]"},
			{10, 4, "391/180", "653/72", "[1 1/5 2/9 3/4 0 0]"},
			{10, 1, "4861/1260", "19079/1260", "[1 1/5 2/9 1/4 2/7 1/3 2/5 1/2 2/3]"},
		} {
			for _, method := range append(solverMethods, lp.Formula) {
				result := solve(t, solver, protection(t, want.n, want.k), method)
				var traffic []rat.Rat
				for s := want.n; s > want.k; s-- {
					traffic = append(traffic, result.Plan.Traffic(s))
				}
				got := fmt.Sprintln(result.Objective, result.Plan.Storage(), traffic)
				if got != fmt.Sprintln(want.bandwidth, want.storage, want.traffic) || !result.Certified {
					t.Errorf("%s: got %s, want %+v", method, got, want)
				}
			}
		}
		weighted := protection(t, 6, 3)
		weighted.Weights = []rat.Rat{rat.Int(1), rat.New(1, 2), rat.New(1, 4)}
		if got := solve(t, solver, weighted, lp.Auto).Objective; !got.Equal(rat.New(19, 15)) {
			t.Errorf("the weighted optimum is %v, want 19/15", got)
		}
	})
}

func TestClosedFormIsTheSolvedPlan(t *testing.T) {
	solver := enginetest.Best(t)
	sizes := [][2]int{{45, 20}, {62, 1}, {90, 25}, {130, 66}} // the last three use running sums
	for n := 2; n <= 18; n++ {
		for k := 1; k < n; k++ {
			sizes = append(sizes, [2]int{n, k})
		}
	}
	for _, size := range sizes {
		q := protection(t, size[0], size[1])
		solved, formula := solve(t, solver, q, lp.Reduced), solve(t, nil, q, lp.Formula)
		if !solved.Plan.Equal(formula.Plan) || !solved.Objective.Equal(protect.ClosedFormBandwidth(q.System)) {
			t.Errorf("%v: the closed form is not the solver's plan", q.System)
		}
	}
}

func TestClosedFormProofsPassAtLargeSizes(t *testing.T) {
	for _, size := range [][2]int{{3000, 1}, {3000, 2}, {2999, 1500}, {3000, 1500}, {3001, 1500}, {1_000_000, 999_000}} {
		q := protection(t, size[0], size[1])
		if got := solve(t, nil, q, lp.Auto); got.Method != lp.Formula || !got.Objective.Equal(protect.ClosedFormBandwidth(q.System)) {
			t.Errorf("%v: method %s does not give the closed form's bandwidth", q.System, got.Method)
		}
	}
}

func TestMethodsAgreeAndPlansPassMaxFlow(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		random := rand.New(rand.NewPCG(1, 1))
		infeasible := 0
		for range 80 {
			q := randomProtection(t, random, 8)
			summary := func(r *lp.ProtectionResult) string {
				if r.Status == model.Infeasible {
					return fmt.Sprint(r.Remedy, r.Certified)
				}
				return fmt.Sprint(r.Objective, r.Plan.Storage(), r.Certified)
			}
			var want string
			for _, method := range solverMethods {
				result := solve(t, solver, q, method)
				if method == lp.Full {
					want = summary(result)
				}
				if got := summary(result); got != want {
					t.Fatalf("%+v: %s gives %s, and full %s", q, method, got, want)
				}
				checkCertificate(t, q, result)
				if result.Status == model.Infeasible {
					infeasible++
					checkRemedy(t, solver, q, result.Remedy)
				} else {
					checkFlows(t, result.Plan)
				}
			}
		}
		if infeasible == 0 {
			t.Error("no instance was infeasible")
		}
	})
}

func checkFlows(t *testing.T, plan protect.Plan) {
	t.Helper()
	flows, err := cuts.MaxFlows(t.Context(), plan)
	if err != nil {
		t.Fatal(err)
	}
	for _, flow := range flows {
		if !flow.Equal(rat.Int(1)) {
			t.Errorf("%v: the flows are %v", plan, flows)
		}
	}
}

func checkCertificate(t *testing.T, q lp.Protection, result *lp.ProtectionResult) {
	t.Helper()
	program, solution, err := q.Certificate(t.Context(), result)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(model.Check(program, solution), vipr.Write(new(bytes.Buffer), program, solution)); err != nil {
		t.Errorf("%+v by %s: %v", q, result.Method, err)
	}
}

// checkRemedy requires the least budgets to work, and anything less to fail.
func checkRemedy(t *testing.T, solver model.Solver, q lp.Protection, remedy lp.Remedy) {
	t.Helper()
	if remedy.Both {
		q.MaxStageTraffic, q.MaxStorage = remedy.MaxStageTraffic, remedy.MaxStorage
	}
	if !remedy.MaxStageTraffic.Finite && !remedy.MaxStorage.Finite {
		t.Fatalf("%+v has no remedy", q)
	}
	for shortfall, want := range []model.Status{model.Optimal, model.Infeasible} {
		less := func(least model.Bound) model.Bound { return model.At(least.Value.Sub(rat.New(shortfall, 1000))) }
		traffic, storage := q, q
		traffic.MaxStageTraffic, storage.MaxStorage = less(remedy.MaxStageTraffic), less(remedy.MaxStorage)
		if remedy.MaxStageTraffic.Finite && solve(t, solver, traffic, lp.Reduced).Status != want ||
			remedy.MaxStorage.Finite && solve(t, solver, storage, lp.Reduced).Status != want {
			t.Errorf("%+v: the remedy %+v less %d/1000 is not %s", q, remedy, shortfall, want)
		}
	}
}

func TestCertificatesWithRunningSums(t *testing.T) {
	q := protection(t, 85, 20)
	checkCertificate(t, q, solve(t, nil, q, lp.Formula))
	for _, budget := range []int{60, 100} {
		q.MaxStorage = model.At(rat.Int(budget))
		checkCertificate(t, q, solve(t, enginetest.Best(t), q, lp.Reduced))
	}
}

func TestShadowPriceIsTheSlopeAboveTheBudget(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		// These are slopes of the frontier of (6,3); 4, 25/6 and 14/3 are corners.
		for budget, want := range map[string]string{"4": "4", "41/10": "4", "25/6": "3", "9/2": "4/3", "14/3": "0", "9": "0"} {
			q := protection(t, 6, 3)
			value, _ := rat.Parse(budget)
			q.MaxStorage = model.At(value)
			if got, err := q.ShadowPrice(t.Context(), solver, lp.StorageRule); err != nil || got.String() != want {
				t.Errorf("at σ ≤ %s the price is %v (%v), want %s", budget, got, err, want)
			}
		}
		q, step := protection(t, 10, 7), rat.New(1, 10_000)
		q.MaxStageTraffic = model.At(rat.Int(1))
		looser := q
		looser.MaxStageTraffic.Value = step.Add(rat.Int(1))
		want := solve(t, solver, q, lp.Full).Objective.Sub(solve(t, solver, looser, lp.Full).Objective).Quo(step)
		if got, err := q.ShadowPrice(t.Context(), solver, lp.TrafficRule); err != nil || want.IsZero() || !got.Equal(want) {
			t.Errorf("the traffic price is %v (%v), want %v", got, err, want)
		}
	})
}

func TestRanges(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		for size, want := range map[[2]int]string{
			{6, 4}:  "&{[{1/24 1/24} {0 0}] true true}",
			{10, 5}: "&{[{1/90 1/50} {0 1/90} {0 0} {0 0} {0 0}] false true}",
		} {
			ranges, err := protection(t, size[0], size[1]).Ranges(t.Context(), solver)
			if got := fmt.Sprint(ranges); err != nil || got != want {
				t.Errorf("%v: got %s (%v), want %s", size, got, err, want)
			}
		}
		free := protection(t, 3, 2)
		free.Weights = []rat.Rat{{}}
		if ranges, err := free.Ranges(t.Context(), solver); err != nil || fmt.Sprint(ranges) != "&{[{1/6 1/3}] false false}" {
			t.Errorf("with free traffic: got %v (%v)", ranges, err)
		}
	})
}

func TestFrontierHasExactlyTheVertices(t *testing.T) {
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		frontier := func(q lp.Protection) []lp.Vertex {
			vertices, err := q.Frontier(t.Context(), solver)
			if err != nil {
				t.Fatal(err)
			}
			return vertices
		}
		var got strings.Builder
		for _, vertex := range frontier(protection(t, 6, 3)) {
			fmt.Fprintf(&got, "(%v %v)", vertex.Bandwidth, vertex.Storage)
		}
		if want := "(5/3 14/3)(26/15 68/15)(32/15 127/30)(7/3 25/6)(3 4)"; got.String() != want {
			t.Errorf("got %s, want %s", &got, want)
		}
		random := rand.New(rand.NewPCG(2, 2))
		for range 25 {
			q := randomProtection(t, random, 7)
			checkFrontier(t, solver, q, frontier(q))
		}
	})
}

// checkFrontier requires a bend at each vertex, and none between two.
func checkFrontier(t *testing.T, solver model.Solver, q lp.Protection, vertices []lp.Vertex) {
	t.Helper()
	if optimum := solve(t, solver, q, lp.Full); (optimum.Status == model.Optimal) != (len(vertices) > 0) ||
		len(vertices) > 0 && !optimum.Objective.Equal(vertices[0].Bandwidth) {
		t.Fatalf("%+v: the frontier does not start at the optimum", q)
	}
	var lastRate rat.Rat
	for i := 1; i < len(vertices); i++ {
		left, right, half := vertices[i-1], vertices[i], rat.New(1, 2)
		rate := right.Bandwidth.Sub(left.Bandwidth).Quo(left.Storage.Sub(right.Storage))
		q.MaxStorage = model.At(left.Storage.Add(right.Storage).Mul(half))
		if rate.Cmp(lastRate) <= 0 || !solve(t, solver, q, lp.Full).Objective.Equal(left.Bandwidth.Add(right.Bandwidth).Mul(half)) {
			t.Errorf("%+v: edge %d of the frontier is wrong", q, i)
		}
		lastRate = rate
	}
}

// bruteForcePackets tries every plan in whole packets with two failures.
func bruteForcePackets(t *testing.T, q lp.Protection) (best *protect.Plan) {
	n, packets := q.System.N(), q.Packets
	share := func(count int) rat.Rat { return rat.New(count, packets) }
	for code := range (packets + 1) * (packets + 1) * (packets/n + 1) * (packets/2 + 1) {
		digit := func(base int) rat.Rat {
			value := share(code % base)
			code /= base
			return value
		}
		alpha := []rat.Rat{rat.New(1, n), digit(packets + 1), digit(packets + 1)}
		plan, _ := protect.NewPlan(q.System, alpha, []rat.Rat{digit(packets/n + 1), digit(packets/2 + 1)})
		if violation, err := q.Check(t.Context(), plan); err != nil || violation != nil {
			continue
		}
		if best == nil || plan.Bandwidth().Cmp(best.Bandwidth()) < 0 ||
			plan.Bandwidth().Equal(best.Bandwidth()) && plan.Storage().Cmp(best.Storage()) < 0 {
			best = &plan
		}
	}
	return best
}

func TestWholePacketsMatchBruteForce(t *testing.T) {
	for _, c := range []struct{ n, packets, storage int }{{3, 3, 0}, {3, 9, 0}, {4, 4, 0}, {4, 16, 0}, {5, 10, 0}, {4, 12, 3}, {4, 8, 3}} {
		q := protection(t, c.n, c.n-2)
		if q.Packets = c.packets; c.storage != 0 {
			q.MaxStorage = model.At(rat.Int(c.storage))
		}
		want := bruteForcePackets(t, q)
		enginetest.Each(t, func(t *testing.T, solver model.Solver) {
			for _, method := range solverMethods {
				got := solve(t, solver, q, method)
				switch {
				case (want == nil) != (got.Status == model.Infeasible) || !got.Certified:
					t.Errorf("%+v by %s: %s, certified %t", c, method, got.Status, got.Certified)
				case want == nil:
					checkRemedy(t, solver, q, got.Remedy)
				case !got.Objective.Equal(want.Bandwidth()) || !got.Plan.Storage().Equal(want.Storage()) || got.Bound.Cmp(got.Objective) > 0:
					t.Errorf("%+v by %s: got %v, want %v", c, method, got.Plan, *want)
				}
			}
		})
	}
}

func TestCheckNamesEachKindOfFault(t *testing.T) {
	base := protection(t, 3, 2)
	traffic, storage, packets := base, base, base
	traffic.MaxStageTraffic, storage.MaxStorage, packets.Packets = model.At(rat.New(1, 2)), model.At(rat.New(3, 2)), 3
	for _, c := range []struct {
		q                 lp.Protection
		first, last, sent int // α_3, α_2 and β_3, in twelfths
		want              string
	}{
		{base, 4, 6, 2, ""}, {base, 4, 5, 2, "m = 2, p = 2"}, {base, 4, 6, 1, "m = 2, p = 3"},
		{base, 5, 6, 2, "starts with 1/3"}, {base, 4, 6, 5, "cannot send more"}, {base, 4, 9, 2, "cannot store more"},
		{traffic, 4, 6, 2, "sends 1 times"}, {storage, 4, 6, 2, "storage is 2"}, {packets, 4, 8, 2, "β_3 is 1/2 packets"}, {packets, 4, 6, 4, "α_2 is 3/2 packets"},
	} {
		plan, _ := protect.NewPlan(base.System, []rat.Rat{rat.New(c.first, 12), rat.New(c.last, 12)}, []rat.Rat{rat.New(c.sent, 12)})
		violation, err := c.q.Check(t.Context(), plan)
		if err != nil || (violation == nil) != (c.want == "") || violation != nil && !strings.Contains(violation.Reason, c.want) {
			t.Errorf("%v: got %v (%v), want %q", plan, violation, err, c.want)
		}
	}
}

// spoiled is an engine that gives wrong answers and calls them certified.
type spoiled func(*model.Solution)

func (spoiled) Name() string { return "spoiled" }

func (spoil spoiled) Solve(ctx context.Context, p *model.Program) (*model.Solution, error) {
	solution, err := exact.New().Solve(ctx, p)
	if err == nil && solution.Status == model.Optimal {
		spoil(solution)
	}
	return solution, err
}

func TestSolveRejectsWrongAnswers(t *testing.T) {
	scaleDuals := func(factor rat.Rat) spoiled {
		return func(s *model.Solution) {
			for i := range s.Duals {
				s.Duals[i].Value = s.Duals[i].Value.Mul(factor)
			}
		}
	}
	for name, solver := range map[string]spoiled{
		"weak proof":     scaleDuals(rat.New(1, 2)),
		"too much proof": scaleDuals(rat.Int(2)),
		"leaky plan":     func(s *model.Solution) { s.Values[1] = rat.Rat{} },
		"false no":       func(s *model.Solution) { *s = model.Solution{Status: model.Infeasible, Certified: true} },
	} {
		if _, err := protection(t, 6, 4).Solve(t.Context(), solver, lp.Options{Method: lp.Full}); !errors.Is(err, model.ErrDisagreement) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestSumMatchesTheRules(t *testing.T) {
	q := protection(t, 4, 2)
	q.MaxStageTraffic, q.MaxStorage = model.At(rat.Int(2)), model.At(rat.Int(5))
	for constraint, want := range map[lp.Constraint]string{
		{Rule: lp.CutRule, Nodes: 2, Stage: 4}: "{[6 0 0] [12 6] 3}",
		{Rule: lp.CutRule, Nodes: 2, Stage: 3}: "{[0 6 0] [0 6] 3}",
		{Rule: lp.GrowthRule, Nodes: 3}:        "{[3 -3 0] [9 0] 0}",
		{Rule: lp.SendRule, Nodes: 3}:          "{[0 3 0] [0 -3] 0}",
		{Rule: lp.TrafficRule, Nodes: 4}:       "{[0 0 0] [-36 0] -6}",
		{Rule: lp.StorageRule}:                 "{[-12 -9 -6] [0 0] -15}",
		{Rule: lp.CutRule, Nodes: 1, Stage: 4}: "",
		{Rule: lp.SendRule, Nodes: 2}:          "",
	} {
		sum, err := q.Sum(t.Context(), lp.Proof{{Constraint: constraint, Multiplier: rat.Int(3)}})
		if (err != nil) != (want == "") || err == nil && fmt.Sprint(sum) != want {
			t.Errorf("%v: got %v (%v), want %s", constraint, sum, err, want)
		}
		if _, err := q.Sum(t.Context(), lp.Proof{{Constraint: constraint, Multiplier: rat.Int(-1)}}); err == nil {
			t.Errorf("%v: a negative multiplier passed", constraint)
		}
	}
}

func TestProtectionRefusesAndStops(t *testing.T) {
	for _, c := range []struct {
		method lp.Method
		n, k   int
	}{{lp.Full, 23, 11}, {lp.Stream, 60, 30}, {lp.Stream, 1_000_000, 1}, {lp.Reduced, 10_000, 1}, {lp.Auto, 1_000_000, 1}} {
		if _, err := protection(t, c.n, c.k).Solve(t.Context(), exact.New(), lp.Options{Method: c.method}); !errors.Is(err, model.ErrTooLarge) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
	if _, err := protection(t, 22, 11).Choose(t.Context(), lp.Full); err != nil {
		t.Error(err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for _, method := range append(solverMethods, lp.Formula) {
		if _, err := protection(t, 16, 8).Solve(stopped, exact.New(), lp.Options{Method: method}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", method, err)
		}
	}
}

func ExampleProtection_Solve() {
	system, _ := protect.New(10, 5)
	problem := lp.Protection{System: system, MaxStorage: model.At(rat.Int(7))}
	result, err := problem.Solve(context.Background(), exact.New(), lp.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Status, result.Certified, result.Plan.Bandwidth(), result.Plan.Storage())
	// Output: optimal true 2927/1440 7
}

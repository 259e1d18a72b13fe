package models_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/models"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver"
	"github.com/dss-workbench/workbench/systems/protect"
)

// load takes a model's name and its settings, as on the command line.
func load(t testing.TB, line string) (*models.Model, []models.Setting) {
	t.Helper()
	words := strings.Fields(line)
	m, err := models.Load(t.Context(), words[0])
	if err != nil {
		t.Fatal(err)
	}
	settings, err := models.ParseSettings(t.Context(), words[1:]...)
	if err != nil {
		t.Fatal(err)
	}
	return m, settings
}

func frontier(t testing.TB, solver model.Solver, line string) string {
	t.Helper()
	m, settings := load(t, line)
	vertices, err := m.Frontier(t.Context(), solver, "bandwidth", "storage", settings...)
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	var texts []string
	for _, vertex := range vertices {
		texts = append(texts, fmt.Sprintf("(%v, %v)", vertex["bandwidth"], vertex["storage"]))
	}
	return strings.Join(texts, " ")
}

func solve(t testing.TB, solver model.Solver, line string) *models.Solution {
	t.Helper()
	m, settings := load(t, line)
	solution, err := m.Solve(t.Context(), solver, settings...)
	if err != nil || solution.Status != model.Optimal || !solution.Certified {
		t.Fatalf("%s: got %+v, %v", line, solution, err)
	}
	return solution
}

func TestReferenceFrontiers(t *testing.T) {
	const regenerating = "(7/25, 7/25) (7/24, 1/4) (7/22, 5/22) (7/19, 4/19) (7/15, 1/5)"
	enginetest.Each(t, func(t *testing.T, solver model.Solver) {
		for line, want := range map[string]string{
			"regenerating n=10 k=5 d=7":    regenerating,
			"no-newcomers n=6 k=3":         "(5/3, 14/3) (26/15, 68/15) (32/15, 127/30) (7/3, 25/6) (3, 4)",
			"lead-node n=6 k=3":            "(5/3, 5) (9/4, 17/4) (3, 4)",
			"lead-node n=5 k=2":            "(2, 11/2) (7/3, 13/3) (3, 4)",
			"cooperative n=6 k=4 d=4 t=2":  "(3/8, 3/8) (9/22, 7/22) (1/2, 5/18) (5/8, 1/4)",
			"racks r=4 m=2 k=5 d=3":        "(0, 1/3) (3/14, 3/14) (3/10, 1/5)",
			"broadcast n=10 k=5 d=7 t=1":   regenerating,
			"clusters r=4 m=2 k=5 ratio=1": regenerating,
		} {
			if got := frontier(t, solver, line); got != want {
				t.Errorf("%s: got %s, want %s", line, got, want)
			}
		}
	})
}

func TestLeastBandwidthWithALeadNode(t *testing.T) {
	for i, want := range strings.Fields("19/4 15/4 3 9/4 9/5 3/2 9/7 9/8 1") {
		if got := solve(t, enginetest.Best(t), fmt.Sprint("lead-node n=10 k=", i+1)).Objectives[0]; got.String() != want {
			t.Errorf("k=%d: got %v, want %s", i+1, got, want)
		}
	}
}

func TestNoNewcomersMeetsTheClosedFormAtSize(t *testing.T) {
	system, _ := protect.New(40, 12)
	plan := protect.ClosedForm(system)
	got := solve(t, enginetest.Best(t), "no-newcomers n=40 k=12").Objectives
	if !got[0].Equal(plan.Bandwidth()) || !got[1].Equal(plan.Storage()) {
		t.Errorf("got %v, want %v and %v", got, plan.Bandwidth(), plan.Storage())
	}
}

// overSums is the least sum of term(u, s) over the ordered sums of k with parts u ≤ t,
// where s is the sum of the earlier parts.
func overSums(k, t int, term func(u, s int) int) int {
	least := make([]int, k+1)
	for s := k - 1; s >= 0; s-- {
		least[s] = term(1, s) + least[s+1]
		for u := 2; u <= min(t, k-s); u++ {
			least[s] = min(least[s], term(u, s)+least[s+u])
		}
	}
	return least[0]
}

func TestCapacitiesMeetTheKnownFormulas(t *testing.T) {
	expect := func(want int, format string, args ...any) {
		t.Helper()
		m, settings := load(t, fmt.Sprintf(format, args...))
		m.SkipMaxFlow = true
		if got, err := m.Capacity(t.Context(), settings...); err != nil || !got.Finite || !got.Value.Equal(rat.Int(want)) {
			t.Errorf("%s: got %v (%v), want %d", fmt.Sprintf(format, args...), got, err, want)
		}
	}
	expect(6, "regenerating n=4 k=3 d=3 alpha=5 beta=1")
	expect(8, "cooperative n=5 k=3 d=3 t=2 alpha=9 beta=1 exchange=2") // the formula below gives 9
	const beta, exchange = 2, 1
	for alpha := 1; alpha < 40; alpha += 3 {
		for k := 1; k <= 7; k += 2 {
			const d, together = 8, 3
			expect(overSums(k, 1, func(_, s int) int { return min(alpha, (d-s)*beta) }),
				"regenerating n=17 k=%d d=%d alpha=%d beta=%d", k, d, alpha, beta)
			expect(overSums(k, together, func(u, s int) int { return u * min(alpha, (d-s)*beta+(together-u)*exchange) }),
				"cooperative n=17 k=%d d=%d t=%d alpha=%d beta=%d exchange=%d", k, d, together, alpha, beta, exchange)
			expect(overSums(k, together, func(u, s int) int { return min(u*alpha, (d-s)*beta) }),
				"broadcast n=17 k=%d d=%d t=%d alpha=%d beta=%d", k, d, together, alpha, beta)
			const m, racks = 3, 4
			expect(2*k*alpha+overSums(2*k/m, 1, func(_, i int) int { return min((racks-i)*beta-alpha, 0) }),
				"racks r=6 m=%d k=%d d=%d alpha=%d beta=%d", m, 2*k, racks, alpha, beta)
		}
	}
}

func TestUnequalNodesOfEqualSizeAreARegeneratingCode(t *testing.T) {
	m, settings := load(t, "unequal large=3 small=2 k=3 ratio=1 alpha=3 beta_large=1 beta_small=1")
	if got, err := m.Capacity(t.Context(), settings...); err != nil || got.Value.String() != "8" { // 3 + 3 + 2
		t.Errorf("got %v, %v", got, err)
	}
	// The collector may read the two small nodes and a large one: 1 + 1 + 2.
	m, settings = load(t, "unequal large=3 small=2 k=3 alpha=1 beta_large=9 beta_small=9")
	if got, err := m.Capacity(t.Context(), settings...); err != nil || got.Value.String() != "4" {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := m.Capacity(t.Context(), settings[:4]...); err == nil || !strings.Contains(err.Error(), "depends on beta_large") {
		t.Errorf("got %v", err)
	}
}

func Example() {
	ctx := context.Background()
	engine, _, err := solver.Open(solver.Auto)
	if err != nil {
		panic(err)
	}
	racks, err := models.Load(ctx, "racks") // or the path of your own file
	if err != nil {
		panic(err)
	}
	solution, err := racks.Solve(ctx, engine, models.Int("r", 4), models.Int("m", 2), models.Int("k", 5), models.Number("alpha", rat.New(1, 5)))
	if err != nil {
		panic(err)
	}
	fmt.Println(solution.Status, solution.Certified, solution.Point["bandwidth"])
	// Output: optimal true 3/10
}

package highs_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/enginetest"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/solver/highs"
)

// The exact engine mends whatever HiGHS gets wrong, so only these tests of the
// bare binding would notice a wrong sign, a lost scale or a stale session.
func TestProposalsAreRightAndNeverCertified(t *testing.T) {
	library := enginetest.HiGHS(t)
	defer library.Close()
	session, release := model.Session(library)
	defer release()
	seen := map[model.Status]int{}
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := model.New(fmt.Sprint("seed ", seed))
		for j := range 4 {
			p.Add(model.Variable{Name: fmt.Sprint("x_", j), Lower: model.At(rat.Int(0)), Integer: seed%4 == 0, Magnitude: math.Pow(4, float64(j-2))})
		}
		terms := func() (e model.Expr) {
			for j := range p.Variables() {
				e = e.Plus(rat.Int(random.IntN(9)-3), model.Var(j))
			}
			return e
		}
		for i := range 6 {
			p.Family("row", "").Add(terms(), model.Relation(random.IntN(2)*2-1), rat.Int(random.IntN(9)), i)
			p.SetRHS(0, model.AtMost, rat.Int(random.IntN(9)))
			p.SetObjective(model.Sense(random.IntN(2)), terms())
			want, wantErr := exact.New().Solve(t.Context(), p)
			got, err := session.Solve(t.Context(), p)
			if err := errors.Join(wantErr, err); err != nil {
				t.Fatalf("%s: %v", p.Name, err)
			}
			if got.Certified || got.Status != want.Status || math.Abs(got.Objective.Sub(want.Objective).Float64()) > 1e-6 {
				t.Fatalf("%s, row %d: got %+v, want %+v", p.Name, i, got, want)
			}
			if !p.HasIntegers() && got.Status == model.Optimal && (got.Basis == nil || len(got.Basis.Basic) != len(got.Basis.Tight)) {
				t.Fatalf("%s: the basis is %+v", p.Name, got.Basis)
			}
			seen[got.Status]++
		}
	}
	if len(seen) != 3 {
		t.Errorf("not every status came up: %v", seen)
	}
}

func TestInfeasibleProposalHasAFarkasRay(t *testing.T) {
	p := model.New("clash")
	x, y := p.NonNegative("x"), p.NonNegative("y")
	p.Family("much", "").Add(model.Sum(x, y), model.AtLeast, rat.Int(2))
	p.Family("little", "").Add(model.Sum(x, y, x, y, x, y, x, y), model.AtMost, rat.Int(4))
	got, err := enginetest.HiGHS(t).Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	if err := model.Check(p, got); err != nil {
		t.Errorf("%+v: %v", got, err)
	}
}

func TestNumbersThatHiGHSWouldChangeAreRescaledOrRefused(t *testing.T) {
	for _, c := range []struct{ coefficient, rhs, refusal string }{
		{"1e-12", "1", ""},
		{"1e18", "1e18", ""},
		{"1e-30", "1", ""},
		{"1e400", "1", "a coefficient of row"},
		{"1e-400", "1", "a coefficient of row"},
		{"1", "1e20", "the right-hand side of row"},
	} {
		coefficient, _ := rat.Parse(c.coefficient)
		rhs, _ := rat.Parse(c.rhs)
		p := model.New("scale")
		x, y := p.NonNegative("x"), p.NonNegative("y")
		p.Family("row", "").Add(model.Sum(y).Plus(coefficient, x), model.AtMost, rhs)
		p.SetObjective(model.Maximize, model.Sum(x))
		got, err := enginetest.HiGHS(t).Solve(t.Context(), p)
		switch {
		case c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal)):
			t.Errorf("%+v: got %v", c, err)
		case c.refusal == "" && (err != nil || math.Abs(got.Objective.Mul(coefficient).Quo(rhs).Float64()-1) > 1e-9):
			t.Errorf("%+v: got %+v, %v", c, got, err)
		}
	}
}

func TestLoadNeverSearchesTheWorkingDirectory(t *testing.T) {
	installed := enginetest.HiGHS(t).Path()
	folder := t.TempDir()
	if err := os.Symlink(installed, filepath.Join(folder, filepath.Base(installed))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	t.Setenv("WORKBENCH_HIGHS", "")
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("LD_LIBRARY_PATH", ".:")
	if library, err := highs.Load(); err == nil && filepath.Dir(library.Path()) == folder {
		t.Errorf("loaded %s", library.Path())
	}
	t.Setenv("LD_LIBRARY_PATH", folder)
	if library, err := highs.Load(); err != nil || filepath.Dir(library.Path()) != folder {
		t.Errorf("a folder named in full was not searched: %v", err)
	}
}

func TestDamagedLibrariesAreReportedAndPassedOver(t *testing.T) {
	installed := enginetest.HiGHS(t).Path()
	content, err := os.ReadFile(installed)
	if err != nil {
		t.Fatal(err)
	}
	cut, sound := t.TempDir(), t.TempDir()
	name := "libhighs" + filepath.Ext(strings.TrimSuffix(installed, ".1"))
	err = errors.Join(os.WriteFile(filepath.Join(cut, name), content[:1<<20], 0o600), os.Symlink(installed, filepath.Join(sound, name)))
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("WORKBENCH_HIGHS", filepath.Join(cut, name))
	if _, err := highs.Load(); err == nil || !strings.Contains(err.Error(), "is damaged") {
		t.Errorf("got %v", err)
	}
	t.Setenv("WORKBENCH_HIGHS", "")
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("LD_LIBRARY_PATH", cut+":"+sound)
	library, err := highs.Load()
	if err != nil || filepath.Dir(library.Path()) != sound || !strings.Contains(library.Warning(), "is damaged") {
		t.Errorf("got %v, %v", library, err)
	}
}

// With thousands of rows per variable, HiGHS is handed only some of them.
func TestTallProgramsComeBackAsTheyWereAsked(t *testing.T) {
	library := enginetest.HiGHS(t)
	seen := map[model.Status]int{}
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := model.New(fmt.Sprint("seed ", seed))
		var objective model.Expr
		for j := range 8 {
			bound := func(value int) model.Bound { return model.Bound{Value: rat.New(value, 40), Finite: random.IntN(3) > 0} }
			x := p.Add(model.Variable{Name: fmt.Sprint("x_", j), Lower: bound(-1), Upper: bound(1), Magnitude: 0.1})
			objective = objective.Plus(rat.Int(2*random.IntN(100)-99), x)
		}
		p.SetObjective(model.Sense(seed%2), objective)
		for i := range 7000 {
			var terms model.Expr
			for j := range p.Variables() {
				terms = terms.Plus(rat.Int(2*random.IntN(100)-99), model.Var(j))
			}
			side := 1 - 2*(i%2)
			p.Family("row", "").Add(terms, model.Relation(side), rat.Int(-side*(10+random.IntN(20))), i)
		}
		if seed == 0 {
			p.SetRHS(0, model.Equal, rat.Int(1000))
		}
		got, err := library.Solve(t.Context(), p)
		want, wantErr := exact.New().Solve(t.Context(), p)
		if err := errors.Join(err, wantErr); err != nil {
			t.Fatal(err)
		}
		if got.Status != want.Status || math.Abs(got.Objective.Sub(want.Objective).Float64()) > 1e-6 ||
			got.Status == model.Optimal && !reflect.DeepEqual(got.Basis, want.Basis) {
			t.Errorf("%s: got %s %v at %+v, want %s %v at %+v", p.Name, got.Status, got.Objective.Float64(), got.Basis, want.Status, want.Objective.Float64(), want.Basis)
		}
		seen[got.Status]++
	}
	if len(seen) != 2 {
		t.Errorf("statuses: %v", seen)
	}
}

// fan has tangents to the parabola y = x² as its rows. No variable has a bound, so sifting starts from rays.
func fan() (p *model.Program, x, y model.Var) {
	p = model.New("fan")
	x, y = p.Add(model.Variable{Name: "x"}), p.Add(model.Variable{Name: "y"})
	for i := range 3001 {
		at := rat.New(i-1500, 100)
		p.Family("tangent", "").Add(model.Sum(y).Plus(at.Mul(rat.Int(-2)), x), model.AtLeast, at.Mul(at).Neg(), i)
	}
	return p, x, y
}

func TestATallSessionFollowsItsProgram(t *testing.T) {
	session, release := model.Session(enginetest.HiGHS(t))
	defer release()
	p, x, y := fan()
	var floor model.Row
	for i, step := range []struct {
		change func()
		status model.Status
		value  float64
	}{
		{func() { p.SetObjective(model.Minimize, model.Sum(y).Plus(rat.Int(-6), x)) }, model.Optimal, -9},
		{func() { floor = p.Family("floor", "").Add(model.Sum(x), model.AtLeast, rat.Int(5)) }, model.Optimal, -5},
		{func() { p.SetRHS(floor, model.Equal, rat.Int(-10)) }, model.Optimal, 160},
		{func() { p.SetRHS(3000, model.AtLeast, rat.Int(500)) }, model.Optimal, 260},
		{func() { p.SetObjective(model.Maximize, model.Sum(y)) }, model.Unbounded, 0},
		{func() { p.Family("roof", "").Add(model.Sum(y), model.AtMost, rat.Int(199)) }, model.Infeasible, 0},
	} {
		step.change()
		got, err := session.Solve(t.Context(), p)
		if err != nil || got.Status != step.status || math.Abs(got.Objective.Float64()-step.value) > 1e-6 {
			t.Fatalf("step %d: got %+v, %v; want %s %v", i, got, err, step.status, step.value)
		}
		if got.Status == model.Unbounded && (len(got.Ray) != 2 || got.Ray[y].Sign() <= 0) {
			t.Errorf("step %d: the ray %v does not raise y", i, got.Ray)
		}
	}
}

// wild has coefficients of so many sizes that no scaling evens them out.
func wild(seed uint64) *model.Program {
	random := rand.New(rand.NewPCG(seed, 0))
	draw := func() rat.Rat {
		x, _ := rat.Parse(fmt.Sprint(random.IntN(19)-9, "e", random.IntN(11)-5))
		return x
	}
	const size = 12
	p := model.New(fmt.Sprint("seed ", seed))
	var objective model.Expr
	for j := range size {
		objective = objective.Plus(draw(), p.Add(model.Variable{Name: fmt.Sprint("x_", j), Lower: model.Bound{Finite: j%2 == 0}}))
	}
	p.SetObjective(model.Minimize, objective)
	for i := range size {
		var terms model.Expr
		for range 4 {
			terms = terms.Plus(draw(), model.Var(random.IntN(size)))
		}
		p.Family("row", "").Add(terms, model.Relation(i%3-1), draw(), i)
	}
	return p
}

func TestFailedRunsAreRetried(t *testing.T) {
	library := enginetest.HiGHS(t)
	failed, saved := 0, 0
	for seed := range uint64(400) {
		p := wild(seed)
		if !library.FailsAtFirst(t.Context(), p) {
			continue
		}
		failed++
		got, err := exact.Finish(library).Solve(t.Context(), p)
		want, wantErr := exact.New().Solve(t.Context(), p)
		if err := errors.Join(err, wantErr); err != nil || got.Status != want.Status || !got.Objective.Equal(want.Objective) {
			t.Fatalf("%s: got %+v, want %+v; %v", p.Name, got, want, err)
		}
		if got.Engine == library.Name() {
			saved++
		}
	}
	if failed == 0 {
		t.Skip("this version of HiGHS fails on none of these programs")
	}
	if 2*saved <= failed {
		t.Errorf("retries saved only %d of %d failed runs", saved, failed)
	}
}

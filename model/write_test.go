package model_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/testkit/outside"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

var awkwardNames = []string{"end", "free", "e1", "2x", "infinite", "x", "x", "", "a b", "RHS", "max", "objective", "β", `\input{x}`, "%$&#^~"}

// awkwardProgram has every kind of bound, fractions everywhere, and names that the formats reserve.
func awkwardProgram(random *rand.Rand) *model.Program {
	fraction := func() rat.Rat { return rat.New(random.IntN(19)-9, []int{1, 1, 2, 3, 7, 10}[random.IntN(6)]) }
	name := func() string { return awkwardNames[random.IntN(len(awkwardNames))] }
	p := model.New(name())
	var objective model.Expr
	count := 1 + random.IntN(4)
	for range count {
		lower := fraction()
		v := model.Variable{Name: name(), Lower: model.At(lower), Upper: model.At(lower.Add(fraction().Abs().Mul(rat.Int(2)))), Integer: random.IntN(3) == 0}
		switch random.IntN(7) {
		case 0:
			v.Lower, v.Upper = model.At(rat.Int(0)), model.At(rat.Int(1))
		case 1:
			v.Lower.Finite = false
		case 2:
			v.Upper.Finite = false
		case 3:
			v.Lower.Finite, v.Upper.Finite = false, false
		}
		x := p.Add(v)
		objective = objective.Plus(fraction(), x)
		p.Family("box", "keeps it bounded").Add(model.Sum(x), model.AtMost, rat.Int(20))
		p.Family("box", "").Add(model.Sum(x), model.AtLeast, rat.Int(-20))
	}
	for range random.IntN(3) {
		var row model.Expr
		for v := range model.Var(count) {
			row = row.Plus(fraction(), v)
		}
		p.Family(name(), "two\nlines & 100% \\bye").Add(row, []model.Relation{model.AtMost, model.AtLeast, model.AtMost, model.Equal}[random.IntN(4)], fraction())
	}
	p.SetObjective(model.Sense(random.IntN(2)), objective)
	return p
}

func TestOtherSolversFindTheSameOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	programs := []*model.Program{model.New("empty")}
	for range 40 {
		programs = append(programs, awkwardProgram(random))
	}
	seen := map[model.Status]int{}
	for i, p := range programs {
		want, err := exact.New().Solve(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		seen[want.Status]++
		sense, _ := p.Objective()
		for extension, write := range map[string]func(context.Context, io.Writer, *model.Program) error{".lp": model.WriteLP, ".mps": model.WriteMPS} {
			var text bytes.Buffer
			path := filepath.Join(t.TempDir(), "p"+extension)
			if err := errors.Join(write(t.Context(), &text, p), os.WriteFile(path, text.Bytes(), 0o600)); err != nil {
				t.Fatal(err)
			}
			answers := map[string]outside.Answer{"highs": outside.HiGHS(t, path)}
			if extension == ".lp" || sense == model.Minimize {
				answers["glpsol"] = outside.GLPK(t, path)
			}
			for name, got := range answers {
				if got.Feasible != (want.Status == model.Optimal) || math.Abs(got.Objective-want.Objective.Float64()) > 1e-5 {
					t.Errorf("program %d: %s finds %+v, but it is %s at %s:\n%s", i, name, got, want.Status, want.Objective, &text)
				}
			}
		}
	}
	if seen[model.Optimal] < 15 || seen[model.Infeasible] < 5 {
		t.Errorf("the programs are too much alike: %v", seen)
	}
}

// Floating-point solvers would not notice a rounded digit, so the text is compared.
func TestNoNumberIsRounded(t *testing.T) {
	p := model.New("thirds")
	x := p.Add(model.Variable{Name: "x", Lower: model.At(rat.New(1, 3)), Upper: model.At(rat.New(7, 8))})
	y := p.NonNegative("y")
	rows := p.Family("row", "an example")
	rows.Add(model.Sum(x).Plus(rat.New(-2, 3), y), model.AtMost, rat.New(1, 10), 1)
	rows.Add(model.Sum(x).Plus(rat.New(1, 1_000_003), y), model.Equal, rat.New(1, 1024), 2)
	p.SetObjective(model.Maximize, model.Expr{}.Plus(rat.New(2, 7), x).Plus(rat.New(-1, 20), y))
	var text strings.Builder
	if err := model.WriteLP(t.Context(), &text, p); err != nil {
		t.Fatal(err)
	}
	const want = `Maximize
 objective: - 0.05 y + objective_over_7
Subject To
 row_1: 30 x - 20 y <= 3
 row_2: 1.000003 x + 0.000001 y = 0.0009765654296875
 lower_x: 3 x >= 1
 define_over_7: 2 x - 7 objective_over_7 = 0
Bounds
 0 <= x <= 0.875
 0 <= y
 objective_over_7 free
End
`
	if !strings.HasSuffix(text.String(), want) {
		t.Errorf("got\n%s", &text)
	}
	huge, _ := rat.Parse("1e300")
	rows.Add(model.Sum(x), model.AtMost, huge, 3)
	if err := model.WriteMPS(t.Context(), io.Discard, p); !errors.Is(err, model.ErrTooLarge) {
		t.Errorf("a number that GLPK cannot read: %v", err)
	}
}

func ExampleWriteLP() {
	p := model.New("example")
	x, y := p.NonNegative("x"), p.Binary("y")
	p.Family("budget", "x and y share a third").Add(model.Sum(x).Plus(rat.New(1, 4), y), model.AtMost, rat.New(1, 3))
	p.SetObjective(model.Maximize, model.Sum(x, y))
	if err := model.WriteLP(context.Background(), os.Stdout, p); err != nil {
		fmt.Println(err)
	}
	// Output:
	// \ example, written by DSS Workbench.
	// \ Rows with fractions are multiplied out, so no number is rounded.
	// \ budget: x and y share a third
	// Maximize
	//  objective: x + y
	// Subject To
	//  budget: 12 x + 3 y <= 4
	// Bounds
	//  0 <= x
	// Binaries
	//  y
	// End
}

package guess_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/internal/guess"
	"github.com/dss-workbench/workbench/rat"
)

// grid is every choice of the parameters from 1 to last that meets a condition.
type grid struct {
	names string
	last  int
	where string
}

var (
	line     = grid{"n", 14, "n > 1"}
	triangle = grid{"n k", 12, "k < n"}
	square   = grid{"n k", 12, "n > 0"}
	cube     = grid{"n k d", 12, "k < n and d < n"}
	four     = grid{"n k d t", 10, "k <= d and d + t <= n"}
)

func (g grid) samples(t *testing.T, formula string) (samples []guess.Sample) {
	t.Helper()
	var names []expr.Name
	points := [][]rat.Rat{nil}
	for name := range strings.FieldsSeq(g.names) {
		names = append(names, expr.Name{Name: name})
		var longer [][]rat.Rat
		for _, point := range points {
			for x := 1; x <= g.last; x++ {
				longer = append(longer, append(slices.Clip(point), rat.Int(x)))
			}
		}
		points = longer
	}
	number, err := expr.ParseNumber(formula, names)
	where, whereErr := expr.Parse(g.where, names)
	if err := errors.Join(err, whereErr); err != nil {
		t.Fatal(err)
	}
	for _, point := range points {
		lookup := func(name int, _ []rat.Rat) (rat.Rat, error) { return point[name], nil }
		if inside, _ := where.Holds(t.Context(), lookup); !inside {
			continue
		}
		value, err := number.Value(t.Context(), lookup)
		if err != nil {
			t.Fatal(err)
		}
		samples = append(samples, guess.Sample{Parameters: point, Value: value})
	}
	return samples
}

func (g grid) find(t *testing.T, samples []guess.Sample) *guess.Result {
	t.Helper()
	result, err := guess.Find(t.Context(), strings.Fields(g.names), samples)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

const twoPieces = "if n <= 2*k then (n - 1)/k else (2*k - 1)/k + 2*(harmonic(n) - harmonic(2*k))"

func TestFormulasComeBackAsWritten(t *testing.T) {
	for _, c := range []struct {
		grid
		formula string
	}{
		{line, "0"}, {triangle, "-3/7"}, {line, "n*(n + 1)/2"}, {line, "harmonic(n)"}, {line, "3 - n^2"}, {line, "(n - 1)/floor(n/2)"},
		{triangle, "2*(n - 1)/(k*(2*n - k - 1))"}, {triangle, "(n - k)^2/(n^2 + k)"}, {triangle, "n*(harmonic(n) - harmonic(n - k))"},
		{triangle, "k*ceil(n/k)"}, {triangle, "k/ceil(n/2)"}, {triangle, "harmonic(n)/k - 3*harmonic(k)"},
		{triangle, twoPieces},
		{square, "if n <= k + 2 then n else 2*k/n"},
		{cube, "if k >= d then 2/(d + 1) else 2*d/(k*(2*d - k + 1))"},
		{four, "(2*d + t - 1)/(k*(2*d + t - k))"}, {four, "n*t*(d + 1)/(k*(n - k)*(d + t))"},
		{four, "t*(harmonic(n) - harmonic(d))/k"},
		{four, "if n <= k + 2*t then d/k else n/(d + t)"},
		{grid{"n k d", 12, "k < n and d == n - 1"}, "(n - 1)/k"},
		{grid{"n k m", 24, "k <= 4 and m == floor(n/5) + 1"}, "n/(k + m)"},
		{grid{"harmonic floor", 12, "floor < harmonic"}, "harmonic(harmonic)/floor"},
	} {
		t.Run(c.formula, func(t *testing.T) {
			samples := c.samples(t, c.formula)
			result := c.find(t, samples)
			found := result.Conjecture
			if found == nil {
				t.Fatal(result.Reason)
			}
			if found.Formula != c.formula {
				t.Errorf("got %s", found.Formula)
			}
			if found.Fitted+found.Tested != len(samples) || 10*found.Tested < len(samples) {
				t.Errorf("fitted %d and tested %d of %d", found.Fitted, found.Tested, len(samples))
			}
		})
	}
}

func TestLaTeX(t *testing.T) {
	for _, c := range []struct {
		grid
		formula, want string
	}{
		{triangle, twoPieces, `\begin{cases} \frac{n - 1}{k} & \text{if } n \le 2 k \\ \frac{2 k - 1}{k} + 2 (H_{n} - H_{2 k}) & \text{otherwise} \end{cases}`},
		{grid{"alpha per_rack", 9, "alpha > 0"}, "floor(alpha/2)/(per_rack + 1)^2", `\frac{\lfloor \alpha/2 \rfloor}{(\textit{per\_rack} + 1)^{2}}`},
	} {
		if found := c.find(t, c.samples(t, c.formula)).Conjecture; found == nil || found.LaTeX != c.want {
			t.Errorf("%s: got %+v", c.formula, found)
		}
	}
}

// randomForm returns a linear form that is positive on a grid.
func randomForm(r *rand.Rand, g grid) string {
	form := fmt.Sprint(1 + r.IntN(3))
	for name := range strings.FieldsSeq(g.names) {
		form += fmt.Sprintf(" + %d*%s", r.IntN(3), name)
	}
	return "(" + form + ")"
}

func TestRandomFormulasAreRecovered(t *testing.T) {
	for seed := range uint64(9) {
		r := rand.New(rand.NewPCG(seed, 0))
		g := []grid{{"n k", 14, "n > 0"}, {"n k d", 9, "n > 0"}, {"n k d t", 7, "n > 0"}}[seed%3]
		form := func() string { return randomForm(r, g) }
		var formula string
		switch seed / 3 % 3 {
		case 0:
			formula = fmt.Sprintf("(%s*%s - %s)/(%s*%s)", form(), form(), form(), form(), form())
		case 1:
			formula = fmt.Sprintf("(%s - %d*harmonic(%s))/%s", form(), 1+r.IntN(5), []string{"n", "2*k", "n + k", "n - 1"}[r.IntN(4)], form())
		default:
			formula = fmt.Sprintf("if %d*n <= %d*k + %d then %s/%s else %s - n*k", 1+r.IntN(2), 1+r.IntN(2), r.IntN(2), form(), form(), form())
		}
		result := g.find(t, g.samples(t, formula))
		if result.Conjecture == nil {
			t.Errorf("%s: %s", formula, result.Reason)
			continue
		}
		g.last += 3
		for _, s := range g.samples(t, "("+formula+") - ("+result.Conjecture.Formula+")") {
			if !s.Value.IsZero() {
				t.Errorf("%s and %s differ at %v", formula, result.Conjecture.Formula, s.Parameters)
				break
			}
		}
	}
}

func TestRandomTablesGiveNone(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, g := range []grid{line, triangle} {
		for _, spread := range []int{2, 1000} {
			samples := g.samples(t, "n")
			for i := range samples {
				samples[i].Value = samples[i].Value.Add(rat.New(r.IntN(spread), spread))
			}
			if result := g.find(t, samples); result.Conjecture != nil || result.Partial != nil {
				t.Errorf("noise gave %+v, %+v", result.Conjecture, result.Partial)
			}
		}
	}
}

func TestOneWrongValueGivesNone(t *testing.T) {
	// The prime of the search hides this error from it.
	hidden := rat.Int(int64(1<<61 - 1))
	for _, formula := range []string{"n/k", twoPieces} {
		for _, c := range []struct {
			fromEnd int
			by      rat.Rat
		}{{1, rat.New(1, 1_000_000_000)}, {11, rat.Int(1)}, {40, hidden}} {
			samples := triangle.samples(t, formula)
			wrong := &samples[len(samples)-c.fromEnd]
			wrong.Value = wrong.Value.Add(c.by)
			result := triangle.find(t, samples)
			if want := fmt.Sprintf("fails at n=%v k=%v", wrong.Parameters[0], wrong.Parameters[1]); result.Conjecture != nil || !strings.HasSuffix(result.Reason, want) {
				t.Errorf("%s: got %+v, %q; want %q", formula, result.Conjecture, result.Reason, want)
			}
		}
	}
}

func TestHeldOutValuesDoNotSteer(t *testing.T) {
	// Two pieces would be right, but only the tests show the second.
	result := triangle.find(t, triangle.samples(t, "if n <= 10 then n/k else k"))
	if result.Conjecture != nil || !strings.Contains(result.Reason, "fails at n=11") {
		t.Errorf("got %+v, %q", result.Conjecture, result.Reason)
	}
}

func TestEachPieceNeedsTests(t *testing.T) {
	result := square.find(t, square.samples(t, "if n + k <= 8 then n else k/n"))
	if result.Conjecture != nil || !strings.Contains(result.Reason, "n + k <= 8 has 0 of the 3 tests") {
		t.Errorf("got %+v, %q", result.Conjecture, result.Reason)
	}
}

func TestPartialConjecture(t *testing.T) {
	result := triangle.find(t, triangle.samples(t, "if n < 3*k then n/k else 2^n + k^k"))
	if p := result.Partial; result.Conjecture != nil || p == nil || p.Formula != "n/k" || p.Where != "n < 3*k" {
		t.Errorf("got %+v and %+v", result.Conjecture, p)
	}
}

func TestParametersThatAddNothing(t *testing.T) {
	g := grid{"n k d c x", 9, "k < n and d == n - 1 and c == 2 and x <= 3"}
	result := g.find(t, g.samples(t, "d/k"))
	want := []guess.Omission{{Name: "d", Cause: guess.Tied}, {Name: "c", Cause: guess.Constant}, {Name: "x", Cause: guess.Irrelevant}}
	if !slices.Equal(result.Omitted, want) || result.Conjecture == nil || result.Conjecture.Formula != "(n - 1)/k" {
		t.Errorf("got %v, %+v", result.Omitted, result.Conjecture)
	}
}

func TestFractionalParametersInAnyOrder(t *testing.T) {
	samples := square.samples(t, "if n/4 <= k/3 + 1/2 then n/4 else (k/3)^2")
	for _, s := range samples {
		s.Parameters[0] = s.Parameters[0].Quo(rat.Int(4))
		s.Parameters[1] = s.Parameters[1].Quo(rat.Int(3))
	}
	for range 2 {
		if result := square.find(t, samples); result.Conjecture == nil || result.Conjecture.Formula != "if n <= k + 1/2 then n else k^2" {
			t.Errorf("got %+v, %q", result.Conjecture, result.Reason)
		}
		slices.Reverse(samples)
	}
}

func TestTablesThatAllowNoSearch(t *testing.T) {
	five := grid{"a b c d e", 3, "a > 0"}
	for want, result := range map[string]*guess.Result{
		"at least 8 instances":           line.find(t, nil),
		"at least 8 different instances": line.find(t, slices.Repeat(line.samples(t, "n")[:2], 4)),
		"different values":               line.find(t, append(line.samples(t, "n"), line.samples(t, "-n")...)),
		"limit of 4 parameters":          five.find(t, five.samples(t, "a + b + c + d + e")),
	} {
		if result.Conjecture != nil || result.Searched || !strings.Contains(result.Reason, want) {
			t.Errorf("got %+v; want %q", result, want)
		}
	}
}

func TestErrors(t *testing.T) {
	samples := line.samples(t, "n")
	if _, err := guess.Find(t.Context(), []string{"then"}, samples); err == nil || !strings.Contains(err.Error(), "rename") {
		t.Errorf("a keyword as a name gave %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := guess.Find(ctx, []string{"n"}, samples); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gave %v", err)
	}
}

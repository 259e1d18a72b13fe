package expr_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit/expr"
	"github.com/dss-workbench/workbench/rat"
)

var (
	names = []expr.Name{
		{Name: "n"}, {Name: "bandwidth"}, {Name: "alpha", Arguments: []string{"m"}}, {Name: "feasible", Truth: true},
		{Name: "inverse", Arguments: []string{"x"}, Fractional: true, Steps: expr.MaxWork / 10},
	}
	errNoAlpha = errors.New("no such stage")
)

func lookup(name int, arguments []rat.Rat) (rat.Rat, error) {
	if len(arguments) == 0 {
		return []rat.Rat{rat.Int(10), rat.New(9, 5), {}, rat.Int(1)}[name], nil
	}
	if arguments[0].Sign() < 1 {
		return rat.Rat{}, errNoAlpha
	}
	return rat.Int(1).Quo(arguments[0]), nil
}

func decide(ctx context.Context, text string) (bool, error) {
	condition, err := expr.Parse(text, names)
	if err != nil {
		return false, err
	}
	return condition.Holds(ctx, lookup)
}

func TestTrueConditionsHoldAndTheirNegationsDoNot(t *testing.T) {
	for _, text := range []string{
		"bandwidth == (n-1)/5", "0.1 + 0.2 = 0.3", "1e-3 == 1/1000", ".5 == 1/2", "1 + 2*3 == 7", "8/4/2 == 1", "8-4-2 == 2",
		"-2^2 == -4", "2^3^2 == 512", "2**-2 == 1/4", "0^0 == 1", "2^200 + 1 > 2^200", "-7 % 3 == 2", "mod(7/2, 1) == 1/2",
		"1 < 2 <= 2 < n", "not 1 < 3 < 2", "3 − 1 ≥ 2 × 1", "feasible && !(n != 10)", "(n > 1) == feasible",
		"n > 99 and n > 98 or n == 10", "n > 99 implies 1/0 == 1", "n == 10 or alpha(0) > 0",
		"(n > 5 ? 1 : 1/0) == 1", "if(n < 5, 1, 2) == 2", "if (n) < 5 then n < 0 else n > 0", "(if min(n, 3) == 3 then 1 else 2) == 1",
		"min(3, 1, 2) == 1", "max(3, 1, 4) == 4", "floor(-1/2) == -1", "ceil(1/2) == 1", "abs(1-n) == 9",
		"binomial(n, 3) == 120", "binomial(3, 5) == 0", "factorial(5) == 120", "harmonic(n) == sum(i = 1..n, alpha(i))",
		"sum(i, 1, n, sum(j in 1..i, 1)) == 55", "sum(i = 1..0, i) == 0", "prod(i = 1..0, i) == 1", "prod(i = 1..4, i) == 24",
		"max(i = 1..n, i*(n-i)) == 25", "all(i = 2..n, alpha(i) < alpha(i-1))", "any(i = 1..n, i^2 == 49)", "not any(i = 1..0, i > 0)",
		"sqrt(9/4) == 3/2", "sqrt(2)^2 == 2", "sqrt(8) == 2*sqrt(2)", "sqrt(2)*sqrt(3) == sqrt(6)", "2^(1/2) == sqrt(2)", "4^-1.5 == 1/8",
		"sqrt(3 + 2*sqrt(2)) == 1 + sqrt(2)", "sqrt(2) + sqrt(3) == sqrt(5 + 2*sqrt(6))", "1/(sqrt(2) - 1) == sqrt(2) + 1",
		"1/(2*sqrt(2) + sqrt(8)) == sqrt(2)/8", "ceil(sqrt(n)) == 4", "floor(sqrt(2)*sqrt(8)) == 4", "floor(sqrt(10^200 - 1)) == 10^100 - 1",
		"sqrt(10^100 + 1) + sqrt(10^100 - 1) < 2*10^50", "sqrt(2) != 1.4142135623730950488016887242096980785696718753769480731766797",
		"alpha(sqrt(2)*sqrt(8)) == 1/4", "inverse(2/3) == 3/2", "sum(i = 1..150, sqrt(i)) < 2/3*151^1.5",
	} {
		for text, want := range map[string]bool{text: true, "not (" + text + ")": false} {
			if got, err := decide(t.Context(), text); err != nil || got != want {
				t.Errorf("%s: got %v, %v; want %v", text, got, err, want)
			}
		}
	}
}

func TestErrorsGiveCauseAndPlace(t *testing.T) {
	// Each | marks where the caret belongs.
	for marked, want := range map[string]string{
		"|bandwdth == 1": "did you mean bandwidth?", "|C(n, 2) > 1": "did you mean binomial?", "|zebra > 1": "--help",
		"n <= 2|n": "write a product with *", "n == (1 + 2|": `")" should follow`, "n == |* 2": "expected a number or a name",
		"n ≥ 1|)": "an operator or the end", "n > |[1]": "round brackets", "n |=> 1": "write >=", "|n + 1": "a condition is needed",
		"|(n > 1) + 1 > 0": "a number is needed", "|alpha > 1": "alpha(m)", "|min(1) > 1": "min(a, b, ...)", "sum(|1, 2) > 1": "FIRST..LAST",
		"sum(|n = 1..2, n) > 1": "already has a meaning", "sum(i = 1..2, i) > |i": "unknown name", "|if(n > 1, 2) > 1": "two values",
		"1|/(n - 10) > 0": "division by zero", "1|/(sqrt(8) - 2*sqrt(2)) > 0": "division by zero", "|sqrt(1 - sqrt(2)) > 0": "negative",
		"2|^(1/3) > 1": "whole number or a half", "alpha(|1/2) > 0": "whole number, not 1/2", "|alpha(0) > 0": "no such stage",
		"|min(i = 1..0, i) > 0": "empty range", "|binomial(-1, 2) > 0": "n ≥ 0", "|1e9999 > 0": "exponent",
		"2|^10001 > 0": "limit of ±10000", "(9^9999)|^9999 > 0": "bits", "|sum(i = 1..10^7, i) > 0": "limit of 1000000",
		"sum(i = 1..|10^30, i) > 0": "limit", "|harmonic(10^6) > 0": "limit", "|binomial(10^9, 10^8) > 0": "limit",
		"sum(i = 1..999, |sqrt(i)) > 0": "different square roots", "inverse(|sqrt(2)) > 0": "rational",
	} {
		before, after, _ := strings.Cut(marked, "|")
		_, err := decide(t.Context(), before+after)
		caret := "\n    " + before + after + "\n    " + strings.Repeat(" ", len([]rune(before))) + "^"
		if err == nil || !strings.Contains(err.Error(), want) || !strings.HasSuffix(err.Error(), caret) {
			t.Errorf("%s: got %v; want %q with the caret there", marked, err, want)
		}
	}
}

func TestLimitsOnTheWhole(t *testing.T) {
	for text, want := range map[string]string{
		" ":                                            "empty",
		strings.Repeat("1+", 2000) + "1 > 0":           "characters",
		strings.Repeat("(", 100):                       "nested",
		strings.Repeat("-", 100) + "1 > 0":             "nested",
		strings.Repeat("not ", 100) + "1 > 0":          "nested",
		strings.Repeat("1^", 100) + "1 > 0":            "nested",
		"all(i = 1..10^6, all(j = 1..10^6, feasible))": "steps",
		"sum(i = 1..11, inverse(i)) > 0":               "steps",
		"sum(i = 1..10^6, 1/i) > 0":                    "steps",
		"1/sum(i = 1..60, sqrt(i)) > 0":                "limit",
	} {
		if _, err := decide(t.Context(), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want an error with %q", text, err, want)
		}
	}
}

func TestErrorsWrapTheirCause(t *testing.T) {
	if _, err := decide(t.Context(), "alpha(0) > 0"); !errors.Is(err, errNoAlpha) {
		t.Errorf("got %v, want the lookup's error", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := decide(ctx, "sum(i = 1..10^6, i) > 0"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestExplainGivesTheComparisonThatFailed(t *testing.T) {
	for text, want := range map[string]string{
		"n > 1 and bandwidth == (n > 2 ? n : 0)": "bandwidth = 9/5, (n > 2 ? n : 0) = 10 []",
		"all(m = 1..n, alpha(m) > 1/3)":          "alpha(m) = 1/3, 1/3 = 1/3 [m = 3]",
		"1 - sqrt(n)/2 > sqrt(2)*sqrt(8)":        "1 - sqrt(n)/2 = 1 - 1/2*sqrt(10) ≈ -0.581138830, sqrt(2)*sqrt(8) = 4 []",
	} {
		condition, err := expr.Parse(text, names)
		if err != nil {
			t.Fatal(err)
		}
		c, err := condition.Explain(t.Context(), lookup)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%s = %s, %s = %s %v", c.Left.Text, c.Left.Value, c.Right.Text, c.Right.Value, c.Bindings); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// randomPositive returns an expression in roots, and its value in floating point.
func randomPositive(r *rand.Rand, depth int) (string, float64) {
	if depth == 0 {
		n := 1 + r.IntN(8)
		return fmt.Sprint(n), float64(n)
	}
	a, x := randomPositive(r, depth-1)
	b, y := randomPositive(r, r.IntN(depth))
	switch r.IntN(5) {
	case 0:
		return "(" + a + "+" + b + ")", x + y
	case 1:
		return "(" + a + "*" + b + ")", x * y
	case 2:
		return "(" + a + "/" + b + ")", x / y
	}
	return "sqrt(" + a + ")", math.Sqrt(x)
}

func TestRootsAgreeWithFloatingPointAndWithAlgebra(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		a, x := randomPositive(r, 3)
		b, _ := randomPositive(r, 2)
		text := fmt.Sprintf("%[3]v < %[1]s < %[4]v and sqrt(%[1]s^2) == %[1]s and (%[1]s-%[2]s)/%[2]s == %[1]s/%[2]s - 1 and %[1]s + 1e-60 > %[1]s",
			a, b, x*(1-1e-12), x*(1+1e-12))
		if holds, err := decide(t.Context(), text); err != nil || !holds {
			t.Fatalf("%s: got %v, %v", text, holds, err)
		}
	}
}

func FuzzCondition(f *testing.F) {
	for _, seed := range []string{
		"bandwidth == (n-1)/5", "all(i = 1..n, alpha(i) <= 1) or not feasible", "if n > 1 then sqrt(2+sqrt(n))^3 >= 1e-3 else 1 % 0 > 2",
		"min(i in 1..3, binomial(n, i)) != (n ≤ 2 ? -1 : harmonic(4))", "((",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		holds, err := decide(t.Context(), text)
		if err != nil {
			if _, ok := errors.AsType[*expr.Error](err); !ok || err.Error() == "" {
				t.Fatalf("%q: the error %#v has no place", text, err)
			}
			return
		}
		// The extra level may pass a limit, but it may not change the meaning.
		opposite, err := decide(t.Context(), "not ("+text+")")
		if err == nil && opposite == holds || err != nil && !strings.Contains(err.Error(), "limit") {
			t.Fatalf("%q is %v, and its negation is %v, %v", text, holds, opposite, err)
		}
	})
}

func TestNumbers(t *testing.T) {
	shadowing := []expr.Name{{Name: "harmonic"}, {Name: "sum"}, {Name: "_x"}}
	values := func(name int, _ []rat.Rat) (rat.Rat, error) {
		return []rat.Rat{rat.Int(3), rat.Int(2), rat.New(1, 2)}[name], nil
	}
	for text, want := range map[string]string{
		"harmonic(harmonic)": "11/6", "sum(i = 1..sum, i*_x)": "3/2", "if _x < 1 then sum else 0": "2", "sqrt(sum)^2": "2",
		"sqrt(sum)": "square root", "sum < 3": "a number is needed", " ": "name a quantity", "1/(sum - 2)": "division by zero",
	} {
		var value rat.Rat
		number, err := expr.ParseNumber(text, shadowing)
		if err == nil {
			value, err = number.Value(t.Context(), values)
		}
		if err == nil && value.String() != want || err != nil && (len(want) < 5 || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %v, %v; want %s", text, value, err, want)
		}
	}
}

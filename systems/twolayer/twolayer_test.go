package twolayer_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/systems/twolayer"
)

func newSystem(t *testing.T, n, k int) twolayer.System {
	t.Helper()
	system, err := twolayer.New(n, k)
	if err != nil {
		t.Fatal(err)
	}
	return system
}

func Example() {
	system, _ := twolayer.New(9, 5)
	optimum, _ := system.Search(context.Background(), twolayer.Exact)
	claimed, _ := system.Claimed(twolayer.Exact)
	fmt.Println(optimum.Overhead, "at", optimum.Designs[0], "but the paper says", claimed)
	// Output: 27/13 at (4, 2, 3) but the paper says 2
}

func TestReferenceOptima(t *testing.T) {
	for _, c := range []struct {
		n, k   int
		repair twolayer.Repair
		want   string
	}{
		{5, 3, twolayer.Exact, "2 [(2, 2, 2)]"},
		{6, 4, twolayer.Exact, "2 [(3, 2, 2)]"},
		{9, 5, twolayer.Exact, "27/13 [(4, 2, 3)]"},
		{11, 9, twolayer.Exact, "0 []"},
		{5, 3, twolayer.Hybrid, "0 []"},
		{10, 7, twolayer.Hybrid, "0 []"},
		{12, 8, twolayer.Hybrid, "38/17 [(5, 2, 4)]"},
		{11, 6, twolayer.Hybrid, "33/16 [(5, 2, 3)]"},
		{16, 9, twolayer.Hybrid, "3 [(4, 3, 3) (5, 3, 3)]"},
	} {
		optimum, err := newSystem(t, c.n, c.k).Search(t.Context(), c.repair)
		if got := fmt.Sprint(optimum.Overhead, optimum.Designs); err != nil || got != c.want {
			t.Errorf("(%d, %d) %s: got %s, %v; want %s", c.n, c.k, c.repair, got, err, c.want)
		}
	}
}

// meets restates the paper's equations, by number.
func meets(equation, n, k int, d twolayer.Design) bool {
	x, y, z := d.X, d.Y, d.Z
	root := 0
	for root*root < k {
		root++
	}
	switch equation {
	case 4, 13:
		return k <= y*z && y*z <= root*root
	case 5, 16:
		return 2 <= y && 2*y <= k+1
	case 6, 17:
		return 2 <= z && 2*z <= k+1
	case 7:
		return x >= z*(n-x*y)
	case 8:
		return n >= x*y
	case 14:
		return x*y < n
	case 15:
		return z < x
	}
	return new(big.Int).Binomial(int64(x), int64(z)).Cmp(big.NewInt(int64(n-x*y))) >= 0
}

func countInBox(n, k int, equations []int) (count int64) {
	side := n + 10
	for i := range side * side * side {
		d := twolayer.Design{X: i%side + 1, Y: i/side%side + 1, Z: i/side/side + 1}
		if !slices.ContainsFunc(equations, func(e int) bool { return !meets(e, n, k, d) }) {
			count++
		}
	}
	return count
}

func TestSearchAndClashAgainstAPlainBox(t *testing.T) {
	all := map[twolayer.Repair][]int{twolayer.Exact: {4, 5, 6, 7, 8}, twolayer.Hybrid: {13, 14, 15, 16, 17, 18}}
	for repair, equations := range all {
		for n := 2; n <= 18; n++ {
			for k := 1; k < n; k++ {
				system := newSystem(t, n, k)
				optimum, _ := system.Search(t.Context(), repair)
				if want := countInBox(n, k, equations); optimum.Feasible != want {
					t.Errorf("(%d, %d) %s: %d feasible designs, want %d", n, k, repair, optimum.Feasible, want)
				}
				clash, _ := system.Clash(t.Context(), repair)
				if (len(clash) == 0) != (optimum.Feasible > 0) {
					t.Errorf("(%d, %d) %s: clash %v beside %d designs", n, k, repair, clash, optimum.Feasible)
				}
				checkMinimal(t, n, k, clash)
			}
		}
	}
}

func checkMinimal(t *testing.T, n, k int, clash []twolayer.Conflict) {
	t.Helper()
	var equations []int
	for _, dropped := range clash {
		equations = append(equations, dropped.Equation)
		for _, c := range clash {
			if meets(c.Equation, n, k, dropped.Without) == (c == dropped) {
				t.Errorf("(%d, %d): %v should break (%d) alone; see (%d)", n, k, dropped.Without, dropped.Equation, c.Equation)
			}
		}
	}
	if len(clash) > 0 && countInBox(n, k, equations) > 0 {
		t.Errorf("(%d, %d): equations %v do not clash", n, k, equations)
	}
}

func TestViolated(t *testing.T) {
	system, figure1 := newSystem(t, 11, 6), twolayer.Design{X: 3, Y: 3, Z: 2}
	if broken := system.Violated(twolayer.Hybrid, figure1); len(broken) != 0 {
		t.Errorf("the paper's Figure 1 breaks %v", broken)
	}
	if broken := system.Violated(twolayer.Exact, figure1); len(broken) != 1 || broken[0].Equation != 7 {
		t.Errorf("under exact repair it breaks %v, want (7) alone", broken)
	}
}

func TestFormulas(t *testing.T) {
	for k, want := range map[int]string{2: "0 false", 3: "4/3 true", 4: "25/14 true", 5: "2 true"} {
		if got := fmt.Sprint(newSystem(t, 9, k).Claimed(twolayer.Exact)); got != want {
			t.Errorf("k = %d: claimed %s, want %s", k, got, want)
		}
	}
	for given, want := range map[twolayer.Parameters]string{
		{}:                 "{8 2 4} 5 2 4/3 17/4 11/4",
		{D: 6, P: 3, Q: 2}: "{6 3 2} 5 3 3/2 9/2 4",
	} {
		b, err := newSystem(t, 9, 5).Baselines(given)
		if got := fmt.Sprint(b.Parameters, b.Traditional, b.MSR, b.MBR, b.Alignment, b.GroupAlignment); err != nil || got != want {
			t.Errorf("%+v: got %s, %v; want %s", given, got, err, want)
		}
	}
	if b, err := newSystem(t, 4, 2).Baselines(twolayer.Parameters{}); err != nil || b.GroupAlignment != nil {
		t.Errorf("k = 2: group alignment %v, %v; want none", b.GroupAlignment, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][2]int{{5, 0}, {5, 5}, {-1, -3}, {twolayer.MaxNodes + 1, 3}} {
		if _, err := twolayer.New(c[0], c[1]); err == nil {
			t.Errorf("New%v succeeded", c)
		}
	}
	system := newSystem(t, 9, 5)
	for _, p := range []twolayer.Parameters{{D: 4}, {D: 9}, {P: 1}, {P: 5}, {Q: -1}} {
		if _, err := system.Baselines(p); err == nil {
			t.Errorf("Baselines(%+v) succeeded", p)
		}
	}
	if _, err := system.Search(t.Context(), "functional"); err == nil {
		t.Error("an unknown repair was searched")
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := system.Search(stopped, twolayer.Exact); !errors.Is(err, context.Canceled) {
		t.Errorf("a stopped search returned %v", err)
	}
}

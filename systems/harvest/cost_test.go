package harvest

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/rat"
)

// pays reports whether energy ≥ times·(2^(p/q) − 1), by comparing q-th powers.
func pays(energy rat.Rat, times, p, q int) bool {
	base := energy.Quo(rat.Int(times)).Add(rat.Int(1)).Big()
	num, den := new(big.Int).Exp(base.Num(), big.NewInt(int64(q)), nil), new(big.Int).Exp(base.Denom(), big.NewInt(int64(q)), nil)
	return num.Cmp(den.Lsh(den, uint(p))) >= 0
}

func TestChannelCostDecidesLikeTheIrrational(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 200 {
		p, q := 1+r.IntN(90), 1+r.IntN(40)
		grain := must(rat.Parse([]string{"1", "0.1", "1/21", "1e-17", "1e-60"}[r.IntN(5)]))
		cost := must(ChannelCost(rat.New(p, 2*q), []Trace{Arrivals(grain)}))
		if want := math.Exp2(float64(p)/float64(q)) - 1; math.Abs(cost.Float64()/want-1) > 1e-4 {
			t.Fatalf("2^(%d/%d) − 1 is %v, not %v", p, q, want, cost)
		}
		for _, times := range []int{1, 2, 1 + r.IntN(1000), 1 + r.IntN(leastOrder), leastOrder} {
			least := cost.Mul(rat.Int(times)).Quo(grain).Ceil().Mul(grain)
			if !pays(least, times, p, q) || pays(least.Sub(grain), times, p, q) {
				t.Fatalf("2^(%d/%d) − 1: %v is not the least that pays %d times", p, q, least, times)
			}
		}
	}
}

func TestChannelCostSeparatesWhatFloatsCannot(t *testing.T) {
	// √2 − 1 = 0.41421356237309504880168872...
	for text, want := range map[string]int{"0.4142135623730950488016887": 0, "0.4142135623730950488016888": 1} {
		energy := []Trace{Arrivals(must(rat.Parse(text)))}
		s := must(New(1, energy, must(ChannelCost(rat.New(1, 4), energy))))
		if got := must(s.Opportunities(t.Context())).MostFiles(); got != want {
			t.Errorf("%s pays for %d files, want %d", text, got, want)
		}
	}
}

func TestChannelCostRefuses(t *testing.T) {
	for _, text := range []string{"0", "-1", "501"} {
		if _, err := ChannelCost(must(rat.Parse(text)), nil); err == nil {
			t.Errorf("took b = %s", text)
		}
	}
}

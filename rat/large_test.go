package rat_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/rat"
)

// smoothNumbers returns a source of numbers that share many factors.
func smoothNumbers(random *rand.Rand) func() *big.Int {
	return func() *big.Int {
		product := big.NewInt(1)
		for range random.IntN(80) {
			product.Mul(product, big.NewInt(1+random.Int64N(30)))
		}
		return product
	}
}

func TestDivideAllCancelsAsBigRatDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	smooth := smoothNumbers(random)
	for range 300 {
		divisor := rat.FromBigInt(smooth()).Mul(rat.FromBigInt(smooth())).Quo(rat.Int([]int{1, 1, 1, -1, 31}[random.IntN(5)]))
		var values []rat.Rat
		var want []string
		for range random.IntN(60) {
			x := rat.FromBigInt(smooth()).Mul(rat.New(random.IntN(9)-4, 1+random.IntN(40))).Add(rat.Int(random.IntN(2)))
			values = append(values, x)
			want = append(want, new(big.Rat).Quo(x.Big(), divisor.Big()).RatString())
		}
		rat.DivideAll(values, divisor)
		for i, got := range values {
			if got.String() != want[i] {
				t.Fatalf("over %v: got %v, want %v", divisor, got, want[i])
			}
		}
	}
}

func TestLongFractionsWithSharedFactorsAreCancelled(t *testing.T) {
	smooth := smoothNumbers(rand.New(rand.NewPCG(3, 4)))
	for range 2000 {
		a, b := new(big.Rat).SetFrac(smooth(), smooth()), new(big.Rat).SetFrac(smooth(), smooth())
		x, y := rat.FromBig(a), rat.FromBig(b)
		for _, c := range []struct {
			got  rat.Rat
			want *big.Rat
		}{
			{x.Add(y), new(big.Rat).Add(a, b)},
			{x.Add(y).Sub(x), b},
			{x.Mul(y.Neg()).Quo(x).Neg(), b},
			{x.Quo(y), new(big.Rat).Quo(a, b)},
		} {
			if c.got.String() != c.want.RatString() {
				t.Fatalf("of %v and %v: got %v, want %v", a, b, c.got, c.want)
			}
		}
	}
}

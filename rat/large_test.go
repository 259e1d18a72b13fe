package rat_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/dss-workbench/workbench/rat"
)

func TestLongFractionsWithSharedFactorsAreCancelled(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	smooth := func() *big.Int {
		product := big.NewInt(1)
		for range random.IntN(80) {
			product.Mul(product, big.NewInt(1+random.Int64N(30)))
		}
		return product
	}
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

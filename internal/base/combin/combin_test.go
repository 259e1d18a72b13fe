package combin

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/dss-workbench/workbench/rat"
)

func TestBinomialsAndTheirSums(t *testing.T) {
	for _, n := range []int{0, 1, 2, 7, 64, 9001} {
		term, sum := big.NewInt(1), new(big.Int)
		for k := 0; k <= n+1; k++ {
			sum.Add(sum, term)
			if n < 100 || k%1024 <= 1 {
				got, err := BinomialSum(t.Context(), n, k)
				if err != nil || got.Cmp(sum) != 0 || Binomial(n, k).Cmp(term) != 0 {
					t.Fatalf("wrong at n = %d, k = %d (%v)", n, k, err)
				}
			}
			term.Quo(term.Mul(term, big.NewInt(int64(n-k))), big.NewInt(int64(k+1)))
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := BinomialSum(stopped, 1_000_000, 500_000); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after a stop", err)
	}
}

func TestSumsMatchPlainAddition(t *testing.T) {
	mixed := func(i int) rat.Rat { return rat.New(i%5-2, 1+i%7*i) }
	var harmonic, sum rat.Rat
	for n := range 200 {
		if !Harmonic(n).Equal(harmonic) || !Sum(1, n, mixed).Equal(sum) {
			t.Fatalf("wrong at n = %d", n)
		}
		harmonic, sum = harmonic.Add(rat.New(1, n+1)), sum.Add(mixed(n+1))
	}
}

func TestAbridge(t *testing.T) {
	if got := Abridge(big.NewInt(637)) + ", " + Abridge(new(big.Int).Lsh(big.NewInt(1), 1000)); got != "637, about 1.07e+301" {
		t.Error(got)
	}
}

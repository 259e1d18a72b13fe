// Package combin computes binomial coefficients, harmonic numbers and long sums exactly.
package combin

import (
	"context"
	"fmt"
	"math/big"

	"github.com/dss-workbench/workbench/rat"
)

// Binomial returns C(n, k), which is 0 unless 0 ≤ k ≤ n.
func Binomial(n, k int) *big.Int {
	if k < 0 || k > n {
		return new(big.Int)
	}
	k = min(k, n-k)
	falling := new(big.Int).MulRange(int64(n-k+1), int64(n))
	return falling.Quo(falling, new(big.Int).MulRange(1, int64(k)))
}

// BinomialSum returns C(n, 0) + C(n, 1) + ... + C(n, last), for n ≥ 0.
func BinomialSum(ctx context.Context, n, last int) (*big.Int, error) {
	if last < 0 {
		return new(big.Int), nil
	}
	if 2*last > n {
		rest, err := BinomialSum(ctx, n, n-last-1)
		if err != nil {
			return nil, err
		}
		return rest.Sub(new(big.Int).Lsh(big.NewInt(1), uint(n)), rest), nil
	}
	// A block is long enough for fast multiplication and short enough to poll between.
	const block = 2048
	term, sum := big.NewInt(1), big.NewInt(1)
	for from := 1; from <= last; from += block {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		num, den, partial := binomialRatios(n, from, min(from+block-1, last))
		sum.Add(sum, partial.Quo(partial.Mul(partial, term), den))
		term.Quo(term.Mul(term, num), den)
	}
	return sum, nil
}

// binomialRatios returns C(n, to) as num/den and C(n, from) + ... + C(n, to) as partial/den,
// both in units of C(n, from−1).
func binomialRatios(n, from, to int) (num, den, partial *big.Int) {
	if from == to {
		return big.NewInt(int64(n - from + 1)), big.NewInt(int64(from)), big.NewInt(int64(n - from + 1))
	}
	middle := (from + to) / 2
	num, den, partial = binomialRatios(n, from, middle)
	laterNum, laterDen, laterPartial := binomialRatios(n, middle+1, to)
	partial.Add(partial.Mul(partial, laterDen), laterPartial.Mul(laterPartial, num))
	return num.Mul(num, laterNum), den.Mul(den, laterDen), partial
}

// Harmonic returns 1 + 1/2 + ... + 1/n, which is 0 for n < 1.
func Harmonic(n int) rat.Rat {
	return Sum(1, n, func(i int) rat.Rat { return rat.New(1, i) })
}

// Sum returns term(first) + ... + term(last). It adds in a balanced tree and cancels only
// at the end, as the time goes to greatest common divisors of long numbers.
func Sum(first, last int, term func(int) rat.Rat) rat.Rat {
	if last-first < shortSum {
		var sum rat.Rat
		for i := first; i <= last; i++ {
			sum = sum.Add(term(i))
		}
		return sum
	}
	return rat.FromBig(new(big.Rat).SetFrac(sumOverLCM(first, last, term)))
}

// shortSum is the number of terms that are added one by one.
const shortSum = 4

func sumOverLCM(first, last int, term func(int) rat.Rat) (num, den *big.Int) {
	if last-first < shortSum {
		sum := Sum(first, last, term).Big()
		return sum.Num(), sum.Denom()
	}
	middle := first + (last-first)/2
	num, den = sumOverLCM(first, middle, term)
	laterNum, laterDen := sumOverLCM(middle+1, last, term)
	shared := new(big.Int).GCD(nil, nil, den, laterDen)
	laterDen.Quo(laterDen, shared)
	num.Add(num.Mul(num, laterDen), laterNum.Mul(laterNum, shared.Quo(den, shared)))
	return num, den.Mul(den, laterDen)
}

// Abridge writes a count for a message: in full up to 30 digits, and then as "about 1.07e+301".
func Abridge(count *big.Int) string {
	const longest = 30
	digits := count.String()
	if len(digits) <= longest {
		return digits
	}
	return fmt.Sprintf("about %s.%se+%d", digits[:1], digits[1:3], len(digits)-1)
}

package verify

import (
	"context"
	"errors"
	"math"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// isOddSquare singles out the k at which (4) and (13) leave no room for y = 2.
func isOddSquare(k int) bool {
	root := int(math.Sqrt(float64(k)))
	return k%2 == 1 && root*root == k
}

// pairsUp reports whether groups of two are allowed and cover the whole lower layer.
func pairsUp(p pair) bool { return p.n%2 == 0 && !isOddSquare(p.k) }

// beatsMSR is the corrected hypothesis of Theorem 1. At an even n, E = 2 and MSR is above 2.
// At an odd n, E < 7/3, and 4n ≤ 7k−3 puts MSR at 7/3 or above.
func beatsMSR(p pair) bool {
	return p.n < 2*p.k && !isOddSquare(p.k) && (p.n%2 == 0 || 4*p.n <= 7*p.k-3)
}

// crossCheckedNodes is the largest n at which twolayer.optimum also solves the 0–1 programs.
const crossCheckedNodes = 30

func testTwolayerOptimum(ctx context.Context, a *auditor, p pair) (outcome, error) {
	if p.k < 3 || isOddSquare(p.k) {
		return outside, nil
	}
	z := halfUp(p.k)
	for _, claim := range []struct {
		repair twolayer.Repair
		x      int
		exists bool
	}{
		{twolayer.Exact, p.n / 2, true},
		{twolayer.Hybrid, halfUp(p.n) - 1, p.n >= 2*z+3},
	} {
		c, err := searchTwolayer(ctx, p, claim.repair)
		if err == nil && p.n <= crossCheckedNodes {
			c, err = twolayerPoint{p, claim.repair}.solve(ctx, a)
		}
		if err != nil {
			return outside, err
		}
		overhead := rat.Int(2).Add(rat.New((z-2)*(p.n-2*claim.x), p.n+claim.x))
		attained := c.admits(twolayer.Design{X: claim.x, Y: 2, Z: z}) && c.Overhead.Equal(overhead)
		if hasDesign(c) != claim.exists || claim.exists && !attained {
			return failed, nil
		}
	}
	return passed, nil
}

func testTwolayerComparisons(ctx context.Context, _ *auditor, p pair) (outcome, error) {
	exact, exactErr := searchTwolayer(ctx, p, twolayer.Exact)
	hybrid, hybridErr := searchTwolayer(ctx, p, twolayer.Hybrid)
	if err := errors.Join(exactErr, hybridErr); err != nil || p.k < 3 {
		return outside, err
	}
	beats := func(c twolayerCase, rival rat.Rat) bool { return hasDesign(c) && c.Overhead.Cmp(rival) < 0 }
	// Group alignment is least at the least p and the greatest q. Basic alignment stays above k−1.
	return passedIf((!hasDesign(exact) || exact.Overhead.Cmp(rat.Int(p.k-1)) <= 0) &&
		(!hasDesign(hybrid) || !twolayerTheorem5.applies(hybrid) || beats(hybrid, msrOverhead(hybrid))) &&
		(isOddSquare(p.k) || beats(exact, *exact.baselines(2, 3*p.n-1).GroupAlignment)) &&
		(!beatsMSR(p) || beats(exact, msrOverhead(exact)))), nil
}

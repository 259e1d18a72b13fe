package verify

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

func alwaysApplies(twolayerCase) bool { return true }
func hasDesign(c twolayerCase) bool   { return c.Feasible > 0 }

func msrOverhead(c twolayerCase) rat.Rat { return c.baselines(0, 0).MSR }

func becauseMSR(c twolayerCase) string {
	return fmt.Sprintf("MSR with d = %d helpers reads d/(d−k+1) = %s blocks.", c.n-1, msrOverhead(c))
}

var twolayerExactClosedForm = twolayerBound{
	repair: twolayer.Exact, relation: overheadEquals, applies: alwaysApplies, rival: "paper's", value: twolayerCase.claimed,
	because: func(c twolayerCase) string {
		switch {
		case c.k < 5:
			return "E is a weighted mean of y and z, which are at least 2, so no design reaches the paper's value."
		case isOddSquare(c.k):
			return "The paper's 2 takes y = 2, but k is an odd square, so (4) forces yz = k and an odd y."
		}
		return "The paper's 2 takes y = 2 and x = n/2, which is not a whole number here."
	},
}

var twolayerTheorem1 = twolayerBound{
	repair: twolayer.Exact, relation: overheadBelow, rival: "MSR", value: msrOverhead, because: becauseMSR,
	applies: func(c twolayerCase) bool { return c.n <= 2*c.k-1 },
}

var twolayerTheorem4 = twolayerBound{
	repair: twolayer.Hybrid, relation: overheadAtMost, applies: hasDesign, rival: "⌈√k⌉", value: twolayerCase.claimed,
	because: func(c twolayerCase) string { return fmt.Sprintf("The paper's bound is ⌈√k⌉ = %d.", c.root()) },
}

var twolayerTheorem5 = twolayerBound{
	repair: twolayer.Hybrid, relation: overheadBelow, rival: "MSR", value: msrOverhead, because: becauseMSR,
	applies: func(c twolayerCase) bool { return (c.n-c.k)*(c.n-c.k) <= c.k },
}

// As q grows, group alignment falls towards p and basic alignment towards k−1, and neither gets
// there. So E is below both for every p and q just if it is at most the lesser limit.
var twolayerTheorem6 = twolayerBound{
	repair: twolayer.Hybrid, relation: overheadAtMost, applies: hasDesign, rival: "alignment's limit",
	value: func(c twolayerCase) rat.Rat { return rat.Int(min(c.root(), c.k-1)) },
	because: func(c twolayerCase) string {
		return fmt.Sprintf("With a large q, group alignment comes as near as one likes to p = %d, and basic alignment to %d.", c.root(), c.k-1)
	},
}

var twolayerHybridClosedForm = twolayerBound{
	repair: twolayer.Hybrid, relation: overheadEquals, rival: "paper's",
	applies: func(c twolayerCase) bool {
		return slices.ContainsFunc(c.Designs, func(d twolayer.Design) bool { return d.Y < d.Z })
	},
	value: func(c twolayerCase) rat.Rat { return c.system.Overhead(designOfEquation32(c)) },
	because: func(c twolayerCase) string {
		d := designOfEquation32(c)
		return fmt.Sprintf("Equation (32) is least at (x, y, z) = %s, which breaks %s.", d, namedConstraints(c.system.Violated(c.repair, d)))
	},
}

func designOfEquation32(c twolayerCase) twolayer.Design {
	var designs []twolayer.Design
	for a := 2; a <= c.root(); a++ {
		designs = append(designs, twolayer.Design{X: c.n / a, Y: a, Z: (c.k + a - 1) / a})
	}
	return slices.MinFunc(designs, func(a, b twolayer.Design) int { return c.system.Overhead(a).Cmp(c.system.Overhead(b)) })
}

// testTwolayerTheorem2 covers every p and q. Both rivals read k blocks at q = 1, and fall as q
// grows: basic alignment towards k−1, and group alignment with p = 2 towards 2.
func testTwolayerTheorem2(ctx context.Context, _ *auditor, p pair) (outcome, error) {
	c, err := searchTwolayer(ctx, p, twolayer.Exact)
	switch {
	case err != nil || c.Feasible == 0:
		return outside, err
	case c.Overhead.Cmp(rat.Int(2)) <= 0:
		return passed, nil
	case c.Overhead.Cmp(*c.baselines(2, 1).GroupAlignment) < 0:
		return failedSomeChoices, nil
	}
	return failed, nil
}

func explainTwolayerTheorem2(ctx context.Context, a *auditor, p pair, o outcome) (Counterexample, error) {
	c, err := searchTwolayer(ctx, p, twolayer.Exact)
	if err != nil {
		return Counterexample{}, err
	}
	lastGood, _ := rat.Int(p.k - 2).Quo(c.Overhead.Sub(rat.Int(2))).Floor().Int64()
	q := int(lastGood) + 1
	example, err := twolayerBound{
		repair: twolayer.Exact, relation: overheadBelow, rival: "group alignment",
		value: func(c twolayerCase) rat.Rat { return *c.baselines(2, q).GroupAlignment },
		because: func(c twolayerCase) string {
			return fmt.Sprintf("The proof takes E to be 2 at most. Group alignment with p = 2 reads 2 + %d/q blocks, which is less than %s from q = %d on.",
				c.k-2, c.Overhead, q)
		},
	}.explain(ctx, a, p, o)
	example.Instance.P, example.Instance.Q = 2, q
	example.Summary = fmt.Sprintf("%s q=%d: %s > %s", p, q, c.Overhead, c.baselines(2, q).GroupAlignment)
	example.Replay += fmt.Sprintf(" --p 2 --q %d", q)
	return example, err
}

func testTwolayerTheorem3(ctx context.Context, _ *auditor, p pair) (outcome, error) {
	c, err := searchTwolayer(ctx, p, twolayer.Hybrid)
	if err != nil {
		return outside, err
	}
	verdict := outside
	for _, largest := range c.shapes() {
		var first *rat.Rat
		for d := (twolayer.Design{X: 1, Y: largest.Y, Z: largest.Z}); d.Y > d.Z && d.X <= largest.X; d.X++ {
			switch admitted := c.admits(d); {
			case first == nil && admitted:
				first, verdict = new(c.system.Overhead(d)), passed
			case first != nil && (!admitted || c.system.Overhead(d).Cmp(*first) < 0):
				return failed, nil
			}
		}
	}
	return verdict, nil
}

var twolayerLittleO = twolayerBound{
	repair: twolayer.Hybrid, relation: overheadBelow, applies: hasDesign, rival: "√k", value: twolayerCase.claimed,
	because: func(twolayerCase) string {
		return "The same happens at k = p² for every prime p, and every n with a design: (13) becomes yz = p², " +
			"so y = z = p and E = p. There is no last prime, so E/√k returns to 1 without end."
	},
}

// primeSquareSpaces stops where n = 2p² would pass twolayer.MaxNodes.
func primeSquareSpaces(s *scope) ([]space[pair], error) {
	last := s.depth(47, 223)
	var pairs []pair
	for p := 2; p <= last; p++ {
		if big.NewInt(int64(p)).ProbablyPrime(0) { // exact below 2^64
			pairs = append(pairs, pair{2 * p * p, p * p})
		}
	}
	return []space[pair]{listed(fmt.Sprintf("k = p², primes to %d", last), pairs...)}, nil
}

// testLittleO reports a ratio of 1 as a plain failure, since no strict inequality was claimed.
func testLittleO(ctx context.Context, a *auditor, p pair) (outcome, error) {
	o, err := twolayerLittleO.test(ctx, a, p)
	if o == onlyEqual {
		o = failed
	}
	return o, err
}

func explainLittleO(ctx context.Context, a *auditor, p pair, o outcome) (Counterexample, error) {
	example, err := twolayerLittleO.explain(ctx, a, p, o)
	if err != nil {
		return Counterexample{}, err
	}
	example.Claimed, example.Summary = "E/√k → 0", fmt.Sprintf("%s: %s = √k, as at every p²", p, example.Actual)
	example.Steps = example.Steps[:len(example.Steps)-1]
	return example, nil
}

package twolayer

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

var exactClosedForm = bound{
	repair:   twolayer.Exact,
	relation: equalTo,
	name:     "paper's",
	value:    optimum.claimed,
	because: func(o optimum) string {
		switch {
		case o.K < 5:
			return "E is a weighted mean of y and z, which are at least 2, so no design reaches the paper's value."
		case isOddSquare(o.K):
			return "The paper's 2 takes y = 2, but k is an odd square, so (4) forces yz = k and an odd y."
		}
		return "The paper's 2 takes y = 2 and x = n/2, which is not a whole number here."
	},
}

var theorem1 = bound{
	repair:   twolayer.Exact,
	applies:  func(o optimum) bool { return o.N <= 2*o.K-1 },
	relation: lessThan,
	name:     "MSR",
	value:    optimum.msr,
	because:  deriveMSR,
}

func deriveMSR(o optimum) string {
	return fmt.Sprintf("MSR with d = %d helpers reads d/(d−k+1) = %s blocks.", o.N-1, o.msr())
}

// judgeTheorem2 covers every p and q. Both alignments read k blocks at q = 1, and fall as q
// grows: basic alignment towards k−1, and group alignment with p = 2 towards 2.
func judgeTheorem2(ctx context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	o, err := search(ctx, p, twolayer.Exact)
	switch {
	case err != nil || !o.exists():
		return audit.Outside, err
	case o.Overhead.Cmp(rat.Int(2)) <= 0:
		return audit.Passed, nil
	case o.Overhead.Cmp(o.pairAlignment(1)) < 0:
		return audit.FailedSomeChoices, nil
	}
	return audit.Failed, nil
}

func explainTheorem2(ctx context.Context, a *audit.Auditor, p pair) (audit.Counterexample, error) {
	o, err := search(ctx, p, twolayer.Exact)
	if err != nil {
		return audit.Counterexample{}, err
	}
	lastGood, _ := rat.Int(p.K - 2).Quo(o.Overhead.Sub(rat.Int(2))).Floor().Int64()
	q := int(lastGood) + 1
	atQ := bound{
		repair:   twolayer.Exact,
		relation: lessThan,
		name:     "group alignment",
		value:    func(o optimum) rat.Rat { return o.pairAlignment(q) },
		because: func(o optimum) string {
			return fmt.Sprintf("The proof takes E to be 2 at most. Group alignment with p = 2 reads 2 + %d/q blocks, which is less than %s from q = %d on.",
				o.K-2, o.Overhead, q)
		},
	}
	example, err := atQ.explain(ctx, a, p)
	example.Instance.P = 2
	example.Instance.Q = q
	example.Summary = fmt.Sprintf("%s q=%d: %s > %s", p, q, o.Overhead, o.pairAlignment(q))
	example.Replay += fmt.Sprintf(" --p 2 --q %d", q)
	return example, err
}

func judgeTheorem3(ctx context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	o, err := search(ctx, p, twolayer.Hybrid)
	if err != nil {
		return audit.Outside, err
	}
	outcome := audit.Outside
	for _, shape := range o.shapes() {
		var atLeastX *rat.Rat
		for d := range tallDesigns(shape, 1) {
			admitted := o.admits(d)
			switch {
			case atLeastX == nil && admitted:
				atLeastX = new(o.system.Overhead(d))
				outcome = audit.Passed
			case atLeastX != nil && (!admitted || o.system.Overhead(d).Cmp(*atLeastX) < 0):
				return audit.Failed, nil
			}
		}
	}
	return outcome, nil
}

var hybridClosedForm = bound{
	repair: twolayer.Hybrid,
	applies: func(o optimum) bool {
		return slices.ContainsFunc(o.Designs, func(d twolayer.Design) bool { return d.Y < d.Z })
	},
	relation: equalTo,
	name:     "paper's",
	value:    func(o optimum) rat.Rat { return o.system.Overhead(designOfEquation32(o)) },
	because: func(o optimum) string {
		d := designOfEquation32(o)
		return fmt.Sprintf("Equation (32) is least at (x, y, z) = %s, which breaks %s.", d, nameConstraints(o.system.Violated(o.repair, d)))
	},
}

func designOfEquation32(o optimum) twolayer.Design {
	var designs []twolayer.Design
	for a := 2; a <= o.root(); a++ {
		designs = append(designs, twolayer.Design{X: o.N / a, Y: a, Z: (o.K + a - 1) / a})
	}
	return slices.MinFunc(designs, func(a, b twolayer.Design) int { return o.system.Overhead(a).Cmp(o.system.Overhead(b)) })
}

var theorem4 = bound{
	repair:   twolayer.Hybrid,
	applies:  optimum.exists,
	relation: atMost,
	name:     "⌈√k⌉",
	value:    optimum.claimed,
	because:  func(o optimum) string { return fmt.Sprintf("The paper's bound is ⌈√k⌉ = %d.", o.root()) },
}

var littleO = bound{
	repair:   twolayer.Hybrid,
	applies:  optimum.exists,
	relation: lessThan,
	name:     "√k",
	value:    optimum.claimed,
	because: func(optimum) string {
		return "The same happens at k = p² for every prime p, and every n with a design: (13) becomes yz = p², " +
			"so y = z = p and E = p. There is no last prime, so E/√k returns to 1 without end."
	},
}

// primeSquares stops where n = 2p² would pass twolayer.MaxNodes.
func primeSquares(s *audit.Scope) ([]audit.Space[pair], error) {
	last := s.Depth(47, 223)
	var pairs []pair
	for p := 2; p <= last; p++ {
		if big.NewInt(int64(p)).ProbablyPrime(0) { // exact below 2^64
			pairs = append(pairs, pair{N: 2 * p * p, K: p * p})
		}
	}
	return []audit.Space[pair]{audit.Listed(fmt.Sprintf("k = p², primes to %d", last), pairs...)}, nil
}

// judgeLittleO reports a ratio of 1 as a plain failure, since no strict inequality was claimed.
func judgeLittleO(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	outcome, err := littleO.judge(ctx, a, p)
	if outcome == audit.FailedStrictness {
		outcome = audit.Failed
	}
	return outcome, err
}

func explainLittleO(ctx context.Context, a *audit.Auditor, p pair) (audit.Counterexample, error) {
	example, err := littleO.explain(ctx, a, p)
	if err != nil {
		return audit.Counterexample{}, err
	}
	example.Claimed = "E/√k → 0"
	example.Summary = fmt.Sprintf("%s: %s = √k, as at every p²", p, example.Actual)
	example.Steps = example.Steps[:len(example.Steps)-1] // the last step states the inequality
	return example, nil
}

var theorem5 = bound{
	repair:   twolayer.Hybrid,
	applies:  func(o optimum) bool { return (o.N-o.K)*(o.N-o.K) <= o.K },
	relation: lessThan,
	name:     "MSR",
	value:    optimum.msr,
	because:  deriveMSR,
}

// As q grows, group alignment falls towards p and basic alignment towards k−1, and neither gets
// there. So E is below both for every p and q just if it is at most the lesser limit.
var theorem6 = bound{
	repair:   twolayer.Hybrid,
	applies:  optimum.exists,
	relation: atMost,
	name:     "alignment's limit",
	value:    func(o optimum) rat.Rat { return rat.Int(min(o.root(), o.K-1)) },
	because: func(o optimum) string {
		return fmt.Sprintf("With a large q, group alignment comes as near as one likes to p = %d, and basic alignment to %d.", o.root(), o.K-1)
	},
}

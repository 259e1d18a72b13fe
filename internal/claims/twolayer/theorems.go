package twolayer

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

var exactClosedForm = bound{
	repair:   twolayer.Exact,
	relation: equalTo,
	name:     "paper's",
	value:    optimum.claimed,
	literal:  printedClosedForm,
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
	literal:  printedTheorem1,
}

// abstract leaves the rest of the range to Theorem 1.
var abstract = bound{
	repair:   twolayer.Exact,
	applies:  func(o optimum) bool { return !theorem1.applies(o) },
	relation: lessThan,
	name:     "MSR",
	value:    optimum.msr,
	because: func(o optimum) string {
		return fmt.Sprintf("%s That is below even the paper's own value for two layers, %s.", deriveMSR(o), o.claimed())
	},
	literal: printedAbstract,
}

func deriveMSR(o optimum) string {
	return fmt.Sprintf("MSR with d = %d helpers reads d/(d−k+1) = %s blocks.", o.N-1, o.msr())
}

// pieces is a reading of Theorem 2's q.
type pieces bool

const (
	everyQ   pieces = false
	defaultQ pieces = true // n − k, as in an MSR code
)

// beatsPairAlignment is Theorem 2 for group alignment with p = 2, its best group size, at one q.
func beatsPairAlignment(q int) bound {
	return bound{
		repair:   twolayer.Exact,
		relation: lessThan,
		name:     "group alignment",
		value:    func(o optimum) rat.Rat { return o.pairAlignment(q) },
		because: func(o optimum) string {
			return fmt.Sprintf("The proof takes E to be 2 at most. Group alignment with p = 2 and q = %d reads 2 + %d/%[1]d = %[3]s blocks.",
				q, o.K-2, o.pairAlignment(q))
		},
		literal: printedTheorem2(2, int64(q)),
	}
}

// judgeTheorem2 covers every p. Both alignments read the most at q = 1, and fall as q grows.
func judgeTheorem2(ctx context.Context, _ *audit.Auditor, p readPair[pieces]) (audit.Outcome, error) {
	o, err := search(ctx, p.pair, twolayer.Exact)
	if err != nil || !o.exists() {
		return audit.Outside, err
	}
	outcome := audit.PassedIf(o.Overhead.Cmp(o.alignmentFloor(2)) <= 0)
	if p.reading == defaultQ {
		outcome = beatsPairAlignment(o.baselines(0, 0).Q).outcome(o)
	}
	if outcome == audit.Failed && o.beats(o.pairAlignment(1)) {
		outcome = audit.FailedSomeChoices
	}
	return outcome, nil
}

func explainTheorem2(ctx context.Context, a *audit.Auditor, p readPair[pieces]) (audit.Counterexample, error) {
	o, err := search(ctx, p.pair, twolayer.Exact)
	if err != nil {
		return audit.Counterexample{}, err
	}
	q := o.baselines(0, 0).Q
	if p.reading == everyQ && o.Overhead.Cmp(rat.Int(2)) > 0 {
		lastGood, _ := rat.Int(p.K - 2).Quo(o.Overhead.Sub(rat.Int(2))).Floor().Int64()
		q = int(lastGood) + 1
	}
	example, err := beatsPairAlignment(q).explain(ctx, a, p.pair)
	if err == nil && o.beats(o.pairAlignment(q)) {
		err = fmt.Errorf("%w: Theorem 2 failed at %s, but holds there with q = %d", model.ErrDisagreement, p.pair, q)
	}
	example.Instance.P = 2
	example.Instance.Q = q
	example.Summary = fmt.Sprintf("%s q=%d: %s %s %s", p.pair, q, o.Overhead, audit.Relation(o.Overhead.Cmp(o.pairAlignment(q))), o.pairAlignment(q))
	example.Replay += fmt.Sprintf(" --p 2 --q %d", q)
	return example, err
}

var hybridClosedForm = bound{
	repair:   twolayer.Hybrid,
	applies:  optimum.isWide,
	relation: equalTo,
	name:     "paper's",
	value:    func(o optimum) rat.Rat { return o.system.Overhead(designOfEquation32(o, o.N)) },
	because: func(o optimum) string {
		d := designOfEquation32(o, o.N)
		return fmt.Sprintf("Equation (32) is least at (x, y, z) = %s, which breaks %s. Its x is one too large.",
			d, nameConstraints(o.system.Violated(o.repair, d)))
	},
	literal: printedEquation32,
}

// mendedHybridClosedForm has x = ⌈n/a⌉ − 1, which is ⌊(n−1)/a⌋.
var mendedHybridClosedForm = bound{
	repair:   twolayer.Hybrid,
	applies:  optimum.isWide,
	relation: equalTo,
	value:    func(o optimum) rat.Rat { return o.system.Overhead(designOfEquation32(o, o.N-1)) },
}

// isWide reports whether an optimal design has y < z.
func (o optimum) isWide() bool {
	return slices.ContainsFunc(o.Designs, func(d twolayer.Design) bool { return d.Y < d.Z })
}

// designOfEquation32 returns the best design (⌊covered/a⌋, a, ⌈k/a⌉) whose y and z are allowed.
func designOfEquation32(o optimum, covered int) twolayer.Design {
	var designs []twolayer.Design
	for _, shape := range o.shapes() {
		if a := shape.Y; a <= o.root() && shape.Z == (o.K+a-1)/a {
			designs = append(designs, twolayer.Design{X: covered / a, Y: a, Z: shape.Z})
		}
	}
	return slices.MinFunc(designs, func(a, b twolayer.Design) int { return o.system.Overhead(a).Cmp(o.system.Overhead(b)) })
}

var theorem4 = bound{
	repair:   twolayer.Hybrid,
	relation: atMost,
	name:     "⌈√k⌉",
	value:    func(o optimum) rat.Rat { return rat.Int(o.root()) },
	literal:  printedTheorem4,
	because:  func(o optimum) string { return fmt.Sprintf("The paper's bound is ⌈√k⌉ = %d.", o.root()) },
}

var littleO = bound{
	repair:   twolayer.Hybrid,
	relation: lessThan,
	name:     "√k",
	value:    optimum.claimed,
	literal:  printedLittleO,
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
	applies:  func(o optimum) bool { return int64(o.N-o.K)*int64(o.N-o.K) <= int64(o.K) },
	relation: lessThan,
	name:     "MSR",
	value:    optimum.msr,
	because:  deriveMSR,
	literal:  printedTheorem5,
}

// Neither alignment reaches its limit, so E is below both for every p and q just if it is at most the floor.
var theorem6 = bound{
	repair:   twolayer.Hybrid,
	relation: atMost,
	name:     "alignment's limit",
	value:    func(o optimum) rat.Rat { return o.alignmentFloor(o.root()) },
	because: func(o optimum) string {
		basic, group := o.alignmentLimits(o.root())
		return fmt.Sprintf("With a large q, group alignment comes as near as one likes to %s, and basic alignment to %s.", group, basic)
	},
	literal: printedTheorem6,
}

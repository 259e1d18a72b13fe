package twolayer

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

var algebraPairs = audit.EveryPair(60, 300, twolayer.MaxNodes)

// thirdCase returns the point from which Section 4.1.1 derives (1+k)²/(6+2k), if that is a design.
// The paper's x = 2n/(1+k) takes ⌈k/2⌉ for k/2, so k must be even.
func thirdCase(p pair) (d twolayer.Design, isDesign bool) {
	return twolayer.Design{X: 2 * p.N / (1 + p.K), Y: p.K / 2, Z: 2}, p.K >= 4 && p.K%2 == 0 && p.N%(1+p.K) == 0
}

// substitution is the claim that (3) at that point is ((1+k)² + addend)/(6+2k).
type substitution struct{ addend int }

func (s substitution) value(k int) rat.Rat {
	return rat.Int(1 + k).Mul(rat.Int(1 + k)).Add(rat.Int(s.addend)).Quo(rat.Int(6 + 2*k))
}

func (s substitution) judge(_ context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	d, isDesign := thirdCase(p)
	if !isDesign {
		return audit.Outside, nil
	}
	system, err := twolayer.New(p.N, p.K)
	if err != nil {
		return audit.Outside, err
	}
	return audit.PassedIf(system.Overhead(d).Equal(s.value(p.K))), nil
}

func (s substitution) explain(ctx context.Context, a *audit.Auditor, p pair) (audit.Counterexample, error) {
	o, err := search(ctx, p, twolayer.Exact)
	if err != nil {
		return audit.Counterexample{}, err
	}
	d, _ := thirdCase(p)
	byProgram, _, err := o.programOverhead(ctx, a.Solver, d)
	if err != nil {
		return audit.Counterexample{}, err
	}
	claimed := s.value(p.K)
	actual := o.system.Overhead(d)
	literal := notCovered
	n, k := int64(p.N), int64(p.K)
	if x, y, z, whole := printedThirdCase(n, k); whole {
		literal = saying("=", printedCase3(k).RatString(), printedE(n, x, y, z).Cmp(printedCase3(k)) == 0)
	}
	example := audit.Counterexample{
		Instance: p.Instance(),
		Claimed:  fmt.Sprintf("E%s = %s", d, claimed),
		Actual:   fmt.Sprintf("E%s = %s", d, actual),
		Summary:  fmt.Sprintf("%s: (3) gives %s, not %s", p, actual, claimed),
		Replay:   simulateCommand(p, twolayer.Exact, d),
		Confirmations: []audit.Confirmation{
			a.BySolver("0–1 program with the design fixed", byProgram.String()),
			{Method: "equation (3)", Value: actual.String()},
		},
		Transcriptions: audit.Transcribed(saying("=", claimed.String(), false), literal),
	}
	example.Stepf("The paper takes x = 2n/(1+k), y = k/2 and z = 2. Here that is the design %s, with n − xy = %d.", d, o.system.Ungrouped(d))
	example.Stepf("Equation (3) gives E = (%d·%d + %d·%d)/%d = %s.", d.X+d.X*d.Y, d.Y, o.system.Ungrouped(d), d.Z, p.N+d.X, actual)
	example.Stepf("In general n − xy = n/(1+k), so E = (k(k+2)/2 + 2)/(3+k) = ((1+k)² + 3)/(6+2k). The paper's value lacks the 3.")
	return example, nil
}

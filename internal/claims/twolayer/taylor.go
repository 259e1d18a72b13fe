package twolayer

import (
	"context"
	"fmt"
	"math"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// taylorPolynomials returns A and B of equation (28).
func taylorPolynomials(d twolayer.Design) (a, b rat.Rat) {
	// quadratic is 1 + (linear·t + square·t²)/scale.
	quadratic := func(linear, square, scale, t int) rat.Rat {
		slope := rat.New(linear, scale).Add(rat.New(square, scale).Mul(rat.Int(t)))
		return rat.Int(1).Add(slope.Mul(rat.Int(t)))
	}
	a = quadratic(1059, 1265, 10, d.X-3)
	b = quadratic(110, 117, 10, d.Z-2).Mul(quadratic(1500, 1375, 1000, d.X-d.Z-1))
	return a, b
}

// taylorEstimate returns what (27) takes C(x, z) to be, times √(2π).
func taylorEstimate(n int, d twolayer.Design) rat.Rat {
	a, b := taylorPolynomials(d)
	return a.Mul(rat.New(12*n+1, 12*n)).Quo(b)
}

// taylorAdmits decides f ≥ 0 in (27), between two rationals that enclose √(2π).
func taylorAdmits(o optimum, d twolayer.Design) (bool, error) {
	const below, scale = int64(2_506_628_274_631), int64(1e12)
	ratio := taylorEstimate(o.N, d).Quo(rat.Int(o.system.Ungrouped(d)))
	admits := ratio.Cmp(rat.New(below+1, scale)) >= 0
	if !admits && ratio.Cmp(rat.New(below, scale)) > 0 {
		return false, fmt.Errorf("at %s and the design %s, (27) is too near 0 for 12 digits of √(2π); leave that n out", o.pair, d)
	}
	return admits, nil
}

// taylorMistake returns a design on which (27) and (18) differ about the least x, if there is one.
func taylorMistake(o optimum) (twolayer.Design, audit.Outcome, error) {
	outcome := audit.Outside
	for _, shape := range o.shapes() {
		for d := range tallDesigns(shape, shape.Z+1) {
			admits, err := taylorAdmits(o, d)
			if err != nil || admits != o.admits(d) {
				return d, audit.Failed, err
			}
			outcome = audit.Passed
			if admits {
				break
			}
		}
	}
	return twolayer.Design{}, outcome, nil
}

func judgeTaylor(ctx context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	o, err := search(ctx, p, twolayer.Hybrid)
	if err != nil {
		return audit.Outside, err
	}
	_, outcome, err := taylorMistake(o)
	return outcome, err
}

func explainTaylor(ctx context.Context, a *audit.Auditor, p pair) (audit.Counterexample, error) {
	o, err := search(ctx, p, twolayer.Hybrid)
	if err != nil {
		return audit.Counterexample{}, err
	}
	d, _, err := taylorMistake(o)
	if err != nil {
		return audit.Counterexample{}, err
	}
	byProgram, err := o.programAdmits(ctx, a.Solver, d)
	if err != nil {
		return audit.Counterexample{}, err
	}
	actual := feasibility(o.admits(d))
	claimed := feasibility(!o.admits(d))
	binomial := combin.Abridge(combin.Binomial(d.X, d.Z))
	estimate := taylorEstimate(p.N, d).Float64() / math.Sqrt(2*math.Pi)
	example := audit.Counterexample{
		Instance: p.Instance(),
		Claimed:  fmt.Sprintf("%s is %s", d, claimed),
		Actual:   fmt.Sprintf("%s is %s", d, actual),
		Summary:  fmt.Sprintf("%s: C(%d,%d) = %s, by (27) %.2f", p, d.X, d.Z, binomial, estimate),
		Replay:   simulateCommand(p, d),
		Confirmations: []audit.Confirmation{
			a.BySolver("0–1 program with the design fixed", feasibility(byProgram)),
			{Method: "the constraints, one by one", Value: actual},
		},
	}
	polynomialA, polynomialB := taylorPolynomials(d)
	example.Stepf("The design (x, y, z) = %s leaves n − xy = %d ungrouped, and C(%d, %d) = %s. So by (18) it is %s.",
		d, o.system.Ungrouped(d), d.X, d.Z, binomial, actual)
	example.Stepf("In (28), A = %s and B = %s. So (27) puts A(1 + 1/12n)/(B√(2π)) ≈ %.2f in the place of C(x, z), and calls the design %s.",
		polynomialA, polynomialB, estimate, claimed)
	example.Stepf("The two agree on every smaller x, so they differ on the least.")
	return example, nil
}

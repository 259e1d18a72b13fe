package verify

import (
	"context"
	"fmt"
	"math"

	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// taylorPolynomials returns A and B of equation (28).
func taylorPolynomials(d twolayer.Design) (a, b rat.Rat) {
	quadratic := func(linear, square, scale, at int) rat.Rat {
		return rat.New(linear, scale).Add(rat.New(square, scale).Mul(rat.Int(at))).Mul(rat.Int(at)).Add(rat.Int(1))
	}
	return quadratic(1059, 1265, 10, d.X-3), quadratic(110, 117, 10, d.Z-2).Mul(quadratic(1500, 1375, 1000, d.X-d.Z-1))
}

// taylorEstimate returns what (27) takes C(x, z) to be, times √(2π).
func taylorEstimate(n int, d twolayer.Design) rat.Rat {
	a, b := taylorPolynomials(d)
	return a.Mul(rat.New(12*n+1, 12*n)).Quo(b)
}

// taylorAdmits decides f ≥ 0 in (27), between two rationals that enclose √(2π).
func taylorAdmits(c twolayerCase, d twolayer.Design) (bool, error) {
	const below, scale = int64(2_506_628_274_631), int64(1e12)
	ratio := taylorEstimate(c.n, d).Quo(rat.Int(c.system.Ungrouped(d)))
	admits := ratio.Cmp(rat.New(below+1, scale)) >= 0
	if !admits && ratio.Cmp(rat.New(below, scale)) > 0 {
		return false, fmt.Errorf("at %s and the design %s, (27) is too near 0 for 12 digits of √(2π); leave that n out", c.pair, d)
	}
	return admits, nil
}

// taylorMistake returns a design on which (27) and (18) differ about the least x, if there is one.
func taylorMistake(c twolayerCase) (mistake twolayer.Design, o outcome, err error) {
	for _, largest := range c.shapes() {
		for d := (twolayer.Design{X: largest.Z + 1, Y: largest.Y, Z: largest.Z}); d.Y > d.Z && d.X <= largest.X; d.X++ {
			admits, err := taylorAdmits(c, d)
			if err != nil || admits != c.admits(d) {
				return d, failed, err
			}
			if o = passed; admits {
				break
			}
		}
	}
	return mistake, o, nil
}

func testTaylor(ctx context.Context, _ *auditor, p pair) (outcome, error) {
	c, err := searchTwolayer(ctx, p, twolayer.Hybrid)
	if err != nil {
		return outside, err
	}
	_, o, err := taylorMistake(c)
	return o, err
}

func feasibility(feasible bool) string {
	if feasible {
		return "feasible"
	}
	return "infeasible"
}

func explainTaylor(ctx context.Context, a *auditor, p pair, _ outcome) (Counterexample, error) {
	c, err := searchTwolayer(ctx, p, twolayer.Hybrid)
	if err != nil {
		return Counterexample{}, err
	}
	d, _, err := taylorMistake(c)
	if err != nil {
		return Counterexample{}, err
	}
	byProgram, err := c.programAdmits(ctx, a, d)
	if err != nil {
		return Counterexample{}, err
	}
	truth, binomial := c.admits(d), combin.Abridge(combin.Binomial(d.X, d.Z))
	estimate := taylorEstimate(p.n, d).Float64() / math.Sqrt(2*math.Pi)
	example := Counterexample{
		Instance: p.instance(),
		Claimed:  fmt.Sprintf("%s is %s", d, feasibility(!truth)),
		Actual:   fmt.Sprintf("%s is %s", d, feasibility(truth)),
		Summary:  fmt.Sprintf("%s: C(%d,%d) = %s, by (27) %.2f", p, d.X, d.Z, binomial, estimate),
		Replay:   fmt.Sprintf("workbench simulate twolayer --n %d --k %d --repair hybrid --design %d,%d,%d", p.n, p.k, d.X, d.Y, d.Z),
		Confirmations: []Confirmation{
			a.solved("0–1 program with the design fixed", feasibility(byProgram)),
			{Method: "the constraints, one by one", Value: feasibility(truth)},
		},
	}
	polynomialA, polynomialB := taylorPolynomials(d)
	example.stepf("The design (x, y, z) = %s leaves n − xy = %d ungrouped, and C(%d, %d) = %s. So by (18) it is %s.",
		d, c.system.Ungrouped(d), d.X, d.Z, binomial, feasibility(truth))
	example.stepf("In (28), A = %s and B = %s. So (27) puts A(1 + 1/12n)/(B√(2π)) ≈ %.2f in the place of C(x, z), and calls the design %s.",
		polynomialA, polynomialB, estimate, feasibility(!truth))
	example.stepf("The two agree on every smaller x, so they differ on the least.")
	return example, nil
}

package twolayer

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/big"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// condition decides f ≥ 0 for a design with z < x < n/y. Each stands for (18).
type condition func(optimum, twolayer.Design) (bool, error)

func byEquation18(o optimum, d twolayer.Design) (bool, error) { return o.admits(d), nil }

// reachesTwoPi reports whether a/b ≥ 2π, between two rationals that enclose it.
func reachesTwoPi(o optimum, d twolayer.Design, a, b *big.Int) (bool, error) {
	const below, scale = 6_283_185_307_179_586, 1e15
	scaled := new(big.Int).Mul(a, big.NewInt(scale))
	reaches := scaled.Cmp(new(big.Int).Mul(b, big.NewInt(below+1))) >= 0
	if !reaches && scaled.Cmp(new(big.Int).Mul(b, big.NewInt(below))) > 0 {
		return false, fmt.Errorf("at %s and the design %s, f is too near 0 for 15 digits of 2π; leave that n out", o.pair, d)
	}
	return reaches, nil
}

// byEquation26 squares both terms of (26), which leaves whole powers.
func byEquation26(o optimum, d twolayer.Design) (bool, error) {
	power := func(base, exponent int) *big.Int {
		return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(exponent)), nil)
	}
	above := power(d.X, 2*d.X+1)
	above.Mul(above, power(12*o.N+1, 2))
	below := power(d.Z, 2*d.Z+1)
	below.Mul(below, power(d.X-d.Z, 2*(d.X-d.Z)+1))
	below.Mul(below, power(12*o.N, 2))
	below.Mul(below, power(o.N-d.X*d.Y, 2))
	return reachesTwoPi(o, d, above, below)
}

// taylor is equation (28). Its polynomials expand t^(t+1/2) about 3, 2 and 1, so the first two
// should start with 46.8 and 5.7 where the paper prints 1.
type taylor struct{ mended bool }

var (
	asPrinted = taylor{}
	asMended  = taylor{mended: true}
)

// polynomials returns A and B.
func (t taylor) polynomials(d twolayer.Design) (a, b rat.Rat) {
	quadratic := func(constant, linear, square, scale, at int) rat.Rat {
		slope := rat.New(linear, scale).Add(rat.New(square, scale).Mul(rat.Int(at)))
		return rat.New(constant, scale).Add(slope.Mul(rat.Int(at)))
	}
	startOfA, startOfB := 10, 10
	if t.mended {
		startOfA, startOfB = 468, 57
	}
	a = quadratic(startOfA, 1059, 1265, 10, d.X-3)
	b = quadratic(startOfB, 110, 117, 10, d.Z-2).Mul(quadratic(1000, 1500, 1375, 1000, d.X-d.Z-1))
	return a, b
}

// scaledEstimate returns what (27) takes C(x, z) to be, times √(2π).
func (t taylor) scaledEstimate(n int, d twolayer.Design) rat.Rat {
	a, b := t.polynomials(d)
	return a.Mul(rat.New(12*n+1, 12*n)).Quo(b)
}

func (t taylor) estimate(n int, d twolayer.Design) float64 {
	return t.scaledEstimate(n, d).Float64() / math.Sqrt(2*math.Pi)
}

// admits decides f ≥ 0 in (27).
func (t taylor) admits(o optimum, d twolayer.Design) (bool, error) {
	ratio := t.scaledEstimate(o.N, d).Quo(rat.Int(o.system.Ungrouped(d)))
	square := ratio.Mul(ratio).Big()
	return reachesTwoPi(o, d, square.Num(), square.Denom())
}

// mistake returns a design on which (27) and (18) differ about the least x, if there is one.
func (t taylor) mistake(o optimum) (twolayer.Design, audit.Outcome, error) {
	outcome := audit.Outside
	for _, shape := range o.shapes() {
		for d := range tallDesigns(shape) {
			admits, err := t.admits(o, d)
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

// tallDesigns yields the designs of a shape with y > z by rising x from z + 1, and none of any other shape.
func tallDesigns(shape twolayer.Design) iter.Seq[twolayer.Design] {
	return func(yield func(twolayer.Design) bool) {
		if shape.Y <= shape.Z {
			return
		}
		for x := shape.Z + 1; x <= shape.X; x++ {
			if !yield(twolayer.Design{X: x, Y: shape.Y, Z: shape.Z}) {
				return
			}
		}
	}
}

func judgeTaylor(ctx context.Context, _ *audit.Auditor, p readPair[taylor]) (audit.Outcome, error) {
	o, err := search(ctx, p.pair, twolayer.Hybrid)
	if err != nil {
		return audit.Outside, err
	}
	_, outcome, err := p.reading.mistake(o)
	return outcome, err
}

func explainTaylor(ctx context.Context, a *audit.Auditor, p readPair[taylor]) (audit.Counterexample, error) {
	o, err := search(ctx, p.pair, twolayer.Hybrid)
	if err != nil {
		return audit.Counterexample{}, err
	}
	t := p.reading
	d, _, err := t.mistake(o)
	if err != nil {
		return audit.Counterexample{}, err
	}
	_, byProgram, err := o.programOverhead(ctx, a.Solver, d)
	if err != nil {
		return audit.Counterexample{}, err
	}
	actual := feasibility(o.admits(d))
	claimed := feasibility(!o.admits(d))
	binomial := combin.Abridge(combin.Binomial(d.X, d.Z))
	estimate := t.estimate(p.N, d)
	literalEstimate, literalAdmits := printedTaylor(int64(p.N), int64(d.X), int64(d.Y), int64(d.Z), t.mended)
	const says = "C(x, z) ≈ %.4g, so the design is %s"
	example := audit.Counterexample{
		Instance: p.Instance(),
		Claimed:  fmt.Sprintf("%s is %s", d, claimed),
		Actual:   fmt.Sprintf("%s is %s", d, actual),
		Summary:  fmt.Sprintf("%s: C(%d,%d) = %s, by (27) %.2f", p.pair, d.X, d.Z, binomial, estimate),
		Replay:   simulateCommand(p.pair, twolayer.Hybrid, d),
		Confirmations: []audit.Confirmation{
			a.BySolver("0–1 program with the design fixed", feasibility(byProgram)),
			{Method: "the constraints, one by one", Value: actual},
		},
		Transcriptions: audit.Transcribed(fmt.Sprintf(says, estimate, claimed), fmt.Sprintf(says, literalEstimate, feasibility(literalAdmits))),
	}
	constants := "As printed"
	if t.mended {
		constants = "With the constants 46.8 and 5.7"
	}
	polynomialA, polynomialB := t.polynomials(d)
	example.Stepf("The design (x, y, z) = %s leaves n − xy = %d ungrouped, and C(%d, %d) = %s. So by (18) it is %s.",
		d, o.system.Ungrouped(d), d.X, d.Z, binomial, actual)
	example.Stepf("%s, (28) has A = %s and B = %s. So (27) puts A(1 + 1/12n)/(B√(2π)) ≈ %.2f in the place of C(x, z), and calls the design %s.",
		constants, polynomialA, polynomialB, estimate, claimed)
	example.Stepf("The two agree on every smaller x, so they differ on the least.")
	whenMended, err := asMended.admits(o, d)
	if whenMended == o.admits(d) {
		example.Stepf("The misprint alone causes this: with the constants 46.8 and 5.7, (27) has %.2f and is right.", asMended.estimate(p.N, d))
	}
	example.Stepf("The replay builds the design if (18) admits it. Whether its blocks then keep decoding is another matter: see twolayer.equation18.")
	return example, err
}

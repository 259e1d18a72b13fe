package twolayer

import (
	"errors"
	"math"
	"testing"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

func eachOptimum(t *testing.T, repair twolayer.Repair, visit func(optimum)) {
	t.Helper()
	for n := 4; n <= 90; n++ {
		for k := 3; k < n; k++ {
			o, err := search(t.Context(), pair{N: n, K: k}, repair)
			if err != nil {
				t.Fatal(err)
			}
			visit(o)
		}
	}
}

func TestBoundsAgreeWithTheirTranscriptions(t *testing.T) {
	for name, b := range map[string]bound{
		"closed form": exactClosedForm, "Theorem 1": theorem1, "Theorem 2": beatsPairAlignment(7), "(32)": hybridClosedForm,
		"Theorem 4": theorem4, "Theorem 5": theorem5, "Theorem 6": theorem6, "Figure 3": figure3ByText.claim,
	} {
		eachOptimum(t, b.repair, func(o optimum) {
			if o.exists() && b.says(o) != b.literal.says(o) {
				t.Fatalf("%s at %v: judged %q, literal %q", name, o.pair, b.says(o), b.literal.says(o))
			}
		})
	}
}

func TestAlignmentsAgreeWithTheirTranscriptions(t *testing.T) {
	eachOptimum(t, twolayer.Exact, func(o optimum) {
		p, q := 2+o.N%(o.K-2), o.N-o.K
		b := o.baselines(p, q)
		basic, group := printedAlignment(int64(o.K), int64(q)), printedGroupAlignment(int64(o.K), int64(p), int64(q))
		if b.Alignment.Big().Cmp(basic) != 0 || b.GroupAlignment.Big().Cmp(group) != 0 {
			t.Fatalf("%v, p = %d: judged %v and %v, literal %v and %v", o.pair, p, b.Alignment, b.GroupAlignment, basic, group)
		}
		if basic, group := o.alignmentLimits(p); !basic.Equal(rat.Int(o.K-1)) || !group.Equal(rat.Int(p)) {
			t.Fatalf("%v, p = %d: the limits are %v and %v", o.pair, p, basic, group)
		}
	})
}

func TestFormsOfFAgreeWithTheirTranscriptions(t *testing.T) {
	eachOptimum(t, twolayer.Hybrid, func(o optimum) {
		for _, shape := range o.shapes() {
			for d := range tallDesigns(shape) {
				n, k, x, y, z := int64(o.N), int64(o.K), int64(d.X), int64(d.Y), int64(d.Z)
				_, printed := printedTaylor(n, x, y, z, false)
				estimate, mended := printedTaylor(n, x, y, z, true)
				stirling := printedEquation26(float64(n), float64(x), float64(z)) >= float64(n-x*y)
				for i, want := range []bool{printedHybrid(n, k, x, y, z), stirling, printed, mended} {
					if got, err := formsOfF[i].admits(o, d); err != nil || got != want {
						t.Fatalf("%s at %v, %v: judged %t, %v", formsOfF[i].name, o.pair, d, got, err)
					}
				}
				if got := asMended.estimate(o.N, d); math.Abs(got/estimate-1) > 1e-12 {
					t.Fatalf("(27) at %v, %v: judged %v, literal %v", o.pair, d, got, estimate)
				}
			}
		}
	})
}

func TestTheThirdCaseAgreesWithItsTranscription(t *testing.T) {
	eachOptimum(t, twolayer.Exact, func(o optimum) {
		d, isDesign := thirdCase(o.pair)
		x, y, z, whole := printedThirdCase(int64(o.N), int64(o.K))
		if isDesign != whole || whole && (d != twolayer.Design{X: int(x), Y: int(y), Z: int(z)}) {
			t.Fatalf("%v: judged %v, %t; literal (%d, %d, %d), %t", o.pair, d, isDesign, x, y, z, whole)
		}
	})
}

func TestAWrongPaperSideEndsInADisagreement(t *testing.T) {
	wrongMSR, wrongRange := theorem1, theorem1
	wrongMSR.value = func(o optimum) rat.Rat { return rat.New(o.N-1, o.N-o.K+1) }
	wrongRange.applies = nil
	for _, b := range []bound{wrongMSR, wrongRange} {
		test := b.test(0)
		test.Spaces = audit.Only("", pair{N: 6, K: 4}, pair{N: 12, K: 6})
		results, err := audit.New(audit.Options{Solver: exact.New()}).Run(t.Context(), audit.Define(audit.Claim{Place: "Theorem 1"}, test))
		if !errors.Is(err, model.ErrDisagreement) || results[0].Verdict != audit.Undecided {
			t.Errorf("got %s, %v", results[0].Verdict, err)
		}
	}
}

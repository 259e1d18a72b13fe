package twolayer

import (
	"context"
	"math"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// isOddSquare singles out the k at which (4) and (13) leave no room for y = 2.
func isOddSquare(k int) bool {
	root := int(math.Sqrt(float64(k)))
	return k%2 == 1 && root*root == k
}

// pairsUp reports whether groups of two are allowed and cover the whole lower layer.
func pairsUp(p pair) bool { return p.N%2 == 0 && !isOddSquare(p.K) }

// hasPairedHybrid reports whether n leaves room for hybrid repair with groups of two.
func hasPairedHybrid(p pair) bool { return p.N >= 2*halfUp(p.K)+3 }

// beatsMSR is the corrected hypothesis of Theorem 1. At an even n, E = 2 and MSR is above 2.
// At an odd n, E < 7/3, and 4n ≤ 7k−3 puts MSR at 7/3 or above.
func beatsMSR(p pair) bool {
	return p.N < 2*p.K && !isOddSquare(p.K) && (p.N%2 == 0 || 4*p.N <= 7*p.K-3)
}

// crossCheckedNodes is the largest n at which twolayer.optimum also solves the 0–1 programs.
const crossCheckedNodes = 30

func judgeOptimum(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	if p.K < 3 || isOddSquare(p.K) {
		return audit.Outside, nil
	}
	formulas := []struct {
		repair twolayer.Repair
		x      int
		exists bool
	}{
		{twolayer.Exact, p.N / 2, true},
		{twolayer.Hybrid, halfUp(p.N) - 1, hasPairedHybrid(p)},
	}
	for _, formula := range formulas {
		o, err := search(ctx, p, formula.repair)
		if err == nil && p.N <= crossCheckedNodes {
			_, err = o.confirm(ctx, a.Solver)
		}
		if err != nil {
			return audit.Outside, err
		}
		d := twolayer.Design{X: formula.x, Y: 2, Z: halfUp(p.K)}
		overhead := rat.Int(2).Add(rat.New((d.Z-2)*(p.N-2*d.X), p.N+d.X))
		attained := o.admits(d) && o.Overhead.Equal(overhead)
		if o.exists() != formula.exists || formula.exists && !attained {
			return audit.Failed, nil
		}
	}
	return audit.Passed, nil
}

func (o optimum) beats(other rat.Rat) bool { return o.exists() && o.Overhead.Cmp(other) < 0 }

func judgeComparisons(ctx context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	if p.K < 3 {
		return audit.Outside, nil
	}
	exact, err := search(ctx, p, twolayer.Exact)
	if err != nil {
		return audit.Outside, err
	}
	hybrid, err := search(ctx, p, twolayer.Hybrid)
	if err != nil {
		return audit.Outside, err
	}
	alignment, _ := exact.alignmentLimits(2)
	belowAlignment := !exact.exists() || exact.Overhead.Cmp(alignment) <= 0
	// Group alignment is least at the least p and the greatest q.
	belowGroupAlignment := isOddSquare(p.K) || exact.beats(exact.pairAlignment(3*p.N-1))
	exactBelowMSR := !beatsMSR(p) || exact.beats(exact.msr())
	hybridBelowMSR := !hybrid.exists() || !theorem5.applies(hybrid) || hybrid.beats(hybrid.msr())
	return audit.PassedIf(belowAlignment && belowGroupAlignment && exactBelowMSR && hybridBelowMSR), nil
}

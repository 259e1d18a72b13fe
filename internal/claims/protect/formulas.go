package protect

import (
	"context"
	"slices"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
	"github.com/dss-workbench/workbench/systems/regen"
)

func judgeClosedForm(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	solved, err := optimalPlan(ctx, a, p, lp.Reduced)
	if err != nil {
		return audit.Outside, err
	}
	formula, err := optimalPlan(ctx, a, p, lp.Formula)
	if err != nil {
		return audit.Outside, err
	}
	bandwidth := protect.ClosedFormBandwidth(solved.System())
	return audit.PassedIf(solved.Bandwidth().Equal(bandwidth) && solved.Equal(formula)), nil
}

func judgeStrategies(ctx context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	system, err := protect.New(p.N, p.K)
	if err != nil {
		return audit.Outside, err
	}
	ms := protect.MinimumStorage(system)
	mrb := protect.MinimumRepairBandwidth(system)
	if keep, err := keepFile(ctx, ms, mrb); err != nil || !keep {
		return audit.Failed, err
	}
	// A flow never exceeds the file, so only the cuts can show that something is spare.
	for _, plan := range []protect.Plan{ms, mrb} {
		weakest, err := cuts.Weakest(ctx, plan)
		if err != nil {
			return audit.Outside, err
		}
		if slices.ContainsFunc(weakest, func(b cuts.Bottleneck) bool { return !b.Capacity.Equal(rat.Int(1)) }) {
			return audit.Failed, nil
		}
	}
	for m := p.K; m < p.N; m++ {
		code, err := regen.New(m, m)
		if err != nil {
			return audit.Outside, err
		}
		atMSR := ms.Alpha(m).Equal(code.MSR().Alpha) && ms.Traffic(m+1).Equal(code.Bandwidth(code.MSR()))
		atMBR := mrb.Alpha(m).Equal(code.MBR().Alpha) && (m == p.K || mrb.Traffic(m).Equal(code.Bandwidth(code.MBR())))
		if !atMSR || !atMBR {
			return audit.Failed, nil
		}
	}
	return audit.Passed, nil
}

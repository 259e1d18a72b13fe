package lp

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Violation is why a plan is not feasible.
type Violation struct {
	Reason string
	// Cut is the violated cut, if that is the reason: the least one of the first stage that fails.
	Cut *cuts.Bottleneck
}

// Check returns the first constraint of q that the plan violates, or nil if it is feasible.
// It needs no solver.
func (q Protection) Check(ctx context.Context, plan protect.Plan) (*Violation, error) {
	if err := q.validate(); err != nil {
		return nil, err
	}
	if plan.System() != q.System {
		return nil, fmt.Errorf("the plan is for %v, not for %v", plan.System(), q.System)
	}
	weakest, err := cuts.Weakest(ctx, plan)
	if err != nil {
		return nil, err
	}
	for _, cut := range weakest {
		if cut.Capacity.Cmp(rat.Int(1)) < 0 {
			return &Violation{fmt.Sprintf("the cut (m = %d, p = %d) carries only %v of the file", cut.Survivors, cut.Stage, cut.Capacity), &cut}, nil
		}
	}
	if reason := q.faultBesidesCuts(plan); reason != nil {
		return &Violation{Reason: reason.Error()}, nil //nolint:nilerr // a fault in the plan is the answer
	}
	return nil, nil
}

// admit is Check for a plan that a method has found, where a violation is that method's fault.
func (q Protection) admit(ctx context.Context, plan protect.Plan) error {
	violation, err := q.Check(ctx, plan)
	if violation != nil {
		return fmt.Errorf("%w: in the plan found for %v, %s", model.ErrDisagreement, q.System, violation.Reason)
	}
	return err
}

func (q Protection) faultBesidesCuts(plan protect.Plan) error {
	if err := plan.CheckAmounts(); err != nil {
		return err
	}
	packets := rat.Int(q.Packets)
	for s := q.System.N(); s > q.System.K(); s-- {
		switch {
		case q.MaxStageTraffic.Finite && plan.Traffic(s).Cmp(q.MaxStageTraffic.Value) > 0:
			return fmt.Errorf("the stage with %d nodes sends %v times the file, over its budget of %v", s, plan.Traffic(s), q.MaxStageTraffic.Value)
		case !plan.Beta(s).Mul(packets).IsInt():
			return fmt.Errorf("β_%d is %v packets, which is not a whole number", s, plan.Beta(s).Mul(packets))
		case !plan.Alpha(s - 1).Mul(packets).IsInt():
			return fmt.Errorf("α_%d is %v packets, which is not a whole number", s-1, plan.Alpha(s-1).Mul(packets))
		}
	}
	if q.MaxStorage.Finite && plan.Storage().Cmp(q.MaxStorage.Value) > 0 {
		return fmt.Errorf("the storage is %v times the file, over its budget of %v", plan.Storage(), q.MaxStorage.Value)
	}
	return nil
}

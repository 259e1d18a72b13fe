package protection

import (
	"errors"
	"testing"

	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

func sixToThree(t *testing.T) Request {
	t.Helper()
	system, err := protect.New(6, 3)
	if err != nil {
		t.Fatal(err)
	}
	return Request{lp.Protection{System: system}, datasize.Size{Amount: rat.Int(1)}}
}

// silentPlan sends nothing, and so loses the file with the first node.
func silentPlan(t *testing.T, system protect.System) protect.Plan {
	t.Helper()
	share := rat.New(1, 6)
	plan, err := protect.NewPlan(system, []rat.Rat{share, share, share, share}, make([]rat.Rat, 3))
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestAStatedPlanIsJudged(t *testing.T) {
	request := sixToThree(t)
	system := request.Problem.System
	for want, plan := range map[model.Status]protect.Plan{
		model.Optimal:    protect.ClosedForm(system),
		Feasible:         protect.MinimumStorage(system),
		model.Infeasible: silentPlan(t, system),
	} {
		answer, err := Solve(t.Context(), Question{Request: request, Strategy: OwnPlan, Own: plan, Extras: Extras{MaxFlow: true}})
		if err != nil || answer.Status != want || answer.Certified == (want == Feasible) {
			t.Errorf("want %s, got %+v, %v", want, answer, err)
		}
	}
}

func TestMaxFlowCatchesAPlanThatWronglyPassed(t *testing.T) {
	request := sixToThree(t)
	answer := &Answer{Request: request, Plan: new(silentPlan(t, request.Problem.System))}
	if err := addFlows(t.Context(), answer); !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %v", err)
	}
}

func TestThePlanOutlivesAFailedExtra(t *testing.T) {
	full := errors.New("the disk is full")
	extras := Extras{Certify: func(func(int) (Certificate, error)) error { return full }}
	answer, err := Solve(t.Context(), Question{Request: sixToThree(t), Strategy: OP, Extras: extras})
	if !errors.Is(err, full) || answer == nil || answer.Plan == nil {
		t.Errorf("got %+v, %v", answer, err)
	}
}

package main

import (
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// protectFeasible is the status of a valid plan that is not the optimum.
const protectFeasible model.Status = "feasible"

// protectJSON is an answer in the unit of the file's size. The other formats are made from it.
type protectJSON struct {
	envelope
	N         int             `json:"n"`
	K         int             `json:"k"`
	Size      rat.Rat         `json:"size"`
	Unit      string          `json:"unit,omitempty"`
	Strategy  protectStrategy `json:"strategy"`
	Method    lp.Method       `json:"method"`
	Engine    string          `json:"engine"`
	Status    model.Status    `json:"status"`
	Certified bool            `json:"certified"`
	Bandwidth *rat.Rat        `json:"bandwidth"`
	Storage   *rat.Rat        `json:"storage"`
	Objective *rat.Rat        `json:"objective"`
	Cuts      rat.Rat         `json:"cuts"`
	Stages    []protectStage  `json:"stages"`

	Packets      *protectPackets      `json:"packets,omitempty"`
	Optimum      *protectDistance     `json:"optimum,omitempty"`
	Violation    *protectViolation    `json:"violation,omitempty"`
	ShadowPrices *protectBudgets      `json:"shadow_prices,omitempty"`
	Uniqueness   *protectUniqueness   `json:"sensitivity,omitempty"`
	LeastBudgets *protectLeastBudgets `json:"least_budgets,omitempty"`
	Proof        []protectStep        `json:"proof,omitempty"`
}

type protectStage struct {
	Nodes        int      `json:"nodes"`
	Alpha        rat.Rat  `json:"alpha"`
	Beta         *rat.Rat `json:"beta,omitempty"`
	Traffic      *rat.Rat `json:"traffic,omitempty"`
	MaxFlow      *rat.Rat `json:"max_flow,omitempty"`
	AlphaPackets *rat.Rat `json:"alpha_packets,omitempty"`
	BetaPackets  *rat.Rat `json:"beta_packets,omitempty"`
	BetaMin      *rat.Rat `json:"beta_min,omitempty"`
	BetaMax      *rat.Rat `json:"beta_max,omitempty"`
}

type protectPackets struct {
	Count      int     `json:"count"`
	Bound      rat.Rat `json:"lp_bound"`
	AboveBound rat.Rat `json:"above_bound"`
}

// protectDistance is the optimum, and by how much another plan exceeds it.
type protectDistance struct {
	Objective       rat.Rat `json:"objective"`
	Storage         rat.Rat `json:"storage"`
	ExcessObjective rat.Rat `json:"excess_objective"`
	ExcessStorage   rat.Rat `json:"excess_storage"`
}

type protectViolation struct {
	Reason string              `json:"reason"`
	Cut    *protectViolatedCut `json:"cut,omitempty"`
}

type protectViolatedCut struct {
	Survivors  int     `json:"survivors"`
	Stage      int     `json:"stage"`
	Inequality string  `json:"inequality"`
	Capacity   rat.Rat `json:"capacity"`
}

type protectBudgets struct {
	MaxStageTraffic *rat.Rat `json:"max_stage_traffic,omitempty"`
	MaxStorage      *rat.Rat `json:"max_storage,omitempty"`
}

type protectLeastBudgets struct {
	protectBudgets
	Both bool `json:"both"`
}

type protectUniqueness struct {
	Unique                 bool `json:"unique"`
	UniqueWithLeastStorage bool `json:"unique_with_least_storage"`
}

type protectStep struct {
	Rule       lp.Rule `json:"rule"`
	Nodes      int     `json:"nodes,omitempty"`
	Stage      int     `json:"stage,omitempty"`
	Multiplier rat.Rat `json:"multiplier"`
	Inequality string  `json:"inequality"`
}

func (answer *protectAnswer) emit(a *app) error {
	result := answer.json()
	var document reports.Document
	if a.style.Format != formatJSON {
		document = answer.document(result)
	}
	return a.emit(document, result)
}

func (answer *protectAnswer) json() *protectJSON {
	optimum, system := answer.optimum, answer.problem.System
	result := &protectJSON{
		N: system.N(), K: system.K(), Size: answer.size.amount, Unit: answer.size.unit,
		Strategy: answer.strategy, Method: optimum.Method, Engine: optimum.Engine,
		Status: optimum.Status, Certified: optimum.Certified, Cuts: answer.cutCount, Stages: []protectStage{},
	}
	if answer.sum != nil {
		for _, step := range optimum.Proof {
			result.Proof = append(result.Proof, protectStep{step.Rule, step.Nodes, step.Stage, step.Multiplier, answer.inequality(step.Constraint)})
		}
	}
	if answer.plan == nil {
		remedy := optimum.Remedy
		result.LeastBudgets = &protectLeastBudgets{protectBudgets{answer.budget(remedy.MaxStageTraffic), answer.budget(remedy.MaxStorage)}, remedy.Both}
		return result
	}
	result.Stages = answer.stages()
	result.Bandwidth, result.Storage = new(answer.scaled(answer.plan.Bandwidth())), new(answer.scaled(answer.plan.Storage()))
	result.Objective = new(answer.scaled(answer.problem.Objective(*answer.plan)))
	if answer.strategy != protectOP {
		answer.judge(result)
	}
	if answer.problem.Packets != 0 && answer.violation == nil {
		bound := answer.scaled(optimum.Bound)
		result.Packets = &protectPackets{answer.problem.Packets, bound, result.Objective.Sub(bound)}
	}
	if answer.trafficPrice != nil || answer.storagePrice != nil {
		result.ShadowPrices = &protectBudgets{answer.trafficPrice, answer.storagePrice}
	}
	if answer.ranges != nil {
		result.Uniqueness = &protectUniqueness{answer.ranges.Unique, answer.ranges.UniqueWithLeastStorage}
	}
	return result
}

func (r protectRequest) budget(bound model.Bound) *rat.Rat {
	if !bound.Finite {
		return nil
	}
	return new(r.scaled(bound.Value))
}

// judge compares a plan that no solver chose with the constraints and with the optimum.
func (answer *protectAnswer) judge(result *protectJSON) {
	if violation := answer.violation; violation != nil {
		result.Status, result.Certified = model.Infeasible, true
		result.Violation = &protectViolation{Reason: violation.Reason}
		if cut := violation.Cut; cut != nil {
			inequality := answer.inequality(lp.Constraint{Rule: lp.CutRule, Nodes: cut.Survivors, Stage: cut.Stage})
			result.Violation.Cut = &protectViolatedCut{cut.Survivors, cut.Stage, inequality, answer.scaled(cut.Capacity)}
		}
		return
	}
	result.Status, result.Certified = protectFeasible, false
	if answer.optimum.Status != model.Optimal {
		return
	}
	objective, storage := answer.scaled(answer.optimum.Objective), answer.scaled(answer.optimum.Plan.Storage())
	result.Optimum = &protectDistance{objective, storage, result.Objective.Sub(objective), result.Storage.Sub(storage)}
	if result.Optimum.ExcessObjective.IsZero() && result.Optimum.ExcessStorage.IsZero() {
		result.Status, result.Certified = model.Optimal, answer.optimum.Certified
	}
}

func (answer *protectAnswer) stages() []protectStage {
	plan, packets := answer.plan, rat.Int(answer.problem.Packets)
	stages := make([]protectStage, plan.System().Failures()+1)
	for i := range stages {
		nodes := plan.System().N() - i
		stage := &stages[i]
		stage.Nodes, stage.Alpha = nodes, answer.scaled(plan.Alpha(nodes))
		if i > 0 && answer.flows != nil {
			stage.MaxFlow = new(answer.scaled(answer.flows[i-1]))
		}
		if !packets.IsZero() {
			stage.AlphaPackets = new(plan.Alpha(nodes).Mul(packets))
		}
		if nodes == plan.System().K() {
			break
		}
		stage.Beta, stage.Traffic = new(answer.scaled(plan.Beta(nodes))), new(answer.scaled(plan.Traffic(nodes)))
		if !packets.IsZero() {
			stage.BetaPackets = new(plan.Beta(nodes).Mul(packets))
		}
		if answer.ranges != nil {
			stage.BetaMin, stage.BetaMax = new(answer.scaled(answer.ranges.Beta[i].Least)), new(answer.scaled(answer.ranges.Beta[i].Most))
		}
	}
	return stages
}

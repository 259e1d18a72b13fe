package protectview

import (
	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// object is an answer in the unit of the file's size. The other formats are made from it.
type object struct {
	view.Envelope
	N         int                 `json:"n"`
	K         int                 `json:"k"`
	Size      rat.Rat             `json:"size"`
	Unit      datasize.Unit       `json:"unit,omitempty"`
	Strategy  protection.Strategy `json:"strategy"`
	Method    lp.Method           `json:"method"`
	Engine    string              `json:"engine"`
	Status    model.Status        `json:"status"`
	Certified bool                `json:"certified"`
	Bandwidth *rat.Rat            `json:"bandwidth"`
	Storage   *rat.Rat            `json:"storage"`
	Objective *rat.Rat            `json:"objective"`
	Cuts      rat.Rat             `json:"cuts"`
	Stages    []Stage             `json:"stages"`

	Packets      *packets      `json:"packets,omitempty"`
	Optimum      *distance     `json:"optimum,omitempty"`
	Violation    *violation    `json:"violation,omitempty"`
	ShadowPrices *budgets      `json:"shadow_prices,omitempty"`
	Uniqueness   *uniqueness   `json:"sensitivity,omitempty"`
	LeastBudgets *leastBudgets `json:"least_budgets,omitempty"`
	Proof        []step        `json:"proof,omitempty"`
}

type packets struct {
	Count      int     `json:"count"`
	Bound      rat.Rat `json:"lp_bound"`
	AboveBound rat.Rat `json:"above_bound"`
}

// distance is the optimum, and by how much another plan exceeds it.
type distance struct {
	Objective       rat.Rat `json:"objective"`
	Storage         rat.Rat `json:"storage"`
	ExcessObjective rat.Rat `json:"excess_objective"`
	ExcessStorage   rat.Rat `json:"excess_storage"`
}

type violation struct {
	Reason string       `json:"reason"`
	Cut    *violatedCut `json:"cut,omitempty"`
}

type violatedCut struct {
	Survivors  int     `json:"survivors"`
	Stage      int     `json:"stage"`
	Inequality string  `json:"inequality"`
	Capacity   rat.Rat `json:"capacity"`
}

type budgets struct {
	MaxStageTraffic *rat.Rat `json:"max_stage_traffic,omitempty"`
	MaxStorage      *rat.Rat `json:"max_storage,omitempty"`
}

type leastBudgets struct {
	budgets
	Both bool `json:"both"`
}

type uniqueness struct {
	Unique                 bool `json:"unique"`
	UniqueWithLeastStorage bool `json:"unique_with_least_storage"`
}

type step struct {
	Rule       lp.Rule `json:"rule"`
	Nodes      int     `json:"nodes,omitempty"`
	Stage      int     `json:"stage,omitempty"`
	Multiplier rat.Rat `json:"multiplier"`
	Inequality string  `json:"inequality"`
}

func newObject(a *protection.Answer) *object {
	o := &object{
		N: a.Problem.System.N(), K: a.Problem.System.K(), Size: a.Size.Amount, Unit: a.Size.Unit,
		Strategy: a.Strategy, Method: a.Optimum.Method, Engine: a.Optimum.Engine,
		Status: a.Status, Certified: a.Certified, Cuts: a.Cuts, Stages: []Stage{},
	}
	if a.Sum != nil {
		for _, s := range a.Optimum.Proof {
			o.Proof = append(o.Proof, step{s.Rule, s.Nodes, s.Stage, s.Multiplier, inequality(a.Request, s.Constraint)})
		}
	}
	if a.Plan == nil {
		o.LeastBudgets = newLeastBudgets(a.Request, a.Optimum.Remedy)
		return o
	}
	o.Stages = stagesWithFindings(a)
	o.Bandwidth = new(a.Scaled(a.Plan.Bandwidth()))
	o.Storage = new(a.Scaled(a.Plan.Storage()))
	o.Objective = new(a.Scaled(a.Problem.Objective(*a.Plan)))
	if a.Violation != nil {
		o.Violation = newViolation(a.Request, a.Violation)
	}
	if a.Excess != nil {
		o.Optimum = &distance{
			Objective: a.Scaled(a.Optimum.Objective), Storage: a.Scaled(a.Optimum.Plan.Storage()),
			ExcessObjective: a.Scaled(a.Excess.Objective), ExcessStorage: a.Scaled(a.Excess.Storage),
		}
	}
	if a.Problem.Packets != 0 && a.Violation == nil {
		bound := a.Scaled(a.Optimum.Bound)
		o.Packets = &packets{a.Problem.Packets, bound, o.Objective.Sub(bound)}
	}
	if a.TrafficPrice != nil || a.StoragePrice != nil {
		o.ShadowPrices = &budgets{a.TrafficPrice, a.StoragePrice}
	}
	if a.Ranges != nil {
		o.Uniqueness = &uniqueness{a.Ranges.Unique, a.Ranges.UniqueWithLeastStorage}
	}
	return o
}

func newLeastBudgets(r protection.Request, remedy lp.Remedy) *leastBudgets {
	scaled := func(budget model.Bound) *rat.Rat {
		if !budget.Finite {
			return nil
		}
		return new(r.Scaled(budget.Value))
	}
	return &leastBudgets{budgets{scaled(remedy.MaxStageTraffic), scaled(remedy.MaxStorage)}, remedy.Both}
}

func newViolation(r protection.Request, found *lp.Violation) *violation {
	v := &violation{Reason: found.Reason}
	if cut := found.Cut; cut != nil {
		constraint := lp.Constraint{Rule: lp.CutRule, Nodes: cut.Survivors, Stage: cut.Stage}
		v.Cut = &violatedCut{cut.Survivors, cut.Stage, inequality(r, constraint), r.Scaled(cut.Capacity)}
	}
	return v
}

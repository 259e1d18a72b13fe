package protection

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Extras is what to find out beyond the plan.
type Extras struct {
	// Explain adds up the proof of the bound.
	Explain bool
	// MaxFlow checks every stage on the flow graph.
	MaxFlow bool
	// Prices finds the shadow price of each budget.
	Prices bool
	// Sensitivity finds each β's range over all optimal plans.
	Sensitivity bool
	// Certify, if set, is handed the way to the certificate of objective 0 or 1. One can be large, so the answer keeps none.
	Certify func(prove func(objective int) (Certificate, error)) error
}

// Findings holds the extras that were asked for and finished.
type Findings struct {
	// Sum is the optimum's proof added up. Where there is no plan, it is found unasked.
	Sum *lp.Inequality
	// Flows is the maximum flow to n−1, ..., k survivors.
	Flows                      []rat.Rat
	TrafficPrice, StoragePrice *rat.Rat
	Ranges                     *lp.Ranges
}

// Certificate proves the least value of one objective of a request, or that it has no plan.
type Certificate struct {
	Request
	optimize.Certificate
	// EveryCut says that the program holds every cut, and not only the essential ones.
	EveryCut bool
	// OfStorage says that it is about the second objective.
	OfStorage bool
}

// admitExtras refuses at once what would otherwise be refused only after the solve.
func (e Extras) admitExtras(system protect.System) error {
	tooLarge := func(flag string, limit int) error {
		return fmt.Errorf("%v is %w for %s: n − k is %d, and the limit is %d; drop that flag",
			system, model.ErrTooLarge, flag, system.Failures(), limit)
	}
	edges := cuts.GraphEdges(system, system.K())
	switch {
	case e.Certify != nil && system.Failures() > lp.MaxWrittenFailures:
		return tooLarge("--certificate", lp.MaxWrittenFailures)
	case e.Sensitivity && system.Failures() > lp.MaxRangeFailures:
		return tooLarge("--sensitivity", lp.MaxRangeFailures)
	case e.MaxFlow && edges > cuts.MaxGraphEdges:
		return fmt.Errorf("%v is %w for --max-flow: its graph has %d edges, and the limit is %d; drop that flag",
			system, model.ErrTooLarge, edges, cuts.MaxGraphEdges)
	}
	return nil
}

func (q Question) addExtras(ctx context.Context, answer *Answer) error {
	splitOptimum := answer.Plan != nil && q.Strategy == OP && q.Problem.Packets == 0
	for _, extra := range []struct {
		wanted bool
		add    func(context.Context, *Answer) error
	}{
		{q.Explain || answer.Plan == nil, addSum},
		{q.Certify != nil, q.certify},
		{q.MaxFlow && answer.Plan != nil, addFlows},
		{q.Prices && splitOptimum, q.addPrices},
		{q.Sensitivity && splitOptimum, q.addRanges},
	} {
		if !extra.wanted {
			continue
		}
		if err := extra.add(ctx, answer); err != nil {
			return err
		}
	}
	return nil
}

func addSum(ctx context.Context, answer *Answer) error {
	sum, err := answer.Problem.Sum(ctx, answer.Optimum.Proof)
	if err != nil {
		return err
	}
	answer.Sum = &sum
	return nil
}

func (q Question) certify(ctx context.Context, answer *Answer) error {
	return q.Certify(func(objective int) (Certificate, error) {
		c := Certificate{Request: q.Request, EveryCut: answer.Optimum.Method == lp.Full, OfStorage: objective > 0}
		var err error
		switch {
		case !c.OfStorage && q.Problem.Packets == 0:
			c.Program, c.Solution, err = q.Problem.Certificate(ctx, answer.Optimum)
			return c, err
		case c.OfStorage && answer.Plan == nil:
			return c, fmt.Errorf("%w of the storage, as there is no plan", optimize.ErrNothingProved)
		}
		engine, err := q.Solver()
		if err != nil {
			return c, err
		}
		prove := q.Problem.PacketCertificate
		if c.OfStorage {
			prove = q.Problem.StorageCertificate
		}
		c.Program, c.Solution, err = prove(ctx, engine, answer.Optimum)
		return c, err
	})
}

// addFlows runs the independent check. For a plan that passed the cuts it must agree.
func addFlows(ctx context.Context, answer *Answer) error {
	flows, err := cuts.MaxFlows(ctx, *answer.Plan)
	if err != nil {
		return err
	}
	answer.Flows = flows
	for i, flow := range flows {
		if answer.Violation == nil && flow.Cmp(rat.Int(1)) < 0 {
			return fmt.Errorf("%w: the plan passes every cut, but the maximum flow to %d survivors is %v of the file",
				model.ErrDisagreement, answer.Problem.System.N()-1-i, flow)
		}
	}
	return nil
}

func (q Question) addPrices(ctx context.Context, answer *Answer) (err error) {
	answer.TrafficPrice, err = q.price(ctx, q.Problem.MaxStageTraffic, lp.TrafficRule, answer.Optimum.Proof)
	if err != nil {
		return err
	}
	answer.StoragePrice, err = q.price(ctx, q.Problem.MaxStorage, lp.StorageRule, answer.Optimum.Proof)
	return err
}

// price is nil where there is no budget.
func (q Question) price(ctx context.Context, budget model.Bound, rule lp.Rule, proof lp.Proof) (*rat.Rat, error) {
	if !budget.Finite {
		return nil, nil
	}
	engine, err := q.Solver()
	if err != nil {
		return nil, err
	}
	price, err := q.Problem.ShadowPriceFrom(ctx, engine, rule, proof)
	if err != nil {
		return nil, err
	}
	return &price, nil
}

func (q Question) addRanges(ctx context.Context, answer *Answer) error {
	engine, err := q.Solver()
	if err != nil {
		return err
	}
	answer.Ranges, err = q.Problem.Ranges(ctx, engine)
	return err
}

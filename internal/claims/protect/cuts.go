package protect

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// leastFlow returns the least maximum flow of any stage.
func leastFlow(ctx context.Context, plan protect.Plan) (rat.Rat, error) {
	flows, err := cuts.MaxFlows(ctx, plan)
	if err != nil {
		return rat.Rat{}, err
	}
	return slices.MinFunc(flows, rat.Rat.Cmp), nil
}

// keepFile judges plans by max-flow, which knows nothing of the paper's cuts. It returns
// model.ErrDisagreement if max-flow also passes a plan that is sure to lose the file.
func keepFile(ctx context.Context, plans ...protect.Plan) (bool, error) {
	for _, plan := range plans {
		flow, err := leastFlow(ctx, plan)
		if err != nil {
			return false, err
		}
		valid := plan.CheckAmounts() == nil
		if !valid || flow.Cmp(rat.Int(1)) < 0 {
			return false, nil
		}
	}
	// MS's first stage sends just what the failing node holds.
	oneFailure, err := protect.New(plans[0].System().N(), plans[0].System().N()-1)
	if err != nil {
		return false, err
	}
	return true, mustLoseFile(ctx, protect.MinimumStorage(oneFailure), rat.Int(1), slightlyLess)
}

var slightlyLess = rat.New(999, 1000)

// mustLoseFile scales what a plan stores after the start and what it sends, and expects max-flow to fall short.
func mustLoseFile(ctx context.Context, plan protect.Plan, stored, sent rat.Rat) error {
	system := plan.System()
	alpha := []rat.Rat{plan.Alpha(system.N())}
	var beta []rat.Rat
	for s := system.N(); s > system.K(); s-- {
		alpha = append(alpha, plan.Alpha(s-1).Mul(stored))
		beta = append(beta, plan.Beta(s).Mul(sent))
	}
	starved, err := protect.NewPlan(system, alpha, beta)
	if err != nil {
		return err
	}
	flow, err := leastFlow(ctx, starved)
	if err == nil && flow.Cmp(rat.Int(1)) >= 0 {
		err = fmt.Errorf("%w: at %v max-flow passes a plan that stores %v and sends %v of what an optimum does", model.ErrDisagreement, system, stored, sent)
	}
	return err
}

func judgeExample(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	plan, err := optimalPlan(ctx, a, p, lp.Full)
	if err != nil {
		return audit.Outside, err
	}
	var printed, derived []cuts.Term
	for j := int64(5); j >= 0; j-- {
		printed = append(printed, cuts.Term{Nodes: 6, Alpha: j, Beta: j}, cuts.Term{Nodes: 5, Alpha: 5 - j})
	}
	for cut := range cuts.All(plan.System()) {
		if cut.Survivors == 5 {
			derived = slices.AppendSeq(derived, cut.Terms())
		}
	}
	keeps, err := keepFile(ctx, plan)
	return audit.PassedIf(keeps && slices.Equal(printed, derived)), err
}

func exampleEvidence(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
	plan, err := optimalPlan(ctx, a, examplePair, lp.Full)
	if err != nil {
		return nil, err
	}
	table := audit.Table{Title: "c(6,5) from equations (3)–(5)", Columns: []string{"cut", "capacity under OP"}}
	for cut := range cuts.All(plan.System()) {
		if cut.Survivors == 5 {
			table.Add(cut, cut.Capacity(plan))
		}
	}
	return []audit.Table{planTable("The optimum of (2)", []string{"OP"}, plan), table}, nil
}

// judgeCutCount counts the cuts one by one. Within each c(n,m) they come in falling order, so
// they differ if each is below the one before.
func judgeCutCount(ctx context.Context, _ *audit.Auditor, p pair) (audit.Outcome, error) {
	system, err := protect.New(p.N, p.K)
	if err != nil {
		return audit.Outside, err
	}
	var count int64
	var previous []int
	usesAlpha := make([]bool, p.N+1)
	usesBeta := make([]bool, p.N+1)
	for cut := range cuts.All(system) {
		count++
		if count%(1<<16) == 0 && ctx.Err() != nil {
			return audit.Outside, ctx.Err()
		}
		if len(previous) == len(cut.Crossings) && slices.Compare(cut.Crossings, previous) >= 0 {
			return audit.Failed, nil
		}
		previous = append(previous[:0], cut.Crossings...)
		for term := range cut.Terms() {
			usesAlpha[term.Nodes] = usesAlpha[term.Nodes] || term.Alpha > 0
			usesBeta[term.Nodes] = usesBeta[term.Nodes] || term.Beta > 0
		}
	}
	claimed := new(big.Int)
	for t := 1; t <= p.N-p.K; t++ {
		claimed.Add(claimed, combin.Binomial(p.N, t))
	}
	unknowns := 0
	for _, used := range slices.Concat(usesAlpha[:p.N], usesBeta) { // α_n is given
		if used {
			unknowns++
		}
	}
	return audit.PassedIf(claimed.Cmp(big.NewInt(count)) == 0 && unknowns == 2*(p.N-p.K)), nil
}

func judgeEssentialCuts(ctx context.Context, a *audit.Auditor, c costedPair) (audit.Outcome, error) {
	_, full, err := c.optimise(ctx, a, lp.Full)
	if err != nil {
		return audit.Outside, err
	}
	plan, reduced, err := c.optimise(ctx, a, lp.Reduced)
	if err != nil {
		return audit.Outside, err
	}
	essential := 0
	for cut := range cuts.All(plan.System()) {
		if slices.Contains(cut.Crossings, cut.Survivors) {
			essential++
		}
	}
	least, err := cuts.Scan(ctx, plan, cuts.ScanOptions{Jobs: 1})
	violated := slices.ContainsFunc(least, func(l cuts.Least) bool { return l.Capacity.Cmp(rat.Int(1)) < 0 })
	sameOptimum := slices.EqualFunc(full, reduced, rat.Rat.Equal)
	failures := c.N - c.K
	return audit.PassedIf(sameOptimum && !violated && 2*essential == failures*(failures+3)), err
}

// judgeMaxFlow also lowers the optimum. Every amount has a positive cost, so a lower plan that
// kept the file would be a better one.
func judgeMaxFlow(ctx context.Context, a *audit.Auditor, c costedPair) (audit.Outcome, error) {
	plan, _, err := c.optimise(ctx, a, lp.Reduced)
	if err != nil {
		return audit.Outside, err
	}
	keeps, err := keepFile(ctx, plan)
	if err != nil || !keeps {
		return audit.Failed, err
	}
	all := rat.Int(1)
	return audit.Passed, cmp.Or(mustLoseFile(ctx, plan, slightlyLess, all), mustLoseFile(ctx, plan, all, slightlyLess))
}

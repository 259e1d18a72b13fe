package verify

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
	"github.com/dss-workbench/workbench/systems/regen"
)

// leastFlow returns the least maximum flow of any stage.
func leastFlow(ctx context.Context, plan protect.Plan) (rat.Rat, error) {
	flows, err := cuts.MaxFlows(ctx, plan)
	if err != nil {
		return rat.Rat{}, err
	}
	return slices.MinFunc(flows, rat.Rat.Cmp), nil
}

// keepsFile judges a plan by max-flow, which knows nothing of the paper's cuts.
func keepsFile(ctx context.Context, plan protect.Plan) (bool, error) {
	flow, err := leastFlow(ctx, plan)
	return flow.Cmp(rat.Int(1)) >= 0 && plan.CheckAmounts() == nil, err
}

func testProtectExample(ctx context.Context, a *auditor, p pair) (outcome, error) {
	plan, err := a.optimalPlan(ctx, p, lp.Full)
	if err != nil {
		return outside, err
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
	keeps, err := keepsFile(ctx, plan)
	return passedIf(keeps && slices.Equal(printed, derived)), err
}

func protectExampleEvidence(ctx context.Context, a *auditor) ([]Table, error) {
	plan, err := a.optimalPlan(ctx, pair{6, 4}, lp.Full)
	if err != nil {
		return nil, err
	}
	table := Table{Title: "c(6,5) from equations (3)–(5)", Columns: []string{"cut", "capacity under OP"}}
	for cut := range cuts.All(plan.System()) {
		if cut.Survivors == 5 {
			table.add(cut, cut.Capacity(plan))
		}
	}
	return []Table{stagesTable("The optimum of (2)", []string{"OP"}, plan), table}, nil
}

// stagesTable sets plans for one system side by side.
func stagesTable(title string, names []string, plans ...protect.Plan) Table {
	table := Table{Title: title, Columns: []string{"nodes"}}
	for _, name := range names {
		table.Columns = append(table.Columns, name+" stores", name+" sends")
	}
	system := plans[0].System()
	for s := system.N(); s >= system.K(); s-- {
		row := []string{fmt.Sprint(s)}
		for _, plan := range plans {
			traffic := ""
			if s > system.K() {
				traffic = plan.Traffic(s).String()
			}
			row = append(row, plan.Alpha(s).String(), traffic)
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// testCutCount counts the cuts one by one. Within each c(n,m) they come in falling order, so
// they differ if each is below the one before.
func testCutCount(ctx context.Context, _ *auditor, p pair) (outcome, error) {
	q, err := p.protection()
	if err != nil {
		return outside, err
	}
	var count int64
	var previous []int
	alphas, betas := make([]bool, p.n+1), make([]bool, p.n+1)
	for cut := range cuts.All(q.System) {
		if count++; count%(1<<16) == 0 && ctx.Err() != nil {
			return outside, ctx.Err()
		}
		if len(previous) == len(cut.Crossings) && slices.Compare(cut.Crossings, previous) >= 0 {
			return failed, nil
		}
		previous = append(previous[:0], cut.Crossings...)
		for term := range cut.Terms() {
			alphas[term.Nodes] = alphas[term.Nodes] || term.Alpha > 0
			betas[term.Nodes] = betas[term.Nodes] || term.Beta > 0
		}
	}
	claimed := new(big.Int)
	for t := 1; t <= p.n-p.k; t++ {
		claimed.Add(claimed, combin.Binomial(p.n, t))
	}
	unknowns := 0
	for _, used := range slices.Concat(alphas[:p.n], betas) { // α_n is given
		if used {
			unknowns++
		}
	}
	return passedIf(claimed.Cmp(big.NewInt(count)) == 0 && unknowns == 2*(p.n-p.k)), nil
}

// costedPair is a system with an objective: the paper's if costs is nil, and otherwise
// a price for each α_m and β_(m+1), by rising m.
type costedPair struct {
	pair
	costs []int
}

func (c costedPair) String() string { return fmt.Sprintf("%v with the costs %v", c.pair, c.costs) }

// costedPairs has every pair with the paper's objective, and then random objectives,
// which reach other corners of the feasible region.
func costedPairs(quick, deep, limit int) func(*scope) ([]space[costedPair], error) {
	return func(s *scope) ([]space[costedPair], error) {
		pairs, err := s.pairs(quick, deep, limit)
		all := space[costedPair]{label: pairs.label, description: pairs.description, size: pairs.size}
		all.walk = func(from, to int64) iter.Seq2[int64, costedPair] {
			return func(yield func(int64, costedPair) bool) {
				pairs.walk(from, to)(func(index int64, p pair) bool { return yield(index, costedPair{pair: p}) })
			}
		}
		largest := s.depth(quick-2, quick)
		random := sampled(s, s.pairTrials(100, 5000), fmt.Sprintf("n ≤ %d and a random cost for each α and β", largest), func(r *rand.Rand) costedPair {
			n := 3 + r.IntN(largest-2)
			c := costedPair{pair: pair{n, 1 + r.IntN(n-1)}}
			for range 2 * (c.n - c.k) {
				c.costs = append(c.costs, 1+r.IntN(1<<r.IntN(10)))
			}
			return c
		})
		return []space[costedPair]{all, random}, err
	}
}

// optimise returns an optimal plan, and the values of its objectives.
func (c costedPair) optimise(ctx context.Context, a *auditor, method lp.Method) (protect.Plan, []rat.Rat, error) {
	if c.costs == nil {
		plan, err := a.optimalPlan(ctx, c.pair, method)
		if err != nil {
			return plan, nil, err
		}
		return plan, []rat.Rat{plan.Bandwidth(), plan.Storage()}, nil
	}
	q, err := c.protection()
	if err != nil {
		return protect.Plan{}, nil, err
	}
	program, err := q.Program(ctx, method)
	if err != nil {
		return protect.Plan{}, nil, err
	}
	var objective model.Expr
	for i := range c.n - c.k {
		objective = objective.Plus(rat.Int(c.costs[2*i]), program.Alpha(c.k+i)).Plus(rat.Int(c.costs[2*i+1]), program.Beta(c.k+i+1))
	}
	program.SetObjective(model.Minimize, objective)
	solution, err := a.solver.Solve(ctx, program.Program)
	if err != nil {
		return protect.Plan{}, nil, err
	}
	if solution.Status != model.Optimal {
		return protect.Plan{}, nil, fmt.Errorf("%w: %v has an optimum, but the program is %s", model.ErrDisagreement, c, solution.Status)
	}
	plan, err := program.Plan(solution.Values)
	return plan, []rat.Rat{solution.Objective}, err
}

func testEssentialCuts(ctx context.Context, a *auditor, c costedPair) (outcome, error) {
	_, full, err := c.optimise(ctx, a, lp.Full)
	if err != nil {
		return outside, err
	}
	plan, reduced, err := c.optimise(ctx, a, lp.Reduced)
	if err != nil {
		return outside, err
	}
	essential := 0
	for cut := range cuts.All(plan.System()) {
		if slices.Contains(cut.Crossings, cut.Survivors) {
			essential++
		}
	}
	least, err := cuts.Scan(ctx, plan, cuts.ScanOptions{Jobs: 1})
	violated := slices.ContainsFunc(least, func(l cuts.Least) bool { return l.Capacity.Cmp(rat.Int(1)) < 0 })
	failures := c.n - c.k
	return passedIf(slices.EqualFunc(full, reduced, rat.Rat.Equal) && !violated && 2*essential == failures*(failures+3)), err
}

func testMaxFlow(ctx context.Context, a *auditor, c costedPair) (outcome, error) {
	plan, _, err := c.optimise(ctx, a, lp.Reduced)
	if err != nil {
		return outside, err
	}
	keeps, err := keepsFile(ctx, plan)
	return passedIf(keeps), err
}

func testClosedForm(ctx context.Context, a *auditor, p pair) (outcome, error) {
	solved, err := a.optimalPlan(ctx, p, lp.Reduced)
	if err != nil {
		return outside, err
	}
	formula, err := a.optimalPlan(ctx, p, lp.Formula)
	if err != nil {
		return outside, err
	}
	return passedIf(solved.Bandwidth().Equal(protect.ClosedFormBandwidth(solved.System())) && solved.Equal(formula)), nil
}

func testStrategies(ctx context.Context, _ *auditor, p pair) (outcome, error) {
	q, err := p.protection()
	if err != nil {
		return outside, err
	}
	ms, mrb := protect.MinimumStorage(q.System), protect.MinimumRepairBandwidth(q.System)
	for _, plan := range []protect.Plan{ms, mrb} {
		keeps, err := keepsFile(ctx, plan)
		if err != nil {
			return outside, err
		}
		// A flow never exceeds the file, so only the cuts can show that something is spare.
		weakest, err := cuts.Weakest(ctx, plan)
		if err != nil {
			return outside, err
		}
		if !keeps || slices.ContainsFunc(weakest, func(b cuts.Bottleneck) bool { return !b.Capacity.Equal(rat.Int(1)) }) {
			return failed, nil
		}
	}
	for m := p.k; m < p.n; m++ {
		code, err := regen.New(m, m)
		if err != nil {
			return outside, err
		}
		atMSR := ms.Alpha(m).Equal(code.MSR().Alpha) && ms.Traffic(m+1).Equal(code.Bandwidth(code.MSR()))
		atMBR := mrb.Alpha(m).Equal(code.MBR().Alpha) && (m == p.k || mrb.Traffic(m).Equal(code.Bandwidth(code.MBR())))
		if !atMSR || !atMBR {
			return failed, nil
		}
	}
	return passed, nil
}

package verify

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// strategies holds the paper's three plans for one system.
type strategies struct{ op, mrb, ms protect.Plan }

func (best optima) strategies(p pair) (strategies, error) {
	op, err := best(p)
	if err != nil {
		return strategies{}, err
	}
	return strategies{op, protect.MinimumRepairBandwidth(op.System()), protect.MinimumStorage(op.System())}, nil
}

func (s strategies) table() Table {
	return stagesTable("The plans for "+s.op.System().String(), []string{"OP", "MRB", "MS"}, s.op, s.mrb, s.ms)
}

// demand is one part of a claim about the strategies.
type demand struct {
	claimed string
	met     bool
}

// meets judges the demands, and describes the first that is not met.
func (s strategies) meets(p pair, demands ...demand) (outcome, Counterexample, error) {
	for _, d := range demands {
		if !d.met {
			return failed, Counterexample{
				Instance: p.instance(),
				Claimed:  d.claimed,
				Actual:   fmt.Sprintf("OP has δ = %v and σ = %v", s.op.Bandwidth(), s.op.Storage()),
				Summary:  fmt.Sprintf("%v: not %s", p, d.claimed),
				Steps:    []string{"δ is the sum of what a strategy sends, and σ the sum of the nodes times what each stores."},
				Tables:   []Table{s.table()},
				Replay:   protectCommand(p),
			}, nil
		}
	}
	return passed, Counterexample{}, nil
}

func judgeFigure2a(ctx context.Context, best optima, p pair) (outcome, Counterexample, error) {
	s, err := best.strategies(p)
	if err != nil {
		return outside, Counterexample{}, err
	}
	keep := true
	for _, plan := range []protect.Plan{s.op, s.mrb, s.ms} {
		keeps, err := keepsFile(ctx, plan)
		if err != nil {
			return outside, Counterexample{}, err
		}
		keep = keep && keeps
	}
	op, mrb := s.op.Bandwidth(), s.mrb.Bandwidth()
	return s.meets(p,
		demand{"max-flow ≥ 1", keep},
		demand{"OP ≤ MRB ≤ MS", op.Cmp(mrb) <= 0 && mrb.Cmp(s.ms.Bandwidth()) <= 0},
		demand{"OP < MRB just for k = 3..8", (op.Cmp(mrb) < 0) == (3 <= p.k && p.k <= 8)})
}

func figure2aEvidence(ctx context.Context, a *auditor) ([]Table, error) {
	table := Table{
		Title:   "Every k at n = 10. The flow is the least maximum flow of any stage under OP.",
		Columns: []string{"k", "flow", "δ of OP", "δ of MRB", "δ of MS", "σ of OP", "σ of MRB", "σ of MS"},
	}
	for _, p := range atTen() {
		s, err := a.optima(ctx, lp.Full).strategies(p)
		if err != nil {
			return nil, err
		}
		flow, err := leastFlow(ctx, s.op)
		if err != nil {
			return nil, err
		}
		table.add(p.k, flow, s.op.Bandwidth(), s.mrb.Bandwidth(), s.ms.Bandwidth(), s.op.Storage(), s.mrb.Storage(), s.ms.Storage())
	}
	return []Table{table}, nil
}

func judgeMRBOptimal(_ context.Context, best optima, p pair) (outcome, Counterexample, error) {
	if p.k > 2 {
		return outside, Counterexample{}, nil
	}
	s, err := best.strategies(p)
	if err != nil {
		return outside, Counterexample{}, err
	}
	return s.meets(p,
		demand{"δ of MRB = δ of OP", s.op.Bandwidth().Equal(s.mrb.Bandwidth())},
		demand{"the same plan", p.k == 2 || s.op.Equal(s.mrb)})
}

func judgeOutperforms(_ context.Context, best optima, p pair) (outcome, Counterexample, error) {
	s, err := best.strategies(p)
	if err != nil {
		return outside, Counterexample{}, err
	}
	return s.meets(p,
		demand{"δ of OP ≤ δ of MRB", s.op.Bandwidth().Cmp(s.mrb.Bandwidth()) <= 0},
		demand{"σ of OP ≤ σ of MRB", s.op.Storage().Cmp(s.mrb.Storage()) <= 0},
		demand{"α_k of OP = α_k of MS", s.op.Alpha(p.k).Equal(s.ms.Alpha(p.k))},
		demand{"α_k of OP < α_k of MRB", p.k == 1 || s.op.Alpha(p.k).Cmp(s.mrb.Alpha(p.k)) < 0})
}

func judgeFigure3(_ context.Context, best optima, p pair) (outcome, Counterexample, error) {
	s, err := best.strategies(p)
	if err != nil {
		return outside, Counterexample{}, err
	}
	early := func(plan protect.Plan) rat.Rat { return plan.Traffic(p.n).Add(plan.Traffic(p.n - 1)) }
	demands := []demand{{"more early traffic than MRB", early(s.op).Cmp(early(s.mrb)) > 0}}
	for stage := p.n; stage > p.k; stage-- {
		rise := func(plan protect.Plan) rat.Rat { return plan.Alpha(stage - 1).Sub(plan.Alpha(stage)) }
		if stage > p.n-2 {
			demands = append(demands, demand{"a faster rise than MS", rise(s.op).Cmp(rise(s.ms)) > 0})
		} else {
			demands = append(demands, demand{"the least late traffic", s.op.Traffic(stage).Cmp(rat.Min(s.mrb.Traffic(stage), s.ms.Traffic(stage))) < 0})
		}
	}
	return s.meets(p, demands...)
}

func figure3Evidence(ctx context.Context, a *auditor) ([]Table, error) {
	s, err := a.optima(ctx, lp.Reduced).strategies(pair{10, 5})
	if err != nil {
		return nil, err
	}
	return []Table{s.table()}, nil
}

func judgeFigure2b(_ context.Context, best optima, p pair) (outcome, Counterexample, error) {
	next := pair{p.n + 1, p.k + 1}
	small, err := best(p)
	if err != nil {
		return outside, Counterexample{}, err
	}
	large, err := best(next)
	if err != nil {
		return outside, Counterexample{}, err
	}
	before, after := small.Bandwidth(), large.Bandwidth()
	o := strictlyLess(after.Cmp(before))
	if o == passed {
		return o, Counterexample{}, nil
	}
	c := Counterexample{
		Instance: p.instance(),
		Claimed:  fmt.Sprintf("δ(%d,%d) < δ(%d,%d)", next.n, next.k, p.n, p.k),
		Actual:   fmt.Sprintf("δ(%d,%d) = %v, δ(%d,%d) = %v", p.n, p.k, before, next.n, next.k, after),
		Tables:   []Table{stagesTable("OP for "+small.System().String(), []string{"OP"}, small), stagesTable("OP for "+large.System().String(), []string{"OP"}, large)},
		Replay:   protectCommand(p) + "; " + protectCommand(next),
	}
	c.Summary = c.Actual
	if p.n-p.k == 1 {
		c.stepf("The node that fails holds 1/n of the file, which no other node has.")
		c.stepf("It must send that to the other n−1, so β_n = 1/(n(n−1)) is needed, and it is enough.")
		c.stepf("Nobody knows which node will fail, so all send: δ = n(n−1)β_n = 1, whatever n is.")
	}
	return o, c, nil
}

func judgeLargerN(ctx context.Context, best optima, p pair) (outcome, Counterexample, error) {
	if p.n-p.k > 1 {
		return judgeFigure2b(ctx, best, p)
	}
	s, err := best.strategies(p)
	if err != nil {
		return outside, Counterexample{}, err
	}
	return s.meets(p, demand{"δ = 1", s.op.Bandwidth().Equal(rat.Int(1))})
}

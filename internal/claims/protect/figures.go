package protect

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

func (s strategies) table() audit.Table {
	return planTable("The plans for "+s.OP.System().String(), []string{"OP", "MRB", "MS"}, s.OP, s.MRB, s.MS)
}

// clause is one part of a claim about the strategies.
type clause struct {
	claimed string
	holds   bool
}

// judge describes the first clause that does not hold.
func (s strategies) judge(sentence printedSentence, clauses ...clause) finding {
	for _, c := range clauses {
		if c.holds {
			continue
		}
		return finding{audit.Failed, audit.Counterexample{
			Instance:       s.Instance(),
			Claimed:        c.claimed,
			Actual:         fmt.Sprintf("OP has δ = %v and σ = %v", s.OP.Bandwidth(), s.OP.Storage()),
			Summary:        fmt.Sprintf("%v: not %s", s.pair, c.claimed),
			Steps:          []string{"δ is the sum of what a strategy sends, and σ the sum of the nodes times what each stores."},
			Tables:         []audit.Table{s.table()},
			Replay:         replay(s.pair),
			Transcriptions: s.transcribed(false, sentence),
		}}
	}
	return finding{outcome: audit.Passed}
}

func figure2a(ctx context.Context, best optima, p pair) (finding, error) {
	s, err := best.at(ctx, p)
	if err != nil {
		return finding{}, err
	}
	keep, err := keepFile(ctx, s.OP, s.MRB, s.MS)
	if err != nil {
		return finding{}, err
	}
	op, mrb, ms := s.OP.Bandwidth(), s.MRB.Bandwidth(), s.MS.Bandwidth()
	return s.judge(printedFigure2a,
		clause{"max-flow ≥ 1", keep},
		clause{"OP ≤ MRB ≤ MS", op.Cmp(mrb) <= 0 && mrb.Cmp(ms) <= 0},
		clause{"OP < MRB just for k = 3..8", (op.Cmp(mrb) < 0) == (3 <= p.K && p.K <= 8)},
	), nil
}

func figure2aEvidence(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
	table := audit.Table{
		Title:   "Every k at n = 10. The flow is the least maximum flow of any stage under OP.",
		Columns: []string{"k", "flow", "δ of OP", "δ of MRB", "δ of MS", "σ of OP", "σ of MRB", "σ of MS"},
	}
	comparison := Comparison{Method: lp.Full, Solver: tabulate.With(a.Solver), Size: rat.Int(1)}
	for _, p := range evaluationPairs() {
		system, err := protect.New(p.N, p.K)
		if err != nil {
			return nil, err
		}
		row, err := comparison.totalsRow(ctx, lp.Protection{System: system}, true)
		if err != nil {
			return nil, err
		}
		table.Add(rat.Int(p.K), row.MaxFlow.OP,
			row.OP.Bandwidth, row.MRB.Bandwidth, row.MS.Bandwidth,
			row.OP.Storage, row.MRB.Storage, row.MS.Storage)
	}
	return []audit.Table{table}, nil
}

func mrbIsOptimal(ctx context.Context, best optima, p pair) (finding, error) {
	if p.K > 2 {
		return finding{outcome: audit.Outside}, nil
	}
	s, err := best.at(ctx, p)
	if err != nil {
		return finding{}, err
	}
	return s.judge(printedMRBOptimal,
		clause{"δ of MRB = δ of OP", s.OP.Bandwidth().Equal(s.MRB.Bandwidth())},
		clause{"the same plan", p.K == 2 || s.OP.Equal(s.MRB)},
	), nil
}

func opOutperforms(ctx context.Context, best optima, p pair) (finding, error) {
	s, err := best.at(ctx, p)
	if err != nil {
		return finding{}, err
	}
	return s.judge(printedOutperforms,
		clause{"δ of OP ≤ δ of MRB", s.OP.Bandwidth().Cmp(s.MRB.Bandwidth()) <= 0},
		clause{"σ of OP ≤ σ of MRB", s.OP.Storage().Cmp(s.MRB.Storage()) <= 0},
		clause{"α_k of OP = α_k of MS", s.OP.Alpha(p.K).Equal(s.MS.Alpha(p.K))},
		clause{"α_k of OP < α_k of MRB", p.K == 1 || s.OP.Alpha(p.K).Cmp(s.MRB.Alpha(p.K)) < 0},
	), nil
}

func figure3(ctx context.Context, best optima, p pair) (finding, error) {
	s, err := best.at(ctx, p)
	if err != nil {
		return finding{}, err
	}
	early := func(plan protect.Plan) rat.Rat { return plan.Traffic(p.N).Add(plan.Traffic(p.N - 1)) }
	clauses := []clause{{"more early traffic than MRB", early(s.OP).Cmp(early(s.MRB)) > 0}}
	for _, stage := range []int{p.N, p.N - 1} {
		rise := func(plan protect.Plan) rat.Rat { return plan.Alpha(stage - 1).Sub(plan.Alpha(stage)) }
		clauses = append(clauses, clause{"a faster rise than MS", rise(s.OP).Cmp(rise(s.MS)) > 0})
	}
	for stage := p.N - 2; stage > p.K; stage-- {
		others := rat.Min(s.MRB.Traffic(stage), s.MS.Traffic(stage))
		clauses = append(clauses, clause{"the least late traffic", s.OP.Traffic(stage).Cmp(others) < 0})
	}
	return s.judge(printedFigure3ab, clauses...), nil
}

func figure3Evidence(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
	s, err := optima{a, lp.Reduced}.at(ctx, figure3Pair)
	if err != nil {
		return nil, err
	}
	return []audit.Table{s.table()}, nil
}

func figure2b(ctx context.Context, best optima, p pair) (finding, error) {
	next := pair{N: p.N + 1, K: p.K + 1}
	small, err := best.at(ctx, p)
	if err != nil {
		return finding{}, err
	}
	large, err := best.at(ctx, next)
	if err != nil {
		return finding{}, err
	}
	before, after := small.OP.Bandwidth(), large.OP.Bandwidth()
	outcome := audit.StrictlyLess(after.Cmp(before))
	if outcome == audit.Passed {
		return finding{outcome: outcome}, nil
	}
	actual := fmt.Sprintf("δ(%d,%d) = %v, δ(%d,%d) = %v", p.N, p.K, before, next.N, next.K, after)
	example := audit.Counterexample{
		Instance: p.Instance(),
		Claimed:  fmt.Sprintf("δ(%d,%d) < δ(%d,%d)", next.N, next.K, p.N, p.K),
		Actual:   actual,
		Summary:  actual,
		Replay:   replay(p) + "; " + replay(next),
	}
	const says = "a smaller δ at the greater n, which is %t"
	literal := notPrinted
	if covered, holds := printedFigure2b(rawPlan(small.OP), rawPlan(large.OP)); covered {
		literal = fmt.Sprintf(says, holds)
	}
	example.Transcriptions = audit.Transcribed(fmt.Sprintf(says, false), literal)
	for _, plan := range []protect.Plan{small.OP, large.OP} {
		example.Tables = append(example.Tables, planTable("OP for "+plan.System().String(), []string{"OP"}, plan))
	}
	if p.N-p.K == 1 {
		example.Stepf("The node that fails holds 1/n of the file, which no other node has.")
		example.Stepf("It must send that to the other n−1, so β_n = 1/(n(n−1)) is needed, and it is enough.")
		example.Stepf("Nobody knows which node will fail, so all send: δ = n(n−1)β_n = 1, whatever n is.")
	}
	return finding{outcome, example}, nil
}

func largerNSendsLess(ctx context.Context, best optima, p pair) (finding, error) {
	if p.N-p.K > 1 {
		return figure2b(ctx, best, p)
	}
	s, err := best.at(ctx, p)
	if err != nil {
		return finding{}, err
	}
	return s.judge(printedOneFailure, clause{"δ = 1", s.OP.Bandwidth().Equal(rat.Int(1))}), nil
}

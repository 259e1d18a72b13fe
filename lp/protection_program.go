package lp

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

const (
	// maxDenseFailures is where essential cuts switch from the paper's variables, with up
	// to n − k + 1 terms a row, to running sums, with four.
	maxDenseFailures = 60
	// MaxWrittenFailures is the largest n − k of a Program or Certificate: two million essential cuts.
	MaxWrittenFailures = 2000
)

// The families that no Rule names.
const (
	slopeFamily = "slope"
	levelFamily = "level"
)

// ProtectionProgram is a Protection as a program that minimises the first objective.
// Its variables count fractions of the file or, if there are packets, packets.
type ProtectionProgram struct {
	*model.Program

	problem     Protection
	size        rat.Rat
	alpha, beta []model.Var // from n down
	// With running sums, slope holds g_m = Σ β_q and level f_m = Σ (q−m)β_q over q > m, from n−1 down.
	slope, level []model.Var
	cuts         *model.Family
	row          model.Expr
}

// Program returns q with all its rows written out: every cut for Full and Stream, and the
// essential ones otherwise. Beyond 60 failures the essential cuts use running sums of β as
// extra variables, which keeps them to four terms each; the limit is 2000 failures.
func (q Protection) Program(ctx context.Context, method Method) (*ProtectionProgram, error) {
	switch method {
	case Stream:
		method = Full
	case Auto, Formula, "":
		method = Reduced
	}
	if err := q.limitFailures("writing out its cuts", MaxWrittenFailures, "use a smaller n or a larger k"); err != nil {
		return nil, err
	}
	if _, err := q.Choose(ctx, method); err != nil {
		return nil, err
	}
	p := q.withoutCuts()
	if method == Full {
		return p, p.addAllCuts(ctx)
	}
	for essential := range cuts.Essentials(q.System) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.addEssential(essential)
	}
	return p, nil
}

// Alpha returns the variable α_m, for k ≤ m ≤ n.
func (p *ProtectionProgram) Alpha(m int) model.Var { return p.alpha[p.problem.System.N()-m] }

// Beta returns the variable β_s, for k < s ≤ n.
func (p *ProtectionProgram) Beta(s int) model.Var { return p.beta[p.problem.System.N()-s] }

// Bandwidth returns the first objective: δ, weighted if the problem has weights.
func (p *ProtectionProgram) Bandwidth() model.Expr {
	var sum model.Expr
	for i, beta := range p.beta {
		sum = sum.Plus(p.problem.Price(p.problem.System.N()-i), beta)
	}
	return slices.Clip(sum)
}

// Storage returns the second objective, σ.
func (p *ProtectionProgram) Storage() model.Expr {
	var sum model.Expr
	for i, alpha := range p.alpha {
		sum = sum.Plus(rat.Int(p.problem.System.N()-i), alpha)
	}
	return slices.Clip(sum)
}

// Plan reads the plan from a solution's Values.
func (p *ProtectionProgram) Plan(values []rat.Rat) (protect.Plan, error) {
	if len(values) < len(p.Variables()) {
		return protect.Plan{}, fmt.Errorf("%d values are no solution to a program with %d variables", len(values), len(p.Variables()))
	}
	amounts := func(vars []model.Var) []rat.Rat {
		result := make([]rat.Rat, len(vars))
		for i, v := range vars {
			result[i] = values[v].Quo(p.size)
		}
		return result
	}
	return protect.NewPlan(p.problem.System, amounts(p.alpha), amounts(p.beta))
}

func (q Protection) withoutCuts() *ProtectionProgram {
	n, k := q.System.N(), q.System.K()
	p := &ProtectionProgram{Program: model.New(fmt.Sprintf("protect_%d_%d", n, k)), problem: q, size: rat.Int(max(q.Packets, 1))}
	amount := func(name string, nodes int, size float64) model.Var {
		v := model.Variable{Name: fmt.Sprintf("%s_%d", name, nodes), Lower: model.At(rat.Rat{}), Integer: q.Packets != 0}
		if !v.Integer {
			v.Magnitude = size
		}
		return p.Add(v)
	}
	for m := n; m >= k; m-- {
		p.alpha = append(p.alpha, amount("alpha", m, magnitude(m, 1)))
	}
	for s := n; s > k; s-- {
		p.beta = append(p.beta, amount("beta", s, magnitude(s, 2)))
	}
	start := model.At(p.size.Quo(rat.Int(n)))
	p.SetBounds(p.Alpha(n), start, start)
	p.SetObjective(model.Minimize, p.Bandwidth())

	p.cuts = p.Family(string(CutRule), "a cut between the source and m survivors carries the whole file")
	growth := p.Family(string(GrowthRule), "a node stores no more than it had and received")
	for m := n - 1; m >= k; m-- {
		growth.Add(model.Sum(p.Alpha(m+1)).Plus(rat.Int(m), p.Beta(m+1)).Plus(rat.Int(-1), p.Alpha(m)), model.AtLeast, rat.Rat{}, m)
	}
	send := p.Family(string(SendRule), "a node sends no more than it stores")
	for s := n; s > k; s-- {
		send.Add(model.Sum(p.Alpha(s)).Plus(rat.Int(-1), p.Beta(s)), model.AtLeast, rat.Rat{}, s)
	}
	if q.MaxStageTraffic.Finite {
		p.limitTraffic(nil, q.MaxStageTraffic.Value.Mul(p.size))
	}
	if q.MaxStorage.Finite {
		p.Family(string(StorageRule), "the storage of all stages stays within its budget").
			Add(p.Storage(), model.AtMost, q.MaxStorage.Value.Mul(p.size))
	}
	return p
}

// magnitude is the scale of an amount that shrinks like nodes^−power. Neighbouring cuts differ
// by a share of about 1/nodes², which falls below a floating-point engine's tolerance at a
// few thousand nodes. Understating the scale widens those gaps for it.
func magnitude(nodes int, power float64) float64 {
	const finer = 128
	return math.Pow(float64(nodes), -power) / finer
}

// limitTraffic adds "traffic + extra ≤ limit" for every stage.
func (p *ProtectionProgram) limitTraffic(extra model.Expr, limit rat.Rat) {
	traffic := p.Family(string(TrafficRule), "one stage's traffic stays within its budget")
	for s := p.problem.System.N(); s > p.problem.System.K(); s-- {
		traffic.Add(slices.Clip(extra).Plus(links(s), p.Beta(s)), model.AtMost, limit, s)
	}
}

// addAllCuts names a cut by m and its place in c(n,m), from 1.
func (p *ProtectionProgram) addAllCuts(ctx context.Context) error {
	const pollEvery = 1 << 12
	rows, terms := 0, 0
	for cut := range cuts.All(p.problem.System) {
		if rows++; rows%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for term := range cut.Terms() {
			terms += int(min(term.Alpha, 1) + min(term.Beta, 1))
		}
	}
	p.Reserve(rows, terms)
	survivors, place := 0, 0
	for cut := range cuts.All(p.problem.System) {
		if cut.Survivors != survivors {
			survivors, place = cut.Survivors, 0
		}
		if place++; place%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		p.addCut(cut, place)
	}
	return nil
}

// addCut adds a cut in the paper's variables, in their order, which spares the row a sort.
func (p *ProtectionProgram) addCut(cut cuts.Cut, label int) {
	p.row = p.row[:0]
	for i, j := range cut.Crossings {
		if j != 0 {
			p.row = p.row.Plus(rat.Int(j), p.alpha[i])
		}
	}
	need := p.size
	if len(p.row) == 1 && p.problem.Packets != 0 {
		// Every coefficient is a multiple of m, so in whole packets the capacity is one too.
		need = need.Quo(rat.Int(cut.Survivors)).Ceil().Mul(rat.Int(cut.Survivors))
	}
	for term := range cut.Terms() {
		if term.Beta != 0 {
			p.row = p.row.Plus(rat.Int(term.Beta), p.Beta(term.Nodes))
		}
	}
	p.cuts.Add(p.row, model.AtLeast, need, cut.Survivors, label)
}

// addEssential names the cut by m and p. With running sums, Σ (q−m)β_q over m < q ≤ p
// is f_m − f_p − (p−m)·g_p.
func (p *ProtectionProgram) addEssential(cut cuts.Essential) {
	system := p.problem.System
	if system.Failures() <= maxDenseFailures {
		p.addCut(cut.Cut(system), cut.Stage)
		return
	}
	if p.level == nil {
		p.addRunningSums()
	}
	n, m, stage := system.N(), rat.Int(cut.Survivors), cut.Stage
	p.row = p.row[:0].Plus(m, p.Alpha(stage)).Plus(m, p.level[n-1-cut.Survivors])
	if stage < n {
		p.row = p.row.Plus(m.Neg(), p.level[n-1-stage]).Plus(m.Mul(rat.Int(cut.Survivors-stage)), p.slope[n-1-stage])
	}
	p.cuts.Add(p.row, model.AtLeast, p.size, cut.Survivors, stage)
}

func (p *ProtectionProgram) addRunningSums() {
	slopes := p.Family(slopeFamily, "g_m is the sum of beta_q over q > m")
	levels := p.Family(levelFamily, "f_m is the sum of (q - m) beta_q over q > m")
	minus := rat.Int(-1)
	for i, beta := range p.beta {
		m := p.problem.System.N() - 1 - i
		g := p.Add(model.Variable{Name: fmt.Sprintf("g_%d", m), Magnitude: magnitude(m, 2)})
		f := p.Add(model.Variable{Name: fmt.Sprintf("f_%d", m), Magnitude: magnitude(m, 1)})
		slope, level := model.Sum(g).Plus(minus, beta), model.Sum(f).Plus(minus, g)
		if i > 0 {
			slope, level = slope.Plus(minus, p.slope[i-1]), level.Plus(minus, p.level[i-1])
		}
		slopes.Add(slope, model.Equal, rat.Rat{}, m)
		levels.Add(level, model.Equal, rat.Rat{}, m)
		p.slope, p.level = append(p.slope, g), append(p.level, f)
	}
}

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

const cutMeaning = "a cut between the source and m survivors carries the whole file"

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
	p.addRunningSums()
	for essential := range cuts.Essentials(q.System) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.cuts.Require(p.essential(essential), essential.Survivors, essential.Stage)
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
		sum = append(sum, beta.Times(p.problem.Price(p.problem.System.N()-i)))
	}
	return slices.Clip(sum)
}

// Storage returns the second objective, σ.
func (p *ProtectionProgram) Storage() model.Expr {
	var sum model.Expr
	for i, alpha := range p.alpha {
		sum = append(sum, alpha.Times(rat.Int(p.problem.System.N()-i)))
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

	p.cuts = p.Family(string(CutRule), cutMeaning)
	growth := p.Family(string(GrowthRule), "a node stores no more than it had and received")
	for m := n - 1; m >= k; m-- {
		received := p.Beta(m + 1).Times(rat.Int(m))
		growth.Require(model.GE(model.Total(p.Alpha(m+1), received), p.Alpha(m)), m)
	}
	send := p.Family(string(SendRule), "a node sends no more than it stores")
	for s := n; s > k; s-- {
		send.Require(model.GE(p.Alpha(s), p.Beta(s)), s)
	}
	if q.MaxStageTraffic.Finite {
		traffic := p.Family(string(TrafficRule), "one stage's traffic stays within its budget")
		for s := n; s > k; s-- {
			traffic.Require(model.LE(p.Beta(s).Times(links(s)), p.files(q.MaxStageTraffic.Value)), s)
		}
	}
	if q.MaxStorage.Finite {
		storage := p.Family(string(StorageRule), "the storage of all stages stays within its budget")
		storage.Require(model.LE(p.Storage(), p.files(q.MaxStorage.Value)))
	}
	return p
}

// files returns that many times the file, in the variables' unit.
func (p *ProtectionProgram) files(count rat.Rat) model.Side { return model.Constant(count.Mul(p.size)) }

// magnitude is the scale of an amount that shrinks like nodes^−power. Neighbouring cuts differ
// by a share of about 1/nodes², which falls below a floating-point engine's tolerance at a
// few thousand nodes. Understating the scale widens those gaps for it.
func magnitude(nodes int, power float64) float64 {
	const finer = 128
	return math.Pow(float64(nodes), -power) / finer
}

// addAllCuts names a cut by m and its place in c(n,m), from 1.
func (p *ProtectionProgram) addAllCuts(ctx context.Context) error {
	const pollEvery = 1 << 12
	rows, terms := 0, 0
	for cut := range cuts.All(p.problem.System) {
		rows++
		if rows%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		for term := range cut.Terms() {
			terms += int(min(term.Alpha, 1) + min(term.Beta, 1))
		}
	}
	p.Reserve(rows, terms)
	survivors, place := 0, 0
	buffer := make(model.Expr, 0, len(p.Variables()))
	for cut := range cuts.All(p.problem.System) {
		if cut.Survivors != survivors {
			survivors, place = cut.Survivors, 0
		}
		place++
		if place%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		p.cuts.Require(p.cut(cut, buffer), cut.Survivors, place)
	}
	return nil
}

// cut says that a cut carries the file. It builds the terms in buffer, in the order of the
// variables, which spares the row a sort.
func (p *ProtectionProgram) cut(cut cuts.Cut, buffer model.Expr) model.Constraint {
	capacity := buffer[:0]
	for i, j := range cut.Crossings {
		if j != 0 {
			capacity = append(capacity, p.alpha[i].Times(rat.Int(j)))
		}
	}
	need := p.size
	if len(capacity) == 1 && p.problem.Packets != 0 {
		// Every coefficient is a multiple of m, so in whole packets the capacity is one too.
		m := rat.Int(cut.Survivors)
		need = need.Quo(m).Ceil().Mul(m)
	}
	for term := range cut.Terms() {
		if term.Beta != 0 {
			capacity = append(capacity, p.Beta(term.Nodes).Times(rat.Int(term.Beta)))
		}
	}
	return model.GE(capacity, model.Constant(need))
}

// essential is m·(α_p + Σ (q−m)β_q) ≥ 1, over m < q ≤ p. With running sums,
// that sum is f_m − f_p − (p−m)·g_p.
func (p *ProtectionProgram) essential(cut cuts.Essential) model.Constraint {
	if p.level == nil {
		return p.cut(cut.Cut(p.problem.System), nil)
	}
	m, stage := cut.Survivors, cut.Stage
	perNode := model.Sum(p.Alpha(stage), p.f(m))
	if stage < p.problem.System.N() {
		perNode = append(perNode, p.f(stage).Times(rat.Int(-1)), p.g(stage).Times(rat.Int(m-stage)))
	}
	return model.GE(perNode.Times(rat.Int(m)), model.Constant(p.size))
}

func (p *ProtectionProgram) g(m int) model.Var { return p.slope[p.problem.System.N()-1-m] }
func (p *ProtectionProgram) f(m int) model.Var { return p.level[p.problem.System.N()-1-m] }

// addRunningSums defines g and f, if essential cuts would be too long without them.
func (p *ProtectionProgram) addRunningSums() {
	n, k := p.problem.System.N(), p.problem.System.K()
	if n-k <= maxDenseFailures {
		return
	}
	slopes := p.Family(slopeFamily, "g_m is the sum of beta_q over q > m")
	levels := p.Family(levelFamily, "f_m is the sum of (q - m) beta_q over q > m")
	var gBefore, fBefore model.Expr // g_n and f_n are 0
	for m := n - 1; m >= k; m-- {
		g := p.Add(model.Variable{Name: fmt.Sprintf("g_%d", m), Magnitude: magnitude(m, 2)})
		f := p.Add(model.Variable{Name: fmt.Sprintf("f_%d", m), Magnitude: magnitude(m, 1)})
		slopes.Require(model.EQ(g, model.Total(gBefore, p.Beta(m+1))), m)
		levels.Require(model.EQ(f, model.Total(fBefore, g)), m)
		p.slope, p.level = append(p.slope, g), append(p.level, f)
		gBefore, fBefore = model.Sum(g), model.Sum(f)
	}
}

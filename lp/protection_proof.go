package lp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// Rule is a kind of constraint of a Protection, and the name of its family of rows.
type Rule string

// The rules, each written as an inequality with ≥.
const (
	// CutRule is the essential cut m·(α_p + Σ (q−m)β_q over m < q ≤ p) ≥ 1.
	CutRule Rule = "cut"
	// GrowthRule is α_(m+1) + m·β_(m+1) − α_m ≥ 0.
	GrowthRule Rule = "growth"
	// SendRule is α_m − β_m ≥ 0.
	SendRule Rule = "send"
	// TrafficRule is −m(m−1)β_m ≥ −MaxStageTraffic.
	TrafficRule Rule = "traffic"
	// StorageRule is −σ ≥ −MaxStorage.
	StorageRule Rule = "storage"
)

// Constraint is one instance of a Rule.
type Constraint struct {
	Rule Rule
	// Nodes is the rule's m, and Stage its p. Each is 0 where the rule has none.
	Nodes, Stage int
}

// Step is a constraint times a multiplier that is not negative.
type Step struct {
	Constraint
	Multiplier rat.Rat
}

// Proof is a dual solution: steps whose sum bounds the objective, or contradicts itself.
// It is the same kind of thing for every method, as any cut is a mean of essential ones.
type Proof []Step

// Inequality is Σ Alpha[i]·α_(n−i) + Σ Beta[i]·β_(n−i) ≥ AtLeast.
type Inequality struct {
	Alpha, Beta []rat.Rat
	AtLeast     rat.Rat
}

// Sum adds up a proof's steps, in time linear in n − k and their number. It works from the
// definitions of the rules alone, and so checks the program's rows as well as the solver.
func (q Protection) Sum(ctx context.Context, proof Proof) (Inequality, error) {
	if err := q.validate(); err != nil {
		return Inequality{}, err
	}
	n, k := q.System.N(), q.System.K()
	sum := Inequality{Alpha: make([]rat.Rat, n-k+1), Beta: make([]rat.Rat, n-k)}
	add := func(to []rat.Rat, nodes int, amount rat.Rat) { to[n-nodes] = to[n-nodes].Add(amount) }
	// A cut adds weight·(s − m) to β_s from s = p down to m + 1. These mark where that starts and ends.
	slopes, offsets := make([]rat.Rat, n-k+1), make([]rat.Rat, n-k+1)
	sides := make([]rat.Rat, len(proof))
	var storage rat.Rat
	for i, step := range proof {
		if err := ctx.Err(); err != nil {
			return Inequality{}, err
		}
		if step.Multiplier.Sign() < 0 || !q.has(step.Constraint) {
			return Inequality{}, fmt.Errorf("step %d of the proof is not a constraint of %v with a multiplier of 0 or more", i+1, q.System)
		}
		m, y := step.Nodes, step.Multiplier
		switch step.Rule {
		case CutRule:
			weight := y.Mul(rat.Int(m))
			offset := weight.Mul(rat.Int(m))
			add(sum.Alpha, step.Stage, weight)
			add(slopes, step.Stage, weight)
			add(slopes, m, weight.Neg())
			add(offsets, step.Stage, offset.Neg())
			add(offsets, m, offset)
			sides[i] = y
		case GrowthRule:
			add(sum.Alpha, m+1, y)
			add(sum.Beta, m+1, y.Mul(rat.Int(m)))
			add(sum.Alpha, m, y.Neg())
		case SendRule:
			add(sum.Alpha, m, y)
			add(sum.Beta, m, y.Neg())
		case TrafficRule:
			add(sum.Beta, m, y.Mul(links(m)).Neg())
			sides[i] = y.Mul(q.MaxStageTraffic.Value).Neg()
		case StorageRule:
			storage = storage.Sub(y)
			sides[i] = y.Mul(q.MaxStorage.Value).Neg()
		}
	}
	var slope, offset rat.Rat
	for s := n; s >= k; s-- {
		add(sum.Alpha, s, storage.Mul(rat.Int(s)))
		if s > k {
			slope, offset = slope.Add(slopes[n-s]), offset.Add(offsets[n-s])
			add(sum.Beta, s, slope.Mul(rat.Int(s)).Add(offset))
		}
	}
	sum.AtLeast = combin.Sum(0, len(sides)-1, func(i int) rat.Rat { return sides[i] })
	return sum, ctx.Err()
}

func (q Protection) has(c Constraint) bool {
	n, k := q.System.N(), q.System.K()
	switch c.Rule {
	case CutRule:
		return k <= c.Nodes && c.Nodes < n && c.Nodes <= c.Stage && c.Stage <= n
	case GrowthRule:
		return k <= c.Nodes && c.Nodes < n
	case SendRule:
		return k < c.Nodes && c.Nodes <= n
	case TrafficRule:
		return k < c.Nodes && c.Nodes <= n && q.MaxStageTraffic.Finite
	}
	return c.Rule == StorageRule && q.MaxStorage.Finite
}

// blend is the objective bandwidth·(the first objective) + storage·σ.
type blend struct{ bandwidth, storage rat.Rat }

// bound returns the lower bound on the objective that the proof gives. The sum's coefficients
// must not exceed the objective's, as every variable but α_n can be anything from 0 up.
func (q Protection) bound(ctx context.Context, proof Proof, objective blend) (rat.Rat, error) {
	sum, err := q.Sum(ctx, proof)
	if err != nil {
		return rat.Rat{}, err
	}
	n := q.System.N()
	for s := n; s > q.System.K(); s-- {
		if sum.Beta[n-s].Cmp(objective.bandwidth.Mul(q.Price(s))) > 0 || sum.Alpha[n-s+1].Cmp(objective.storage.Mul(rat.Int(s-1))) > 0 {
			return rat.Rat{}, fmt.Errorf("%w: the proof for %v uses more of β_%d or α_%d than the objective has", model.ErrDisagreement, q.System, s, s-1)
		}
	}
	return sum.AtLeast.Add(objective.storage.Sub(sum.Alpha[0].Quo(rat.Int(n)))), nil
}

// confirm returns an error unless the proof bounds the objective by exactly that value.
func (q Protection) confirm(ctx context.Context, proof Proof, objective blend, value rat.Rat) error {
	bound, err := q.bound(ctx, proof, objective)
	if err == nil && !bound.Equal(value) {
		return fmt.Errorf("%w: the proof for %v gives %s, but the plan costs %s", model.ErrDisagreement, q.System, bound.Decimal(12), value.Decimal(12))
	}
	return err
}

// proof restates duals on the rows of solved, which is p or a copy with more of them.
// It splits each cut into the essential ones that it is a mean of.
func (p *ProtectionProgram) proof(solved *model.Program, duals []model.Multiplier) Proof {
	multipliers := make(map[Constraint]rat.Rat)
	for _, dual := range duals {
		family, indices := solved.Origin(dual.Row)
		switch rule := Rule(family.Name); rule {
		case CutRule:
			for _, term := range solved.AppendTerms(nil, dual.Row) {
				if i := int(term.Var - p.alpha[0]); i < len(p.alpha) {
					cut := Constraint{rule, indices[0], p.problem.System.N() - i}
					multipliers[cut] = multipliers[cut].Add(dual.Value.Mul(term.Coef).Quo(rat.Int(cut.Nodes)))
				}
			}
		case GrowthRule, SendRule:
			multipliers[Constraint{Rule: rule, Nodes: indices[0]}] = dual.Value
		case TrafficRule:
			multipliers[Constraint{Rule: rule, Nodes: indices[0]}] = dual.Value.Neg()
		case StorageRule:
			multipliers[Constraint{Rule: rule}] = dual.Value.Neg()
		}
	}
	proof := make(Proof, 0, len(multipliers))
	for constraint, multiplier := range multipliers {
		proof = append(proof, Step{constraint, multiplier})
	}
	order := []Rule{CutRule, GrowthRule, SendRule, TrafficRule, StorageRule}
	slices.SortFunc(proof, func(a, b Step) int {
		return cmp.Or(slices.Index(order, a.Rule)-slices.Index(order, b.Rule), b.Nodes-a.Nodes, b.Stage-a.Stage)
	})
	return proof
}

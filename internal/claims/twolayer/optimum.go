package twolayer

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/design"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

func pairsAndSample(s *audit.Scope) ([]audit.Space[pair], error) {
	all, err := s.Pairs(60, 300, twolayer.MaxNodes)
	all.Chunk = 64
	random := s.RandomPairs(200, 3000, s.Depth(60, 300)+1, s.Depth(1000, 2000))
	return []audit.Space[pair]{all, random}, err
}

// optimum is a design problem, solved by direct search.
type optimum struct {
	pair
	twolayer.Optimum
	system twolayer.System
	repair twolayer.Repair
}

func search(ctx context.Context, p pair, repair twolayer.Repair) (optimum, error) {
	system, err := twolayer.New(p.N, p.K)
	if err != nil {
		return optimum{}, err
	}
	found, err := system.Search(ctx, repair)
	return optimum{pair: p, Optimum: found, system: system, repair: repair}, err
}

// confirm returns model.ErrDisagreement unless the 0–1 program has the same optimum.
func (o optimum) confirm(ctx context.Context, solver model.Solver) (*design.Answer, error) {
	return design.Solve(ctx, design.Question{System: o.system, Repair: o.repair, Method: design.ILP, Solver: tabulate.With(solver)})
}

func (o optimum) exists() bool { return o.Feasible > 0 }

// baselines panics on parameters that are out of range, since claims choose their own.
func (o optimum) baselines(p, q int) twolayer.Baselines {
	baselines, err := o.system.Baselines(twolayer.Parameters{P: p, Q: q})
	if err != nil {
		panic(err)
	}
	return baselines
}

func (o optimum) msr() rat.Rat { return o.baselines(0, 0).MSR }

// pairAlignment is the overhead of group alignment with p = 2, its best group size.
func (o optimum) pairAlignment(q int) rat.Rat { return *o.baselines(2, q).GroupAlignment }

// alignmentLimits returns what basic alignment, and group alignment with groups of p, fall towards as q
// grows. Both are linear in 1/q, so their values at q = 1 and 2 tell.
func (o optimum) alignmentLimits(p int) (basic, group rat.Rat) {
	one, two := o.baselines(p, 1), o.baselines(p, 2)
	limit := func(atOne, atTwo rat.Rat) rat.Rat { return atTwo.Add(atTwo).Sub(atOne) }
	return limit(one.Alignment, two.Alignment), limit(*one.GroupAlignment, *two.GroupAlignment)
}

// alignmentFloor is the greatest value below both alignments, for every q and every p from leastP on.
// Group alignment is linear in p, so the ends of its range tell.
func (o optimum) alignmentFloor(leastP int) rat.Rat {
	basic, smallGroups := o.alignmentLimits(leastP)
	_, largeGroups := o.alignmentLimits(o.K - 1)
	return rat.Min(basic, rat.Min(smallGroups, largeGroups))
}

// claimed is the paper's closed form for exact repair, and its bound for hybrid repair.
func (o optimum) claimed() rat.Rat {
	claimed, _ := o.system.Claimed(o.repair)
	return claimed
}

// root returns ⌈√k⌉.
func (o optimum) root() int {
	bound, _ := o.system.Claimed(twolayer.Hybrid)
	root, _ := bound.Int64()
	return int(root)
}

func halfUp(k int) int { return (k + 1) / 2 }

// shapes returns the y and z that meet (4)–(6), each with the largest x that (8) or (14) allows.
func (o optimum) shapes() (shapes []twolayer.Design) {
	covered := o.N
	if o.repair == twolayer.Hybrid {
		covered--
	}
	for y := 2; y <= halfUp(o.K); y++ {
		for z := max(2, (o.K+y-1)/y); z <= halfUp(o.K) && y*z <= o.root()*o.root(); z++ {
			shapes = append(shapes, twolayer.Design{X: covered / y, Y: y, Z: z})
		}
	}
	return shapes
}

func (o optimum) admits(d twolayer.Design) bool { return len(o.system.Violated(o.repair, d)) == 0 }

// programOverhead solves the 0–1 program with the design's variable held at 1.
func (o optimum) programOverhead(ctx context.Context, solver model.Solver, d twolayer.Design) (overhead rat.Rat, feasible bool, err error) {
	program, err := ilp.TwoLayerProgram(o.system, o.repair)
	if err != nil {
		return rat.Rat{}, false, err
	}
	name := fmt.Sprintf("design_%d_%d_%d", d.X, d.Y, d.Z)
	v := slices.IndexFunc(program.Variables(), func(v model.Variable) bool { return v.Name == name })
	if v < 0 {
		return rat.Rat{}, false, nil
	}
	program.SetBounds(model.Var(v), model.At(rat.Int(1)), model.At(rat.Int(1)))
	solution, err := solver.Solve(ctx, program)
	if err != nil || solution.Status != model.Optimal {
		return rat.Rat{}, false, err
	}
	return solution.Objective, true, nil
}

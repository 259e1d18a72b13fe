package twolayer

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

var subject = audit.Subject[pair, models]{
	Space:       func(s *audit.Scope, _ bool) (audit.Space[pair], error) { return s.QuestionPairs(twolayer.MaxNodes) },
	Solved:      solvedBy("the 0–1 program", bestByProgram),
	Independent: solvedBy("trying every design", bestBySearch),
	Describe:    pair.Describe,
	Definitions: slices.Concat(
		[]audit.Definition[models]{
			audit.Parameter("n", "lower blocks", func(m models) int { return m.system.N() }),
			audit.Parameter("k", "blocks that decode the file", func(m models) int { return m.system.K() }),
		},
		designQuantities("exact", func(m models) (bestDesign, error) { return m.exact() }),
		designQuantities("hybrid", func(m models) (bestDesign, error) { return m.hybrid() }),
		[]audit.Definition[models]{
			baseline("traditional", "the overhead of decoding and encoding again", func(b twolayer.Baselines) rat.Rat { return b.Traditional }),
			baseline("msr", "that of an MSR code with n−1 helpers", func(b twolayer.Baselines) rat.Rat { return b.MSR }),
			baseline("mbr", "that of an MBR code with n−1 helpers", func(b twolayer.Baselines) rat.Rat { return b.MBR }),
			audit.Given("alignment(q)", "that of interference alignment, with q pieces on a node", alignment),
			audit.Given("group_alignment(p, q)", "that of group alignment, for 2 ≤ p < k nodes in a group", groupAlignment),
		},
	),
}

// bestDesign is an optimal design and its overhead.
type bestDesign struct {
	twolayer.Design
	overhead rat.Rat
}

type models struct {
	system        twolayer.System
	exact, hybrid func() (bestDesign, error)
}

// designer finds the best design, or returns audit.ErrInfeasible.
type designer func(context.Context, model.Solver, twolayer.System, twolayer.Repair) (bestDesign, error)

func solvedBy(name string, best designer) audit.Method[pair, models] {
	open := func(ctx context.Context, a *audit.Auditor, p pair) (models, error) {
		system, err := twolayer.New(p.N, p.K)
		return models{
			system: system,
			exact:  sync.OnceValues(func() (bestDesign, error) { return best(ctx, a.Solver, system, twolayer.Exact) }),
			hybrid: sync.OnceValues(func() (bestDesign, error) { return best(ctx, a.Solver, system, twolayer.Hybrid) }),
		}, err
	}
	return audit.Method[pair, models]{Name: name, Open: open}
}

func bestByProgram(ctx context.Context, solver model.Solver, system twolayer.System, repair twolayer.Repair) (bestDesign, error) {
	result, err := ilp.SolveTwoLayer(ctx, solver, system, repair)
	if err == nil && result.Status == model.Infeasible {
		err = audit.ErrInfeasible
	}
	return bestDesign{result.Design, result.Overhead}, err
}

func bestBySearch(ctx context.Context, _ model.Solver, system twolayer.System, repair twolayer.Repair) (bestDesign, error) {
	found, err := system.Search(ctx, repair)
	switch {
	case err != nil:
		return bestDesign{}, err
	case found.Feasible == 0:
		return bestDesign{}, audit.ErrInfeasible
	}
	return bestDesign{found.Designs[0], found.Overhead}, nil
}

// designQuantities returns the quantities of one kind of repair.
func designQuantities(repair string, best func(models) (bestDesign, error)) []audit.Definition[models] {
	part := func(suffix, meaning string, read func(bestDesign) rat.Rat) audit.Definition[models] {
		return audit.Solved(repair+suffix, meaning, audit.Field(best, read))
	}
	feasible := func(m models, _ []int) (rat.Rat, error) {
		_, err := best(m)
		if errors.Is(err, audit.ErrInfeasible) {
			return audit.Indicator(false), nil
		}
		return audit.Indicator(true), err
	}
	return []audit.Definition[models]{
		part("", "the least overhead of "+repair+" repair, in blocks; it may be infeasible", func(d bestDesign) rat.Rat { return d.overhead }),
		audit.Solved(repair+"_feasible", "true if there is such a design", feasible).AsCondition(),
		part("_x", "its upper blocks; ties go to the least x, then y, then z", func(d bestDesign) rat.Rat { return rat.Int(d.X) }),
		part("_y", "the lower blocks in each of its groups", func(d bestDesign) rat.Rat { return rat.Int(d.Y) }),
		part("_z", "the upper blocks that repair an ungrouped one", func(d bestDesign) rat.Rat { return rat.Int(d.Z) }),
	}
}

func baseline(name, meaning string, read func(twolayer.Baselines) rat.Rat) audit.Definition[models] {
	baselines := func(m models) (twolayer.Baselines, error) { return m.system.Baselines(twolayer.Parameters{}) }
	return audit.Given(name, meaning, audit.Field(baselines, read))
}

var errNoPieces = errors.New("q must be 1 or more")

func alignment(m models, at []int) (rat.Rat, error) {
	q := at[0]
	if q < 1 {
		return rat.Rat{}, errNoPieces
	}
	baselines, err := m.system.Baselines(twolayer.Parameters{Q: q})
	return baselines.Alignment, err
}

func groupAlignment(m models, at []int) (rat.Rat, error) {
	p, q := at[0], at[1]
	if q < 1 {
		return rat.Rat{}, errNoPieces
	}
	if err := audit.CheckIndex("p", p, 2, m.system.K()-1); err != nil {
		return rat.Rat{}, err
	}
	baselines, err := m.system.Baselines(twolayer.Parameters{P: p, Q: q})
	if err != nil {
		return rat.Rat{}, err
	}
	return *baselines.GroupAlignment, nil
}

package verify

import (
	"context"
	"errors"
	"sync"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// bestDesign is an optimal design and its overhead.
type bestDesign struct {
	twolayer.Design
	overhead rat.Rat
}

type twoLayerModels struct {
	system twolayer.System
	// exact and hybrid return errNoValue if no design is feasible.
	exact, hybrid func() (bestDesign, error)
}

func openTwoLayer(ctx context.Context, a *auditor, p pair, independent bool) (twoLayerModels, error) {
	system, err := twolayer.New(p.n, p.k)
	best := func(repair twolayer.Repair) func() (bestDesign, error) {
		return sync.OnceValues(func() (bestDesign, error) {
			if independent {
				return searchedDesign(ctx, system, repair)
			}
			result, err := ilp.SolveTwoLayer(ctx, a.solver, system, repair)
			if err == nil && result.Status == model.Infeasible {
				err = errNoValue
			}
			return bestDesign{result.Design, result.Overhead}, err
		})
	}
	return twoLayerModels{system, best(twolayer.Exact), best(twolayer.Hybrid)}, err
}

func searchedDesign(ctx context.Context, system twolayer.System, repair twolayer.Repair) (bestDesign, error) {
	optimum, err := system.Search(ctx, repair)
	switch {
	case err != nil:
		return bestDesign{}, err
	case optimum.Feasible == 0:
		return bestDesign{}, errNoValue
	}
	return bestDesign{optimum.Designs[0], optimum.Overhead}, nil
}

// designQuantities returns the quantities of one kind of repair.
func designQuantities(repair string, best func(twoLayerModels) (bestDesign, error)) []quantity[twoLayerModels] {
	part := func(suffix, meaning string, read func(bestDesign) rat.Rat) quantity[twoLayerModels] {
		return solvedFor(repair+suffix, meaning, readFrom(best, func(d bestDesign, _ []int) (rat.Rat, error) { return read(d), nil }))
	}
	return []quantity[twoLayerModels]{
		part("", "the least overhead of "+repair+" repair, in blocks; it may be infeasible", func(d bestDesign) rat.Rat { return d.overhead }),
		solvedFor(repair+"_feasible", "true if there is such a design", func(m twoLayerModels, _ []int) (rat.Rat, error) {
			_, err := best(m)
			if errors.Is(err, errNoValue) {
				return truthValue(false), nil
			}
			return truthValue(true), err
		}).asCondition(),
		part("_x", "its upper blocks; ties go to the least x, then y, then z", func(d bestDesign) rat.Rat { return rat.Int(d.X) }),
		part("_y", "the lower blocks in each of its groups", func(d bestDesign) rat.Rat { return rat.Int(d.Y) }),
		part("_z", "the upper blocks that repair an ungrouped one", func(d bestDesign) rat.Rat { return rat.Int(d.Z) }),
	}
}

func defaultBaselines(m twoLayerModels) (twolayer.Baselines, error) {
	return m.system.Baselines(twolayer.Parameters{})
}

// alignmentOverhead takes q, or p and q.
func alignmentOverhead(m twoLayerModels, at []int) (rat.Rat, error) {
	parameters := twolayer.Parameters{Q: at[len(at)-1]}
	if parameters.Q < 1 {
		return rat.Rat{}, errors.New("q must be 1 or more")
	}
	if len(at) == 2 {
		parameters.P = at[0]
		if err := indexError("p", parameters.P, 2, m.system.K()-1); err != nil {
			return rat.Rat{}, err
		}
	}
	baselines, err := m.system.Baselines(parameters)
	if err != nil || len(at) == 1 {
		return baselines.Alignment, err
	}
	return *baselines.GroupAlignment, nil
}

func twoLayerQuantities() []quantity[twoLayerModels] {
	baseline := func(name, meaning string, read func(twolayer.Baselines) rat.Rat) quantity[twoLayerModels] {
		return given(name, meaning, readFrom(defaultBaselines, func(b twolayer.Baselines, _ []int) (rat.Rat, error) { return read(b), nil }))
	}
	quantities := []quantity[twoLayerModels]{
		parameter("n", "lower blocks", func(m twoLayerModels) int { return m.system.N() }),
		parameter("k", "blocks that decode the file", func(m twoLayerModels) int { return m.system.K() }),
	}
	quantities = append(quantities, designQuantities("exact", func(m twoLayerModels) (bestDesign, error) { return m.exact() })...)
	quantities = append(quantities, designQuantities("hybrid", func(m twoLayerModels) (bestDesign, error) { return m.hybrid() })...)
	return append(quantities,
		baseline("traditional", "the overhead of decoding and encoding again", func(b twolayer.Baselines) rat.Rat { return b.Traditional }),
		baseline("msr", "that of an MSR code with n−1 helpers", func(b twolayer.Baselines) rat.Rat { return b.MSR }),
		baseline("mbr", "that of an MBR code with n−1 helpers", func(b twolayer.Baselines) rat.Rat { return b.MBR }),
		given("alignment(q)", "that of interference alignment, with q pieces on a node", alignmentOverhead),
		given("group_alignment(p, q)", "that of group alignment, for 2 ≤ p < k nodes in a group", alignmentOverhead))
}

var twoLayerSubject = subject[pair, twoLayerModels]{
	name: "twolayer", open: openTwoLayer, describe: describePair, quantities: twoLayerQuantities(),
	methods: [2]string{"the 0–1 program", "trying every design"},
	space:   pairSpace(func(*scope, bool) int { return twolayer.MaxNodes }),
}

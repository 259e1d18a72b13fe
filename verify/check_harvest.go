package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

type harvestModels struct {
	system        *harvest.System
	optimum       harvestTruth
	paper         func() (*harvest.Paper, error)
	opportunities func() (*harvest.Opportunities, error)
}

func openHarvest(ctx context.Context, a *auditor, c harvestCase, independent bool) (harvestModels, error) {
	system := c.system()
	m := harvestModels{
		system: system, optimum: byBruteForce(ctx, system),
		paper:         sync.OnceValues(func() (*harvest.Paper, error) { return system.Paper(ctx) }),
		opportunities: sync.OnceValues(func() (*harvest.Opportunities, error) { return system.Opportunities(ctx) }),
	}
	if !independent {
		m.optimum = agreeing(a.sharingPrograms(c, a.byProgram(ctx, system)), byCondition(ctx, system))
	}
	return m, nil
}

// programKey identifies a 0–1 program up to the order of its nodes.
type programKey struct {
	k, files   int
	goal       ilp.Goal
	affordable string
}

// maxSharedProgram is the largest n·T whose optima are remembered; above it there are too many.
const maxSharedProgram = 12

// sharingPrograms solves a program once for all the systems that have it. Costs and
// arrivals enter it only as the transmissions that a node has paid for by each slot.
func (a *auditor) sharingPrograms(c harvestCase, solve harvestTruth) harvestTruth {
	if len(c.nodes)*c.slots() > maxSharedProgram {
		return solve
	}
	return func(goal ilp.Goal, files int) (int, error) {
		rows := make([]string, len(c.nodes))
		for i, node := range c.nodes {
			var harvested int64
			for _, arrival := range node.energy {
				harvested += arrival
				rows[i] += fmt.Sprint(harvested/int64(node.cost), " ")
			}
		}
		slices.Sort(rows)
		return remember(a, programKey{c.k, files, goal, strings.Join(rows, "|")}, func() (int, error) { return solve(goal, files) })
	}
}

// agreeing backs a solver's answers, which come without proof, with an exact method.
func agreeing(solved, exact harvestTruth) harvestTruth {
	return func(goal ilp.Goal, files int) (int, error) {
		first, err := solved(goal, files)
		if err != nil {
			return 0, err
		}
		second, err := exact(goal, files)
		if err == nil && first != second {
			err = fmt.Errorf("%w: the 0–1 program gives %s, but the exact method %s",
				model.ErrDisagreement, describeOptimum(goal, first), describeOptimum(goal, second))
		}
		return first, err
	}
}

// fileCount returns M if it can be asked for, and errNoValue if there are not that many slots.
func (m harvestModels) fileCount(at []int) (int, error) {
	switch {
	case at[0] < 0:
		return 0, fmt.Errorf("the number of files is %d, but it cannot be negative", at[0])
	case at[0] > m.system.Slots():
		return 0, errNoValue
	}
	return at[0], nil
}

// leastFor returns the optimum of a goal for M files.
func leastFor(goal ilp.Goal) func(harvestModels, []int) (rat.Rat, error) {
	return func(m harvestModels, at []int) (rat.Rat, error) {
		files, err := m.fileCount(at)
		if err != nil || files == 0 {
			return rat.Rat{}, err
		}
		value, err := m.optimum(goal, files)
		if err == nil && value == harvestNever {
			err = errNoValue
		}
		return rat.Int(value), err
	}
}

// atNodeAndSlot checks the indices of a matrix entry. Slot 0, before anything has arrived, gives 0.
func atNodeAndSlot[S any](source func(harvestModels) (S, error), entry func(S, int, int) rat.Rat) func(harvestModels, []int) (rat.Rat, error) {
	return func(m harvestModels, at []int) (rat.Rat, error) {
		if err := cmp.Or(indexError("i", at[0], 1, m.system.N()), indexError("l", at[1], 0, m.system.Slots())); err != nil || at[1] == 0 {
			return rat.Rat{}, err
		}
		matrix, err := source(m)
		if err != nil {
			return rat.Rat{}, err
		}
		return entry(matrix, at[0], at[1]), nil
	}
}

func rawSystem(m harvestModels) (*harvest.System, error)              { return m.system, nil }
func paperOf(m harvestModels) (*harvest.Paper, error)                 { return m.paper() }
func opportunitiesOf(m harvestModels) (*harvest.Opportunities, error) { return m.opportunities() }

// byPaper runs one of the paper's methods for M ≥ 1 files.
func byPaper(run func(*harvest.Paper, int) (rat.Rat, error)) func(harvestModels, []int) (rat.Rat, error) {
	return func(m harvestModels, at []int) (rat.Rat, error) {
		if at[0] < 1 {
			return rat.Rat{}, fmt.Errorf("the number of files is %d, but it must be 1 or more", at[0])
		}
		return readFrom(paperOf, func(p *harvest.Paper, at []int) (rat.Rat, error) { return run(p, at[0]) })(m, at)
	}
}

// checkedHarvestReach is the default scope of a user's claim, which may need a solve for each system.
var checkedHarvestReach = harvestReach{nodes: harvestMaxNodes, slots: 4, cost: 3, size: 16, unequalSize: 6}

var harvestSubject = subject[harvestCase, harvestModels]{
	name: "harvest", open: openHarvest,
	methods: [2]string{"the 0–1 program", "brute force"},
	space: func(s *scope, _ bool) (space[harvestCase], error) {
		return s.harvestCases(checkedHarvestReach, checkedHarvestReach)
	},
	describe: func(c harvestCase) (string, Counterexample) {
		table := Table{Title: "The energy that arrives", Columns: []string{"node", "cost"}}
		for l := range c.slots() {
			table.Columns = append(table.Columns, fmt.Sprint("slot ", l+1))
		}
		for i, row := range c.rows(",") {
			table.Rows = append(table.Rows, strings.Split(fmt.Sprintf("%d,%d,%s", i+1, c.nodes[i].cost, row), ","))
		}
		return c.String(), Counterexample{Instance: c.instance(0), Tables: []Table{table}}
	},
	quantities: []quantity[harvestModels]{
		parameter("n", "nodes", func(m harvestModels) int { return m.system.N() }),
		parameter("k", "nodes that a file needs, from 1 to n", func(m harvestModels) int { return m.system.K() }),
		parameter("T", "time slots", func(m harvestModels) int { return m.system.Slots() }),
		solvedFor("files", "the most files that fit by slot T (O1)", func(m harvestModels, _ []int) (rat.Rat, error) {
			files, err := m.optimum(ilp.MostFiles, 0)
			return rat.Int(files), err
		}),
		solvedFor("time(M)", "the least time for M files (O2); it may be infeasible", leastFor(ilp.LeastTime)),
		solvedFor("delay(M)", "the least sum of the slots of M files; it may be infeasible", leastFor(ilp.LeastDelay)),
		given("cost(i)", "what node i pays for a transmission", func(m harvestModels, at []int) (rat.Rat, error) {
			if err := indexError("i", at[0], 1, m.system.N()); err != nil {
				return rat.Rat{}, err
			}
			return m.system.Cost(at[0]), nil
		}),
		given("E(i, l)", "the energy that reaches node i in slot l, from 0 to its cost", atNodeAndSlot(rawSystem, (*harvest.System).Energy)),
		given("A(i, l)", "its effective accumulated energy (Definition 1)", atNodeAndSlot(paperOf, (*harvest.Paper).A)),
		given("G(i, l)", "the most transmissions it can make by slot l", atNodeAndSlot(opportunitiesOf,
			func(o *harvest.Opportunities, node, slot int) rat.Rat { return rat.Int(o.G(node, slot)) })),
		given("B(i, l)", "G(i, l) − G(i, l−1)", atNodeAndSlot(opportunitiesOf,
			func(o *harvest.Opportunities, node, slot int) rat.Rat { return truthValue(o.B(node, slot)) })),
		given("algorithm1", "the paper's answer to O1", readFrom(paperOf,
			func(p *harvest.Paper, _ []int) (rat.Rat, error) { return rat.Int(p.Algorithm1()), nil })),
		given("algorithm2(M)", "its answer to O2; infeasible if that is past T", byPaper(func(p *harvest.Paper, files int) (rat.Rat, error) {
			deadline, ok := p.Algorithm2(files)
			if !ok {
				return rat.Rat{}, errNoValue
			}
			return rat.Int(deadline), nil
		})),
		given("lemma1(M)", "true if the conditions of Lemma 1 can be met for M files", byPaper(func(p *harvest.Paper, files int) (rat.Rat, error) {
			return truthValue(p.Lemma1(files) != nil), nil
		})).asCondition(),
	},
}

package ilp

import (
	"fmt"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// maxDesignCandidates keeps a two-layer program to a few seconds in HiGHS.
const maxDesignCandidates = 50_000

// TwoLayerProgram returns the design problem of Shen et al. as a 0–1 program.
//
// The overhead E is a ratio and the constraints are products, so the program has one variable,
// design_x_y_z, for each candidate, and sets exactly one to 1. Any function of the chosen design
// is then linear. Each of the paper's constraints is a row that holds the chosen design's
// shortfall at 0; a constraint that every candidate meets has no row.
//
// The error wraps model.ErrTooLarge past 50,000 candidates.
func TwoLayerProgram(system twolayer.System, repair twolayer.Repair) (*model.Program, error) {
	p, _, err := buildDesignProgram(system, repair)
	return p, err
}

// designCandidate is one 0–1 variable's design, with its overhead.
type designCandidate struct {
	x, y, z  int64
	overhead rat.Rat
}

func buildDesignProgram(system twolayer.System, repair twolayer.Repair) (*model.Program, []designCandidate, error) {
	if _, err := twolayer.ParseRepair(string(repair)); err != nil {
		return nil, nil, err
	}
	n, k := int64(system.N()), int64(system.K())
	candidates, err := designCandidates(n, k)
	if err != nil {
		return nil, nil, err
	}
	p := model.New(fmt.Sprintf("twolayer_%s_%d_%d", repair, n, k))
	var designs []model.Var
	var overhead model.Expr
	for _, c := range candidates {
		v := p.Binary(fmt.Sprintf("design_%d_%d_%d", c.x, c.y, c.z))
		designs = append(designs, v)
		overhead = append(overhead, v.Times(c.overhead))
	}
	p.SetObjective(model.Minimize, overhead)
	p.Family("choose", "exactly one design (x, y, z) is chosen").Require(model.EQ(model.Sum(designs...), whole(1)))

	for _, row := range designRows(n, k, repair) {
		var shortfall model.Expr
		for i, c := range candidates {
			if slack := row.slack(c.x, c.y, c.z); slack < 0 {
				shortfall = append(shortfall, designs[i].Times(rat.Int(-slack)))
			}
		}
		if len(shortfall) > 0 {
			p.Family(row.name, "the chosen design has no shortfall in "+row.meaning).Require(model.LE(shortfall, whole(0)))
		}
	}
	return p, candidates, nil
}

// designRow is one of the paper's constraints in the form slack(x, y, z) ≥ 0.
type designRow struct {
	name, meaning string
	slack         func(x, y, z int64) int64
}

func designRows(n, k int64, repair twolayer.Repair) []designRow {
	square, half := leastSquareFrom(k), k-k/2
	product := func(_, y, z int64) int64 { return min(y*z-k, square-y*z) }
	group := func(_, y, _ int64) int64 { return min(y-2, half-y) }
	helpers := func(_, _, z int64) int64 { return min(z-2, half-z) }
	if repair == twolayer.Exact {
		return []designRow{
			{"product", "(4): k <= yz <= ceil(sqrt(k))^2", product},
			{"group", "(5): 2 <= y <= ceil(k/2)", group},
			{"helpers", "(6): 2 <= z <= ceil(k/2)", helpers},
			{"disjoint", "(7): x >= z(n - xy)", func(x, y, z int64) int64 { return x - z*(n-x*y) }},
			{"fit", "(8): n - xy >= 0", func(x, y, _ int64) int64 { return n - x*y }},
		}
	}
	return []designRow{
		{"product", "(13): k <= yz <= ceil(sqrt(k))^2", product},
		{"ungrouped", "(14): xy < n", func(x, y, _ int64) int64 { return n - x*y - 1 }},
		{"spare", "(15): z < x", func(x, _, z int64) int64 { return x - z - 1 }},
		{"group", "(16): 2 <= y <= ceil(k/2)", group},
		{"helpers", "(17): 2 <= z <= ceil(k/2)", helpers},
		{"distinct", "(18): C(x, z) >= n - xy", func(x, y, z int64) int64 { return binomialUpTo(n, x, z) - (n - x*y) }},
	}
}

// designCandidates lists every design that could be feasible, and the nearest that are not: each
// y keeps one z even if no product is in range, and x runs on until the groups cover all n blocks.
// So the list is never empty, and it is the rows that say what is infeasible.
func designCandidates(n, k int64) ([]designCandidate, error) {
	type shape struct{ y, z, lastX int64 }
	var shapes []shape
	var count int64
	square := leastSquareFrom(k)
	for y := int64(2); y == 2 || 2*y <= k+1; y++ {
		least := (k + y - 1) / y
		for z := least; z == least || y*z <= square; z++ {
			shapes = append(shapes, shape{y, z, (n + y - 1) / y})
			count += (n + y - 1) / y
		}
	}
	if count > maxDesignCandidates {
		return nil, fmt.Errorf("the two-layer program for (%d, %d) is %w: it has %d variables, and the limit is %d; use direct search (workbench twolayer --method search)",
			n, k, model.ErrTooLarge, count, maxDesignCandidates)
	}
	candidates := make([]designCandidate, 0, count)
	for _, s := range shapes {
		for x, y, z := int64(1), s.y, s.z; x <= s.lastX; x++ {
			// The expanded form (9) of the overhead.
			candidates = append(candidates, designCandidate{x, y, z, rat.New(x*y*y-x*y*z+n*z+x*y, n+x)})
		}
	}
	return candidates, nil
}

// leastSquareFrom returns ⌈√k⌉².
func leastSquareFrom(k int64) int64 {
	root := int64(1)
	for root*root < k {
		root++
	}
	return root * root
}

// binomialUpTo returns the lesser of limit and C(x, z), as the last of C(x−z+i, i) for i = 0..z.
func binomialUpTo(limit, x, z int64) int64 {
	if x < z {
		return 0
	}
	binomial := int64(1)
	for i := int64(1); i <= z && x > z && binomial < limit; i++ {
		binomial = binomial * (x - z + i) / i
	}
	return min(limit, binomial)
}

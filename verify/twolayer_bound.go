package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

func twolayerSpaces(s *scope) ([]space[pair], error) {
	all, err := s.pairs(60, 300, twolayer.MaxNodes)
	all.chunk = 64
	return []space[pair]{all, s.randomPairs(200, 3000, s.depth(60, 300)+1, s.depth(1000, 2000))}, err
}

// twolayerCase is a design problem, solved by direct search.
type twolayerCase struct {
	pair
	twolayer.Optimum
	system twolayer.System
	repair twolayer.Repair
}

func searchTwolayer(ctx context.Context, p pair, repair twolayer.Repair) (twolayerCase, error) {
	system, err := twolayer.New(p.n, p.k)
	if err != nil {
		return twolayerCase{}, err
	}
	optimum, err := system.Search(ctx, repair)
	return twolayerCase{p, optimum, system, repair}, err
}

// baselines panics on parameters that are out of range, since claims choose their own.
func (c twolayerCase) baselines(p, q int) twolayer.Baselines {
	baselines, err := c.system.Baselines(twolayer.Parameters{P: p, Q: q})
	if err != nil {
		panic(err)
	}
	return baselines
}

func (c twolayerCase) claimed() rat.Rat {
	claimed, _ := c.system.Claimed(c.repair)
	return claimed
}

// root returns ⌈√k⌉.
func (c twolayerCase) root() int {
	bound, _ := c.system.Claimed(twolayer.Hybrid)
	root, _ := bound.Int64()
	return int(root)
}

func halfUp(k int) int { return (k + 1) / 2 }

// shapes returns the y and z that meet (4)–(6), each with the largest x that (8) or (14) allows.
func (c twolayerCase) shapes() (shapes []twolayer.Design) {
	covered := c.n
	if c.repair == twolayer.Hybrid {
		covered--
	}
	for y := 2; y <= halfUp(c.k); y++ {
		for z := max(2, (c.k+y-1)/y); z <= halfUp(c.k) && y*z <= c.root()*c.root(); z++ {
			shapes = append(shapes, twolayer.Design{X: covered / y, Y: y, Z: z})
		}
	}
	return shapes
}

// twolayerBound is a claim that relates the least overhead to another value.
type twolayerBound struct {
	repair   twolayer.Repair
	relation twolayerRelation
	// applies says whether the hypotheses hold.
	applies func(twolayerCase) bool
	// rival names the other value in a word or two, and value computes it.
	rival string
	value func(twolayerCase) rat.Rat
	// because derives that value, or says where the paper's argument slips.
	because func(twolayerCase) string
}

type twolayerRelation string

const (
	overheadEquals twolayerRelation = "="
	overheadAtMost twolayerRelation = "≤"
	overheadBelow  twolayerRelation = "<"
)

func (b twolayerBound) search(regions ...region[pair]) search[pair] {
	return search[pair]{spaces: twolayerSpaces, test: b.test, explain: b.explain, shrink: pair.smaller, regions: regions}
}

func (b twolayerBound) test(ctx context.Context, _ *auditor, p pair) (outcome, error) {
	c, err := searchTwolayer(ctx, p, b.repair)
	if err != nil {
		return outside, err
	}
	return b.judge(c), nil
}

func (b twolayerBound) judge(c twolayerCase) outcome {
	switch {
	case c.k < 3 || !b.applies(c):
		return outside
	case c.Feasible == 0:
		return noDesign
	}
	sign := c.Overhead.Cmp(b.value(c))
	if b.relation == overheadBelow {
		return strictlyLess(sign)
	}
	return passedIf(sign == 0 || sign < 0 && b.relation == overheadAtMost)
}

func (b twolayerBound) explain(ctx context.Context, a *auditor, p pair, _ outcome) (Counterexample, error) {
	c, err := searchTwolayer(ctx, p, b.repair)
	if err != nil {
		return Counterexample{}, err
	}
	example, err := c.workedThrough(ctx, a)
	if err != nil {
		return Counterexample{}, err
	}
	value := b.value(c)
	example.Claimed = fmt.Sprintf("E %s %s", b.relation, value)
	if c.Feasible == 0 {
		example.stepf("So there is no overhead to compare with %s (%s).", value, b.rival)
		return example, nil
	}
	sign := [...]string{"<", "=", ">"}[c.Overhead.Cmp(value)+1]
	example.Summary = fmt.Sprintf("%s: %s %s %s %s", p, c.Overhead, sign, b.rival, value)
	example.stepf("%s", b.because(c))
	example.stepf("So the claim is %s, but %s.", example.Claimed, example.Actual)
	return example, nil
}

// workedThrough derives the optimum step by step, and confirms it by the 0–1 program.
func (c twolayerCase) workedThrough(ctx context.Context, a *auditor) (Counterexample, error) {
	solved, err := ilp.SolveTwoLayer(ctx, a.solver, c.system, c.repair)
	if err != nil {
		return Counterexample{}, err
	}
	example := Counterexample{
		Instance: c.instance(),
		Actual:   string(model.Infeasible),
		Replay:   fmt.Sprintf("workbench twolayer --n %d --k %d --repair %s", c.n, c.k, c.repair),
		Tables:   []Table{c.shapeTable()},
	}
	example.stepf("The paper confines yz to [k, ⌈√k⌉²] = [%d, %d], and y and z to [2, ⌈k/2⌉] = [2, %d]. The table tries each such pair.",
		c.k, c.root()*c.root(), halfUp(c.k))
	byProgram, bySearch := string(solved.Status), example.Actual
	if solved.Status == model.Optimal {
		byProgram = fmt.Sprintf("%s at %s", solved.Overhead, solved.Design)
	}
	if c.Feasible > 0 {
		d := c.Designs[0]
		example.Actual, bySearch = "E = "+c.Overhead.String(), fmt.Sprintf("%s at %s", c.Overhead, d)
		example.stepf("The best design is (x, y, z) = %s. Its %d upper and grouped nodes each read y = %d blocks, and %d ungrouped read z = %d: E = (%d·%d + %d·%d)/%d = %s.",
			d, d.X+d.X*d.Y, d.Y, c.system.Ungrouped(d), d.Z, d.X+d.X*d.Y, d.Y, c.system.Ungrouped(d), d.Z, c.n+d.X, c.Overhead)
	} else {
		clash, err := c.system.Clash(ctx, c.repair)
		if err != nil {
			return Counterexample{}, err
		}
		var constraints []twolayer.Constraint
		var equations []string
		for _, conflict := range clash {
			constraints, equations = append(constraints, conflict.Constraint), append(equations, fmt.Sprintf("(%d)", conflict.Equation))
		}
		example.Summary = fmt.Sprintf("%s: %s clash", c.pair, strings.Join(equations, ", "))
		example.stepf("Even the largest x that fits fails, and a smaller one leaves more blocks ungrouped with fewer helpers. These clash: %s.", namedConstraints(constraints))
	}
	example.Confirmations = []Confirmation{a.solved("0–1 program", byProgram), {Method: "direct search", Value: bySearch}}
	return example, nil
}

func namedConstraints(constraints []twolayer.Constraint) string {
	var names []string
	for _, c := range constraints {
		names = append(names, fmt.Sprintf("(%d) %s", c.Equation, c.Formula))
	}
	return english.WordSeries(names, "and")
}

// shapeTable gives the feasible x of each y and z. They form a range that ends at the largest,
// and E is monotonic in x, so its least value is at one end.
func (c twolayerCase) shapeTable() Table {
	const maxRows = 20
	table := Table{Title: "Every (y, z)", Columns: []string{"y", "z", "feasible x", "least E"}}
	shapes := c.shapes()
	if len(shapes) > maxRows {
		table.Title = fmt.Sprintf("The first %d of the %d (y, z)", maxRows, len(shapes))
	}
	for _, largest := range shapes[:min(maxRows, len(shapes))] {
		if broken := c.system.Violated(c.repair, largest); len(broken) > 0 {
			table.add(largest.Y, largest.Z, fmt.Sprintf("none: x = %d breaks %s", largest.X, namedConstraints(broken)), "")
			continue
		}
		least := largest
		for least.X > 1 && c.admits(twolayer.Design{X: least.X - 1, Y: least.Y, Z: least.Z}) {
			least.X--
		}
		ends := slices.Compact([]string{fmt.Sprint(least.X), fmt.Sprint(largest.X)})
		table.add(least.Y, least.Z, "x = "+strings.Join(ends, " to "), rat.Min(c.system.Overhead(least), c.system.Overhead(largest)))
	}
	return table
}

func (c twolayerCase) admits(d twolayer.Design) bool { return len(c.system.Violated(c.repair, d)) == 0 }

// programAdmits reports whether the 0–1 program is feasible with the design's variable held at 1.
func (c twolayerCase) programAdmits(ctx context.Context, a *auditor, d twolayer.Design) (bool, error) {
	program, err := ilp.TwoLayerProgram(c.system, c.repair)
	if err != nil {
		return false, err
	}
	name := fmt.Sprintf("design_%d_%d_%d", d.X, d.Y, d.Z)
	v := slices.IndexFunc(program.Variables(), func(v model.Variable) bool { return v.Name == name })
	if v < 0 {
		return false, nil
	}
	program.SetBounds(model.Var(v), model.At(rat.Int(1)), model.At(rat.Int(1)))
	solution, err := a.solver.Solve(ctx, program)
	return err == nil && solution.Status == model.Optimal, err
}

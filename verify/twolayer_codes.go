package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/sim/twolayersim"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// twolayerCodeSpaces stops at n = 24, past which not every set of k blocks could be checked.
func twolayerCodeSpaces(s *scope) ([]space[pair], error) {
	all, err := s.pairs(17, 22, 24)
	return []space[pair]{all}, err
}

// twolayerCode is the best code of one design, after a simulation.
type twolayerCode struct {
	twolayersim.Result
	design twolayer.Design
}

// simulateDesigns runs the code of every feasible design on seeded bytes.
func simulateDesigns(ctx context.Context, a *auditor, p pair, repair twolayer.Repair) (twolayerCase, []twolayerCode, error) {
	c, err := searchTwolayer(ctx, p, repair)
	if err != nil {
		return c, nil, err
	}
	var designs []twolayer.Design
	if err := c.system.EachDesign(ctx, repair, func(d twolayer.Design) bool {
		designs = append(designs, d)
		return true
	}); err != nil {
		return c, nil, err
	}
	const sampleSize = 1000
	options := twolayersim.Options{Rounds: 2, Draws: twolayersim.MaxDraws, Seed: a.seed}
	codes := make([]twolayerCode, len(designs))
	for i, d := range designs {
		result, err := twolayersim.Run(ctx, c.system, repair, d, options, twolayersim.Sample(a.seed, sampleSize), nil)
		if err != nil {
			return c, nil, err
		}
		codes[i] = twolayerCode{result, d}
	}
	return c, codes, nil
}

// everyCode judges an instance by the codes of all its designs.
func everyCode(codes []twolayerCode, good func(twolayerCode) bool) outcome {
	if len(codes) == 0 {
		return outside
	}
	return passedIf(!slices.ContainsFunc(codes, func(code twolayerCode) bool { return !good(code) }))
}

func testExactCodes(ctx context.Context, a *auditor, p pair) (outcome, error) {
	_, codes, err := simulateDesigns(ctx, a, p, twolayer.Exact)
	return everyCode(codes, func(code twolayerCode) bool {
		changed := slices.ContainsFunc(code.Nodes, func(n twolayersim.NodeRepair) bool { return !n.Identical })
		return code.Sound() && !changed && code.MeanRead.Equal(code.Overhead)
	}), err
}

func testMDSCondition(ctx context.Context, a *auditor, p pair) (outcome, error) {
	c, codes, err := simulateDesigns(ctx, a, p, twolayer.Hybrid)
	return everyCode(codes, func(code twolayerCode) bool {
		failure := code.AfterMany.Failure
		return code.AfterOne.Holds && (failure == nil || failure.Cause == twolayersim.Structural && c.system.Ungrouped(code.design) > 2)
	}), err
}

// doomed reports whether the code failed, and so would any other of its design.
func (code twolayerCode) doomed() bool {
	failure := code.AfterMany.Failure
	return failure != nil && failure.Obstruction != nil && failure.Obstruction.EveryChoice
}

func testHybridCodes(ctx context.Context, a *auditor, p pair) (outcome, error) {
	_, codes, err := simulateDesigns(ctx, a, p, twolayer.Hybrid)
	switch o := everyCode(codes, twolayerCode.Sound); {
	case o != failed:
		return o, err
	case everyCode(codes, twolayerCode.doomed) == passed:
		return failed, err
	}
	return failedSomeChoices, err
}

func explainHybridCodes(ctx context.Context, a *auditor, p pair, _ outcome) (Counterexample, error) {
	c, codes, err := simulateDesigns(ctx, a, p, twolayer.Hybrid)
	if err != nil {
		return Counterexample{}, err
	}
	at := slices.IndexFunc(codes, func(code twolayerCode) bool {
		return code.AfterMany.Failure != nil && code.AfterMany.Failure.Obstruction != nil
	})
	if at < 0 {
		return Counterexample{}, fmt.Errorf("%w: at %s no draw of coefficients works, though no rank argument forbids one", model.ErrDisagreement, p)
	}
	d, failure := codes[at].design, codes[at].AfterMany.Failure
	byProgram, err := c.programAdmits(ctx, a, d)
	if err != nil {
		return Counterexample{}, err
	}
	finding := func(feasible, dependent bool) string {
		if !dependent {
			return "no dependent blocks"
		}
		return fmt.Sprintf("%s is %s; blocks %s are dependent", d, feasibility(feasible), span.Format(failure.Blocks))
	}
	example := Counterexample{
		Instance: p.instance(),
		Claimed:  fmt.Sprintf("any %d lower blocks have rank %[1]d", p.k),
		Actual:   fmt.Sprintf("blocks %s have rank %d", span.Format(failure.Blocks), failure.Rank),
		Summary:  fmt.Sprintf("%s: rank %d after %d repairs", p, failure.Rank, len(failure.Repaired)),
		Replay:   fmt.Sprintf("workbench simulate twolayer --n %d --k %d --repair hybrid --design %d,%d,%d", p.n, p.k, d.X, d.Y, d.Z),
		Tables:   []Table{hybridCodeTable(c, codes)},
		Confirmations: []Confirmation{
			a.solved("0–1 program, then the rank argument", finding(byProgram, failure.Obstruction.RankBound < len(failure.Obstruction.Blocks))),
			{Method: "direct search, then elimination in the code", Value: finding(c.admits(d), failure.Rank < p.k)},
		},
	}
	example.stepf("Take the design (x, y, z) = %s. Lower blocks 1 to %d form groups of %d, and the other %d are ungrouped.", d, d.X*d.Y, d.Y, c.system.Ungrouped(d))
	example.Steps = append(example.Steps, failure.Obstruction.Argument()...)
	return example, nil
}

func hybridCodeTable(c twolayerCase, codes []twolayerCode) Table {
	table := Table{Title: "Do any k lower blocks decode, in the best code of each design?",
		Columns: []string{"(x, y, z)", "E", "ungrouped", "after one repair", "after many"}}
	answer := map[bool]string{true: "yes", false: "no"}
	for _, code := range codes {
		table.add(code.design, code.Overhead, c.system.Ungrouped(code.design), answer[code.AfterOne.Holds], answer[code.AfterMany.Holds])
	}
	return table
}

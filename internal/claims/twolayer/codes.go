package twolayer

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/base/combin"
	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/sim/twolayersim"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// codedPairs stops at n = 24, past which not every set of k blocks could be checked.
var codedPairs = audit.EveryPair(17, 22, 24)

// code is the best code of one design, after a simulation.
type code struct {
	twolayersim.Result
	design twolayer.Design
}

// obstructed reports whether a rank argument explains why the code failed after many repairs.
func (c code) obstructed() bool {
	return c.AfterMany.Failure != nil && c.AfterMany.Failure.Obstruction != nil
}

// doomed reports whether the code failed, and so would any other of its design.
func (c code) doomed() bool { return c.obstructed() && c.AfterMany.Failure.Obstruction.EveryChoice }

// simulate runs the best code of a design on seeded bytes.
func (o optimum) simulate(ctx context.Context, a *audit.Auditor, d twolayer.Design) (code, error) {
	type key struct {
		pair
		repair twolayer.Repair
		design twolayer.Design
	}
	return audit.Remember(a, key{o.pair, o.repair, d}, func() (code, error) {
		const sampleSize = 1000
		options := twolayersim.Options{Rounds: 2, Draws: twolayersim.MaxDraws, Seed: a.Seed}
		result, err := twolayersim.Run(ctx, o.system, o.repair, d, options, twolayersim.Sample(a.Seed, sampleSize), nil)
		return code{result, d}, err
	})
}

// simulateDesigns runs the code of every feasible design.
func simulateDesigns(ctx context.Context, a *audit.Auditor, p pair, repair twolayer.Repair) (optimum, []code, error) {
	o, err := search(ctx, p, repair)
	if err != nil {
		return o, nil, err
	}
	var designs []twolayer.Design
	err = o.system.EachDesign(ctx, repair, func(d twolayer.Design) bool {
		designs = append(designs, d)
		return true
	})
	if err != nil {
		return o, nil, err
	}
	codes := make([]code, len(designs))
	for i, d := range designs {
		codes[i], err = o.simulate(ctx, a, d)
		if err != nil {
			return o, nil, err
		}
	}
	return o, codes, nil
}

// everyCode judges an instance by the codes of all its designs.
func everyCode(codes []code, good func(code) bool) audit.Outcome {
	if len(codes) == 0 {
		return audit.Outside
	}
	return audit.PassedIf(!slices.ContainsFunc(codes, func(c code) bool { return !good(c) }))
}

func judgeExactCodes(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	_, codes, err := simulateDesigns(ctx, a, p, twolayer.Exact)
	repairsExactly := func(c code) bool {
		changed := slices.ContainsFunc(c.Nodes, func(n twolayersim.NodeRepair) bool { return !n.Identical })
		return c.Sound() && !changed && c.MeanRead.Equal(c.Overhead)
	}
	return everyCode(codes, repairsExactly), err
}

func judgeMDSCondition(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	o, codes, err := simulateDesigns(ctx, a, p, twolayer.Hybrid)
	asPredicted := func(c code) bool {
		failure := c.AfterMany.Failure
		foreseen := failure == nil || failure.Cause == twolayersim.Structural && o.system.Ungrouped(c.design) > 2
		return c.AfterOne.Holds && foreseen
	}
	return everyCode(codes, asPredicted), err
}

// sharesHelpers reports whether some column of the code's S has more than one non-zero element.
func (c code) sharesHelpers() bool {
	used := make([]bool, c.design.X)
	for _, row := range c.Matrices.S {
		for column, element := range row {
			if element != 0 && used[column] {
				return true
			}
			used[column] = used[column] || element != 0
		}
	}
	return false
}

// judgeDisjointCodes relies on the simulation, which gives a design disjoint helpers if it can have them.
func judgeDisjointCodes(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	_, codes, err := simulateDesigns(ctx, a, p, twolayer.Hybrid)
	return everyCode(slices.DeleteFunc(codes, code.sharesHelpers), code.Sound), err
}

func judgeHybridCodes(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	_, codes, err := simulateDesigns(ctx, a, p, twolayer.Hybrid)
	outcome := everyCode(codes, code.Sound)
	if outcome == audit.Failed && everyCode(codes, code.doomed) != audit.Passed {
		outcome = audit.FailedSomeChoices
	}
	return outcome, err
}

func explainHybridCodes(ctx context.Context, a *audit.Auditor, p pair) (audit.Counterexample, error) {
	o, codes, err := simulateDesigns(ctx, a, p, twolayer.Hybrid)
	if err != nil {
		return audit.Counterexample{}, err
	}
	at := slices.IndexFunc(codes, code.obstructed)
	if at < 0 {
		return audit.Counterexample{}, fmt.Errorf("%w: at %s no draw of coefficients works, though no rank argument forbids one", model.ErrDisagreement, p)
	}
	d := codes[at].design
	failure := codes[at].AfterMany.Failure
	_, byProgram, err := o.programOverhead(ctx, a.Solver, d)
	if err != nil {
		return audit.Counterexample{}, err
	}
	finding := func(feasible, dependent bool) string {
		if !dependent {
			return "no dependent blocks"
		}
		return fmt.Sprintf("%s is %s; blocks %s are dependent", d, feasibility(feasible), span.Format(failure.Blocks))
	}
	example := audit.Counterexample{
		Instance: p.Instance(),
		Claimed:  fmt.Sprintf("any %d lower blocks have rank %[1]d", p.K),
		Actual:   fmt.Sprintf("blocks %s have rank %d", span.Format(failure.Blocks), failure.Rank),
		Summary:  fmt.Sprintf("%s: rank %d after %d repairs", p, failure.Rank, len(failure.Repaired)),
		Replay:   simulateCommand(p, twolayer.Hybrid, d),
		Tables:   []audit.Table{codeTable(o.system, codes)},
		Confirmations: []audit.Confirmation{
			a.BySolver("0–1 program, then the rank argument", finding(byProgram, failure.Obstruction.RankBound < len(failure.Obstruction.Blocks))),
			{Method: "direct search, then elimination in the code", Value: finding(o.admits(d), failure.Rank < p.K)},
		},
	}
	example.Transcriptions = audit.Transcribed(example.Claimed, printedPromise(int64(p.N), int64(p.K), int64(d.X), int64(d.Y), int64(d.Z)))
	example.Stepf("Take the design (x, y, z) = %s. Lower blocks 1 to %d form groups of %d, and the other %d are ungrouped.",
		d, d.X*d.Y, d.Y, o.system.Ungrouped(d))
	example.Stepf("It meets (18), as C(x, z) = %s. But S has %d non-zero elements in %d columns, so some column has more than one.",
		combin.Abridge(combin.Binomial(d.X, d.Z)), int64(d.Z)*o.system.Ungrouped(d), d.X)
	example.Steps = append(example.Steps, failure.Obstruction.Argument()...)
	return example, nil
}

func codeTable(system twolayer.System, codes []code) audit.Table {
	table := audit.Table{
		Title:   "Do any k lower blocks decode, in the best code of each design?",
		Columns: []string{"(x, y, z)", "E", "ungrouped", "after one repair", "after many"},
	}
	for _, c := range codes {
		table.Add(c.design, c.Overhead, rat.Int(system.Ungrouped(c.design)), yesOrNo(c.AfterOne.Holds), yesOrNo(c.AfterMany.Holds))
	}
	return table
}

// Figure 1 shows a (3, 11, 6) code whose first group is a_1, a_2 and a_3, and in which two upper blocks repair a_10.
var (
	figure1Pair   = pair{N: 11, K: 6}
	figure1Design = twolayer.Design{X: 3, Y: 3, Z: 2}
)

func judgeFigure1(ctx context.Context, a *audit.Auditor, p pair) (audit.Outcome, error) {
	o, err := search(ctx, p, twolayer.Hybrid)
	if err != nil || !o.admits(figure1Design) {
		return audit.Failed, err
	}
	c, err := o.simulate(ctx, a, figure1Design)
	if err != nil {
		return audit.Outside, err
	}
	a1, a10 := c.Nodes[0], c.Nodes[9]
	b1, b2 := p.N+1, p.N+2
	asDescribed := a1.Identical && slices.Equal(a1.Helpers, []int{2, 3, b1}) && slices.Equal(a10.Helpers, []int{b1, b2})
	return audit.PassedIf(asDescribed && c.Sound() && c.Exhaustive), nil
}

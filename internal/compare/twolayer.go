package compare

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// FigurePairs returns the pairs of Shen et al.'s Figure 2, for exact repair, or Figure 3, for hybrid repair.
func FigurePairs(repair twolayer.Repair) []Pair {
	if repair == twolayer.Exact {
		return []Pair{{5, 3}, {6, 4}, {9, 5}, {12, 6}, {15, 7}, {17, 8}}
	}
	return []Pair{{5, 3}, {6, 4}, {7, 5}, {8, 6}, {10, 7}, {12, 8}}
}

// Standing is how the paper's value for a two-layer design stands beside the optimum.
type Standing string

// The standings. The paper's value is a closed form for exact repair, and an upper bound for hybrid repair.
const (
	Matches    Standing = "matches"
	BoundHolds Standing = "bound holds"
	TooLow     Standing = "too low"
	TooHigh    Standing = "too high"
	NoDesign   Standing = "no design"
	NotStated  Standing = "not stated"
)

// Agrees reports whether the paper is right, or silent.
func (s Standing) Agrees() bool { return s == Matches || s == BoundHolds || s == NotStated }

// DesignCase is a two-layer design problem.
type DesignCase struct {
	Pair
	Repair twolayer.Repair `json:"repair"`
}

// DesignRow sets the best two-layer design beside the paper's value and the other schemes.
type DesignRow struct {
	DesignCase
	Solved
	Status model.Status `json:"status"`
	// Overhead and Design are nil if no design is feasible, and Paper if the paper gives no value.
	Overhead  *rat.Rat           `json:"overhead"`
	Design    *twolayer.Design   `json:"design"`
	Paper     *rat.Rat           `json:"paper"`
	Standing  Standing           `json:"paper_is"`
	Baselines twolayer.Baselines `json:"baselines"`
}

// Designs returns a row for each case. Direct search finds the optimum, and the 0–1 program must
// agree wherever it fits the solver. With a nil Opener there is only the search.
func Designs(ctx context.Context, cases []DesignCase, parameters twolayer.Parameters, open Opener) ([]DesignRow, error) {
	if len(cases) > MaxRows {
		return nil, tooManyRows("narrow --n or --k, or choose one --repair")
	}
	for _, c := range cases {
		if _, _, err := c.baselines(parameters); err != nil {
			return nil, err
		}
	}
	return eachRow(ctx, "designs", cases, func(ctx context.Context, c DesignCase) (DesignRow, error) {
		return c.solve(ctx, parameters, open)
	})
}

func (c DesignCase) baselines(parameters twolayer.Parameters) (system twolayer.System, baselines twolayer.Baselines, err error) {
	if system, err = twolayer.New(c.N, c.K); err == nil {
		baselines, err = system.Baselines(parameters)
	}
	if err != nil {
		err = fmt.Errorf("at (n, k) = %v: %w", c.Pair, err)
	}
	return system, baselines, err
}

func (c DesignCase) solve(ctx context.Context, parameters twolayer.Parameters, open Opener) (DesignRow, error) {
	system, baselines, err := c.baselines(parameters)
	if err != nil {
		return DesignRow{}, err
	}
	optimum, err := system.Search(ctx, c.Repair)
	if err != nil {
		return DesignRow{}, err
	}
	// The search tries every design in integers, which proves its answer.
	row := DesignRow{DesignCase: c, Solved: Solved{"search", noEngine, true}, Status: model.Infeasible, Baselines: baselines}
	if optimum.Feasible > 0 {
		row.Status, row.Overhead, row.Design = model.Optimal, &optimum.Overhead, &optimum.Designs[0]
	}
	if claimed, stated := system.Claimed(c.Repair); stated {
		row.Paper = &claimed
	}
	row.Standing = row.standing()
	if open == nil {
		return row, nil
	}
	solver, err := open()
	if err != nil {
		return DesignRow{}, err
	}
	solved, err := ilp.SolveTwoLayer(ctx, solver, system, c.Repair)
	if errors.Is(err, model.ErrTooLarge) {
		return row, nil
	}
	if err == nil {
		row.Method, row.Engine, err = "ilp", solved.Engine, solved.Agrees(optimum)
	}
	return row, err
}

func (r DesignRow) standing() Standing {
	switch {
	case r.Paper == nil:
		return NotStated
	case r.Overhead == nil:
		return NoDesign
	case r.Paper.Cmp(*r.Overhead) < 0:
		return TooLow
	case r.Repair == twolayer.Hybrid:
		return BoundHolds
	case r.Paper.Equal(*r.Overhead):
		return Matches
	}
	return TooHigh
}

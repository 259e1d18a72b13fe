package twolayer

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/design"
	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// Accuracy is how the paper's value for a design compares with the optimum.
type Accuracy string

// The paper's value is a closed form for exact repair, and an upper bound for hybrid repair.
const (
	Matches    Accuracy = "matches"
	BoundHolds Accuracy = "bound holds"
	TooLow     Accuracy = "too low"
	TooHigh    Accuracy = "too high"
	NoDesign   Accuracy = "no design"
	NotStated  Accuracy = "not stated"
)

// Agrees reports whether the paper is right, or silent.
func (a Accuracy) Agrees() bool { return a == Matches || a == BoundHolds || a == NotStated }

// DesignCase is a two-layer design problem.
type DesignCase struct {
	tabulate.Pair
	Repair twolayer.Repair `json:"repair"`
}

// DesignRow sets the best two-layer design beside the paper's value and the other schemes.
type DesignRow struct {
	DesignCase
	tabulate.Solved
	Status model.Status `json:"status"`
	// Overhead and Design are nil if no design is feasible, and Paper if the paper gives no value.
	Overhead  *rat.Rat           `json:"overhead"`
	Design    *twolayer.Design   `json:"design"`
	Paper     *rat.Rat           `json:"paper"`
	PaperIs   Accuracy           `json:"paper_is"`
	Baselines twolayer.Baselines `json:"baselines"`
}

// Comparison sets optimal designs beside the paper's values, and beside the other schemes with these Parameters.
type Comparison struct {
	Method     design.Method
	Solver     tabulate.Opener
	Parameters twolayer.Parameters
}

// Designs returns a row for each case.
func (c Comparison) Designs(ctx context.Context, cases []DesignCase) ([]DesignRow, error) {
	if len(cases) > tabulate.MaxRows {
		return nil, tabulate.TooManyRows("narrow --n or --k, or choose one --repair")
	}
	// This refuses at once what a later row would refuse.
	for _, asked := range cases {
		if _, _, err := c.baselines(asked.Pair); err != nil {
			return nil, err
		}
	}
	return tabulate.Rows(ctx, "designs", cases, c.row)
}

func (c Comparison) baselines(pair tabulate.Pair) (system twolayer.System, baselines twolayer.Baselines, err error) {
	system, err = twolayer.New(pair.N, pair.K)
	if err == nil {
		baselines, err = system.Baselines(c.Parameters)
	}
	if err != nil {
		err = fmt.Errorf("at (n, k) = %v: %w", pair, err)
	}
	return system, baselines, err
}

func (c Comparison) row(ctx context.Context, asked DesignCase) (DesignRow, error) {
	system, baselines, err := c.baselines(asked.Pair)
	if err != nil {
		return DesignRow{}, err
	}
	best, err := design.Solve(ctx, design.Question{System: system, Repair: asked.Repair, Method: c.Method, Solver: c.Solver})
	if err != nil {
		return DesignRow{}, err
	}
	solved := tabulate.Solved{Method: string(best.Method), Engine: best.Engine, Certified: true}
	row := DesignRow{DesignCase: asked, Solved: solved, Status: model.Infeasible, Baselines: baselines}
	if best.Feasible > 0 {
		row.Status = model.Optimal
		row.Overhead = &best.Overhead
		row.Design = &best.Designs[0]
	}
	if claimed, stated := system.Claimed(asked.Repair); stated {
		row.Paper = &claimed
	}
	row.PaperIs = row.accuracy()
	return row, nil
}

func (r DesignRow) accuracy() Accuracy {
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

// HasFigure3 reports whether the rows have every point of Figure 3 under hybrid repair, which is one of its two readings.
func HasFigure3(rows []DesignRow) bool {
	for _, p := range figure3ByCaption.points {
		if !slices.ContainsFunc(rows, func(r DesignRow) bool { return r.DesignCase == DesignCase{p, twolayer.Hybrid} }) {
			return false
		}
	}
	return true
}

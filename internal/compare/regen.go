package compare

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/regen"
)

// SolvedRegenK is the largest k at which the linear program, with its 2^k cuts, confirms the formula.
const SolvedRegenK = 8

// TradeOff is the storage–repair trade-off of a regenerating code, from MSR to MBR.
type TradeOff struct {
	K int `json:"k"`
	D int `json:"d"`
	Solved
	Corners []Corner `json:"corners"`
}

// Corner is a corner of a TradeOff, in units of the file's size. Bandwidth is dβ.
type Corner struct {
	Alpha     rat.Rat `json:"alpha"`
	Beta      rat.Rat `json:"beta"`
	Bandwidth rat.Rat `json:"bandwidth"`
}

// TradeOffs returns the trade-off for each number of helpers.
func TradeOffs(ctx context.Context, k int, helpers []int, open Opener) ([]TradeOff, error) {
	if k > MaxRows/len(helpers) {
		return nil, tooManyRows("lower --k, or narrow --d")
	}
	codes := make([]regen.Code, len(helpers))
	for i, d := range helpers {
		var err error
		if codes[i], err = regen.New(k, d); err != nil {
			return nil, err
		}
	}
	return eachRow(ctx, "trade-offs", codes, func(ctx context.Context, code regen.Code) (TradeOff, error) {
		curve := TradeOff{K: k, D: code.D(), Solved: Solved{Method: string(lp.Formula), Engine: noEngine}}
		corners := code.Corners()
		for _, corner := range corners {
			curve.Corners = append(curve.Corners, Corner{corner.Alpha, corner.Beta, code.Bandwidth(corner)})
		}
		if k > SolvedRegenK {
			return curve, nil
		}
		solver, err := open()
		if err != nil {
			return curve, err
		}
		solved, err := lp.RegenCorners(ctx, solver, code)
		if err == nil && !slices.EqualFunc(solved, corners, func(a, b regen.Point) bool { return a.Alpha.Equal(b.Alpha) && a.Beta.Equal(b.Beta) }) {
			err = fmt.Errorf("%w: the linear program and the formula give different corners at k = %d, d = %d", model.ErrDisagreement, k, code.D())
		}
		curve.Solved = Solved{"lp", solver.Name(), true}
		return curve, err
	})
}

package regen

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/tabulate"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/regen"
)

// SolvedK is the largest k at which TradeOffs has the linear program, with its 2^k cuts, confirm the formula.
const SolvedK = 8

// TradeOff is the storage–repair trade-off of a regenerating code, from MSR to MBR.
type TradeOff struct {
	K int `json:"k"`
	D int `json:"d"`
	tabulate.Solved
	Corners []Corner `json:"corners"`
}

// Corner is a corner of a TradeOff, in units of the file's size. Bandwidth is dβ.
type Corner struct {
	Alpha     rat.Rat `json:"alpha"`
	Beta      rat.Rat `json:"beta"`
	Bandwidth rat.Rat `json:"bandwidth"`
}

// TradeOffs returns the trade-off for each number of helpers.
func TradeOffs(ctx context.Context, k int, helpers []int, open tabulate.Opener) ([]TradeOff, error) {
	if k > tabulate.MaxRows/len(helpers) {
		return nil, tabulate.TooManyRows("lower --k, or narrow --d")
	}
	var codes []regen.Code
	for _, d := range helpers {
		code, err := regen.New(k, d)
		if err != nil {
			return nil, err
		}
		codes = append(codes, code)
	}
	return tabulate.Rows(ctx, "trade-offs", codes, func(ctx context.Context, code regen.Code) (TradeOff, error) {
		return tradeOff(ctx, code, open)
	})
}

func tradeOff(ctx context.Context, code regen.Code, open tabulate.Opener) (TradeOff, error) {
	curve := TradeOff{K: code.K(), D: code.D(), Solved: tabulate.Solved{Method: string(lp.Formula), Engine: tabulate.NoEngine}}
	for _, corner := range code.Corners() {
		curve.Corners = append(curve.Corners, Corner{corner.Alpha, corner.Beta, code.Bandwidth(corner)})
	}
	if code.K() > SolvedK {
		return curve, nil
	}
	solver, err := open()
	if err != nil {
		return TradeOff{}, err
	}
	agree, err := cornersAgree(ctx, solver, code)
	if err != nil {
		return TradeOff{}, err
	}
	if !agree {
		return TradeOff{}, fmt.Errorf("%w: the linear program and the formula give different corners at k = %d, d = %d", model.ErrDisagreement, code.K(), code.D())
	}
	curve.Solved = tabulate.Solved{Method: "lp", Engine: solver.Name(), Certified: true}
	return curve, nil
}

// cornersAgree reports whether the linear program traces exactly the formula's corners.
func cornersAgree(ctx context.Context, solver model.Solver, code regen.Code) (bool, error) {
	solved, err := lp.RegenCorners(ctx, solver, code)
	return slices.EqualFunc(solved, code.Corners(), samePoint), err
}

package lp

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/regen"
)

// MaxRegenK is the largest k of a regenerating-code program, which has 2^k rows.
const MaxRegenK = 16

// The variables of a regenerating-code program, in the order they are added.
const (
	regenAlpha model.Var = iota
	regenBeta
)

// RegenGoal picks a point of the storage–repair trade-off.
// The zero RegenGoal asks for the least bandwidth, which is the MBR point.
type RegenGoal struct {
	// LeastStorage minimises α in place of γ = dβ.
	LeastStorage bool
	// MaxAlpha and MaxBandwidth are budgets on α and γ.
	MaxAlpha, MaxBandwidth model.Bound
}

// RegenProgram returns the trade-off as a linear program in α and β. A file of size 1 fits if
// Σ min(α, (d−i)β) ≥ 1 over i = 0..k−1, and each choice of sides in those minima is one cut.
// Bit i of a cut's index is set if it takes (d−i)β.
func RegenProgram(code regen.Code, goal RegenGoal) (*model.Program, error) {
	k, d := code.K(), code.D()
	if k > MaxRegenK {
		return nil, fmt.Errorf("%w: the regenerating-code program has 2^%d cuts; use k ≤ %d", model.ErrTooLarge, k, MaxRegenK)
	}
	p := model.New(fmt.Sprintf("regen_k%d_d%d", k, d))
	p.NonNegative("alpha")
	p.NonNegative("beta")
	cuts := p.Family("cut", "each cut between the source and k newcomers carries the whole file")
	for sides := range 1 << k {
		stored, fetched := 0, 0
		for i := range k {
			if sides>>i&1 == 0 {
				stored++
			} else {
				fetched += d - i
			}
		}
		cuts.Add(model.Expr{}.Plus(rat.Int(stored), regenAlpha).Plus(rat.Int(fetched), regenBeta), model.AtLeast, rat.Int(1), sides)
	}
	if goal.MaxAlpha.Finite {
		p.Family("storage", "a node stores no more than its budget").Add(model.Sum(regenAlpha), model.AtMost, goal.MaxAlpha.Value)
	}
	if goal.MaxBandwidth.Finite {
		p.Family("bandwidth", "a repair moves no more than its budget").Add(regenCost(code, false), model.AtMost, goal.MaxBandwidth.Value)
	}
	p.SetObjective(model.Minimize, regenCost(code, goal.LeastStorage))
	return p, nil
}

func regenCost(code regen.Code, storage bool) model.Expr {
	if storage {
		return model.Sum(regenAlpha)
	}
	return model.Expr{}.Plus(rat.Int(code.D()), regenBeta)
}

// SolveRegen returns the certified optimum for the goal; of several, the one that is
// least in the other quantity. If no point meets the budgets, feasible is false.
func SolveRegen(ctx context.Context, solver model.Solver, code regen.Code, goal RegenGoal) (point regen.Point, feasible bool, err error) {
	p, err := RegenProgram(code, goal)
	if err != nil {
		return regen.Point{}, false, err
	}
	return solveRegenInOrder(ctx, solver, p, regenCost(code, !goal.LeastStorage))
}

// solveRegenInOrder solves p, and minimises tieBreak over its optima. It leaves p as it was.
func solveRegenInOrder(ctx context.Context, solver model.Solver, p *model.Program, tieBreak model.Expr) (regen.Point, bool, error) {
	solver, release := model.Session(solver)
	defer release()
	p = p.Clone()
	first, err := solver.Solve(ctx, p)
	if err != nil || first.Status != model.Optimal {
		return regen.Point{}, false, err
	}
	p.RestrictToOptima(first)
	p.SetObjective(model.Minimize, tieBreak)
	second, err := solver.Solve(ctx, p)
	if err != nil {
		return regen.Point{}, false, err
	}
	if second.Status != model.Optimal {
		return regen.Point{}, false, fmt.Errorf("%w: the optima of %s came out %s", model.ErrDisagreement, p.Name, second.Status)
	}
	return regen.Point{Alpha: second.Values[regenAlpha], Beta: second.Values[regenBeta]}, true, nil
}

// RegenCorners returns the corners of the trade-off from least storage to least bandwidth,
// found by linear programming alone: between two corners it minimises across their chord,
// and an optimum below the chord is another corner.
func RegenCorners(ctx context.Context, solver model.Solver, code regen.Code) ([]regen.Point, error) {
	p, err := RegenProgram(code, RegenGoal{})
	if err != nil {
		return nil, err
	}
	lowest := func(objective, tieBreak model.Expr) (regen.Point, error) {
		p.SetObjective(model.Minimize, objective)
		point, _, err := solveRegenInOrder(ctx, solver, p, tieBreak)
		return point, err
	}
	storage, bandwidth := regenCost(code, true), regenCost(code, false)
	first, err := lowest(storage, bandwidth)
	if err != nil {
		return nil, err
	}
	last, err := lowest(bandwidth, storage)
	if err != nil {
		return nil, err
	}
	corners := []regen.Point{first}
	if first.Alpha.Equal(last.Alpha) {
		return corners, nil
	}
	for pending := []regen.Point{last}; len(pending) > 0; {
		left, right := corners[len(corners)-1], pending[len(pending)-1]
		slope := right.Alpha.Sub(left.Alpha).Quo(left.Beta.Sub(right.Beta))
		across := model.Sum(regenAlpha).Plus(slope, regenBeta)
		found, err := lowest(across, storage)
		if err != nil {
			return nil, err
		}
		if across.At([]rat.Rat{found.Alpha, found.Beta}).Cmp(across.At([]rat.Rat{left.Alpha, left.Beta})) < 0 {
			pending = append(pending, found)
		} else {
			corners, pending = append(corners, right), pending[:len(pending)-1]
		}
	}
	return corners, nil
}

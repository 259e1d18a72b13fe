package lp

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/optimize"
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
		capacity := model.Total(regenAlpha.Times(rat.Int(stored)), regenBeta.Times(rat.Int(fetched)))
		cuts.Require(model.GE(capacity, model.Constant(rat.Int(1))), sides)
	}
	if goal.MaxAlpha.Finite {
		storage := p.Family("storage", "a node stores no more than its budget")
		storage.Require(model.LE(regenAlpha, model.Constant(goal.MaxAlpha.Value)))
	}
	if goal.MaxBandwidth.Finite {
		bandwidth := p.Family("bandwidth", "a repair moves no more than its budget")
		bandwidth.Require(model.LE(regenBeta.Times(rat.Int(code.D())), model.Constant(goal.MaxBandwidth.Value)))
	}
	p.SetObjective(model.Minimize, goal.objectives(code)[0].Terms)
	return p, nil
}

// objectives returns the goal's quantity, and then the other.
func (goal RegenGoal) objectives(code regen.Code) []optimize.Objective {
	storage := optimize.Least(model.Sum(regenAlpha))
	bandwidth := optimize.Least(model.Expr{regenBeta.Times(rat.Int(code.D()))})
	if goal.LeastStorage {
		return []optimize.Objective{storage, bandwidth}
	}
	return []optimize.Objective{bandwidth, storage}
}

func regenPoint(found optimize.Optimum) regen.Point {
	return regen.Point{Alpha: found.Values()[regenAlpha], Beta: found.Values()[regenBeta]}
}

// SolveRegen returns the certified optimum for the goal; of several, the one that is
// least in the other quantity. If no point meets the budgets, feasible is false.
func SolveRegen(ctx context.Context, solver model.Solver, code regen.Code, goal RegenGoal) (point regen.Point, feasible bool, err error) {
	p, err := RegenProgram(code, goal)
	if err != nil {
		return regen.Point{}, false, err
	}
	search := optimize.Open(solver, optimize.Problem{Program: p})
	defer search.Close()
	found, err := search.Optimize(ctx, goal.objectives(code)...)
	if err != nil || found.Status != model.Optimal {
		return regen.Point{}, false, err
	}
	return regenPoint(found), true, nil
}

// RegenCorners returns the certified corners of the trade-off from least storage to least
// bandwidth, found by linear programming alone.
func RegenCorners(ctx context.Context, solver model.Solver, code regen.Code) ([]regen.Point, error) {
	goal := RegenGoal{LeastStorage: true}
	p, err := RegenProgram(code, goal)
	if err != nil {
		return nil, err
	}
	search := optimize.Open(solver, optimize.Problem{Program: p})
	defer search.Close()
	objectives := goal.objectives(code)
	frontier, err := search.Frontier(ctx, objectives[0], objectives[1], nil)
	if err != nil {
		return nil, err
	}
	corners := make([]regen.Point, len(frontier.Vertices))
	for i, vertex := range frontier.Vertices {
		corners[i] = regenPoint(vertex)
	}
	return corners, nil
}

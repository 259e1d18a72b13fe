// Package design finds the two-layer design with the cheapest repairs, by the 0–1 program and by
// a direct search that checks it.
package design

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/ilp"
	"github.com/dss-workbench/workbench/internal/optimize"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// Method is a way to find the optimum.
type Method string

// The methods. Auto is ILP where the engine can take the program, and otherwise Search alone.
const (
	Auto   Method = "auto"
	ILP    Method = "ilp"
	Search Method = "search"
)

// Question is a problem and the way to solve it.
type Question struct {
	System twolayer.System
	Repair twolayer.Repair
	Method Method
	// Solver is called only if the method needs one.
	Solver func() (model.Solver, error)
}

// Answer is a solved Question. The search tries every design in integers, which proves it.
type Answer struct {
	System twolayer.System
	Repair twolayer.Repair
	twolayer.Optimum
	// Method is the one used, never Auto. Engine is the solver's name, or "none".
	Method Method
	Engine string
	// Clash has constraints that no design meets together, if none is feasible.
	Clash []twolayer.Conflict
}

// Solve answers the question. If the program and the search differ, the error is a model.ErrDisagreement.
func Solve(ctx context.Context, q Question) (*Answer, error) {
	solved, err := q.solveProgram(ctx)
	if err != nil {
		return nil, err
	}
	optimum, err := q.System.Search(ctx, q.Repair)
	if err != nil {
		return nil, err
	}
	answer := &Answer{System: q.System, Repair: q.Repair, Optimum: optimum, Method: Search, Engine: "none"}
	if solved != nil {
		if err := solved.Agrees(optimum); err != nil {
			return nil, err
		}
		answer.Method, answer.Engine = ILP, solved.Engine
	}
	answer.Clash, err = q.System.Clash(ctx, q.Repair)
	if err != nil {
		return nil, err
	}
	return answer, nil
}

// solveProgram returns nil where the search is to answer alone.
func (q Question) solveProgram(ctx context.Context) (*ilp.TwoLayerResult, error) {
	if q.Method == Search {
		return nil, nil
	}
	engine, err := q.Solver()
	if err != nil {
		return nil, err
	}
	solved, err := ilp.SolveTwoLayer(ctx, engine, q.System, q.Repair)
	if q.Method == Auto && errors.Is(err, model.ErrTooLarge) {
		return nil, nil
	}
	return &solved, err
}

// Certificate proves the answer over the 0–1 program, whichever method found it.
func (a *Answer) Certificate() (optimize.Certificate, error) {
	program, solution, err := ilp.ProveTwoLayer(a.System, a.Repair, a.Optimum)
	if err != nil {
		return optimize.Certificate{}, err
	}
	certificate := optimize.Certificate{Program: program, Solution: solution}
	certificate.Scope = []string{
		"It proves " + certificate.Claim("overhead") + ".",
		fmt.Sprintf("Its model is the 0-1 program %s, with a variable for each of %d candidate designs.", program.Name, len(program.Variables())),
		"That no other design is feasible is not in the file.",
	}
	return certificate, nil
}

package ilp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// TwoLayerResult is a solver's answer to a two-layer design problem.
type TwoLayerResult struct {
	// Status is model.Optimal or model.Infeasible.
	Status model.Status
	// Design and Overhead are set if the Status is optimal.
	Design   twolayer.Design
	Overhead rat.Rat
	// Engine is the name of the solver.
	Engine string
	// Certified says that the answer was proved in exact arithmetic.
	Certified bool
}

// Agrees returns an error that wraps model.ErrDisagreement unless a direct search found the same
// overhead and design, or found none where r is infeasible.
func (r TwoLayerResult) Agrees(searched twolayer.Optimum) error {
	program, search := string(r.Status), string(model.Infeasible)
	if r.Status == model.Optimal {
		program = fmt.Sprintf("%s at %s", r.Overhead, r.Design)
	}
	if len(searched.Designs) > 0 {
		search = fmt.Sprintf("%s at %s", searched.Overhead, searched.Designs[0])
	}
	if program != search {
		return fmt.Errorf("%w: the 0-1 program (%s) gives %s, but direct search gives %s", model.ErrDisagreement, r.Engine, program, search)
	}
	return nil
}

// SolveTwoLayer solves TwoLayerProgram. Of several optimal designs it returns the one with the
// fewest upper blocks, then the least y, then the least z, whichever the engine.
func SolveTwoLayer(ctx context.Context, solver model.Solver, system twolayer.System, repair twolayer.Repair) (TwoLayerResult, error) {
	p, candidates, err := buildDesignProgram(system, repair)
	if err != nil {
		return TwoLayerResult{}, err
	}
	solution, err := solver.Solve(ctx, p)
	if err != nil {
		return TwoLayerResult{}, err
	}
	result := TwoLayerResult{Status: solution.Status, Engine: solution.Engine, Certified: solution.Certified}
	if solution.Status == model.Infeasible {
		return result, nil
	}
	best, err := chosenDesign(p, candidates, solution)
	if err != nil {
		return TwoLayerResult{}, err
	}
	if rivals := designRivals(candidates, best, solution.Certified); len(rivals) > 1 {
		solution, err = solver.Solve(ctx, preferEarlierDesigns(p, rivals))
		if err != nil {
			return TwoLayerResult{}, err
		}
		best, err = chosenDesign(p, candidates, solution)
		if err != nil {
			return TwoLayerResult{}, err
		}
		result.Certified = result.Certified || solution.Certified
	}
	result.Design, result.Overhead = twolayer.Design{X: int(best.x), Y: int(best.y), Z: int(best.z)}, best.overhead
	return result, nil
}

func chosenDesign(p *model.Program, candidates []designCandidate, solution *model.Solution) (designCandidate, error) {
	v := slices.IndexFunc(solution.Values, func(value rat.Rat) bool { return !value.IsZero() })
	if solution.Status != model.Optimal || v < 0 {
		return designCandidate{}, fmt.Errorf("%w: %s calls %s %s and chooses no design", model.ErrDisagreement, solution.Engine, p.Name, solution.Status)
	}
	return candidates[v], nil
}

func compareDesigns(a, b designCandidate) int {
	return cmp.Or(a.overhead.Cmp(b.overhead), cmp.Compare(a.x, b.x), cmp.Compare(a.y, b.y), cmp.Compare(a.z, b.z))
}

// designRivals returns the variables of best and of the candidates that would be preferred to it,
// the most preferred first. Unless best is proved optimal these include lower overheads, which a
// floating-point engine cannot always tell apart.
func designRivals(candidates []designCandidate, best designCandidate, proved bool) []model.Var {
	var rivals []model.Var
	for v, c := range candidates {
		if (!proved || c.overhead.Equal(best.overhead)) && compareDesigns(c, best) <= 0 {
			rivals = append(rivals, model.Var(v))
		}
	}
	slices.SortFunc(rivals, func(a, b model.Var) int { return compareDesigns(candidates[a], candidates[b]) })
	return rivals
}

// preferEarlierDesigns changes p to choose the first feasible one of the rivals.
// Their ranks are whole numbers, so no engine rounds two of them together.
func preferEarlierDesigns(p *model.Program, rivals []model.Var) *model.Program {
	zero := model.At(rat.Int(0))
	for v := range p.Variables() {
		p.SetBounds(model.Var(v), zero, zero)
	}
	var rank model.Expr
	for i, v := range rivals {
		p.SetBounds(v, zero, model.At(rat.Int(1)))
		rank = append(rank, v.Times(rat.Int(i)))
	}
	p.SetObjective(model.Minimize, rank)
	return p
}

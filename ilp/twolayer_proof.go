package ilp

import (
	"fmt"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// ProveTwoLayer states the result of a direct search as a solution of TwoLayerProgram, with its proof.
// That needs no solver: the rows of shortfall, with a weight large enough, price out every design that
// breaks one. The error wraps model.ErrDisagreement if the result is wrong.
func ProveTwoLayer(system twolayer.System, repair twolayer.Repair, searched twolayer.Optimum) (*model.Program, *model.Solution, error) {
	p, candidates, err := buildDesignProgram(system, repair)
	if err != nil {
		return nil, nil, err
	}
	solution := &model.Solution{Status: model.Infeasible, Engine: "none", Certified: true}
	chosen, penalty := rat.Int(1), rat.Int(1)
	if len(searched.Designs) > 0 {
		solution.Status, solution.Objective = model.Optimal, searched.Overhead
		solution.Values = make([]rat.Rat, len(candidates))
		chosen = searched.Overhead
		for v, c := range candidates {
			penalty = rat.Max(penalty, chosen.Sub(c.overhead).Ceil())
			if searched.Designs[0] == (twolayer.Design{X: int(c.x), Y: int(c.y), Z: int(c.z)}) {
				solution.Values[v] = rat.Int(1)
			}
		}
	}
	solution.Duals = []model.Multiplier{{Row: 0, Value: chosen}}
	for row := model.Row(1); int(row) < p.NumRows(); row++ {
		solution.Duals = append(solution.Duals, model.Multiplier{Row: row, Value: penalty.Neg()})
	}
	if err := model.Check(p, solution); err != nil {
		return nil, nil, fmt.Errorf("%w: the direct search's answer fails on %s: %w", model.ErrDisagreement, p.Name, err)
	}
	return p, solution, nil
}

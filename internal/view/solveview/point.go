package solveview

import (
	"github.com/dss-workbench/workbench/internal/base/ordered"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view"
)

// Point starts the JSON of what is shown at one point of a model.
type Point struct {
	view.Envelope
	Model      string                 `json:"model"`
	Parameters ordered.Object[string] `json:"parameters"`
	Engine     string                 `json:"engine"`
	// Optimal is false if the user fixed every amount.
	Optimal   bool    `json:"optimal"`
	Variables numbers `json:"variables"`
}

// PointOf describes where a worst history was found.
func PointOf(w *solving.Worst) Point {
	p := Point{Model: w.Name, Parameters: head(w.Instance, w.Engine, false).Parameters, Engine: w.Engine, Optimal: w.Optimal}
	all := variablesAt(w.Instance, w.Values)
	for _, v := range w.Variables() {
		p.Variables = append(p.Variables, all[v])
	}
	return p
}

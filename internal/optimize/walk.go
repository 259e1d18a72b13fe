package optimize

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/solver/exact"
)

// walkPatience is the number of exact pivots after which a floating-point engine is likely to reach
// the next vertex sooner. It is a count and not a time, so the answer is the same on every machine.
const walkPatience = 400

// walk follows the frontier of two costs from ends[0] toward ends[1], each vertex from the basis of
// the one before. It tells reached of each edge's proof and of the vertex at its far end, which is nil
// for ends[1]. It stops early, without an error, where it has lost patience.
//
// The walk only proposes. Every edge has passed model.Check, and is seen here to join two vertices.
func (s *Search) walk(ctx context.Context, a, b model.Expr, ends [2][]rat.Rat, patience int, reached func(edge, next *model.Solution)) error {
	start, err := s.optimum(ctx, Least(a))
	if err != nil {
		return err
	}
	walk := exact.Walk{
		Program: s.Program, First: a, Second: b, Start: start.Basis, Patience: patience,
		Separate: func(ctx context.Context, values []rat.Rat) (bool, error) {
			if slices.EqualFunc(values, start.Values, rat.Rat.Equal) || slices.EqualFunc(values, ends[1], rat.Rat.Equal) {
				return false, nil // they have been through that already
			}
			return s.separate(ctx, &model.Solution{Status: model.Optimal, Values: values})
		},
	}
	place := func(values []rat.Rat) position { return position{a.At(values), b.At(values)} }
	broken := fmt.Errorf("%w: the edges of the frontier of %s do not join up", model.ErrDisagreement, s.Program.Name)
	var last *exact.Edge
	from := place(ends[0])
	for edge, err := range walk.Edges(ctx) {
		if errors.Is(err, exact.ErrStalled) {
			return nil
		}
		if err != nil {
			return err
		}
		here := place(edge.Proof.Values)
		switch {
		case last == nil && here.equal(from):
		case last != nil && joins(last, from, here) && edge.Weight.Cmp(last.Weight) > 0:
			reached(last.Proof, edge.Proof)
		default:
			return broken
		}
		last, from = &edge, here
	}
	if last == nil || !joins(last, from, place(ends[1])) {
		return broken
	}
	reached(last.Proof, nil)
	return nil
}

// position is a point's two costs.
type position struct{ a, b rat.Rat }

func (p position) equal(q position) bool { return p.a.Equal(q.a) && p.b.Equal(q.b) }

// joins reports whether the edge that starts at from leads on to to.
func joins(edge *exact.Edge, from, to position) bool {
	return to.b.Cmp(from.b) < 0 && to.a.Add(to.b.Mul(edge.Weight)).Equal(edge.Proof.Objective)
}

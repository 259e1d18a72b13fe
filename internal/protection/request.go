// Package protection answers a question about protection without newcomers: it finds the plan,
// judges it against the optimum, and checks it by max-flow.
package protection

import (
	"fmt"

	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/lp"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Request is a problem, in fractions of the file, and the size that its results are shown in.
type Request struct {
	Problem lp.Protection
	Size    datasize.Size
}

// Scaled turns a fraction of the file into the request's unit.
func (r Request) Scaled(share rat.Rat) rat.Rat {
	if r.Size.Amount.Equal(rat.Int(1)) {
		return share // a product would cancel a long fraction all over again
	}
	return share.Mul(r.Size.Amount)
}

// Terms are a problem's costs and budgets as a user states them, in the unit of the file's size.
type Terms struct {
	Size    datasize.Size
	Weights []rat.Rat
	Packets int
	// MaxStageTraffic and MaxStorage are nil where there is no budget.
	MaxStageTraffic, MaxStorage *datasize.Size
}

// Request states the terms for a system in fractions of the file.
func (t Terms) Request(system protect.System) (Request, error) {
	traffic, err := t.budget("--max-stage-traffic", t.MaxStageTraffic)
	if err != nil {
		return Request{}, err
	}
	storage, err := t.budget("--max-storage", t.MaxStorage)
	if err != nil {
		return Request{}, err
	}
	problem := lp.Protection{System: system, Weights: t.Weights, Packets: t.Packets, MaxStageTraffic: traffic, MaxStorage: storage}
	return Request{problem, t.Size}, nil
}

func (t Terms) budget(flag string, budget *datasize.Size) (model.Bound, error) {
	switch {
	case budget == nil:
		return model.Bound{}, nil
	case budget.Unit == datasize.Bytes && t.Size.Unit != datasize.Bytes:
		return model.Bound{}, fmt.Errorf("%s is in bytes, but the file's size is not; add one such as --size 64MiB", flag)
	case budget.Unit != datasize.Bytes && t.Size.Unit == datasize.Bytes:
		return model.Bound{}, fmt.Errorf("the file's size is in bytes, so %s needs a unit too, as in 100MiB or 4096B", flag)
	}
	return model.At(budget.Amount.Quo(t.Size.Amount)), nil
}

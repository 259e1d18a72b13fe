package protection

import (
	"context"
	"iter"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// CutSet is a system's cuts, or only the essential ones, which imply the rest.
type CutSet struct {
	System           protect.System
	OnlyEssential    bool
	Total, Essential rat.Rat
}

// NewCutSet counts the cuts.
func NewCutSet(ctx context.Context, system protect.System, onlyEssential bool) (CutSet, error) {
	total, err := cuts.Count(ctx, system)
	if err != nil {
		return CutSet{}, err
	}
	return CutSet{system, onlyEssential, rat.FromBigInt(total), rat.Int(cuts.EssentialCount(system))}, nil
}

// Len returns the number of cuts in the set.
func (s CutSet) Len() rat.Rat {
	if s.OnlyEssential {
		return s.Essential
	}
	return s.Total
}

// All yields the cuts until ctx ends.
func (s CutSet) All(ctx context.Context) iter.Seq[cuts.Cut] {
	return func(yield func(cuts.Cut) bool) {
		more := func(cut cuts.Cut) bool { return ctx.Err() == nil && yield(cut) }
		if !s.OnlyEssential {
			cuts.All(s.System)(more)
			return
		}
		for essential := range cuts.Essentials(s.System) {
			if !more(essential.Cut(s.System)) {
				return
			}
		}
	}
}

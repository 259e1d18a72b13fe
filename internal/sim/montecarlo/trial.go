package montecarlo

import (
	"context"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// Trial is one endless stream of arrivals, drawn as far as it is needed.
type Trial struct {
	experiment Experiment
	source     rand.Source
	packets    [][]int64
}

// Trial returns the trial with an index, which depends on the seed and that index alone.
func (e Experiment) Trial(index int64) *Trial {
	return &Trial{e, rand.NewPCG(e.Seed, uint64(index)), make([][]int64, len(e.Rates))}
}

// System returns the trial's nodes under a curve, with energy counted in packets,
// over enough slots for all the files.
func (t *Trial) System(ctx context.Context, curve Curve) (*harvest.System, *harvest.Opportunities, error) {
	e := t.experiment
	limit := min(maxSlots, maxEntries/len(e.Rates))
	slots := min(limit, max(len(t.packets[0]), 4*e.Files))
	for {
		system, err := harvest.New(curve.Senders, t.draw(slots), curve.Cost.Quo(e.Packet))
		if err != nil {
			return nil, nil, err
		}
		opportunities, err := system.Opportunities(ctx)
		if err != nil || opportunities.MostFiles() >= e.Files {
			return system, opportunities, err
		}
		if slots == limit {
			return nil, nil, fmt.Errorf("%w: %d files (%s) take more than the limit of %d slots; raise the harvest or ask for fewer or smaller files",
				model.ErrTooLarge, e.Files, curve.Name(), limit)
		}
		slots = min(limit, 2*slots)
	}
}

// draw goes slot by slot, so that the arrivals do not depend on how far they were drawn before.
func (t *Trial) draw(slots int) []harvest.Trace {
	for len(t.packets[0]) < slots {
		for i, rate := range t.experiment.Rates {
			count := rate * float64(t.experiment.Packets)
			if rate > 0 && rate < 1 {
				count = distuv.Binomial{N: float64(t.experiment.Packets), P: rate, Src: t.source}.Rand()
			}
			t.packets[i] = append(t.packets[i], int64(count))
		}
	}
	traces := make([]harvest.Trace, len(t.packets))
	for i, packets := range t.packets {
		traces[i] = harvest.Scaled(packets, 1)
	}
	return traces
}

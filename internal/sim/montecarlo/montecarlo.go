// Package montecarlo estimates the mean least time to retrieve or repair files under
// random energy arrivals, as in Fig. 2 of "Towards Green Distributed Storage Systems".
package montecarlo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
	"github.com/dss-workbench/workbench/systems/regen"
)

const (
	maxNodes   = 1000
	maxFiles   = 10_000
	maxTrials  = 1_000_000_000
	maxPackets = 1000
	// maxEntries bounds nodes × slots in one trial.
	maxEntries = 20_000_000
	maxSlots   = 1_000_000

	trialsPerChunk = 50
)

// Experiment describes the nodes and the code. In each slot node i harvests Packet times a
// binomial number of Packets with the chance Rates[i], and sending b units costs 2^(2b) − 1.
type Experiment struct {
	// Rates has an entry for each surviving node. They serve both retrieval and repair.
	Rates   []float64
	Packets int
	Packet  rat.Rat
	K, D    int
	// Size is the size of a file, in Mbit.
	Size rat.Rat
	// Files is the largest number of files; every smaller number is estimated too.
	Files  int
	Trials int
	Seed   uint64
	// Confidence is the level of the intervals, such as 0.95.
	Confidence float64
}

// Figure2 returns the paper's setting on nodes 1 to 9, since it gives no rate for node 10.
func Figure2() Experiment {
	return Experiment{
		Rates: []float64{0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.01}, Packets: 5, Packet: rat.New(1, 10),
		K: 5, D: 9, Size: rat.Int(1), Files: 20, Trials: 300, Seed: 1, Confidence: 0.95,
	}
}

// Curve is one operation under one code.
type Curve struct {
	Repair, MBR bool
	// Senders nodes each send Bits Mbit for a file, and pay Cost, a close stand-in if 2^(2b) − 1 is irrational.
	Senders    int
	Bits, Cost rat.Rat
	// Points[m-1] is for m files.
	Points []Point
}

// Name is a label such as "repair, MSR".
func (c Curve) Name() string {
	mode, code := "retrieval", "MSR"
	if c.Repair {
		mode = "repair"
	}
	if c.MBR {
		code = "MBR"
	}
	return mode + ", " + code
}

// Point is the sample mean of the least time, in slots, with Student's confidence interval.
type Point struct {
	Files     int
	Mean      rat.Rat
	Low, High float64
}

func (e Experiment) validate() error {
	n := len(e.Rates)
	switch {
	case n < 1 || n > maxNodes:
		return fmt.Errorf("there are %d harvest rates; give from 1 to %d, one for each surviving node", n, maxNodes)
	case e.K < 1 || e.K > e.D || e.D > n:
		return fmt.Errorf("k = %d and d = %d do not fit %d surviving nodes; choose 1 ≤ k ≤ d ≤ %d", e.K, e.D, n, n)
	case e.Packets < 1 || e.Packets > maxPackets:
		return fmt.Errorf("a slot has at most %d packets of energy; give from 1 to %d", e.Packets, maxPackets)
	case e.Packet.Sign() <= 0:
		return fmt.Errorf("a packet holds %v energy; give more than 0", e.Packet)
	case e.Files < 1 || e.Files > maxFiles:
		return fmt.Errorf("there are %d files; give from 1 to %d", e.Files, maxFiles)
	case e.Trials < 2 || e.Trials > maxTrials:
		return fmt.Errorf("there are %d trials; a confidence interval needs from 2 to %d", e.Trials, maxTrials)
	case !(e.Confidence > 0 && e.Confidence < 1):
		return fmt.Errorf("the confidence level is %v; give one between 0 and 1, such as 0.95", e.Confidence)
	}
	harvesting := 0
	for i, rate := range e.Rates {
		if !(rate >= 0 && rate <= 1) {
			return fmt.Errorf("node %d has the harvest rate %v; give a chance from 0 to 1", i+1, rate)
		}
		if rate > 0 {
			harvesting++
		}
	}
	if harvesting < e.D {
		return errors.New("fewer than d nodes ever harvest, so a repair never ends; raise a rate or lower d")
	}
	return nil
}

// Curves returns retrieval and then repair, each at MSR and then MBR, without their points.
func (e Experiment) Curves() ([]Curve, error) {
	if err := e.validate(); err != nil {
		return nil, err
	}
	code, err := regen.New(e.K, e.D)
	if err != nil {
		return nil, err
	}
	curves := []Curve{
		{Senders: e.K, Bits: code.MSR().Alpha}, {Senders: e.K, Bits: code.MBR().Alpha, MBR: true},
		{Senders: e.D, Bits: code.MSR().Beta, Repair: true}, {Senders: e.D, Bits: code.MBR().Beta, Repair: true, MBR: true},
	}
	// Every arrival is a multiple of a packet, and a stand-in is exact for 2^20 slots, more than a trial has.
	for i := range curves {
		curves[i].Bits = curves[i].Bits.Mul(e.Size)
		if curves[i].Cost, err = harvest.ChannelCost(curves[i].Bits, []harvest.Trace{harvest.Arrivals(e.Packet)}); err != nil {
			return nil, err
		}
	}
	return curves, nil
}

// moments sums the times of some trials, by curve and then by number of files.
type moments struct {
	Trials  int       `json:"trials"`
	Sums    []rat.Rat `json:"sums"`
	Squares []rat.Rat `json:"squares"`
}

func (m moments) merge(later moments) moments {
	if m.Trials == 0 {
		return later
	}
	m.Trials += later.Trials
	for i := range later.Sums {
		m.Sums[i], m.Squares[i] = m.Sums[i].Add(later.Sums[i]), m.Squares[i].Add(later.Squares[i])
	}
	return m
}

// Run returns the four Curves, and the number of trials behind them. All curves see the same
// arrivals. On a stop it returns the finished trials' curves with the error; with fewer than
// two trials, as a shard may have, the curves have no points.
func Run(ctx context.Context, e Experiment) (curves []Curve, trials int, err error) {
	if curves, err = e.Curves(); err != nil {
		return nil, 0, err
	}
	total, err := sweep.Run(ctx, sweep.Task[moments]{
		Name: "monte-carlo", Size: int64(e.Trials), Chunk: trialsPerChunk, Merge: moments.merge,
		Visit: func(ctx context.Context, from, to int64) (moments, error) { return e.visit(ctx, curves, from, to) },
	})
	if total.Trials < 2 {
		return curves, total.Trials, err
	}
	count := rat.Int(total.Trials)
	quantile := distuv.StudentsT{Sigma: 1, Nu: float64(total.Trials - 1)}.Quantile((1 + e.Confidence) / 2)
	for i, sum := range total.Sums {
		mean := sum.Quo(count)
		variance := total.Squares[i].Sub(sum.Mul(mean)).Quo(rat.Int(total.Trials - 1))
		margin := quantile * math.Sqrt(variance.Quo(count).Float64())
		curve := &curves[i/e.Files]
		curve.Points = append(curve.Points, Point{i%e.Files + 1, mean, mean.Float64() - margin, mean.Float64() + margin})
	}
	return curves, total.Trials, err
}

func (e Experiment) visit(ctx context.Context, curves []Curve, from, to int64) (moments, error) {
	size := len(curves) * e.Files
	sum := moments{Trials: int(to - from), Sums: make([]rat.Rat, size), Squares: make([]rat.Rat, size)}
	for index := from; index < to; index++ {
		trial := e.Trial(index)
		for c, curve := range curves {
			_, opportunities, err := trial.System(ctx, curve)
			if err != nil {
				return moments{}, err
			}
			for m := range e.Files {
				time, _ := opportunities.LeastTime(m + 1)
				at := c*e.Files + m
				sum.Sums[at], sum.Squares[at] = sum.Sums[at].Add(rat.Int(time)), sum.Squares[at].Add(rat.Int(time*time))
			}
		}
	}
	return sum, nil
}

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
	for slots := min(limit, max(len(t.packets[0]), 4*e.Files)); ; slots = min(limit, 2*slots) {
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

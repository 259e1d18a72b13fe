package montecarlo

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/rat"
)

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
		m.Sums[i] = m.Sums[i].Add(later.Sums[i])
		m.Squares[i] = m.Squares[i].Add(later.Squares[i])
	}
	return m
}

// Run returns the four Curves, and the number of trials behind them. All curves see the same
// arrivals. On a stop it returns the finished trials' curves with the error; with fewer than
// two trials, as a shard may have, the curves have no points.
func Run(ctx context.Context, e Experiment) (curves []Curve, trials int, err error) {
	curves, err = e.Curves()
	if err != nil {
		return nil, 0, err
	}
	total, err := sweep.Run(ctx, sweep.Task[moments]{
		Name:  "monte-carlo",
		Size:  int64(e.Trials),
		Chunk: trialsPerChunk,
		Merge: moments.merge,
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
		curve.Points = append(curve.Points, Point{Files: i%e.Files + 1, Mean: mean, Low: mean.Float64() - margin, High: mean.Float64() + margin})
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
				sum.Sums[at] = sum.Sums[at].Add(rat.Int(time))
				sum.Squares[at] = sum.Squares[at].Add(rat.Int(time * time))
			}
		}
	}
	return sum, nil
}

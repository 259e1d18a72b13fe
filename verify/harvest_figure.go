package verify

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/internal/sim/montecarlo"
)

const (
	harvestFigureSetting = "the setting of Fig. 2, by seeded Monte Carlo; a point counts only if the two 95% confidence intervals do not overlap"
	figureTrials         = 200
)

// figurePoint is a number of files under one code in Fig. 2.
type figurePoint struct {
	files int
	mbr   bool
}

// figurePoints returns every number of files under each of the codes.
func figurePoints(label string, mbr ...bool) func(*scope) ([]space[figurePoint], error) {
	var points []figurePoint
	for files := 1; files <= montecarlo.Figure2().Files; files++ {
		for _, code := range mbr {
			points = append(points, figurePoint{files, code})
		}
	}
	all := listed(label, points...)
	all.description = fmt.Sprintf("%s, each the mean of %d trials", label, figureTrials)
	all.chunk = all.size // the points share one simulation
	return func(*scope) ([]space[figurePoint], error) { return []space[figurePoint]{all}, nil }
}

type figureHelpers int

func figureCurves(ctx context.Context, a *auditor, d int) ([]montecarlo.Curve, error) {
	return remember(a, figureHelpers(d), func() ([]montecarlo.Curve, error) {
		experiment := montecarlo.Figure2()
		experiment.D, experiment.Trials, experiment.Seed = d, figureTrials, a.seed
		curves, _, err := montecarlo.Run(sweep.Local(ctx), experiment)
		return curves, err
	})
}

func (p figurePoint) on(curves []montecarlo.Curve, repair bool) (point montecarlo.Point) {
	for _, curve := range curves {
		if curve.Repair == repair && curve.MBR == p.mbr {
			point = curve.Points[p.files-1]
		}
	}
	return point
}

func clearlyFaster(fast, slow montecarlo.Point) outcome {
	if fast.High >= slow.Low && slow.High >= fast.Low {
		return outside
	}
	return passedIf(fast.High < slow.Low)
}

func testFigure2(ctx context.Context, a *auditor, p figurePoint) (outcome, error) {
	curves, err := figureCurves(ctx, a, montecarlo.Figure2().D)
	return clearlyFaster(p.on(curves, false), p.on(curves, true)), err
}

func testRepairTime(ctx context.Context, a *auditor, p figurePoint) (outcome, error) {
	leastBandwidth, err := figureCurves(ctx, a, montecarlo.Figure2().D)
	if err != nil {
		return outside, err
	}
	fewerHelpers, err := figureCurves(ctx, a, montecarlo.Figure2().D-1)
	return clearlyFaster(p.on(fewerHelpers, true), p.on(leastBandwidth, true)), err
}

func figure2Evidence(ctx context.Context, a *auditor) ([]Table, error) {
	experiment := montecarlo.Figure2()
	curves, err := figureCurves(ctx, a, experiment.D)
	if err != nil {
		return nil, err
	}
	table := Table{Title: fmt.Sprintf("Fig. 2: the mean least time for %d files, in slots", experiment.Files), Columns: []string{"curve", "mean", "95% interval"}}
	for _, curve := range curves {
		last := curve.Points[experiment.Files-1]
		table.add(curve.Name(), last.Mean.Decimal(1), fmt.Sprintf("%.1f to %.1f", last.Low, last.High))
	}
	return []Table{table}, nil
}

package harvest

import (
	"context"
	"fmt"

	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/run/sweep"
	"github.com/dss-workbench/workbench/internal/sim/montecarlo"
	"github.com/dss-workbench/workbench/rat"
)

const (
	figureSetting = "the setting of Fig. 2, by seeded Monte Carlo; a point counts only if the two 95% confidence intervals do not overlap"
	figureTrials  = 200
)

// figurePoint is a number of files under one code in Fig. 2.
type figurePoint struct {
	files int
	end   codeEnd
}

// figurePoints returns every number of files under each of the codes.
func figurePoints(label string, ends ...codeEnd) audit.Spaces[figurePoint] {
	var points []figurePoint
	for files := 1; files <= montecarlo.Figure2().Files; files++ {
		for _, end := range ends {
			points = append(points, figurePoint{files, end})
		}
	}
	all := audit.Listed(label, points...)
	all.Description = fmt.Sprintf("%s, each the mean of %d trials", label, figureTrials)
	all.Chunk = all.Size // the points share one simulation
	return func(*audit.Scope) ([]audit.Space[figurePoint], error) { return []audit.Space[figurePoint]{all}, nil }
}

type figureHelpers int

func figureCurves(ctx context.Context, a *audit.Auditor, d int) ([]montecarlo.Curve, error) {
	return audit.Remember(a, figureHelpers(d), func() ([]montecarlo.Curve, error) {
		experiment := montecarlo.Figure2()
		experiment.D = d
		experiment.Trials = figureTrials
		experiment.Seed = a.Seed
		curves, _, err := montecarlo.Run(sweep.Local(ctx), experiment)
		return curves, err
	})
}

func (p figurePoint) retrievalOn(curves []montecarlo.Curve) montecarlo.Point {
	return p.on(curves, false)
}
func (p figurePoint) repairOn(curves []montecarlo.Curve) montecarlo.Point { return p.on(curves, true) }

func (p figurePoint) on(curves []montecarlo.Curve, repair bool) (point montecarlo.Point) {
	for _, curve := range curves {
		if curve.Repair == repair && curve.MBR == (p.end == mbr) {
			point = curve.Points[p.files-1]
		}
	}
	return point
}

func clearlyFaster(fast, slow montecarlo.Point) audit.Outcome {
	if fast.High >= slow.Low && slow.High >= fast.Low {
		return audit.Outside
	}
	return audit.PassedIf(fast.High < slow.Low)
}

func judgeFigure2(ctx context.Context, a *audit.Auditor, p figurePoint) (audit.Outcome, error) {
	curves, err := figureCurves(ctx, a, montecarlo.Figure2().D)
	return clearlyFaster(p.retrievalOn(curves), p.repairOn(curves)), err
}

func judgeRepairTime(ctx context.Context, a *audit.Auditor, p figurePoint) (audit.Outcome, error) {
	leastBandwidth, err := figureCurves(ctx, a, montecarlo.Figure2().D)
	if err != nil {
		return audit.Outside, err
	}
	fewerHelpers, err := figureCurves(ctx, a, montecarlo.Figure2().D-1)
	return clearlyFaster(p.repairOn(fewerHelpers), p.repairOn(leastBandwidth)), err
}

// repairTimeEvidence sets the paper's comparison beside ours.
func repairTimeEvidence(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
	experiment := montecarlo.Figure2()
	table := audit.Table{
		Title:   fmt.Sprintf("The mean least time to repair %d files, in slots", experiment.Files),
		Columns: []string{"code", "helpers d", "in Fig. 2", "bandwidth dβ", "mean", "95% interval"},
	}
	for _, d := range []int{experiment.D, experiment.D - 1} {
		curves, err := figureCurves(ctx, a, d)
		if err != nil {
			return nil, err
		}
		inFigure := audit.Text("no")
		if d == experiment.D {
			inFigure = "yes"
		}
		for _, curve := range curves {
			if curve.Repair {
				mean, interval := lastPoint(curve)
				table.Add(audit.Text(curve.Name()), rat.Int(d), inFigure, audit.Text(curve.Bits.Mul(rat.Int(d)).Decimal(3)), mean, interval)
			}
		}
	}
	return []audit.Table{table}, nil
}

func lastPoint(curve montecarlo.Curve) (mean, interval audit.Text) {
	last := curve.Points[len(curve.Points)-1]
	return audit.Text(last.Mean.Decimal(1)), audit.Text(fmt.Sprintf("%.1f to %.1f", last.Low, last.High))
}

func figure2Evidence(ctx context.Context, a *audit.Auditor) ([]audit.Table, error) {
	experiment := montecarlo.Figure2()
	curves, err := figureCurves(ctx, a, experiment.D)
	if err != nil {
		return nil, err
	}
	table := audit.Table{
		Title:   fmt.Sprintf("Fig. 2: the mean least time for %d files, in slots", experiment.Files),
		Columns: []string{"curve", "mean", "95% interval"},
	}
	for _, curve := range curves {
		mean, interval := lastPoint(curve)
		table.Add(audit.Text(curve.Name()), mean, interval)
	}
	return []audit.Table{table}, nil
}

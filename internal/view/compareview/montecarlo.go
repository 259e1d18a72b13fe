package compareview

import (
	"github.com/dss-workbench/workbench/internal/scheduling"
	"github.com/dss-workbench/workbench/internal/sim/montecarlo"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

type meanTimesObject struct {
	view.Envelope
	Trials     int              `json:"trials"`
	Seed       uint64           `json:"seed,string"`
	Confidence float64          `json:"confidence"`
	Complete   bool             `json:"complete"`
	Curves     []meanTimesCurve `json:"curves"`
}

type meanTimesCurve struct {
	Mode    scheduling.Mode  `json:"mode"`
	Code    scheduling.Code  `json:"code"`
	Senders int              `json:"senders"`
	Mbit    rat.Rat          `json:"mbit"`
	Points  []meanTimesPoint `json:"points"`
}

type meanTimesPoint struct {
	Files int     `json:"files"`
	Mean  rat.Rat `json:"mean"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

func newMeanTimesCurve(curve montecarlo.Curve) meanTimesCurve {
	c := meanTimesCurve{Mode: scheduling.Retrieval, Code: scheduling.MSR, Senders: curve.Senders, Mbit: curve.Bits}
	if curve.Repair {
		c.Mode = scheduling.Repair
	}
	if curve.MBR {
		c.Code = scheduling.MBR
	}
	for _, point := range curve.Points {
		c.Points = append(c.Points, meanTimesPoint(point))
	}
	return c
}

// MeanTimes lists and draws the curves of an experiment's first trials.
func MeanTimes(e montecarlo.Experiment, curves []montecarlo.Curve, trials int) view.Result {
	object := meanTimesObject{Trials: trials, Seed: e.Seed, Confidence: e.Confidence, Complete: trials == e.Trials}
	table := reports.Table{Columns: []string{"mode", "code", "files", "mean", "low", "high"}}
	for _, curve := range curves {
		c := newMeanTimesCurve(curve)
		object.Curves = append(object.Curves, c)
		for _, p := range c.Points {
			table.Add(reports.Text(string(c.Mode)), reports.Text(string(c.Code)), reports.Int(p.Files),
				reports.Number(p.Mean), view.Measured(p.Low), view.Measured(p.High))
		}
	}
	result := view.Result{JSON: object, Figure: figures.MeanTimes(e, curves, trials), Digits: 2}
	result.Document.Title = "Mean least time in slots, by Monte Carlo"
	result.Table(table)
	result.Notef("%d of %d trials from seed %d; low and high bound Student's %.6g%% confidence interval.", trials, e.Trials, e.Seed, 100*e.Confidence)
	return result
}

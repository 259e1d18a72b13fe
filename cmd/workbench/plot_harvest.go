package main

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/spf13/cobra"

	"github.com/dss-workbench/workbench/internal/sim/montecarlo"
	"github.com/dss-workbench/workbench/internal/view/figures"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

var plotHarvest = exhibitKind{
	use: "harvest-2", aliases: []string{"harvest"}, short: "Mean retrieval and repair time at MSR and MBR, by Monte Carlo",
	long: `Fig. 2 of Ibrahim, Zewail and Yener, by seeded Monte Carlo with confidence intervals. In each
slot node i harvests a binomial number of energy packets with the chance h_i, and sending
b Mbit costs 2^(2b)-1. Each trial's least time is exact. The paper gives no rate for its
tenth node, so the nine others serve both retrieval and repair.`,
	example: `  workbench plot harvest-2 -o time.svg
  workbench plot harvest-2 --rates 0.1,0.1,0.2,0.05 --k 2 --files 50 --trials 1000 -o time.pdf
  workbench plot harvest-2 --trials 20000 --shard 1/8 --state trials`,
	sharded: true,
	bind: func(a *app, cmd *cobra.Command) exhibitor {
		e := montecarlo.Figure2()
		flags := cmd.Flags()
		rates := strings.ReplaceAll(strings.Trim(fmt.Sprint(e.Rates), "[]"), " ", ",")
		flags.Var(&parsedValue[[]float64]{&e.Rates, "NUMBERS", rates, parseRates}, "rates", "the harvest rate h_i of each surviving node")
		flags.IntVar(&e.K, "k", e.K, "nodes that a file needs")
		flags.IntVar(&e.D, "d", 0, "helpers in a repair (default all the nodes)")
		numberVar(flags, &e.Size, "size", "size of a file in Mbit")
		flags.IntVar(&e.Files, "files", e.Files, "the largest number of files")
		flags.IntVar(&e.Packets, "packets", e.Packets, "the most energy packets that a node gains in a slot")
		numberVar(flags, &e.Packet, "packet-energy", "energy in a packet")
		flags.IntVar(&e.Trials, "trials", e.Trials, "random trials")
		flags.Float64Var(&e.Confidence, "confidence", e.Confidence, "level of the intervals")
		return func([]string) (*exhibit, error) {
			if e.Seed = a.seed; !flags.Changed("d") {
				e.D = len(e.Rates)
			}
			curves, trials, err := montecarlo.Run(cmd.Context(), e)
			if trials < 2 {
				return nil, err
			}
			return meanTimesExhibit(e, curves, trials).drawn(figures.MeanTimes(e, curves, trials), err)
		}
	},
}

func parseRates(text string) (rates []float64, _ error) {
	for part := range strings.SplitSeq(text, ",") {
		rate, err := rat.Parse(strings.TrimSpace(part))
		if err != nil {
			return nil, err
		}
		rates = append(rates, rate.Float64())
	}
	return rates, nil
}

type meanTimesJSON struct {
	envelope
	Trials     int              `json:"trials"`
	Seed       uint64           `json:"seed,string"`
	Confidence float64          `json:"confidence"`
	Complete   bool             `json:"complete"`
	Curves     []meanTimesCurve `json:"curves"`
}

type meanTimesCurve struct {
	Mode    string           `json:"mode"`
	Code    string           `json:"code"`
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

// measuredCell holds a finite estimate or measurement.
func measuredCell(value float64) reports.Cell {
	return reports.Number(rat.FromBig(new(big.Rat).SetFloat64(value)))
}

func meanTimesExhibit(e montecarlo.Experiment, curves []montecarlo.Curve, trials int) *exhibit {
	result := meanTimesJSON{Trials: trials, Seed: e.Seed, Confidence: e.Confidence, Complete: trials == e.Trials}
	table := reports.Table{Columns: []string{"mode", "code", "files", "mean", "low", "high"}}
	for _, curve := range curves {
		mode, code, _ := strings.Cut(strings.ToLower(curve.Name()), ", ")
		line := meanTimesCurve{Mode: mode, Code: code, Senders: curve.Senders, Mbit: curve.Bits}
		for _, p := range curve.Points {
			line.Points = append(line.Points, meanTimesPoint(p))
			table.Add(reports.Text(mode), reports.Text(code), reports.Int(p.Files), reports.Number(p.Mean), measuredCell(p.Low), measuredCell(p.High))
		}
		result.Curves = append(result.Curves, line)
	}
	shown := &exhibit{document: reports.Document{Title: "Mean least time in slots, by Monte Carlo", Tables: []reports.Table{table}}, result: result, digits: 2}
	shown.notef("%d of %d trials from seed %d; low and high bound Student's %.6g%% confidence interval.", trials, e.Trials, e.Seed, 100*e.Confidence)
	return shown
}

package protectview

import (
	"slices"

	"github.com/dss-workbench/workbench/internal/input/datasize"
	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Stage is one stage of a plan, in the unit of the file's size.
type Stage struct {
	Nodes        int      `json:"nodes"`
	Alpha        rat.Rat  `json:"alpha"`
	Beta         *rat.Rat `json:"beta,omitempty"`
	Traffic      *rat.Rat `json:"traffic,omitempty"`
	MaxFlow      *rat.Rat `json:"max_flow,omitempty"`
	AlphaPackets *rat.Rat `json:"alpha_packets,omitempty"`
	BetaPackets  *rat.Rat `json:"beta_packets,omitempty"`
	BetaMin      *rat.Rat `json:"beta_min,omitempty"`
	BetaMax      *rat.Rat `json:"beta_max,omitempty"`
}

// Stages lists a plan from n nodes down to k.
func Stages(r protection.Request, plan protect.Plan) []Stage {
	inPackets := func(share rat.Rat) *rat.Rat {
		if r.Problem.Packets == 0 {
			return nil
		}
		return new(share.Mul(rat.Int(r.Problem.Packets)))
	}
	system := plan.System()
	stages := make([]Stage, 0, system.Failures()+1)
	for nodes := system.N(); nodes >= system.K(); nodes-- {
		stage := Stage{Nodes: nodes, Alpha: r.Scaled(plan.Alpha(nodes)), AlphaPackets: inPackets(plan.Alpha(nodes))}
		if nodes > system.K() {
			stage.Beta = new(r.Scaled(plan.Beta(nodes)))
			stage.Traffic = new(r.Scaled(plan.Traffic(nodes)))
			stage.BetaPackets = inPackets(plan.Beta(nodes))
		}
		stages = append(stages, stage)
	}
	return stages
}

func stagesWithFindings(a *protection.Answer) []Stage {
	stages := Stages(a.Request, *a.Plan)
	for i, flow := range a.Flows {
		stages[i+1].MaxFlow = new(a.Scaled(flow))
	}
	if a.Ranges != nil {
		for i, beta := range a.Ranges.Beta {
			stages[i].BetaMin = new(a.Scaled(beta.Least))
			stages[i].BetaMax = new(a.Scaled(beta.Most))
		}
	}
	return stages
}

type stageColumn struct {
	name  string
	value func(*Stage) *rat.Rat
	show  func(rat.Rat) reports.Cell
}

func stageColumns(unit datasize.Unit) []stageColumn {
	alpha := func(s *Stage) *rat.Rat { return &s.Alpha }
	beta := func(s *Stage) *rat.Rat { return s.Beta }
	columns := []stageColumn{
		{"nodes", func(s *Stage) *rat.Rat { return new(rat.Int(s.Nodes)) }, reports.Number},
		{"alpha", alpha, reports.Number},
		{"beta", beta, reports.Number},
		{"traffic", func(s *Stage) *rat.Rat { return s.Traffic }, reports.Number},
		{"max flow", func(s *Stage) *rat.Rat { return s.MaxFlow }, reports.Number},
		{"least beta", func(s *Stage) *rat.Rat { return s.BetaMin }, reports.Number},
		{"greatest beta", func(s *Stage) *rat.Rat { return s.BetaMax }, reports.Number},
	}
	if unit != datasize.Packets {
		columns = append(columns,
			stageColumn{"packets stored", func(s *Stage) *rat.Rat { return s.AlphaPackets }, reports.Number},
			stageColumn{"packets to each", func(s *Stage) *rat.Rat { return s.BetaPackets }, reports.Number})
	}
	if unit == datasize.Bytes {
		rounded := func(x rat.Rat) reports.Cell { return reports.Text(datasize.RoundedBytes(x)) }
		columns = append(columns, stageColumn{"stored", alpha, rounded}, stageColumn{"to each", beta, rounded})
	}
	return columns
}

// stageTable has the columns that the stages have values for. --plan reads it back from CSV.
func stageTable(stages []Stage, unit datasize.Unit) reports.Table {
	columns := slices.DeleteFunc(stageColumns(unit), func(c stageColumn) bool {
		return c.value(&stages[0]) == nil && c.value(&stages[1]) == nil
	})
	table := reports.Table{Title: "Each node stores alpha, and sends beta to each other node"}
	for _, c := range columns {
		table.Columns = append(table.Columns, c.name)
	}
	for i := range stages {
		row := make([]reports.Cell, len(columns))
		for j, c := range columns {
			if value := c.value(&stages[i]); value != nil {
				row[j] = c.show(*value)
			}
		}
		table.Add(row...)
	}
	return table
}

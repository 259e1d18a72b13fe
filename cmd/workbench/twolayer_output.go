package main

import (
	"fmt"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
	"github.com/dss-workbench/workbench/systems/twolayer"
)

// twolayerResult has null for the overhead and the design when there is none.
type twolayerResult struct {
	envelope
	N         int                 `json:"n"`
	K         int                 `json:"k"`
	Repair    twolayer.Repair     `json:"repair"`
	Status    model.Status        `json:"status"`
	Overhead  *rat.Rat            `json:"overhead"`
	X         *int                `json:"x"`
	Y         *int                `json:"y"`
	Z         *int                `json:"z"`
	Method    twolayerMethod      `json:"method"`
	Engine    string              `json:"engine"`
	Certified bool                `json:"certified"`
	Feasible  int64               `json:"feasible_designs,string"`
	Optimal   int                 `json:"optimal_designs,string"`
	Paper     *rat.Rat            `json:"paper"`
	Baselines twolayer.Baselines  `json:"baselines"`
	Clash     []twolayer.Conflict `json:"clash"`

	system twolayer.System
}

func newTwolayerResult(system twolayer.System, repair twolayer.Repair, optimum twolayer.Optimum) *twolayerResult {
	// The search tries every design in integers, which proves its answer.
	r := &twolayerResult{
		N: system.N(), K: system.K(), Repair: repair, Status: model.Infeasible,
		Method: twolayerSearch, Engine: "none", Certified: true,
		Feasible: optimum.Feasible, Optimal: len(optimum.Designs), Clash: []twolayer.Conflict{}, system: system,
	}
	if optimum.Feasible > 0 {
		best := optimum.Designs[0]
		r.Status, r.Overhead, r.X, r.Y, r.Z = model.Optimal, &optimum.Overhead, &best.X, &best.Y, &best.Z
	}
	if claimed, stated := system.Claimed(repair); stated {
		r.Paper = &claimed
	}
	return r
}

func (r *twolayerResult) document() reports.Document {
	d := reports.Document{Title: fmt.Sprintf("Two-layer storage with %s repair, n = %d, k = %d", r.Repair, r.N, r.K)}
	fact := func(label string, value reports.Cell) {
		d.Facts = append(d.Facts, reports.Fact{Label: label, Value: value})
	}
	fact("status", reports.Text(string(r.Status)+", certified"))
	if r.Overhead != nil {
		design := twolayer.Design{X: *r.X, Y: *r.Y, Z: *r.Z}
		fact("overhead", reports.Number(*r.Overhead))
		fact("design (x, y, z)", reports.Text(design.String()))
		fact("ungrouped blocks", reports.Int(r.system.Ungrouped(design)))
		fact("feasible designs", reports.Int(r.Feasible))
	} else {
		d.Tables = append(d.Tables, r.clashTable())
	}
	if r.Method == twolayerILP {
		fact("method", reports.Text("0-1 program ("+r.Engine+"), confirmed by direct search"))
	} else {
		fact("method", reports.Text("direct search"))
	}
	d.Tables = append(d.Tables, r.comparisonTable())
	d.Notes = r.notes()
	return d
}

func (r *twolayerResult) clashTable() reports.Table {
	table := reports.Table{Title: "Constraints that clash", Columns: []string{"equation", "constraint", "(x, y, z) that meets the rest of these"}}
	for _, c := range r.Clash {
		table.Add(reports.Text(fmt.Sprintf("(%d)", c.Equation)), reports.Text(c.Formula), reports.Text(c.Without.String()))
	}
	return table
}

func (r *twolayerResult) comparisonTable() reports.Table {
	table := reports.Table{Title: "Blocks read in a repair", Columns: []string{"scheme", "parameters", "blocks read", "the optimum is"}}
	if r.Overhead != nil {
		table.Add(reports.Text("two-layer, optimum"), reports.Cell{}, reports.Number(*r.Overhead), reports.Cell{})
	}
	paper := "two-layer, paper's closed form"
	if r.Repair == twolayer.Hybrid {
		paper = "two-layer, paper's upper bound"
	}
	b := r.Baselines
	for _, row := range []struct {
		scheme, parameters string
		blocks             *rat.Rat
	}{
		{paper, "", r.Paper},
		{"traditional", "", &b.Traditional},
		{"MSR", fmt.Sprintf("d = %d", b.D), &b.MSR},
		{"MBR", fmt.Sprintf("d = %d", b.D), &b.MBR},
		{"interference alignment", fmt.Sprintf("q = %d", b.Q), &b.Alignment},
		{"group alignment", fmt.Sprintf("p = %d, q = %d", b.P, b.Q), b.GroupAlignment},
	} {
		if row.blocks == nil {
			continue
		}
		relation := "infeasible"
		if r.Overhead != nil {
			relation = [...]string{"lower", "equal", "higher"}[r.Overhead.Cmp(*row.blocks)+1]
		}
		table.Add(reports.Text(row.scheme), reports.Text(row.parameters), reports.Number(*row.blocks), reports.Text(relation))
	}
	return table
}

func (r *twolayerResult) notes() []string {
	if r.Overhead == nil {
		equations := make([]string, len(r.Clash))
		for i, c := range r.Clash {
			equations[i] = fmt.Sprintf("(%d)", c.Equation)
		}
		return []string{"No positive integers x, y, z meet the paper's " + english.WordSeries(equations, "and") + "."}
	}
	notes := []string{fmt.Sprintf("The two layers store %d blocks. MBR stores more than n = %d, and the other schemes n.", r.N+*r.X, r.N)}
	if r.Optimal > 1 {
		notes = append(notes, fmt.Sprintf("%d designs are optimal; this one has the fewest upper nodes.", r.Optimal))
	}
	if r.Repair == twolayer.Exact && !r.Paper.Equal(*r.Overhead) {
		notes = append(notes, "The paper's closed form is not the optimum here; see workbench verify twolayer.exact-closed-form.")
	}
	return notes
}

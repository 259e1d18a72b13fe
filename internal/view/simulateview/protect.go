package simulateview

import (
	"fmt"
	"strings"

	"github.com/dss-workbench/workbench/systems/protect"

	"github.com/dss-workbench/workbench/internal/protection"
	"github.com/dss-workbench/workbench/internal/sim/netcode"
	"github.com/dss-workbench/workbench/internal/sim/protectsim"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// Protection is a run of a protection plan.
type Protection struct {
	view.Envelope
	N        int                 `json:"n"`
	K        int                 `json:"k"`
	Strategy protection.Strategy `json:"strategy"`
	Engine   string              `json:"engine"`
	Scale    rat.Rat             `json:"scale"`
	// Bandwidth and Storage are the δ and σ of the plan that was run.
	Bandwidth rat.Rat `json:"bandwidth"`
	Storage   rat.Rat `json:"storage"`
	protectsim.Result
}

// NewProtection starts the report on a plan, which has been multiplied by scale.
func NewProtection(plan protect.Plan, strategy protection.Strategy, engine string, scale rat.Rat) *Protection {
	return &Protection{
		N: plan.System().N(), K: plan.System().K(), Strategy: strategy, Engine: engine, Scale: scale,
		Bandwidth: plan.Bandwidth(), Storage: plan.Storage(),
	}
}

// View lays out the run.
func (r *Protection) View() view.Result {
	page := view.Result{JSON: r, Document: reports.Document{Title: fmt.Sprintf("Protection on real bytes, n = %d, k = %d", r.N, r.K)}}
	addOutcome(&page, r.Result.Result, r.Survivors)
	plan := strings.ToUpper(string(r.Strategy))
	if r.Strategy == protection.OwnPlan {
		plan = "from the file"
	}
	if !r.Scale.Equal(rat.Int(1)) {
		plan += fmt.Sprintf(" scaled by %s", r.Scale)
	}
	page.Factf("plan", "%s: bandwidth %s, storage %s", plan, r.Bandwidth, r.Storage)
	addFileFacts(&page, r.Totals)
	addCodingFacts(&page, r.Result.Result)

	totals := reports.Table{Title: "Bytes in all stages", Columns: []string{"data", "plan × file size", "payload", "padding", "payload + padding", "coding vectors"}}
	addTotal := func(name string, c netcode.Count) {
		totals.Add(reports.Text(name), reports.Number(c.Planned), reports.Number(c.Payload), reports.Number(c.Padding), reports.Int(c.Counted), reports.Int(c.Coefficients))
	}
	addTotal("sent", r.Sent)
	addTotal("stored", r.Stored)
	stages := reports.Table{Title: "Bytes by stage, with padding", Columns: []string{"nodes", "stored", "sent", "node that then fails"}}
	for _, stage := range r.Stages {
		var sent, fails reports.Cell
		if stage.Fails != 0 {
			sent = reports.Int(stage.Sent.Counted)
			fails = reports.Int(stage.Fails)
		}
		stages.Add(reports.Int(stage.Nodes), reports.Int(stage.Stored.Counted), sent, fails)
	}
	page.Table(totals)
	page.Table(stages)
	return page
}

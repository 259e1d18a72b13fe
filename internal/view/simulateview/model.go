package simulateview

import (
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/dss-workbench/workbench/internal/history/unroll"
	"github.com/dss-workbench/workbench/internal/sim/modelsim"
	"github.com/dss-workbench/workbench/internal/solving"
	"github.com/dss-workbench/workbench/internal/view"
	"github.com/dss-workbench/workbench/internal/view/solveview"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/reports"
)

// ModelRun is a run of one history of a model.
type ModelRun struct {
	Point *solving.Worst
	Graph *unroll.Graph
	// Worst says that the history is the point's, and not a seeded one.
	Worst   bool
	Options modelsim.Options
	Result  modelsim.Result
}

type modelJSON struct {
	solveview.Point
	Scale     rat.Rat `json:"scale"`
	Worst     bool    `json:"worst"`
	Steps     int     `json:"steps"`
	Collector []int   `json:"collector"`
	modelsim.Result
	// Failure is "structural" or "unlucky", unless the file was decoded.
	Failure string       `json:"failure,omitempty"`
	Amounts []amountJSON `json:"amounts"`
}

type amountJSON struct {
	Amount  string  `json:"amount"`
	Share   rat.Rat `json:"share"`
	Packets int     `json:"packets"`
}

// View lays out the run.
func (m ModelRun) View() view.Result {
	r := m.Result
	object := &modelJSON{Point: solveview.PointOf(m.Point), Scale: m.Options.Scale, Worst: m.Worst, Steps: m.Graph.Steps(), Collector: []int{}, Result: r}
	for node := range m.Graph.Collector().Senders.All() {
		object.Collector = append(object.Collector, node+1)
	}
	page := view.Result{JSON: object, Document: reports.Document{Title: "On real bytes: " + m.Point.Title(), Notes: slices.Clone(m.Point.Notes)}}
	addOutcome(&page, r.Result, object.Collector)
	switch {
	case r.Structural():
		object.Failure = "structural"
	case r.Unlucky():
		object.Failure = "unlucky"
	}
	if r.PacketFlow == nil {
		page.Factf("rank", "%d of %d packets; max-flow has no limit", r.Rank, r.Packets)
	} else {
		page.Factf("rank", "%d of %d packets; max-flow allows %s", r.Rank, r.Packets, r.PacketFlow)
	}
	m.addSetting(&page)
	addFileFacts(&page, r.Totals)
	addCodingFacts(&page, r.Result)

	amounts := reports.Table{Title: "Amounts", Columns: []string{"amount", "share of the file", "packets"}}
	object.Amounts = make([]amountJSON, len(r.Amounts))
	for i, amount := range r.Amounts {
		object.Amounts[i] = amountJSON{m.Point.Text(amount.Form), amount.Share, amount.Packets}
		amounts.Add(reports.Text(object.Amounts[i].Amount), reports.Number(amount.Share), reports.Int(amount.Packets))
	}
	page.Table(amounts)
	page.Table(m.bytesTable())
	m.addNotes(&page)
	return page
}

func (m ModelRun) addSetting(page *view.Result) {
	steps := english.Plural(m.Graph.Steps(), "step", "")
	if m.Worst {
		page.Factf("history", "the worst, of %s", steps)
	} else {
		page.Factf("history", "%s from seed %d", steps, m.Options.Seed)
	}
	amounts := "as given"
	if m.Point.Optimal {
		amounts = "the optimum"
	}
	if !m.Options.Scale.Equal(rat.Int(1)) {
		amounts += ", scaled by " + m.Options.Scale.String()
	}
	page.Factf("amounts", "%s", amounts)
}

func (m ModelRun) bytesTable() reports.Table {
	r := m.Result
	table := reports.Table{Title: "Bytes, with padding", Columns: []string{"data", "counted", "payload", "model × file size"}}
	table.Add(reports.Text("sent"), reports.Int(r.Sent.Counted), reports.Number(r.Sent.Payload), reports.Number(r.Sent.Planned))
	add := func(name string, bytes int64) {
		table.Add(reports.Text(name), reports.Int(bytes), reports.Cell{}, reports.Cell{})
	}
	if r.SentUnlimited > 0 {
		add("sent without limit", r.SentUnlimited)
	}
	add("held at the end", r.Held)
	add("read", r.Read)
	return table
}

func (m ModelRun) addNotes(page *view.Result) {
	r := m.Result
	percent := 100 * r.Change.Float64()
	switch r.Rounding {
	case modelsim.Up:
		page.Notef("The amounts were rounded up to whole packets, by at most %.2g%%. Unrounded, they carry the file too.", percent)
	case modelsim.Down:
		page.Notef("The amounts were rounded down to whole packets, by at most %.2g%%. Unrounded, they carry only %s of the file.", percent, r.Flow)
	case modelsim.Exact:
	}
	if r.Rounding == modelsim.Exact && !r.Sent.Payload.Equal(r.Sent.Planned) {
		page.Notef("Less was sent than the model allows, as a message has no more packets than its sender holds, or than the file has.")
	}
	switch {
	case !r.Decoded || m.Options.Scale.Cmp(rat.Int(1)) >= 0 || r.Flow == nil:
	case m.Worst:
		page.Notef("Even the worst history has room at this scale: its max-flow is %s of the file.", r.Flow)
	default:
		page.Notef("This history has room at this scale; --worst plays the one that has least.")
	}
}

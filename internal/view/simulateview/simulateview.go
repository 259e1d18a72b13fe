// Package simulateview lays out the runs of codes on real bytes.
package simulateview

import (
	"github.com/dss-workbench/workbench/internal/base/span"
	"github.com/dss-workbench/workbench/internal/sim/netcode"
	"github.com/dss-workbench/workbench/internal/sim/stripe"
	"github.com/dss-workbench/workbench/internal/view"
)

func addFileFacts(result *view.Result, totals stripe.Totals) {
	result.Factf("file", "%d bytes, and %d of padding", totals.Size, totals.Padding)
	result.Factf("SHA-256 before", "%s", totals.Original)
	if totals.Recovered != "" {
		result.Factf("SHA-256 after", "%s", totals.Recovered)
	}
}

// addOutcome says whether the nodes decoded the file, and if not, why.
func addOutcome(page *view.Result, r netcode.Result, nodes []int) {
	if r.Decoded {
		page.Factf("result", "decoded by nodes %s; the digests match", span.Format(nodes))
		return
	}
	page.Factf("result", "not decoded: nodes %s hold %d independent packets of %d", span.Format(nodes), r.Rank, r.Packets)
	if r.Structural() {
		page.Notef("The failure is structural: max-flow to the survivors is %s packets, so no coefficients reach %d.", r.RankBound, r.Packets)
	} else {
		page.Notef("The failure is bad luck: max-flow allows the file, but %d draws of coefficients all lost rank.", r.Redraws+1)
	}
}

func addCodingFacts(page *view.Result, r netcode.Result) {
	page.Factf("packets", "%d in a stripe, over GF(2^%d)", r.Packets, r.FieldBits)
	page.Factf("redraws", "%d", r.Redraws)
}

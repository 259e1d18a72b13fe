// Package simulateview lays out the runs of codes on real bytes.
package simulateview

import (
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

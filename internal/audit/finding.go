package audit

import "slices"

// Severity says how much a finding matters.
type Severity string

// The severities.
const (
	// Error is a fault in a result or a method.
	Error Severity = "error"
	// Slip is a misprint, a range or a matter of notation.
	Slip Severity = "slip"
)

// Finding is one root cause of refuted claims.
type Finding struct {
	// ID starts with the system's name and a dot.
	ID       string   `json:"id"`
	Severity Severity `json:"severity"`
	// Summary and Remedy, the correction, are plain sentences that need no legend.
	Summary string `json:"summary"`
	Remedy  string `json:"correction"`
	// Claims are the IDs of those that it accounts for.
	Claims []string `json:"claims"`
}

// Findings returns those of the known ones that the results bear out, each with just its refuted claims.
// A refuted claim that none accounts for is a finding of its own.
func Findings(known []Finding, results []Result) []Finding {
	var refuted []string
	for _, r := range results {
		if r.Verdict == Refuted {
			refuted = append(refuted, r.ID)
		}
	}
	found := []Finding{}
	var accounted []string
	for _, f := range known {
		f.Claims = slices.DeleteFunc(slices.Clone(f.Claims), func(id string) bool { return !slices.Contains(refuted, id) })
		if len(f.Claims) > 0 {
			found = append(found, f)
			accounted = append(accounted, f.Claims...)
		}
	}
	for _, r := range results {
		if r.Verdict == Refuted && !slices.Contains(accounted, r.ID) {
			found = append(found, Finding{ID: r.ID, Severity: Error, Summary: "This claim has a counterexample: " + r.Counterexample.Summary + ".", Claims: []string{r.ID}})
		}
	}
	return found
}

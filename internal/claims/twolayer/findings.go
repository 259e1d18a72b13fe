package twolayer

import "github.com/dss-workbench/workbench/internal/audit"

var findings = []audit.Finding{
	{
		ID:       "twolayer.closed-form",
		Severity: audit.Error,
		Summary:  "The closed form for exact repair is often too low, so Theorems 1 and 2 can fail.",
		Remedy:   "It holds if n is even and k is above 4 and no odd square.",
		Claims:   []string{"twolayer.exact-closed-form", "twolayer.exact-algebra", "twolayer.theorem1", "twolayer.theorem2", "twolayer.figures"},
	},
	{
		ID:       "twolayer.equation18",
		Severity: audit.Error,
		Summary:  "Under condition (18), k blocks may fail to decode after repairs.",
		Remedy:   "Forbid shared helpers.",
		Claims:   []string{"twolayer.equation18"},
	},
	{
		ID:       "twolayer.no-design",
		Severity: audit.Error,
		Summary:  "At some n and k that Theorems 1 and 5 cover, no design exists.",
		Remedy:   "Make it a hypothesis that one does.",
		Claims:   []string{"twolayer.hybrid-exists", "twolayer.exact-exists"},
	},
	{
		ID:       "twolayer.abstract",
		Severity: audit.Slip,
		Summary:  "The abstract's win over MSR codes omits a range.",
		Remedy:   "It needs n below twice k.",
		Claims:   []string{"twolayer.abstract"},
	},
	{
		ID:       "twolayer.taylor",
		Severity: audit.Slip,
		Summary:  "Equation (28) misprints two constants, and is rough even without that.",
		Remedy:   "Use (18) itself.",
		Claims:   []string{"twolayer.taylor"},
	},
	{
		ID:       "twolayer.off-by-one",
		Severity: audit.Slip,
		Summary:  "Equation (32) can count one upper block too many.",
		Remedy:   "Round up and subtract one.",
		Claims:   []string{"twolayer.hybrid-closed-form"},
	},
	{
		ID:       "twolayer.little-o",
		Severity: audit.Slip,
		Summary:  "Theorem 4 prints a little o.",
		Remedy:   "Its proof shows a big O.",
		Claims:   []string{"twolayer.theorem4-little-o"},
	},
}

package protect

import "github.com/dss-workbench/workbench/internal/audit"

var findings = []audit.Finding{
	{
		ID:       "protect.storage-mean",
		Severity: audit.Slip,
		Summary:  "The mean storage saving of 11.4% counts k from 1, not 2.",
		Remedy:   "From 2 it is larger: 12.9%.",
		Claims:   []string{"protect.storage-mean"},
	},
	{
		ID:       "protect.figure2b",
		Severity: audit.Slip,
		Summary:  "For the same number of failures, a larger n is said to need less bandwidth.",
		Remedy:   "With one failure it needs the same.",
		Claims:   []string{"protect.figure2b"},
	},
}

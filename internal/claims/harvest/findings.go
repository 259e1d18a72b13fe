package harvest

import "github.com/dss-workbench/workbench/internal/audit"

var findings = []audit.Finding{{
	ID:       "harvest.overcount",
	Severity: audit.Error,
	Summary:  "Lemma 1 can promise too many files, which misleads Algorithms 1–3. At equal costs that takes k over 3.",
	Remedy:   "Count each node at most once per file.",
	Claims: []string{
		"harvest.lemma1-sufficient", "harvest.lemma1-equal-costs", "harvest.algorithm1", "harvest.algorithm2",
		"harvest.forward-feasible", "harvest.algorithms-vs-ilp",
	},
}, {
	ID:       "harvest.backward",
	Severity: audit.Error,
	Summary:  "Algorithm 5 can get stuck though a schedule exists.",
	Remedy:   "Take the nodes whose last unused chance to send is latest.",
	Claims:   []string{"harvest.backward"},
}, {
	ID:       "harvest.forward-min-delay",
	Severity: audit.Error,
	Summary:  "Algorithm 3 can miss the least delay, by its choice of senders or by not waiting.",
	Remedy:   "Solve a 0–1 program.",
	Claims:   []string{"harvest.forward-min-delay"},
}, {
	ID:       "harvest.code-parameters",
	Severity: audit.Slip,
	Summary:  "Section V prints an MBR helper's share of a repair as 0.0268.",
	Remedy:   "It is 0.0286.",
	Claims:   []string{"harvest.code-parameters"},
}}

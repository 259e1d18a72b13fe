// Package harvest holds the data and claims of Ibrahim, Zewail and Yener, on energy-harvesting storage.
package harvest

import (
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/system"
)

// System is storage on nodes that harvest their energy.
var System = &system.System{
	Name:        "harvest",
	Title:       "Energy harvesting (Ibrahim et al.)",
	Citation:    "Ibrahim, Zewail and Yener, “Towards Green Distributed Storage Systems” (the conference version)",
	Claims:      claims,
	Comparisons: []string{"harvest.examples", "harvest.algorithms-vs-ilp"},
	Subject:     subject,
}

const (
	anySystem      = "1 ≤ k ≤ n, any costs, unlimited batteries"
	filesFit       = anySystem + ", and M files fit by slot T"
	ties           = "Which node counts as richest or poorest where A ties. Ranking ties by G makes the conditions strictest, so a counterexample under it is one under every tie-break."
	forwardReading = "Step 7 calls Algorithm 1, not 2, and l starts at 1. Step 9 asks for at least the remaining files, and a slot stays silent if no δ passes. " +
		"The look-ahead starts at slot l in the listing and after it in the text; only what fails both ways counts."
)

var (
	byCostAndK = []audit.Subset[network]{
		audit.Where("equal costs, k ≤ 3", func(c network) bool { return c.k <= 3 && c.equalCosts() }),
		audit.Where("equal costs, k ≥ 4", func(c network) bool { return c.k > 3 && c.equalCosts() }),
		audit.Where("unequal costs", func(c network) bool { return !c.equalCosts() }),
	}
	byK = []audit.Subset[network]{
		audit.Where("k = 1", func(c network) bool { return c.k == 1 }),
		audit.Where("k = n", func(c network) bool { return c.k == len(c.nodes) }),
		audit.Where("1 < k < n", func(c network) bool { return 1 < c.k && c.k < len(c.nodes) }),
	}
)

var claims = []audit.Claim{
	audit.Define(audit.Claim{
		ID:         "harvest.opportunities",
		Place:      "Definition 1 and Algorithm 4",
		Statement:  "⌊A(l)/v⌋ by Definition 1 and G(l) by Algorithm 4 both give the most transmissions that a node can make by slot l.",
		Hypotheses: "one node with an unlimited battery",
	}, audit.Test[network]{
		Spaces: singleNodes,
		Judge:  judgeOpportunities,
		Shrink: network.smaller,
	}),

	audit.Define(audit.Claim{
		ID:         "harvest.lemma1-necessary",
		Place:      "Lemma 1",
		Statement:  "If M files fit by slot T, then some slots l_1 < ... < l_M = T meet conditions (3)–(5).",
		Hypotheses: filesFit,
		Choice:     ties,
	}, necessity.test(networks(quickReach, deepReach, 1000, mediumNetworks))),

	audit.Define(audit.Claim{
		ID:         "harvest.lemma1-sufficient",
		Place:      "Lemma 1",
		Statement:  "If some slots l_1 < ... < l_M = T meet conditions (3)–(5), then M files fit by slot T.",
		Hypotheses: anySystem,
		Choice:     ties,
		Correction: "harvest.exact-condition",
	}, sufficiency.test(networks(quickReach, deepReach, 1000, mediumNetworks), byCostAndK...)),

	audit.Define(audit.Claim{
		ID:         "harvest.lemma1-equal-costs",
		Place:      "Lemma 1, with the equal costs of all the paper's examples",
		Statement:  "If all nodes have the same cost and some slots l_1 < ... < l_M = T meet conditions (3)–(5), then M files fit by slot T.",
		Hypotheses: "1 ≤ k ≤ n, equal costs, unlimited batteries",
		Correction: "harvest.exact-condition",
	}, withEqualCosts(sufficiency.test(networks(quickReach, deepReach, 1000, mediumNetworks), byCostAndK[:2]...))),

	audit.Define(audit.Claim{
		ID:         "harvest.algorithm1",
		Place:      "Algorithm 1",
		Statement:  "Algorithm 1 returns the most files that fit by slot T, the optimum of O1.",
		Hypotheses: anySystem,
		Choice:     ties,
		Correction: "harvest.exact-condition",
		Reading:    "The arg max in step 3 is taken at slot l, as in Lemma 1, not at T.",
	}, algorithm1.test(networks(quickReach, deepReach, 1000, mediumNetworks), byCostAndK...)),

	audit.Define(audit.Claim{
		ID:         "harvest.algorithm2",
		Place:      "Algorithm 2",
		Statement:  "Algorithm 2 returns the earliest slot by which M files fit, the optimum of O2.",
		Hypotheses: anySystem,
		Choice:     ties,
		Correction: "harvest.exact-condition",
	}, algorithm2.test(networks(quickReach, deepReach, 1000, mediumNetworks), byCostAndK...)),

	audit.Define(audit.Claim{
		ID:         "harvest.forward-feasible",
		Place:      "Algorithm 3",
		Statement:  "The forward algorithm finds a schedule whenever there is one.",
		Hypotheses: filesFit,
		Reading:    forwardReading,
		Choice:     "Which δ step 5 chooses.",
		Correction: "harvest.exact-condition",
	}, forwardFinishes.test(networks(wideReach, deepReach, 1000, smallNetworks), byCostAndK...)),

	audit.Define(audit.Claim{
		ID:         "harvest.forward-min-delay",
		Place:      "Section IV-A",
		Statement:  "The forward algorithm minimises the average delay per file.",
		Hypotheses: filesFit + "; runs that get stuck are not held against it",
		Reading:    "A file's delay is its slot. " + forwardReading,
		Choice:     "Which δ step 5 chooses.",
		Correction: "harvest.least-delay",
	}, forwardDelay.test(networks(quickReach, deepReach, 300, smallNetworks), byK...)),

	audit.Define(audit.Claim{
		ID:         "harvest.backward",
		Place:      "Algorithm 5",
		Statement:  "The backward algorithm finds a schedule whenever there is one.",
		Hypotheses: filesFit,
		Choice:     "Which k marked nodes step 4 takes, and ties in step 8.",
		Correction: "harvest.exact-condition",
		Reading:    "The arg max in step 8 stands for the k − y nodes with the largest G.",
	}, backwardFinishes.test(networks(quickReach, deepReach, 1000, smallNetworks), byK...)),

	audit.Define(audit.Claim{
		ID:         "harvest.algorithms-vs-ilp",
		Place:      "Algorithms 1–5",
		Statement:  "Algorithms 1–5 agree with the 0–1 programs on the paper's two examples and on seeded random systems.",
		Hypotheses: anySystem + "; M is the most files; each algorithm on each system counts as one instance",
		Choice:     "As under each algorithm's own claim.",
		Correction: "harvest.ilp",
	}, audit.Test[algorithmRun]{
		Spaces:  algorithmRuns,
		Judge:   judgeRun,
		Explain: explainRun,
		Shrink:  algorithmRun.smaller,
		Regions: byAlgorithm(),
	}),

	audit.Define(audit.Claim{
		ID:         "harvest.examples",
		Place:      "Examples 1 and 2",
		Statement:  "The matrices, the conditions met in each slot and the schedules of both worked examples are right, and the schedules are optimal for O1 and O2.",
		Hypotheses: "the data as printed",
		Reading:    "Example 1 prints only A; its arrivals are taken to be the increases of A.",
	}, audit.Test[workedExample]{
		Spaces:   audit.Only("Examples 1, 2", workedExamples...),
		Judge:    judgeExample,
		Evidence: examplesEvidence,
	}),

	audit.Define(audit.Claim{
		ID:         "harvest.code-parameters",
		Place:      "Section V",
		Statement:  "The printed α and β of the four codes are their MSR or MBR points, to the digits given.",
		Hypotheses: "the data as printed",
		Correction: "regen.msr-mbr",
		Reading:    "The MBR β is evidently a misprint, so every other claim takes it from the trade-off.",
	}, audit.Test[printedCode]{
		Spaces:  audit.Only("4 codes", printedCodes...),
		Judge:   judgePrintedCode,
		Explain: explainPrintedCode,
	}),

	audit.Define(audit.Claim{
		ID:         "harvest.figure2",
		Place:      "Fig. 2",
		Statement:  "On average, retrieving M files takes less time than repairing them, at both MSR and MBR.",
		Hypotheses: figureSetting,
		Reading:    "Node 10 has no stated rate and is left out, which can only slow retrieval.",
	}, audit.Test[figurePoint]{
		Spaces:   figurePoints("M ≤ 20 at MSR and MBR", msr, mbr),
		Judge:    judgeFigure2,
		Evidence: figure2Evidence,
	}),

	audit.Define(audit.Claim{
		ID:         "harvest.repair-time",
		Place:      "Section VI",
		Statement:  "A code that minimises the repair bandwidth may not minimise the average repair time.",
		Hypotheses: figureSetting,
		Reading: "The other code may have fewer helpers: MBR with d = 8 is tried against MBR with d = 9. " +
			"With the same d, as in Fig. 2, MBR has the least β and so is never slower.",
	}, audit.Test[figurePoint]{Spaces: figurePoints("M ≤ 20, d = 8 against 9", mbr), Judge: judgeRepairTime}),

	audit.Define(audit.Claim{
		ID: "harvest.exact-condition",
		Statement: "M files fit by slot T if and only if Σ_i min(G_i(T−M+m), m) ≥ k·m for m = 1..M. Going backward through the last M slots, " +
			"and taking the k nodes whose latest unused opportunity is latest, then finds a schedule.",
		Hypotheses: anySystem,
	}, audit.Test[network]{
		Spaces: networks(quickReach, deepReach, 300, smallNetworks),
		Judge:  judgeExactCondition,
		Shrink: network.smaller,
	}),

	audit.Define(audit.Claim{
		ID:         "harvest.least-delay",
		Statement:  "The least total delay is the optimum of F1 with the sum of the slots used as its objective.",
		Hypotheses: filesFit + ", with M the most files",
	}, audit.Test[network]{
		Spaces: networks(tinyReach, solvedReach, 100, smallNetworks),
		Judge:  judgeLeastDelay,
		Shrink: network.smaller,
	}),

	audit.Define(audit.Claim{
		ID:         "harvest.ilp",
		Statement:  "The optimum of O1, solved as a 0–1 program from the cumulative arrivals alone, is the count that the exact condition gives.",
		Hypotheses: anySystem,
	}, audit.Test[network]{
		Spaces: randomNetworks,
		Judge:  judgeProgram,
		Shrink: network.smaller,
	}),
}

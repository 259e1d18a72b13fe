package verify

import (
	"context"
)

const (
	harvestAnySystem = "1 ≤ k ≤ n, any costs, unlimited batteries"
	harvestFilesFit  = harvestAnySystem + ", and M files fit by slot T"
	harvestTies      = "Which node counts as richest or poorest where A ties. Ranking ties by G makes the conditions strictest, so a counterexample under it is one under every tie-break."
	harvestForward   = "Step 7 calls Algorithm 1, not 2, and l starts at 1. Step 9 asks for at least the remaining files, and a slot stays silent if no δ passes. " +
		"The look-ahead starts at slot l in the listing and after it in the text; only what fails both ways counts."
)

var (
	harvestSufficiency = harvestStatement{judgeSufficiency, explainSufficiency}
	harvestAlgorithm1  = harvestStatement{judgeAlgorithm1, explainAlgorithm1}
	harvestAlgorithm2  = harvestStatement{judgeAlgorithm2, explainAlgorithm2}
	harvestAlgorithm3  = harvestStatement{judgeForward, explainForward}
	harvestDelay       = harvestStatement{judgeDelay, explainDelay}
	harvestAlgorithm5  = harvestStatement{judgeBackward, explainBackward}

	harvestByCostAndK = []region[harvestCase]{
		{"equal costs, k ≤ 3", func(c harvestCase) bool { return c.k <= 3 && c.equalCosts() }},
		{"equal costs, k ≥ 4", func(c harvestCase) bool { return c.k > 3 && c.equalCosts() }},
		{"unequal costs", func(c harvestCase) bool { return !c.equalCosts() }},
	}
	harvestByK = []region[harvestCase]{
		{"k = 1", func(c harvestCase) bool { return c.k == 1 }},
		{"k = n", func(c harvestCase) bool { return c.k == len(c.nodes) }},
		{"1 < k < n", func(c harvestCase) bool { return 1 < c.k && c.k < len(c.nodes) }},
	}
)

func init() {
	register(Claim{
		ID: "harvest.opportunities", Place: "Definition 1 and Algorithm 4",
		Statement:  "⌊A(l)/v⌋ by Definition 1 and G(l) by Algorithm 4 both give the most transmissions that a node can make by slot l.",
		Hypotheses: "one node with an unlimited battery",
		search:     search[harvestCase]{spaces: harvestSingleNodes, test: testOpportunities, shrink: harvestCase.smaller},
	}, Claim{
		ID: "harvest.lemma1-necessary", Place: "Lemma 1",
		Statement:  "If M files fit by slot T, then some slots l_1 < ... < l_M = T meet conditions (3)–(5).",
		Hypotheses: harvestFilesFit, Choice: harvestTies,
		search: harvestStatement{judge: judgeNecessity}.search(harvestQuick, 1000, harvestMedium),
	}, Claim{
		ID: "harvest.lemma1-sufficient", Place: "Lemma 1",
		Statement:  "If some slots l_1 < ... < l_M = T meet conditions (3)–(5), then M files fit by slot T.",
		Hypotheses: harvestAnySystem, Choice: harvestTies, Correction: "harvest.exact-condition",
		search: harvestSufficiency.search(harvestQuick, 1000, harvestMedium, harvestByCostAndK...),
	}, Claim{
		ID: "harvest.lemma1-equal-costs", Place: "Lemma 1, with the equal costs of all the paper's examples",
		Statement:  "If all nodes have the same cost and some slots l_1 < ... < l_M = T meet conditions (3)–(5), then M files fit by slot T.",
		Hypotheses: "1 ≤ k ≤ n, equal costs, unlimited batteries", Correction: "harvest.exact-condition",
		search: withEqualCosts(harvestSufficiency.search(harvestQuick, 1000, harvestMedium, harvestByCostAndK[:2]...)),
	}, Claim{
		ID: "harvest.algorithm1", Place: "Algorithm 1",
		Statement:  "Algorithm 1 returns the most files that fit by slot T, the optimum of O1.",
		Hypotheses: harvestAnySystem, Choice: harvestTies, Correction: "harvest.exact-condition",
		Reading: "The arg max in step 3 is taken at slot l, as in Lemma 1, not at T.",
		search:  harvestAlgorithm1.search(harvestQuick, 1000, harvestMedium, harvestByCostAndK...),
	}, Claim{
		ID: "harvest.algorithm2", Place: "Algorithm 2",
		Statement:  "Algorithm 2 returns the earliest slot by which M files fit, the optimum of O2.",
		Hypotheses: harvestAnySystem, Choice: harvestTies, Correction: "harvest.exact-condition",
		search: harvestAlgorithm2.search(harvestQuick, 1000, harvestMedium, harvestByCostAndK...),
	}, Claim{
		ID: "harvest.forward-feasible", Place: "Algorithm 3",
		Statement:  "The forward algorithm finds a schedule whenever there is one.",
		Hypotheses: harvestFilesFit, Reading: harvestForward, Choice: "Which δ step 5 chooses.", Correction: "harvest.exact-condition",
		search: harvestAlgorithm3.search(harvestWide, 1000, harvestSmall, harvestByCostAndK...),
	}, Claim{
		ID: "harvest.forward-min-delay", Place: "Section IV-A",
		Statement:  "The forward algorithm minimises the average delay per file.",
		Hypotheses: harvestFilesFit + "; runs that get stuck are not held against it",
		Reading:    "A file's delay is its slot. " + harvestForward, Choice: "Which δ step 5 chooses.", Correction: "harvest.least-delay",
		search: harvestDelay.search(harvestQuick, 300, harvestSmall, harvestByK...),
	}, Claim{
		ID: "harvest.backward", Place: "Algorithm 5",
		Statement:  "The backward algorithm finds a schedule whenever there is one.",
		Hypotheses: harvestFilesFit, Choice: "Which k marked nodes step 4 takes, and ties in step 8.", Correction: "harvest.exact-condition",
		Reading: "The arg max in step 8 stands for the k − y nodes with the largest G.",
		search:  harvestAlgorithm5.search(harvestQuick, 1000, harvestSmall, harvestByK...),
	}, Claim{
		ID: "harvest.algorithms-vs-ilp", Place: "Algorithms 1–5",
		Statement:  "Algorithms 1–5 agree with the 0–1 programs on the paper's two examples and on seeded random systems.",
		Hypotheses: harvestAnySystem + "; M is the most files; each algorithm on each system counts as one instance",
		Choice:     "As under each algorithm's own claim.", Correction: "harvest.ilp",
		search: harvestComparison(),
	}, Claim{
		ID: "harvest.examples", Place: "Examples 1 and 2",
		Statement:  "The matrices, the conditions met in each slot and the schedules of both worked examples are right, and the schedules are optimal for O1 and O2.",
		Hypotheses: "the data as printed",
		Reading:    "Example 1 prints only A; its arrivals are taken to be the increases of A.",
		search:     search[harvestExample]{spaces: only("Examples 1, 2", harvestExamples...), test: testHarvestExample, evidence: harvestExampleEvidence},
	}, Claim{
		ID: "harvest.code-parameters", Place: "Section V",
		Statement:  "The printed α and β of the four codes are their MSR or MBR points, to the digits given.",
		Hypotheses: "the data as printed", Correction: "regen.msr-mbr",
		Reading: "The MBR β is evidently a misprint, so every other claim takes it from the trade-off.",
		search:  search[printedCode]{spaces: only("4 codes", printedCodes...), test: testPrintedCode, explain: explainPrintedCode},
	}, Claim{
		ID: "harvest.figure2", Place: "Fig. 2",
		Statement:  "On average, retrieving M files takes less time than repairing them, at both MSR and MBR.",
		Hypotheses: harvestFigureSetting,
		Reading:    "Node 10 has no stated rate and is left out, which can only slow retrieval.",
		search:     search[figurePoint]{spaces: figurePoints("M ≤ 20 at MSR and MBR", false, true), test: testFigure2, evidence: figure2Evidence},
	}, Claim{
		ID: "harvest.repair-time", Place: "Section VI",
		Statement:  "A code that minimises the repair bandwidth may not minimise the average repair time.",
		Hypotheses: harvestFigureSetting,
		Reading: "The other code may have fewer helpers: MBR with d = 8 is tried against MBR with d = 9. " +
			"With the same d, as in Fig. 2, MBR has the least β and so is never slower.",
		search: search[figurePoint]{spaces: figurePoints("M ≤ 20, d = 8 against 9", true), test: testRepairTime},
	}, Claim{
		ID: "harvest.exact-condition",
		Statement: "M files fit by slot T if and only if Σ_i min(G_i(T−M+m), m) ≥ k·m for m = 1..M. Going backward through the last M slots, " +
			"and taking the k nodes whose latest unused opportunity is latest, then finds a schedule.",
		Hypotheses: harvestAnySystem,
		search:     search[harvestCase]{spaces: harvestSpaces(harvestQuick, harvestDeep, 300, harvestSmall), test: testExactCondition, shrink: harvestCase.smaller},
	}, Claim{
		ID:         "harvest.least-delay",
		Statement:  "The least total delay is the optimum of F1 with the sum of the slots used as its objective.",
		Hypotheses: harvestFilesFit + ", with M the most files",
		search:     search[harvestCase]{spaces: harvestSpaces(harvestTiny, harvestSolved, 100, harvestSmall), test: testLeastDelay, shrink: harvestCase.smaller},
	}, Claim{
		ID:         "harvest.ilp",
		Statement:  "The optimum of O1, solved as a 0–1 program from the cumulative arrivals alone, is the count that the exact condition gives.",
		Hypotheses: harvestAnySystem,
		search: search[harvestCase]{test: testProgram, shrink: harvestCase.smaller, spaces: func(s *scope) ([]space[harvestCase], error) {
			return []space[harvestCase]{s.harvestRandom(300, 10_000, harvestSmall)}, nil
		}},
	})
}

func withEqualCosts(s search[harvestCase]) search[harvestCase] {
	test := s.test
	s.test = func(ctx context.Context, a *auditor, c harvestCase) (outcome, error) {
		if !c.equalCosts() {
			return outside, nil
		}
		return test(ctx, a, c)
	}
	return s
}

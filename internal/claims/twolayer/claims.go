// Package twolayer holds the data and claims of Shen et al., on two-layer storage.
package twolayer

import (
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/system"
)

// System is two-layer storage, under exact and hybrid repair.
var System = &system.System{
	Name:        "twolayer",
	Title:       "Two-layer storage (Shen et al.)",
	Citation:    "Shen, Dang, Shu, Xi and Ma, “Two-Layer Storage Scheme and Repair Method of Failure Data in Wireless Sensor Networks”",
	Claims:      claims,
	Comparisons: []string{"twolayer.figures"},
	Subject:     subject,
}

type pair = audit.Pair

// claims are in the order of the paper, and the corrected ones follow.
var claims = []audit.Claim{
	audit.Define(audit.Claim{
		ID:    "twolayer.exact-repair",
		Place: "Section 3.2.1",
		Statement: "With a well-designed repair matrix every lost block is restored exactly, the repairs read E(x, y, z) " +
			"blocks on average, and any k lower blocks decode the file.",
		Hypotheses: "every design that meets (4)–(8), built as a code and run on bytes",
	}, audit.Test[pair]{Spaces: codedPairs, Judge: judgeExactCodes}),

	audit.Define(audit.Claim{
		ID:         "twolayer.hybrid-keeps-mds",
		Place:      "Section 3.2.2",
		Statement:  "With well-calculated coefficients, any k lower blocks still decode the file after hybrid repairs.",
		Hypotheses: "a design meets (13)–(18); it is built as a code and run on bytes",
		Reading: "Two ungrouped blocks may share helpers, as (18) allows. Section 3.2.2 also says that a column of S has one " +
			"non-zero element. That is (7), under which the claim is true and exact repair works too.",
		Choice:     "the design; for each, the helpers and coefficients are the best there are",
		Correction: "twolayer.mds-condition",
	}, audit.Test[pair]{
		Spaces:  codedPairs,
		Judge:   judgeHybridCodes,
		Explain: explainHybridCodes,
		Regions: []audit.Subset[pair]{audit.Where("k ≤ 4", func(p pair) bool { return p.K <= 4 })},
	}),

	audit.Define(audit.Claim{
		ID:         "twolayer.exact-closed-form",
		Place:      "Section 4.1.1",
		Statement:  "The least overhead of exact repair is (1+k)²/(6+2k) for k = 3 and 4, and 2 for k ≥ 5.",
		Hypotheses: "3 ≤ k < n",
		Correction: "twolayer.optimum",
	}, exactClosedForm.test(
		audit.Where("n even, k ≥ 5 and no odd square", func(p pair) bool { return p.K >= 5 && pairsUp(p) }),
	)),

	audit.Define(audit.Claim{
		ID:         "twolayer.theorem1",
		Place:      "Theorem 1",
		Statement:  "Exact repair reads fewer blocks than MSR repair.",
		Hypotheses: "k ≥ 3 and k+1 ≤ n ≤ 2k−1",
		Reading:    "MSR has d = n−1 helpers, as in the proof. The theorem vouches for a range of n, so a missing design in that range counts against it.",
		Correction: "twolayer.comparisons",
	}, theorem1.test(audit.Where("k no odd square, and n even or 4n ≤ 7k−3", beatsMSR))),

	audit.Define(audit.Claim{
		ID:         "twolayer.theorem2",
		Place:      "Theorem 2",
		Statement:  "Exact repair reads fewer blocks than interference alignment, k − 1 + 1/q, and than group alignment, p + (k−p)/q.",
		Hypotheses: "k ≥ 3, and a design meets (4)–(8)",
		Reading:    "The theorem covers both kinds of alignment, as its proof says.",
		Choice:     "the group size 2 ≤ p < k, and the number of pieces q ≥ 1",
		Correction: "twolayer.comparisons",
	}, audit.Test[pair]{
		Spaces:  pairsAndSample,
		Judge:   judgeTheorem2,
		Explain: explainTheorem2,
		Shrink:  pair.Smaller,
		Regions: []audit.Subset[pair]{audit.Where("n even and k no odd square", pairsUp)},
	}),

	audit.Define(audit.Claim{
		ID:    "twolayer.taylor",
		Place: "equations (27) and (28)",
		Statement: "The least x that meets (18) can be found from (27), which replaces C(x, z) " +
			"by a ratio of Taylor polynomials.",
		Hypotheses: "some y > z meet (13), (16) and (17), and leave an x with z < x < n/y",
		Correction: "twolayer.theorem3",
	}, audit.Test[pair]{
		Spaces:  pairsAndSample,
		Judge:   judgeTaylor,
		Explain: explainTaylor,
		Shrink:  pair.Smaller,
	}),

	audit.Define(audit.Claim{
		ID:    "twolayer.theorem3",
		Place: "Theorem 3",
		Statement: "For given y > z, once an x has C(x, z) ≥ n − xy, so has every larger one, " +
			"and the least such x minimises the overhead of hybrid repair.",
		Hypotheses: "a design with y > z meets (13)–(18)",
		Reading: "The theorem stands in the case y > z. Its f is (18) itself, not the approximation (27). " +
			"Its hypothesis n/k ≤ √e/(√e−1) is not needed, and so is not imposed.",
	}, audit.Test[pair]{Spaces: pairsAndSample, Judge: judgeTheorem3}),

	audit.Define(audit.Claim{
		ID:         "twolayer.hybrid-closed-form",
		Place:      "equation (32)",
		Statement:  "When y < z, the least overhead of hybrid repair is E(⌊n/a⌋, a, ⌈k/a⌉) for the best a from 2 to ⌈√k⌉.",
		Hypotheses: "an optimal design has y < z",
		Reading:    "The printed x = ⌈n/a⌉ never meets (14), so it is read as ⌊n/a⌋.",
		Correction: "twolayer.optimum",
	}, hybridClosedForm.test(
		audit.Where("n odd and k no odd square", func(p pair) bool { return p.N%2 == 1 && !isOddSquare(p.K) }),
	)),

	audit.Define(audit.Claim{
		ID:         "twolayer.theorem4",
		Place:      "Theorem 4",
		Statement:  "Hybrid repair reads at most ⌈√k⌉ blocks, which is O(1/√k) of the traditional k.",
		Hypotheses: "a design meets (13)–(18)",
		Reading:    "The printed o(1/√k) means O(1/√k), which is what the proof shows; twolayer.theorem4-little-o takes it as printed.",
	}, theorem4.test()),

	audit.Define(audit.Claim{
		ID:         "twolayer.theorem4-little-o",
		Place:      "Theorem 4 and the abstract, as printed",
		Statement:  "Hybrid repair reads o(1/√k) of the traditional k blocks: E/√k tends to 0 as k grows.",
		Hypotheses: "k is the square of a prime, and n = 2k",
		Reading: "No search reaches a limit. An instance fails if E/√k is still 1 or more, " +
			"and the explanation shows that this goes on for every prime.",
		Correction: "twolayer.theorem4",
	}, audit.Test[pair]{
		Spaces:  primeSquares,
		Judge:   judgeLittleO,
		Explain: explainLittleO,
	}),

	audit.Define(audit.Claim{
		ID:         "twolayer.theorem5",
		Place:      "Theorem 5",
		Statement:  "Hybrid repair is sure to read fewer blocks than MSR repair.",
		Hypotheses: "k ≥ 3 and k+1 ≤ n ≤ k + √k",
		Reading: "MSR has d = n−1 helpers, as in the proof. The theorem sets no least k, but (16) needs k ≥ 3. " +
			"Unlike Theorems 2, 4 and 6 it vouches for a range of n, so a missing design in that range counts against it.",
		Correction: "twolayer.comparisons",
	}, theorem5.test(
		audit.Where("n ≥ 2⌈k/2⌉ + 3 and k no odd square", func(p pair) bool { return hasPairedHybrid(p) && !isOddSquare(p.K) }),
	)),

	audit.Define(audit.Claim{
		ID:    "twolayer.theorem6",
		Place: "Theorem 6 and the remark after it",
		Statement: "Hybrid repair reads fewer blocks than group alignment with p ≥ ⌈√k⌉, " +
			"and than interference alignment.",
		Hypotheses: "a design meets (13)–(18)",
		Choice:     "the group size ⌈√k⌉ ≤ p < k, and the number of pieces q ≥ 1",
	}, theorem6.test()),

	audit.Define(audit.Claim{
		ID:    "twolayer.figures",
		Place: "Figures 2 and 3",
		Statement: "At the points of Figure 2 exact repair has the overhead of the closed form, " +
			"and at those of Figure 3 hybrid repair has at most ⌈√k⌉.",
		Hypotheses: "the six (n, k) of each figure, solved as 0–1 programs",
		Reading:    "The bars are taken to show the paper's formulas, with which it says they agree.",
		Correction: "twolayer.optimum",
	}, audit.Test[DesignCase]{
		Spaces:   audit.Only("Figs. 2 and 3", figurePoints()...),
		Judge:    judgePoint,
		Explain:  explainPoint,
		Evidence: figuresEvidence,
	}),

	audit.Define(audit.Claim{
		ID: "twolayer.optimum",
		Statement: "The design y = 2, z = ⌈k/2⌉ with the largest x is optimal, and E = 2 + (z−2)(n−2x)/(n+x). " +
			"For exact repair x = ⌊n/2⌋. For hybrid repair x = ⌈n/2⌉ − 1, and a design exists just if n ≥ 2z + 3.",
		Hypotheses: "3 ≤ k < n, and k is no odd square; up to n = 30 the 0–1 program is solved beside the search",
	}, audit.Test[pair]{Spaces: pairsAndSample, Judge: judgeOptimum}),

	audit.Define(audit.Claim{
		ID: "twolayer.comparisons",
		Statement: "Where it has a design, exact repair beats interference alignment, and hybrid repair beats MSR if n ≤ k + √k. " +
			"If k is no odd square, exact repair beats group alignment for q < 3n, and MSR if n < 2k and either n is even or 4n ≤ 7k−3.",
		Hypotheses: "3 ≤ k < n",
	}, audit.Test[pair]{Spaces: pairsAndSample, Judge: judgeComparisons}),

	audit.Define(audit.Claim{
		ID: "twolayer.mds-condition",
		Statement: "With good coefficients in a large field, any k lower blocks decode after one hybrid repair. " +
			"After many repairs they decode if and only if, for each a ≤ k, every a repaired blocks together have at least a + ⌊(k−a)/y⌋ helpers. " +
			"A design with at most two ungrouped blocks, such as that of twolayer.optimum, always meets this.",
		Hypotheses: "every design that meets (13)–(18), built as a code and run on bytes",
	}, audit.Test[pair]{Spaces: codedPairs, Judge: judgeMDSCondition}),
}

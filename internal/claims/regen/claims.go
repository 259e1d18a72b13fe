// Package regen holds the claims about the regenerating codes of Dimakis et al.
package regen

import (
	"github.com/dss-workbench/workbench/internal/audit"
	"github.com/dss-workbench/workbench/internal/system"
)

// System is regenerating codes with d = n−1 helpers.
var System = &system.System{
	Name:       "regen",
	Model:      "regenerating",
	Title:      "Regenerating codes (Dimakis et al.)",
	Citation:   "Dimakis, Godfrey, Wu, Wainwright and Ramchandran, “Network Coding for Distributed Storage Systems”",
	Claims:     claims,
	Subject:    subject,
	Parameters: []string{"k", "d"},
	Pose:       pose,
}

type pair = audit.Pair

const cutBound = "The file has size 1, and repair is functional. The program takes the bound Σ min(α, (d−i)β) ≥ 1 as given; " +
	"regen.model-file tests that bound against every history of failures."

var claims = []audit.Claim{
	audit.Define(audit.Claim{
		ID:    "regen.msr-mbr",
		Place: "the two ends of the storage–repair trade-off",
		Topic: "the trade-off",
		Statement: "The linear program over the 2^k cuts has its least storage at α = 1/k, β = 1/(k(d−k+1)), " +
			"and its least repair bandwidth at β = 2/(k(2d−k+1)), α = dβ.",
		Hypotheses: "1 ≤ k ≤ d, with d = n−1 helpers",
		Reading:    cutBound,
	}, audit.Test[pair]{Spaces: solvablePairs(9, 13), Judge: judgeEnds}),

	audit.Define(audit.Claim{
		ID:    "regen.corners",
		Place: "the storage–repair trade-off",
		Topic: "the trade-off",
		Statement: "The trade-off that the linear program traces has exactly k corners: " +
			"β = 2/((2k−i−1)i + 2k(d−k+1)) and α = (d−k+1+i)β, for i = 0..k−1.",
		Hypotheses: "1 ≤ k ≤ d, with d = n−1 helpers",
		Reading:    cutBound,
	}, audit.Test[pair]{
		Spaces:   solvablePairs(8, 12),
		Judge:    judgeCorners,
		Evidence: cornersEvidence,
	}),

	audit.Define(audit.Claim{
		ID: "regen.model-file",
		Statement: "The shipped model regenerating, searched over every history of failures, " +
			"has the frontier of the linear program over the 2^k cuts.",
		Hypotheses: "1 ≤ k < n, with d = k and with d = n−1 helpers",
	}, audit.Test[pair]{Spaces: solvablePairs(7, 11), Judge: judgeModelFile}),
}

package twolayer

import "slices"

// Constraint is one of the paper's conditions on a design.
type Constraint struct {
	// Equation is its number in the paper.
	Equation int `json:"equation"`
	// Formula is the condition in plain text.
	Formula string `json:"formula"`

	rule rule
}

// rule is a set of conditions, one to a bit. Exact and hybrid repair share the first three.
type rule uint8

const (
	productRange rule = 1 << iota
	groupRange
	helperRange
	disjointHelpers
	groupsFit
	someUngrouped
	spareUpper
	distinctHelpers
)

const (
	productFormula = "k ≤ yz ≤ ⌈√k⌉²"
	groupFormula   = "2 ≤ y ≤ ⌈k/2⌉"
	helperFormula  = "2 ≤ z ≤ ⌈k/2⌉"
)

// constraints leaves out (19) to (21) of hybrid repair, which exclude no design:
// (19) is Stirling's formula, and n₁ = n − xy meets (20) and (21).
func (r Repair) constraints() []Constraint {
	if r == Hybrid {
		return []Constraint{
			{13, productFormula, productRange},
			{14, "xy < n", someUngrouped},
			{15, "z < x", spareUpper},
			{16, groupFormula, groupRange},
			{17, helperFormula, helperRange},
			{18, "C(x, z) ≥ n − xy", distinctHelpers},
		}
	}
	return []Constraint{
		{4, productFormula, productRange},
		{5, groupFormula, groupRange},
		{6, helperFormula, helperRange},
		{7, "x ≥ z(n − xy)", disjointHelpers},
		{8, "n − xy ≥ 0", groupsFit},
	}
}

func rulesOf(constraints []Constraint) rule {
	var rules rule
	for _, c := range constraints {
		rules |= c.rule
	}
	return rules
}

// Violated returns the constraints that d breaks, and none if d is feasible.
// The design's numbers must lie between 1 and MaxNodes.
func (s System) Violated(repair Repair, d Design) []Constraint {
	return slices.DeleteFunc(repair.constraints(), func(c Constraint) bool {
		return s.shapeMeets(c.rule, d.Y, d.Z) && s.countMeets(c.rule, d)
	})
}

// shapeMeets tests those of the rules that do not involve x.
func (s System) shapeMeets(rules rule, y, z int) bool {
	product, root, half := int64(y)*int64(z), int64(ceilSqrt(s.k)), (s.k+1)/2
	return (rules&productRange == 0 || int64(s.k) <= product && product <= root*root) &&
		(rules&groupRange == 0 || 2 <= y && y <= half) &&
		(rules&helperRange == 0 || 2 <= z && z <= half)
}

// countMeets tests those of the rules that involve x.
func (s System) countMeets(rules rule, d Design) bool {
	ungrouped := s.Ungrouped(d)
	return (rules&disjointHelpers == 0 || int64(d.X) >= int64(d.Z)*ungrouped) &&
		(rules&groupsFit == 0 || ungrouped >= 0) &&
		(rules&someUngrouped == 0 || ungrouped > 0) &&
		(rules&spareUpper == 0 || d.Z < d.X) &&
		(rules&distinctHelpers == 0 || hasSubsets(d.X, d.Z, ungrouped))
}

// hasSubsets reports whether C(x, z) ≥ wanted, without forming a number much above wanted.
func hasSubsets(x, z int, wanted int64) bool {
	if z > x {
		return wanted <= 0
	}
	count := int64(1)
	for i := 0; i < min(z, x-z) && count < wanted; i++ {
		count = count * int64(x-i) / int64(i+1)
	}
	return count >= wanted
}

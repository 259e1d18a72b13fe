package twolayer

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// Optimum is the outcome of a search.
type Optimum struct {
	// Feasible counts the designs that meet the constraints.
	Feasible int64
	// Overhead is the least E, if any design is feasible.
	Overhead rat.Rat
	// Designs are all that reach it: fewest upper blocks first, then by y, then by z.
	Designs []Design
}

// Search minimises E under (4)–(8) or (13)–(18) by trying every design.
func (s System) Search(ctx context.Context, repair Repair) (Optimum, error) {
	var best Optimum
	var reads, nodes int64
	err := s.EachDesign(ctx, repair, func(d Design) bool {
		best.Feasible++
		order := cmp.Compare(s.reads(d)*nodes, reads*int64(s.n+d.X))
		if order < 0 || best.Feasible == 1 {
			reads, nodes, best.Designs = s.reads(d), int64(s.n+d.X), best.Designs[:0]
		}
		if order <= 0 {
			best.Designs = append(best.Designs, d)
		}
		return true
	})
	if err != nil || best.Feasible == 0 {
		return Optimum{}, err
	}
	best.Overhead = rat.New(reads, nodes)
	slices.SortStableFunc(best.Designs, func(a, b Design) int { return a.X - b.X })
	return best, nil
}

// EachDesign calls visit with every feasible design, by rising y, z and x, until it returns false.
func (s System) EachDesign(ctx context.Context, repair Repair, visit func(Design) bool) error {
	if _, err := ParseRepair(string(repair)); err != nil {
		return err
	}
	return s.walk(ctx, rulesOf(repair.constraints()), visit)
}

// walk visits the triples of positive integers that meet the rules, as far as a bound that hides
// no infeasibility: y and z need never pass ⌈√k⌉² or n, and an x above n and z meets every rule
// that does not cap x.
func (s System) walk(ctx context.Context, rules rule, visit func(Design) bool) error {
	square := ceilSqrt(s.k) * ceilSqrt(s.k)
	bound := max(s.n, square) + 1
	for y := 1; y <= bound; y++ {
		firstZ, lastZ, lastX := 1, bound, bound
		if rules&productRange != 0 {
			firstZ, lastZ = max(1, s.k/y), square/y
		}
		if rules&(groupsFit|someUngrouped) != 0 {
			lastX = s.n / y
		}
		for z := firstZ; z <= lastZ; z++ {
			if !s.shapeMeets(rules, y, z) {
				continue
			}
			if err := ctx.Err(); err != nil {
				return fmt.Errorf("searching the designs of (%d, %d): %w", s.n, s.k, err)
			}
			for x := 1; x <= lastX; x++ {
				if d := (Design{x, y, z}); s.countMeets(rules, d) && !visit(d) {
					return nil
				}
			}
		}
	}
	return nil
}

// Conflict is one member of a set of constraints that no design meets together.
type Conflict struct {
	Constraint
	// Without meets the set's other constraints, which shows that this one is needed.
	Without Design `json:"without"`
}

// Clash returns a minimal set of constraints that no positive integers x, y and z meet together,
// or nothing if some design is feasible. No constraint can be dropped from the set.
func (s System) Clash(ctx context.Context, repair Repair) ([]Conflict, error) {
	if _, err := ParseRepair(string(repair)); err != nil {
		return nil, err
	}
	constraints := repair.constraints()
	rules := rulesOf(constraints)
	if _, feasible, err := s.first(ctx, rules); err != nil || feasible {
		return nil, err
	}
	var clash []Conflict
	for _, c := range slices.Backward(constraints) {
		witness, needed, err := s.first(ctx, rules&^c.rule)
		if err != nil {
			return nil, err
		}
		if needed {
			clash = slices.Insert(clash, 0, Conflict{c, witness})
		} else {
			rules &^= c.rule
		}
	}
	return clash, nil
}

func (s System) first(ctx context.Context, rules rule) (first Design, found bool, err error) {
	err = s.walk(ctx, rules, func(d Design) bool {
		first, found = d, true
		return false
	})
	return first, found, err
}

// Package regen describes regenerating codes and gives their storage–repair trade-off by formula,
// after Dimakis, Godfrey, Wu, Wainwright and Ramchandran, "Network Coding for Distributed Storage Systems".
//
// A file of size 1 is spread over nodes that store α each. Any k of them recover it, and a
// newcomer replaces a lost node by fetching β from each of d helpers.
package regen

import (
	"fmt"

	"github.com/dss-workbench/workbench/rat"
)

// MaxHelpers is the largest d that New accepts.
const MaxHelpers = 1_000_000

// Code holds the parameters that the trade-off depends on. Make one with New.
type Code struct{ k, d int }

// New returns the code in which any k nodes recover the file and d helpers repair a node.
func New(k, d int) (Code, error) {
	switch {
	case k < 1:
		return Code{}, fmt.Errorf("k is %d, but it takes at least one node to recover a file; use k ≥ 1", k)
	case d < k:
		return Code{}, fmt.Errorf("d is %d, but a repair needs at least k = %d helpers; raise d or lower k", d, k)
	case d > MaxHelpers:
		return Code{}, fmt.Errorf("d is %d, past the limit of %d helpers; use a smaller code", d, MaxHelpers)
	}
	return Code{k, d}, nil
}

// K returns the number of nodes that recover the file.
func (c Code) K() int { return c.k }

// D returns the number of helpers in a repair.
func (c Code) D() int { return c.d }

// Point is an operating point, in units of the file's size.
type Point struct {
	// Alpha is what each node stores.
	Alpha rat.Rat
	// Beta is what each helper sends in a repair.
	Beta rat.Rat
}

// Bandwidth returns γ = dβ, the traffic of one repair.
func (c Code) Bandwidth(p Point) rat.Rat { return p.Beta.Mul(rat.Int(c.d)) }

// Capacity returns the size of the largest file that fits at p: Σ min(α, (d−i)β) over i = 0..k−1.
func (c Code) Capacity(p Point) rat.Rat {
	var sum rat.Rat
	for i := range c.k {
		sum = sum.Add(rat.Min(p.Alpha, p.Beta.Mul(rat.Int(c.d-i))))
	}
	return sum
}

// MSR returns the minimum-storage end of the trade-off.
func (c Code) MSR() Point {
	alpha := rat.New(1, c.k)
	return Point{alpha, alpha.Quo(rat.Int(c.d - c.k + 1))}
}

// MBR returns the minimum-bandwidth end of the trade-off.
func (c Code) MBR() Point {
	beta := rat.New(2, c.k).Quo(rat.Int(2*c.d - c.k + 1))
	return Point{beta.Mul(rat.Int(c.d)), beta}
}

// Corners returns the k corners of the trade-off, from MSR to MBR. Between them it is straight.
func (c Code) Corners() []Point {
	k, d := int64(c.k), int64(c.d)
	corners := make([]Point, k)
	for i := range k {
		beta := rat.New(2, (2*k-i-1)*i+2*k*(d-k+1))
		corners[i] = Point{beta.Mul(rat.Int(d - k + 1 + i)), beta}
	}
	return corners
}

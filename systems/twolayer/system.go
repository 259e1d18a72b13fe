// Package twolayer describes the storage scheme of Shen, Dang, Shu, Xi and Ma, "Two-Layer
// Storage Scheme and Repair Method of Failure Data in Wireless Sensor Networks".
//
// A file of k blocks is coded into n lower blocks, any k of which decode it. Each of x upper
// blocks combines its own group of y lower blocks, so that a member of a group is repaired from
// y blocks. Each of the n − xy ungrouped blocks is repaired from z upper blocks. The design
// problem is to choose x, y and z for the least mean number of blocks read in a repair.
//
// Numbers in parentheses are the paper's equations.
package twolayer

import (
	"fmt"
	"math"

	"github.com/dss-workbench/workbench/rat"
)

// MaxNodes is the largest n. Up to it, trying every design takes under a second.
const MaxNodes = 100_000

// System is a lower layer of n blocks, any k of which decode the file. Make one with New.
type System struct{ n, k int }

// New returns the system for 1 ≤ k < n ≤ MaxNodes.
func New(n, k int) (System, error) {
	switch {
	case k < 1:
		return System{}, fmt.Errorf("k = %d: a file has at least one block; choose k from 1 to n-1", k)
	case n <= k:
		return System{}, fmt.Errorf("n = %d, k = %d: there is no redundancy to repair from; choose n above k", n, k)
	case n > MaxNodes:
		return System{}, fmt.Errorf("n = %d is past the two-layer limit; choose n up to %d", n, MaxNodes)
	}
	return System{n, k}, nil
}

// N returns the number of lower blocks.
func (s System) N() int { return s.n }

// K returns the number of blocks that decode the file.
func (s System) K() int { return s.k }

// Repair says what replaces a lost ungrouped block. All other blocks are restored exactly.
type Repair string

// The kinds of repair.
const (
	// Exact repair restores the lost block itself.
	Exact Repair = "exact"
	// Hybrid repair stores a new block, which is to serve as well as the lost one.
	Hybrid Repair = "hybrid"
)

// ParseRepair returns the Repair of that name.
func ParseRepair(name string) (Repair, error) {
	if repair := Repair(name); repair == Exact || repair == Hybrid {
		return repair, nil
	}
	return "", fmt.Errorf("unknown repair %q; use exact or hybrid", name)
}

// Design is a choice of upper layer. The paper also calls its three numbers m, p and p′.
type Design struct {
	// X is the number of upper blocks.
	X int `json:"x"`
	// Y is the number of lower blocks that one upper block combines.
	Y int `json:"y"`
	// Z is the number of upper blocks that repair an ungrouped block.
	Z int `json:"z"`
}

// String returns "(x, y, z)".
func (d Design) String() string { return fmt.Sprintf("(%d, %d, %d)", d.X, d.Y, d.Z) }

// Ungrouped returns n − xy, the number of lower blocks that are in no group.
func (s System) Ungrouped(d Design) int64 { return int64(s.n) - int64(d.X)*int64(d.Y) }

// Overhead returns E(x, y, z) of (3) and (12): the blocks read in a repair, averaged over the
// n + x nodes. The design's numbers must lie between 1 and MaxNodes.
func (s System) Overhead(d Design) rat.Rat { return rat.New(s.reads(d), int64(s.n+d.X)) }

// reads counts the blocks read when every node is repaired once.
func (s System) reads(d Design) int64 {
	x, y, z := int64(d.X), int64(d.Y), int64(d.Z)
	return (x+x*y)*y + s.Ungrouped(d)*z
}

// ceilSqrt returns ⌈√k⌉. Floating point is exact here, since k is far below 2^52.
func ceilSqrt(k int) int { return int(math.Ceil(math.Sqrt(float64(k)))) }

// Package protect describes storage that loses nodes and gets no new ones, after Zhao,
// Lucani, Shen and Wang, "Reliable IoT Storage: Minimizing Bandwidth Use in Storage
// Without Newcomer Nodes".
//
// Each of n nodes starts with 1/n of a file. Nodes fail one at a time until k are left.
// While s nodes are alive, each stores α_s and, before the next failure, sends β_s to each
// of the others. All amounts are fractions of the file.
package protect

import "fmt"

// MaxNodes is the largest n of a System.
const MaxNodes = 1_000_000

// System is a valid pair of n and k. Make one with New.
type System struct{ n, k int }

// New returns the system that starts with n nodes and must keep the file down to k.
func New(n, k int) (System, error) {
	switch {
	case n < 2:
		return System{}, fmt.Errorf("n = %d leaves no node to lose; use n ≥ 2", n)
	case n > MaxNodes:
		return System{}, fmt.Errorf("n = %d is past the limit of %d nodes; use a smaller n", n, MaxNodes)
	case k < 1 || k >= n:
		return System{}, fmt.Errorf("k = %d is not a number of survivors out of n = %d; use k from 1 to %d", k, n, n-1)
	}
	return System{n, k}, nil
}

// N returns the number of nodes at the start.
func (s System) N() int { return s.n }

// K returns the number of nodes at the end.
func (s System) K() int { return s.k }

// Failures returns n − k, which is also the number of stages that send.
func (s System) Failures() int { return s.n - s.k }

// String returns "n = 6, k = 4".
func (s System) String() string { return fmt.Sprintf("n = %d, k = %d", s.n, s.k) }

// Package lp formulates and solves the linear programs: protection without newcomers
// (Protection), and the storage–repair trade-off of regenerating codes.
//
// Results are exact. The solver is the caller's choice; see package solver.
package lp

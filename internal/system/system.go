// Package system says what the commands need of a storage system. Package claims lists the systems.
package system

import "github.com/dss-workbench/workbench/internal/audit"

// System is one storage system, with the paper that it is from.
type System struct {
	// Name is the value of --system, and the start of each claim's ID.
	Name     string
	Citation string
	// Claims are the paper's statements and our corrections, in the order in which they are shown.
	Claims []audit.Claim
	// Comparisons are the IDs of the claims that set the solver beside the paper's own numbers.
	Comparisons []string
	// Subject gives check its instances and quantities.
	Subject audit.Checkable
}

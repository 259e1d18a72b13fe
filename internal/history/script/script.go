// Package script finds everything that a storage system can do, up to symmetry.
//
// It runs the system's functions once for each population and each choice that differs by more than
// a renaming of nodes. Each run becomes a Script: operations on blocks of nodes that it treats alike.
// A script says nothing of cuts. Whoever follows it keeps a count in each slot, of the block's
// nodes that are on the source's side.
package script

import (
	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/linear"
)

// Set is all that a system can do.
type Set struct {
	// Amounts lists the distinct amounts and file sizes. Ops refer to them by index.
	Amounts []Amount
	// Populations starts with the empty one before start, whose Steps are the ways to start.
	Populations []*Population
	// Interchangeable lists the sets of groups that were shown to be so.
	Interchangeable [][]event.Group
	// MostNodes is the size of the largest population.
	MostNodes int
}

// Amount is an amount of data, with the first place that uses it.
type Amount struct {
	Form  linear.Form
	Place event.Place
	// Carried says that it is sent or kept, and is not only the size of a file.
	Carried bool
}

// Unlimited is the index of the amount without limit.
const Unlimited = -1

// Population is a number of nodes for each group.
type Population struct {
	// Nodes numbers them from 0, group by group. A script starts with group i in slot i.
	Nodes event.Population
	// Steps and Reads are the distinct ways to make those calls. A read has one collector.
	Steps, Reads []*Script

	// Standard is the population that stands for this one when interchangeable groups are swapped,
	// and Places gives each group's position in it.
	Standard int
	Places   []int
	// Ties lists, in a standard population, the sets of positions that can be swapped.
	Ties [][]int
}

// Script is one run of a call.
type Script struct {
	Ops   []Op
	Slots int
	// Target is the population afterwards, and Ends the slot of each of its groups. A read has neither.
	Target int
	Ends   []int

	// Run is the run itself, among the population's own nodes. In a read, it ends at the collector.
	Run event.Run
	// Atoms says where each of the smallest blocks first stands alone.
	Atoms []Atom
}

// Atom is a set of the Run's nodes that no event tells apart. It fills Slot once Done ops are done.
type Atom struct {
	Nodes      event.Nodes
	Done, Slot int
}

// OpKind is a kind of operation.
type OpKind int8

// The kinds. A slot that is not in use holds 0.
const (
	// Join puts Size new nodes into Slot.
	Join OpKind = iota
	// Split moves any Moved of the Size nodes in Slot to the slot Other.
	Split
	// Merge moves all nodes in Slot to the slot Other.
	Merge
	// Drop empties Slot, whose nodes no longer matter.
	Drop
	// Tally counts, into Slot, the senders that are on the source's side. The senders are the source, or
	// the Size nodes in the Slots without any Spare of them.
	Tally
	// Transmit has the senders tallied in Slot broadcast Amount. Receives without limit follow.
	Transmit
	// Receive sends Amount to each of the Size nodes in Slot, from each sender tallied in Other.
	// If Last is set, it then empties Other.
	Receive
	// Keep cuts what each of the Size nodes in Slot holds down to Amount.
	Keep
	// Collect reads a file of size Amount from the senders tallied in Slot.
	Collect
	// Sort may put the counts of the Slots in any order. No later op uses them, and their groups
	// are interchangeable. It keeps a call that treats many groups alike from multiplying their counts.
	Sort
)

// Op is one operation. Its kind says which fields it has.
type Op struct {
	Kind               OpKind
	Slot, Other        int
	Size, Moved, Spare int
	Slots              []int
	FromSource, Last   bool
	Amount             int
	// Event is the index, in the script's Run, of the event that the op is part of,
	// or of the first of several in a row that it serves together.
	Event int
}

// FileSize returns the amount that a read collects. For any other script, isRead is false.
func (s *Script) FileSize() (amount int, isRead bool) {
	if len(s.Ops) == 0 || s.Ops[len(s.Ops)-1].Kind != Collect {
		return 0, false
	}
	return s.Ops[len(s.Ops)-1].Amount, true
}

// SeveralSizes reports whether the collectors differ in the size of their file.
func (s *Set) SeveralSizes() bool {
	sizes := map[int]bool{}
	for _, population := range s.Populations {
		for _, read := range population.Reads {
			size, _ := read.FileSize()
			sizes[size] = true
		}
	}
	return len(sizes) > 1
}

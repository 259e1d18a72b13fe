package compare

import (
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/harvest"
)

// maxLedgerEntries bounds nodes × slots in the ledgers.
const maxLedgerEntries = 1_000_000

// Ledger follows one node's energy through a schedule.
type Ledger struct {
	// Node is the node's number, and Name what the user calls it.
	Node    int     `json:"node"`
	Name    string  `json:"name"`
	Entries []Entry `json:"slots"`
}

// Entry holds a node's running totals at the end of a slot.
type Entry struct {
	Slot      int     `json:"slot"`
	Sends     bool    `json:"sends"`
	Harvested rat.Rat `json:"harvested"`
	// Lost is what a full battery has turned away.
	Lost  rat.Rat `json:"lost"`
	Spent rat.Rat `json:"spent"`
}

// AdmitLedgers refuses ledgers that are too long to hold.
func AdmitLedgers(system *harvest.System, nodes int) error {
	if nodes*system.Slots() > maxLedgerEntries {
		return fmt.Errorf("the figure is %w: %d nodes × %d slots is more than %d; choose fewer --nodes, or an earlier --deadline",
			model.ErrTooLarge, nodes, system.Slots(), maxLedgerEntries)
	}
	return nil
}

// NewLedger returns the ledger of a node under a schedule that passes Replay.
func NewLedger(system *harvest.System, schedule harvest.Schedule, node int) Ledger {
	ledger := Ledger{Node: node, Entries: make([]Entry, system.Slots())}
	for _, file := range schedule {
		ledger.Entries[file.Slot-1].Sends = slices.Contains(file.Nodes, node)
	}
	capacity, finite := system.Battery(node)
	var total Entry
	for i, entry := range ledger.Entries {
		total.Slot, total.Sends = i+1, entry.Sends
		total.Harvested = total.Harvested.Add(system.Energy(node, total.Slot))
		if finite {
			total.Lost = rat.Max(total.Lost, total.Harvested.Sub(total.Spent).Sub(capacity))
		}
		if total.Sends {
			total.Spent = total.Spent.Add(system.Cost(node))
		}
		ledger.Entries[i] = total
	}
	return ledger
}

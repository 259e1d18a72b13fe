package harvest

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/dss-workbench/workbench/rat"
)

// Transmission is one file: its slot, and the nodes that send it.
type Transmission struct {
	Slot  int   `json:"slot"`
	Nodes []int `json:"nodes"`
}

// Schedule has one Transmission per file, by rising slot.
type Schedule []Transmission

// Time returns the last slot used, or 0 if there is none.
func (s Schedule) Time() int {
	if len(s) == 0 {
		return 0
	}
	return s[len(s)-1].Slot
}

// Delay returns the total delay: the sum of the files' slots.
func (s Schedule) Delay() int {
	sum := 0
	for _, file := range s {
		sum += file.Slot
	}
	return sum
}

// Replay plays a schedule against the raw arrivals, and returns an error that names the
// first rule it breaks. It shares no logic with any scheduler.
func (s *System) Replay(ctx context.Context, schedule Schedule) error {
	accounts := s.openAccounts()
	previous := 0
	for f, file := range schedule {
		if f&pollMask == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		switch {
		case file.Slot < 1 || file.Slot > s.slots:
			return fmt.Errorf("file %d is in slot %d, outside slots 1 to %d", f+1, file.Slot, s.slots)
		case file.Slot <= previous:
			return fmt.Errorf("file %d is in slot %d, which does not follow slot %d of file %d", f+1, file.Slot, previous, f)
		case len(file.Nodes) != s.k:
			return fmt.Errorf("slot %d has %d senders, not %d", file.Slot, len(file.Nodes), s.k)
		}
		previous = file.Slot
		for _, i := range file.Nodes {
			switch {
			case i < 1 || i > len(accounts):
				return fmt.Errorf("slot %d uses node %d, outside nodes 1 to %d", file.Slot, i, len(accounts))
			case accounts[i-1].slot == file.Slot:
				return fmt.Errorf("slot %d uses node %d twice", file.Slot, i)
			case !accounts[i-1].pay(file.Slot):
				return fmt.Errorf("node %d lacks the energy to transmit in slot %d", i, file.Slot)
			}
		}
	}
	return nil
}

// Overflow is the energy that one node's full battery turns away.
type Overflow struct {
	Node  int
	Lost  rat.Rat
	Slots []int
}

// Overflows returns what each battery that fills up turns away by the deadline,
// under a schedule that passes Replay.
func (s *System) Overflows(schedule Schedule) []Overflow {
	accounts := s.openAccounts()
	for _, file := range schedule {
		for _, i := range file.Nodes {
			accounts[i-1].pay(file.Slot)
		}
	}
	var overflows []Overflow
	for i := range accounts {
		if accounts[i].collect(s.slots); len(accounts[i].fullSlots) > 0 {
			overflows = append(overflows, Overflow{i + 1, accounts[i].lost, accounts[i].fullSlots})
		}
	}
	return overflows
}

// account follows one node's battery through the slots.
type account struct {
	// While inWords, the charge is income − payments·costNum/costDen, in the trace's units.
	inWords                            bool
	slot                               int
	income, payments, costNum, costDen uint64
	// wide takes their place for a trace of wideUnits.
	wide *wideAccount

	*node
	charge, lost rat.Rat
	fullSlots    []int
}

type wideAccount struct {
	cost               *big.Rat
	income, have, owed big.Int
}

func (s *System) openAccounts() []account {
	accounts := make([]account, s.N())
	for i := range accounts {
		node := &s.nodes[i]
		num, den, ok := node.energy.inUnits(node.cost)
		accounts[i] = account{node: node, inWords: ok && !node.finite, costNum: uint64(num), costDen: uint64(den)}
		if node.energy.wide != nil && !node.finite {
			accounts[i].wide = &wideAccount{cost: node.energy.wide.inUnits(node.cost)}
		}
	}
	return accounts
}

func (a *account) collect(slot int) {
	if a.inWords {
		for _, units := range a.energy.units[a.slot:slot] {
			a.income += uint64(units)
		}
		a.slot = slot
	} else if a.wide != nil {
		a.energy.wide.addTo(&a.wide.income, a.slot, slot)
		a.slot = slot
	}
	for ; a.slot < slot; a.slot++ {
		a.charge = a.charge.Add(a.energy.at(a.slot))
		if a.finite && a.charge.Cmp(a.battery) > 0 {
			a.lost, a.charge = a.lost.Add(a.charge.Sub(a.battery)), a.battery
			a.fullSlots = append(a.fullSlots, a.slot+1)
		}
	}
}

// pay collects the arrivals up to the slot, and pays for a transmission if the charge allows.
func (a *account) pay(slot int) bool {
	a.collect(slot)
	if a.inWords {
		haveHigh, haveLow := bits.Mul64(a.income, a.costDen)
		owedHigh, owedLow := bits.Mul64(a.payments+1, a.costNum)
		if haveHigh < owedHigh || haveHigh == owedHigh && haveLow < owedLow {
			return false
		}
		a.payments++
		return true
	}
	if w := a.wide; w != nil {
		if w.have.Mul(&w.income, w.cost.Denom()).Cmp(w.owed.Add(&w.owed, w.cost.Num())) < 0 {
			w.owed.Sub(&w.owed, w.cost.Num())
			return false
		}
		return true
	}
	if a.charge.Cmp(a.cost) < 0 {
		return false
	}
	a.charge = a.charge.Sub(a.cost)
	return true
}

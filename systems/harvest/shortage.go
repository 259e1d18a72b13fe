package harvest

import (
	"context"
	"errors"
	"fmt"

	"github.com/dss-workbench/workbench/rat"
)

// Shortage proves that Files files do not fit by Deadline: it is a set of slots that violates
// Hall's condition. The slots after Slot carry one file each at most, so Due files must go in
// slots 1 to Slot. They take Need = k·Due transmissions, and the nodes can make only Supply:
// Can from each Short node, and Due from each other one.
type Shortage struct {
	Files    int         `json:"files"`
	Deadline int         `json:"deadline"`
	Slot     int         `json:"slot"`
	Due      int         `json:"due"`
	Need     int         `json:"need"`
	Supply   int         `json:"supply"`
	Short    []ShortNode `json:"short"`
}

// ShortNode is a node that cannot take part in all the files that are due.
type ShortNode struct {
	Node int `json:"node"`
	// Can is the most transmissions it can make by the shortage's Slot. With an unlimited
	// battery that is what Harvested pays for, plus one for each slot after Until.
	Can int `json:"can"`
	// Harvested is the sum of its arrivals in slots 1 to Until.
	Until     int     `json:"until"`
	Harvested rat.Rat `json:"harvested"`
}

// Shortage returns the earliest violated set for that many files by the last slot, or nil if
// there is none. With unlimited batteries, nil means that the files fit. With finite ones they
// may still not, because a node that waits for the others can lose energy.
func (s *System) Shortage(ctx context.Context, files int) (*Shortage, error) {
	if files > s.slots {
		due := files - s.slots
		proof := &Shortage{Files: files, Deadline: s.slots, Due: due, Need: s.k * due}
		for i := range s.nodes {
			proof.Short = append(proof.Short, ShortNode{Node: i + 1})
		}
		return proof, nil
	}
	o, err := s.markOpportunities(ctx)
	if err != nil {
		return nil, err
	}
	for due := 1; due <= files; due++ {
		if slot := s.slots - files + due; !o.enough(slot, due) {
			return s.shortageAt(o, files, slot, due), nil
		}
	}
	return nil, nil
}

func (s *System) shortageAt(o *Opportunities, files, slot, due int) *Shortage {
	proof := &Shortage{Files: files, Deadline: s.slots, Slot: slot, Due: due, Need: s.k * due}
	for i, node := range s.nodes {
		can := o.G(i+1, slot)
		proof.Supply += min(can, due)
		if can < due {
			until := slot
			for until > 0 && o.B(i+1, until) {
				until--
			}
			proof.Short = append(proof.Short, ShortNode{i + 1, can, until, node.energy.total(until)})
		}
	}
	return proof
}

// CheckShortage verifies a shortage from the raw arrivals alone, without B or G.
func (s *System) CheckShortage(proof *Shortage) error {
	switch {
	case proof.Deadline > s.slots || proof.Slot < 0 || proof.Slot > proof.Deadline:
		return fmt.Errorf("slot %d and deadline %d do not fit %d slots", proof.Slot, proof.Deadline, s.slots)
	case proof.Due < 1 || proof.Due > proof.Files-(proof.Deadline-proof.Slot):
		return fmt.Errorf("%d of %d files need not be sent by slot %d", proof.Due, proof.Files, proof.Slot)
	}
	supply, previous := (s.N()-len(proof.Short))*proof.Due, 0
	for _, short := range proof.Short {
		if short.Node <= previous || short.Node > s.N() || short.Until < 0 || short.Until > proof.Slot {
			return fmt.Errorf("node %d or its slot %d is out of order or out of range", short.Node, short.Until)
		}
		if !s.nodes[short.Node-1].bounded(short, proof.Slot) {
			return fmt.Errorf("the arrivals do not hold node %d to %d transmissions by slot %d", short.Node, short.Can, proof.Slot)
		}
		supply, previous = supply+short.Can, short.Node
	}
	if proof.Supply != supply || proof.Need != s.k*proof.Due || supply >= proof.Need {
		return errors.New("the transmissions that the nodes can make are not fewer than those needed")
	}
	return nil
}

// bounded reports whether the node's arrivals justify what short says of it.
func (n *node) bounded(short ShortNode, slot int) bool {
	if !short.Harvested.Equal(n.energy.total(short.Until)) {
		return false
	}
	if !n.finite {
		return short.Harvested.Cmp(n.cost.Mul(rat.Int(short.Can-(slot-short.Until)+1))) < 0
	}
	// Putting off a transmission never saves energy, so sending at once sends the most.
	eager, sent := account{node: n}, 0
	for l := 1; l <= slot; l++ {
		if eager.pay(l) {
			sent++
		}
	}
	return sent <= short.Can
}

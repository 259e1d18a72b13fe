// Package harvest describes storage nodes that live on harvested energy, after Ibrahim,
// Zewail and Yener, "Towards Green Distributed Storage Systems" (the conference version).
//
// Node i gains E_i(l) units of energy at the start of slot l and pays v_i to transmit.
// A file is retrieved in a slot in which exactly k nodes transmit, and a slot carries
// at most one file. Repair is the same problem on the surviving nodes, with d for k.
//
// [Paper] holds the paper's conditions and algorithms, some of which give wrong answers.
// [Opportunities] holds the exact condition and a scheduler that is linear in time.
// Nodes and slots count from 1, and the deadline is a system's last slot.
package harvest

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

var (
	// ErrFiniteBattery is the error of a method that assumes unlimited batteries.
	ErrFiniteBattery = errors.New("this method assumes unlimited batteries")
	// ErrLimit is wrapped by the error for work past one of this package's stated limits.
	ErrLimit = errors.New("past the limit")
)

// pollMask spaces out the checks for cancellation in loops over slots.
const pollMask = 1<<10 - 1

// System is a validated, immutable set of nodes.
type System struct {
	k, slots int
	nodes    []node
}

type node struct {
	energy  Trace
	cost    rat.Rat
	battery rat.Rat
	finite  bool
}

// New returns the system in which a file needs k of the nodes, with unlimited batteries.
// It takes one trace per node, and one cost per node or one for all.
func New(k int, energy []Trace, cost ...rat.Rat) (*System, error) {
	n := len(energy)
	switch {
	case n == 0 || energy[0].Len() == 0:
		return nil, errors.New("there are no energy arrivals; give at least one node and one slot")
	case k < 1 || k > n:
		return nil, fmt.Errorf("k = %d does not fit %d nodes; choose k from 1 to %d", k, n, n)
	case len(cost) != 1 && len(cost) != n:
		return nil, fmt.Errorf("%d costs do not fit %d nodes; give one for all, or one per node", len(cost), n)
	}
	s := &System{k: k, slots: energy[0].Len(), nodes: make([]node, n)}
	for i, trace := range energy {
		price := cost[i%len(cost)]
		switch {
		case trace.problem != nil:
			return nil, fmt.Errorf("node %d: %w", i+1, trace.problem)
		case trace.Len() != s.slots:
			return nil, fmt.Errorf("node %d has %d slots and node 1 has %d; give every node the same number", i+1, trace.Len(), s.slots)
		case price.Sign() <= 0:
			return nil, fmt.Errorf("node %d has the cost %v; a cost must be above 0", i+1, price)
		}
		s.nodes[i] = node{energy: trace, cost: price}
	}
	return s, nil
}

// WithBattery returns s with finite batteries: one capacity per node, or one for all.
// In each slot the arrival is added, the charge is capped, and then the transmission is paid.
// With no capacity, it returns s with unlimited batteries.
func (s *System) WithBattery(capacity ...rat.Rat) (*System, error) {
	if len(capacity) > 1 && len(capacity) != s.N() {
		return nil, fmt.Errorf("%d battery capacities do not fit %d nodes; give one for all, or one per node", len(capacity), s.N())
	}
	changed := s.clone()
	for i := range changed.nodes {
		node := &changed.nodes[i]
		node.finite = len(capacity) > 0
		if node.finite {
			node.battery = capacity[i%len(capacity)]
		}
		if node.battery.Sign() < 0 {
			return nil, fmt.Errorf("node %d has the battery capacity %v; a capacity cannot be negative", i+1, node.battery)
		}
	}
	return changed, nil
}

// Until returns s with the slots after the deadline dropped.
func (s *System) Until(deadline int) (*System, error) {
	if deadline < 1 || deadline > s.slots {
		return nil, fmt.Errorf("the deadline %d is outside the slots whose energy is known; choose one from 1 to %d", deadline, s.slots)
	}
	changed := s.clone()
	changed.slots = deadline
	return changed, nil
}

func (s *System) clone() *System { return &System{s.k, s.slots, slices.Clone(s.nodes)} }

// N returns the number of nodes.
func (s *System) N() int { return len(s.nodes) }

// K returns the number of nodes that a file needs.
func (s *System) K() int { return s.k }

// Slots returns the number of slots, T.
func (s *System) Slots() int { return s.slots }

// Energy returns the arrival E_node(slot).
func (s *System) Energy(node, slot int) rat.Rat { return s.nodes[node-1].energy.at(slot - 1) }

// Cost returns what the node pays for one transmission.
func (s *System) Cost(node int) rat.Rat { return s.nodes[node-1].cost }

// Battery returns the capacity of the node's battery, if that is finite.
func (s *System) Battery(node int) (capacity rat.Rat, finite bool) {
	return s.nodes[node-1].battery, s.nodes[node-1].finite
}

// HasBattery reports whether the batteries are finite.
func (s *System) HasBattery() bool { return s.nodes[0].finite }

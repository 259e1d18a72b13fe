package script

import (
	"slices"

	"github.com/dss-workbench/workbench/internal/history/event"
)

// compiler keeps the blocks as few as it can. It splits one only when an event takes part of it,
// and merges those that the rest of the run treats alike. So the nodes of a block have either
// the same past, and may be split in any way, or the same future, and are never split again.
type compiler struct {
	atomicRun
	script Script
	// blocks lists the atoms in each slot. A slot in use for a tally has none, but is not nil.
	blocks [][]int
	placed []bool // by atom: whether script.Atoms has it
	event  int
}

func compile(run atomicRun) *Script {
	c := &compiler{atomicRun: run, blocks: make([][]int, len(run.before)), placed: make([]bool, len(run.atoms))}
	for i, atom := range run.atoms {
		if atom.from != noGroup {
			c.blocks[atom.from] = append(c.blocks[atom.from], i)
		}
	}
	for slot := range c.blocks {
		c.place(slot)
	}
	futures := run.futures()
	for i, e := range run.events {
		c.event = e.index
		if e.kind == event.Join {
			slot := c.take(e.nodes)
			c.emit(Op{Kind: Join, Slot: slot, Size: c.size(slot)})
			c.place(slot)
			continue
		}
		c.tidy(futures[i])
		c.move(e)
		if e.kind == event.Collect {
			return c.finish(nil)
		}
	}
	var ends []int
	for group := range run.after {
		members := run.endingIn(group)
		slots := c.isolate(members)
		for _, slot := range slots[1:] {
			c.merge(slot, slots[0])
		}
		ends = append(ends, slots[0])
	}
	return c.finish(ends)
}

func (c *compiler) finish(ends []int) *Script {
	c.script.Ends, c.script.Slots = ends, len(c.blocks)
	return &c.script
}

func (a atomicRun) endingIn(group int) []int {
	var members []int
	for i, atom := range a.atoms {
		if atom.to == group {
			members = append(members, i)
		}
	}
	return members
}

// futures classes the atoms by what happens to them from each event on. In class 0, nothing does.
func (a atomicRun) futures() [][]int32 {
	future := partition{class: make([]int, len(a.atoms))}
	for group := range a.after {
		future.refine(a.endingIn(group))
	}
	futures := make([][]int32, len(a.events))
	for i, e := range slices.Backward(a.events) {
		if e.kind == event.Join {
			continue
		}
		future.refine(e.nodes)
		future.refine(e.senders)
		futures[i] = make([]int32, len(a.atoms))
		for atom, class := range future.class {
			futures[i][atom] = int32(class)
		}
	}
	return futures
}

// move emits the ops of an event that moves data.
func (c *compiler) move(e atomicEvent) {
	if e.kind == event.Keep {
		for _, slot := range c.isolate(e.nodes) {
			c.emit(Op{Kind: Keep, Slot: slot, Size: c.size(slot), Amount: e.amount})
		}
		return
	}
	c.isolate(e.nodes) // first, as it may split the senders too
	senders := c.isolate(e.senders)
	receivers := c.isolate(e.nodes)
	tally := c.take([]int{})
	c.emit(Op{Kind: Tally, Slot: tally, Slots: senders, Size: c.size(senders...), Spare: e.spare, FromSource: e.fromSource})
	amount := e.amount
	switch {
	case e.kind == event.Collect:
		c.emit(Op{Kind: Collect, Slot: tally, Amount: amount})
	case e.kind == event.Broadcast && amount != Unlimited:
		c.emit(Op{Kind: Transmit, Slot: tally, Amount: amount})
		amount = Unlimited
	}
	for i, slot := range receivers {
		c.emit(Op{Kind: Receive, Slot: slot, Size: c.size(slot), Other: tally, Amount: amount, Last: i == len(receivers)-1})
	}
	c.blocks[tally] = nil
}

// isolate splits blocks until the atoms fill whole ones, and returns their slots.
func (c *compiler) isolate(atoms []int) []int {
	var slots []int
	for slot, block := range c.blocks {
		var inside, outside []int
		for _, atom := range block {
			if _, found := slices.BinarySearch(atoms, atom); found {
				inside = append(inside, atom)
			} else {
				outside = append(outside, atom)
			}
		}
		if len(inside) > 0 && len(outside) > 0 {
			slots = append(slots, c.split(slot, inside, outside))
		} else if len(inside) > 0 {
			slots = append(slots, slot)
		}
	}
	slices.Sort(slots)
	return slices.Compact(slots)
}

func (c *compiler) split(slot int, moved, staying []int) int {
	size := c.size(slot)
	c.blocks[slot] = staying
	other := c.take(moved)
	c.emit(Op{Kind: Split, Slot: slot, Other: other, Size: size, Moved: c.size(other)})
	c.place(slot)
	c.place(other)
	return other
}

// tidy drops the blocks that have no future, and merges those that have the same.
func (c *compiler) tidy(future []int32) {
	slotOf := map[int32]int{}
	for slot, block := range c.blocks {
		if len(block) == 0 {
			continue
		}
		class := future[block[0]]
		if slices.ContainsFunc(block, func(atom int) bool { return future[atom] != class }) {
			continue
		}
		if class == 0 {
			c.emit(Op{Kind: Drop, Slot: slot})
			c.blocks[slot] = nil
		} else if other, found := slotOf[class]; found {
			c.merge(slot, other)
		} else {
			slotOf[class] = slot
		}
	}
}

func (c *compiler) merge(slot, other int) {
	c.emit(Op{Kind: Merge, Slot: slot, Other: other})
	c.blocks[other] = slices.Concat(c.blocks[other], c.blocks[slot])
	c.blocks[slot] = nil
}

// take puts atoms into the first slot that is not in use.
func (c *compiler) take(atoms []int) int {
	slot := slices.IndexFunc(c.blocks, func(block []int) bool { return block == nil })
	if slot < 0 {
		slot = len(c.blocks)
		c.blocks = append(c.blocks, nil)
	}
	c.blocks[slot] = atoms
	return slot
}

// place records an atom that stands alone in a slot for the first time.
func (c *compiler) place(slot int) {
	if block := c.blocks[slot]; len(block) == 1 && !c.placed[block[0]] {
		c.placed[block[0]] = true
		c.script.Atoms = append(c.script.Atoms, Atom{Nodes: c.atoms[block[0]].nodes, Done: len(c.script.Ops), Slot: slot})
	}
}

func (c *compiler) size(slots ...int) int {
	size := 0
	for _, slot := range slots {
		for _, atom := range c.blocks[slot] {
			size += c.atoms[atom].size
		}
	}
	return size
}

func (c *compiler) emit(op Op) {
	op.Event = c.event
	c.script.Ops = append(c.script.Ops, op)
}

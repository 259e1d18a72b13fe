// Package netcode plays the events of a storage system on real bytes, with random linear network coding
// over GF(2^8) or, if that is unlucky, GF(2^16).
//
// The file is cut into stripes, and each stripe into packets. All stripes share their coefficients,
// so a packet's coding vector is sent only once.
package netcode

import (
	"context"
	"fmt"
	"slices"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/model"
)

// The limits of a network.
const (
	// MaxPackets is the most packets in a stripe. Coding costs a few times that many
	// multiplications for each byte, and its cube to invert the coding matrix.
	MaxPackets = 4096
	// maxHeld is the most packets that exist at one time, and maxWork the most coefficients, copies and deliveries.
	maxHeld = 1 << 20
	maxWork = 1 << 30
	// deliveryWork is what handing a parcel on costs, in coefficients. It bounds the network's own memory.
	deliveryWork = 64
)

// Network is a history in whole packets.
type Network struct {
	// Tallies is indexed like the events.
	Tallies []Tally

	// parcels starts with the file. Each later one is made from earlier ones.
	parcels   []parcel
	collected holding
	// mostHeld is the most packets that are needed at one time.
	mostHeld int
}

// Tally counts the packets of one event.
type Tally struct {
	// Sent counts a broadcast once for each sender. In a collect, it is what the collector reads.
	Sent int64
	// Held is what the live nodes have afterwards.
	Held int64
}

// parcel is packets that are made together and travel together: a message, or what a node keeps.
//
// The first packets of its inputs are copied, and each gets a random combination of the remaining ones added.
// Almost every subspace has such a basis, so that mixes as well as a full matrix, at a part of the cost.
type parcel struct {
	packets int
	inputs  holding
	// plain says that the packets are the file's own, from offset on.
	plain  bool
	offset int
	// spent lists the parcels that no later one needs.
	spent []int32
}

// holding is a set of parcels, in rising order. No function changes one.
type holding []int32

// file is the parcel that the source has.
const file = 0

// builder follows what each node holds. A node's packets come only from those it kept and those it was sent.
type builder struct {
	*Network
	packetsIn func(amount linear.Form) int
	nodes     map[int]holding
	held      int64
	// handedOut counts the packets that the source has sent uncoded.
	handedOut int
	work      int64
}

// New returns the network of a history, whose last event is its collector. A stripe has that many packets, and
// packetsIn says how many an amount is. Whoever has less than an amount sends or keeps all that it has.
func New(ctx context.Context, events []event.Event, packets int, packetsIn func(amount linear.Form) int) (*Network, error) {
	b := builder{Network: &Network{parcels: []parcel{file: {packets: packets}}}, packetsIn: packetsIn, nodes: map[int]holding{}}
	for _, e := range events {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sent := b.play(e)
		if b.work > maxWork {
			return nil, fmt.Errorf("the history is %w to simulate: in %d packets, it takes over %d operations on them", model.ErrTooLarge, packets, maxWork)
		}
		b.Tallies = append(b.Tallies, Tally{Sent: sent, Held: b.held})
	}
	b.planMemory()
	if b.mostHeld > maxHeld {
		return nil, fmt.Errorf("the history is %w to simulate: it holds %d packets at once, and the limit is %d", model.ErrTooLarge, b.mostHeld, maxHeld)
	}
	return b.Network, nil
}

// Packets returns the number in a stripe.
func (n *Network) Packets() int { return n.parcels[file].packets }

func (n *Network) packetsOf(h holding) (packets int) {
	for _, p := range h {
		packets += n.parcels[p].packets
	}
	return packets
}

func (b *builder) play(e event.Event) (sent int64) {
	switch e.Kind {
	case event.Send, event.Broadcast:
		return b.send(e)
	case event.Keep:
		for node := range e.Nodes.All() {
			if !e.Amount.Unlimited && b.packetsIn(e.Amount.Form) < b.packetsOf(b.nodes[node]) {
				b.store(node, b.recode(b.nodes[node], b.packetsIn(e.Amount.Form)))
			}
		}
	case event.Fail:
		for node := range e.Nodes.All() {
			b.store(node, nil)
		}
	case event.Collect:
		var read []holding
		for node := range e.Senders.All() {
			read = append(read, b.nodes[node])
		}
		b.collected = b.union(read...)
		// Each packet that is read is a row of the decoder.
		b.work += int64(b.packetsOf(b.collected)) * int64(b.Packets())
		return int64(b.packetsOf(b.collected))
	case event.Join, event.Regroup:
	}
	return 0
}

// source stands for the source among senders.
const source = -1

// send delivers only when all have sent, as each sends from what it knew before.
func (b *builder) send(e event.Event) (sent int64) {
	senders := e.Senders.List()
	if e.FromSource {
		senders = []int{source}
	}
	receivers := e.Nodes.List()
	inboxes := make([][]holding, len(receivers))
	for _, sender := range senders {
		var message holding
		for i, receiver := range receivers {
			if receiver == sender || b.work > maxWork {
				continue
			}
			if e.Kind == event.Send || message == nil {
				message = b.message(sender, e.Amount)
				sent += int64(b.packetsOf(message))
			}
			inboxes[i] = append(inboxes[i], message)
			b.work += deliveryWork * int64(1+len(message))
		}
	}
	for i, receiver := range receivers {
		if b.work <= maxWork {
			b.store(receiver, b.union(append(inboxes[i], b.nodes[receiver])...))
		}
	}
	return sent
}

func (b *builder) message(sender int, amount event.Amount) holding {
	switch {
	case sender == source && (amount.Unlimited || b.packetsIn(amount.Form) >= b.Packets()):
		return holding{file}
	case sender == source:
		return b.handOut(b.packetsIn(amount.Form))
	case amount.Unlimited:
		return b.nodes[sender]
	}
	return b.recode(b.nodes[sender], b.packetsIn(amount.Form))
}

// handOut sends the file's own packets while they last. Random ones would be the same in another basis.
func (b *builder) handOut(packets int) holding {
	plain := min(packets, b.Packets()-b.handedOut)
	message := b.add(parcel{packets: plain, inputs: holding{file}, plain: true, offset: b.handedOut})
	b.handedOut += plain
	return append(message, b.recode(holding{file}, packets-plain)...)
}

func (b *builder) recode(from holding, packets int) holding {
	available := b.packetsOf(from)
	packets = min(packets, available)
	b.work += int64(packets)*int64(available-packets) + int64(available)
	return b.add(parcel{packets: packets, inputs: from})
}

func (b *builder) add(p parcel) holding {
	if p.packets == 0 {
		return nil
	}
	b.work += deliveryWork
	b.parcels = append(b.parcels, p)
	return holding{int32(len(b.parcels) - 1)}
}

func (b *builder) union(holdings ...holding) holding {
	all := slices.Concat(holdings...)
	b.work += deliveryWork * int64(len(all))
	slices.Sort(all)
	return slices.Compact(all)
}

func (b *builder) store(node int, h holding) {
	b.held += int64(b.packetsOf(h) - b.packetsOf(b.nodes[node]))
	b.nodes[node] = h
}

// planMemory finds when each parcel's memory is free again.
func (n *Network) planMemory() {
	needed := make([]bool, len(n.parcels))
	needed[file] = true
	for _, p := range n.collected {
		needed[p] = true
	}
	for i := len(n.parcels) - 1; i > file; i-- {
		p := &n.parcels[i]
		for _, used := range append(holding{int32(i)}, p.inputs...) {
			if !needed[used] {
				needed[used] = true
				p.spent = append(p.spent, used)
			}
		}
	}
	held := 0
	for _, p := range n.parcels {
		held += p.packets
		n.mostHeld = max(n.mostHeld, held)
		held -= n.packetsOf(p.spent)
	}
}

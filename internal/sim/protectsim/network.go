package protectsim

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/internal/sim/gf"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// network runs a plan on one stripe after another, with the same coefficients each time.
// A node's packets are computed only from those it stored and those it was sent.
type network struct {
	// keep and send are the packets of α_(s−1) and β_s, by stage from s = n down.
	keep, send []int
	nodes      int
	// order lists the nodes that fail, from 0.
	order []int
	key   [32]byte

	// stored and sent count bytes, by stage.
	stored, sent []int64

	// The memory of two stages' storage and of one node's inbox.
	current, next, inbox arena
	random               *rand.ChaCha8
	coefficients         []byte
}

func newNetwork(plan protect.Plan, packets int, order []int) *network {
	system := plan.System()
	whole := func(amount rat.Rat) int {
		count, _ := amount.Mul(rat.Int(packets)).Int64()
		return int(count)
	}
	net := &network{nodes: system.N(), random: rand.NewChaCha8([32]byte{})}
	for i, node := range order {
		net.order = append(net.order, node-1)
		net.keep = append(net.keep, whole(plan.Alpha(system.N()-i-1)))
		net.send = append(net.send, whole(plan.Beta(system.N()-i)))
	}
	net.resetCounts()
	return net
}

func (net *network) resetCounts() {
	net.stored = make([]int64, len(net.order)+1)
	net.sent = make([]int64, len(net.order)+1)
}

// draw fixes the coefficients. They are generated again for each stripe, which is cheaper than
// the coding itself and saves storing them.
func (net *network) draw(seed uint64, attempt int) {
	binary.LittleEndian.PutUint64(net.key[:], seed)
	binary.LittleEndian.PutUint64(net.key[8:], uint64(attempt))
}

// run hands the packets out, plays every stage, and returns the packets of the survivors.
// Those are valid until the next run.
func (net *network) run(ctx context.Context, packets [][]byte) ([][]byte, error) {
	net.random.Seed(net.key)
	length := len(packets[0])
	held := slices.Collect(slices.Chunk(packets, len(packets)/net.nodes))
	alive := make([]int, net.nodes)
	for node := range alive {
		alive[node] = node
	}
	net.stored[0] += bytesIn(held...)
	for stage, failing := range net.order {
		// Packets that are merely kept stay where they are, in a stage that changes nothing.
		if net.send[stage] > 0 || net.keep[stage] != len(held[0]) {
			var err error
			held, err = net.exchange(ctx, stage, held, length)
			if err != nil {
				return nil, err
			}
		}
		lost := slices.Index(alive, failing)
		alive = slices.Delete(alive, lost, lost+1)
		held = slices.Delete(held, lost, lost+1)
		net.stored[stage+1] += bytesIn(held...)
	}
	return slices.Concat(held...), nil
}

// exchange lets every node send to every other, and then recode what it has into its new storage.
// No node knows which will fail next.
func (net *network) exchange(ctx context.Context, stage int, held [][][]byte, length int) ([][][]byte, error) {
	net.current, net.next = net.next, net.current
	net.current.reset(len(held)*net.keep[stage], length)
	kept := make([][][]byte, len(held))
	var available [][]byte
	for receiver := range held {
		net.inbox.reset((len(held)-1)*net.send[stage], length)
		available = append(available[:0], held[receiver]...)
		for sender := range held {
			if sender == receiver {
				continue
			}
			message := net.inbox.take(net.send[stage])
			if err := net.recode(ctx, held[sender], message); err != nil {
				return nil, err
			}
			net.sent[stage] += bytesIn(message)
			available = append(available, message...)
		}
		kept[receiver] = net.current.take(net.keep[stage])
		if err := net.recode(ctx, available, kept[receiver]); err != nil {
			return nil, err
		}
	}
	return kept, nil
}

// recode fills out with random combinations of in, or with copies where there is room for all.
func (net *network) recode(ctx context.Context, in, out [][]byte) error {
	net.coefficients = slices.Grow(net.coefficients[:0], len(in))[:len(in)]
	for i, packet := range out {
		if err := ctx.Err(); err != nil {
			return fmt.Errorf("coding packets: %w", err)
		}
		if len(out) == len(in) {
			copy(packet, in[i])
			continue
		}
		_, _ = net.random.Read(net.coefficients) // it cannot fail
		gf.Combine(gf.Bytes{}, net.coefficients, in, packet)
	}
	return nil
}

func bytesIn(nodes ...[][]byte) (sum int64) {
	for _, packets := range nodes {
		for _, packet := range packets {
			sum += int64(len(packet))
		}
	}
	return sum
}

// arena hands out packets from memory that it reuses.
type arena struct {
	memory  []byte
	packets [][]byte
	taken   int
}

func (a *arena) reset(count, length int) {
	a.memory = slices.Grow(a.memory[:0], count*length)[:count*length]
	a.packets, a.taken = a.packets[:0], 0
	for i := range count {
		a.packets = append(a.packets, a.memory[i*length:(i+1)*length])
	}
}

func (a *arena) take(count int) [][]byte {
	a.taken += count
	return a.packets[a.taken-count : a.taken]
}

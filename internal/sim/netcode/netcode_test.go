package netcode

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/testkit/expect"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

var nodes = event.NodesOf

func packets(count int) event.Amount { return event.Amount{Form: linear.Number(rat.Int(count))} }

func handOut(to event.Nodes, count int) event.Event {
	return event.Event{Kind: event.Send, FromSource: true, Nodes: to, Amount: packets(count)}
}

func pass(kind event.Kind, from, to event.Nodes, amount event.Amount) event.Event {
	return event.Event{Kind: kind, Senders: from, Nodes: to, Amount: amount}
}

func collect(from ...int) event.Event {
	return event.Event{Kind: event.Collect, Senders: nodes(from...)}
}

func build(ctx context.Context, stripe int, events ...event.Event) (*Network, error) {
	return New(ctx, events, stripe, func(amount linear.Form) int {
		count, _ := amount.Constant.Int64()
		return int(count)
	})
}

func claiming(flow int) Options {
	return Options{MaxFlow: func() (rat.Rat, error) { return rat.Int(flow), nil }}
}

func sample(size int) []byte {
	return expect.Must(io.ReadAll(io.LimitReader(rand.NewChaCha8([32]byte{}), int64(size))))
}

func TestNodesUseOnlyWhatTheyHave(t *testing.T) {
	n := expect.Must(build(t.Context(), 4, handOut(nodes(0, 1, 2, 3), 1), pass(event.Send, nodes(0), nodes(1), packets(0)), collect(1, 2)))
	read := expect.Must(newCoder(n, 1).run(t.Context(), [][]byte{{1}, {2}, {3}, {4}}))
	if len(read) != 2 || read[0][0] != 2 || read[1][0] != 3 {
		t.Errorf("the collector reads %v", read)
	}
}

func TestRankFollowsTheEvents(t *testing.T) {
	for name, c := range map[string]struct {
		events []event.Event
		rank   int
		sent   int64
	}{
		"each receiver gets its own message": {[]event.Event{pass(event.Send, nodes(0), nodes(2, 3), packets(2)), collect(2, 3)}, 4, 4},
		"all hear one broadcast":             {[]event.Event{pass(event.Broadcast, nodes(0), nodes(2, 3), packets(2)), collect(2, 3)}, 2, 2},
		"a sender has only so much":          {[]event.Event{pass(event.Send, nodes(0), nodes(2), packets(7)), collect(2)}, 4, 4},
		"no limit":                           {[]event.Event{pass(event.Send, nodes(0, 1), nodes(2), event.Amount{Unlimited: true}), collect(2)}, 8, 8},
		"a message predates its event":       {[]event.Event{pass(event.Send, nodes(0, 2), nodes(2, 3), packets(1)), collect(3)}, 1, 2},
		"keeping forgets":                    {[]event.Event{pass(event.Keep, nodes(), nodes(0), packets(1)), collect(0, 1)}, 5, 0},
		"the source codes what it repeats":   {[]event.Event{handOut(nodes(2), 4), collect(0, 2)}, 8, 4},
	} {
		n := expect.Must(build(t.Context(), 8, slices.Insert(c.events, 0, handOut(nodes(0, 1), 4))...))
		// The bound is too high, so that it cannot be what the rank comes from.
		r, err := n.Run(t.Context(), claiming(100), bytes.NewReader(sample(100)), nil)
		if err != nil || r.Rank > c.rank || r.Decoded != (c.rank == 8) || n.Tallies[1].Sent != c.sent || r.Unlucky() == r.Decoded {
			t.Errorf("%s: %+v after sending %d, %v", name, r, n.Tallies[1].Sent, err)
		}
		if r, err = n.Run(t.Context(), claiming(c.rank), bytes.NewReader(nil), nil); err != nil || r.Rank != c.rank || r.Structural() == r.Decoded {
			t.Errorf("%s: %+v, %v", name, r, err)
		}
		if _, err = n.Run(t.Context(), claiming(c.rank-1), bytes.NewReader(nil), nil); c.rank < 8 && !errors.Is(err, model.ErrDisagreement) {
			t.Errorf("%s: a max-flow below the rank gave %v", name, err)
		}
	}
}

func TestAwkwardSizesComeBack(t *testing.T) {
	const stripe = 300
	n := expect.Must(build(t.Context(), stripe, handOut(nodes(0, 1, 2), 150), pass(event.Send, nodes(0, 1), nodes(3), packets(75)), collect(2, 3)))
	full := stripe * newCoder(n, 1).length
	for _, size := range []int{0, 1, stripe, full - 1, full, full + 1} {
		var back bytes.Buffer
		r, err := n.Run(t.Context(), claiming(stripe), bytes.NewReader(sample(size)), &back)
		if err != nil || !r.Decoded || !bytes.Equal(back.Bytes(), sample(size)) {
			t.Errorf("%d bytes: decoded %v, %v", size, r.Decoded, err)
		}
	}
}

func TestFullRankWithAnotherDigestIsADisagreement(t *testing.T) {
	if err := (Result{Packets: 3, Rank: 3}).check(); !errors.Is(err, model.ErrDisagreement) {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	for name, count := range map[string]int{"work": MaxPackets / 2, "memory": MaxPackets - 1} {
		many := event.NodeRange(0, 300)
		_, err := build(t.Context(), MaxPackets, handOut(many, count), pass(event.Keep, nodes(), many, packets(1)), collect(0))
		if !errors.Is(err, model.ErrTooLarge) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

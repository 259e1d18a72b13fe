// Package modelsim runs one history of any storage model on real bytes. It turns the model's amounts into
// whole packets for package netcode, and sets the rank that is reached beside the history's max-flow.
package modelsim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/history/unroll"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/sim/netcode"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// The limits of a history.
const (
	// MaxSteps keeps a lucky draw likely, as each step may add a tight cut.
	MaxSteps = 500
	maxEdges = 1_000_000
)

// Options says which amounts to run.
type Options struct {
	// Values has the model's variables. Scale multiplies all that is sent or kept, and not the file's size.
	Values []rat.Rat
	Scale  rat.Rat
	// Packets is the number in a stripe, or 0 to have it chosen.
	Packets int
	// Seed fixes the coefficients.
	Seed uint64
}

// Check refuses options that are past the limits.
func (o Options) Check() error {
	switch {
	case o.Scale.Sign() < 0:
		return fmt.Errorf("the scale %s is negative; try 0.99", o.Scale)
	case o.Packets > netcode.MaxPackets:
		return fmt.Errorf("--packets %d is %w to simulate; give up to %d", o.Packets, model.ErrTooLarge, netcode.MaxPackets)
	}
	return nil
}

// Amount is one of the amounts that a history sends or keeps.
type Amount struct {
	Form linear.Form
	// Share is its part of the file, after scaling, and Packets what that comes to.
	Share   rat.Rat
	Packets int
}

// useful is the share up to the whole file, as more packets than that add no rank.
func (a Amount) useful() rat.Rat { return rat.Min(a.Share, rat.Int(1)) }

// Result is what happened to a file.
type Result struct {
	netcode.Result
	// Flow is the history's max-flow as a share of the file, before any rounding, and PacketFlow
	// that in whole packets. Both are nil if it has no limit.
	Flow       *rat.Rat `json:"max_flow"`
	PacketFlow *rat.Rat `json:"max_flow_packets"`
	// Change is the largest part of itself by which an amount was rounded.
	Rounding Rounding `json:"rounding"`
	Change   rat.Rat  `json:"rounding_change"`
	Amounts  []Amount `json:"-"`
	// Sent is what nodes sent each other within a limit. The others count bytes, with padding: what they
	// sent without a limit, what they hold at the end, and what the collector reads.
	Sent          netcode.Count `json:"sent"`
	SentUnlimited int64         `json:"sent_unlimited,string"`
	Held          int64         `json:"held,string"`
	Read          int64         `json:"read,string"`
}

// RandomHistory returns a seeded history of that many steps, and one of its collectors.
func RandomHistory(ctx context.Context, system event.System, steps int, seed uint64) (*unroll.Graph, error) {
	graph, err := unroll.Random(ctx, system, steps, seed, maxEdges)
	switch {
	case errors.Is(err, model.ErrTooLarge):
		return nil, fmt.Errorf("%w; use fewer --steps or nodes", err)
	case err == nil && graph == nil:
		return nil, fmt.Errorf("read() collects nothing at the end of this history; try other --steps than %d, another --seed, or --worst", steps)
	}
	return graph, err
}

// simulation is a history with its amounts.
type simulation struct {
	Result
	events []event.Event
	// places finds a form's key in Amounts.
	places map[string]int
}

// Run plays the history on src, and decodes to dst, which may be nil.
// The error wraps model.ErrDisagreement if the bytes contradict the max-flow.
func Run(ctx context.Context, graph *unroll.Graph, options Options, src io.Reader, dst io.Writer) (Result, error) {
	size := graph.Collector().Amount.Form.At(options.Values)
	switch err := options.Check(); {
	case err != nil:
		return Result{}, err
	case size.Sign() <= 0:
		return Result{}, fmt.Errorf("the collector's file has the size %s here, so there is nothing to store; require a size above 0, or maximize it", size)
	case graph.Edges() > maxEdges:
		return Result{}, fmt.Errorf("the history is %w to simulate: its graph has %d edges, and the limit is %d; use fewer nodes", model.ErrTooLarge, graph.Edges(), maxEdges)
	}
	s := simulation{events: graph.Events()}
	s.listAmounts(options.Values, options.Scale.Quo(size))
	if err := s.cutIntoPackets(ctx, graph, options.Packets); err != nil {
		return Result{}, err
	}
	network, err := netcode.New(ctx, s.events, s.Packets, func(form linear.Form) int { return s.amount(form).Packets })
	if errors.Is(err, model.ErrTooLarge) {
		return Result{}, fmt.Errorf("%w; use fewer --packets or --steps", err)
	}
	if err != nil {
		return Result{}, err
	}
	s.Result.Result, err = network.Run(ctx, netcode.Options{Seed: options.Seed, MaxFlow: s.rankBound}, src, dst)
	if err != nil {
		return Result{}, err
	}
	s.count(network.Tallies)
	bound, _ := s.rankBound()
	return s.Result, s.CheckFlow(bound)
}

func (s *simulation) rankBound() (rat.Rat, error) {
	return *cmp.Or(s.PacketFlow, new(rat.Int(s.Packets))), nil
}

func (s *simulation) amount(form linear.Form) Amount { return s.Amounts[s.places[form.Key()]] }

func (s *simulation) listAmounts(values []rat.Rat, factor rat.Rat) {
	s.places = map[string]int{}
	for _, e := range s.events {
		carries := e.Kind == event.Send || e.Kind == event.Broadcast || e.Kind == event.Keep
		key := e.Amount.Form.Key()
		if _, listed := s.places[key]; carries && !e.Amount.Unlimited && !listed {
			s.places[key] = len(s.Amounts)
			s.Amounts = append(s.Amounts, Amount{Form: e.Amount.Form, Share: e.Amount.Form.At(values).Mul(factor)})
		}
	}
}

// cutIntoPackets settles the packets of a stripe and of each amount, and the max-flow before and after.
func (s *simulation) cutIntoPackets(ctx context.Context, graph *unroll.Graph, packets int) error {
	flow, err := graph.MaxFlowOf(ctx, func(form linear.Form) rat.Rat { return s.amount(form).Share })
	if err != nil {
		return err
	}
	s.Rounding = Up
	if flow.Finite && flow.Value.Cmp(rat.Int(1)) < 0 {
		s.Rounding = Down
	}
	s.Packets = packets
	if packets == 0 {
		s.Packets = s.Rounding.packets(s.Amounts)
	}
	for i, amount := range s.Amounts {
		whole, _ := s.Rounding.whole(amount.useful(), s.Packets).Int64()
		s.Amounts[i].Packets = int(whole)
	}
	s.Change = s.Rounding.change(s.Amounts, s.Packets)
	if s.Change.IsZero() {
		s.Rounding = Exact
	}
	if !flow.Finite {
		return nil
	}
	inPackets, err := graph.MaxFlowOf(ctx, func(form linear.Form) rat.Rat { return rat.Int(s.amount(form).Packets) })
	s.Flow, s.PacketFlow = &flow.Value, &inPackets.Value
	return err
}

func (s *simulation) count(tallies []netcode.Tally) {
	var limited, unlimited int64
	var planned rat.Rat
	for i, e := range s.events {
		switch {
		case e.FromSource || e.Kind != event.Send && e.Kind != event.Broadcast:
		case e.Amount.Unlimited:
			unlimited += tallies[i].Sent
		default:
			limited += tallies[i].Sent
			planned = planned.Add(s.amount(e.Amount.Form).Share.Mul(rat.Int(messages(e))))
		}
	}
	last := tallies[len(tallies)-1]
	s.Sent = s.Count(limited, planned)
	s.SentUnlimited, s.Held, s.Read = s.Bytes(unlimited), s.Bytes(last.Held), s.Bytes(last.Sent)
}

// messages counts those of a send or a broadcast. No node sends to itself.
func messages(e event.Event) (count int) {
	for sender := range e.Senders.All() {
		receivers := e.Nodes.Minus(event.NodesOf(sender)).Len()
		if e.Kind == event.Broadcast {
			receivers = min(receivers, 1)
		}
		count += receivers
	}
	return count
}

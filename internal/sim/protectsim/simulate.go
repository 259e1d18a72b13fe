// Package protectsim runs a protection plan on real bytes, as a history for package netcode.
package protectsim

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/history/event"
	"github.com/dss-workbench/workbench/internal/linear"
	"github.com/dss-workbench/workbench/internal/sim/netcode"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// Options says how the nodes fail.
type Options struct {
	// Order lists the n−k nodes that fail, first to last, counted from 1. If nil, Seed picks them.
	Order []int
	// Seed fixes the coefficients.
	Seed uint64
}

// Stage is the time during which a number of nodes are alive.
type Stage struct {
	Nodes  int           `json:"nodes"`
	Stored netcode.Count `json:"stored"`
	Sent   netcode.Count `json:"sent"`
	// Fails is the node whose failure ends the stage, or 0 in the last.
	Fails int `json:"fails,omitempty"`
}

// Result is what happened to a file. Each count's payload is what the plan says.
type Result struct {
	netcode.Result
	Survivors []int         `json:"survivors"`
	Stored    netcode.Count `json:"stored"`
	Sent      netcode.Count `json:"sent"`
	Stages    []Stage       `json:"stages"`
}

// Run protects src by the plan, fails nodes down to k, and decodes to dst, which may be nil.
// The error wraps model.ErrDisagreement if the bytes contradict the plan or its max-flow.
func Run(ctx context.Context, plan protect.Plan, options Options, src io.Reader, dst io.Writer) (Result, error) {
	packets, err := Packets(plan)
	if err != nil {
		return Result{}, err
	}
	order, survivors, err := failureOrder(plan.System(), options)
	if err != nil {
		return Result{}, err
	}
	network, err := netcode.New(ctx, history(plan, order), packets, func(amount linear.Form) int {
		count, _ := amount.Constant.Mul(rat.Int(packets)).Int64()
		return int(count)
	})
	if err != nil {
		return Result{}, fmt.Errorf("%w; use --packets for a plan in fewer", err)
	}
	result := Result{Survivors: survivors}
	flow := func() (rat.Rat, error) { return maxFlow(ctx, plan, packets) }
	result.Result, err = network.Run(ctx, netcode.Options{Seed: options.Seed, MaxFlow: flow}, src, dst)
	if err != nil {
		return Result{}, err
	}
	result.addStages(plan, order, network.Tallies)
	return result, result.check()
}

// stageEvents is the number of events in a stage. The first sends, and the last leaves the next stage's storage.
const stageEvents = 3

// history hands the file out, and plays each stage. No node knows, when it sends, which will fail.
func history(plan protect.Plan, order []int) []event.Event {
	amount := func(share rat.Rat) event.Amount { return event.Amount{Form: linear.Number(share)} }
	n := plan.System().N()
	alive := event.NodeRange(0, n)
	events := []event.Event{{Kind: event.Send, FromSource: true, Nodes: alive, Amount: amount(plan.Alpha(n))}}
	for i, node := range order {
		failed := event.NodesOf(node - 1)
		events = append(events,
			event.Event{Kind: event.Send, Senders: alive, Nodes: alive, Amount: amount(plan.Beta(n - i))},
			event.Event{Kind: event.Fail, Nodes: failed},
			event.Event{Kind: event.Keep, Nodes: alive.Minus(failed), Amount: amount(plan.Alpha(n - i - 1))})
		alive = alive.Minus(failed)
	}
	return append(events, event.Event{Kind: event.Collect, Senders: alive})
}

func (r *Result) addStages(plan protect.Plan, order []int, tallies []netcode.Tally) {
	var stored, sent int64
	for i := range len(order) + 1 {
		s := plan.System().N() - i
		before, exchange := tallies[i*stageEvents], tallies[i*stageEvents+1]
		stage := Stage{Nodes: s, Stored: r.Count(before.Held, plan.Alpha(s).Mul(rat.Int(s)))}
		stored += before.Held
		if i < len(order) {
			stage.Fails = order[i]
			stage.Sent = r.Count(exchange.Sent, plan.Traffic(s))
			sent += exchange.Sent
		}
		r.Stages = append(r.Stages, stage)
	}
	r.Stored = r.Count(stored, plan.Storage())
	r.Sent = r.Count(sent, plan.Bandwidth())
}

func failureOrder(system protect.System, options Options) (order, survivors []int, err error) {
	order = options.Order
	if order == nil {
		for _, node := range rand.New(rand.NewPCG(options.Seed, 0)).Perm(system.N())[:system.Failures()] {
			order = append(order, node+1)
		}
	}
	if len(order) != system.Failures() {
		return nil, nil, fmt.Errorf("the failure order has length %d, but n-k = %d nodes fail; list that many", len(order), system.Failures())
	}
	for i, node := range order {
		if node < 1 || node > system.N() {
			return nil, nil, fmt.Errorf("the failure order names node %d; nodes count from 1 to %d", node, system.N())
		}
		if slices.Contains(order[:i], node) {
			return nil, nil, fmt.Errorf("the failure order names node %d twice; a node fails only once", node)
		}
	}
	for node := 1; node <= system.N(); node++ {
		if !slices.Contains(order, node) {
			survivors = append(survivors, node)
		}
	}
	return order, survivors, nil
}

func maxFlow(ctx context.Context, plan protect.Plan, packets int) (rat.Rat, error) {
	graph, err := cuts.NewGraph(plan, plan.System().K())
	if err != nil {
		return rat.Rat{}, err
	}
	flow, err := graph.MaxFlow(ctx)
	return flow.Value.Mul(rat.Int(packets)), err
}

// check compares what was observed with what the plan and its max-flow predict.
func (r *Result) check() error {
	for _, stage := range r.Stages {
		for _, count := range []netcode.Count{stage.Stored, stage.Sent} {
			if !count.Payload.Equal(count.Planned) {
				return fmt.Errorf("%w: the stage with %d nodes handled %s bytes of payload, but the plan has %s",
					model.ErrDisagreement, stage.Nodes, count.Payload, count.Planned)
			}
		}
	}
	// A plan has too few cuts for luck to be that bad.
	if r.Unlucky() {
		return fmt.Errorf("%w: max-flow allows the plan, but %d draws of coefficients all lost rank", model.ErrDisagreement, netcode.MaxDraws)
	}
	return nil
}

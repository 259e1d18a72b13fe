// Package protectsim runs a protection plan on real bytes, with random linear network
// coding over GF(2^8).
//
// The file is cut into stripes, and each stripe into as many packets as make the plan's amounts
// whole. All stripes share their coefficients, so a packet's coding vector is sent only once.
package protectsim

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/cuts"
	"github.com/dss-workbench/workbench/internal/sim/gf"
	"github.com/dss-workbench/workbench/internal/sim/stripe"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
	"github.com/dss-workbench/workbench/systems/protect"
)

// maxDraws is how often coefficients are drawn for a plan that max-flow allows. A draw fails
// about once in 256 times for each tight cut, so this many failures mean a fault.
const maxDraws = 20

// Options says how the nodes fail.
type Options struct {
	// Order lists the n−k nodes that fail, first to last, counted from 1. If nil, Seed picks them.
	Order []int
	// Seed fixes the coefficients.
	Seed uint64
}

// Count is an amount of data in bytes.
type Count struct {
	// Counted is what the nodes handled, coding vectors aside. It is Payload plus Padding.
	Counted int64 `json:"counted,string"`
	// Payload is the share of Counted that stands for the file, and Padding that for its padding.
	Payload rat.Rat `json:"payload"`
	Padding rat.Rat `json:"padding"`
	// Planned is the plan's amount times the file's size. It equals Payload.
	Planned rat.Rat `json:"planned"`
	// Coefficients is the size of the packets' coding vectors, in the draw that was used.
	Coefficients int64 `json:"coefficients,string"`
}

// Stage is the time during which a number of nodes are alive.
type Stage struct {
	Nodes  int   `json:"nodes"`
	Stored Count `json:"stored"`
	Sent   Count `json:"sent"`
	// Fails is the node whose failure ends the stage, or 0 in the last.
	Fails int `json:"fails,omitempty"`
}

// Result is what happened to a file.
type Result struct {
	stripe.Totals
	// Decoded says that the survivors decoded the file, and that its digest is the original's.
	Decoded bool `json:"decoded"`
	// Packets is the number in a stripe, and Rank how many independent ones the survivors hold.
	Packets int `json:"packets"`
	Rank    int `json:"rank"`
	// RankBound is set if the Rank falls short: it is the max-flow to the survivors in packets,
	// which no choice of coefficients can pass.
	RankBound *rat.Rat `json:"rank_bound,omitempty"`
	// Redraws counts the draws of coefficients that were dropped because they lost rank by chance.
	Redraws   int     `json:"redraws"`
	Survivors []int   `json:"survivors"`
	Stored    Count   `json:"stored"`
	Sent      Count   `json:"sent"`
	Stages    []Stage `json:"stages"`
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
	result := Result{Packets: packets, Survivors: survivors}
	net := newNetwork(plan, packets, order)
	decoder, err := result.drawCoefficients(ctx, plan, net, options.Seed)
	if err != nil {
		return Result{}, err
	}
	vectorsStored, vectorsSent := net.stored, net.sent
	net.resetCounts()
	result.Totals, err = stripe.Run(ctx, src, dst, stripeShape(packets), func(in, out [][]byte) (bool, error) {
		survived, err := net.run(ctx, in)
		if err != nil || decoder.Inverse == nil {
			return false, err
		}
		return true, decoder.Decode(ctx, gf.Bytes{}, survived, out)
	})
	if err != nil {
		return Result{}, err
	}
	result.Decoded = result.Intact()
	for i := range net.stored {
		s := plan.System().N() - i
		stage := Stage{Nodes: s, Stored: result.count(net.stored[i], vectorsStored[i], plan.Alpha(s).Mul(rat.Int(s)))}
		if i < len(order) {
			stage.Fails, stage.Sent = order[i], result.count(net.sent[i], vectorsSent[i], plan.Traffic(s))
		}
		result.Stages = append(result.Stages, stage)
	}
	result.Stored = result.count(sum(net.stored), sum(vectorsStored), plan.Storage())
	result.Sent = result.count(sum(net.sent), sum(vectorsSent), plan.Bandwidth())
	return result, result.check()
}

// stripeShape keeps packets long enough for vector instructions, and stripes near 256 KiB.
func stripeShape(packets int) stripe.Shape {
	return stripe.Shape{Pieces: packets, Length: max(1024, 1<<18/packets/64*64), Unit: 1}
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

// drawCoefficients draws until the survivors' packets have full rank, or max-flow shows that
// they cannot.
func (r *Result) drawCoefficients(ctx context.Context, plan protect.Plan, net *network, seed uint64) (gf.Decoder[byte], error) {
	for ; r.Redraws < maxDraws; r.Redraws++ {
		net.draw(seed, r.Redraws)
		net.resetCounts()
		vectors, err := codingVectors(ctx, net, r.Packets)
		if err != nil {
			return gf.Decoder[byte]{}, err
		}
		decoder, err := gf.NewDecoder(ctx, gf.Bytes{}, vectors, r.Packets)
		r.Rank = len(decoder.Used)
		if err != nil || r.Rank == r.Packets {
			return decoder, err
		}
		flow, err := maxFlow(ctx, plan)
		if err != nil {
			return decoder, err
		}
		if flow.Cmp(rat.Int(1)) < 0 {
			r.RankBound = new(flow.Mul(rat.Int(r.Packets)))
			return decoder, nil
		}
	}
	return gf.Decoder[byte]{}, fmt.Errorf("%w: max-flow allows the plan, but %d draws of coefficients all lost rank", model.ErrDisagreement, maxDraws)
}

func maxFlow(ctx context.Context, plan protect.Plan) (rat.Rat, error) {
	graph, err := cuts.NewGraph(plan, plan.System().K())
	if err != nil {
		return rat.Rat{}, err
	}
	flow, err := graph.MaxFlow(ctx)
	return flow.Value, err
}

// codingVectors sends the identity matrix through the network, as the packets' headers.
// What arrives says which combination of the original packets each surviving packet is.
func codingVectors(ctx context.Context, net *network, packets int) ([][]byte, error) {
	var vectors [][]byte
	step := stripeShape(packets).Length
	for first := 0; first < packets; first += step {
		width := min(step, packets-first)
		columns := stripe.Split(make([]byte, packets*width), packets)
		for i := range width {
			columns[first+i][i] = 1
		}
		arrived, err := net.run(ctx, columns)
		if err != nil {
			return nil, err
		}
		if vectors == nil {
			vectors = stripe.Split(make([]byte, len(arrived)*packets), len(arrived))
		}
		for i, part := range arrived {
			copy(vectors[i][first:], part)
		}
	}
	return vectors, nil
}

func (r *Result) count(counted, coefficients int64, share rat.Rat) Count {
	payload := rat.Int(counted).Mul(rat.New(r.Size, max(1, r.Size+r.Padding)))
	return Count{
		Counted: counted, Payload: payload, Padding: rat.Int(counted).Sub(payload),
		Planned: share.Mul(rat.Int(r.Size)), Coefficients: coefficients,
	}
}

// check compares what was observed with what the plan and its max-flow predict.
func (r *Result) check() error {
	for _, stage := range r.Stages {
		for _, count := range []Count{stage.Stored, stage.Sent} {
			if !count.Payload.Equal(count.Planned) {
				return fmt.Errorf("%w: the stage with %d nodes handled %s bytes of payload, but the plan has %s",
					model.ErrDisagreement, stage.Nodes, count.Payload, count.Planned)
			}
		}
	}
	if r.Rank == r.Packets && !r.Decoded {
		return fmt.Errorf("%w: the packets have full rank, but decode to another file", model.ErrDisagreement)
	}
	if r.RankBound != nil && r.RankBound.Cmp(rat.Int(r.Rank)) < 0 {
		return fmt.Errorf("%w: the packets have rank %d, above the max-flow of %s", model.ErrDisagreement, r.Rank, r.RankBound)
	}
	return nil
}

func sum(counts []int64) (total int64) {
	for _, count := range counts {
		total += count
	}
	return total
}

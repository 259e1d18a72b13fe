package netcode

import (
	"context"
	"fmt"
	"io"

	"github.com/dss-workbench/workbench/internal/sim/gf"
	"github.com/dss-workbench/workbench/internal/sim/stripe"
	"github.com/dss-workbench/workbench/model"
	"github.com/dss-workbench/workbench/rat"
)

// MaxDraws is how often coefficients are drawn. For each tight cut, a draw loses rank about once in as many times as
// the field has elements. A long history may have thousands, so only the first narrowDraws are over the faster field.
const (
	MaxDraws    = 20
	narrowDraws = 2
)

// Result is what happened to a file.
type Result struct {
	stripe.Totals
	// Decoded says that the collector decoded the file, and that its digest is the original's.
	Decoded bool `json:"decoded"`
	// Packets is the number in a stripe, and Rank how many independent ones the collector reads.
	Packets int `json:"packets"`
	Rank    int `json:"rank"`
	// RankBound is set if the Rank falls short: it is the max-flow to the collector in packets,
	// which no choice of coefficients can pass.
	RankBound *rat.Rat `json:"rank_bound,omitempty"`
	// Redraws counts the draws of coefficients that were dropped because they lost rank by chance.
	Redraws int `json:"redraws"`
	// FieldBits is the size of a coefficient in the draw that was used.
	FieldBits int `json:"field_bits"`
}

// Structural reports whether the file is lost whatever the coefficients are.
func (r Result) Structural() bool {
	return r.RankBound != nil && r.RankBound.Cmp(rat.Int(r.Packets)) < 0
}

// Unlucky reports whether the file is lost although other coefficients would keep it.
func (r Result) Unlucky() bool { return !r.Decoded && !r.Structural() }

// Options says how to code.
type Options struct {
	// Seed fixes the coefficients.
	Seed uint64
	// MaxFlow returns the history's, in packets. It is asked only about a loss of rank, and only says whether to draw again.
	MaxFlow func() (rat.Rat, error)
}

// Run passes src through the network, and decodes to dst, which may be nil.
// The error wraps model.ErrDisagreement if the bytes contradict the coding vectors, or those the max-flow.
func (n *Network) Run(ctx context.Context, options Options, src io.Reader, dst io.Writer) (Result, error) {
	result := Result{Packets: n.Packets()}
	c, decoder, err := result.drawCoefficients(ctx, n, options)
	if err != nil {
		return Result{}, err
	}
	shape := stripe.Shape{Pieces: c.parts * n.Packets(), Length: c.length, Unit: 1}
	result.Totals, err = stripe.Run(ctx, src, dst, shape, func(in, out [][]byte) (bool, error) {
		collected, err := c.run(ctx, in)
		if err != nil || decoder.Inverse == nil {
			return false, err
		}
		return true, c.decode(ctx, decoder, collected, out)
	})
	if err != nil {
		return Result{}, err
	}
	result.Decoded = result.Intact()
	return result, result.check()
}

// drawCoefficients draws until the collector's rank is full, or is all that max-flow allows.
func (r *Result) drawCoefficients(ctx context.Context, n *Network, options Options) (*coder, gf.Decoder[byte], error) {
	var none gf.Decoder[byte]
	c := newCoder(n, 1)
	for ; ; r.Redraws++ {
		if r.Redraws == narrowDraws {
			c = newCoder(n, 2)
		}
		r.FieldBits = 8 * c.parts
		c.draw(options.Seed, r.Redraws)
		vectors, err := c.codingVectors(ctx)
		if err != nil {
			return nil, none, err
		}
		decoder, err := gf.NewDecoder(ctx, gf.Bytes{}, vectors, c.parts*r.Packets)
		r.Rank = len(decoder.Used) / c.parts
		if err != nil || r.Rank == r.Packets {
			r.RankBound = nil
			return c, decoder, err
		}
		if r.RankBound == nil {
			flow, err := options.MaxFlow()
			if err != nil {
				return nil, none, err
			}
			r.RankBound = &flow
		}
		if rat.Int(r.Rank).Cmp(*r.RankBound) >= 0 || r.Redraws+1 == MaxDraws {
			return c, decoder, nil
		}
	}
}

func (r Result) check() error {
	if r.Rank == r.Packets && !r.Decoded {
		return fmt.Errorf("%w: the packets have full rank, but decode to another file", model.ErrDisagreement)
	}
	if r.RankBound != nil {
		return r.CheckFlow(*r.RankBound)
	}
	return nil
}

// CheckFlow refuses a rank above a max-flow in packets.
func (r Result) CheckFlow(flow rat.Rat) error {
	if flow.Cmp(rat.Int(r.Rank)) < 0 {
		return fmt.Errorf("%w: the packets have rank %d, above the max-flow of %s", model.ErrDisagreement, r.Rank, flow)
	}
	return nil
}

// Count is an amount of data in bytes.
type Count struct {
	// Counted is what the nodes handled, coding vectors aside. It is Payload plus Padding.
	Counted int64 `json:"counted,string"`
	// Payload is the share of Counted that stands for the file, and Padding that for its padding.
	Payload rat.Rat `json:"payload"`
	Padding rat.Rat `json:"padding"`
	// Planned is the model's amount times the file's size.
	Planned rat.Rat `json:"planned"`
	// Coefficients is the size of the packets' coding vectors, in the draw that was used.
	Coefficients int64 `json:"coefficients,string"`
}

// Bytes turns packets of a stripe into bytes of the whole run, with padding.
func (r Result) Bytes(packets int64) int64 {
	return packets * ((r.Size + r.Padding) / int64(r.Packets))
}

// Count is Bytes in detail, beside the share of the file that the model has.
func (r Result) Count(packets int64, share rat.Rat) Count {
	counted := r.Bytes(packets)
	payload := rat.Int(r.Size).Mul(rat.New(packets, int64(r.Packets)))
	return Count{
		Counted: counted, Payload: payload, Padding: rat.Int(counted).Sub(payload),
		Planned: share.Mul(rat.Int(r.Size)), Coefficients: packets * int64(r.Packets*r.FieldBits/8),
	}
}

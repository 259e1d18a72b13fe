// Package stripe passes a file through a code one stripe at a time, so that memory does not
// grow with the file, and hashes what goes in and what comes out.
package stripe

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
)

// Shape says how a stripe is cut.
type Shape struct {
	// Pieces is the number of equal pieces.
	Pieces int
	// Length is the bytes in a piece. In the last stripe it shrinks to a multiple of Unit.
	Length, Unit int
}

// Totals describes a whole file.
type Totals struct {
	// Size is the file's length in bytes, and Padding the zeros that filled its last stripe.
	Size    int64 `json:"size,string"`
	Padding int64 `json:"padding,string"`
	// Original and Recovered are SHA-256 digests. Recovered is empty if nothing was decoded.
	Original  string `json:"sha256"`
	Recovered string `json:"recovered_sha256,omitempty"`
}

// Intact reports whether the file came back as it went in.
func (t Totals) Intact() bool { return t.Recovered == t.Original }

// Codec takes a stripe's pieces, and writes what it decodes to out, which has the same shape
// and starts as zeros. It reports whether it could decode.
type Codec func(in, out [][]byte) (decoded bool, err error)

// Run passes src through the codec, and writes what that decodes to dst, unless dst is nil.
// An empty file is one stripe of empty pieces.
func Run(ctx context.Context, src io.Reader, dst io.Writer, shape Shape, codec Codec) (Totals, error) {
	var totals Totals
	original, recovered := sha256.New(), sha256.New()
	sink := io.Writer(recovered)
	if dst != nil {
		sink = io.MultiWriter(recovered, dst)
	}
	in := make([]byte, shape.Pieces*shape.Length)
	out := make([]byte, shape.Pieces*shape.Length)
	inPieces := Split(in, shape.Pieces)
	outPieces := Split(out, shape.Pieces)
	allDecoded := true
	for more := true; more; {
		if err := ctx.Err(); err != nil {
			return Totals{}, fmt.Errorf("after %d bytes: %w", totals.Size, err)
		}
		size, err := fill(src, in)
		if err != nil {
			return Totals{}, err
		}
		if size == 0 && totals.Size > 0 {
			break
		}
		more = size == len(in)
		step := shape.Pieces * shape.Unit
		padded := (size + step - 1) / step * step
		if !more {
			clear(in[size:padded])
			inPieces = Split(in[:padded], shape.Pieces)
			outPieces = Split(out[:padded], shape.Pieces)
		}
		clear(out[:padded])
		original.Write(in[:size])
		totals.Size += int64(size)
		totals.Padding = int64(padded - size)

		decoded, err := codec(inPieces, outPieces)
		if err != nil {
			return Totals{}, err
		}
		allDecoded = allDecoded && decoded
		if allDecoded {
			if _, err := sink.Write(out[:size]); err != nil {
				return Totals{}, err
			}
		}
	}
	totals.Original = hex.EncodeToString(original.Sum(nil))
	if allDecoded {
		totals.Recovered = hex.EncodeToString(recovered.Sum(nil))
	}
	return totals, nil
}

// fill is io.ReadFull, except that only io.EOF ends the file: a source's own
// io.ErrUnexpectedEOF stays an error.
func fill(src io.Reader, buffer []byte) (size int, err error) {
	for size < len(buffer) && err == nil {
		var n int
		n, err = src.Read(buffer[size:])
		size += n
	}
	if errors.Is(err, io.EOF) {
		return size, nil
	}
	return size, err
}

// Split cuts data into that many equal pieces, which share its memory.
func Split(data []byte, count int) [][]byte {
	pieces := make([][]byte, count)
	for i := range pieces {
		length := len(data) / count
		pieces[i] = data[i*length : (i+1)*length : (i+1)*length]
	}
	return pieces
}

package gf

import (
	"crypto/subtle"
	"sync"

	"github.com/klauspost/reedsolomon"
)

// Bytes is GF(2^8) with a byte to an element, so that long vectors are as fast as data.
type Bytes struct{}

const (
	// vectorBytes is what the widest instructions take. Any remainder is coded a byte at a time.
	vectorBytes = 64
	// A tile is the part of a matrix that the library multiplies by at once. Its sides may add up
	// to 256, and are multiples of the library's kernels, which take ten blocks to ten.
	tileRows, tileColumns = 130, 120
	// leastTile is the number of coefficients that repays setting a tile up.
	leastTile = 64
)

// Aligned rounds a length up to one that is quick to code: an odd number of vectors, so
// that blocks in a row do not crowd into the same sets of a cache.
func Aligned(length int) int { return ((length+vectorBytes-1)/vectorBytes | 1) * vectorBytes }

// Inverse returns 1/a, for a ≠ 0.
func (Bytes) Inverse(a byte) byte { return reedsolomon.Inv(a) }

// AddVector adds c·in to out.
func (Bytes) AddVector(c byte, in, out []byte) { bulk.GalMulSliceXor(c, in, out) }

// AddBlock adds c·in to out.
func (Bytes) AddBlock(c byte, in, out []byte) { bulk.GalMulSliceXor(c, in, out) }

// AddVectors adds to each of out the combination of in that a row of the matrix gives.
func (b Bytes) AddVectors(matrix, in, out [][]byte) {
	if len(in)*len(out) < leastTile || len(in[0]) < vectorBytes {
		addEach(b.AddVector, matrix, in, out)
		return
	}
	t := tiles.Get().(*tile)
	defer tiles.Put(t)
	for top := 0; top < len(out); top += tileRows {
		bottom := min(top+tileRows, len(out))
		for left := 0; left < len(in); left += tileColumns {
			right := min(left+tileColumns, len(in))
			t.rows = t.rows[:0]
			for _, row := range matrix[top:bottom] {
				t.rows = append(t.rows, row[left:right])
			}
			t.add(in[left:right], out[top:bottom])
		}
	}
}

// Widen makes each 2×2 block of a matrix multiply by the element of GF(2^16) in its left column.
// That field's elements are low + high·θ, where θ² = θ + nonResidue, so two blocks of data act as one.
func (Bytes) Widen(matrix [][]byte) {
	t := tables8()
	for i := 0; i < len(matrix); i += 2 {
		low, high := matrix[i], matrix[i+1]
		for j := 0; j < len(low); j += 2 {
			low[j+1] = byte(t.mul(uint16(high[j]), t.nonResidue))
			high[j+1] = low[j] ^ high[j]
		}
	}
}

// tile is part of a matrix, with room for its product.
type tile struct {
	rows, shards [][]byte
	product      []byte
}

var tiles = sync.Pool{New: func() any { return new(tile) }}

// add lets the product be the parity of a code whose matrix is the tile.
func (t *tile) add(in, out [][]byte) {
	length := len(in[0])
	if len(t.product) < len(out)*length {
		t.product = reedsolomon.AllocAligned(1, len(out)*length)[0]
	}
	t.shards = append(t.shards[:0], in...)
	for i := range out {
		t.shards = append(t.shards, t.product[i*length:(i+1)*length])
	}
	// The library uses its fastest kernels on a large matrix only if it may split the work. This split leaves one part.
	encoder, err := reedsolomon.New(len(in), len(out), reedsolomon.WithCustomMatrix(t.rows), reedsolomon.WithInversionCache(false),
		reedsolomon.WithMaxGoroutines(2), reedsolomon.WithMinSplitSize(length-1))
	if err == nil {
		err = encoder.Encode(t.shards)
	}
	if err != nil {
		panic(err) // the blocks differ in length
	}
	for i, block := range out {
		subtle.XORBytes(block, block, t.shards[len(in)+i])
	}
}

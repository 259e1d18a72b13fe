// Package gf does linear algebra over binary finite fields, where adding is exclusive or.
// Arithmetic on blocks of data is that of klauspost/reedsolomon.
package gf

import (
	"fmt"
	"math/rand/v2"
	"sync"

	"github.com/klauspost/reedsolomon"
)

var bulk reedsolomon.LowLevel

// Arithmetic is a field whose elements have type E.
type Arithmetic[E uint8 | uint32] interface {
	// Inverse returns 1/a, for a ≠ 0.
	Inverse(a E) E
	// AddVector adds c·in to out.
	AddVector(c E, in, out []E)
	// AddVectors adds to each of out the combination of in that a row of the matrix gives.
	AddVectors(matrix, in, out [][]E)
	// AddBlock adds c·in to out, which are data of the same length.
	AddBlock(c E, in, out []byte)
}

// Field is GF(2^8), GF(2^16) or GF(2^32). Make one with New.
//
// The library stops at 16 bits. The largest field is built on that one: its elements are
// low + high·θ, where θ² = θ + nonResidue.
type Field struct {
	bits int
	base *tables
}

// Sizes lists the bits that a Field may have, rising.
var Sizes = [...]int{8, 16, 32}

// New returns GF(2^bits).
func New(bits int) (Field, error) {
	switch bits {
	case 8:
		return Field{bits, tables8()}, nil
	case 16, 32:
		return Field{bits, tables16()}, nil
	}
	return Field{}, fmt.Errorf("there is no field of %d bits; use 8, 16 or 32", bits)
}

// Bits returns the size of an element.
func (f Field) Bits() int { return f.bits }

// Unit returns the number of bytes that the length of a block must be a multiple of.
func (f Field) Unit() int {
	if f.bits == 8 {
		return 1
	}
	const libraryChunk = 64
	return libraryChunk * f.bits / 16
}

// NonZero draws an element other than 0.
func (f Field) NonZero(random *rand.Rand) uint32 { return 1 + uint32(random.Uint64N(1<<f.bits-1)) }

// Mul returns a·b.
func (f Field) Mul(a, b uint32) uint32 {
	t := f.base
	if f.bits < 32 {
		return uint32(t.mul(uint16(a), uint16(b)))
	}
	a0, a1, b0, b1 := uint16(a), uint16(a>>16), uint16(b), uint16(b>>16)
	low := t.mul(a0, b0)
	return uint32(low^t.mul(t.mul(a1, b1), t.nonResidue)) | uint32(low^t.mul(a0^a1, b0^b1))<<16
}

// Inverse returns 1/a, for a ≠ 0.
func (f Field) Inverse(a uint32) uint32 {
	if f.bits < 32 {
		return uint32(f.base.inverse(uint16(a)))
	}
	conjugate := a ^ a>>16
	norm := uint16(f.Mul(a, conjugate))
	return f.Mul(conjugate, uint32(f.base.inverse(norm)))
}

// AddVector adds c·in to out.
func (f Field) AddVector(c uint32, in, out []uint32) {
	for i, a := range in {
		out[i] ^= f.Mul(c, a)
	}
}

// AddVectors adds to each of out the combination of in that a row of the matrix gives.
func (f Field) AddVectors(matrix, in, out [][]uint32) { addEach(f.AddVector, matrix, in, out) }

// addEach multiplies by a matrix one coefficient at a time.
func addEach[E uint8 | uint32](add func(c E, in, out []E), matrix, in, out [][]E) {
	for i, row := range matrix {
		for j, c := range row {
			if c != 0 {
				add(c, in[j], out[i])
			}
		}
	}
}

// AddBlock adds c·in to out. Their length is a multiple of Unit.
func (f Field) AddBlock(c uint32, in, out []byte) {
	switch f.bits {
	case 8:
		bulk.GalMulSliceXor(byte(c), in, out)
	case 16:
		bulk.GF16MulSliceXor(uint16(c), in, out)
	default:
		// A block holds the low halves of its elements, then the high halves.
		c0, c1, half := uint16(c), uint16(c>>16), len(in)/2
		bulk.GF16MulSliceXor(c0, in[:half], out[:half])
		bulk.GF16MulSliceXor(f.base.mul(c1, f.base.nonResidue), in[half:], out[:half])
		bulk.GF16MulSliceXor(c1, in[:half], out[half:])
		bulk.GF16MulSliceXor(c0^c1, in[half:], out[half:])
	}
}

// tables holds the logarithms of one of the library's fields, which it does not export.
type tables struct {
	log, exp []uint16
	// nonResidue is not a² + a for any a.
	nonResidue uint16
}

var (
	tables8 = sync.OnceValue(func() *tables {
		return newTables(1<<8, func(a, b uint16) uint16 {
			var product [1]byte
			bulk.GalMulSlice(byte(a), []byte{byte(b)}, product[:])
			return uint16(product[0])
		})
	})
	tables16 = sync.OnceValue(func() *tables { return newTables(1<<16, bulk.GF16Mul) })
)

func newTables(size int, mul func(a, b uint16) uint16) *tables {
	t := &tables{log: make([]uint16, size), exp: make([]uint16, 0, 2*size)}
	for generator := uint16(2); len(t.exp) < size-1; generator++ {
		t.exp = append(t.exp[:0], 1)
		for power := generator; power != 1; power = mul(power, generator) {
			t.log[power] = uint16(len(t.exp))
			t.exp = append(t.exp, power)
		}
	}
	t.exp = append(t.exp, t.exp...)
	isResidue := make([]bool, size)
	for a := range size {
		isResidue[t.mul(uint16(a), uint16(a))^uint16(a)] = true
	}
	for isResidue[t.nonResidue] {
		t.nonResidue++
	}
	return t
}

func (t *tables) mul(a, b uint16) uint16 {
	if a == 0 || b == 0 {
		return 0
	}
	return t.exp[int(t.log[a])+int(t.log[b])]
}

func (t *tables) inverse(a uint16) uint16 { return t.exp[len(t.log)-1-int(t.log[a])] }

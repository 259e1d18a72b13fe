package gf

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomBytes(source *rand.ChaCha8, rows, columns int) [][]byte {
	matrix := newMatrix[byte](rows, columns)
	for _, row := range matrix {
		_, _ = source.Read(row)
	}
	return matrix
}

func TestTilesAgreeWithSingleCoefficients(t *testing.T) {
	source := rand.NewChaCha8([32]byte{})
	for _, c := range [][3]int{{1, 1, 1}, {10, 10, 64}, {9, 11, 100}, {1, 300, 320}, {300, 1, 320}, {131, 121, 321}, {270, 250, 1088}} {
		matrix, in, want := randomBytes(source, c[0], c[1]), randomBytes(source, c[1], c[2]), randomBytes(source, c[0], c[2])
		var got [][]byte
		for _, row := range want {
			got = append(got, slices.Clone(row))
		}
		Bytes{}.AddVectors(matrix, in, got)
		addEach(Bytes{}.AddVector, matrix, in, want)
		if !slices.EqualFunc(got, want, bytes.Equal) {
			t.Errorf("%v: the products differ", c)
		}
	}
}

func TestLargeMatricesOfKnownRank(t *testing.T) {
	const pieces, blocks = 300, 330
	source := rand.NewChaCha8([32]byte{})
	for _, rank := range []int{1, 125, pieces - 1, pieces} {
		basis := randomBytes(source, rank, pieces)
		vectors := newMatrix[byte](blocks, pieces)
		addEach(Bytes{}.AddVector, randomBytes(source, blocks, rank), basis, vectors)
		vectors[7], vectors[130] = vectors[3], vectors[0]
		d, err := NewDecoder(t.Context(), Bytes{}, vectors, pieces)
		if err != nil || len(d.Used) != rank || (d.Inverse != nil) != (rank == pieces) {
			t.Fatalf("rank %d, %v; want %d", len(d.Used), err, rank)
		}
		identity := newMatrix[byte](pieces, pieces)
		_ = d.Decode(t.Context(), Bytes{}, vectors, identity)
		for i := range d.Inverse {
			if identity[i][i] != 1 || bytes.Count(identity[i], []byte{0}) != pieces-1 {
				t.Fatalf("row %d of the inverse is wrong", i)
			}
		}
	}
}

func TestWidenedBlocksFormAField(t *testing.T) {
	f, _ := New(8)
	for element := 1; element < 1<<16; element++ {
		m := [][]byte{{byte(element), 0}, {byte(element >> 8), 0}}
		Bytes{}.Widen(m)
		if f.Mul(uint32(m[0][0]), uint32(m[1][1])) == f.Mul(uint32(m[0][1]), uint32(m[1][0])) {
			t.Fatalf("%v has no inverse", m)
		}
	}
}

package gf

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"
)

func randomVectors(count, length int, element func() uint32) [][]uint32 {
	vectors := make([][]uint32, count)
	for i := range vectors {
		for range length {
			vectors[i] = append(vectors[i], element())
		}
	}
	return vectors
}

func TestFieldLaws(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, bits := range Sizes {
		f, _ := New(bits)
		for range 5000 {
			a, b, c := f.NonZero(random), f.NonZero(random), f.NonZero(random)
			if f.Mul(a, f.Inverse(a)) != 1 || f.Mul(a, f.Mul(b, c)) != f.Mul(f.Mul(a, b), c) || f.Mul(a, b^c) != f.Mul(b, a)^f.Mul(c, a) {
				t.Fatalf("GF(2^%d) is no field at %#x, %#x, %#x", bits, a, b, c)
			}
		}
	}
	if _, err := New(12); err == nil {
		t.Error("New(12) succeeded")
	}
}

// Decoding works only if arithmetic on elements and on blocks is that of the same field.
func TestBlocksDecode(t *testing.T) {
	const k = 5
	source := rand.NewChaCha8([32]byte{})
	random := rand.New(source)
	for _, bits := range Sizes {
		f, _ := New(bits)
		blocksOf := func(count int) (blocks [][]byte) {
			for range count {
				block := make([]byte, 3*f.Unit())
				_, _ = source.Read(block)
				blocks = append(blocks, block)
			}
			return blocks
		}
		pieces, coded, decoded := blocksOf(k), blocksOf(k+2), blocksOf(k)
		vectors := randomVectors(k+2, k, func() uint32 { return f.NonZero(random) })
		vectors[0][0] = 0
		vectors[2] = vectors[1]
		for i, vector := range vectors {
			Combine(f, vector, pieces, coded[i])
		}
		d, _ := NewDecoder(t.Context(), f, vectors, k)
		if used := slices.Sorted(slices.Values(d.Used)); !slices.Equal(used, []int{0, 1, 3, 4, 5}) {
			t.Fatalf("GF(2^%d): used blocks %v, want the first five independent ones", bits, used)
		}
		if err := d.Decode(t.Context(), f, coded, decoded); err != nil || !slices.EqualFunc(decoded, pieces, bytes.Equal) {
			t.Errorf("GF(2^%d): the pieces differ after decoding (%v)", bits, err)
		}
		if short, _ := NewDecoder(t.Context(), f, vectors[:k], k); len(short.Used) != k-1 || short.Inverse != nil {
			t.Errorf("GF(2^%d): a repeated block gives rank %d", bits, len(short.Used))
		}
	}
}

func TestDependentSetAgainstEveryRank(t *testing.T) {
	f, _ := New(8)
	random := rand.New(rand.NewPCG(2, 2))
	outcomes := map[bool]int{}
	for range 600 {
		k := 1 + random.IntN(5)
		n, elements := k+1+random.IntN(5), uint32(4<<random.IntN(7))
		vectors := randomVectors(n, k, func() uint32 { return random.Uint32N(elements) })
		dependent := func(set []int) bool {
			var chosen [][]uint32
			for _, i := range set {
				chosen = append(chosen, vectors[i])
			}
			d, _ := NewDecoder(t.Context(), f, chosen, k)
			return d.Inverse == nil
		}
		want := slices.ContainsFunc(combin.Combinations(n, k), dependent)
		set, _ := f.DependentSet(t.Context(), vectors)
		if (set != nil) != want || want && (len(set) != k || !dependent(set)) {
			t.Fatalf("%v: got the set %v; a dependent one exists: %v", vectors, set, want)
		}
		outcomes[want]++
	}
	if min(outcomes[true], outcomes[false]) < 100 {
		t.Errorf("the cases are one-sided: %v", outcomes)
	}
}

func TestStop(t *testing.T) {
	f, _ := New(32)
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := f.DependentSet(stopped, [][]uint32{{1}, {2}}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

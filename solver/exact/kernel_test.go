package exact

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/internal/padic"
	"github.com/dss-workbench/workbench/rat"
)

func kernelOf(dense [][]rat.Rat) *kernel {
	return &kernel{size: len(dense), row: func(dst []element, i int) []element {
		for j, x := range dense[i] {
			if !x.IsZero() {
				dst = append(dst, element{j, x})
			}
		}
		return dst
	}}
}

// randomMatrix is triangular for some seeds, so that only its solutions grow long.
func randomMatrix(random *rand.Rand) [][]rat.Rat {
	size, triangular, most := leastLifted+random.IntN(15), random.IntN(3) == 0, []int{2, 1_000_000}[random.IntN(2)]
	dense := make([][]rat.Rat, size)
	for i := range dense {
		dense[i] = make([]rat.Rat, size)
		for range 4 {
			if j := random.IntN(size); j < i || !triangular {
				dense[i][j] = rat.New(random.IntN(2*most)-most, 100)
			}
		}
		dense[i][i] = rat.New(1+random.IntN(most), 7)
	}
	return dense
}

func TestKernelsAgreeWithRationalElimination(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		dense := randomMatrix(random)
		size, kind := len(dense), "short"
		switch seed % 5 {
		case 0:
			kind = "singular"
			dense[0] = times(dense[size-1], rat.New(3, 7))
		case 1:
			kind = "unlucky"
			dense[0] = times(dense[0], rat.Int(int64(padic.Prime)))
		}
		k, plain := kernelOf(dense), kernelOf(dense)
		k.long = seed%10 < 2
		err, want := k.factorise(t.Context(), size), plain.eliminate(t.Context(), unlimited)
		if !errors.Is(err, want) || kind == "singular" && !errors.Is(err, errSingular) {
			t.Fatalf("seed %d: got %v, want %v", seed, err, want)
		}
		if err == nil {
			requireSameSolutions(t, k, plain, dense[size/2])
		}
		if k.lifted != nil {
			kind = "lifted"
		}
		seen[kind]++
	}
	for _, kind := range []string{"short", "lifted", "singular", "unlucky"} {
		if seen[kind] < 10 {
			t.Errorf("too few kernels were %s: %v", kind, seen)
		}
	}
}

func requireSameSolutions(t *testing.T, k, plain *kernel, sparse []rat.Rat) {
	t.Helper()
	got, want := make([]rat.Rat, k.size), make([]rat.Rat, k.size)
	for _, b := range [][]rat.Rat{sparse, slices.Repeat([]rat.Rat{rat.New(1, 3)}, k.size)} {
		scale, err := k.solve(t.Context(), got, b)
		plain.rational.solve(want, slices.Clone(b))
		if err != nil || !slices.EqualFunc(got, times(want, scale), rat.Rat.Equal) {
			t.Fatalf("got %v over %v, %v; want %v", got, scale, err, want)
		}
		scale, err = k.solveTransposed(t.Context(), got, b)
		plain.rational.solveTransposed(want, slices.Clone(b))
		if err != nil || !slices.EqualFunc(got, times(want, scale), rat.Rat.Equal) {
			t.Fatalf("transposed: got %v over %v, %v; want %v", got, scale, err, want)
		}
	}
}

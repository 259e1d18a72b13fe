package padic

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dss-workbench/workbench/rat"
)

func randomInteger(random *rand.Rand, words int) *big.Int {
	n := big.NewInt(1)
	for range words {
		n.Lsh(n, 62).Add(n, big.NewInt(random.Int64N(1<<62)))
	}
	return n
}

// kinds of coefficient: tiny, decimal, at the edge of a word, long, and near the prime's powers.
var kinds = []func(random *rand.Rand) rat.Rat{
	func(random *rand.Rand) rat.Rat { return rat.Int(random.IntN(5) - 2) },
	func(random *rand.Rand) rat.Rat { return rat.New(random.IntN(2_000_000)-1_000_000, 10_000) },
	func(random *rand.Rand) rat.Rat { return rat.Int(int64(random.Uint64()) >> random.IntN(5)) },
	func(random *rand.Rand) rat.Rat {
		return rat.FromBig(new(big.Rat).SetFrac(randomInteger(random, random.IntN(3)), randomInteger(random, random.IntN(2))))
	},
	func(random *rand.Rand) rat.Rat {
		return rat.FromBigInt(primePower(random.IntN(4))).Add(rat.Int(random.IntN(3) - 1))
	},
}

// isSingular eliminates plainly, modulo the prime, once each row is cleared of denominators.
func isSingular(dense [][]rat.Rat) bool {
	rows := make([][]*big.Int, len(dense))
	for i, row := range dense {
		scale := big.NewRat(1, 1)
		for _, x := range row {
			scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(scale, x.Big()).Denom()))
		}
		for _, x := range row {
			rows[i] = append(rows[i], new(big.Int).Mod(new(big.Rat).Mul(scale, x.Big()).Num(), bigPrime))
		}
	}
	for column := range dense {
		at := slices.IndexFunc(rows, func(row []*big.Int) bool { return row[column].Sign() != 0 })
		if at < 0 {
			return true
		}
		pivot := rows[at]
		rows = slices.Delete(rows, at, at+1)
		for _, row := range rows {
			multiple := new(big.Int).Set(row[column])
			for j, x := range row {
				x.Mul(x, pivot[column]).Sub(x, new(big.Int).Mul(multiple, pivot[j])).Mod(x, bigPrime)
			}
		}
	}
	return false
}

func sparse(dense [][]rat.Rat) [][]Entry {
	rows := make([][]Entry, len(dense))
	for i, row := range dense {
		for j, x := range row {
			if !x.IsZero() {
				rows[i] = append(rows[i], Entry{j, x})
			}
		}
	}
	return rows
}

func TestSolutionsSatisfyTheirSystems(t *testing.T) {
	singular := 0
	const trials = 600
	for seed := range uint64(trials) {
		random := rand.New(rand.NewPCG(seed, 0))
		size, draw, drawRight := random.IntN(13), kinds[random.IntN(len(kinds))], kinds[random.IntN(len(kinds))]
		dense, b := make([][]rat.Rat, size), make([]rat.Rat, size)
		for i, diagonal := range random.Perm(size) {
			dense[i], b[i] = make([]rat.Rat, size), drawRight(random)
			dense[i][diagonal] = draw(random)
			for range random.IntN(size) {
				dense[i][random.IntN(size)] = draw(random)
			}
		}
		m, err := Factor(t.Context(), sparse(dense))
		if want := isSingular(dense); errors.Is(err, ErrSingular) != want {
			t.Fatalf("seed %d: got %v, but singular is %v", seed, err, want)
		}
		if err != nil {
			singular++
			continue
		}
		x, y := make([]rat.Rat, size), make([]rat.Rat, size)
		xDen, xErr := m.Solve(t.Context(), x, b)
		yDen, yErr := m.SolveTransposed(t.Context(), y, b)
		if err := errors.Join(xErr, yErr); err != nil || xDen.Sign() <= 0 || yDen.Sign() <= 0 {
			t.Fatalf("seed %d: denominators %v and %v, %v", seed, xDen, yDen, err)
		}
		for i := range size {
			var row, column rat.Rat
			for j := range size {
				row = row.Add(dense[i][j].Mul(x[j]))
				column = column.Add(dense[j][i].Mul(y[j]))
			}
			if !row.Equal(xDen.Mul(b[i])) || !column.Equal(yDen.Mul(b[i])) || !x[i].IsInt() || !y[i].IsInt() {
				t.Fatalf("seed %d: equation %d fails", seed, i)
			}
		}
	}
	if singular < trials/20 || singular > trials/2 {
		t.Errorf("%d of %d matrices were singular, so the test is too weak", singular, trials)
	}
}

// The first digits of this solution are those of 1/3, so the first guesses of its denominator are wrong.
func TestAMisleadingStartIsCorrected(t *testing.T) {
	coef := rat.FromBigInt(primePower(9)).Add(rat.Int(3))
	m, err := Factor(t.Context(), [][]Entry{{{0, coef}}})
	if err != nil {
		t.Fatal(err)
	}
	x := make([]rat.Rat, 1)
	den, err := m.Solve(t.Context(), x, []rat.Rat{rat.Int(1)})
	if err != nil || !x[0].Mul(coef).Equal(den) {
		t.Errorf("got %v over %v, %v", x[0], den, err)
	}
}

func TestReconstructFindsFractionsOfAnyShape(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		numWords, denWords := random.IntN(20), random.IntN(20)
		want := new(big.Rat).SetFrac(randomInteger(random, numWords), randomInteger(random, denWords))
		modulus := primePower(numWords + denWords + 2)
		residue := new(big.Int).ModInverse(want.Denom(), modulus)
		num, den, ok := reconstruct(residue.Mul(residue, want.Num()), modulus)
		if !ok || num.Cmp(want.Num()) != 0 || den.Cmp(want.Denom()) != 0 {
			t.Fatalf("got %v/%v, want %v", num, den, want)
		}
		if _, _, ok := reconstruct(randomInteger(random, 50), modulus); ok {
			t.Fatal("a random residue passed for a fraction")
		}
	}
}

func TestTheModulusIsPrime(t *testing.T) {
	if !bigPrime.ProbablyPrime(0) || bigPrime.BitLen() != digitBits+1 {
		t.Error("the modulus is no prime of the stated length")
	}
}

func TestWorkEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m, err := Factor(ctx, [][]Entry{{{0, rat.Int(3)}}})
	if err != nil {
		t.Fatal(err)
	}
	cancel()
	_, solveErr := m.Solve(ctx, make([]rat.Rat, 1), []rat.Rat{rat.Int(1)})
	_, factorErr := Factor(ctx, [][]Entry{{{0, rat.Int(3)}}})
	if !errors.Is(solveErr, context.Canceled) || !errors.Is(factorErr, context.Canceled) {
		t.Errorf("got %v and %v", solveErr, factorErr)
	}
}

package padic

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/dss-workbench/workbench/rat"
)

// maxRowSum limits the sizes of a row's coefficients, added up, so that its residual fits a word.
const maxRowSum = 1 << 62

// equation is a row of integers, either all in words or all long.
type equation struct {
	words []term[int64]
	long  []term[*big.Int]
}

type term[T any] struct {
	column int
	coef   T
}

func equationOf(row []Entry) equation {
	words := make([]term[int64], 0, len(row))
	room := int64(maxRowSum)
	for _, entry := range row {
		coef, ok := entry.Value.Int64()
		if room -= max(coef, -coef); !ok || room < 0 {
			break
		}
		words = append(words, term[int64]{entry.Column, coef})
	}
	if len(words) == len(row) {
		return equation{words: words}
	}
	long := make([]term[*big.Int], len(row))
	for at, entry := range row {
		long[at] = term[*big.Int]{entry.Column, entry.Value.Big().Num()}
	}
	return equation{long: long}
}

// system is an integer matrix A and its factors.
type system struct {
	equations []equation
	factors   *triangles
}

// solve returns integers x and a positive den with Ax = den·b.
//
// It finds a likely denominator from one random sum of the unknowns, and then lifts the numerators as
// integers. Their residual is exact, so nothing rests on the guess: what it missed is a system
// with a shorter denominator, which the next round solves.
func (s *system) solve(ctx context.Context, b []big.Int, round int) (x []big.Int, den *big.Int, err error) {
	den, digits, err := s.guessDenominator(ctx, b, round)
	if err != nil {
		return nil, nil, err
	}
	l := s.newLifter(b, den)
	var steps [][]int64
	for len(steps) < digits && !l.done() {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		steps = append(steps, slices.Clone(l.next()))
	}
	x = make([]big.Int, len(b))
	var number numeral
	column := make([]int64, len(steps))
	for j := range x {
		for at, step := range steps {
			column[at] = step[j]
		}
		x[j].Set(number.valueOf(column))
	}
	if l.done() {
		return x, den, nil
	}
	rest, missed, err := s.solve(ctx, l.residual(), round+1)
	if err != nil {
		return nil, nil, err
	}
	shift := primePower(len(steps))
	var head, tail big.Int
	for j := range x {
		x[j].Add(head.Mul(&x[j], missed), tail.Mul(&rest[j], shift))
	}
	return x, den.Mul(den, missed), nil
}

// guessDenominator also estimates how many digits the numerators have. Each round looks at
// more digits before it believes a fraction, so no input can mislead it for ever.
func (s *system) guessDenominator(ctx context.Context, b []big.Int, round int) (den *big.Int, digits int, err error) {
	random := rand.New(rand.NewPCG(uint64(round), 0))
	weights := make([]int64, len(b))
	for j := range weights {
		weights[j] = 1 + random.Int64N(1<<12)
	}
	l := s.newLifter(b, big.NewInt(1))
	// The sum's digits come in two halves, so that each adds up within a word.
	const half = 31
	var highs, lows []int64
	var number numeral
	for wanted := 2 + round; ; wanted += 1 + wanted/4 {
		for len(lows) < wanted {
			if err := ctx.Err(); err != nil {
				return nil, 0, err
			}
			var high, low int64
			for j, digit := range l.next() {
				high += weights[j] * (digit >> half)
				low += weights[j] * (digit & (1<<half - 1))
			}
			highs, lows = append(highs, high), append(lows, low)
		}
		sum := new(big.Int).Lsh(number.valueOf(highs), half)
		sum.Add(sum, number.valueOf(lows))
		if num, den, ok := reconstruct(sum, primePower(wanted)); ok {
			return den, max(num.BitLen(), den.BitLen())/digitBits + 2 + round, nil
		}
	}
}

func primePower(exponent int) *big.Int {
	return new(big.Int).Exp(bigPrime, big.NewInt(int64(exponent)), nil)
}

// numeral turns digits in base Prime, lowest first, into a number.
type numeral struct{ value, shifted, digit big.Int }

// valueOf returns a number that lasts until the next call.
func (n *numeral) valueOf(digits []int64) *big.Int {
	n.value.SetInt64(0)
	for _, digit := range slices.Backward(digits) {
		if digit != 0 || n.value.Sign() != 0 {
			n.value.Add(n.shifted.Mul(&n.value, bigPrime), n.digit.SetInt64(digit))
		}
	}
	return &n.value
}

// lifter yields the solution of Ax = b digit by digit. After k digits that make up x,
// b − Ax is exactly Prime^k times the residual, which is long + short.
type lifter struct {
	*system
	long               []big.Int
	short              []int64
	digits             []int64
	right, left, work  []uint64
	sum, word, product big.Int
}

func (s *system) newLifter(b []big.Int, multiple *big.Int) *lifter {
	size := len(b)
	l := &lifter{
		system: s, long: make([]big.Int, size), short: make([]int64, size), digits: make([]int64, size),
		right: make([]uint64, size), left: make([]uint64, size), work: make([]uint64, size),
	}
	for i := range b {
		l.long[i].Mul(&b[i], multiple)
	}
	return l
}

// next returns a digit of each unknown, between −Prime/2 and Prime/2. The slice lasts until the next call.
func (l *lifter) next() []int64 {
	for i := range l.long {
		if long := &l.long[i]; long.Sign() != 0 {
			long.QuoRem(long, bigPrime, &l.word)
			l.short[i] += l.word.Int64()
		}
		l.right[i] = residueOf(l.short[i])
	}
	l.factors.solve(l.left, l.right, l.work)
	for j, residue := range l.left {
		l.digits[j] = balanced(residue)
	}
	for i := range l.equations {
		if long := l.equations[i].long; long != nil {
			l.carryLong(i, long)
			continue
		}
		// The sum overflows, but it is a multiple of Prime and the quotient fits, so its lowest word decides.
		sum := l.short[i]
		for _, t := range l.equations[i].words {
			sum -= t.coef * l.digits[t.column]
		}
		l.short[i] = int64(uint64(sum) * primeInverse)
	}
	return l.digits
}

func (l *lifter) carryLong(i int, terms []term[*big.Int]) {
	l.sum.SetInt64(l.short[i])
	for _, t := range terms {
		l.sum.Sub(&l.sum, l.product.Mul(t.coef, l.word.SetInt64(l.digits[t.column])))
	}
	l.sum.QuoRem(&l.sum, bigPrime, &l.word)
	l.long[i].Add(&l.long[i], &l.sum)
	l.short[i] = 0
}

// done reports whether the digits so far solve the system.
func (l *lifter) done() bool {
	for i, short := range l.short {
		if !l.long[i].IsInt64() || l.long[i].Int64() != -short {
			return false
		}
	}
	return true
}

// residual ends the lifting.
func (l *lifter) residual() []big.Int {
	for i, short := range l.short {
		l.long[i].Add(&l.long[i], l.word.SetInt64(short))
	}
	return l.long
}

func residueOfInteger(x rat.Rat) uint64 {
	if n, ok := x.Int64(); ok {
		return residueOf(n)
	}
	n := x.Big().Num()
	return n.Mod(n, bigPrime).Uint64()
}

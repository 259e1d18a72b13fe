package padic

import (
	"math/big"
	"math/bits"
)

const (
	// Prime is the modulus. It is below 2^62, so that sums of a few residues fit a word, and far from any
	// power of 2 or 10, so that the numbers of real programs look random to it.
	Prime = 3_141_592_653_589_793_239
	// digitBits is a lower limit on what one step of lifting gains.
	digitBits = 61
	// primeInverse·Prime is 1 modulo 2^64.
	primeInverse = 0x23cc12ec2275b9e7
	// wordSquared is 2^128 modulo Prime.
	wordSquared = (1 << 128) % Prime
)

var bigPrime = big.NewInt(Prime)

// A factor is a residue times 2^64, in which form products need no division (Montgomery,
// "Modular Multiplication Without Trial Division"). A factor times a plain residue is a plain residue.
type factor uint64

func factorOf(residue uint64) factor { return factor(factor(wordSquared).times(residue)) }

// reduce returns (high·2^64 + low) / 2^64 modulo Prime, for high below Prime.
func reduce(high, low uint64) uint64 {
	excess, _ := bits.Mul64(low*primeInverse, Prime)
	return subtract(high, excess)
}

func subtract(a, b uint64) uint64 {
	difference := a - b
	return difference + Prime&uint64(int64(difference)>>63)
}

func (f factor) times(residue uint64) uint64 { return reduce(bits.Mul64(uint64(f), residue)) }

func (f factor) mul(g factor) factor { return factor(f.times(uint64(g))) }

// inverse needs a factor that is not 0.
func (f factor) inverse() factor {
	r0, r1 := int64(Prime), int64(f.times(1))
	t0, t1 := int64(0), int64(1)
	for r1 != 0 {
		q := r0 / r1
		r0, r1 = r1, r0-q*r1
		t0, t1 = t1, t0-q*t1
	}
	return factorOf(residueOf(t0))
}

func residueOf(n int64) uint64 {
	n %= Prime
	return uint64(n + Prime&(n>>63))
}

// balanced returns the integer of least size with this residue.
func balanced(residue uint64) int64 {
	if residue > Prime/2 {
		return int64(residue) - Prime
	}
	return int64(residue)
}

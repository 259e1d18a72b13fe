package guess

import (
	"math/big"
	"math/bits"

	"github.com/dss-workbench/workbench/rat"
)

// residue is a number modulo prime. Residues only propose formulas.
type residue uint64

const (
	prime = 1<<61 - 1
	// undefined stands for a term that has no value at a point.
	undefined residue = prime
)

func (x residue) add(y residue) residue {
	return min(x+y, x+y-prime) // the second wraps round if it is negative
}

func (x residue) neg() residue {
	if x == 0 {
		return 0
	}
	return prime - x
}

func (x residue) mul(y residue) residue {
	high, low := bits.Mul64(uint64(x), uint64(y))
	return residue(high<<3 | low>>61).add(residue(low & prime))
}

// euclid returns the first r ≤ bound in Euclid's algorithm on prime and x, and t with r = t·x.
func (x residue) euclid(bound int64) (r, t int64) {
	earlierR, earlierT := int64(prime), int64(0)
	r, t = int64(x), 1
	for r > bound {
		quotient := earlierR / r
		earlierR, r = r, earlierR-quotient*r
		earlierT, t = t, earlierT-quotient*t
	}
	return r, t
}

// inverse returns 1/x, or 1 for 0.
func (x residue) inverse() residue {
	_, t := x.euclid(1)
	return wholeResidue(t)
}

// fraction returns the fraction with this residue whose parts are at most MaxCoefficient, if there is one.
func (x residue) fraction() (rat.Rat, bool) {
	r, t := x.euclid(MaxCoefficient)
	return rat.New(r, t), max(t, -t) <= MaxCoefficient
}

func wholeResidue(n int64) residue { return residue((n%prime + prime) % prime) }

func residueOf(x rat.Rat) residue {
	num, den, small := x.Frac()
	if !small {
		value := x.Big()
		num = new(big.Int).Mod(value.Num(), big.NewInt(prime)).Int64()
		den = new(big.Int).Mod(value.Denom(), big.NewInt(prime)).Int64()
	}
	return wholeResidue(num).mul(wholeResidue(den).inverse())
}

func dot(x, y []residue) (sum residue) {
	for i, value := range x {
		sum = sum.add(value.mul(y[i]))
	}
	return sum
}

// echelon is a system of homogeneous equations that grows by rows. A column
// is without a pivot just when it depends on the columns before it.
type echelon struct {
	width int
	// rows holds, for each column with a pivot, the row that starts there.
	rows  []residue
	pivot []bool
}

func (e *echelon) reset(width int) {
	if len(e.pivot) < width {
		e.rows = make([]residue, width*width)
		e.pivot = make([]bool, width)
	}
	e.width = width
	clear(e.pivot)
}

// row returns the row of a pivot, from that column on.
func (e *echelon) row(column int) []residue {
	return e.rows[column*e.width+column : (column+1)*e.width]
}

// insert adds a row, which it overwrites, and reports whether it says anything new.
func (e *echelon) insert(row []residue) bool {
	for column := range row {
		rest := row[column:]
		if rest[0] == 0 {
			continue
		}
		known := e.row(column)
		if !e.pivot[column] {
			copy(known, rest)
			e.pivot[column] = true
			return true
		}
		// Scaling both rows is cheaper than an inverse in the many small systems.
		scale, factor := known[0], rest[0].neg()
		for i, value := range known {
			rest[i] = rest[i].mul(scale).add(value.mul(factor))
		}
	}
	return false
}

// firstFree returns the first column without a pivot at or after from, or -1.
func (e *echelon) firstFree(from int) int {
	for column := from; column < e.width; column++ {
		if !e.pivot[column] {
			return column
		}
	}
	return -1
}

// solution returns the one that is 1 in the given free column and 0 in all other free columns.
func (e *echelon) solution(free int) []residue {
	x := make([]residue, e.width)
	x[free] = 1
	for column := free - 1; column >= 0; column-- {
		if e.pivot[column] {
			row := e.row(column)
			x[column] = dot(row[1:], x[column+1:]).neg().mul(row[0].inverse())
		}
	}
	return x
}
